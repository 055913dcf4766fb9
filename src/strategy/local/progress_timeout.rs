//! Detects lack of progress. Time is measured as distance at full speed, so the timeout scales with
//! the speed limit.

/// Progress means that the total distance to the goals falls by this fraction.
const GAIN: f64 = 0.05;
/// The timeout is extended by this fraction of the longest remaining distance.
const OF_LONGEST: f64 = 0.25;

/// The timeout after which a run gives up, in mean radii: 120 s at the default speed.
pub(in crate::strategy) const GIVE_UP_TIMEOUT: f64 = 600.0;

#[derive(Clone, Default)]
pub(in crate::strategy) struct ProgressTimeout {
    /// The total distance to get below, and the time that is left for it.
    milestone: Option<(f64, f64)>,
}

impl ProgressTimeout {
    /// Counts a tick of length `stride`, given each disk's remaining distance. Returns whether the
    /// timeout has expired.
    pub(in crate::strategy) fn has_expired(
        &mut self,
        distances: impl Iterator<Item = f64> + Clone,
        timeout: f64,
        stride: f64,
    ) -> bool {
        let total: f64 = distances.clone().sum();
        self.milestone.take_if(|milestone| total < milestone.0);
        let (_, left) = self.milestone.get_or_insert_with(|| {
            ((1.0 - GAIN) * total, timeout + OF_LONGEST * distances.fold(0.0, f64::max))
        });
        *left -= stride;
        *left < 0.0
    }
}
