//! Unlocks a jam by spreading the targets about their centroid for a while.

use crate::geometry::{Vector, VectorExt};

/// The group is jammed while less than this share of the wished motion comes about.
const JAMMED: f64 = 0.3;
/// How long a jam is borne first, as the way in sizes that a free disk would go. Without the
/// wait, a simple swap could stir the whole group.
const WAIT: f64 = 12.0;
/// How fast the targets spread and shrink, for each size of such a way.
const RATE: f64 = 0.02;

#[derive(Clone, Default)]
pub(super) struct Room<const D: usize> {
    /// How much larger than the goal the targets' formation is: 0 to 1.
    spread: f64,
    /// How far a free disk would have gone, in sizes, while the group was jammed.
    jammed: f64,
    targets: Vec<Vector<D>>,
}

impl<const D: usize> Room<D> {
    pub(super) fn is_open(&self) -> bool {
        self.spread > 0.0
    }

    pub(super) fn targets<'a>(&'a mut self, goal: &'a [Vector<D>]) -> &'a [Vector<D>] {
        if !self.is_open() {
            return goal;
        }
        let centroid = goal.iter().sum::<Vector<D>>() / goal.len() as f64;
        self.targets.clear();
        self.targets.extend(goal.iter().map(|point| point.toward(centroid, -self.spread)));
        &self.targets
    }

    /// After a tick of `stride` sizes, in which a share `made` of the wished motion came about.
    pub(super) fn update(&mut self, x: &[Vector<D>], size: f64, stride: f64, made: f64) {
        let seated = |(x, target): (&Vector<D>, &Vector<D>)| (x - target).norm() <= size;
        if self.is_open()
            && self.targets.len() == x.len()
            && x.iter().zip(&self.targets).all(seated)
        {
            self.spread = (self.spread - RATE * stride).max(0.0);
        } else if made < JAMMED {
            self.jammed += stride;
            if self.jammed > WAIT {
                self.spread = (self.spread + RATE * stride).min(1.0);
            }
        }
    }
}
