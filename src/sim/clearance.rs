//! Measures the smallest clearance between two disks over a run, at and between ticks.
//!
//! It reads only positions, so no strategy grades its own safety. Between two ticks each disk is
//! taken to move in a straight line, and a pair's closest approach is found in closed form.
//!
//! To keep a tick cheap, only the pairs in a neighbour list (a Verlet list) are measured. The list
//! holds every pair within a "skin" of the minimum so far, and is rebuilt when some disk has moved
//! by half of that skin.

use crate::geometry::{BroadPhase, Configuration, Group, Vector, VectorExt, with_width};
use crate::tree::{Disk, Tree};

/// The skin, in mean radii. At the default speed a list then lasts about ten ticks.
const SKIN: f64 = 1.6;
/// A list is abandoned above this many pairs per disk, which takes a heap of tiny disks.
const MAX_PAIRS_PER_DISK: usize = 16;

#[derive(Clone, Debug)]
pub(super) struct DiskClearance {
    /// The smallest clearance so far. Negative after an overlap, and infinite for a single disk.
    pub(super) min: f64,
    pairs: Vec<[Disk; 2]>,
    /// Where the disks were when `pairs` was built. `None` if there is no valid list.
    listed_at: Option<Configuration>,
}

impl DiskClearance {
    pub(super) fn new(group: &Group, x: &Configuration) -> Self {
        Self { min: x.clearance(group), pairs: Vec::new(), listed_at: None }
    }

    /// Measures disks that were moved to `x` from outside, and so did not travel there.
    pub(super) fn jump(&mut self, group: &Group, x: &Configuration) {
        (self.min, self.listed_at) = (self.min.min(x.clearance(group)), None);
    }

    /// Measures one tick. Any `tree` gives the same result; one with compact clusters is faster.
    pub(super) fn add(&mut self, group: &Group, tree: &Tree, [from, to]: [&Configuration; 2]) {
        let (before, scaled) = (self.min, [from, to].map(|x| group.height_scaled(x)));
        with_width!(to.dimension(), D => self.measure::<D>(group, tree, [&scaled[0], &scaled[1]]));
        if self.min < before {
            self.min = group.snap_to_zero(self.min, to.coordinates());
        }
    }

    fn measure<const D: usize>(&mut self, group: &Group, tree: &Tree, ends: [&Configuration; 2]) {
        let ([from, to], skin) = (ends, SKIN * group.mean_radius);
        let step = longest_distance::<D>(from, to);
        if self.listed_at.as_ref().is_none_or(|then| longest_distance::<D>(then, to) > 0.5 * skin) {
            // At a speed that would outdate the list within two ticks, building one does not pay.
            return self.search::<D>(group, tree, ends, (step < 0.25 * skin).then_some(skin));
        }
        for &[a, b] in &self.pairs {
            let offset = |x: &Configuration| {
                Vector::<D>::padded(&x[a.index()]) - Vector::padded(&x[b.index()])
            };
            let (end, contact) = (offset(to), group.radii[a] + group.radii[b]);
            if end.norm_squared() < (contact + self.min + 2.0 * step).powi(2) {
                self.min = self.min.min(offset(from).closest_approach(end) - contact);
            }
        }
    }

    /// Measures the tick with the broad phase. If a `skin` is given, it also builds a new list.
    fn search<const D: usize>(
        &mut self,
        group: &Group,
        tree: &Tree,
        ends: [&Configuration; 2],
        mut skin: Option<f64>,
    ) {
        let ([from, to], mut boxes) = (ends.map(Configuration::padded::<D>), BroadPhase::default());
        let range = |min: f64, skin: Option<f64>| min.max(0.0) + skin.unwrap_or(0.0);
        self.pairs.clear();
        boxes.fit(tree, &group.radii, [&from, &to]);
        boxes.near_pairs(tree, range(self.min, skin), |pair @ [a, b]| {
            let distance = (from[a] - from[b]).closest_approach(to[a] - to[b]);
            let clearance = distance - (group.radii[a] + group.radii[b]);
            self.min = self.min.min(clearance);
            skin = skin.filter(|_| self.pairs.len() < MAX_PAIRS_PER_DISK * to.len());
            if skin.is_some() && clearance <= range(self.min, skin) {
                self.pairs.push(pair);
            }
            Some(range(self.min, skin))
        });
        self.listed_at = skin.map(|_| ends[1].clone());
    }
}

/// The greatest distance between a point of `a` and the same point of `b`.
fn longest_distance<const D: usize>(a: &Configuration, b: &Configuration) -> f64 {
    // With a constant chunk size the inner loop is unrolled.
    let width = if D <= 3 { D } else { a.dimension() };
    let [a, b] = [a, b].map(|x| x.coordinates().chunks_exact(width));
    let squared =
        |(a, b): (&[f64], &[f64])| a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f64>();
    a.zip(b).map(squared).fold(0.0, |max, value| if value > max { value } else { max }).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn it_agrees_with_measuring_every_pair_at_any_speed() {
        let mut random = Random(5);
        for speed in [0.02, 0.2, 5.0] {
            let group = Group::new(Vec::from_iter((0..12).map(|_| random.unit())), None, None);
            let grid = (0..12).map(|k| Vector::<2>::new(f64::from(k % 4), f64::from(k / 4)) * 6.0);
            let mut x = Vec::from_iter(grid);
            let mut velocity = || Vector::<2>::from_fn(|_, _| (random.unit() - 0.5) * speed);
            let velocities = [(); 12].map(|()| velocity());
            let start = Configuration::from_vectors(&x).unwrap();
            let (tree, mut meter) = (start.two_means(), DiskClearance::new(&group, &start));
            let mut expected = meter.min;
            for _ in 0..600 {
                let next = Vec::from_iter(x.iter().zip(&velocities).map(|(x, v)| x + v));
                for (a, b) in (0..12).flat_map(|a| (0..a).map(move |b| (a, b))) {
                    let distance = (x[a] - x[b]).closest_approach(next[a] - next[b]);
                    expected = expected.min(distance - (group.radii[a] + group.radii[b]));
                }
                let [from, to] = [&x, &next].map(|x| Configuration::from_vectors(x).unwrap());
                meter.add(&group, &tree, [&from, &to]);
                assert_eq!(meter.min, expected);
                x = next;
            }
        }
    }
}
