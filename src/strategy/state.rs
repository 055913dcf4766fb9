//! A strategy's visible state at one tick. Pictures, panels and exporters read nothing else of it.

use super::NoPlan;
use crate::control::Policy;
use crate::geometry::Configuration;
use crate::tree::{Disk, Move, Tree};

#[derive(Clone, Copy)]
pub(crate) struct StrategyState<'a> {
    /// A tree that the positions support.
    pub(crate) tree: &'a Tree,
    pub(crate) goal_tree: &'a Tree,
    /// `None` unless the disks follow the hierarchy.
    pub(crate) plan: Option<Plan<'a>>,
    /// `None` for a strategy without phases.
    pub(crate) phase: Option<&'static Phase>,
    /// The pairs of disks whose half-plane constraint is active, and so deflects one of them.
    pub(crate) active_constraints: &'a [[Disk; 2]],
    /// The pairs that overlap. Only Orca allows any.
    pub(crate) overlapping: &'a [[Disk; 2]],
    /// Whether the strategy has given up.
    pub(crate) stalled: bool,
}

/// A group of disks that block each other among walls.
#[derive(Clone, Debug)]
pub(crate) struct DeadlockState {
    pub(crate) disks: Vec<Disk>,
    pub(crate) stage: DeadlockStage,
    /// Each disk that is held up by another, and that other.
    pub(crate) waits: Vec<[Disk; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum DeadlockStage {
    Searching,
    /// The disks follow a joint plan.
    Running,
    Unsolvable(NoPlan),
}

/// A mode of operation of a strategy, such as steering locally or following the hierarchy.
#[derive(Debug, PartialEq)]
pub(crate) struct Phase {
    /// A short label for the timeline.
    pub(crate) name: &'static str,
    /// A full sentence for the status line.
    pub(crate) sentence: &'static str,
    pub(crate) kind: PhaseKind,
}

/// The category of a phase, which sets its colour.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum PhaseKind {
    Steering,
    Recovering,
    Straight,
    Planned,
}

/// The hierarchical controller's plan: the current NNI moves, their portal, and the active policy.
#[derive(Clone, Copy)]
pub(crate) struct Plan<'a> {
    /// The moves whose portal is the target.
    pub(crate) moves: &'a [Move],
    pub(crate) moves_left: usize,
    pub(crate) policy: &'a Policy,
    /// Per cluster: the smallest distance from a disk's surface to the split's bisector.
    pub(crate) margins: &'a [f64],
    /// The portal, or the goal if no move is left.
    pub(crate) target: &'a Configuration,
    /// Where the disks were when the target was chosen.
    pub(crate) departure: &'a Configuration,
    /// How the portal differs from the paper's, if it does.
    pub(crate) own_portal: Option<&'static str>,
}

impl<'a> StrategyState<'a> {
    /// The NNI moves in progress.
    pub(crate) fn moves(&self) -> &'a [Move] {
        self.plan.map_or(&[], |plan| plan.moves)
    }

    /// The move in progress that involves the most disks. The status line describes this one.
    pub(crate) fn lead(&self) -> Option<Move> {
        self.moves().iter().copied().max_by_key(|step| self.tree.size(step.grandparent))
    }
}
