//! Finds the pairs of disks that come near each other, without trying all pairs.

use super::Vector;
use crate::tree::{Cluster, Disk, Tree};

/// A box around each cluster's disks, at both ends of a straight move. On the way the disks stay
/// inside the box between the two.
#[derive(Clone, Debug, Default)]
pub(crate) struct BroadPhase<const D: usize> {
    /// By cluster, then by end: the lowest corner and the highest.
    corners: Vec<[[Vector<D>; 2]; 2]>,
    pending: Vec<[Cluster; 2]>,
}

impl<const D: usize> BroadPhase<D> {
    /// Any tree gives the right pairs. One whose clusters are compact gives them quickly.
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

    /// Visits, among some others, each pair whose rims come within `reach`. A visit returns the
    /// reach from then on, or `None` to stop. Returns whether it got to the end.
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

/// A balanced tree whose clusters are compact all the way from `from` to `to`.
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
