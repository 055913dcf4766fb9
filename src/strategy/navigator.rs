//! The interface between the simulation and a strategy.

use std::sync::Arc;

use super::{DEFAULT_SPEED, DeadlockState, Drive, NoPlan, PlacedPaths, StrategyState};
use crate::control::{Disks, Switch};
use crate::geometry::{Configuration, Vector};
use crate::tick::TICK;
use crate::tree::{Disk, Tree};
use crate::world::{Vector2, World};

/// A strategy's state in one run. It must be deterministic: the same calls give the same run, bit
/// for bit.
pub(crate) trait Navigator: Send + Sync {
    /// Advances the positions `x` by one tick.
    ///
    /// Under a drive, unless it [`keeps_paths`](Self::keeps_paths), that step is only a wish: the
    /// caller reports by [`correct`](Self::correct) where the disks have really got to.
    fn step(&mut self, task: &Task, x: &mut Configuration, log: &mut Log);

    /// The state that pictures, panels and exporters show.
    fn strategy_state(&self) -> StrategyState<'_>;

    /// Reacts to an outside change. `task` and `x` already include it.
    fn adapt(&mut self, change: Change, task: &Task, x: &Configuration, log: &mut Log);

    /// Moves the disks a little, to `x`. Timeouts, plans and portals keep running.
    fn correct(&mut self, task: &Task, x: &Configuration, log: &mut Log);

    /// Whether its guarantees now depend on the disks following their paths exactly.
    fn keeps_paths(&self) -> bool {
        false
    }

    /// The end of the straight move that each disk of a joint plan is on.
    fn waypoints(&self) -> Vec<Waypoint> {
        Vec::new()
    }

    /// The waypoints of a disk's planned path. `None` if it heads straight for its target.
    fn planned_path(&self, _: &Task, _: Disk) -> Option<Vec<Vector2>> {
        None
    }

    /// The deadlocks that it is resolving, or has found that it cannot.
    fn deadlocks(&self) -> Vec<DeadlockState> {
        Vec::new()
    }

    /// Why it has given up, if that is because a search found no plan.
    fn no_plan(&self) -> Option<NoPlan> {
        None
    }

    /// An estimate of a clone's size in bytes, beyond a few vectors per disk.
    fn memory_bytes(&self) -> usize {
        0
    }

    fn boxed_clone(&self) -> Box<dyn Navigator>;
}

impl Clone for Box<dyn Navigator> {
    fn clone(&self) -> Self {
        self.boxed_clone()
    }
}

/// A disk, and a point's first three coordinates. Any others are the disk's own.
pub(crate) type Waypoint = (Disk, Vector<3>);

/// The reaction time that the strategies' timeouts allow for, as distance at full speed in mean radii.
const USUAL_REACTION: f64 = 2.0;
/// Real robots get this many times longer. Noise slows them in a crowd, and makes a joint plan slower and
/// less safe than steering.
const MEASURED_PATIENCE: f64 = 3.0;

/// What the disks are asked to do.
#[derive(Clone, Debug)]
pub(crate) struct Task {
    pub(crate) disks: Disks,
    /// `None` if the goal is only a tree.
    pub(crate) goal: Option<Configuration>,
    pub(crate) max_speed: Option<f64>,
    /// Constant for a navigator's lifetime: a change of walls starts a new navigator.
    pub(crate) world: Arc<World>,
    pub(crate) drive: Option<Drive>,
    /// Per disk: the heading that it must have at its goal, if any. Empty unless the drive is
    /// differential.
    pub(crate) goal_headings: Vec<Option<f64>>,
    /// The length of a step, in seconds.
    pub(crate) tick: f64,
    /// Whether the robots are real ones, which are measured with noise and obey late.
    pub(crate) is_measured: bool,
    /// What [`Strategy::Recorded`](super::Strategy::Recorded) plays.
    pub(crate) paths: Option<PlacedPaths>,
}

impl Task {
    /// A task for simulated disks that have no drive.
    pub(crate) fn new(
        disks: Disks,
        goal: Option<Configuration>,
        max_speed: Option<f64>,
        world: Arc<World>,
    ) -> Self {
        let (drive, goal_headings) = (None, Vec::new());
        Self {
            disks,
            goal,
            max_speed,
            world,
            drive,
            goal_headings,
            tick: TICK,
            is_measured: false,
            paths: None,
        }
    }

    /// The speed limit, or the default one of the strategies that need one.
    pub(crate) fn speed_limit(&self) -> f64 {
        self.max_speed.unwrap_or(DEFAULT_SPEED * self.disks.0.mean_radius)
    }

    /// How many times longer than usual the timeouts are, because the robots are slow to brake or turn,
    /// or are real.
    pub(super) fn patience(&self) -> f64 {
        let (speed, mean_radius) = (self.speed_limit(), self.disks.0.mean_radius);
        let reaction = self.drive.map_or(0.0, |drive| drive.reaction_time(speed, mean_radius));
        let patience = (reaction * speed / (USUAL_REACTION * mean_radius)).max(1.0);
        if self.is_measured { MEASURED_PATIENCE * patience } else { patience }
    }

    /// How near a waypoint of a joint plan a robot has reached it.
    pub(super) fn waypoint_tolerance<const D: usize>(&self, near: Vector<D>) -> f64 {
        let group = &self.disks.0;
        match self.is_measured {
            true => (0.4 * group.arrival_distance()).min(0.1 * group.mean_radius),
            false => 0.1 * group.rounding(near),
        }
    }
}

/// The state from which a strategy starts. `x` supports `tree`, and the task's goal supports
/// `goal_tree`.
pub(crate) struct Start<'a> {
    pub(crate) x: &'a Configuration,
    pub(crate) tree: Tree,
    pub(crate) goal_tree: Tree,
}

/// A change made to a run from outside: by the user, an event or the library's caller.
pub(crate) enum Change {
    /// A new goal, with its tree.
    Goal(Tree),
    /// The disks were moved to positions that support this tree.
    Positions(Tree),
    /// New margins, or a new speed limit.
    Settings,
}

/// Counters that strategies add to. They carry over when the strategy changes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Log {
    /// The changes of tree at this tick, in order.
    pub(crate) switches: Vec<Switch>,
    /// The number of changes of tree so far.
    pub(crate) transitions: u64,
    /// How many targets have been chosen.
    pub(crate) targets: u64,
    /// How often Direct has fallen back on the hierarchy.
    pub(crate) fallbacks: u64,
    /// How many joint plans have been run to their end.
    pub(crate) deadlocks: u64,
}

impl Log {
    pub(super) fn switch(&mut self, switch: Switch) {
        self.switches.push(switch);
        self.transitions += 1;
    }
}
