//! Maintains a cluster tree that the moving positions support. A split is kept until a centre
//! crosses its bisector.

use crate::control::Switch;
use crate::geometry::{Bisector, Body, Group, Vector, fill_centroids, two_means};
use crate::strategy::Log;
use crate::tree::{Cluster, Disk, Tree};

/// Lloyd's algorithm converges long before this, unless rounding makes it cycle.
const MAX_ROUNDS: usize = 200;

type Member<const D: usize> = (Vector<D>, Disk);

#[derive(Clone)]
pub(in crate::strategy) struct LiveTree<const D: usize> {
    pub(in crate::strategy) tree: Tree,
    centroids: Vec<Vector<D>>,
    /// In the order of the leaves, so that each cluster is one slice.
    members: Vec<Member<D>>,
}

/// A bisector, and the rounding tolerance by which a centre may be across it.
struct SplitLine<const D: usize>(Bisector<D>, f64);

impl<const D: usize> SplitLine<D> {
    fn between(group: &Group, first: Vector<D>, second: Vector<D>) -> Option<Self> {
        let bisector = Bisector::between(first, second)?;
        let rounding = group.rounding(bisector.midpoint);
        (bisector.distance > 2.0 * rounding).then_some(Self(bisector, 0.25 * rounding))
    }

    /// Whether a point of the first half, or with `side` at -1 of the second, has crossed.
    #[inline(always)]
    fn is_crossed(&self, point: Vector<D>, side: f64) -> bool {
        side * self.0.separation(point) < -self.1
    }
}

impl<const D: usize> LiveTree<D> {
    pub(in crate::strategy) fn new(tree: Tree) -> Self {
        Self { tree, centroids: Vec::new(), members: Vec::new() }
    }

    pub(in crate::strategy) fn follow(&mut self, group: &Group, x: &[Vector<D>], log: &mut Log) {
        fill_centroids(&self.tree, x, &mut self.centroids);
        self.members.clear();
        self.members
            .extend(self.tree.members(self.tree.root()).iter().map(|&disk| (x[disk], disk)));
        let Some(crossed_disk) =
            self.tree.top_down().find_map(|cluster| self.crossed_disk(group, cluster))
        else {
            return;
        };
        self.tree = self.rebuilt(group).unwrap_or_else(|| two_means(x, Some(&self.tree)));
        log.switch(Switch::Recluster(self.tree.clone(), crossed_disk));
    }

    fn line(&self, group: &Group, cluster: Cluster) -> Option<SplitLine<D>> {
        let [first, second] = Body::children(&self.tree, &self.centroids, cluster);
        SplitLine::between(group, first.centroid, second.centroid)
    }

    /// A disk on the wrong side of a cluster's bisector, if there is one.
    fn crossed_disk(&self, group: &Group, cluster: Cluster) -> Option<Disk> {
        let halves = self.tree.children(cluster).map(|half| &self.members[self.tree.span(half)]);
        // Two disks are always on their own sides.
        if self.tree.size(cluster) == 2 {
            return None;
        }
        let Some(line) = self.line(group, cluster) else { return Some(halves[0][0].1) };
        let crossed_disk = |half: &[Member<D>], side: f64| {
            half.iter().find(|member| line.is_crossed(member.0, side)).map(|member| member.1)
        };
        crossed_disk(halves[0], 1.0).or_else(|| crossed_disk(halves[1], -1.0))
    }

    /// Rebuilds the tree by bisecting 2-means, starting each split from the old tree's bisector.
    fn rebuilt(&mut self, group: &Group) -> Option<Tree> {
        let (mut members, count) = (std::mem::take(&mut self.members), self.tree.disk_count());
        let mut children: Vec<[Cluster; 2]> = Vec::with_capacity(count - 1);
        let mut parts = Vec::with_capacity(count - 1);
        parts.push((0..count, self.tree.root()));
        while let Some((span, was)) = parts.get(children.len()).cloned() {
            let part = &mut members[span.clone()];
            let (cut, were) = self.first_cut(group, part, was);
            let cut = span.start + run_lloyd(group, part, cut)?;
            children.push([(span.start..cut, were[0]), (cut..span.end, were[1])].map(|half| {
                if half.0.len() == 1 {
                    return members[half.0.start].1.leaf();
                }
                parts.push(half);
                Cluster::new(count + parts.len() - 1)
            }));
        }
        self.members = members;
        Some(Tree::from_children(children, Cluster::new(count)))
    }

    /// Partitions some disks by the highest bisector within the old cluster `was` that separates
    /// them. Returns the size of the first half, and the old clusters of the two halves.
    fn first_cut(
        &self,
        group: &Group,
        part: &mut [Member<D>],
        mut was: Cluster,
    ) -> (usize, [Cluster; 2]) {
        while part.len() > 2 && !self.tree.is_leaf(was) {
            let halves = self.tree.children(was);
            let Some(line) = self.line(group, was) else { break };
            let cut = partition(part, |&(point, disk), _| {
                line.is_crossed(point, -1.0)
                    || (!line.is_crossed(point, 1.0) && self.tree.contains(halves[0], disk.leaf()))
            });
            if (1..part.len()).contains(&cut) {
                return (cut, halves);
            }
            was = halves[usize::from(cut == 0)];
        }
        // No old bisector separates them, so the disk farthest from the first forms the second
        // half.
        let from = part[0].0;
        let away = |k: &usize| (part[*k].0 - from).norm_squared();
        let farthest = (0..part.len()).max_by(|a, b| away(a).total_cmp(&away(b)));
        part.swap(farthest.unwrap_or(0), part.len() - 1);
        (part.len() - 1, [was; 2])
    }
}

/// Moves the items that satisfy `is_first` to the front, and returns their number. The predicate is
/// called once per item, with its original index.
#[inline(always)]
fn partition<T>(items: &mut [T], is_first: impl Fn(&T, usize) -> bool) -> usize {
    let mut count = 0;
    for place in 0..items.len() {
        if is_first(&items[place], place) {
            if count != place {
                items.swap(count, place);
            }
            count += 1;
        }
    }
    count
}

/// Runs Lloyd's algorithm until no centre is across the bisector. Returns the size of the first
/// half.
fn run_lloyd<const D: usize>(
    group: &Group,
    part: &mut [Member<D>],
    mut cut: usize,
) -> Option<usize> {
    if part.len() == 2 {
        return Some(1);
    }
    for _ in 0..MAX_ROUNDS {
        // Sum offsets from one member, to keep precision far from the origin.
        let mean = |half: &[Member<D>]| {
            let origin = half.first()?.0;
            Some(
                origin
                    + half.iter().map(|member| member.0 - origin).sum::<Vector<D>>()
                        / half.len() as f64,
            )
        };
        let line = SplitLine::between(group, mean(&part[..cut])?, mean(&part[cut..])?)?;
        let crossed = |half: &[Member<D>], side: f64| {
            half.iter().any(|member| line.is_crossed(member.0, side))
        };
        if !crossed(&part[..cut], 1.0) && !crossed(&part[cut..], -1.0) {
            return Some(cut);
        }
        cut = partition(part, |member, place| {
            if place < cut {
                !line.is_crossed(member.0, 1.0)
            } else {
                line.is_crossed(member.0, -1.0)
            }
        });
    }
    None
}
