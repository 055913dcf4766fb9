//! Nearest-neighbour interchange (NNI) moves. Each swaps a cluster with its parent's sibling. They
//! are the edges of the graph whose vertices are all trees.

use super::{Cluster, Tree};

/// One NNI move, `((A, B), C)` to `(A, (B, C))`, named by the clusters of the tree it starts from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Move {
    /// A, the cluster that the move is *at*: it swaps places with C.
    pub(crate) rising: Cluster,
    /// B, which leaves A to join C.
    pub(crate) crossing: Cluster,
    /// C, the sibling of A's parent.
    pub(crate) sinking: Cluster,
    /// A ∪ B before the move, B ∪ C after it.
    pub(crate) parent: Cluster,
    /// P = A ∪ B ∪ C.
    pub(crate) grandparent: Cluster,
}

impl Move {
    /// The paper's NNI triplet, A, B and C.
    pub(crate) fn triplet(&self) -> [Cluster; 3] {
        [self.rising, self.crossing, self.sinking]
    }
}

impl Tree {
    /// The move at `cluster`. The root and its children have none.
    pub(crate) fn move_at(&self, cluster: Cluster) -> Option<Move> {
        let parent = self.parent(cluster)?;
        Some(Move {
            rising: cluster,
            crossing: self.sibling(cluster)?,
            sinking: self.sibling(parent)?,
            parent,
            grandparent: self.parent(parent)?,
        })
    }

    /// All 2(n - 2) moves.
    pub(crate) fn moves(&self) -> impl Iterator<Item = Move> {
        Cluster::all(self.cluster_count()).filter_map(|cluster| self.move_at(cluster))
    }

    /// Makes the moves, no two of which may share a parent or a grandparent.
    pub(crate) fn apply(&mut self, moves: &[Move]) {
        for step in moves {
            self.replace_child(step.parent, step.rising, step.sinking);
            self.replace_child(step.grandparent, step.sinking, step.rising);
        }
        self.reindex();
    }

    pub(crate) fn after(&self, step: Move) -> Tree {
        let mut next = self.clone();
        next.apply(&[step]);
        next
    }

    pub(super) fn replace_child(&mut self, parent: Cluster, old: Cluster, new: Cluster) {
        let pair = &mut self.children[parent.index() - self.order.len()];
        pair[usize::from(pair[0] != old)] = new;
    }

    /// The move that turns this tree into `next`, if they are one move apart.
    pub(crate) fn move_to(&self, next: &Tree) -> Option<Move> {
        if self.disk_count() != next.disk_count() {
            return None;
        }
        let twins = self.matching_clusters(next);
        let lost = self.top_down().find(|&cluster| twins[cluster].is_none())?;
        let moves = self.children(lost).into_iter().filter_map(|child| self.move_at(child));
        moves.into_iter().find(|&step| self.after(step) == *next)
    }

    /// The trees that are one NNI move away.
    pub fn neighbours(&self) -> Vec<Tree> {
        self.moves().map(|step| self.after(step)).collect()
    }
}
