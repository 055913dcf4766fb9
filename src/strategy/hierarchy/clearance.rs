//! Exact checks on one split while its disks move in straight lines from one tick to the next.

use crate::geometry::{Bisector, Vector, VectorExt};
use crate::tree::Disk;

/// The two halves of a split over one step.
pub(super) struct Sweep<'a, const D: usize> {
    pub(super) radii: &'a [f64],
    pub(super) halves: [&'a [Disk]; 2],
    pub(super) from: &'a [Vector<D>],
    pub(super) to: &'a [Vector<D>],
    pub(super) before: Bisector<D>,
    pub(super) after: Bisector<D>,
}

impl<const D: usize> Sweep<'_, D> {
    /// A disk's offset from the midpoint at both ends, mirrored for the second half.
    #[inline(always)]
    fn offsets(&self, half: usize, disk: Disk) -> [Vector<D>; 2] {
        let side = if half == 0 { 1.0 } else { -1.0 };
        [
            (self.from[disk] - self.before.midpoint) * side,
            (self.to[disk] - self.after.midpoint) * side,
        ]
    }

    /// Whether every centre, or with `rims` every whole disk, keeps to its side throughout.
    ///
    /// The parabola (1 - t) a + t b - t (1 - t) g stays above zero if g ≤ (√a + √b)². A centre
    /// that rounding has left a hair across the bisector may stay there, but not sink further.
    pub(super) fn keeps_sides(&self, rims: bool, rounding: f64) -> bool {
        let [s, next_s] = [self.before, self.after].map(|line| line.normal * line.distance);
        let slack = rounding * self.before.distance.max(self.after.distance);
        (0..2).all(|half| {
            self.halves[half].iter().all(|&disk| {
                let [start, end] = self.offsets(half, disk);
                let radius = if rims { self.radii[disk] } else { 0.0 };
                let a = start.dot(&s) - radius * self.before.distance;
                let b = end.dot(&next_s) - radius * self.after.distance;
                let allowance = slack - a.min(0.0);
                let (a, b, g) = (a + allowance, b + allowance, (end - start).dot(&(next_s - s)));
                b >= 0.0 && (g <= a + b || g <= a + b + 2.0 * (a * b).sqrt())
            })
        })
    }

    /// How far a rim stays from a plane that travels with the midpoint but does not turn.
    #[inline(always)]
    fn depth(&self, half: usize, disk: Disk) -> f64 {
        let [start, end] = self.offsets(half, disk).map(|offset| offset.dot(&self.before.normal));
        start.min(end) - self.radii[disk]
    }
}

/// Finds the smallest gap across a split, from the few disks near its bisector.
#[derive(Clone, Debug, Default)]
pub(super) struct Clearance {
    near: [Vec<(Disk, f64)>; 2],
}

impl Clearance {
    /// The smaller of `least` and the smallest gap in the sweep, or `None` if two disks collide.
    pub(super) fn least_gap<const D: usize>(
        &mut self,
        sweep: &Sweep<'_, D>,
        mut least: f64,
        rounding: f64,
    ) -> Option<f64> {
        let mut shallowest = [f64::INFINITY; 2];
        for (half, near) in self.near.iter_mut().enumerate() {
            near.clear();
            near.extend(sweep.halves[half].iter().map(|&disk| (disk, sweep.depth(half, disk))));
            shallowest[half] = near.iter().fold(f64::INFINITY, |least, entry| least.min(entry.1));
        }
        for (half, near) in self.near.iter_mut().enumerate() {
            near.retain(|&(_, depth)| depth + shallowest[1 - half] < least.max(0.0));
        }
        for &(a, depth_a) in &self.near[0] {
            for &(b, depth_b) in &self.near[1] {
                if depth_a + depth_b >= least.max(0.0) {
                    continue;
                }
                let contact = sweep.radii[a] + sweep.radii[b];
                let start = sweep.from[a] - sweep.from[b];
                let gap = start.closest_approach(sweep.to[a] - sweep.to[b]) - contact;
                if gap < 0.0 && gap < (start.norm() - contact).min(0.0) - rounding {
                    return None;
                }
                least = least.min(gap);
            }
        }
        Some(least)
    }
}
