//! What a run measures about itself: its summary, and whether it still makes progress.

use serde::Serialize;

use super::engine::{Plan, Tick};
use crate::geometry::Configuration;

/// The figures of a run so far. It serialises to what `hiernav run --json` prints.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// Whether every disk is within 0.01 mean radii of its goal, with no event still to come.
    pub arrived: bool,
    /// Simulated seconds.
    pub time: f64,
    /// Fixed steps of 1/60 s.
    pub ticks: u64,
    /// Changes of the current tree.
    pub transitions: u64,
    /// The smallest gap between two rims, at or between ticks. `None` for one disk.
    pub min_clearance: Option<f64>,
    /// Total path length over total straight distance. `None` if that distance is 0, if the goal
    /// is only a tree, or if a goal or a disk was moved on the way.
    pub detour: Option<f64>,
    /// The group's largest radius in the run, over the largest of the start's and the goals'.
    pub spread: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Metrics {
    pub(super) transitions: u64,
    /// The transitions up to the last time that the tree was the goal's.
    pub(super) earlier_legs: u64,
    pub(super) disturbances: u64,
    pub(super) least_gap: f64,
    travel: f64,
    straight: Option<f64>,
    largest_radius: f64,
    given_radius: f64,
}

impl Metrics {
    pub(super) fn new(radii: &[f64], start: &Configuration, goal: Option<&Configuration>) -> Self {
        let radius = start.radius(radii);
        Self {
            transitions: 0,
            earlier_legs: 0,
            disturbances: 0,
            least_gap: start.smallest_gap(radii),
            travel: 0.0,
            straight: goal.map(|goal| start.distances(goal).sum()),
            largest_radius: radius,
            given_radius: goal.map_or(radius, |goal| radius.max(goal.radius(radii))),
        }
    }

    pub(super) fn add(&mut self, tick: &Tick) {
        self.travel += tick.travel;
        self.least_gap = tick.least_gap;
        self.largest_radius = self.largest_radius.max(tick.radius);
    }

    /// Notes that the goal or the disks were changed from outside.
    pub(super) fn interfere(
        &mut self,
        radii: &[f64],
        x: &Configuration,
        goal: Option<&Configuration>,
    ) {
        let fresh = Self::new(radii, x, goal);
        self.straight = fresh.straight.filter(|_| self.travel == 0.0);
        self.least_gap = self.least_gap.min(fresh.least_gap);
        self.largest_radius = self.largest_radius.max(fresh.largest_radius);
        self.given_radius = self.given_radius.max(goal.map_or(0.0, |goal| goal.radius(radii)));
    }

    pub(super) fn summary(&self, arrived: bool, ticks: u64) -> Summary {
        Summary {
            arrived,
            time: super::seconds(ticks),
            ticks,
            transitions: self.transitions,
            min_clearance: Some(self.least_gap).filter(|gap| gap.is_finite()),
            detour: self.straight.filter(|&straight| straight > 0.0).map(|s| self.travel / s),
            spread: if self.given_radius > 0.0 {
                self.largest_radius / self.given_radius
            } else {
                1.0
            },
        }
    }
}

/// Tells a long run from a stuck one. The theorems rule stalls out; this is the net under them.
#[derive(Clone, Debug, Default)]
pub(super) struct Progress {
    serial: u64,
    priority: i64,
    nearest: f64,
    idle_steps: u32,
}

impl Progress {
    /// Five minutes of the controller's clock.
    const PATIENCE: u32 = 18_000;

    /// A new target, a higher priority or a new low in the distance to the target is progress.
    pub(super) fn observe(&mut self, plan: &Plan<'_>, distance: f64) {
        let priority = plan.policy.priority;
        if plan.serial != self.serial || priority > self.priority || distance < 0.999 * self.nearest
        {
            *self = Self { serial: plan.serial, priority, nearest: distance, idle_steps: 0 };
        } else {
            self.idle_steps = self.idle_steps.saturating_add(1);
        }
    }

    pub(super) fn stalled(&self) -> bool {
        self.idle_steps > Self::PATIENCE
    }
}
