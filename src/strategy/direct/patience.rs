//! Tells when steering has stopped paying. Time is counted as the way that a free disk would go.

use crate::geometry::Vector;

/// The share by which the total distance must fall, again and again.
const GAIN: f64 = 0.05;
/// The time allowed for that, in sizes: 20 s at the usual speed.
const USUAL: f64 = 100.0;
/// A long journey is allowed this share of its longest way besides.
const OF_LONGEST: f64 = 0.25;

#[derive(Clone, Default)]
pub(super) struct Patience {
    /// The total distance to get below, and the time that is left for it.
    mark: Option<(f64, f64)>,
}

impl Patience {
    /// Takes in a tick of length `stride`. Returns whether the time is up.
    pub(super) fn is_spent<const D: usize>(
        &mut self,
        [x, goal]: [&[Vector<D>]; 2],
        size: f64,
        stride: f64,
    ) -> bool {
        let distances = x.iter().zip(goal).map(|(x, y)| (y - x).norm());
        let total: f64 = distances.clone().sum();
        self.mark.take_if(|mark| total < mark.0);
        let (_, left) = self.mark.get_or_insert_with(|| {
            ((1.0 - GAIN) * total, USUAL * size + OF_LONGEST * distances.fold(0.0, f64::max))
        });
        *left -= stride;
        *left < 0.0
    }
}
