//! The positions of locally steered disks, and the cluster tree that is kept up to date with them.

use super::live_tree::LiveTree;
use crate::control::Switch;
use crate::geometry::{BroadPhase, Configuration, Group, Vector};
use crate::strategy::{Change, Log, Start};
use crate::tree::Tree;

#[derive(Clone)]
pub(in crate::strategy) struct Motion<const D: usize> {
    pub(in crate::strategy) x: Vec<Vector<D>>,
    /// Where the disks are to be after this tick.
    pub(in crate::strategy) next: Vec<Vector<D>>,
    pub(in crate::strategy) live: LiveTree<D>,
    pub(in crate::strategy) goal_tree: Tree,
    pub(in crate::strategy) boxes: BroadPhase<D>,
}

impl<const D: usize> Motion<D> {
    pub(in crate::strategy) fn new(Start { x, tree, goal_tree }: Start<'_>) -> Self {
        Self {
            x: x.padded(),
            next: x.padded(),
            live: LiveTree::new(tree),
            goal_tree,
            boxes: BroadPhase::default(),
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

    /// Moves the disks a little, to `x`, and updates the tree.
    pub(in crate::strategy) fn correct(&mut self, group: &Group, x: &Configuration, log: &mut Log) {
        x.write_to(&mut self.x);
        self.live.follow(group, &self.x, log);
    }

    /// Moves the disks to `next`, updates the tree, and writes the new positions to `x`.
    pub(in crate::strategy) fn commit(
        &mut self,
        group: &Group,
        x: &mut Configuration,
        log: &mut Log,
    ) {
        std::mem::swap(&mut self.x, &mut self.next);
        self.live.follow(group, &self.x, log);
        x.assign(&self.x);
    }
}
