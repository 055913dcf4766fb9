//! Edits to a tree: moving a subtree (prune and regraft), and adding and removing disks.

use super::{Cluster, Disk, Tree};

/// Replaces `old` with `new` as a child of its parent, or as the root.
pub(super) fn replace_node(
    children: &mut [[Cluster; 2]],
    root: &mut Cluster,
    old: Cluster,
    new: Cluster,
) {
    *children.iter_mut().flatten().find(|child| **child == old).unwrap_or(root) = new;
}

impl Tree {
    /// The tree with `moved` cut out and made the sibling of `beside`. `None` if that is
    /// impossible or changes nothing.
    pub(crate) fn regrafted(&self, moved: Cluster, beside: Cluster) -> Option<Tree> {
        let (parent, sibling) = (self.parent(moved)?, self.sibling(moved)?);
        if self.contains(moved, beside) || beside == parent || beside == sibling {
            return None;
        }
        let (mut children, mut root) = (self.children.clone(), self.root);
        replace_node(&mut children, &mut root, parent, sibling);
        replace_node(&mut children, &mut root, beside, parent);
        children[parent.index() - self.disk_count()] = [beside, moved];
        Some(Tree::from_children(children, root))
    }

    /// The tree with one more disk, as the sibling of `beside`.
    pub(crate) fn with_disk(&self, beside: Disk) -> Tree {
        let shifted =
            |cluster: Cluster| Cluster::new(cluster.index() + usize::from(!self.is_leaf(cluster)));
        let (mut children, mut root) = (
            Vec::from_iter(self.children.iter().map(|pair| pair.map(shifted))),
            shifted(self.root),
        );
        replace_node(
            &mut children,
            &mut root,
            beside.leaf(),
            Cluster::new(self.cluster_count() + 1),
        );
        children.push([beside.leaf(), Cluster::new(self.disk_count())]);
        Tree::from_children(children, root)
    }

    /// The tree in which disk i becomes `new_ids[i]`, or is removed if that is `None`. The new ids
    /// must cover 0, 1, 2 and so on without gaps. Returns `None` if no disk is left.
    pub(crate) fn renamed(&self, new_ids: &[Option<Disk>]) -> Option<Tree> {
        let count = new_ids.iter().flatten().count();
        let mut images = Vec::from_iter(new_ids.iter().map(|name| name.map(Disk::leaf)));
        images.resize(self.cluster_count(), None);
        let mut children = Vec::new();
        for cluster in self.bottom_up() {
            images[cluster] = match self.children(cluster).map(|child| images[child]) {
                [Some(a), Some(b)] => {
                    children.push([a, b]);
                    Some(Cluster::new(count + children.len() - 1))
                }
                [a, b] => a.or(b),
            };
        }
        Some(Tree::from_children(children, images[self.root]?))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_regrafted_subtree_has_its_new_sibling() {
        for tree in Tree::all(5) {
            for (moved, beside) in
                Cluster::all(9).flat_map(|a| Cluster::all(9).map(move |b| (a, b)))
            {
                let Some(next) = tree.regrafted(moved, beside) else { continue };
                assert_eq!(next.sibling(moved), Some(beside));
                assert_eq!(next.members(moved), tree.members(moved));
                assert_eq!(next.to_string().parse::<Tree>().unwrap(), next);
                assert_ne!(next, tree);
            }
        }
    }

    #[test]
    fn disks_can_be_added_and_removed() {
        let tree: Tree = "((1,3),2)".parse().unwrap();
        let larger = tree.with_disk(Disk::new(1));
        assert_eq!(larger.to_string(), "((1,3),(2,4));");
        let new_ids = [None, Some(0), Some(1), Some(2)].map(|name| name.map(Disk::new));
        assert_eq!(larger.renamed(&new_ids).unwrap().to_string(), "((1,3),2);");
        assert_eq!("1".parse::<Tree>().unwrap().with_disk(Disk::new(0)).to_string(), "(1,2);");
    }
}
