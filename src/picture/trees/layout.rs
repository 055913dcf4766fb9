//! Where the nodes of a tree stand, and how they glide when the tree changes.

use crate::geometry::VectorExt;
use crate::picture::primitives::easing;
use crate::picture::{Point, point};
use crate::tree::{Cluster, Disk, Tree};

/// DiskPoints run from (0, ·) at the root to (1, ·) at the leaves, and from (·, 0) to (·, 1) down them.
#[derive(Clone, Debug)]
pub(crate) struct TreeLayout {
    pub(super) tree: Tree,
    /// By cluster.
    pub(super) nodes: Vec<Point>,
}

impl TreeLayout {
    /// The leaves stand as nearly in the order of `goal` as the tree allows.
    pub(crate) fn new(tree: &Tree, goal: &Tree) -> Self {
        let count = tree.disk_count();
        let (mut ranks, mut heights) =
            (vec![0.0; tree.cluster_count()], vec![0.0_f64; tree.cluster_count()]);
        Disk::all(count).for_each(|disk| ranks[disk.leaf()] = goal.span(disk.leaf()).start as f64);
        for cluster in tree.bottom_up() {
            let [a, b] = tree.children(cluster);
            ranks[cluster] = ranks[a] + ranks[b];
            // One move can change the height of a large tree, and with it every node's place.
            heights[cluster] = if count <= 32 {
                heights[a].max(heights[b]) + 1.0
            } else {
                (tree.size(cluster) as f64).log2()
            };
        }
        let mut first_rows = vec![0; tree.cluster_count()];
        for cluster in tree.top_down() {
            let mut halves = tree.children(cluster);
            let mean = |half: Cluster| ranks[half] / tree.size(half) as f64;
            halves.sort_by(|&a, &b| mean(a).total_cmp(&mean(b)));
            first_rows[halves[0]] = first_rows[cluster];
            first_rows[halves[1]] = first_rows[cluster] + tree.size(halves[0]);
        }
        let mut nodes = Vec::from_iter(
            first_rows.iter().map(|&row| point(1.0, (row as f64 + 0.5) / count as f64)),
        );
        for cluster in tree.bottom_up() {
            let [a, b] = tree.children(cluster).map(|half| nodes[half].y);
            nodes[cluster] = point(1.0 - heights[cluster] / heights[tree.root()], (a + b) / 2.0);
        }
        Self { tree: tree.clone(), nodes }
    }

    /// Where a cluster's stem starts.
    pub(super) fn anchor(&self, cluster: Cluster) -> Point {
        self.nodes[self.tree.parent(cluster).unwrap_or(cluster)]
    }

    /// Eases toward the layout of `tree` for `seconds`. Returns whether there is still a way to go.
    ///
    /// A cluster keeps its place across a change of tree, so that in a move the subtrees are seen
    /// to slide. Each node stays between its children and short of them, so the tree stays whole.
    pub(crate) fn follow(&mut self, tree: &Tree, goal: &Tree, seconds: f64) -> bool {
        let mut next = Self::new(tree, goal);
        let mut homes = Vec::new();
        if tree.disk_count() == self.tree.disk_count() {
            tree.homes_in(&self.tree, &mut homes);
        }
        let (share, mut farthest) = (easing(seconds, 0.16), 0.0_f64);
        for (cluster, home) in Cluster::all(homes.len()).zip(homes) {
            let (place, old) = (&mut next.nodes[cluster], self.nodes[home]);
            farthest = farthest.max((*place - old).norm());
            *place = old.toward(*place, share);
        }
        for cluster in tree.bottom_up() {
            let [a, b] = tree.children(cluster).map(|half| next.nodes[half]);
            next.nodes[cluster] = point(next.nodes[cluster].x.min(a.x).min(b.x), (a.y + b.y) / 2.0);
        }
        *self = next;
        farthest > 1e-3
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_move_glides_and_comes_to_rest() {
        let [before, after]: [Tree; 2] =
            ["((1,3),2)", "((1,2),3)"].map(|text| text.parse().unwrap());
        let (start, end) = (TreeLayout::new(&before, &after), TreeLayout::new(&after, &after));
        let mut layout = start.clone();
        assert!(layout.follow(&after, &after, 0.05));
        let moved = (0..3).find(|&leaf| start.nodes[leaf] != end.nodes[leaf]).unwrap();
        let [a, b, c] = [&start, &layout, &end].map(|layout| layout.nodes[moved].y);
        assert!((b - a) * (c - b) > 0.0);
        while layout.follow(&after, &after, 0.05) {}
        assert!(layout.nodes.iter().zip(&end.nodes).all(|(a, b)| (*a - *b).norm() < 1e-3));
    }

    #[test]
    fn the_tree_stays_whole_however_fast_it_changes() {
        let goal = Tree::all(6).next().unwrap();
        let mut layout = TreeLayout::new(&goal, &goal);
        for tree in Tree::all(6).step_by(7) {
            layout.follow(&tree, &goal, 0.02);
            for cluster in tree.top_down() {
                let ([a, b], node) = (tree.children(cluster), layout.nodes[cluster]);
                assert_eq!([layout.anchor(a), layout.anchor(b)], [node; 2]);
                let [a, b] = [layout.nodes[a], layout.nodes[b]];
                assert!(node.x <= a.x.min(b.x) && (node.y - a.y) * (node.y - b.y) <= 0.0);
            }
        }
    }
}
