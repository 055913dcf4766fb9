//! Direct among walls and fixed disks: each disk steers along its own planned path. Nothing
//! overlaps, but neither goal dilation nor the hierarchy works among walls, so a run may end in a
//! deadlock.

use super::steering::{Positions, SLOWING, Steering, Surroundings};
use super::straight::{BlockedPairs, Straight};
use super::wall_constraints::WallConstraints;
use super::{STEERING, STRAIGHT};
use crate::geometry::{Configuration, Vector, VectorExt};
use crate::strategy::local::motion::Motion;
use crate::strategy::local::neighbours::Neighbours;
use crate::strategy::local::paths::{Context, PlannedPaths};
use crate::strategy::local::progress_timeout::{GIVE_UP_TIMEOUT, ProgressTimeout};
use crate::strategy::local::{LONGEST_STRIDE, speed};
use crate::strategy::{Change, Log, Navigator, Start, StrategyState, Task};
use crate::tick::TICK;
use crate::tree::Disk;
use crate::world::Vector2;

#[derive(Clone)]
pub(in crate::strategy) struct DirectAmongWalls<const D: usize> {
    motion: Motion<D>,
    goal: Vec<Vector<D>>,
    /// Per disk: whether it is fixed.
    fixed: Vec<bool>,
    paths: PlannedPaths<D>,
    neighbours: Neighbours<D>,
    walls: WallConstraints<D>,
    steering: Steering<D>,
    progress_timeout: ProgressTimeout,
    has_given_up: bool,
    blocked: BlockedPairs,
    straight: Option<Straight<D>>,
}

impl<const D: usize> DirectAmongWalls<D> {
    /// The task must have goal positions; without them the disks stay where they are.
    pub(in crate::strategy) fn new(task: &Task, start: Start<'_>) -> Self {
        let (group, goal) = (&task.disks.0, task.goal.as_ref().unwrap_or(start.x));
        let (paths, motion) =
            (PlannedPaths::new(&task.world, group, [start.x, goal]), Motion::new(start));
        Self {
            fixed: Disk::all(goal.disk_count()).map(|disk| task.world.is_fixed(disk)).collect(),
            paths,
            motion,
            goal: goal.padded(),
            neighbours: Neighbours::default(),
            walls: WallConstraints::default(),
            steering: Steering::default(),
            progress_timeout: ProgressTimeout::default(),
            has_given_up: false,
            blocked: BlockedPairs::default(),
            straight: None,
        }
    }

    /// Whether all disks can go straight to their goals without meeting each other or a wall.
    fn is_clear(&mut self, task: &Task) -> bool {
        let (group, x, goal) = (&task.disks.0, &self.motion.x, &self.goal);
        let sees_goal = |disk: Disk| {
            let [from, to] = [x[disk], goal[disk]].map(|point| Vector2::padded(point.as_slice()));
            let least = group.wall_radius(disk) - 0.5 * group.rounding(to);
            task.world.walls.within(from, to, least).next().is_none()
        };
        let likely = self.neighbours.pairs.iter().map(|pair| pair.disks);
        !self.blocked.any(group, [x, goal], likely) && Disk::all(x.len()).all(sees_goal)
    }
}

impl<const D: usize> Navigator for DirectAmongWalls<D> {
    fn step(&mut self, task: &Task, x: &mut Configuration, log: &mut Log) {
        let (group, world, stride) = (&task.disks.0, &*task.world, speed(task) * TICK);
        if self.straight.is_none()
            && self.paths.aim(world, group, [&self.motion.x, &self.goal], SLOWING)
            && self.is_clear(task)
        {
            self.straight = Some(Straight::new(&self.motion.x, &self.goal));
        }
        let (motion, goal) = (&mut self.motion, &self.goal[..]);
        if let Some(straight) = &mut self.straight {
            straight.step(group.mean_radius, stride, goal, &mut motion.next);
            return motion.commit(group, x, log);
        }
        if !self.neighbours.update(group, &motion.live.tree, &motion.x, &mut motion.boxes) {
            return self.has_given_up = true;
        }
        let (stride, pairs) =
            (stride.min(LONGEST_STRIDE * group.mean_radius), &mut self.neighbours.pairs);
        self.walls.update(world, group, &motion.x);
        let around = Surroundings {
            fixed: &self.fixed,
            priority_weight: &self.paths.priority_weight,
            walls: &mut self.walls.constraints,
        };
        let places = Positions { x: &motion.x, targets: &self.paths.targets, goal };
        self.steering.step(group, places, around, pairs, stride, &mut motion.next);
        motion.commit(group, x, log);
        self.paths.follow(group, &motion.x, stride / group.mean_radius);
        self.paths.recover(group, Context { world, near: pairs });
        let distances = self.paths.distances(group.mean_radius, [&motion.x, goal]);
        self.has_given_up = self.progress_timeout.has_expired(
            distances,
            GIVE_UP_TIMEOUT * group.mean_radius,
            stride,
        );
    }

    fn strategy_state(&self) -> StrategyState<'_> {
        let steers = self.straight.is_none();
        StrategyState {
            tree: &self.motion.live.tree,
            goal_tree: &self.motion.goal_tree,
            plan: None,
            phase: Some(if steers { &STEERING } else { &STRAIGHT }),
            active_constraints: if steers { &self.steering.active_constraints } else { &[] },
            overlapping: &[],
            stalled: steers && self.has_given_up,
        }
    }

    fn planned_path(&self, task: &Task, disk: Disk) -> Option<Vec<Vector2>> {
        self.straight.is_none().then(|| self.paths.line(&task.disks.0, disk))
    }

    fn adapt(&mut self, change: Change, task: &Task, x: &Configuration, log: &mut Log) {
        if matches!(change, Change::Settings) {
            return;
        }
        let (group, goal) = (&task.disks.0, task.goal.as_ref().unwrap_or(x));
        self.goal = goal.padded();
        self.motion.adapt(change, x, log);
        (self.progress_timeout, self.has_given_up, self.straight) = Default::default();
        self.paths.adapt(&task.world, group, [x, goal]);
    }

    fn memory_bytes(&self) -> usize {
        self.paths.memory_bytes() + 400 * self.goal.len()
    }

    fn boxed_clone(&self) -> Box<dyn Navigator> {
        Box::new(self.clone())
    }
}
