//! The objects in a picture that the pointer can pick.

use crate::tree::{Cluster, Disk};

/// Which of the two trees: the current tree or the goal tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Current,
    Goal,
}

/// A cluster to highlight, in the current tree or the goal tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Focus {
    pub(crate) side: Side,
    pub(crate) cluster: Cluster,
}

/// An object that can be hovered over or clicked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Pickable {
    Disk(Disk),
    Goal(Disk),
    /// The handles that turn a robot, and the heading at its goal.
    Heading(Disk),
    GoalHeading(Disk),
    /// The separating line of a cluster of the current tree.
    Line(Cluster),
    /// A node in the drawing of a tree.
    Node(Focus),
}
