//! Wraps any strategy to add a floor and downwash (bodies stretched vertically), keeping its
//! guarantees.
//!
//! The inner strategy works in a scaled space, with heights divided by the downwash factor, where
//! the bodies are spheres. If it moves a centre below the floor, the whole group is lifted, which
//! changes no distance between disks.

use super::{
    Change, DeadlockState, Log, Navigator, NoPlan, Plan, Start, Strategy, StrategyState, Task,
    Waypoint,
};
use crate::control::Disks;
use crate::geometry::{Configuration, Group};
use crate::tree::Disk;
use crate::world::{Vector2, World};

#[derive(Clone)]
pub(super) struct FloorAndDownwash {
    inner: Box<dyn Navigator>,
    strategy: Strategy,
    downwash: f64,
    /// The task and the positions in the scaled space.
    task: Task,
    x: Configuration,
    /// The fraction of the speed limit that the inner strategy may use. It can be below 1 because
    /// undoing the scaling, and lifting, both add speed.
    speed_fraction: f64,
    /// The inner plan's target and departure, in real coordinates.
    plan: Option<[Configuration; 2]>,
}

fn scaled_task(task: &Task, world: std::sync::Arc<World>) -> Task {
    let goal = task.goal.as_ref().map(|goal| task.disks.0.height_scaled(goal).into_owned());
    Task {
        disks: Disks(Group { downwash: 1.0, ..task.disks.0.clone() }),
        goal,
        world,
        ..task.clone()
    }
}

impl FloorAndDownwash {
    pub(super) fn new(strategy: Strategy, task: &Task, start: Start<'_>, log: &mut Log) -> Self {
        let x = task.disks.0.height_scaled(start.x).into_owned();
        let inner_task = scaled_task(task, World::new(task.world.environment.height_scaled()));
        let inner = strategy.start_spherical(&inner_task, Start { x: &x, ..start }, log);
        let mut floor_and_downwash = Self {
            inner,
            strategy,
            downwash: task.disks.0.downwash,
            task: inner_task,
            x,
            speed_fraction: 1.0,
            plan: None,
        };
        floor_and_downwash.update_plan(task);
        floor_and_downwash
    }

    /// How far `x` must be raised to clear the floor. Rounding errors are ignored.
    fn lift(&self, x: &Configuration) -> f64 {
        let Some(floor) = self.task.world.environment.floor else { return 0.0 };
        let depth = x.points().map(|point| floor - point[2]).fold(0.0, f64::max);
        if depth > 0.01 * self.task.disks.0.rounding(Vector2::repeat(floor)) { depth } else { 0.0 }
    }

    fn unscaled(&self, task: &Task, x: &Configuration) -> Configuration {
        let (lift, floor) =
            (self.lift(x), task.world.environment.floor.unwrap_or(f64::NEG_INFINITY));
        x.clone().with_heights(|z| ((z + lift) * task.disks.0.downwash).max(floor))
    }

    fn update_plan(&mut self, task: &Task) {
        self.plan = self
            .inner
            .strategy_state()
            .plan
            .map(|plan| [plan.target, plan.departure].map(|x| self.unscaled(task, x)));
    }

    /// Steps so that no disk's real speed exceeds `limit`, retrying more slowly if one does.
    fn limited_step(&mut self, task: &Task, limit: f64, x: &Configuration, log: &mut Log) {
        // At this fraction a disk obeys the limit even if it climbs while the group is being
        // lifted.
        let slowest = 0.5 / task.disks.0.downwash;
        let mut safety_factor = 0.995;
        loop {
            let before = (self.inner.clone(), self.x.clone(), log.clone());
            self.task.max_speed = Some(self.speed_fraction * limit);
            self.inner.step(&self.task, &mut self.x, log);
            let speed_ratio =
                self.unscaled(task, &self.x).distances(x).fold(0.0, f64::max) / (limit * task.tick);
            let is_within_limit = speed_ratio <= 1.0 + 1e-9 || self.speed_fraction <= slowest;
            if !is_within_limit || self.speed_fraction < 1.0 {
                self.speed_fraction = (self.speed_fraction * safety_factor / speed_ratio.max(0.5))
                    .clamp(slowest, 1.0);
            }
            if is_within_limit {
                return;
            }
            (self.inner, self.x, *log) = before;
            safety_factor *= 0.9;
        }
    }
}

impl Navigator for FloorAndDownwash {
    fn step(&mut self, task: &Task, x: &mut Configuration, log: &mut Log) {
        match self.strategy.speed_limit(task.max_speed, task.disks.0.mean_radius) {
            Some(limit) => self.limited_step(task, limit, x, log),
            None => self.inner.step(&self.task, &mut self.x, log),
        }
        let mut next = self.unscaled(task, &self.x);
        // Scaling there and back would move a fixed disk by a rounding error.
        task.world
            .environment
            .fixed
            .iter()
            .for_each(|&disk| next.point_mut(disk).copy_from_slice(&x[disk.index()]));
        *x = next;
        self.update_plan(task);
    }

    fn strategy_state(&self) -> StrategyState<'_> {
        let strategy_state = self.inner.strategy_state();
        let plan = strategy_state.plan.zip(self.plan.as_ref());
        StrategyState {
            plan: plan.map(|(plan, [target, departure])| Plan { target, departure, ..plan }),
            ..strategy_state
        }
    }

    fn adapt(&mut self, change: Change, task: &Task, x: &Configuration, log: &mut Log) {
        let is_moved = matches!(change, Change::Positions(_));
        // Any lift so far becomes part of the inner strategy's positions.
        let is_wish = task.drive.is_some() && !self.inner.keeps_paths();
        if is_moved || is_wish || self.lift(&self.x) > 0.0 {
            self.x = task.disks.0.height_scaled(x).into_owned();
            if !is_moved && !is_wish {
                self.inner.adapt(
                    Change::Positions(self.inner.strategy_state().tree.clone()),
                    &self.task,
                    &self.x,
                    log,
                );
            }
        }
        self.task = scaled_task(task, self.task.world.clone());
        self.inner.adapt(change, &self.task, &self.x, log);
        self.update_plan(task);
    }

    fn correct(&mut self, task: &Task, x: &Configuration, log: &mut Log) {
        self.x = task.disks.0.height_scaled(x).into_owned();
        self.inner.correct(&self.task, &self.x, log);
        self.update_plan(task);
    }

    fn keeps_paths(&self) -> bool {
        self.inner.keeps_paths()
    }

    fn waypoints(&self) -> Vec<Waypoint> {
        let mut waypoints = self.inner.waypoints();
        waypoints.iter_mut().for_each(|waypoint| waypoint.1.z *= self.downwash);
        waypoints
    }

    fn planned_path(&self, _: &Task, disk: Disk) -> Option<Vec<Vector2>> {
        self.inner.planned_path(&self.task, disk)
    }

    fn deadlocks(&self) -> Vec<DeadlockState> {
        self.inner.deadlocks()
    }

    fn no_plan(&self) -> Option<NoPlan> {
        self.inner.no_plan()
    }

    fn memory_bytes(&self) -> usize {
        self.inner.memory_bytes() + 120 * self.x.disk_count()
    }

    fn boxed_clone(&self) -> Box<dyn Navigator> {
        Box::new(self.clone())
    }
}
