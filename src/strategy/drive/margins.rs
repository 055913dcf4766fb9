//! The clearance that the safety filter keeps for real robots, whose measured poses are noisy. Simulated
//! robots need none.
//!
//! The filter can only stop a robot. So a margin must stay below the clearance that the strategy itself
//! keeps, or it would hold the robot up for ever.

use super::safety_filter::scaled;
use crate::geometry::{Vector, VectorExt};
use crate::strategy::Task;
use crate::tree::Disk;

/// Between two robots, in mean radii. From a wall it is half of that, since only the robot is noisy.
const MARGIN: f64 = 0.14;
/// The fraction of it that is kept on a joint plan. The plan has the whole margin where it can, and the
/// rest is for errors in following it.
const ON_PLAN: f64 = 0.4;
/// A margin is at most this fraction of the clearance at the goals.
const OF_GOALS: f64 = 0.4;
/// Robots that track ideal disks aim to stay this many margins apart.
const TRACKING: f64 = 2.0;

impl Task {
    /// The margin between two robots, if nothing reduces it.
    pub(in crate::strategy) fn margin(&self) -> f64 {
        f64::from(self.is_measured) * MARGIN * self.disks.0.mean_radius
    }
}

#[derive(Clone, Copy)]
pub(super) struct Margins<'a, const D: usize> {
    pub(super) task: &'a Task,
    /// Empty while there are no goal positions.
    pub(super) goal: &'a [Vector<D>],
    /// Per robot: the end of its move on a joint plan. It may be empty.
    pub(super) waypoints: &'a [Option<Vector<D>>],
}

impl<const D: usize> Margins<'_, D> {
    fn of(&self, disk: Disk) -> f64 {
        let is_on_plan = self.waypoints.get(disk.index()).is_some_and(Option::is_some);
        if is_on_plan { ON_PLAN * self.task.margin() } else { self.task.margin() }
    }

    #[inline]
    pub(super) fn between(&self, [a, b]: [Disk; 2]) -> f64 {
        if !self.task.is_measured {
            return 0.0;
        }
        let at_goals =
            if self.goal.is_empty() { f64::INFINITY } else { self.clearance(self.goal, [a, b]) };
        self.of(a).min(self.of(b)).min(OF_GOALS * at_goals.max(0.0))
    }

    fn clearance(&self, x: &[Vector<D>], [a, b]: [Disk; 2]) -> f64 {
        let group = &self.task.disks.0;
        scaled(group, x[a] - x[b]).norm() - group.radii[a] - group.radii[b]
    }

    /// Ideal disks may graze each other. This gives each robot an offset from its own, so that it passes
    /// with its margin. `pairs` are the robots that are near each other.
    pub(super) fn offsets(&self, ideal: &[Vector<D>], pairs: &[[Disk; 2]]) -> Vec<Vector<D>> {
        let mut offsets = vec![Vector::zeros(); ideal.len()];
        for &[a, b] in pairs {
            let lack = TRACKING * self.between([a, b]) - self.clearance(ideal, [a, b]);
            if let Some(apart) = (ideal[a] - ideal[b]).direction(0.0).filter(|_| lack > 0.0) {
                offsets[a] += apart * (0.5 * lack);
                offsets[b] -= apart * (0.5 * lack);
            }
        }
        offsets
    }

    pub(super) fn at_walls(&self, disk: Disk) -> f64 {
        let goal = self.goal.get(disk.index()).filter(|_| self.task.is_measured);
        goal.map_or(0.0, |goal| {
            let distance =
                self.task.world.distance(goal.as_slice(), goal.as_slice(), f64::INFINITY);
            (0.5 * self.of(disk))
                .min(OF_GOALS * (distance - self.task.disks.0.radii[disk]).max(0.0))
        })
    }
}
