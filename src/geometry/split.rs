//! The geometry of a split: the centroids of two sibling clusters, their bisector, and each disk's
//! separation η from it.

use super::{Vector, VectorExt};
use crate::tree::{Cluster, Disk, Tree};

pub(crate) fn centroid<const D: usize>(x: &[Vector<D>], members: &[Disk]) -> Vector<D> {
    members.iter().map(|&disk| x[disk]).sum::<Vector<D>>() / members.len() as f64
}

/// Fills `centroids` with the centroid of every cluster of `tree`, in linear time.
pub(crate) fn fill_centroids<const D: usize>(
    tree: &Tree,
    x: &[Vector<D>],
    centroids: &mut Vec<Vector<D>>,
) {
    centroids.resize(tree.cluster_count(), Vector::zeros());
    centroids[..x.len()].copy_from_slice(x);
    for cluster in tree.bottom_up() {
        let [left, right] = Body::children(tree, centroids, cluster);
        centroids[cluster] = left.joint_centroid(&right);
    }
}

pub(crate) fn translate<const D: usize>(x: &mut [Vector<D>], members: &[Disk], shift: Vector<D>) {
    for &disk in members {
        x[disk] += shift;
    }
}

/// Changes the first body's offset from the second by `relative`, and keeps their joint centroid.
/// `x` may hold positions or velocities.
pub(crate) fn push_apart<const D: usize>(
    x: &mut [Vector<D>],
    [first, second]: &[Body<'_, D>; 2],
    relative: Vector<D>,
) {
    let share = second.mass() / (first.mass() + second.mass());
    translate(x, first.members, relative * share);
    translate(x, second.members, relative * (share - 1.0));
}

/// A cluster treated as a rigid body: its disks and their centroid. Each disk has mass 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Body<'a, const D: usize> {
    pub(crate) members: &'a [Disk],
    pub(crate) centroid: Vector<D>,
}

impl<'a, const D: usize> Body<'a, D> {
    #[inline(always)]
    pub(crate) fn of(tree: &'a Tree, centroids: &[Vector<D>], cluster: Cluster) -> Self {
        Self { members: tree.members(cluster), centroid: centroids[cluster] }
    }

    #[inline(always)]
    pub(crate) fn children(tree: &'a Tree, centroids: &[Vector<D>], cluster: Cluster) -> [Self; 2] {
        let [left, right] = tree.children(cluster);
        [Self::of(tree, centroids, left), Self::of(tree, centroids, right)]
    }

    #[inline(always)]
    pub(crate) fn mass(&self) -> f64 {
        self.members.len() as u32 as f64
    }

    #[inline(always)]
    pub(crate) fn joint_centroid(&self, other: &Self) -> Vector<D> {
        self.centroid.toward(other.centroid, other.mass() / (self.mass() + other.mass()))
    }

    /// How far the disks' surfaces reach from the centroid along the unit vector `direction`.
    #[inline(always)]
    pub(crate) fn reach(&self, x: &[Vector<D>], radii: &[f64], direction: Vector<D>) -> f64 {
        self.members.iter().fold(0.0, |reach, &disk| {
            let surface = (x[disk] - self.centroid).dot(&direction) + radii[disk];
            if surface > reach { surface } else { reach }
        })
    }
}

/// The hyperplane halfway between two centroids.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bisector<const D: usize> {
    /// m: the midpoint of the centroids.
    pub(crate) midpoint: Vector<D>,
    /// s / ‖s‖: the unit normal, which points to the first centroid.
    pub(crate) normal: Vector<D>,
    /// ‖s‖: the distance between the centroids.
    pub(crate) distance: f64,
}

impl<const D: usize> Bisector<D> {
    /// `None` if the centroids coincide: such a split is not supported.
    #[inline(always)]
    pub(crate) fn between(first: Vector<D>, second: Vector<D>) -> Option<Self> {
        let distance = (first - second).norm();
        (distance > 0.0).then(|| Self {
            midpoint: (first + second) * 0.5,
            normal: (first - second) / distance,
            distance,
        })
    }

    #[inline(always)]
    pub(crate) fn of([first, second]: &[Body<'_, D>; 2]) -> Option<Self> {
        Self::between(first.centroid, second.centroid)
    }

    /// η = (x - m) · s / ‖s‖ for a point of the first cluster; for one of the second it is -η.
    #[inline(always)]
    pub(crate) fn separation(&self, point: Vector<D>) -> f64 {
        (point - self.midpoint).dot(&self.normal)
    }

    /// The split's margin, min(η - r): the smallest clearance between a disk and the bisector.
    #[inline(always)]
    pub(crate) fn margin(&self, x: &[Vector<D>], radii: &[f64], bodies: &[Body<'_, D>; 2]) -> f64 {
        let first = bodies[0].reach(x, radii, -self.normal);
        0.5 * self.distance - first.max(bodies[1].reach(x, radii, self.normal))
    }
}

/// The centroids and split margins of a configuration under a tree. Both are indexed by cluster.
#[derive(Clone, Debug, Default)]
pub(crate) struct SplitGeometry<const D: usize> {
    pub(crate) centroids: Vec<Vector<D>>,
    /// The margin of each split: minus infinity where it has no bisector, infinity at a leaf.
    pub(crate) margins: Vec<f64>,
}

impl<const D: usize> SplitGeometry<D> {
    pub(crate) fn new(tree: &Tree, x: &[Vector<D>], radii: &[f64]) -> Self {
        let mut geometry =
            Self { centroids: Vec::new(), margins: vec![f64::INFINITY; tree.cluster_count()] };
        geometry.update(tree, x, radii, tree.top_down());
        geometry
    }

    /// Measures all centroids again, and the margins of the clusters in `changed`.
    pub(crate) fn update(
        &mut self,
        tree: &Tree,
        x: &[Vector<D>],
        radii: &[f64],
        changed: impl Iterator<Item = Cluster>,
    ) {
        fill_centroids(tree, x, &mut self.centroids);
        for cluster in changed {
            let bodies = Body::children(tree, &self.centroids, cluster);
            let margin = Bisector::of(&bodies).map(|bisector| bisector.margin(x, radii, &bodies));
            self.margins[cluster] = margin.unwrap_or(f64::NEG_INFINITY);
        }
    }
}
