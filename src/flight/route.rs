//! Simulates a scene and records each disk's path. The paths share one parameter, arc length: the
//! sum over ticks of the distance moved by the fastest disk.

use super::{FlightError, FlightOptions, MAX_POINTS, ProgressCallback};
use crate::formats::flight::Point3;
use crate::geometry::Configuration;
use crate::scene::Scene;
use crate::sim::{Action, Problem, Simulation};
use crate::strategy::DEFAULT_SPEED;
use crate::tick::{TICK, seconds};
use crate::wording;

/// The minimum arc length between recorded points, in mean radii.
const SPACING: f64 = 0.04;

/// The paths of all disks in one run, before smoothing and timing.
pub(super) struct Route {
    /// The arc length at each sample, increasing from 0. Between two samples, no disk moves farther
    /// than their difference.
    pub(super) arc_lengths: Vec<f64>,
    /// For each disk, its position at each sample.
    pub(super) points: Vec<Vec<Point3>>,
    /// Whether the scene has a script. If so, its pauses also add arc length, at the flight's
    /// speed.
    pub(super) is_timed: bool,
    /// The arc length at which each `hold` ends.
    pub(super) hold_ends: Vec<f64>,
    /// A sentence for each event that could not act.
    pub(super) skipped_events: Vec<String>,
}

/// Rejects what drones cannot fly: more than three dimensions, teleported disks, and walls that
/// change.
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
            Action::MoveDisks(positions) => {
                let disks = wording::named_set(
                    positions.iter().map(|position| position.0.index()),
                    |disk| scene.draft().label(disk),
                );
                return refuse(format!(
                    "the event at {time} s teleports {disks}, which no drone can follow; remove its `positions`"
                ));
            }
            Action::Environment(environment)
                if (&environment.arena, &environment.obstacles)
                    != (&walls.arena, &walls.obstacles) =>
            {
                return refuse(format!(
                    "the event at {time} s changes the walls, and a flight is checked against fixed walls; remove it"
                ));
            }
            _ => {}
        }
    }
    Ok(())
}

/// The scene's problem with `margin` added to each radius, and a speed limit that keeps the samples
/// close together.
fn padded(scene: &Scene, margin: f64) -> Result<Problem, FlightError> {
    let problem = scene.problem();
    let (mean_radius, is_timed) = (problem.disks.0.mean_radius, !problem.script.is_empty());
    let speed = problem
        .strategy
        .speed_limit(problem.max_speed, mean_radius)
        .or((!is_timed).then_some(DEFAULT_SPEED * mean_radius));
    let padded = scene.edited(|draft| {
        draft.disks.iter_mut().for_each(|disk| disk.radius += margin);
        (draft.max_speed, draft.tolerance) = (speed, None);
    });
    padded
        .map(|padded| padded.problem().clone())
        .map_err(|error| FlightError::Unsuited(error.to_string()))
}

impl Route {
    /// Simulates the scene with each radius enlarged by `margin`.
    pub(super) fn of(
        scene: &Scene,
        margin: f64,
        options: FlightOptions,
        on_progress: ProgressCallback<'_>,
    ) -> Result<Self, FlightError> {
        let problem = padded(scene, margin)?;
        let (mut run, mut last, mut arc_length) =
            (Simulation::start(&problem), problem.start.clone(), 0.0);
        let mut route = Self {
            arc_lengths: Vec::new(),
            points: vec![Vec::new(); last.disk_count()],
            is_timed: !problem.script.is_empty(),
            hold_ends: Vec::new(),
            skipped_events: Vec::new(),
        };
        let min_step = if route.is_timed { options.speed * TICK } else { 0.0 };
        route.add(0.0, &last, options)?;
        let mut last_recorded = 0.0;
        while !run.is_over(None) {
            if run.ticks().is_multiple_of(16) {
                on_progress("Planning", run.fraction_done())?;
            }
            let was_holding = run.is_holding();
            run.step();
            arc_length += last.distances(run.positions()).fold(min_step, f64::max);
            last.copy_from(run.positions());
            if was_holding && !run.is_holding() {
                route.hold_ends.push(arc_length);
            }
            if was_holding != run.is_holding()
                || arc_length - last_recorded >= SPACING * problem.disks.0.mean_radius
            {
                route.add(arc_length, &last, options)?;
                last_recorded = arc_length;
            }
        }
        if !run.arrived() {
            let stuck = wording::named_set(run.disks_away().map(|disk| disk.index()), |disk| {
                scene.draft().label(disk)
            });
            return Err(FlightError::NotArrived { time: run.time(), stuck });
        }
        route.skipped_events.extend(run.skipped_events().iter().map(ToString::to_string));
        let end = run.goal().unwrap_or(&last);
        route.add(
            arc_length + last.distances(end).fold(SPACING * problem.disks.0.mean_radius, f64::max),
            end,
            options,
        )?;
        Ok(route)
    }

    fn add(
        &mut self,
        arc_length: f64,
        x: &Configuration,
        options: FlightOptions,
    ) -> Result<(), FlightError> {
        self.arc_lengths.push(arc_length);
        for (points, at) in self.points.iter_mut().zip(x.points()) {
            points.push(Point3::new(at[0], at[1], at.get(2).copied().unwrap_or(options.height)));
        }
        (self.arc_lengths.len() * self.points.len() <= MAX_POINTS)
            .then_some(())
            .ok_or(FlightError::OutOfRange)
    }
}
