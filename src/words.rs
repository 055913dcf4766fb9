//! Numbers, counts and sets of disks as people read them.

/// Three significant digits, with no trailing zeros.
pub(crate) fn number(value: f64) -> String {
    if value == 0.0 {
        return "0".to_owned();
    }
    if !(1e-4..1e7).contains(&value.abs()) {
        return format!("{value:.1e}");
    }
    let decimals = (2.0 - value.abs().log10().floor()).max(0.0) as usize;
    let text = format!("{value:.decimals$}");
    if decimals == 0 { text } else { text.trim_end_matches('0').trim_end_matches('.').to_owned() }
}

/// "1 move", "2 moves".
pub(crate) fn count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Disks, given by index, as `{1,3}`. A large set is cut short.
pub(crate) fn set(disks: impl Iterator<Item = usize>) -> String {
    named_set(disks, |disk| (disk + 1).to_string())
}

/// [`set`] with each disk called by `name`.
pub(crate) fn named_set(
    disks: impl Iterator<Item = usize>,
    name: impl Fn(usize) -> String,
) -> String {
    const WHOLE: usize = 8;
    const CUT: usize = 4;
    let mut disks: Vec<usize> = disks.collect();
    disks.sort_unstable();
    let list = |shown: &[usize]| Vec::from_iter(shown.iter().map(|&disk| name(disk))).join(",");
    if disks.len() <= WHOLE {
        format!("{{{}}}", list(&disks))
    } else {
        format!("{{{} and {} more}}", list(&disks[..CUT]), disks.len() - CUT)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_and_sets_stay_short() {
        let numbers = [0.0, 0.25, 1.0, -12.345, 1200.4, 3e-9].map(number);
        assert_eq!(numbers, ["0", "0.25", "1", "-12.3", "1200", "3.0e-9"]);
        assert_eq!(set([2, 0].into_iter()), "{1,3}");
        assert_eq!(set(0..30), "{1,2,3,4 and 26 more}");
    }
}
