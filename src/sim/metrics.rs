//! What a run measures about itself, whatever the strategy.

use serde::Serialize;

use crate::geometry::{Configuration, MAX_DIMENSION, distance};
use crate::strategy::Strategy;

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
    /// The strategy in use. It serialises as its name in lower case.
    #[serde(serialize_with = "lower_case")]
    pub strategy: Strategy,
    /// How often [`Strategy::Direct`] stopped making progress and handed over to the hierarchy.
    pub fallbacks: u64,
    /// The smallest gap between a rim and an obstacle, the map or the arena, at or between ticks.
    /// `None` with none of these.
    pub wall_clearance: Option<f64>,
    /// The numbers, from 1, of the disks that are not at their goals.
    pub stuck: Vec<usize>,
}

fn lower_case<S: serde::Serializer>(strategy: &Strategy, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&strategy.to_string().to_lowercase())
}

#[derive(Clone, Debug)]
pub(super) struct Metrics {
    /// The positions at the last tick.
    pub(super) last: Configuration,
    pub(super) travel: f64,
    straight: Option<f64>,
    largest_radius: f64,
    given_radius: f64,
}

impl Metrics {
    pub(super) fn new(radii: &[f64], start: &Configuration, goal: Option<&Configuration>) -> Self {
        let radius = start.radius(radii);
        Self {
            last: start.clone(),
            travel: 0.0,
            straight: goal.map(|goal| start.distances(goal).sum()),
            largest_radius: radius,
            given_radius: goal.map_or(radius, |goal| radius.max(goal.radius(radii))),
        }
    }

    /// Takes in a tick that has brought the disks to `x`.
    pub(super) fn add(&mut self, radii: &[f64], x: &Configuration) {
        // With the dimension as a constant, the loops over coordinates are unrolled.
        match x.dimension() {
            2 => self.measure(radii, x, &mut [0.0; 2]),
            3 => self.measure(radii, x, &mut [0.0; 3]),
            more => self.measure(radii, x, &mut [0.0; MAX_DIMENSION][..more]),
        }
        self.last.copy_from(x);
    }

    /// `centroid` comes as zeros, one for each coordinate.
    #[inline(always)]
    fn measure(&mut self, radii: &[f64], x: &Configuration, centroid: &mut [f64]) {
        let [now, last] = [x, &self.last].map(|x| x.coordinates().chunks_exact(centroid.len()));
        let mut travel = 0.0;
        for (point, last) in now.clone().zip(last) {
            travel += distance(point, last);
            centroid.iter_mut().zip(point).for_each(|(sum, value)| *sum += value);
        }
        centroid.iter_mut().for_each(|sum| *sum /= radii.len() as f64);
        let rims = now.zip(radii).map(|(point, radius)| distance(point, centroid) + radius);
        self.largest_radius = rims.fold(self.largest_radius, f64::max);
        self.travel += travel;
    }

    /// Notes that the goal or the disks were changed from outside.
    pub(super) fn interfere(
        &mut self,
        radii: &[f64],
        x: &Configuration,
        goal: Option<&Configuration>,
    ) {
        let fresh = Self::new(radii, x, goal);
        self.last = fresh.last;
        self.straight = fresh.straight.filter(|_| self.travel == 0.0);
        self.largest_radius = self.largest_radius.max(fresh.largest_radius);
        self.given_radius = self.given_radius.max(goal.map_or(0.0, |goal| goal.radius(radii)));
    }

    pub(super) fn detour(&self) -> Option<f64> {
        self.straight.filter(|&straight| straight > 0.0).map(|straight| self.travel / straight)
    }

    pub(super) fn spread(&self) -> f64 {
        if self.given_radius > 0.0 { self.largest_radius / self.given_radius } else { 1.0 }
    }
}
