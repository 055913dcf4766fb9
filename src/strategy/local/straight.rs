//! Direct's last phase: all disks move along straight lines to their goals, and arrive at the same
//! time. Also the test of whether that is collision-free.

use crate::geometry::{BroadPhase, Group, Vector, VectorExt, tree_of_segments};
use crate::tree::Disk;

/// The clearance that a pair must keep on the straight lines, in mean radii, unless it starts or
/// ends closer.
const CLEARANCE: f64 = 0.05;
/// The distance from its goal at which the farthest disk starts to brake, in mean radii.
const BRAKING: f64 = 2.0;
/// How many blocked pairs one search collects.
const MAX_REMEMBERED: usize = 32;

/// Whether two disks would come too close if both moved straight to their goals in the same time.
/// With a `margin`, they must keep twice that, or else all that they start or end with.
fn is_blocked<const D: usize>(
    group: &Group,
    margin: f64,
    [x, y]: [&[Vector<D>]; 2],
    [a, b]: [Disk; 2],
) -> bool {
    let (now, at_goal) = (x[a] - x[b], y[a] - y[b]);
    let (contact, nearer_end) = (group.contact(x, [a, b]), now.norm().min(at_goal.norm()));
    let clearance = nearer_end - contact;
    let kept = clearance.min(0.5 * clearance).min(CLEARANCE * group.mean_radius);
    let least = contact + kept.max(clearance.min(2.0 * margin));
    // Touching disks that move together can appear to approach through rounding alone.
    now.closest_approach(at_goal) < least - 1e-2 * group.rounding(x[a]).max(group.rounding(y[a]))
}

/// Pairs that were blocked when last seen. While one still is, no search is needed.
#[derive(Clone, Default)]
pub(in crate::strategy) struct BlockedPairs {
    pairs: Vec<[Disk; 2]>,
    /// The margin that a drive's safety filter keeps.
    margin: f64,
}

impl BlockedPairs {
    pub(in crate::strategy) fn with_margin(margin: f64) -> Self {
        Self { pairs: Vec::new(), margin }
    }

    /// Whether any pair is blocked. `likely` are tried before all pairs are searched.
    pub(in crate::strategy) fn any<const D: usize>(
        &mut self,
        group: &Group,
        ends: [&[Vector<D>]; 2],
        likely: impl Iterator<Item = [Disk; 2]>,
    ) -> bool {
        let margin = self.margin;
        let blocked = |pair: &[Disk; 2]| is_blocked(group, margin, ends, *pair);
        while self.pairs.pop_if(|pair| !blocked(pair)).is_some() {}
        if self.pairs.is_empty() {
            self.pairs.extend(likely.filter(blocked).take(MAX_REMEMBERED));
        }
        if self.pairs.is_empty() {
            let (tree, mut boxes) = (tree_of_segments(ends), BroadPhase::default());
            let reach = (CLEARANCE * group.mean_radius).max(2.0 * margin)
                + group.max_contact_padding(ends[0]);
            boxes.fit(&tree, &group.radii, ends);
            boxes.near_pairs(&tree, reach, |pair| {
                self.pairs.extend(Some(pair).filter(blocked));
                (self.pairs.len() < MAX_REMEMBERED).then_some(reach)
            });
        }
        !self.pairs.is_empty()
    }
}

/// A move of all disks along the straight lines from where they were to their goals.
#[derive(Clone)]
pub(in crate::strategy) struct Straight<const D: usize> {
    /// The starting positions. Each tick interpolates from them, so that rounding errors do not
    /// accumulate.
    from: Vec<Vector<D>>,
    /// The length of the longest path, and how much of it remains.
    length: f64,
    left: f64,
}

impl<const D: usize> Straight<D> {
    pub(in crate::strategy) fn new(x: &[Vector<D>], goal: &[Vector<D>]) -> Self {
        let length = x.iter().zip(goal).map(|(x, y)| (y - x).norm()).fold(0.0, f64::max);
        Self { from: x.to_vec(), length, left: length }
    }

    /// `stride` is the farthest that a disk may go in a tick.
    pub(in crate::strategy) fn step(
        &mut self,
        mean_radius: f64,
        stride: f64,
        goal: &[Vector<D>],
        next: &mut [Vector<D>],
    ) {
        self.left =
            (self.left - stride * (self.left / (BRAKING * mean_radius)).sqrt().min(1.0)).max(0.0);
        let fraction = if self.left > 0.0 { self.left / self.length } else { 0.0 };
        for ((next, goal), &from) in next.iter_mut().zip(goal).zip(&self.from) {
            *next = goal.toward(from, fraction);
        }
    }
}
