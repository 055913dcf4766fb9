//! Strata. A configuration supports a tree if every centre is on its own cluster's side of every
//! bisector (η ≥ 0). The tree's stratum is the set of those configurations.

use super::{Bisector, Body, Group, Vector, fill_centroids};
use crate::tree::{Cluster, Disk, Tree};

/// A split that a configuration does not support.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Unsupported {
    pub(crate) cluster: Cluster,
    /// A disk on the wrong side of the bisector, or `None` if the halves share one centroid.
    pub(crate) disk: Option<Disk>,
}

/// The highest split at which some η is below `threshold` times the rounding tolerance.
fn first_below<const D: usize>(
    group: &Group,
    tree: &Tree,
    x: &[Vector<D>],
    centroids: &[Vector<D>],
    threshold: f64,
) -> Option<Unsupported> {
    tree.top_down().find_map(|cluster| {
        let [first, second] = Body::children(tree, centroids, cluster);
        let rounding = group.rounding(centroids[cluster]);
        let bisector = Bisector::of(&[first, second]).filter(|line| line.distance > rounding);
        let Some(bisector) = bisector else {
            return Some(Unsupported { cluster, disk: None });
        };
        let first_outside = |body: Body<'_, D>, side: f64| {
            let mut members = body.members.iter().copied();
            members.find(|&disk| side * bisector.separation(x[disk]) < threshold * rounding)
        };
        let disk = first_outside(first, 1.0).or_else(|| first_outside(second, -1.0))?;
        Some(Unsupported { cluster, disk: Some(disk) })
    })
}

/// Why `x` is outside the closed stratum of `tree` (η ≥ 0 throughout), if it is.
pub(crate) fn first_unsupported<const D: usize>(
    group: &Group,
    tree: &Tree,
    x: &[Vector<D>],
) -> Option<Unsupported> {
    let mut centroids = Vec::new();
    fill_centroids(tree, x, &mut centroids);
    first_below(group, tree, x, &centroids, -1.0)
}

/// Whether `x` is in the interior of the stratum of `tree`. `centroids` is a buffer.
pub(crate) fn strictly_supports<const D: usize>(
    group: &Group,
    tree: &Tree,
    x: &[Vector<D>],
    centroids: &mut Vec<Vector<D>>,
) -> bool {
    fill_centroids(tree, x, centroids);
    first_below(group, tree, x, centroids, 1.0).is_none()
}

/// r(x|A): the radius of the smallest ball around the centroid that holds the disks.
pub(crate) fn cluster_radius<const D: usize>(
    x: &[Vector<D>],
    radii: &[f64],
    body: &Body<'_, D>,
) -> f64 {
    let surfaces = body.members.iter().map(|&disk| (x[disk] - body.centroid).norm() + radii[disk]);
    surfaces.fold(0.0, f64::max)
}

/// Whether each body's radius is under half the distance between the two centroids.
pub(crate) fn is_narrow<const D: usize>(
    x: &[Vector<D>],
    radii: &[f64],
    bodies: &[Body<'_, D>; 2],
) -> bool {
    let half = 0.5 * (bodies[0].centroid - bodies[1].centroid).norm();
    bodies.iter().all(|body| cluster_radius(x, radii, body) < half)
}
