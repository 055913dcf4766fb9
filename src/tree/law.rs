//! The paper's NNI control law: which moves lead to the goal tree, and how many are left.
//!
//! The law sorts the disks into the two halves of each split of the goal tree. Terms used here:
//!
//! - A cluster's *home* is the smallest cluster of the goal tree that contains it.
//! - A cluster is *shared* if both trees have it.
//! - A cluster is *sorted* if one child lies in each half of its home.
//! - A cluster is *mixed*, for a split of the goal, if it has disks from both halves.

use super::{Cluster, Move, Tree};

/// Finds the moves that the law allows. It keeps its buffers, so that planning need not allocate.
#[derive(Clone, Debug, Default)]
pub(crate) struct NniLaw {
    /// By cluster of the current tree: its home in the goal tree.
    homes: Vec<Cluster>,
    /// By cluster of the goal tree: whether the current tree has it too.
    shared: Vec<bool>,
    moves: Vec<Move>,
}

impl NniLaw {
    /// Every move that the law may return, deepest first; none once `tree` is `goal`.
    ///
    /// The law looks in a shared cluster K, with halves K_L and K_R in the goal, for a cluster I
    /// that has one child in each half. The child whose half holds I's sibling joins that sibling.
    /// If the sibling is mixed the choice is free, and both moves are listed.
    pub(crate) fn allowed(&mut self, tree: &Tree, goal: &Tree) -> &[Move] {
        tree.homes_in(goal, &mut self.homes);
        self.shared.clear();
        self.shared.resize(goal.cluster_count(), false);
        for cluster in tree.top_down() {
            let home = self.homes[cluster];
            self.shared[home] |= tree.size(cluster) == goal.size(home);
        }
        self.moves.clear();
        for cluster in tree.bottom_up() {
            if self.shared[self.homes[cluster]] {
                self.offer(tree, goal, cluster);
            }
        }
        &self.moves
    }

    /// The moves that Compact may make, deepest first. Moves with the same grandparent are
    /// adjacent.
    ///
    /// They follow the law's rule, but also inside clusters that are not yet shared. Such a move
    /// does not affect any other split of the goal, so it still lowers the number of moves left by
    /// one. A move with a free choice waits until its sibling is sorted too. The lowest unsorted
    /// cluster always has a move, so the list is empty only when `tree` is `goal`.
    pub(crate) fn ready(&mut self, tree: &Tree, goal: &Tree) -> &[Move] {
        tree.homes_in(goal, &mut self.homes);
        self.moves.clear();
        for cluster in tree.bottom_up() {
            let children = tree.children(cluster);
            let mixed = children.map(|child| self.homes[child] == self.homes[cluster]);
            if (0..2).all(|k| !mixed[k] || self.is_sorted(tree, children[k])) {
                children.into_iter().for_each(|child| self.offer(tree, goal, child));
            }
        }
        &self.moves
    }

    /// Lists the moves that separate the children of `cluster`, if it is sorted and its parent is not.
    fn offer(&mut self, tree: &Tree, goal: &Tree, cluster: Cluster) {
        let (homes, home) = (&self.homes, self.homes[cluster]);
        if tree.parent(cluster).is_some_and(|parent| homes[parent] == home)
            && self.is_sorted(tree, cluster)
        {
            let half = |part: Cluster| goal.contains(goal.children(home)[0], homes[part]);
            let moves = tree.children(cluster).into_iter().filter_map(|child| tree.move_at(child));
            self.moves.extend(moves.filter(|step| {
                homes[step.sinking] == home || half(step.sinking) == half(step.crossing)
            }));
        }
    }

    /// The smallest cluster of the goal that holds `cluster`, for the trees last compared.
    pub(crate) fn home(&self, cluster: Cluster) -> Cluster {
        self.homes[cluster]
    }

    /// Whether `cluster` has one child in each half of its home.
    pub(crate) fn is_sorted(&self, tree: &Tree, cluster: Cluster) -> bool {
        !tree.is_leaf(cluster)
            && tree.children(cluster).iter().all(|&child| self.homes[child] != self.homes[cluster])
    }
}

/// A tree restricted to some of its disks: their leaves from left to right, and for each two
/// neighbouring leaves the depth of their lowest common ancestor.
struct Restriction {
    leaves: Vec<Cluster>,
    depths: Vec<u32>,
}

impl Restriction {
    fn whole(tree: &Tree) -> Self {
        let mut depth = vec![0_u32; tree.cluster_count()];
        let mut depths = vec![0_u32; tree.disk_count() - 1];
        for cluster in tree.top_down() {
            let [left, right] = tree.children(cluster);
            depth[left] = depth[cluster] + 1;
            depth[right] = depth[cluster] + 1;
            depths[tree.span(left).end - 1] = depth[cluster];
        }
        let leaves = tree.members(tree.root()).iter().map(|disk| disk.leaf()).collect();
        Self { leaves, depths }
    }

    fn keeping(&self, keep: impl Fn(Cluster) -> bool) -> Self {
        let mut kept = Self { leaves: Vec::new(), depths: Vec::new() };
        let mut shallowest = u32::MAX;
        for (place, &leaf) in self.leaves.iter().enumerate() {
            if keep(leaf) {
                if !kept.leaves.is_empty() {
                    kept.depths.push(shallowest);
                }
                kept.leaves.push(leaf);
                shallowest = u32::MAX;
            }
            shallowest = shallowest.min(self.depths.get(place).copied().unwrap_or(0));
        }
        kept
    }

    /// How many moves sort the disks into two halves: one for each cluster with one mixed child,
    /// and three for each with two.
    fn moves_to_sort(&self, half: impl Fn(Cluster) -> bool) -> usize {
        const MIXED: u8 = 0b11;
        let mut moves = 0;
        let mut open: Vec<(u32, u8)> = Vec::new();
        for (place, &leaf) in self.leaves.iter().enumerate() {
            let mut halves = 1_u8 << u8::from(half(leaf));
            let next = self.depths.get(place).copied();
            while let Some((_, left)) = open.pop_if(|(depth, _)| next < Some(*depth)) {
                moves += [0, 1, 3][usize::from(left == MIXED) + usize::from(halves == MIXED)];
                halves |= left;
            }
            open.extend(next.map(|depth| (depth, halves)));
        }
        moves
    }
}

impl Tree {
    /// The trees that the NNI control law may step to next, toward `goal`.
    ///
    /// Empty if this tree is `goal`, or if the two differ in their number of disks.
    pub fn steps_toward(&self, goal: &Tree) -> Vec<Tree> {
        if self.disk_count() != goal.disk_count() {
            return Vec::new();
        }
        NniLaw::default().allowed(self, goal).iter().map(|&step| self.after(step)).collect()
    }

    /// How many moves the law takes to `goal`: the same whichever allowed moves are chosen, and
    /// at most (n - 1)(n - 2) / 2. `None` if the two differ in their number of disks.
    pub fn moves_to(&self, goal: &Tree) -> Option<usize> {
        (self.disk_count() == goal.disk_count()).then(|| self.distance(goal))
    }

    /// [`Tree::moves_to`] for trees over the same disks.
    ///
    /// Sorting a cluster into the goal's halves leaves in each half the tree restricted to it, so
    /// the count is a sum over the goal's splits.
    pub(crate) fn distance(&self, goal: &Tree) -> usize {
        let mut moves = 0;
        let mut pending = vec![(goal.root(), Restriction::whole(self))];
        while let Some((cluster, part)) = pending.pop() {
            if goal.size(cluster) > 2 {
                let halves = goal.children(cluster);
                moves += part.moves_to_sort(|leaf| goal.contains(halves[0], leaf));
                pending.extend(halves.map(|half| (half, part.keeping(|l| goal.contains(half, l)))));
            }
        }
        moves
    }
}
