//! The least clearance and the greatest speed over a span of ticks. A long run is sampled only now
//! and then, and its plots would otherwise miss the dips and spikes that matter most.

use crate::geometry::{Configuration, Group, distance};

/// With more disks than this, only the least clearance is kept, and not that of every pair.
pub(crate) const MAX_DISKS_FOR_PAIRS: usize = 8;

#[derive(Clone, Debug)]
pub(crate) struct Extremes {
    /// The least clearance between any two disks.
    pub(crate) clearance: f64,
    /// The least distance between the centres of each pair, in the order (1, 2), (1, 3), ... (2, 3), ...
    pub(crate) pair_distances: Vec<f64>,
    pub(crate) speed: f64,
    pub(crate) acceleration: f64,
}

/// The extremes of no ticks.
impl Default for Extremes {
    fn default() -> Self {
        Self { clearance: f64::INFINITY, pair_distances: Vec::new(), speed: 0.0, acceleration: 0.0 }
    }
}

impl Extremes {
    pub(super) fn include_positions(&mut self, group: &Group, x: &Configuration) {
        let count = x.disk_count();
        let mut pair_distances = Vec::new();
        if count <= MAX_DISKS_FOR_PAIRS {
            let x = group.height_scaled(x);
            for a in 0..count {
                pair_distances.extend((a + 1..count).map(|b| distance(&x[a], &x[b])));
            }
        }
        self.include(&Self { clearance: x.clearance(group), pair_distances, ..Self::default() });
    }

    pub(crate) fn include(&mut self, other: &Self) {
        self.clearance = self.clearance.min(other.clearance);
        self.speed = self.speed.max(other.speed);
        self.acceleration = self.acceleration.max(other.acceleration);
        if self.pair_distances.is_empty() {
            self.pair_distances.clone_from(&other.pair_distances);
        }
        for (least, distance) in self.pair_distances.iter_mut().zip(&other.pair_distances) {
            *least = least.min(*distance);
        }
    }
}
