//! The seam: all that a run asks of a strategy, and all that it tells one.

use std::sync::Arc;

use super::StrategyState;
use crate::control::{Disks, Switch};
use crate::geometry::Configuration;
use crate::tree::{Disk, Tree};
use crate::world::{Vector2, World};

/// A strategy at work on one run. The same calls must give the same run, bit for bit.
pub(crate) trait Navigator: Send + Sync {
    /// Where do the disks go in this tick? `x` is where the last call left them.
    fn step(&mut self, task: &Task, x: &mut Configuration, log: &mut Log);

    /// What is there to show?
    fn strategy_state(&self) -> StrategyState<'_>;

    /// Takes in a change from outside, which `task` and `x` already have.
    fn adapt(&mut self, change: Change, task: &Task, x: &Configuration, log: &mut Log);

    /// The corners of the way that a disk means to take, if that is not simply toward its target.
    fn planned_path(&self, _: &Task, _: Disk) -> Option<Vec<Vector2>> {
        None
    }

    /// The bytes that a clone takes beyond a few vectors for each disk.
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
    /// It stays the same for as long as one navigator is at work.
    pub(crate) world: Arc<World>,
}

/// Where a strategy takes over. `x` supports `tree`, and the task's goal supports `goal_tree`.
pub(crate) struct Start<'a> {
    pub(crate) x: &'a Configuration,
    pub(crate) tree: Tree,
    pub(crate) goal_tree: Tree,
}

pub(crate) enum Change {
    /// Another goal, with its tree.
    Goal(Tree),
    /// The disks were put somewhere else, where they support this tree.
    Positions(Tree),
    /// Other margins, or another speed limit.
    Settings,
}

/// What strategies report. It outlasts a change of strategy.
#[derive(Clone, Debug, Default)]
pub(crate) struct Log {
    /// The changes of tree at this tick, in order.
    pub(crate) switches: Vec<Switch>,
    /// All changes of tree so far.
    pub(crate) transitions: u64,
    /// How many targets have been chosen.
    pub(crate) targets: u64,
    /// How often the hierarchy has had to take over.
    pub(crate) fallbacks: u64,
}

impl Log {
    pub(super) fn switch(&mut self, switch: Switch) {
        self.switches.push(switch);
        self.transitions += 1;
    }
}
