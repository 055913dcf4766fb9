//! What a strategy has to show at one tick. Pictures, panels and exporters read nothing else of it.

use crate::control::Policy;
use crate::geometry::Configuration;
use crate::tree::{Move, Tree};

#[derive(Clone, Copy)]
pub(crate) struct Outlook<'a> {
    /// A tree that the positions support.
    pub(crate) tree: &'a Tree,
    pub(crate) goal_tree: &'a Tree,
    /// `None` unless the disks follow the hierarchy.
    pub(crate) plan: Option<Plan<'a>>,
    /// Whether the strategy has given up.
    pub(crate) stalled: bool,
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

impl<'a> Outlook<'a> {
    /// The moves that are under way.
    pub(crate) fn moves(&self) -> &'a [Move] {
        self.plan.map_or(&[], |plan| plan.moves)
    }

    /// The move to name and explain when several are under way: the largest.
    pub(crate) fn lead(&self) -> Option<Move> {
        self.moves().iter().copied().max_by_key(|step| self.tree.size(step.grandparent))
    }
}
