//! Goal dilation: breaks a deadlock in open space by temporarily scaling the goals away from their
//! centroid, which opens gaps between the disks that have already arrived.

use crate::geometry::{Group, Vector, VectorExt};
use crate::tree::Disk;

/// The group counts as blocked while it achieves less than this fraction of its preferred motion.
const BLOCKED: f64 = 0.3;
/// How long the group must be blocked before dilation starts, as distance at full speed in mean
/// radii. Without this wait, a simple swap could disturb the whole group.
const WAIT: f64 = 12.0;
/// The change in dilation per mean radius of travel at full speed.
const RATE: f64 = 0.02;
/// Dilation starts only if some blocked disk is within this many mean radii of its goal. It cannot help
/// a crowd that is blocked far from all goals, as at the centre of a large ring.
const NEAR_GOAL: f64 = 8.0;

/// A group larger than `SMALL_GROUP` dilates only if its goals' [`coverage`] exceeds `TIGHT`. Among
/// sparser goals a blockage is only congestion, which clears sooner than all could move out and
/// back.
const SMALL_GROUP: usize = 256;
const TIGHT: f64 = 0.25;

/// The packing density of the goals: the disks' total area over that of a uniformly filled circle
/// with the same variance as the goals.
fn coverage<const D: usize>(radii: &[f64], goal: &[Vector<D>]) -> f64 {
    let centroid = goal.iter().sum::<Vector<D>>() / goal.len() as f64;
    let spread = goal.iter().map(|point| (point - centroid).norm_squared()).sum::<f64>();
    radii.iter().map(|radius| radius * radius).sum::<f64>() * goal.len() as f64 / (2.0 * spread)
}

#[derive(Clone, Default)]
pub(super) struct GoalDilation<const D: usize> {
    /// The targets are the goals scaled by 1 + `spread`. From 0 to 1.
    spread: f64,
    /// The total time spent blocked, as distance at full speed in mean radii.
    blocked_for: f64,
    targets: Vec<Vector<D>>,
}

impl<const D: usize> GoalDilation<D> {
    pub(super) fn is_active(&self) -> bool {
        self.spread > 0.0
    }

    /// The dilated goals. Above a floor they are scaled from the lowest goal, so that none sinks.
    pub(super) fn targets<'a>(
        &'a mut self,
        goal: &'a [Vector<D>],
        has_floor: bool,
    ) -> &'a [Vector<D>] {
        if !self.is_active() {
            return goal;
        }
        let mut centroid = goal.iter().sum::<Vector<D>>() / goal.len() as f64;
        if has_floor {
            centroid[2] = goal.iter().map(|point| point[2]).fold(f64::INFINITY, f64::min);
        }
        self.targets.clear();
        self.targets.extend(goal.iter().map(|point| point.toward(centroid, -self.spread)));
        &self.targets
    }

    /// Call after each tick. `stride` is its length in mean radii, and `achieved` the fraction of
    /// the preferred motion that took place.
    pub(super) fn update(
        &mut self,
        group: &Group,
        [x, goal]: [&[Vector<D>]; 2],
        stride: f64,
        achieved: f64,
        active_constraints: &[[Disk; 2]],
    ) {
        let is_near_goal =
            |&disk: &Disk| (x[disk] - goal[disk]).norm() < NEAR_GOAL * group.mean_radius;
        if achieved < BLOCKED {
            if !self.is_active() && !active_constraints.iter().flatten().any(is_near_goal) {
                return;
            }
            self.blocked_for += stride;
            if self.blocked_for > WAIT
                && (goal.len() <= SMALL_GROUP || coverage(&group.radii, goal) > TIGHT)
            {
                self.spread = (self.spread + RATE * stride).min(1.0);
            }
        } else if self.is_active()
            && x.iter()
                .zip(&self.targets)
                .all(|(x, target)| (x - target).norm() <= group.mean_radius)
        {
            self.spread = (self.spread - RATE * stride).max(0.0);
        }
    }
}
