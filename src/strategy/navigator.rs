//! The interface between the simulation and a strategy.

use std::sync::Arc;

use super::{DeadlockState, NoPlan, StrategyState};
use crate::control::{Disks, Switch};
use crate::geometry::Configuration;
use crate::tree::{Disk, Tree};
use crate::world::{Vector2, World};

/// A strategy's state in one run. It must be deterministic: the same calls give the same run, bit
/// for bit.
pub(crate) trait Navigator: Send + Sync {
    /// Advances the positions `x` by one tick.
    fn step(&mut self, task: &Task, x: &mut Configuration, log: &mut Log);

    /// The state that pictures, panels and exporters show.
    fn strategy_state(&self) -> StrategyState<'_>;

    /// Reacts to an outside change. `task` and `x` already include it.
    fn adapt(&mut self, change: Change, task: &Task, x: &Configuration, log: &mut Log);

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

/// What the disks are asked to do.
#[derive(Clone, Debug)]
pub(crate) struct Task {
    pub(crate) disks: Disks,
    /// `None` if the goal is only a tree.
    pub(crate) goal: Option<Configuration>,
    pub(crate) max_speed: Option<f64>,
    /// Constant for a navigator's lifetime: a change of walls starts a new navigator.
    pub(crate) world: Arc<World>,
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
