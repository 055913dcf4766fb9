//! Bisecting 2-means, with ties broken the same way on every run.

use super::{Bisector, Vector, VectorExt, centroid};
use crate::tree::{Disk, Tree};

/// A relative improvement below this counts as a tie, and the earlier candidate is kept. This stops
/// rounding error from choosing between the equal splits of a symmetric scene.
const TIE: f64 = 1e-9;

/// A tree that `x` supports, with η > 0 for every disk if the points are distinct.
///
/// A configuration may support many trees. Wherever the split that `hint` makes of a cluster is a
/// fixed point of Lloyd's step, it is kept.
pub(crate) fn two_means<const D: usize>(x: &[Vector<D>], hint: Option<&Tree>) -> Tree {
    Tree::by_halving(x.len(), |members| {
        let kept =
            hint.map(|hint| cut_like(hint, members)).filter(|&cut| is_fixed_point(x, members, cut));
        kept.unwrap_or_else(|| bisect(x, members))
    })
}

/// Puts `members` in the order of `hint`, and returns the size of the first half that it gives.
fn cut_like(hint: &Tree, members: &mut [Disk]) -> usize {
    members.sort_by_key(|disk| hint.span(disk.leaf()).start);
    let ancestor = hint.common_ancestor(members[0].leaf(), members[members.len() - 1].leaf());
    members.partition_point(|disk| hint.contains(hint.children(ancestor)[0], disk.leaf()))
}

/// Whether cutting `members` at `cut` leaves every disk strictly on its own side of the bisector.
fn is_fixed_point<const D: usize>(x: &[Vector<D>], members: &[Disk], cut: usize) -> bool {
    let (first, second) = members.split_at(cut);
    Bisector::between(centroid(x, first), centroid(x, second)).is_some_and(|bisector| {
        let tolerance = 1e-6 * bisector.distance;
        first.iter().all(|&disk| bisector.separation(x[disk]) > tolerance)
            && second.iter().all(|&disk| bisector.separation(x[disk]) < -tolerance)
    })
}

/// Reorders `members` into two halves, and returns the size of the first.
fn bisect<const D: usize>(x: &[Vector<D>], members: &mut [Disk]) -> usize {
    members.sort();
    let centre = centroid(x, members);
    let points: Vec<Vector<D>> = members.iter().map(|&disk| x[disk] - centre).collect();
    // The axes come first, so that grids are cut along their rows.
    let mut best = best_cut(&points, Vector::axis(0));
    for direction in [Vector::axis(1), principal_axis(&points)] {
        let other = best_cut(&points, direction);
        if other.0 > best.0 * (1.0 + TIE) {
            best = other;
        }
    }
    let mut sides = best.1;
    refine(&points, &mut sides);
    let mut sorted: Vec<(bool, Disk)> = sides.iter().copied().zip(members.to_vec()).collect();
    sorted.sort_by_key(|&(side, disk)| (side != sides[0], disk));
    members.iter_mut().zip(sorted).for_each(|(slot, (_, disk))| *slot = disk);
    sides.iter().filter(|&&side| side == sides[0]).count()
}

/// The direction in which centred points vary most, by power iteration.
fn principal_axis<const D: usize>(points: &[Vector<D>]) -> Vector<D> {
    let farthest = points.iter().max_by(|a, b| a.norm_squared().total_cmp(&b.norm_squared()));
    let start = farthest.and_then(|point| point.direction(0.0)).unwrap_or(Vector::axis(0));
    (0..12).fold(start, |axis, _| {
        let next: Vector<D> = points.iter().map(|&point| point * point.dot(&axis)).sum();
        next.direction(0.0).unwrap_or(axis)
    })
}

/// The cut across `direction` that explains most variance: how much, and each point's side.
fn best_cut<const D: usize>(points: &[Vector<D>], direction: Vector<D>) -> (f64, Vec<bool>) {
    let count = points.len();
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_by(|&a, &b| points[a].dot(&direction).total_cmp(&points[b].dot(&direction)));
    let (mut sum, mut best, mut cut) = (Vector::zeros(), 0.0, 1);
    for taken in 1..count {
        sum += points[order[taken - 1]];
        let explained = sum.norm_squared() / (taken * (count - taken)) as f64;
        if explained > best * (1.0 + TIE) {
            (best, cut) = (explained, taken);
        }
    }
    let mut sides = vec![false; count];
    order[cut..].iter().for_each(|&index| sides[index] = true);
    (best, sides)
}

/// Hartigan's refinement: moves single points while that lowers the sum of squares. Unlike
/// Lloyd's step, it never leaves a point on the bisector.
fn refine<const D: usize>(points: &[Vector<D>], sides: &mut [bool]) {
    let mut moved = true;
    while std::mem::take(&mut moved) {
        let (mut sums, mut counts) = ([Vector::<D>::zeros(); 2], [0.0_f64; 2]);
        for (&point, &side) in points.iter().zip(sides.iter()) {
            sums[usize::from(side)] += point;
            counts[usize::from(side)] += 1.0;
        }
        for (&point, side) in points.iter().zip(sides.iter_mut()) {
            let (own, other) = (usize::from(*side), usize::from(!*side));
            let cost = |half: usize, change: f64| {
                let count = counts[half];
                (point - sums[half] / count).norm_squared() * count / (count + change)
            };
            if counts[own] > 1.0 && cost(other, 1.0) < cost(own, -1.0) * (1.0 - TIE) {
                sums[own] += -point;
                sums[other] += point;
                counts[own] -= 1.0;
                counts[other] += 1.0;
                *side = !*side;
                moved = true;
            }
        }
    }
}
