//! The safety filter: it stops any disk whose step could cause an overlap within the tick. While
//! the disks steer, freedom from collisions depends on this file alone, and not on the solver's
//! accuracy.

use super::wall_constraints::WallConstraint;
use crate::geometry::{Group, Vector, VectorExt};
use crate::tree::Disk;
use crate::world::World;

/// The largest fraction of its clearance that a pair may close in one tick.
const MAX_CLOSING: f64 = 0.9;

/// A pair that could touch within the tick.
#[derive(Clone, Copy)]
pub(super) struct ClosePair<const D: usize> {
    pub(super) disks: [Disk; 2],
    /// The unit vector from the second to the first.
    pub(super) normal: Vector<D>,
    pub(super) clearance: f64,
    /// If one of them follows a joint plan: the distance between their centres, and the least that is
    /// allowed. A plan may graze another disk, so its steps are tested exactly.
    pub(super) exact: Option<(f64, f64)>,
}

impl<const D: usize> ClosePair<D> {
    /// Whether the steps close too much of the clearance along `normal`. If they do not, a
    /// hyperplane separates the two disks throughout the tick.
    fn would_cross(&self, steps: &[Vector<D>]) -> bool {
        let [a, b] = self.disks;
        let opening = self.normal.dot(&(steps[a] - steps[b]));
        if let Some((distance, least)) = self.exact.filter(|_| opening < 0.0) {
            let apart = self.normal * distance;
            return apart.closest_approach(apart + steps[a] - steps[b]) < least;
        }
        opening.is_nan() || opening < -MAX_CLOSING * self.clearance.max(0.0)
    }
}

/// Stops both disks of any unsafe pair, and repeats until all pairs are safe. This terminates,
/// because each disk is stopped at most once and two stopped disks are safe.
pub(super) fn stop_crossings<const D: usize>(close: &[ClosePair<D>], steps: &mut [Vector<D>]) {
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

/// Stops each disk whose step closes too much of its clearance from a wall. Call it before
/// [`stop_crossings`], which only stops further disks and so keeps this result.
pub(super) fn stop_at_walls<const D: usize>(
    walls: &[WallConstraint<D>],
    mean_radius: f64,
    steps: &mut [Vector<D>],
) {
    for wall in walls {
        let opening = wall.normal.dot(&steps[wall.disk]);
        if opening.is_nan() || opening < -MAX_CLOSING * mean_radius * wall.clearance.max(0.0) {
            steps[wall.disk] = Vector::zeros();
        }
    }
}

/// Whether a step of a joint plan keeps its disk out of the walls and above the floor. A plan may graze a
/// wall, so this measures the swept disk exactly.
pub(super) fn is_clear_of_walls<const D: usize>(
    (world, group): (&World, &Group),
    disk: Disk,
    [from, to]: [Vector<D>; 2],
) -> bool {
    let (radius, rounding) = (group.wall_radius(disk), group.rounding(from));
    world.distance(from.as_slice(), to.as_slice(), radius) >= radius - 0.75 * rounding
        && world.environment.floor.is_none_or(|floor| to[2] >= floor.min(from[2]) - 0.01 * rounding)
}
