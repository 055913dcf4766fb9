//! The space of all trees on n disks: its size and its members.

use super::edit::replace_node;
use super::{Cluster, Tree};

impl Tree {
    /// The number of trees on `disks` leaves, (2n - 3)!!, or `None` if that overflows.
    pub fn count(disks: usize) -> Option<u128> {
        (2..disks).try_fold(u128::from(disks > 0), |count, n| count.checked_mul(2 * n as u128 - 1))
    }

    /// Every tree on `disks` leaves, one at a time. See [`Tree::count`] for how many that is.
    pub fn all(disks: usize) -> impl Iterator<Item = Tree> {
        (0..Self::count(disks).unwrap_or(u128::MAX)).map(move |rank| Self::ranked(disks, rank))
    }

    /// Disk k can join the tree of the earlier disks above any of its 2k - 1 nodes. The digits of
    /// `rank` say which.
    fn ranked(disks: usize, mut rank: u128) -> Tree {
        let mut children: Vec<[Cluster; 2]> = Vec::new();
        let mut root = Cluster::new(0);
        for k in 1..disks {
            let choices = 2 * k as u128 - 1;
            let digit = (rank % choices) as usize;
            rank /= choices;
            let below = Cluster::new(if digit < k { digit } else { disks + digit - k });
            replace_node(&mut children, &mut root, below, Cluster::new(disks + k - 1));
            children.push([below, Cluster::new(k)]);
        }
        Tree::from_children(children, root)
    }
}
