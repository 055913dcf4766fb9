//! Measures paths against the scene's true bodies, between the samples too.

use std::collections::BTreeMap;

use super::ProgressCallback;
use crate::export::ExportError;
use crate::formats::flight::{Paths, Piece, Point};
use crate::geometry::{BroadPhase, VectorExt, tree_of_segments};
use crate::scene::Scene;
use crate::tree::Disk;

/// The least number of steps in which a polynomial piece is measured.
const STEPS: usize = 128;
/// How far a curve may stray from the chord of such a step, in sizes. It is taken off each gap.
const STRAY: f64 = 1e-4;
const MOST_FAULTS: usize = 1000;

#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub(super) duration: f64,
    pub(super) speed: f64,
    pub(super) acceleration: f64,
}

fn value(piece: &Piece, time: f64) -> Point {
    piece.iter().rev().fold(Point::zeros(), |sum, term| sum * time + term)
}

fn derivative(piece: &Piece) -> Piece {
    std::array::from_fn(|power| {
        piece.get(power + 1).map_or(Point::zeros(), |term| term * (power + 1) as f64)
    })
}

impl Limits {
    pub(super) fn of(paths: &Paths) -> Self {
        let (mut speed, mut acceleration) = (0.0_f64, 0.0_f64);
        let duration = match paths {
            Paths::Lines(times, drones) => {
                for (points, times) in
                    drones.iter().flat_map(|points| points.windows(3).zip(times.windows(3)))
                {
                    let [before, after] =
                        [0, 1].map(|k| (points[k + 1] - points[k]) / (times[k + 1] - times[k]));
                    speed = speed.max(before.norm()).max(after.norm());
                    acceleration =
                        acceleration.max(2.0 * (after - before).norm() / (times[2] - times[0]));
                }
                times.last().copied().unwrap_or(0.0)
            }
            Paths::Curves(durations, drones) => {
                for (piece, duration) in
                    drones.iter().flat_map(|pieces| pieces.iter().zip(durations))
                {
                    let peak = |piece: &Piece| {
                        (0..=STEPS)
                            .map(|step| value(piece, duration * step as f64 / STEPS as f64).norm())
                            .fold(0.0, f64::max)
                    };
                    speed = speed.max(peak(&derivative(piece)));
                    acceleration = acceleration.max(peak(&derivative(&derivative(piece))));
                }
                durations.iter().sum()
            }
        };
        Self { duration, speed, acceleration }
    }
}

/// Times and the drones' points.
type Moments<'a> = Box<dyn Iterator<Item = (f64, Vec<Point>)> + 'a>;

/// Between these the drones fly straight, but for the stray that is returned first.
fn moments(paths: &Paths, size: f64, acceleration: f64) -> (f64, Moments<'_>) {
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
            let steps = (longest * (acceleration / (8.0 * STRAY * size)).sqrt())
                .ceil()
                .clamp(STEPS as f64, 1e5);
            let piece = move |(k, duration): (usize, &f64)| {
                let (start, duration) = (durations[..k].iter().sum::<f64>(), *duration);
                let times = (0..=steps as usize).map(move |step| duration * step as f64 / steps);
                times.map(move |time| {
                    (start + time, drones.iter().map(|pieces| value(&pieces[k], time)).collect())
                })
            };
            (
                1.01 * acceleration * (longest / steps).powi(2) / 8.0,
                Box::new(durations.iter().enumerate().flat_map(piece)),
            )
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Clash {
    Bodies([Disk; 2]),
    Wall(Disk),
    Floor(Disk),
}

impl Clash {
    pub(super) fn describe(self, scene: &Scene) -> String {
        let name = |disk: Disk| scene.draft().label(disk.index());
        match self {
            Self::Bodies([a, b]) => format!("disks {} and {} overlap", name(a), name(b)),
            Self::Wall(disk) => format!("disk {} reaches into a wall", name(disk)),
            Self::Floor(disk) => format!("disk {} goes under the floor", name(disk)),
        }
    }
}

pub(super) struct Gaps {
    /// Between bodies, to the walls and to the floor. Infinite if there is none.
    pub(super) least: [f64; 3],
    /// Each with its worst gap, which is negative, and the time of that.
    pub(super) faults: BTreeMap<Clash, (f64, f64)>,
}

impl Gaps {
    pub(super) fn of(
        paths: &Paths,
        scene: &Scene,
        limits: Limits,
        watcher: ProgressCallback<'_>,
    ) -> Result<Self, ExportError> {
        let (problem, mut gaps) =
            (scene.problem(), Self { least: [f64::INFINITY; 3], faults: BTreeMap::new() });
        let (group, world, dimension) =
            (&problem.disks.0, &problem.world, problem.start.dimension());
        let (stray, moments) = moments(paths, group.mean_radius, limits.acceleration);
        let (mut last, mut tree, mut boxes) = (None::<Vec<Point>>, None, BroadPhase::default());
        for (step, (time, now)) in moments.enumerate() {
            let before = last.replace(now.clone()).unwrap_or_else(|| now.clone());
            let round = [&before, &now].map(|x| {
                Vec::from_iter(x.iter().map(|at| Point::new(at.x, at.y, at.z / group.downwash)))
            });
            let [from, to] = [&round[0][..], &round[1]];
            if step % 64 == 0 {
                watcher("Checking", time / limits.duration)?;
                tree = None;
            }
            let tree = tree.get_or_insert_with(|| tree_of_segments([from, to]));
            boxes.fit(tree, &group.radii, [from, to]);
            let reach =
                |gaps: &Self, kind: usize| gaps.least[kind].clamp(0.0, f64::MAX) + 2.0 * stray;
            boxes.near_pairs(tree, reach(&gaps, 0), |[a, b]| {
                let gap = (from[a] - from[b]).closest_approach(to[a] - to[b])
                    - group.radii[a]
                    - group.radii[b];
                gaps.note(Clash::Bodies([a, b]), gap - 2.0 * stray, time);
                Some(reach(&gaps, 0))
            });
            for disk in Disk::all(now.len()) {
                if world.environment.has_walls() {
                    let [from, to] = [&before, &now].map(|x| &x[disk].as_slice()[..dimension]);
                    let radius = group.wall_radius(disk);
                    gaps.note(
                        Clash::Wall(disk),
                        world.distance(from, to, 1.01 * (reach(&gaps, 1) + radius))
                            - radius
                            - stray,
                        time,
                    );
                }
                world.environment.floor.inspect(|floor| {
                    gaps.note(Clash::Floor(disk), now[disk].z - floor - stray, time)
                });
            }
        }
        Ok(gaps)
    }

    fn note(&mut self, clash: Clash, gap: f64, time: f64) {
        let kind = match clash {
            Clash::Bodies(_) => 0,
            Clash::Wall(_) => 1,
            Clash::Floor(_) => 2,
        };
        self.least[kind] = self.least[kind].min(gap);
        if gap < 0.0 && self.faults.len() < MOST_FAULTS {
            let worst = self.faults.entry(clash).or_insert((gap, time));
            *worst = if gap < worst.0 { (gap, time) } else { *worst };
        }
    }

    pub(super) fn worst(&self) -> f64 {
        self.least.into_iter().fold(f64::INFINITY, f64::min)
    }
}
