//! Tells when steering has stopped paying. Time is counted as the way that a free disk would go.

/// The share by which the total distance must fall, again and again.
const GAIN: f64 = 0.05;
/// A long journey is allowed this share of its longest way, besides the usual time.
const OF_LONGEST: f64 = 0.25;

/// The time that a gain may take before a run gives up: 120 s at the usual speed. In sizes.
pub(in crate::strategy) const GIVE_UP_TIMEOUT: f64 = 600.0;

#[derive(Clone, Default)]
pub(in crate::strategy) struct ProgressTimeout {
    /// The total distance to get below, and the time that is left for it.
    mark: Option<(f64, f64)>,
}

impl ProgressTimeout {
    /// Takes in a tick of length `stride`, and how far each disk has to go. Returns whether the time is up.
    pub(in crate::strategy) fn has_expired(
        &mut self,
        distances: impl Iterator<Item = f64> + Clone,
        usual: f64,
        stride: f64,
    ) -> bool {
        let total: f64 = distances.clone().sum();
        self.mark.take_if(|mark| total < mark.0);
        let (_, left) = self.mark.get_or_insert_with(|| {
            ((1.0 - GAIN) * total, usual + OF_LONGEST * distances.fold(0.0, f64::max))
        });
        *left -= stride;
        *left < 0.0
    }
}
