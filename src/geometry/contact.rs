//! Contacts between disks: overlaps, the smallest clearance, and sliding a dragged disk along the
//! others.

use super::group::DISTINCT;
use super::{Group, Vector, VectorExt};
use crate::tree::Disk;

/// Two disks that overlap. Two points at one place overlap by 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Overlap {
    pub(crate) disks: [Disk; 2],
    pub(crate) depth: f64,
}

/// Up to `limit` overlaps, in disk order. Disks may touch.
pub(crate) fn overlaps<const D: usize>(
    group: &Group,
    x: &[Vector<D>],
    limit: usize,
) -> Vec<Overlap> {
    let reach = x.iter().map(|&point| DISTINCT * group.rounding(point)).fold(0.0, f64::max);
    let mut found = Vec::new();
    sweep(&group.radii, x, reach, |a, b| {
        let disks = [a.min(b), a.max(b)];
        let rounding = group.rounding(x[disks[1]]);
        let contact = group.radii[a] + group.radii[b];
        let min_distance = (contact - 0.25 * rounding).max(DISTINCT * rounding);
        let squared = (x[a] - x[b]).norm_squared();
        if squared < min_distance * min_distance && found.len() < limit {
            found.push(Overlap { disks, depth: (contact - squared.sqrt()).max(0.0) });
        }
        if found.len() < limit { reach } else { f64::NEG_INFINITY }
    });
    found.sort_by_key(|overlap| overlap.disks);
    found
}

/// The smallest clearance between two disks, or infinity for one disk.
pub(crate) fn smallest_gap<const D: usize>(radii: &[f64], x: &[Vector<D>]) -> f64 {
    let mut smallest = f64::INFINITY;
    sweep(radii, x, smallest, |a, b| {
        smallest = smallest.min((x[a] - x[b]).norm() - radii[a] - radii[b]);
        smallest
    });
    smallest
}

/// Sweep and prune: visits the pairs whose surfaces come within `reach` along the group's longest
/// axis. `visit` returns the reach to use from then on.
fn sweep<const D: usize>(
    radii: &[f64],
    x: &[Vector<D>],
    mut reach: f64,
    mut visit: impl FnMut(Disk, Disk) -> f64,
) {
    let length = |axis: usize| x.iter().map(|p| (p[axis] - x[0][axis]).abs()).sum::<f64>();
    let axis = (0..D).max_by(|&a, &b| length(a).total_cmp(&length(b))).unwrap_or(0);
    let mut edges: Vec<(f64, Disk)> =
        Disk::all(x.len()).map(|disk| (x[disk][axis] - radii[disk], disk)).collect();
    edges.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    for (place, &(near_edge, a)) in edges.iter().enumerate() {
        for &(edge, b) in &edges[place + 1..] {
            if edge - (near_edge + 2.0 * radii[a]) >= reach {
                break;
            }
            reach = visit(a, b);
        }
    }
}

/// The free place nearest to `wanted` for `disk`, which may move in the plane of the orthonormal
/// pair `plane`. So a dragged disk slides along the others, and passes them once there is room.
pub(crate) fn slide<const D: usize>(
    group: &Group,
    x: &[Vector<D>],
    disk: Disk,
    wanted: Vector<D>,
    plane: [Vector<D>; 2],
) -> Vector<D> {
    // Candidate positions come from this many nearest disks, which bounds the cost. Each candidate
    // is still tested against all disks.
    const NEAREST: usize = 48;
    let project = |point: Vector<D>| Vector::from(plane.map(|axis| (point - wanted).dot(&axis)));
    let padding = 1e-3 * group.mean_radius;
    // Each other disk excludes the dragged centre from a circle in the plane.
    let mut circles: Vec<(Vector<2>, f64)> = Disk::all(x.len())
        .filter(|&other| other != disk)
        .filter_map(|other| {
            let centre = project(x[other]);
            let height_squared = (x[other] - wanted).norm_squared() - centre.norm_squared();
            let squared =
                (group.radii[disk] + group.radii[other] + padding).powi(2) - height_squared;
            (squared > 0.0).then(|| (centre, squared.sqrt()))
        })
        .collect();
    circles.sort_by(|a, b| (a.0.norm() - a.1).total_cmp(&(b.0.norm() - b.1)));

    let mut candidates = vec![Vector::zeros()];
    let near = &circles[..circles.len().min(NEAREST)];
    for (index, &(centre, radius)) in near.iter().enumerate() {
        let outward = (-centre).direction(0.0).or((project(x[disk]) - centre).direction(0.0));
        candidates.push(centre + outward.unwrap_or(Vector::axis(0)) * radius);
        candidates.extend(
            near[..index]
                .iter()
                .filter_map(|&c| circle_intersections((centre, radius), c))
                .flatten(),
        );
    }
    candidates.sort_by(|a, b| a.norm_squared().total_cmp(&b.norm_squared()));
    let free = |place: &Vector<2>| {
        circles.iter().all(|&(centre, radius)| (*place - centre).norm() >= radius - 0.5 * padding)
    };
    let place = candidates.into_iter().find(free);
    place.map_or(x[disk], |place| wanted + plane[0] * place.x + plane[1] * place.y)
}

/// The two points where two circles intersect, each given as its centre and radius.
fn circle_intersections(a: (Vector<2>, f64), b: (Vector<2>, f64)) -> Option<[Vector<2>; 2]> {
    let along = (b.0 - a.0).direction(0.0)?;
    let distance = (b.0 - a.0).norm();
    let foot = (distance * distance + a.1 * a.1 - b.1 * b.1) / (2.0 * distance);
    let squared = a.1 * a.1 - foot * foot;
    let side = along.turn_toward(along);
    (squared >= 0.0)
        .then(|| [1.0, -1.0].map(|sign| a.0 + along * foot + side * (sign * squared.sqrt())))
}

#[cfg(test)]
mod tests {
    use super::*;

    const PLANE: [Vector<2>; 2] = [Vector::<2>::new(1., 0.), Vector::<2>::new(0., 1.)];

    #[test]
    fn a_dragged_disk_follows_the_pointer_or_stops_at_another_disk() {
        let group = Group::new(vec![1.0, 2.0], None, None);
        let x = [Vector::from([-9., 0.]), Vector::from([0., 0.])];
        assert_eq!(
            slide(&group, &x, Disk::new(0), Vector::from([5., 1.]), PLANE),
            Vector::from([5., 1.])
        );
        let stopped = slide(&group, &x, Disk::new(0), Vector::from([0., 1.]), PLANE);
        assert!((stopped - Vector::from([0., 3.])).norm() < 0.01);
    }

    #[test]
    fn a_dragged_disk_never_overlaps_in_a_packed_grid() {
        let group = Group::new(vec![1.0; 25], None, None);
        let mut x: Vec<_> =
            (0..25).map(|k| Vector::from([k % 5, k / 5].map(|v| 2.0 * v as f64))).collect();
        for k in 0..400 {
            let wanted = Vector::from([k % 20, k / 20].map(|v| 0.5 * v as f64));
            x[7] = slide(&group, &x, Disk::new(7), wanted, PLANE);
            assert_eq!(overlaps(&group, &x, 1), []);
        }
    }
}
