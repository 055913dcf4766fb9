//! The NNI control law: which moves lead to the goal tree, and how many are left.

use super::{Cluster, Move, Tree};

/// Finds the moves that the law allows. It keeps its buffers, so that planning need not allocate.
#[derive(Clone, Debug, Default)]
pub(crate) struct Law {
    homes: Vec<Cluster>,
    /// By cluster of the goal tree: whether the current tree has it too.
    shared: Vec<bool>,
    moves: Vec<Move>,
}

impl Law {
    /// Every move that the law may return, deepest first; none once `tree` is `goal`.
    ///
    /// The law looks in a shared cluster K, with halves K_L and K_R in the goal, for a cluster I
    /// that has one child in each half. The child whose half holds I's sibling joins that sibling.
    /// If the sibling is mixed the choice is free, and both moves are listed.
    pub(crate) fn allowed(&mut self, tree: &Tree, goal: &Tree) -> &[Move] {
        tree.homes_in(goal, &mut self.homes);
        let homes = &self.homes;
        self.shared.clear();
        self.shared.resize(goal.cluster_count(), false);
        for cluster in tree.top_down() {
            self.shared[homes[cluster]] |= tree.size(cluster) == goal.size(homes[cluster]);
        }
        self.moves.clear();
        for cluster in tree.bottom_up() {
            let (home, children) = (homes[cluster], tree.children(cluster));
            let straddles = children.iter().all(|&child| homes[child] != home);
            if !straddles || !self.shared[home] || tree.size(cluster) == goal.size(home) {
                continue;
            }
            let half = |part: Cluster| goal.contains(goal.children(home)[0], homes[part]);
            let moves = children.into_iter().filter_map(|child| tree.move_at(child));
            self.moves.extend(moves.filter(|step| {
                homes[step.sinking] == home || half(step.sinking) == half(step.crossing)
            }));
        }
        &self.moves
    }
}

/// A tree cut down to some of its disks: their leaves from left to right, and between each two
/// the depth of the cluster that parts them.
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

    /// The moves that sort the disks into two halves: one for each cluster with one mixed child,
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
    /// The trees that the NNI control law may step to on the way to `goal`.
    ///
    /// Empty if this tree is `goal`, or if the two differ in their number of disks.
    pub fn steps_toward(&self, goal: &Tree) -> Vec<Tree> {
        if self.disk_count() != goal.disk_count() {
            return Vec::new();
        }
        Law::default().allowed(self, goal).iter().map(|&step| self.after(step)).collect()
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
