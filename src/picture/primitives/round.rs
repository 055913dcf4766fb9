//! Where to put the marks of a scale.

/// Round numbers from `low` to `high`, about `most` of them or fewer.
pub(in crate::picture) fn round_numbers(
    low: f64,
    high: f64,
    most: f64,
) -> impl Iterator<Item = f64> {
    let least = (high - low) / most.max(1.0);
    let decade = 10_f64.powf(least.log10().floor());
    let step = [1.0, 2.0, 5.0]
        .map(|k| k * decade)
        .into_iter()
        .find(|&step| step >= least)
        .unwrap_or(10.0 * decade);
    let first = (low / step).ceil();
    (0..=most as u32 + 1)
        .map(move |k| (first + f64::from(k)) * step)
        .take_while(move |&value| value <= high)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_round_and_few_at_any_scale() {
        assert_eq!(Vec::from_iter(round_numbers(-0.4, 10.6, 6.0)), [0.0, 2.0, 4.0, 6.0, 8.0, 10.0]);
        assert!((2..=7).contains(&round_numbers(1e9, 1e9 + 1e-3, 6.0).count()));
        assert_eq!(round_numbers(0.0, 0.0, 6.0).count(), 0);
    }
}
