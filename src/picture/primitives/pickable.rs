//! The things in a picture that can be pointed at.

use crate::tree::{Cluster, Disk};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Current,
    Goal,
}

/// A cluster of one of the two trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Focus {
    pub(crate) side: Side,
    pub(crate) cluster: Cluster,
}

/// Something that the pointer can be on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Pickable {
    Disk(Disk),
    Goal(Disk),
    /// The separating line of a cluster of the current tree.
    Line(Cluster),
    Node(Focus),
}
