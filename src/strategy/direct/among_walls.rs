//! Direct among walls and fixed disks: each disk steers along its own planned path, and a joint search
//! resolves deadlocks.

use super::deadlock::{Resolver, Snapshot};
use super::safety_filter::is_clear_of_walls;
use super::steering::{Positions, SLOWING, Steering, Surroundings};
use super::wall_constraints::WallConstraints;
use super::{JOINT_PLAN, SEARCHING, STEERING, STRAIGHT};
use crate::geometry::{Configuration, Vector, VectorExt};
use crate::strategy::local::LONGEST_STRIDE;
use crate::strategy::local::motion::Motion;
use crate::strategy::local::neighbours::Neighbours;
use crate::strategy::local::paths::PlannedPaths;
use crate::strategy::local::progress_timeout::{GIVE_UP_TIMEOUT, ProgressTimeout};
use crate::strategy::local::straight::{BlockedPairs, Straight};
use crate::strategy::{
    Change, DeadlockState, Log, Navigator, NoPlan, Start, StrategyState, Task, Waypoint,
};
use crate::tree::Disk;
use crate::world::Vector2;

/// The cap on the preferred speed of a disk that has been at its goal, so that others can push past it.
const YIELDING: f64 = 0.3;
/// When the run as a whole has made no progress for this long, the last resort starts, whether or not any
/// disk seems stalled. As distance at full speed in mean radii: 20 s at the default speed.
const LAST_RESORT_TIMEOUT: f64 = 100.0;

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
    /// Per disk, for the solver. See [`Surroundings`].
    prescribed: Vec<Option<Vector<D>>>,
    speed_caps: Vec<f64>,
    resolver: Resolver,
    /// Until the last resort, and until the run gives up.
    timeouts: [ProgressTimeout; 2],
    /// How many disks had been at their goals when the timeouts were last restarted.
    arrivals: usize,
    /// Why the run has given up, if it has.
    no_plan: Option<NoPlan>,
    /// Whether it has given up because there are too many neighbours to steer by.
    is_overcrowded: bool,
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
            prescribed: Vec::new(),
            speed_caps: Vec::new(),
            resolver: Resolver::new(task),
            timeouts: Default::default(),
            arrivals: 0,
            no_plan: None,
            is_overcrowded: false,
            blocked: BlockedPairs::with_margin(task.margin()),
            straight: None,
        }
    }

    /// Whether all disks can go straight to their goals without meeting each other or a wall.
    fn is_clear(&mut self, task: &Task) -> bool {
        let (group, x, goal) = (&task.disks.0, &self.motion.x, &self.goal);
        let sees_goal = |disk: Disk| {
            let [from, to] = [x[disk], goal[disk]].map(|point| Vector2::padded(point.as_slice()));
            let mut least = group.wall_radius(disk) - 0.5 * group.rounding(to);
            if task.is_measured {
                let at_ends = [from, to]
                    .map(|at| task.world.distance(at.as_slice(), at.as_slice(), f64::INFINITY));
                least = (least + task.margin())
                    .min(at_ends[0].min(at_ends[1]) - 0.5 * group.rounding(to));
            }
            task.world.walls.within(from, to, least).next().is_none()
        };
        let likely = self.neighbours.pairs.iter().map(|pair| pair.disks);
        !self.blocked.any(group, [x, goal], likely) && Disk::all(x.len()).all(sees_goal)
    }

    /// Computes the next positions: by the joint plans for their disks, and by steering for the rest.
    fn steer(&mut self, task: &Task, stride: f64, log: &mut Log) {
        let (group, world, Motion { x, next, .. }) =
            (&task.disks.0, &*task.world, &mut self.motion);
        self.prescribed.clear();
        self.prescribed.extend(self.fixed.iter().map(|&is_fixed| is_fixed.then(Vector::zeros)));
        self.speed_caps.clear();
        self.speed_caps.extend(
            Disk::all(x.len()).map(|disk| if self.resolver.yields(disk) { YIELDING } else { 1.0 }),
        );
        self.resolver.prescribe(task, x, stride, &mut self.prescribed);
        let mut is_moving = vec![false; if self.resolver.is_busy() { x.len() } else { 0 }];
        for (disk, is_moving) in Disk::all(x.len()).zip(&mut is_moving) {
            let Some(step) = &mut self.prescribed[disk] else { continue };
            *is_moving = *step != Vector::<D>::zeros();
            self.paths.targets[disk] = x[disk] + *step * (SLOWING * group.mean_radius / stride);
            if *is_moving && !is_clear_of_walls((world, group), disk, [x[disk], x[disk] + *step]) {
                *step = Vector::zeros();
            }
        }
        self.walls.update(world, group, x, |disk| self.prescribed[disk].is_none());
        let surroundings = Surroundings {
            prescribed: &self.prescribed,
            speed_caps: &self.speed_caps,
            walls: &mut self.walls.constraints,
            has_firm_margins: task.is_measured,
        };
        let positions = Positions { x, targets: &self.paths.targets, goal: &self.goal };
        self.steering.step(
            group,
            positions,
            surroundings,
            &mut self.neighbours.pairs,
            stride,
            next,
        );
        let was_stopped = |disk: Disk| is_moving[disk] && self.steering.stood_still(disk);
        self.resolver.confirm(
            task,
            was_stopped,
            stride / (group.mean_radius * task.patience()),
            log,
        );
    }

    /// Plans new paths for the disks that have gone back to steering.
    fn resume_steering(&mut self, task: &Task) {
        for disk in self.resolver.released.drain(..) {
            self.paths.restart(&task.disks.0, disk, &self.motion.x[disk]);
        }
    }

    /// Brings the steered disks' paths up to date with their positions.
    fn follow_paths(&mut self, task: &Task) {
        self.resume_steering(task);
        let steered = Disk::all(self.goal.len()).filter(|&disk| !self.resolver.is_held(disk));
        self.paths.follow(&task.disks.0, &self.motion.x, steered);
    }

    /// Returns false, and gives up, if there are too many neighbours.
    fn update_neighbours(&mut self, task: &Task) -> bool {
        let Motion { x, live, boxes, .. } = &mut self.motion;
        let has_room = self.neighbours.update(&task.disks.0, &live.tree, x, boxes);
        self.is_overcrowded |= !has_room;
        has_room
    }

    /// Looks for deadlocks after a tick, and decides whether to give up.
    fn watch_progress(&mut self, task: &Task, stride: f64) {
        let (group, x, goal) = (&task.disks.0, &self.motion.x[..], &self.goal[..]);
        let distances = self.paths.distances(group.mean_radius, [x, goal]);
        let stride = stride / (group.mean_radius * task.patience());
        // No plan can help a disk that is cut off from its goal, so it counts as parked.
        let is_cut_off = |disk: Disk| self.paths.is_cut_off(disk);
        let distances = Disk::all(x.len()).zip(distances).map(|(disk, distance)| {
            if is_cut_off(disk) { 0.0 } else { distance / group.mean_radius }
        });
        // On the straight lines a disk near its goal is slow, but not stalled.
        let steers = self.straight.is_none();
        self.resolver.observe(distances, if steers { stride } else { 0.0 });
        let arrivals = self.resolver.arrivals();
        if std::mem::replace(&mut self.arrivals, arrivals) < arrivals {
            self.timeouts = Default::default();
        }
        // A last resort is finite, and it may have to take the disks far from their goals. Real
        // robots may fail to follow it, again and again.
        let stride =
            if self.resolver.is_in_last_resort() && !task.is_measured { 0.0 } else { stride };
        let distances = &self.resolver.distances;
        let [is_slow, is_hopeless] =
            [(0, LAST_RESORT_TIMEOUT), (1, GIVE_UP_TIMEOUT)].map(|(which, timeout)| {
                self.timeouts[which].has_expired(distances.iter().copied(), timeout, stride)
            });
        let snapshot = Snapshot {
            world: &task.world,
            group,
            x,
            goal,
            paths: &self.paths,
            pairs: &self.neighbours.pairs,
            margin: task.margin(),
        };
        // Once the time is up no search starts, and those that are running may finish.
        if is_slow && !is_hopeless {
            self.timeouts[0] = ProgressTimeout::default();
            self.resolver.escalate(snapshot);
        } else if !is_hopeless && steers {
            self.resolver.detect(snapshot);
        }
        self.no_plan = self
            .resolver
            .verdict(|| Disk::all(x.len()).any(is_cut_off))
            .or((is_hopeless && !self.resolver.is_busy()).then_some(NoPlan::Budget));
    }
}

impl<const D: usize> Navigator for DirectAmongWalls<D> {
    fn step(&mut self, task: &Task, x: &mut Configuration, log: &mut Log) {
        let (group, world, stride) = (&task.disks.0, &*task.world, task.speed_limit() * task.tick);
        let steering_stride = stride.min(LONGEST_STRIDE * group.mean_radius);
        // Under a drive, the disks' progress is known only once they have been corrected.
        let only_wishes = task.drive.is_some();
        if only_wishes {
            if !self.update_neighbours(task) {
                return;
            }
            self.watch_progress(task, steering_stride);
            self.straight = None;
        }
        let steered = Disk::all(self.goal.len()).filter(|&disk| !self.resolver.is_held(disk));
        if self.straight.is_none()
            && self.paths.aim(world, group, [&self.motion.x, &self.goal], SLOWING, steered)
            && !self.resolver.is_busy()
            && !(only_wishes && self.no_plan.is_some())
            && self.is_clear(task)
        {
            self.straight = Some(Straight::new(&self.motion.x, &self.goal));
        }
        if let Some(straight) = &mut self.straight {
            straight.step(group.mean_radius, stride, &self.goal, &mut self.motion.next);
        } else if only_wishes || self.update_neighbours(task) {
            self.steer(task, steering_stride, log);
        } else {
            return;
        }
        if only_wishes {
            return x.assign(&self.motion.next);
        }
        self.motion.commit(group, x, log);
        if self.straight.is_none() {
            self.follow_paths(task);
            self.watch_progress(task, steering_stride);
        }
    }

    fn correct(&mut self, task: &Task, x: &Configuration, log: &mut Log) {
        self.motion.correct(&task.disks.0, x, log);
        self.resolver.track(task, &self.motion.x);
        self.follow_paths(task);
        if task.drive.is_none() {
            self.straight = None;
        }
    }

    fn waypoints(&self) -> Vec<Waypoint> {
        self.resolver.waypoints()
    }

    fn strategy_state(&self) -> StrategyState<'_> {
        let steers = self.straight.is_none();
        let phase = match steers {
            false => &STRAIGHT,
            true if self.resolver.is_following_plan() => &JOINT_PLAN,
            true if self.resolver.is_busy() => &SEARCHING,
            true => &STEERING,
        };
        StrategyState {
            tree: &self.motion.live.tree,
            goal_tree: &self.motion.goal_tree,
            plan: None,
            phase: Some(phase),
            active_constraints: if steers { &self.steering.active_constraints } else { &[] },
            overlapping: &[],
            stalled: steers && (self.is_overcrowded || self.no_plan.is_some()),
        }
    }

    fn planned_path(&self, task: &Task, disk: Disk) -> Option<Vec<Vector2>> {
        let own = || self.paths.line(&task.disks.0, disk);
        self.straight.is_none().then(|| self.resolver.path(disk).unwrap_or_else(own))
    }

    fn deadlocks(&self) -> Vec<DeadlockState> {
        self.resolver.states()
    }

    fn no_plan(&self) -> Option<NoPlan> {
        self.no_plan.filter(|_| self.straight.is_none())
    }

    fn adapt(&mut self, change: Change, task: &Task, x: &Configuration, log: &mut Log) {
        if matches!(change, Change::Settings) {
            return;
        }
        let (group, goal) = (&task.disks.0, task.goal.as_ref().unwrap_or(x));
        let (old_x, old_goal) =
            (self.motion.x.clone(), std::mem::replace(&mut self.goal, goal.padded()));
        self.motion.adapt(change, x, log);
        let has_changed =
            |disk: Disk| old_x[disk] != self.motion.x[disk] || old_goal[disk] != self.goal[disk];
        // A fixed disk is part of the walls, which every plan depends on.
        let walls_changed = task.world.environment.fixed.iter().any(|&disk| has_changed(disk));
        self.resolver.forget(|disk| walls_changed || has_changed(disk));
        (self.timeouts, self.no_plan, self.is_overcrowded, self.straight) = Default::default();
        self.paths.adapt(&task.world, group, [x, goal]);
        self.resume_steering(task);
    }

    fn memory_bytes(&self) -> usize {
        self.paths.memory_bytes() + (700 + 16 * D) * self.goal.len()
    }

    fn boxed_clone(&self) -> Box<dyn Navigator> {
        Box::new(self.clone())
    }
}
