//! The ORCA baseline (optimal reciprocal collision avoidance), computed by the dodgy crates. Its
//! overlaps and stalls are reported, and never corrected. See docs/compare.md.

mod agents;

use agents::{Agent, Avoid, HORIZON};

use super::local::LONGEST_STRIDE;
use super::local::motion::Motion;
use super::local::neighbours::Neighbours;
use super::local::paths::PlannedPaths;
use super::local::progress_timeout::{GIVE_UP_TIMEOUT, ProgressTimeout};
use super::{Change, Log, Navigator, Phase, PhaseKind, Start, StrategyState, Task};
use crate::geometry::{Configuration, Group, Vector};
use crate::random::Random;
use crate::tree::Disk;
use crate::world::Vector2;

/// Each disk avoids this many nearest neighbours, as in RVO2's examples.
const NEIGHBOURS: usize = 10;
/// Seeded noise of up to this fraction of the preferred speed is added on each axis, to break
/// symmetry.
const NOISE: f64 = 0.05;
/// How far ahead on its planned path a disk aims, in mean radii.
const AHEAD: f64 = 8.0;
/// The penetration depth from which pictures mark an overlap, in mean radii.
const VISIBLE: f64 = 1e-3;

pub(super) const GUIDE: &[(&str, &str)] = &[
    (
        "Under Orca,",
        "each disk takes the velocity nearest to its preferred one that avoids its neighbours for a while. It is a baseline with no guarantee: disks may overlap (red) or stall.",
    ),
    ("The tree", "only follows them. The other strategies use it like this:"),
];

static AVOIDING: Phase = Phase {
    name: "avoid by ORCA",
    sentence: "The disks avoid each other by ORCA",
    kind: PhaseKind::Steering,
};

#[derive(Clone)]
pub(super) struct Orca<const D: usize> {
    motion: Motion<D>,
    goal: Vec<Vector<D>>,
    /// As fractions of the speed limit.
    velocities: Vec<Vector<D>>,
    /// `None` in open space.
    paths: Option<PlannedPaths<D>>,
    neighbours: Neighbours<D>,
    /// Per disk: its nearest neighbours with their clearances, nearest first, and their number.
    nearest: Vec<([(f64, Disk); NEIGHBOURS], usize)>,
    overlapping: Vec<[Disk; 2]>,
    random: Random,
    progress_timeout: ProgressTimeout,
    has_given_up: bool,
}

impl<const D: usize> Orca<D> {
    /// The task must have goal positions.
    pub(super) fn new(task: &Task, start: Start<'_>) -> Self {
        let (group, goal) = (&task.disks.0, task.goal.as_ref().unwrap_or(start.x));
        Self {
            goal: goal.padded(),
            velocities: vec![Vector::zeros(); goal.disk_count()],
            paths: (!task.world.environment.is_open())
                .then(|| PlannedPaths::new(&task.world, group, [start.x, goal])),
            motion: Motion::new(start),
            neighbours: Neighbours::within(HORIZON),
            nearest: Vec::new(),
            overlapping: Vec::new(),
            random: Random(1),
            progress_timeout: ProgressTimeout::default(),
            has_given_up: false,
        }
    }

    /// Updates the neighbours and the overlaps for the current positions.
    fn update_neighbours(&mut self, group: &Group) {
        let Motion { x, live, boxes, .. } = &mut self.motion;
        self.has_given_up |= !self.neighbours.update(group, &live.tree, x, boxes);
        self.nearest.resize(x.len(), ([(0.0, Disk::new(0)); NEIGHBOURS], 0));
        self.nearest.iter_mut().for_each(|list| list.1 = 0);
        self.overlapping.clear();
        for pair in &self.neighbours.pairs {
            let [a, b] = pair.disks;
            let clearance = ((x[a] - x[b]).norm() - pair.contact) / group.mean_radius;
            self.overlapping.extend((clearance < -VISIBLE).then_some(pair.disks));
            for (own, other) in [(a, b), (b, a)].into_iter().filter(|_| clearance < HORIZON) {
                let (list, count) = &mut self.nearest[own];
                let place = list[..*count]
                    .iter()
                    .rposition(|near| near.0 <= clearance)
                    .map_or(0, |last| last + 1);
                if place < NEIGHBOURS {
                    *count = NEIGHBOURS.min(*count + 1);
                    list.copy_within(place..*count - 1, place + 1);
                    list[place] = (clearance, other);
                }
            }
        }
    }
}

impl<const D: usize> Navigator for Orca<D>
where
    Vector<D>: Avoid,
{
    fn step(&mut self, task: &Task, x: &mut Configuration, log: &mut Log) {
        let (group, world) = (&task.disks.0, &*task.world);
        let stride = (task.speed_limit() * task.tick).min(LONGEST_STRIDE * group.mean_radius);
        if self.nearest.is_empty() {
            self.update_neighbours(group);
        }
        let Motion { x: now, next, .. } = &mut self.motion;
        self.paths.iter_mut().for_each(|paths| {
            _ = paths.aim(world, group, [now, &self.goal], AHEAD, Disk::all(now.len()))
        });
        let targets = self.paths.as_ref().map_or(&self.goal, |paths| &paths.targets);
        for disk in Disk::all(now.len()) {
            next[disk] = now[disk];
            if world.is_fixed(disk) {
                continue;
            }
            // Relative to the disk and in mean radii, so that 32-bit floats suffice at any position
            // and scale.
            let body = |other: Disk| Agent {
                at: (now[other] - now[disk]) / group.mean_radius,
                velocity: self.velocities[other],
                radius: group.wall_radius(other) / group.mean_radius,
                is_fixed: world.is_fixed(other),
            };
            let (list, count) = &self.nearest[disk];
            let others = list[..*count].iter().map(|near| body(near.1));
            let preferred = ((targets[disk] - now[disk]) / stride).cap_magnitude(1.0);
            let noise = Vector::<D>::from_fn(|_, _| 2.0 * self.random.unit() - 1.0)
                * (NOISE * preferred.norm());
            let walls = agents::walls(world, group, disk, Vector2::new(now[disk][0], now[disk][1]));
            let velocity = Avoid::avoid(
                body(disk),
                others,
                walls,
                preferred + noise,
                stride / group.mean_radius,
            );
            if velocity.norm().is_finite() {
                next[disk] += velocity.cap_magnitude(1.0) * stride;
            }
            world
                .environment
                .floor
                .inspect(|&floor| next[disk][D - 1] = next[disk][D - 1].max(floor));
        }
        for (velocity, (now, next)) in self.velocities.iter_mut().zip(now.iter().zip(&*next)) {
            *velocity = (next - now) / stride;
        }
        self.motion.commit(group, x, log);
        let (ends, timeout) = (
            [&self.motion.x[..], &self.goal],
            GIVE_UP_TIMEOUT * task.patience() * group.mean_radius,
        );
        self.has_given_up = match &mut self.paths {
            Some(paths) => {
                paths.follow(group, ends[0], Disk::all(ends[0].len()));
                self.progress_timeout.has_expired(
                    paths.distances(group.mean_radius, ends),
                    timeout,
                    stride,
                )
            }
            None => self.progress_timeout.has_expired(
                ends[0].iter().zip(ends[1]).map(|(x, y)| (y - x).norm()),
                timeout,
                stride,
            ),
        };
        self.update_neighbours(group);
    }

    fn strategy_state(&self) -> StrategyState<'_> {
        StrategyState {
            tree: &self.motion.live.tree,
            goal_tree: &self.motion.goal_tree,
            plan: None,
            phase: Some(&AVOIDING),
            active_constraints: &[],
            overlapping: &self.overlapping,
            stalled: self.has_given_up,
        }
    }

    fn adapt(&mut self, change: Change, task: &Task, x: &Configuration, log: &mut Log) {
        if matches!(change, Change::Settings) {
            return;
        }
        let (group, goal) = (&task.disks.0, task.goal.as_ref().unwrap_or(x));
        self.goal = goal.padded();
        self.motion.adapt(change, x, log);
        (self.progress_timeout, self.has_given_up) = Default::default();
        self.paths.iter_mut().for_each(|paths| paths.adapt(&task.world, group, [x, goal]));
        self.update_neighbours(group);
    }

    fn correct(&mut self, task: &Task, x: &Configuration, log: &mut Log) {
        let group = &task.disks.0;
        self.motion.correct(group, x, log);
        let all = Disk::all(self.goal.len());
        if let Some(paths) = &mut self.paths {
            paths.follow(group, &self.motion.x, all);
        }
        self.update_neighbours(group);
    }

    fn planned_path(&self, task: &Task, disk: Disk) -> Option<Vec<Vector2>> {
        self.paths.as_ref().map(|paths| paths.line(&task.disks.0, disk))
    }

    fn memory_bytes(&self) -> usize {
        self.paths.as_ref().map_or(0, PlannedPaths::memory_bytes) + 1000 * self.goal.len()
    }

    fn boxed_clone(&self) -> Box<dyn Navigator> {
        Box::new(self.clone())
    }
}
