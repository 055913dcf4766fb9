//! Positions the nodes of a dendrogram, and animates them when the tree changes.

use crate::geometry::VectorExt;
use crate::picture::primitives::easing;
use crate::picture::{Point, point};
use crate::tree::{Cluster, Disk, Tree};

/// Node positions in the unit square. x runs from 0 at the root to 1 at the leaves, and y from 0 at
/// the top to 1 at the bottom.
#[derive(Clone, Debug)]
pub(crate) struct TreeLayout {
    pub(super) tree: Tree,
    /// Indexed by cluster.
    pub(super) nodes: Vec<Point>,
}

impl TreeLayout {
    /// Orders the leaves as closely to their order in `goal` as the tree allows.
    pub(crate) fn new(tree: &Tree, goal: &Tree) -> Self {
        let count = tree.disk_count();
        let (mut ranks, mut heights) =
            (vec![0.0; tree.cluster_count()], vec![0.0_f64; tree.cluster_count()]);
        Disk::all(count).for_each(|disk| ranks[disk.leaf()] = goal.span(disk.leaf()).start as f64);
        for cluster in tree.bottom_up() {
            let [a, b] = tree.children(cluster);
            ranks[cluster] = ranks[a] + ranks[b];
            // In a large tree one move can change the height, which would shift every node, so use
            // the cluster's size instead.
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

    /// The position of a cluster's parent, where its branch starts.
    pub(super) fn anchor(&self, cluster: Cluster) -> Point {
        self.nodes[self.tree.parent(cluster).unwrap_or(cluster)]
    }

    /// Moves smoothly toward the layout of `tree`, over a time step of `seconds`. Returns whether
    /// it is still moving.
    ///
    /// When the tree changes, each cluster starts from its old position, so that subtrees visibly
    /// slide. Each node stays vertically between its children and on the root's side of them, so
    /// the drawing is always a valid tree.
    pub(crate) fn follow(&mut self, tree: &Tree, goal: &Tree, seconds: f64) -> bool {
        let mut next = Self::new(tree, goal);
        let mut homes = Vec::new();
        if tree.disk_count() == self.tree.disk_count() {
            tree.homes_in(&self.tree, &mut homes);
        }
        let (fraction, mut farthest) = (easing(seconds, 0.16), 0.0_f64);
        for (cluster, home) in Cluster::all(homes.len()).zip(homes) {
            let (position, old) = (&mut next.nodes[cluster], self.nodes[home]);
            farthest = farthest.max((*position - old).norm());
            *position = old.toward(*position, fraction);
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
    fn a_move_is_animated_and_converges() {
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
    fn the_drawing_stays_a_valid_tree_during_rapid_changes() {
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
