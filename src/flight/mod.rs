//! Turns a scene into trajectories that drones can fly. See docs/drones.md.
//!
//! The scene is simulated with enlarged radii. The paths are then smoothed, timed to respect the
//! speed and acceleration limits, and encoded. Finally the encoded files are parsed again and
//! checked for collisions.

mod check;
mod error;
mod fit;
mod output;
mod route;
mod timing;
mod warnings;

use check::{Clearances, Peaks};

use crate::export::ExportError;
use crate::formats::flight::{DECIMALS, FlightFiles, FlightFormat, Paths};
use crate::picture::DiskStyles;
use crate::scene::{Rgb, Scene, ThemeName};
use crate::sim::Action;
use crate::strategy::DEFAULT_SPEED;
use crate::tree::Disk;
pub(crate) use error::FlightError;
use output::Flight;
pub(crate) use output::{FlightMeasurements, FlightOutput, export};
use route::Route;
use timing::Schedule;

/// The number of polynomial pieces that a Crazyflie's memory holds.
pub(crate) const DEFAULT_PIECES: usize = 31;
/// The largest number of pieces that a Crazyflie trajectory's header can count.
pub(crate) const MAX_PIECES: usize = 255;
/// The largest number of points, summed over all drones, in a plan or a file.
const MAX_POINTS: usize = 10_000_000;
/// Safety margins to add to each radius for planning, in mean radii, in the order tried.
const MARGINS: [f64; 6] = [0.3, 0.15, 0.08, 0.04, 0.02, 0.0];
/// How many margins are tried. One with which the disks do not fit or do not arrive is not counted.
const MARGINS_TRIED: usize = 3;
/// Smoothing settings in the order tried: the filter width in mean radii, and the time between
/// waypoints in seconds.
const SMOOTHINGS: [(f64, f64); 6] =
    [(1.0, 0.05), (0.6, 0.05), (0.35, 0.05), (0.2, 0.05), (0.1, 0.02), (0.04, 0.02)];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FlightOptions {
    pub(crate) format: FlightFormat,
    /// The speed limit, in m/s.
    pub(crate) speed: f64,
    /// The limit on climbing and descending, in m/s.
    pub(crate) vertical_speed: Option<f64>,
    /// The acceleration limit, in m/s².
    pub(crate) acceleration: f64,
    /// The height at which a 2D scene is flown, in metres.
    pub(crate) height: f64,
    /// The number of polynomial pieces per drone, for Crazyswarm.
    pub(crate) pieces: usize,
}

impl FlightOptions {
    /// The default speed is the highest speed limit that the scene sets. Where it sets none, the
    /// default is capped at 3 m/s, a moderate speed for a show drone.
    pub(crate) fn defaults_for(scene: &Scene, format: FlightFormat) -> Self {
        let problem = scene.problem();
        let later = problem.script.iter().filter_map(|event| match *event.action {
            Action::MaxSpeed(limit) => Some(limit),
            _ => None,
        });
        let unlimited = (DEFAULT_SPEED * problem.disks.0.mean_radius).min(3.0);
        let limits = later.chain([problem.max_speed]).map(|limit| limit.unwrap_or(unlimited));
        let speed = limits.fold(0.0, f64::max);
        let vertical_speed = format.max_vertical_speed();
        Self {
            format,
            speed,
            vertical_speed,
            acceleration: 2.0,
            height: 1.0,
            pieces: DEFAULT_PIECES,
        }
    }
}

/// Receives the name of the current stage and its progress from 0 to 1. Returning an error cancels
/// the work.
pub(crate) type ProgressCallback<'a> = &'a dyn Fn(&'static str, f64) -> Result<(), ExportError>;

struct Planner<'a> {
    scene: &'a Scene,
    options: FlightOptions,
    drones: Vec<(Option<&'a str>, Rgb)>,
    on_progress: ProgressCallback<'a>,
}

/// Tries margins and smoothing widths, largest first, until a flight passes the collision check.
fn plan(
    scene: &Scene,
    options: FlightOptions,
    on_progress: ProgressCallback<'_>,
) -> Result<Flight, FlightError> {
    route::check_flyable(scene)?;
    let (draft, mean_radius, styles) =
        (scene.draft(), scene.problem().disks.0.mean_radius, DiskStyles::new(scene));
    let color =
        |disk: Disk| draft.disks[disk].color.unwrap_or(styles.color(ThemeName::Dark, disk).rgb());
    let drones = draft.labels().into_iter().zip(Disk::all(draft.disks.len()).map(color)).collect();
    let planner = Planner { scene, options, drones, on_progress };
    let unpadded = Route::of(scene, 0.0, options, on_progress)?;
    let (mut tried, mut best) = (0, None::<Clearances>);
    for margin in MARGINS {
        let padded = match (margin > 0.0)
            .then(|| Route::of(scene, margin * mean_radius, options, on_progress))
        {
            Some(Err(cancelled @ FlightError::Output(_))) => return Err(cancelled),
            // The enlarged disks do not fit, or do not arrive.
            Some(Err(_)) => continue,
            // The enlarged disks would fly another script than the scene's.
            Some(Ok(route)) if route.skipped_events.len() > unpadded.skipped_events.len() => {
                continue;
            }
            padded => padded.and_then(Result::ok),
        };
        let route = padded.as_ref().unwrap_or(&unpadded);
        for (width, interval) in SMOOTHINGS {
            let Some(schedule) = Schedule::new(route, width * mean_radius, options) else {
                break;
            };
            let Some((files, paths, peaks)) = planner.within_limits(&schedule, interval)? else {
                continue;
            };
            let clearances = Clearances::of(&paths, scene, peaks, on_progress)?;
            if clearances.collisions.is_empty() {
                let warnings = [
                    warnings::numbering_mismatch(scene, options.format),
                    warnings::below_start_and_goal(scene, route),
                ];
                let skipped = route.skipped_events.iter().map(|event| format!("Warning: {event}"));
                let warnings = warnings.into_iter().flatten().chain(skipped).collect();
                return Ok(Flight {
                    files,
                    measured: FlightMeasurements::new(peaks, &clearances),
                    warnings,
                });
            }
            best = best.filter(|best| best.worst() > clearances.worst()).or(Some(clearances));
        }
        tried += 1;
        if tried == MARGINS_TRIED {
            break;
        }
    }
    Err(best.map_or(FlightError::OutOfRange, |clearances| {
        FlightError::unsafe_plan(&clearances, scene, options)
    }))
}

impl Planner<'_> {
    /// Finds the fastest timing that respects the speed and acceleration limits. Returns the
    /// encoded files, the trajectories parsed back from them, and their peaks.
    fn within_limits(
        &self,
        schedule: &Schedule,
        interval: f64,
    ) -> Result<Option<(FlightFiles, Paths, Peaks)>, FlightError> {
        let (options, problem) = (self.options, self.scene.problem());
        // Stay slightly above the floor, so that rounding cannot put a drone below it.
        let unit = 0.1_f64.powi(DECIMALS as i32);
        let min_height = |offset: f64| {
            problem
                .world
                .environment
                .floor
                .map_or(f64::NEG_INFINITY, |floor| (floor / unit).ceil() * unit + offset)
        };
        let paths = |time_scale: f64| match options.format {
            FlightFormat::Crazyswarm => fit::polynomials(
                schedule,
                time_scale,
                options.pieces,
                min_height(1e-3 * problem.disks.0.mean_radius),
            ),
            _ => fit::waypoints(schedule, time_scale, interval, min_height(0.0)),
        };
        // Never speed up a scripted scene, because that would shorten its pauses.
        let min_time_scale = if problem.script.is_empty() { 0.5 } else { 1.0 };
        let mut time_scale = 1.0;
        for attempt in 0..6 {
            (self.on_progress)("Smoothing", f64::from(attempt) / 6.0)?;
            let Some(mut paths) = paths(time_scale) else { break };
            let mut files = None;
            if attempt > 0 {
                let written = options.format.write(&paths, &self.drones).ok();
                let Some(read) = written.as_ref().and_then(|files| options.format.read(files))
                else {
                    break;
                };
                (paths, files) = (read, written);
            }
            let peaks = Peaks::of(&paths);
            let excess = (peaks.speed / options.speed)
                .max(options.vertical_speed.map_or(0.0, |limit| peaks.vertical_speed / limit))
                .max((peaks.acceleration / options.acceleration).sqrt());
            if let Some(files) = files.filter(|_| excess <= 0.998) {
                return Ok(Some((files, paths, peaks)));
            }
            time_scale = (time_scale * excess * (1.005 + 0.01 * f64::from(attempt * attempt)))
                .max(min_time_scale);
        }
        Ok(None)
    }
}
