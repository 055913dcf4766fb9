//! Chooses round values for the ticks of an axis.

/// Evenly spaced values from `low` to `high`, about `max_count` at most. The step is 1, 2 or 5
/// times a power of ten.
pub(in crate::picture) fn axis_ticks(
    low: f64,
    high: f64,
    max_count: f64,
) -> impl Iterator<Item = f64> {
    let min_step = (high - low) / max_count.max(1.0);
    let decade = 10_f64.powf(min_step.log10().floor());
    let step = [1.0, 2.0, 5.0]
        .map(|k| k * decade)
        .into_iter()
        .find(|&step| step >= min_step)
        .unwrap_or(10.0 * decade);
    let first = (low / step).ceil();
    (0..=max_count as u32 + 1)
        .map(move |k| (first + f64::from(k)) * step)
        .take_while(move |&value| value <= high)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_round_and_few_at_any_scale() {
        assert_eq!(Vec::from_iter(axis_ticks(-0.4, 10.6, 6.0)), [0.0, 2.0, 4.0, 6.0, 8.0, 10.0]);
        assert!((2..=7).contains(&axis_ticks(1e9, 1e9 + 1e-3, 6.0).count()));
        assert_eq!(axis_ticks(0.0, 0.0, 6.0).count(), 0);
    }
}
