//! Verifies drone trajectories: peak speed and acceleration, and clearance at the scene's true
//! radii, both at and between samples.

use std::collections::BTreeMap;

use super::ProgressCallback;
use crate::export::ExportError;
use crate::formats::flight::{Paths, Piece, Point3};
use crate::geometry::{BroadPhase, VectorExt, tree_of_segments};
use crate::scene::Scene;
use crate::tree::Disk;

/// The minimum number of steps at which a polynomial piece is sampled.
const MIN_STEPS: usize = 128;
/// How far a curve may deviate from the chord of one step, in mean radii. The deviation is
/// subtracted from every clearance, so that the check is conservative.
const MAX_DEVIATION: f64 = 1e-4;
/// The largest number of distinct collisions that are recorded.
const MAX_COLLISIONS: usize = 1000;

/// The duration (s), peak speeds (m/s) and peak acceleration (m/s²) of a flight.
#[derive(Clone, Copy)]
pub(super) struct Peaks {
    pub(super) duration: f64,
    pub(super) speed: f64,
    pub(super) vertical_speed: f64,
    pub(super) acceleration: f64,
}

/// Evaluates a polynomial piece by Horner's rule.
fn evaluate(piece: &Piece, time: f64) -> Point3 {
    piece.iter().rev().fold(Point3::zeros(), |sum, term| sum * time + term)
}

fn derivative(piece: &Piece) -> Piece {
    std::array::from_fn(|power| {
        piece.get(power + 1).map_or(Point3::zeros(), |term| term * (power + 1) as f64)
    })
}

impl Peaks {
    pub(super) fn of(paths: &Paths) -> Self {
        let [mut speed, mut vertical_speed, mut acceleration] = [0.0_f64; 3];
        let duration = match paths {
            Paths::Lines(times, drones) => {
                for (points, times) in
                    drones.iter().flat_map(|points| points.windows(3).zip(times.windows(3)))
                {
                    let [before, after] =
                        [0, 1].map(|k| (points[k + 1] - points[k]) / (times[k + 1] - times[k]));
                    speed = speed.max(before.norm()).max(after.norm());
                    vertical_speed = vertical_speed.max(before.z.abs()).max(after.z.abs());
                    acceleration =
                        acceleration.max(2.0 * (after - before).norm() / (times[2] - times[0]));
                }
                times.last().copied().unwrap_or(0.0)
            }
            Paths::Curves(durations, drones) => {
                for (piece, duration) in
                    drones.iter().flat_map(|pieces| pieces.iter().zip(durations))
                {
                    let peak = |piece: &Piece, size: fn(&Point3) -> f64| {
                        (0..=MIN_STEPS)
                            .map(|step| {
                                size(&evaluate(piece, duration * step as f64 / MIN_STEPS as f64))
                            })
                            .fold(0.0, f64::max)
                    };
                    let velocity = derivative(piece);
                    speed = speed.max(peak(&velocity, Point3::norm));
                    vertical_speed =
                        vertical_speed.max(peak(&velocity, |velocity| velocity.z.abs()));
                    acceleration = acceleration.max(peak(&derivative(&velocity), Point3::norm));
                }
                durations.iter().sum()
            }
        };
        Self { duration, speed, vertical_speed, acceleration }
    }
}

/// Sample times, each with the positions of all drones.
type Samples<'a> = Box<dyn Iterator<Item = (f64, Vec<Point3>)> + 'a>;

/// Samples the trajectories. Also returns a bound on their deviation from straight lines between
/// samples: a·Δt²/8, for peak acceleration a and time step Δt.
fn samples(paths: &Paths, mean_radius: f64, acceleration: f64) -> (f64, Samples<'_>) {
    match paths {
        Paths::Lines(times, drones) => (
            0.0,
            Box::new(
                times
                    .iter()
                    .enumerate()
                    .map(|(k, &time)| (time, drones.iter().map(|points| points[k]).collect())),
            ),
        ),
        Paths::Curves(durations, drones) => {
            let longest = durations.iter().copied().fold(0.0, f64::max);
            let steps = (longest * (acceleration / (8.0 * MAX_DEVIATION * mean_radius)).sqrt())
                .ceil()
                .clamp(MIN_STEPS as f64, 1e5);
            let piece = move |(k, duration): (usize, &f64)| {
                let (start, duration) = (durations[..k].iter().sum::<f64>(), *duration);
                let times = (0..=steps as usize).map(move |step| duration * step as f64 / steps);
                times.map(move |time| {
                    (start + time, drones.iter().map(|pieces| evaluate(&pieces[k], time)).collect())
                })
            };
            (
                1.01 * acceleration * (longest / steps).powi(2) / 8.0,
                Box::new(durations.iter().enumerate().flat_map(piece)),
            )
        }
    }
}

/// What collides with what.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Collision {
    Drones([Disk; 2]),
    Wall(Disk),
    Floor(Disk),
}

impl Collision {
    pub(super) fn describe(self, scene: &Scene) -> String {
        let name = |disk: Disk| scene.draft().label(disk.index());
        match self {
            Self::Drones([a, b]) => format!("disks {} and {} overlap", name(a), name(b)),
            Self::Wall(disk) => format!("disk {} reaches into a wall", name(disk)),
            Self::Floor(disk) => format!("disk {} goes under the floor", name(disk)),
        }
    }
}

/// The clearances over a whole flight, in metres.
pub(super) struct Clearances {
    /// The minimum clearance between drones, to the walls and to the floor. Infinite where it does
    /// not apply.
    pub(super) min: [f64; 3],
    /// For each collision, its lowest (negative) clearance and the time of that.
    pub(super) collisions: BTreeMap<Collision, (f64, f64)>,
}

impl Clearances {
    pub(super) fn of(
        paths: &Paths,
        scene: &Scene,
        peaks: Peaks,
        on_progress: ProgressCallback<'_>,
    ) -> Result<Self, ExportError> {
        let (problem, mut clearances) =
            (scene.problem(), Self { min: [f64::INFINITY; 3], collisions: BTreeMap::new() });
        let (group, world, dimension) =
            (&problem.disks.0, &problem.world, problem.start.dimension());
        let (deviation, samples) = samples(paths, group.mean_radius, peaks.acceleration);
        let (mut last, mut tree, mut broad_phase) =
            (None::<Vec<Point3>>, None, BroadPhase::default());
        for (step, (time, now)) in samples.enumerate() {
            let before = last.replace(now.clone()).unwrap_or_else(|| now.clone());
            // Dividing heights by the downwash factor turns the ellipsoids into spheres.
            let scaled = [&before, &now].map(|x| {
                Vec::from_iter(x.iter().map(|at| Point3::new(at.x, at.y, at.z / group.downwash)))
            });
            let [from, to] = [&scaled[0][..], &scaled[1]];
            if step % 64 == 0 {
                on_progress("Checking", time / peaks.duration)?;
                tree = None;
            }
            let tree = tree.get_or_insert_with(|| tree_of_segments([from, to]));
            broad_phase.fit(tree, &group.radii, [from, to]);
            let search_distance = |clearances: &Self, kind: usize| {
                clearances.min[kind].clamp(0.0, f64::MAX) + 2.0 * deviation
            };
            broad_phase.near_pairs(tree, search_distance(&clearances, 0), |[a, b]| {
                let clearance = (from[a] - from[b]).closest_approach(to[a] - to[b])
                    - group.radii[a]
                    - group.radii[b];
                clearances.record(Collision::Drones([a, b]), clearance - 2.0 * deviation, time);
                Some(search_distance(&clearances, 0))
            });
            for disk in Disk::all(now.len()) {
                if world.environment.has_walls() {
                    let [from, to] = [&before, &now].map(|x| &x[disk].as_slice()[..dimension]);
                    let radius = group.wall_radius(disk);
                    clearances.record(
                        Collision::Wall(disk),
                        world.distance(from, to, 1.01 * (search_distance(&clearances, 1) + radius))
                            - radius
                            - deviation,
                        time,
                    );
                }
                world.environment.floor.inspect(|floor| {
                    clearances.record(Collision::Floor(disk), now[disk].z - floor - deviation, time)
                });
            }
        }
        Ok(clearances)
    }

    fn record(&mut self, collision: Collision, clearance: f64, time: f64) {
        let kind = match collision {
            Collision::Drones(_) => 0,
            Collision::Wall(_) => 1,
            Collision::Floor(_) => 2,
        };
        self.min[kind] = self.min[kind].min(clearance);
        if clearance < 0.0 && self.collisions.len() < MAX_COLLISIONS {
            let worst = self.collisions.entry(collision).or_insert((clearance, time));
            *worst = if clearance < worst.0 { (clearance, time) } else { *worst };
        }
    }

    /// The lowest clearance of any kind.
    pub(super) fn worst(&self) -> f64 {
        self.min.into_iter().fold(f64::INFINITY, f64::min)
    }
}
