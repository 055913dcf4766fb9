//! The exact pass. Safety while the disks steer rests on this file alone.

use super::wall_constraints::WallConstraint;
use crate::geometry::Vector;
use crate::tree::Disk;

/// The share of its gap that a pair may close in one tick.
const MOST_CLOSING: f64 = 0.9;

/// A pair that could touch within the tick.
#[derive(Clone, Copy)]
pub(super) struct Close<const D: usize> {
    pub(super) disks: [Disk; 2],
    /// The unit vector from the second to the first.
    pub(super) normal: Vector<D>,
    pub(super) gap: f64,
}

impl<const D: usize> Close<D> {
    /// If not, the two stay on their own sides of a line between them all through the tick.
    fn would_cross(&self, steps: &[Vector<D>]) -> bool {
        let [a, b] = self.disks;
        let opening = self.normal.dot(&(steps[a] - steps[b]));
        opening.is_nan() || opening < -MOST_CLOSING * self.gap.max(0.0)
    }
}

/// While some pair would cross its line, both stand still. Two that stand cross nothing, and each
/// disk stops at most once, so this ends.
pub(super) fn stop_crossings<const D: usize>(close: &[Close<D>], steps: &mut [Vector<D>]) {
    let mut pending =
        Vec::from_iter((0..close.len()).filter(|&pair| close[pair].would_cross(steps)));
    if pending.is_empty() {
        return;
    }
    let ends =
        close.iter().enumerate().flat_map(|(pair, close)| close.disks.map(|disk| (disk, pair)));
    let mut by_disk: Vec<(Disk, usize)> = ends.collect();
    by_disk.sort_unstable();
    while let Some(pair) = pending.pop() {
        if !close[pair].would_cross(steps) {
            continue;
        }
        for disk in close[pair].disks {
            if std::mem::replace(&mut steps[disk], Vector::zeros()) != Vector::<D>::zeros() {
                let own = &by_disk[by_disk.partition_point(|end| end.0 < disk)..];
                pending.extend(own.iter().take_while(|end| end.0 == disk).map(|end| end.1));
            }
        }
    }
}

/// A disk that would cross the line in front of a wall stands still. This comes before
/// [`stop_crossings`], which can only stop more.
pub(super) fn stop_at_walls<const D: usize>(
    walls: &[WallConstraint<D>],
    size: f64,
    steps: &mut [Vector<D>],
) {
    for wall in walls {
        let opening = wall.normal.dot(&steps[wall.disk]);
        if opening.is_nan() || opening < -MOST_CLOSING * size * wall.gap.max(0.0) {
            steps[wall.disk] = Vector::zeros();
        }
    }
}
