//! Continuous collision checks for one split of the tree. While the disks move in straight lines
//! from one tick to the next, they must stay on their sides of the bisector and must not collide.

use crate::geometry::{Bisector, Vector, VectorExt};
use crate::tree::Disk;

/// The two halves of a split over one step.
pub(super) struct SplitSweep<'a, const D: usize> {
    pub(super) radii: &'a [f64],
    pub(super) halves: [&'a [Disk]; 2],
    pub(super) from: &'a [Vector<D>],
    pub(super) to: &'a [Vector<D>],
    pub(super) before: Bisector<D>,
    pub(super) after: Bisector<D>,
}

impl<const D: usize> SplitSweep<'_, D> {
    /// A disk's offset from the bisector's midpoint before and after the step. It is negated for
    /// the second half, so that both halves can use the same test.
    #[inline(always)]
    fn offsets(&self, half: usize, disk: Disk) -> [Vector<D>; 2] {
        let side = if half == 0 { 1.0 } else { -1.0 };
        [
            (self.from[disk] - self.before.midpoint) * side,
            (self.to[disk] - self.after.midpoint) * side,
        ]
    }

    /// Whether every centre, or with `whole_disks` every whole disk, stays on its side throughout.
    ///
    /// At fraction t of the step, a disk's signed distance from the bisector, times the distance
    /// between the centroids, is at least (1 - t) a + t b - t (1 - t) g. Here a and b are its
    /// values before and after the step, and g is the dot product of the changes in the offset and
    /// in the vector between the centroids. This parabola stays above zero if g ≤ (√a + √b)².
    ///
    /// A centre that rounding has left slightly across the bisector may stay there, but not go
    /// further.
    pub(super) fn keeps_sides(&self, whole_disks: bool, rounding: f64) -> bool {
        let [s, next_s] = [self.before, self.after].map(|line| line.normal * line.distance);
        let slack = rounding * self.before.distance.max(self.after.distance);
        (0..2).all(|half| {
            self.halves[half].iter().all(|&disk| {
                let [start, end] = self.offsets(half, disk);
                let radius = if whole_disks { self.radii[disk] } else { 0.0 };
                let a = start.dot(&s) - radius * self.before.distance;
                let b = end.dot(&next_s) - radius * self.after.distance;
                let allowance = slack - a.min(0.0);
                let (a, b, g) = (a + allowance, b + allowance, (end - start).dot(&(next_s - s)));
                b >= 0.0 && (g <= a + b || g <= a + b + 2.0 * (a * b).sqrt())
            })
        })
    }

    /// The least distance from a disk's surface to a plane that moves with the midpoint but does
    /// not turn.
    #[inline(always)]
    fn depth(&self, half: usize, disk: Disk) -> f64 {
        let [start, end] = self.offsets(half, disk).map(|offset| offset.dot(&self.before.normal));
        start.min(end) - self.radii[disk]
    }
}

/// Looks for a collision across a split. Only the few disks that reach over its bisector are tested.
#[derive(Clone, Debug, Default)]
pub(super) struct CollisionCheck {
    /// For each half, its candidates with their [`SplitSweep::depth`]. Kept to avoid allocating.
    near: [Vec<(Disk, f64)>; 2],
}

impl CollisionCheck {
    /// Whether no disk of one half collides with a disk of the other during the step.
    pub(super) fn is_clear<const D: usize>(
        &mut self,
        sweep: &SplitSweep<'_, D>,
        rounding: f64,
    ) -> bool {
        let mut shallowest = [f64::INFINITY; 2];
        for (half, near) in self.near.iter_mut().enumerate() {
            near.clear();
            near.extend(sweep.halves[half].iter().map(|&disk| (disk, sweep.depth(half, disk))));
            shallowest[half] = near.iter().fold(f64::INFINITY, |min, entry| min.min(entry.1));
        }
        for (half, near) in self.near.iter_mut().enumerate() {
            near.retain(|&(_, depth)| depth + shallowest[1 - half] < 0.0);
        }
        let collide = |&(a, depth_a): &(Disk, f64), &(b, depth_b): &(Disk, f64)| {
            let (contact, start) = (sweep.radii[a] + sweep.radii[b], sweep.from[a] - sweep.from[b]);
            let clearance = || start.closest_approach(sweep.to[a] - sweep.to[b]) - contact;
            // A pair that starts in contact, up to rounding, may stay so.
            depth_a + depth_b < 0.0 && clearance() < (start.norm() - contact).min(0.0) - rounding
        };
        !self.near[0].iter().any(|a| self.near[1].iter().any(|b| collide(a, b)))
    }
}
