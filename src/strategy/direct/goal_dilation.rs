//! Unlocks a jam by spreading the targets about their centroid for a while.

use crate::geometry::{Group, Vector, VectorExt};

/// The group is jammed while less than this share of the wished motion comes about.
const JAMMED: f64 = 0.3;
/// How long a jam is borne first, as the way in sizes that a free disk would go. Without the
/// wait, a simple swap could stir the whole group.
const WAIT: f64 = 12.0;
/// How fast the targets spread and shrink, for each size of such a way.
const RATE: f64 = 0.02;

/// A larger group makes room only if its goals cover more than [`TIGHT`] of their area. Between
/// looser goals its jam is only traffic, which clears sooner than all could move out and back.
const SMALL_GROUP: usize = 256;
const TIGHT: f64 = 0.25;

/// The share of a circle that the disks would cover, if it had their goals' spread.
fn coverage<const D: usize>(radii: &[f64], goal: &[Vector<D>]) -> f64 {
    let centroid = goal.iter().sum::<Vector<D>>() / goal.len() as f64;
    let spread = goal.iter().map(|point| (point - centroid).norm_squared()).sum::<f64>();
    radii.iter().map(|radius| radius * radius).sum::<f64>() * goal.len() as f64 / (2.0 * spread)
}

#[derive(Clone, Default)]
pub(super) struct GoalDilation<const D: usize> {
    /// How much larger than the goal the targets' formation is: 0 to 1.
    spread: f64,
    /// How far a free disk would have gone, in sizes, while the group was jammed.
    jammed: f64,
    targets: Vec<Vector<D>>,
}

impl<const D: usize> GoalDilation<D> {
    pub(super) fn is_open(&self) -> bool {
        self.spread > 0.0
    }

    /// Over a floor they spread only upward.
    pub(super) fn targets<'a>(
        &'a mut self,
        goal: &'a [Vector<D>],
        has_floor: bool,
    ) -> &'a [Vector<D>] {
        if !self.is_open() {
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

    /// After a tick of `stride` sizes, in which a share `made` of the wished motion came about.
    pub(super) fn update(
        &mut self,
        group: &Group,
        [x, goal]: [&[Vector<D>]; 2],
        stride: f64,
        made: f64,
    ) {
        if made < JAMMED {
            self.jammed += stride;
            if self.jammed > WAIT
                && (goal.len() <= SMALL_GROUP || coverage(&group.radii, goal) > TIGHT)
            {
                self.spread = (self.spread + RATE * stride).min(1.0);
            }
        } else if self.is_open()
            && x.iter()
                .zip(&self.targets)
                .all(|(x, target)| (x - target).norm() <= group.mean_radius)
        {
            self.spread = (self.spread - RATE * stride).max(0.0);
        }
    }
}
