//! Direct in open space, with the paper's hierarchical controller as its fallback.

use super::goal_dilation::GoalDilation;
use super::steering::{Positions, Steering, Surroundings};
use super::wall_constraints::WallConstraints;
use super::{HIERARCHY, MAKING_ROOM, STEERING, STRAIGHT};
use crate::control::Portals;
use crate::geometry::{Configuration, Vector};
use crate::strategy::hierarchy::Hierarchy;
use crate::strategy::local::LONGEST_STRIDE;
use crate::strategy::local::motion::Motion;
use crate::strategy::local::neighbours::Neighbours;
use crate::strategy::local::progress_timeout::ProgressTimeout;
use crate::strategy::local::straight::{BlockedPairs, Straight};
use crate::strategy::{Change, Log, Navigator, Start, StrategyState, Task};

/// The progress timeout, as distance at full speed in mean radii: 20 s at the default speed.
const TIMEOUT: f64 = 100.0;
/// Under a drive, whose own filter keeps the robots safe, the straight lines are checked at this
/// interval in seconds.
const CHECK_INTERVAL: f64 = 0.15;

/// The state that steering keeps from tick to tick.
#[derive(Clone, Default)]
struct SteeringState<const D: usize> {
    neighbours: Neighbours<D>,
    steering: Steering<D>,
    floor: WallConstraints<D>,
    dilation: GoalDilation<D>,
}

/// A run moves only forward through these phases, unless its disks are moved from outside or lag.
#[derive(Clone)]
enum DirectPhase<const D: usize> {
    Steering(Box<SteeringState<D>>),
    Hierarchy(Box<Hierarchy<D>>),
    Straight(Straight<D>),
}

#[derive(Clone)]
pub(in crate::strategy) struct DirectInOpenSpace<const D: usize> {
    phase: DirectPhase<D>,
    /// The task with its speed limit filled in.
    task: Task,
    /// In the hierarchy's phase its own tree is used, and not the one in here.
    motion: Motion<D>,
    /// Empty if the goal is only a tree.
    goal: Vec<Vector<D>>,
    blocked: BlockedPairs,
    progress_timeout: ProgressTimeout,
    /// Whether the hierarchy has taken over since the last outside change.
    has_fallen_back: bool,
    /// Under a drive: the seconds until the straight lines are checked again.
    next_check: f64,
}

impl<const D: usize> DirectInOpenSpace<D> {
    pub(in crate::strategy) fn new(task: &Task, start: Start<'_>, log: &mut Log) -> Self {
        let (x, change) = (start.x, Change::Goal(start.goal_tree.clone()));
        let mut direct = Self {
            phase: DirectPhase::Steering(Box::default()),
            task: task.clone(),
            motion: Motion::new(start),
            goal: Vec::new(),
            blocked: BlockedPairs::with_margin(task.margin()),
            progress_timeout: ProgressTimeout::default(),
            has_fallen_back: false,
            next_check: 0.0,
        };
        direct.adapt(change, task, x, log);
        direct
    }

    /// The longest step in one tick.
    fn stride(&self) -> f64 {
        self.task.max_speed.unwrap_or_default() * self.task.tick
    }

    fn set_phase(&mut self, phase: DirectPhase<D>) {
        if let DirectPhase::Hierarchy(hierarchy) = std::mem::replace(&mut self.phase, phase) {
            self.motion.live.tree = hierarchy.strategy_state().tree.clone();
        }
    }

    fn follow_hierarchy(&mut self, x: &Configuration, log: &mut Log) {
        let start = Start {
            x,
            tree: self.motion.live.tree.clone(),
            goal_tree: self.motion.goal_tree.clone(),
        };
        let hierarchy = Hierarchy::new(Portals::Compact, &self.task, start, log);
        (self.phase, self.has_fallen_back) = (DirectPhase::Hierarchy(Box::new(hierarchy)), true);
    }

    /// Whether a step is only a wish, which a drive follows as well as it can.
    fn only_wishes(&self) -> bool {
        self.task.drive.is_some() && !self.has_fallen_back
    }

    /// Counts a tick, and returns whether the disks have made no progress for too long.
    fn has_timed_out(&mut self) -> bool {
        let mean_radius = self.task.disks.0.mean_radius;
        let stride = self.stride().min(LONGEST_STRIDE * mean_radius) / self.task.patience();
        let distances = self.motion.x.iter().zip(&self.goal).map(|(x, y)| (y - x).norm());
        self.progress_timeout.has_expired(distances, TIMEOUT * mean_radius, stride)
    }

    fn go_straight_if_clear(&mut self) {
        let near = match &self.phase {
            _ if self.goal.is_empty() => return,
            DirectPhase::Straight(_) => return,
            DirectPhase::Steering(local) => &local.neighbours.pairs[..],
            DirectPhase::Hierarchy(_) => &[],
        };
        let likely = near.iter().map(|pair| pair.disks);
        if !self.blocked.any(&self.task.disks.0, [&self.motion.x, &self.goal], likely) {
            self.set_phase(DirectPhase::Straight(Straight::new(&self.motion.x, &self.goal)));
        }
    }

    /// Computes the next positions. Returns false if steering has failed and must be abandoned.
    fn steer(&mut self) -> bool {
        let (group, stride) = (&self.task.disks.0, self.stride());
        let stride = stride.min(LONGEST_STRIDE * group.mean_radius);
        let DirectPhase::Steering(local) = &mut self.phase else { return false };
        let SteeringState { neighbours, steering, floor, dilation } = &mut **local;
        if !neighbours.update(group, &self.motion.live.tree, &self.motion.x, &mut self.motion.boxes)
        {
            return false;
        }
        let has_floor = self.task.world.environment.floor.is_some();
        if has_floor {
            floor.update(&self.task.world, group, &self.motion.x, |_| true);
        }
        let positions = Positions {
            x: &self.motion.x,
            targets: dilation.targets(&self.goal, has_floor),
            goal: &self.goal,
        };
        let achieved = steering.step(
            group,
            positions,
            Surroundings { walls: &mut floor.constraints, ..Surroundings::default() },
            &mut neighbours.pairs,
            stride,
            &mut self.motion.next,
        );
        dilation.update(
            group,
            [&self.motion.next, &self.goal],
            stride / (group.mean_radius * self.task.patience()),
            achieved,
            &steering.active_constraints,
        );
        true
    }
}

impl<const D: usize> Navigator for DirectInOpenSpace<D> {
    fn step(&mut self, task: &Task, x: &mut Configuration, log: &mut Log) {
        self.task.max_speed = Some(task.speed_limit());
        let has_failed = match self.phase {
            DirectPhase::Steering(_) => self.has_timed_out() || !self.steer(),
            DirectPhase::Straight(_) => self.only_wishes() && self.has_timed_out(),
            DirectPhase::Hierarchy(_) => false,
        };
        if has_failed {
            log.fallbacks += 1;
            self.follow_hierarchy(x, log);
        }
        let (mean_radius, stride) = (self.task.disks.0.mean_radius, self.stride());
        if let DirectPhase::Hierarchy(hierarchy) = &mut self.phase {
            hierarchy.step(&self.task, x, log);
            x.write_to(&mut self.motion.x);
        } else {
            if let DirectPhase::Straight(straight) = &mut self.phase {
                straight.step(mean_radius, stride, &self.goal, &mut self.motion.next);
            }
            if self.only_wishes() {
                return x.assign(&self.motion.next);
            }
            self.motion.commit(&self.task.disks.0, x, log);
        }
        self.go_straight_if_clear();
    }

    fn strategy_state(&self) -> StrategyState<'_> {
        let (phase, active_constraints) = match &self.phase {
            DirectPhase::Hierarchy(hierarchy) => {
                return StrategyState { phase: Some(&HIERARCHY), ..hierarchy.strategy_state() };
            }
            DirectPhase::Steering(local) => (
                if local.dilation.is_active() { &MAKING_ROOM } else { &STEERING },
                &local.steering.active_constraints[..],
            ),
            DirectPhase::Straight(_) => (&STRAIGHT, &[][..]),
        };
        StrategyState {
            tree: &self.motion.live.tree,
            goal_tree: &self.motion.goal_tree,
            plan: None,
            phase: Some(phase),
            active_constraints,
            overlapping: &[],
            stalled: false,
        }
    }

    fn adapt(&mut self, change: Change, task: &Task, x: &Configuration, log: &mut Log) {
        self.task = Task { max_speed: Some(task.speed_limit()), ..task.clone() };
        if matches!(change, Change::Settings) {
            if let DirectPhase::Hierarchy(hierarchy) = &mut self.phase {
                hierarchy.adapt(change, &self.task, x, log);
            }
            return;
        }
        match &mut self.phase {
            DirectPhase::Steering(local) => local.dilation = GoalDilation::default(),
            _ => self.set_phase(DirectPhase::Steering(Box::default())),
        }
        (self.progress_timeout, self.has_fallen_back) = Default::default();
        self.motion.adapt(change, x, log);
        self.goal = task.goal.as_ref().map_or(Vec::new(), Configuration::padded);
        // Steering needs goal positions; only the hierarchy can head for a tree.
        if self.goal.is_empty() {
            self.follow_hierarchy(x, log)
        } else {
            self.go_straight_if_clear()
        }
    }

    fn correct(&mut self, task: &Task, x: &Configuration, log: &mut Log) {
        if let DirectPhase::Hierarchy(hierarchy) = &mut self.phase {
            hierarchy.correct(&self.task, x, log);
            return x.write_to(&mut self.motion.x);
        }
        self.motion.correct(&task.disks.0, x, log);
        self.next_check -= task.tick;
        let must_check = self.next_check <= 0.0 || !self.only_wishes();
        if must_check {
            self.next_check = CHECK_INTERVAL;
        }
        let ends = [&self.motion.x[..], &self.goal];
        match self.phase {
            DirectPhase::Straight(_)
                if must_check && self.blocked.any(&task.disks.0, ends, std::iter::empty()) =>
            {
                match self.has_fallen_back {
                    true => self.follow_hierarchy(x, log),
                    false => self.phase = DirectPhase::Steering(Box::default()),
                }
            }
            DirectPhase::Straight(_) => {
                self.phase = DirectPhase::Straight(Straight::new(ends[0], ends[1]))
            }
            _ => self.go_straight_if_clear(),
        }
    }

    fn keeps_paths(&self) -> bool {
        self.has_fallen_back
    }

    fn boxed_clone(&self) -> Box<dyn Navigator> {
        Box::new(self.clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Scene;

    #[test]
    fn the_hierarchy_can_take_over_at_any_tick_of_steering() {
        let scene = Scene::built_in("crossing").unwrap();
        let (problem, [tree, goal_tree]) = (scene.problem(), scene.problem().trees());
        let task = Task::new(
            problem.disks.clone(),
            problem.goal.clone(),
            Some(20.0),
            problem.world.clone(),
        );
        let (mut x, mut log) = (problem.start.clone(), Log::default());
        let mut direct =
            DirectInOpenSpace::<2>::new(&task, Start { x: &x, tree, goal_tree }, &mut log);
        for _ in 0..6 {
            (0..20).for_each(|_| direct.step(&task, &mut x, &mut log));
            let (mut direct, mut x, mut log) = (direct.clone(), x.clone(), log.clone());
            assert!(matches!(direct.phase, DirectPhase::Steering(_)));
            direct.progress_timeout = ProgressTimeout::default();
            direct.progress_timeout.has_expired([0.0].into_iter(), 1.0, 1e9);
            let mut phases = vec![&STEERING];
            while x.distances(task.goal.as_ref().unwrap()).any(|distance| distance > 0.01) {
                direct.step(&task, &mut x, &mut log);
                assert_eq!(task.disks.check_support(direct.strategy_state().tree, &x), Ok(()));
                assert!(x.clearance(&task.disks.0) > 0.0);
                phases.extend(direct.strategy_state().phase);
            }
            phases.dedup();
            assert_eq!(phases, [&STEERING, &HIERARCHY, &STRAIGHT]);
            assert_eq!(log.fallbacks, 1);
        }
    }
}
