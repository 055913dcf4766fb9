//! The metrics of a run. They are computed from the positions alone, the same way for every
//! strategy.

use std::sync::Arc;

use serde::Serialize;

use super::Collision;
use super::legs::Legs;
use crate::geometry::{Configuration, MAX_DIMENSION, distance, extent};
use crate::strategy::{NoPlan, Strategy};
use crate::tick::TICK;
use crate::tree::Disk;

/// The metrics of a run so far. It serialises to what `hiernav run --json` prints.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// Whether every disk is at its goal. See [`Simulation::arrived`](crate::Simulation::arrived).
    pub arrived: bool,
    /// Simulated seconds.
    pub time: f64,
    /// Fixed steps of 1/60 s.
    pub ticks: u64,
    /// Changes of the current tree.
    pub transitions: u64,
    /// The smallest clearance between two disks' surfaces, at or between ticks. `None` for one
    /// disk. It is negative if disks overlapped, which only Orca and Recorded allow.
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
    /// The smallest clearance between a disk and an obstacle, the map or the arena, at or between
    /// ticks. `None` if the scene has none of these.
    pub wall_clearance: Option<f64>,
    /// The numbers, from 1, of the disks that are not at their goals.
    pub stuck: Vec<usize>,
    /// The greatest speed of any disk, from the differences between ticks.
    pub peak_speed: f64,
    /// The greatest acceleration, measured the same way. Disks moved from outside count in neither
    /// peak.
    pub peak_acceleration: f64,
    /// The bounding box of all centres over the run.
    pub extent: Extent,
    /// The times of the events that could not act, such as a new wall where a disk then stood.
    pub skipped_events: Vec<f64>,
    /// How the run stands.
    pub status: Status,
    /// How many deadlocks among walls the joint search of [`Strategy::Direct`] has resolved.
    pub deadlocks: u64,
    /// Why that search has no plan, if the run is stuck for that reason.
    pub no_plan: Option<NoPlan>,
    /// The first 100 collisions, in order of time. Only Orca and Recorded can have any.
    pub collisions: Vec<Collision>,
}

/// How a run stands. It serialises as its name in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// Some disks are on their way, or an event is still to come.
    Moving,
    /// Every disk is at its goal.
    Arrived,
    /// The strategy has given up.
    Stuck,
}

/// An axis-aligned box.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Extent {
    /// The minimum on each axis.
    pub min: Vec<f64>,
    /// The maximum on each axis.
    pub max: Vec<f64>,
}

fn lower_case<S: serde::Serializer>(strategy: &Strategy, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&strategy.to_string().to_lowercase())
}

#[derive(Clone, Debug)]
pub(super) struct Metrics {
    /// The positions at the last tick.
    pub(super) last: Configuration,
    /// The coordinates' changes in the last tick; empty before the first.
    steps: Vec<f64>,
    /// The greatest speed and acceleration: in the last tick, and ever.
    pub(super) motion: [f64; 2],
    pub(super) peaks: [f64; 2],
    pub(super) extent: Extent,
    pub(super) travel: f64,
    /// The ticks in which the disks were on their way.
    pub(super) travel_ticks: u64,
    /// `None` once a goal or a disk has been moved on the way.
    straight: Option<f64>,
    legs: Arc<Legs>,
    largest_radius: f64,
    given_radius: f64,
}

impl Metrics {
    pub(super) fn new(radii: &[f64], start: &Configuration, goal: Option<&Configuration>) -> Self {
        let radius = start.radius(radii);
        let [min, max] = extent([start]);
        Self {
            last: start.clone(),
            steps: Vec::new(),
            motion: [0.0; 2],
            peaks: [0.0; 2],
            extent: Extent { min, max },
            travel: 0.0,
            travel_ticks: 0,
            legs: Arc::new(Legs::new(start, goal)),
            straight: goal.map(|goal| start.distances(goal).sum()),
            largest_radius: radius,
            given_radius: goal.map_or(radius, |goal| radius.max(goal.radius(radii))),
        }
    }

    /// Measures a tick that has brought the disks to `x`.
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
        let (is_first, width) = (self.steps.is_empty(), centroid.len());
        self.steps.resize(x.coordinates().len(), 0.0);
        let (min, max) = (&mut self.extent.min[..width], &mut self.extent.max[..width]);
        let (mut travel, mut longest, mut sharpest) = (0.0, 0.0_f64, 0.0_f64);
        for ((point, last), steps) in now.clone().zip(last).zip(self.steps.chunks_exact_mut(width))
        {
            let mut turn = 0.0;
            for axis in 0..width {
                let (value, step) = (point[axis], point[axis] - last[axis]);
                turn += (step - std::mem::replace(&mut steps[axis], step)).powi(2);
                (min[axis], max[axis]) = (min[axis].min(value), max[axis].max(value));
                centroid[axis] += value;
            }
            let length = distance(point, last);
            (travel, longest, sharpest) =
                (travel + length, longest.max(length), sharpest.max(turn));
        }
        self.motion =
            [longest / TICK, if is_first { 0.0 } else { sharpest.sqrt() / (TICK * TICK) }];
        self.peaks = [0, 1].map(|k| self.peaks[k].max(self.motion[k]));
        centroid.iter_mut().for_each(|sum| *sum /= radii.len() as f64);
        let extents = now.zip(radii).map(|(point, radius)| distance(point, centroid) + radius);
        self.largest_radius = extents.fold(self.largest_radius, f64::max);
        self.travel += travel;
    }

    /// Each disk's velocity in the last tick.
    pub(super) fn velocities(&self) -> Configuration {
        let mut velocities = self.last.clone();
        let steps = self.steps.iter().chain(std::iter::repeat(&0.0));
        velocities
            .coordinates_mut()
            .iter_mut()
            .zip(steps)
            .for_each(|(value, step)| *value = step / TICK);
        velocities
    }

    /// Notes that a robot was stopped from outside, which is no acceleration of its own.
    pub(super) fn note_stop(&mut self, disk: Disk) {
        let width = self.last.dimension();
        self.steps.iter_mut().skip(disk.index() * width).take(width).for_each(|step| *step = 0.0);
    }

    /// Notes that the goal or the disks were changed from outside.
    pub(super) fn note_outside_change(
        &mut self,
        radii: &[f64],
        x: &Configuration,
        goal: Option<&Configuration>,
    ) {
        let fresh = Self::new(radii, x, goal);
        if self.last != *x {
            let Extent { min, max } = &mut self.extent;
            min.iter_mut().zip(fresh.extent.min).for_each(|(end, value)| *end = end.min(value));
            max.iter_mut().zip(fresh.extent.max).for_each(|(end, value)| *end = end.max(value));
        }
        Arc::make_mut(&mut self.legs).note_change([&self.last, x], goal);
        self.last = fresh.last;
        self.straight = fresh.straight.filter(|_| self.travel == 0.0);
        self.largest_radius = self.largest_radius.max(fresh.largest_radius);
        self.given_radius = self.given_radius.max(goal.map_or(0.0, |goal| goal.radius(radii)));
    }

    pub(super) fn detour(&self) -> Option<f64> {
        self.straight.filter(|&straight| straight > 0.0).map(|straight| self.travel / straight)
    }

    /// The detour over all [`Legs`], with a distance of `left` added to the paths so far.
    pub(super) fn detour_by_legs(&self, left: f64) -> Option<f64> {
        let straight = self.legs.straight_distance().filter(|&straight| straight > 0.0)?;
        Some((self.travel + left) / straight)
    }

    pub(super) fn spread(&self) -> f64 {
        if self.given_radius > 0.0 { self.largest_radius / self.given_radius } else { 1.0 }
    }
}
