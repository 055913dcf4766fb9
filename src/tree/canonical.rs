//! The canonical form of a tree: equal trees get the same order of children and the same cluster
//! ids.

use super::{Cluster, Tree};

impl Tree {
    /// Gives a cluster's children, the one with the lowest disk first.
    pub(super) fn ordered_children(&self) -> impl Fn(Cluster) -> [Cluster; 2] {
        let mut lowest: Vec<Cluster> = Cluster::all(self.cluster_count()).collect();
        for cluster in self.bottom_up() {
            let [left, right] = self.children(cluster);
            lowest[cluster] = lowest[left].min(lowest[right]);
        }
        move |cluster| {
            let [left, right] = self.children(cluster);
            if lowest[left] < lowest[right] { [left, right] } else { [right, left] }
        }
    }

    /// The tree with its children in that order, and its clusters numbered in post-order. Sums run
    /// in the order of the children, so this makes equal trees give the same run, bit for bit.
    pub(crate) fn canonical(&self) -> Tree {
        let (ordered, disks) = (self.ordered_children(), self.disk_count());
        // Each cluster, then its second child, then its first: the reverse of post-order.
        let (mut pending, mut splits) = (vec![self.root], Vec::new());
        while let Some(cluster) = pending.pop() {
            if !self.is_leaf(cluster) {
                splits.push(cluster);
                pending.extend(ordered(cluster));
            }
        }
        let mut new_ids: Vec<Cluster> = Cluster::all(self.cluster_count()).collect();
        let mut children = Vec::with_capacity(splits.len());
        for &cluster in splits.iter().rev() {
            new_ids[cluster] = Cluster::new(disks + children.len());
            children.push(ordered(cluster).map(|child| new_ids[child]));
        }
        Tree::from_children(children, new_ids[self.root])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_trees_get_one_numbering() {
        for tree in (1..=6).flat_map(Tree::all) {
            let (canonical, read) = (tree.canonical(), tree.to_string().parse::<Tree>().unwrap());
            assert_eq!(canonical, tree);
            assert_eq!((&canonical.children, canonical.root), (&read.children, read.root));
        }
        let tree: Tree = "((4,2),(3,1))".parse().unwrap();
        assert_eq!(tree.children, [[0, 2], [1, 3], [4, 5]].map(|pair| pair.map(Cluster::new)));
    }
}
