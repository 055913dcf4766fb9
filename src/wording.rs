//! Formats numbers, counts, names and sets of disks for messages, and parses the names of enum
//! values.

/// Formats a number to three significant digits, with no trailing zeros.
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

/// A count with its noun: "1 move", "2 moves".
pub(crate) fn count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Formats disk indices as a set numbered from 1, such as `{1,3}`. A large set is truncated.
pub(crate) fn set(disks: impl Iterator<Item = usize>) -> String {
    named_set(disks, |disk| (disk + 1).to_string())
}

/// Like [`set`], with `name` giving each disk's name.
pub(crate) fn named_set(
    disks: impl Iterator<Item = usize>,
    name: impl Fn(usize) -> String,
) -> String {
    const MAX_UNTRUNCATED: usize = 8;
    const SHOWN_IF_TRUNCATED: usize = 4;
    let mut disks: Vec<usize> = disks.collect();
    disks.sort_unstable();
    let list = |shown: &[usize]| Vec::from_iter(shown.iter().map(|&disk| name(disk))).join(",");
    if disks.len() <= MAX_UNTRUNCATED {
        format!("{{{}}}", list(&disks))
    } else {
        format!(
            "{{{} and {} more}}",
            list(&disks[..SHOWN_IF_TRUNCATED]),
            disks.len() - SHOWN_IF_TRUNCATED
        )
    }
}

/// How to do something on the command line, in brackets, to follow advice in words. A browser has
/// no command line, so there it is empty.
pub(crate) fn on_the_command_line(arguments: &str) -> String {
    if crate::platform::IS_BROWSER { String::new() } else { format!(" (`{arguments}`)") }
}

/// How to let a file find another that it names.
pub(crate) const KEEP_FILES_TOGETHER: &str = if crate::platform::IS_BROWSER {
    "choose or drop both files at once"
} else {
    "put both files in the same folder"
};

/// The name of an axis, counted from 0: x, y, z, x4 and so on.
pub(crate) fn axis(axis: usize) -> String {
    ["x", "y", "z"].get(axis).map_or(format!("x{}", axis + 1), |&name| name.to_owned())
}

/// Quotes a user's text, truncating it and escaping control characters.
pub(crate) fn quoted(text: &str) -> String {
    format!("{:?}", shortened(text, 40))
}

/// Truncates `text` to `max_chars` characters. If any are dropped, the last is an ellipsis.
pub(crate) fn shortened(text: &str, max_chars: usize) -> String {
    if text.chars().nth(max_chars).is_none() {
        return text.to_owned();
    }
    text.chars().take(max_chars.saturating_sub(1)).chain(['…']).collect()
}

/// A hint for an unknown name: the most similar of the `known` names, or all of them if none is
/// similar.
pub(crate) fn suggestion(name: &str, known: &[impl AsRef<str>]) -> String {
    let name = shortened(name, 40).to_lowercase();
    let known: Vec<&str> = known.iter().map(AsRef::as_ref).collect();
    let similarity = |other: &str| strsim::jaro_winkler(&name, &other.to_lowercase());
    match known.iter().max_by(|a, b| similarity(a).total_cmp(&similarity(b))) {
        Some(nearest) if similarity(nearest) > 0.75 => format!("did you mean `{nearest}`?"),
        _ => format!("use one of {}", known.join(", ")),
    }
}

/// An enum whose values users select by name, in scene files and on the command line.
pub(crate) trait Named: Copy + std::fmt::Debug + 'static {
    /// The noun for these values in error messages, such as "layout".
    const KIND: &'static str;
    const ALL: &'static [Self];

    /// The name as written in a scene file, such as `ByController`.
    fn name(self) -> String {
        format!("{self:?}")
    }

    /// Parses a name, ignoring case, `-` and `_`.
    fn from_name(text: &str) -> Result<Self, String> {
        let plain = text.trim().replace(['-', '_'], "");
        let found = Self::ALL.iter().find(|value| value.name().eq_ignore_ascii_case(&plain));
        found.copied().ok_or_else(|| {
            let names: Vec<String> = Self::ALL.iter().map(|value| value.name()).collect();
            format!("there is no {} {}; {}", Self::KIND, quoted(text), suggestion(text, &names))
        })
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
