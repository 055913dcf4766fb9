//! From a scene to paths that drones can fly: planned with a margin, smoothed, timed, written,
//! and then checked as they read back. See docs/drones.md.

mod check;
mod error;
mod fit;
mod outcome;
mod remarks;
mod route;
mod timing;

use check::{Gaps, Limits};

use crate::export::ExportError;
use crate::formats::flight::{DECIMALS, FlightFiles, FlightFormat, Paths};
use crate::picture::DiskStyles;
use crate::scene::{Rgb, Scene, ThemeName};
use crate::sim::Action;
use crate::strategy::DEFAULT_SPEED;
use crate::tree::Disk;
pub(crate) use error::FlightError;
use outcome::Flight;
pub(crate) use outcome::{FlightOutput, Measured, export};
use route::Route;
use timing::Schedule;

/// What a Crazyflie holds, and what its trajectory's header can count.
pub(crate) const DEFAULT_PIECES: usize = 31;
pub(crate) const MAX_PIECES: usize = 255;
/// The most points, over all drones, that a plan or a file may have.
const MAX_POINTS: usize = 10_000_000;
/// What is added to each radius for planning, in sizes. Only those that fit the scene count.
const MARGINS: [f64; 6] = [0.3, 0.15, 0.08, 0.04, 0.02, 0.0];
const MARGINS_TRIED: usize = 3;
/// The smoothing's width in sizes, and with it the seconds between the points of a table.
const SMOOTHINGS: [(f64, f64); 6] =
    [(1.0, 0.05), (0.6, 0.05), (0.35, 0.05), (0.2, 0.05), (0.1, 0.02), (0.04, 0.02)];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FlightOptions {
    pub(crate) format: FlightFormat,
    pub(crate) speed: f64,
    pub(crate) acceleration: f64,
    /// At which a planar scene flies.
    pub(crate) height: f64,
    /// For Crazyswarm.
    pub(crate) pieces: usize,
}

impl FlightOptions {
    /// The speed is the scene's highest limit. Where it has none, it is at most what shows allow
    /// for climbing.
    pub(crate) fn defaults_for(scene: &Scene, format: FlightFormat) -> Self {
        let problem = scene.problem();
        let later = problem.script.iter().filter_map(|event| match *event.action {
            Action::MaxSpeed(limit) => Some(limit),
            _ => None,
        });
        let unlimited = (DEFAULT_SPEED * problem.disks.0.mean_radius).min(3.0);
        let limits = later.chain([problem.max_speed]).map(|limit| limit.unwrap_or(unlimited));
        let speed = limits.fold(0.0, f64::max);
        Self { format, speed, acceleration: 2.0, height: 1.0, pieces: DEFAULT_PIECES }
    }
}

/// Hears of the stage and its progress from 0 to 1, and fails if the work is to stop.
pub(crate) type ProgressCallback<'a> = &'a dyn Fn(&'static str, f64) -> Result<(), ExportError>;

struct Planner<'a> {
    scene: &'a Scene,
    options: FlightOptions,
    drones: Vec<(Option<&'a str>, Rgb)>,
    watcher: ProgressCallback<'a>,
}

fn plan(
    scene: &Scene,
    options: FlightOptions,
    watcher: ProgressCallback<'_>,
) -> Result<Flight, FlightError> {
    route::check_flyable(scene)?;
    let (draft, size, styles) =
        (scene.draft(), scene.problem().disks.0.mean_radius, DiskStyles::new(scene));
    let color =
        |disk: Disk| draft.disks[disk].color.unwrap_or(styles.color(ThemeName::Dark, disk).rgb());
    let drones = draft.labels().into_iter().zip(Disk::all(draft.disks.len()).map(color)).collect();
    let planner = Planner { scene, options, drones, watcher };
    let plain = Route::of(scene, 0.0, options, watcher)?;
    let (mut tried, mut best) = (0, None::<Gaps>);
    for margin in MARGINS {
        let padded = match (margin > 0.0).then(|| Route::of(scene, margin * size, options, watcher))
        {
            Some(Err(cancelled @ FlightError::Output(_))) => return Err(cancelled),
            // The larger bodies do not fit, or do not arrive.
            Some(Err(_)) => continue,
            padded => padded.and_then(Result::ok),
        };
        let route = padded.as_ref().unwrap_or(&plain);
        for (width, interval) in SMOOTHINGS {
            let Some(schedule) = Schedule::new(route, width * size, options) else {
                break;
            };
            let Some((files, paths, limits)) = planner.within_limits(&schedule, interval)? else {
                continue;
            };
            let gaps = Gaps::of(&paths, scene, limits, watcher)?;
            if gaps.faults.is_empty() {
                let warnings =
                    [remarks::numbering(scene, options.format), remarks::dip(scene, route)];
                let warnings = warnings.into_iter().flatten().collect();
                return Ok(Flight { files, measured: Measured::new(limits, &gaps), warnings });
            }
            best = best.filter(|best| best.worst() > gaps.worst()).or(Some(gaps));
        }
        tried += 1;
        if tried == MARGINS_TRIED {
            break;
        }
    }
    Err(best
        .map_or(FlightError::OutOfRange, |gaps| FlightError::unsafe_plan(&gaps, scene, options)))
}

impl Planner<'_> {
    /// The files at the fastest clock that keeps to the limits, and what they read back as.
    fn within_limits(
        &self,
        schedule: &Schedule,
        interval: f64,
    ) -> Result<Option<(FlightFiles, Paths, Limits)>, FlightError> {
        let (options, problem) = (self.options, self.scene.problem());
        // A hair above the floor, rounding cannot take a drone under it.
        let unit = 0.1_f64.powi(DECIMALS as i32);
        let lowest = |hair: f64| {
            problem
                .world
                .environment
                .floor
                .map_or(f64::NEG_INFINITY, |floor| (floor / unit).ceil() * unit + hair)
        };
        let paths = |stretch: f64| match options.format {
            FlightFormat::Crazyswarm => fit::curves(
                schedule,
                stretch,
                options.pieces,
                lowest(1e-3 * problem.disks.0.mean_radius),
            ),
            _ => fit::lines(schedule, stretch, interval, lowest(0.0)),
        };
        // A script's holds may not be cut short.
        let least = if problem.script.is_empty() { 0.5 } else { 1.0 };
        let mut stretch = 1.0;
        for round in 0..6 {
            (self.watcher)("Smoothing", f64::from(round) / 6.0)?;
            let Some(mut paths) = paths(stretch) else { break };
            let mut files = None;
            if round > 0 {
                let written = options.format.write(&paths, &self.drones).ok();
                let Some(read) = written.as_ref().and_then(|files| options.format.read(files))
                else {
                    break;
                };
                (paths, files) = (read, written);
            }
            let limits = Limits::of(&paths);
            let excess = (limits.speed / options.speed)
                .max((limits.acceleration / options.acceleration).sqrt());
            if let Some(files) = files.filter(|_| excess <= 0.998) {
                return Ok(Some((files, paths, limits)));
            }
            stretch = (stretch * excess * (1.005 + 0.01 * f64::from(round * round))).max(least);
        }
        Ok(None)
    }
}
