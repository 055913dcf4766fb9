//! Direct among walls and fixed disks. There is no room to spread and no hierarchy to hand over
//! to, so nothing overlaps, but a run may fail to arrive. It then gives up.

use super::near_walls::NearWalls;
use super::steering::{Places, SLOWING, Steering, Surroundings};
use super::straight::{Blocked, Straight};
use super::{STEERING, STRAIGHT};
use crate::clock::TICK;
use crate::geometry::{Configuration, Vector, VectorExt};
use crate::strategy::local::motion::Motion;
use crate::strategy::local::neighbours::Neighbours;
use crate::strategy::local::patience::{LAST_RESORT, Patience};
use crate::strategy::local::ways::{Context, Ways};
use crate::strategy::local::{LONGEST_STRIDE, speed};
use crate::strategy::{Change, Log, Navigator, Outlook, Start, Task};
use crate::tree::Disk;
use crate::world::Flat;

#[derive(Clone)]
pub(in crate::strategy) struct Walled<const D: usize> {
    motion: Motion<D>,
    goal: Vec<Vector<D>>,
    /// By disk.
    fixed: Vec<bool>,
    ways: Ways<D>,
    neighbours: Neighbours<D>,
    walls: NearWalls<D>,
    steering: Steering<D>,
    patience: Patience,
    has_given_up: bool,
    blocked: Blocked,
    straight: Option<Straight<D>>,
}

impl<const D: usize> Walled<D> {
    /// A goal that is only a tree is refused before it gets here; the disks would stay.
    pub(in crate::strategy) fn new(task: &Task, start: Start<'_>) -> Self {
        let (group, goal) = (&task.disks.0, task.goal.as_ref().unwrap_or(start.x));
        let (ways, motion) = (Ways::new(&task.world, group, [start.x, goal]), Motion::new(start));
        Self {
            fixed: Disk::all(goal.disk_count()).map(|disk| task.world.is_fixed(disk)).collect(),
            ways,
            motion,
            goal: goal.padded(),
            neighbours: Neighbours::default(),
            walls: NearWalls::default(),
            steering: Steering::default(),
            patience: Patience::default(),
            has_given_up: false,
            blocked: Blocked::default(),
            straight: None,
        }
    }

    /// Whether all can go straight home with no pair and no wall in the way.
    fn is_clear(&mut self, task: &Task) -> bool {
        let (group, x, goal) = (&task.disks.0, &self.motion.x, &self.goal);
        let sees_goal = |disk: Disk| {
            let [from, to] = [x[disk], goal[disk]].map(|point| Flat::padded(point.as_slice()));
            let least = group.wall_radius(disk) - 0.5 * group.rounding(to);
            task.world.walls.within(from, to, least).next().is_none()
        };
        let likely = self.neighbours.pairs.iter().map(|pair| pair.disks);
        !self.blocked.any(group, [x, goal], likely) && Disk::all(x.len()).all(sees_goal)
    }
}

impl<const D: usize> Navigator for Walled<D> {
    fn step(&mut self, task: &Task, x: &mut Configuration, log: &mut Log) {
        let (group, world, stride) = (&task.disks.0, &*task.world, speed(task) * TICK);
        if self.straight.is_none()
            && self.ways.aim(world, group, [&self.motion.x, &self.goal], SLOWING)
            && self.is_clear(task)
        {
            self.straight = Some(Straight::new(&self.motion.x, &self.goal));
        }
        let (motion, goal) = (&mut self.motion, &self.goal[..]);
        if let Some(straight) = &mut self.straight {
            straight.step(group.size, stride, goal, &mut motion.next);
            return motion.commit(group, None, x, log);
        }
        if !self.neighbours.update(group, &motion.live.tree, &motion.x, &mut motion.boxes) {
            return self.has_given_up = true;
        }
        let (stride, pairs) = (stride.min(LONGEST_STRIDE * group.size), &mut self.neighbours.pairs);
        self.walls.update(world, group, &motion.x);
        let around = Surroundings {
            fixed: &self.fixed,
            resolve: &self.ways.resolve,
            walls: &mut self.walls.lines,
        };
        let places = Places { x: &motion.x, targets: &self.ways.targets, goal };
        self.steering.step(group, places, around, pairs, stride, &mut motion.next);
        motion.commit(group, Some((pairs, stride)), x, log);
        self.ways.follow(group, &motion.x, stride / group.size);
        self.ways.unjam(group, Context { world, near: pairs });
        let distances = self.ways.distances(group.size, [&motion.x, goal]);
        self.has_given_up = self.patience.is_spent(distances, LAST_RESORT * group.size, stride);
    }

    fn outlook(&self) -> Outlook<'_> {
        let steers = self.straight.is_none();
        Outlook {
            tree: &self.motion.live.tree,
            goal_tree: &self.motion.goal_tree,
            plan: None,
            phase: Some(if steers { &STEERING } else { &STRAIGHT }),
            holding: if steers { &self.steering.holding } else { &[] },
            overlapping: &[],
            stalled: steers && self.has_given_up,
        }
    }

    fn way(&self, task: &Task, disk: Disk) -> Option<Vec<Flat>> {
        self.straight.is_none().then(|| self.ways.line(&task.disks.0, disk))
    }

    fn adapt(&mut self, change: Change, task: &Task, x: &Configuration, log: &mut Log) {
        if matches!(change, Change::Settings) {
            return;
        }
        let (group, goal) = (&task.disks.0, task.goal.as_ref().unwrap_or(x));
        self.goal = goal.padded();
        self.motion.adapt(change, x, log);
        (self.patience, self.has_given_up, self.straight) = Default::default();
        self.ways.adapt(&task.world, group, [x, goal]);
    }

    fn footprint(&self) -> usize {
        self.ways.footprint() + 400 * self.goal.len()
    }

    fn boxed_clone(&self) -> Box<dyn Navigator> {
        Box::new(self.clone())
    }
}
