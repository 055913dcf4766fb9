//! What a strategy has to show at one tick. Pictures, panels and exporters read nothing else of it.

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
    /// `None` for a strategy that has only one.
    pub(crate) phase: Option<&'static Phase>,
    /// The pairs of neighbours whose line holds one of them back.
    pub(crate) active_constraints: &'a [[Disk; 2]],
    /// The pairs that overlap, under a strategy that lets them.
    pub(crate) overlapping: &'a [[Disk; 2]],
    /// Whether the strategy has given up.
    pub(crate) stalled: bool,
}

/// One of a strategy's paths of moving the disks.
#[derive(Debug, PartialEq)]
pub(crate) struct Phase {
    /// What the disks do, for the timeline.
    pub(crate) name: &'static str,
    /// The same for the status line.
    pub(crate) sentence: &'static str,
    pub(crate) kind: PhaseKind,
}

/// What decides a phase's colour.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum PhaseKind {
    Steering,
    Recovering,
    Straight,
    Planned,
}

/// The way through tree space: moves, their portal, and the policy that steers there.
#[derive(Clone, Copy)]
pub(crate) struct Plan<'a> {
    /// The moves whose portal is the target.
    pub(crate) moves: &'a [Move],
    pub(crate) moves_left: usize,
    pub(crate) policy: &'a Policy,
    /// By cluster: the least distance from a rim to the split's bisector.
    pub(crate) margins: &'a [f64],
    /// The portal, or the goal if no move is left.
    pub(crate) target: &'a Configuration,
    /// Where the disks were when the target was chosen.
    pub(crate) departure: &'a Configuration,
    /// How the portal differs from the paper's, if it does.
    pub(crate) own_portal: Option<&'static str>,
}

impl<'a> StrategyState<'a> {
    /// The moves that are under way.
    pub(crate) fn moves(&self) -> &'a [Move] {
        self.plan.map_or(&[], |plan| plan.moves)
    }

    /// The move to name and explain when several are under way: the largest.
    pub(crate) fn lead(&self) -> Option<Move> {
        self.moves().iter().copied().max_by_key(|step| self.tree.size(step.grandparent))
    }
}
