//! Where a run takes the disks, by the way that the fastest of them has gone.

use super::{FlightError, FlightOptions, MAX_POINTS, ProgressCallback};
use crate::formats::flight::Point;
use crate::geometry::Configuration;
use crate::scene::Scene;
use crate::sim::{Action, Problem, Simulation};
use crate::strategy::DEFAULT_SPEED;
use crate::tick::{TICK, seconds};
use crate::wording;

/// The way between two points that are kept, in sizes.
const SPACING: f64 = 0.04;

pub(super) struct Route {
    /// Rising from 0. No disk moves farther between two of them than they differ.
    pub(super) ways: Vec<f64>,
    /// By disk, a point for each.
    pub(super) points: Vec<Vec<Point>>,
    /// Whether the way also counts a script's waits, at the flight's speed.
    pub(super) is_timed: bool,
}

pub(super) fn check_flyable(scene: &Scene) -> Result<(), FlightError> {
    let problem = scene.problem();
    let refuse = |message: String| Err(FlightError::Unsuited(message));
    if problem.start.dimension() > 3 {
        return refuse(format!(
            "drones fly in 2 or 3 dimensions, and the scene has {}",
            problem.start.dimension()
        ));
    }
    for event in problem.script.iter() {
        let (time, walls) = (wording::number(seconds(event.tick)), &problem.world.environment);
        match &*event.action {
            Action::MoveDisks(places) => {
                let disks =
                    wording::named_set(places.iter().map(|place| place.0.index()), |disk| {
                        scene.draft().label(disk)
                    });
                return refuse(format!(
                    "the event at {time} s teleports {disks}, which no drone can follow; remove its `positions`"
                ));
            }
            Action::Environment(environment)
                if (&environment.arena, &environment.obstacles)
                    != (&walls.arena, &walls.obstacles) =>
            {
                return refuse(format!(
                    "the event at {time} s changes the walls, and a flight is checked against walls that stand; remove it"
                ));
            }
            _ => {}
        }
    }
    Ok(())
}

/// The scene's problem with `margin` added to each radius, at a speed that gives close points.
fn padded(scene: &Scene, margin: f64) -> Result<Problem, FlightError> {
    let problem = scene.problem();
    let (size, is_timed) = (problem.disks.0.mean_radius, !problem.script.is_empty());
    let speed = problem
        .strategy
        .speed_limit(problem.max_speed, size)
        .or((!is_timed).then_some(DEFAULT_SPEED * size));
    let padded = scene.edited(|draft| {
        draft.disks.iter_mut().for_each(|disk| disk.radius += margin);
        draft.max_speed = speed;
    });
    padded
        .map(|padded| padded.problem().clone())
        .map_err(|error| FlightError::Unsuited(error.to_string()))
}

impl Route {
    /// Of a run in which each radius is larger by `margin`.
    pub(super) fn of(
        scene: &Scene,
        margin: f64,
        options: FlightOptions,
        watcher: ProgressCallback<'_>,
    ) -> Result<Self, FlightError> {
        let problem = padded(scene, margin)?;
        let (mut run, mut last, mut way) =
            (Simulation::start(&problem), problem.start.clone(), 0.0);
        let mut route = Self {
            ways: Vec::new(),
            points: vec![Vec::new(); last.disk_count()],
            is_timed: !problem.script.is_empty(),
        };
        let least = if route.is_timed { options.speed * TICK } else { 0.0 };
        route.add(0.0, &last, options)?;
        let mut kept = 0.0;
        while !run.is_over(None) {
            if run.ticks().is_multiple_of(16) {
                watcher("Planning", run.fraction_done())?;
            }
            run.step();
            way += last.distances(run.positions()).fold(least, f64::max);
            last.copy_from(run.positions());
            if way - kept >= SPACING * problem.disks.0.mean_radius {
                route.add(way, &last, options)?;
                kept = way;
            }
        }
        if !run.arrived() {
            let stuck = wording::named_set(run.disks_away().map(|disk| disk.index()), |disk| {
                scene.draft().label(disk)
            });
            return Err(FlightError::NotArrived { time: run.time(), stuck });
        }
        let end = run.goal().unwrap_or(&last);
        route.add(
            way + last.distances(end).fold(SPACING * problem.disks.0.mean_radius, f64::max),
            end,
            options,
        )?;
        Ok(route)
    }

    fn add(
        &mut self,
        way: f64,
        x: &Configuration,
        options: FlightOptions,
    ) -> Result<(), FlightError> {
        self.ways.push(way);
        for (points, at) in self.points.iter_mut().zip(x.points()) {
            points.push(Point::new(at[0], at[1], at.get(2).copied().unwrap_or(options.height)));
        }
        (self.ways.len() * self.points.len() <= MAX_POINTS)
            .then_some(())
            .ok_or(FlightError::OutOfRange)
    }
}
