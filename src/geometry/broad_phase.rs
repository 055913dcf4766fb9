//! Broad-phase collision detection: finds the pairs of disks that come near each other during a
//! straight move, without testing all pairs.

use super::Vector;
use crate::tree::{Cluster, Disk, Tree};

/// A bounding volume hierarchy over a cluster tree. Each cluster has an axis-aligned box at the
/// start and at the end of the move; in between, its disks stay inside the interpolated box.
#[derive(Clone, Debug, Default)]
pub(crate) struct BroadPhase<const D: usize> {
    /// By cluster, then by end: the lowest corner and the highest.
    corners: Vec<[[Vector<D>; 2]; 2]>,
    pending: Vec<[Cluster; 2]>,
}

impl<const D: usize> BroadPhase<D> {
    /// Computes the boxes. Any tree gives the right pairs; one with compact clusters is faster.
    pub(crate) fn fit(&mut self, tree: &Tree, radii: &[f64], [from, to]: [&[Vector<D>]; 2]) {
        self.corners.clear();
        self.corners.extend(from.iter().zip(to).zip(radii).map(|((from, to), &radius)| {
            [from, to].map(|at| [at.add_scalar(-radius), at.add_scalar(radius)])
        }));
        self.corners.resize(tree.cluster_count(), self.corners[0]);
        for cluster in tree.bottom_up() {
            let [a, b] = tree.children(cluster).map(|child| &self.corners[child]);
            self.corners[cluster] =
                [0, 1].map(|end| [a[end][0].inf(&b[end][0]), a[end][1].sup(&b[end][1])]);
        }
    }

    /// Whether there is a moment at which two boxes are within `reach` along every axis.
    #[inline(always)]
    fn meet(&self, [a, b]: [Cluster; 2], reach: f64) -> bool {
        let (a, b, mut first, mut last) = (&self.corners[a], &self.corners[b], 0.0_f64, 1.0_f64);
        for (low, high) in [(a, b), (b, a)] {
            for axis in 0..D {
                let [start, end] = [0, 1].map(|end| high[end][0][axis] - low[end][1][axis] - reach);
                match (start > 0.0, end > 0.0) {
                    (true, true) => return false,
                    (true, false) => first = first.max(start / (start - end)),
                    (false, true) => last = last.min(start / (start - end)),
                    (false, false) => {}
                }
            }
        }
        first <= last
    }

    /// Visits every pair whose surfaces come within `reach`, and possibly other pairs. `visit`
    /// returns the reach to use from then on, or `None` to stop. Returns false if it was stopped.
    pub(crate) fn near_pairs(
        &mut self,
        tree: &Tree,
        mut reach: f64,
        mut visit: impl FnMut([Disk; 2]) -> Option<f64>,
    ) -> bool {
        self.pending.clear();
        for cluster in tree.bottom_up() {
            self.pending.push(tree.children(cluster));
            while let Some([a, b]) = self.pending.pop() {
                if !self.meet([a, b], reach) {
                    continue;
                }
                let (larger, other) = if tree.size(a) < tree.size(b) { (b, a) } else { (a, b) };
                if !tree.is_leaf(larger) {
                    self.pending.extend(tree.children(larger).map(|child| [child, other]));
                    continue;
                }
                let Some(next) = visit([a.min(b), a.max(b)].map(|leaf| Disk::new(leaf.index())))
                else {
                    return false;
                };
                reach = next;
            }
        }
        true
    }
}

/// A balanced tree whose clusters stay compact while the disks move from `ends[0]` to `ends[1]`.
/// Each cluster is split at the median of its widest coordinate, as in a k-d tree.
pub(crate) fn tree_of_segments<const D: usize>(ends: [&[Vector<D>]; 2]) -> Tree {
    Tree::by_halving(ends[0].len(), |members| {
        let width = |&(end, axis): &(usize, usize)| {
            let values = members.iter().map(|&disk| ends[end][disk][axis]);
            values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
        };
        let choices = (0..2).flat_map(|end| (0..D).map(move |axis| (end, axis)));
        let widest =
            choices.map(|choice| (width(&choice), choice)).max_by(|a, b| a.0.total_cmp(&b.0));
        let ((end, axis), half) = (widest.map_or((0, 0), |widest| widest.1), members.len() / 2);
        members.select_nth_unstable_by(half, |&a, &b| {
            ends[end][a][axis].total_cmp(&ends[end][b][axis]).then(a.cmp(&b))
        });
        half
    })
}
