//! What follows every tick of steering or going straight: the smallest gap, and the tree.

use super::LONGEST_STRIDE;
use super::live_tree::LiveTree;
use super::neighbours::{NEAR, Pair};
use crate::control::Switch;
use crate::geometry::{Boxes, Configuration, Group, Vector, VectorExt};
use crate::strategy::{Change, Log, Start};
use crate::tree::{Disk, Tree};

#[derive(Clone)]
pub(in crate::strategy) struct Motion<const D: usize> {
    pub(in crate::strategy) x: Vec<Vector<D>>,
    /// Where the disks are to be after this tick.
    pub(in crate::strategy) next: Vec<Vector<D>>,
    pub(in crate::strategy) live: LiveTree<D>,
    pub(in crate::strategy) goal_tree: Tree,
    pub(in crate::strategy) boxes: Boxes<D>,
}

impl<const D: usize> Motion<D> {
    pub(in crate::strategy) fn new(Start { x, tree, goal_tree }: Start<'_>) -> Self {
        Self {
            x: x.padded(),
            next: x.padded(),
            live: LiveTree::new(tree),
            goal_tree,
            boxes: Boxes::default(),
        }
    }

    pub(in crate::strategy) fn adapt(&mut self, change: Change, x: &Configuration, log: &mut Log) {
        match change {
            Change::Goal(tree) => self.goal_tree = tree,
            Change::Positions(tree) if tree != self.live.tree => {
                log.switch(Switch::Jump(tree.clone()));
                self.live.tree = tree;
            }
            Change::Positions(_) | Change::Settings => {}
        }
        self.x = x.padded();
    }

    /// Moves the disks to `next`. After a tick of steering, `near` are its pairs and its stride.
    pub(in crate::strategy) fn commit(
        &mut self,
        group: &Group,
        near: Option<(&[Pair], f64)>,
        x: &mut Configuration,
        log: &mut Log,
    ) {
        log.least_gap = self.least_gap(group, near, log.least_gap);
        std::mem::swap(&mut self.x, &mut self.next);
        self.live.follow(group, &self.x, log);
        x.assign(&self.x);
    }

    /// The smaller of `least` and the smallest gap on the way from `x` to `next`.
    fn least_gap(&mut self, group: &Group, near: Option<(&[Pair], f64)>, mut least: f64) -> f64 {
        let (radii, x, next) = (&group.radii, &self.x, &self.next);
        let gap = |[a, b]: [Disk; 2]| {
            (x[a] - x[b]).closest_approach(next[a] - next[b]) - radii[a] - radii[b]
        };
        if let Some((pairs, stride)) =
            near.filter(|_| least < (NEAR - 2.0 * LONGEST_STRIDE) * group.size)
        {
            let reach = least + 2.0 * stride;
            let may_be_less = |&[a, b]: &[Disk; 2]| {
                (x[a] - x[b]).norm_squared() < (radii[a] + radii[b] + reach).powi(2)
            };
            return pairs
                .iter()
                .map(|pair| pair.disks)
                .filter(may_be_less)
                .map(gap)
                .fold(least, f64::min);
        }
        self.boxes.fit(&self.live.tree, radii, [x, next]);
        self.boxes.near_pairs(&self.live.tree, least.max(0.0), |pair| {
            least = least.min(gap(pair));
            Some(least.max(0.0))
        });
        least
    }
}
