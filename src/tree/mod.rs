//! Cluster hierarchies as rooted binary trees: Newick text, NNI moves and the NNI control law.
//!
//! Nothing here uses geometry. Nothing recurses either, so a very deep tree cannot overflow the
//! stack.

mod canonical;
mod edit;
mod ids;
mod law;
mod newick;
mod nni;
mod space;

use std::ops::Range;

pub(crate) use ids::{Cluster, Disk};
pub(crate) use law::NniLaw;
pub use newick::NewickError;
pub(crate) use nni::Move;

/// A cluster hierarchy: a rooted binary tree with one leaf for each disk.
///
/// It reads and prints as Newick with disks numbered from 1. The order of a node's two children
/// carries no meaning.
///
/// ```
/// use hiernav::Tree;
///
/// let tree: Tree = "(3,(2,1))".parse()?;
/// assert_eq!(tree.to_string(), "((1,2),3);");
/// assert_eq!(tree.moves_to(&"((1,3),2);".parse()?), Some(1));
/// # Ok::<(), hiernav::NewickError>(())
/// ```
#[derive(Clone)]
pub struct Tree {
    /// The children of cluster `n + i`.
    children: Vec<[Cluster; 2]>,
    root: Cluster,
    // `reindex` derives the remaining fields from the two above.
    parent: Vec<Cluster>,
    /// The disks in the left-to-right order of the leaves.
    order: Vec<Disk>,
    /// By cluster: its range in `order`.
    span: Vec<Range<u32>>,
    /// The inner nodes, in breadth-first order.
    splits: Vec<Cluster>,
}

impl Tree {
    /// Builds the tree in which cluster `n + i` has the children `children[i]`.
    pub(crate) fn from_children(children: Vec<[Cluster; 2]>, root: Cluster) -> Self {
        let disks = children.len() + 1;
        let mut tree = Self {
            children,
            root,
            parent: vec![root; 2 * disks - 1],
            order: vec![Disk::default(); disks],
            span: vec![0..1; 2 * disks - 1],
            splits: Vec::with_capacity(disks - 1),
        };
        tree.reindex();
        tree
    }

    /// Builds a tree from the root down. `halve` reorders a cluster's disks into two halves, and
    /// returns the size of the first.
    pub(crate) fn by_halving(disks: usize, mut halve: impl FnMut(&mut [Disk]) -> usize) -> Self {
        let mut order: Vec<Disk> = Disk::all(disks).collect();
        let mut children: Vec<[Cluster; 2]> = Vec::with_capacity(disks - 1);
        // Cluster n + i is the range `spans[i]` of `order`.
        let mut spans = Vec::from_iter((disks > 1).then_some(0..disks));
        while let Some(span) = spans.get(children.len()).cloned() {
            let cut = span.start + halve(&mut order[span.clone()]);
            children.push([span.start..cut, cut..span.end].map(|half| {
                if half.len() == 1 {
                    return order[half.start].leaf();
                }
                spans.push(half);
                Cluster::new(disks + spans.len() - 1)
            }));
        }
        Self::from_children(children, Cluster::new(if disks > 1 { disks } else { 0 }))
    }

    /// Lays the leaves out so that every cluster is one slice of `order`.
    fn reindex(&mut self) {
        self.splits.clear();
        self.parent[self.root] = self.root;
        if !self.is_leaf(self.root) {
            self.splits.push(self.root);
        }
        for next in 0..self.children.len() {
            let cluster = self.splits[next];
            for child in self.children(cluster) {
                self.parent[child] = cluster;
                if !self.is_leaf(child) {
                    self.splits.push(child);
                }
            }
        }
        for &cluster in self.splits.iter().rev() {
            let [left, right] = self.children(cluster);
            self.span[cluster] = 0..(self.size(left) + self.size(right)) as u32;
        }
        for &cluster in &self.splits {
            let [left, right] = self.children(cluster);
            let Range { start, end } = self.span[cluster].clone();
            let middle = start + self.size(left) as u32;
            self.span[left] = start..middle;
            self.span[right] = middle..end;
        }
        for disk in Disk::all(self.order.len()) {
            self.order[self.span[disk.leaf()].start as usize] = disk;
        }
    }

    /// The number of leaves.
    pub fn disk_count(&self) -> usize {
        self.order.len()
    }

    /// The number of nodes, leaves included.
    pub(crate) fn cluster_count(&self) -> usize {
        self.parent.len()
    }

    pub(crate) fn root(&self) -> Cluster {
        self.root
    }

    pub(crate) fn is_leaf(&self, cluster: Cluster) -> bool {
        cluster.index() < self.order.len()
    }

    /// The children of a cluster that is not a leaf.
    pub(crate) fn children(&self, cluster: Cluster) -> [Cluster; 2] {
        self.children[cluster.index() - self.order.len()]
    }

    pub(crate) fn parent(&self, cluster: Cluster) -> Option<Cluster> {
        (cluster != self.root).then(|| self.parent[cluster])
    }

    /// The other child of a cluster's parent: the paper's local complement.
    pub(crate) fn sibling(&self, cluster: Cluster) -> Option<Cluster> {
        let [left, right] = self.children(self.parent(cluster)?);
        Some(if left == cluster { right } else { left })
    }

    /// The clusters that strictly contain `cluster`, smallest first.
    pub(crate) fn ancestors(&self, cluster: Cluster) -> impl Iterator<Item = Cluster> {
        std::iter::successors(self.parent(cluster), |&above| self.parent(above))
    }

    /// Every cluster that is not a leaf, each before its children.
    pub(crate) fn top_down(&self) -> impl DoubleEndedIterator<Item = Cluster> + Clone {
        self.splits.iter().copied()
    }

    /// Every cluster that is not a leaf, each after its children.
    pub(crate) fn bottom_up(&self) -> impl Iterator<Item = Cluster> + Clone {
        self.top_down().rev()
    }

    /// The indices of a cluster's disks in the left-to-right order of the leaves.
    pub(crate) fn span(&self, cluster: Cluster) -> Range<usize> {
        let span = &self.span[cluster];
        span.start as usize..span.end as usize
    }

    pub(crate) fn members(&self, cluster: Cluster) -> &[Disk] {
        &self.order[self.span(cluster)]
    }

    pub(crate) fn size(&self, cluster: Cluster) -> usize {
        let span = &self.span[cluster];
        (span.end - span.start) as usize
    }

    /// Whether `inner` is `outer` or lies below it.
    pub(crate) fn contains(&self, outer: Cluster, inner: Cluster) -> bool {
        let (outer, inner) = (&self.span[outer], &self.span[inner]);
        outer.start <= inner.start && inner.end <= outer.end
    }

    /// The smallest cluster that holds both.
    pub(crate) fn common_ancestor(&self, a: Cluster, b: Cluster) -> Cluster {
        let (mut cluster, other) = if self.size(a) < self.size(b) { (b, a) } else { (a, b) };
        while !self.contains(cluster, other) {
            cluster = self.parent[cluster];
        }
        cluster
    }

    /// Whether the two trees are equal and also use the same cluster ids. This is cheaper than
    /// `==`.
    pub(crate) fn is_copy_of(&self, other: &Tree) -> bool {
        self.root() == other.root() && self.children == other.children
    }

    /// Whether the tree has a cluster of exactly these disks.
    pub(crate) fn has(&self, disks: &[Disk]) -> bool {
        self.home_of(disks).is_some_and(|home| self.size(home) == disks.len())
    }

    /// The smallest cluster that holds some disks.
    pub(crate) fn home_of(&self, disks: &[Disk]) -> Option<Cluster> {
        disks.iter().map(|disk| disk.leaf()).reduce(|a, b| self.common_ancestor(a, b))
    }

    /// Fills `homes` with, for each cluster of this tree, the smallest of `other` that holds it.
    pub(crate) fn homes_in(&self, other: &Tree, homes: &mut Vec<Cluster>) {
        homes.clear();
        homes.extend(Cluster::all(self.cluster_count()));
        for cluster in self.bottom_up() {
            let [left, right] = self.children(cluster);
            homes[cluster] = other.common_ancestor(homes[left], homes[right]);
        }
    }

    /// For each cluster of this tree, the cluster of `other` with the same disks, if it has one.
    pub(crate) fn matching_clusters(&self, other: &Tree) -> Vec<Option<Cluster>> {
        let mut homes = Vec::new();
        self.homes_in(other, &mut homes);
        Cluster::all(homes.len())
            .map(|cluster| Some(homes[cluster]).filter(|&h| other.size(h) == self.size(cluster)))
            .collect()
    }
}

impl PartialEq for Tree {
    fn eq(&self, other: &Self) -> bool {
        self.disk_count() == other.disk_count()
            && self.matching_clusters(other).iter().all(Option::is_some)
    }
}

impl Eq for Tree {}

impl std::fmt::Debug for Tree {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        std::fmt::Display::fmt(self, f)
    }
}
