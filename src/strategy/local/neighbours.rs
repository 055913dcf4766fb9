//! A neighbour list (Verlet list): the pairs of disks that are close enough to affect each other.

use crate::geometry::{BroadPhase, Group, Vector};
use crate::tree::{Disk, Tree};

/// The clearance below which two disks affect each other, in mean radii.
pub(in crate::strategy) const NEAR: f64 = 3.0;
/// The list reaches this much farther, so that it stays valid for several ticks.
const SPARE: f64 = 1.5;
/// The limit on pairs per disk, at the range `NEAR`. Beyond it, a tick's cost would grow
/// quadratically.
const MAX_PAIRS_PER_DISK: usize = 128;

#[derive(Clone, Copy)]
pub(in crate::strategy) struct Pair {
    pub(in crate::strategy) disks: [Disk; 2],
    /// The distance between their centres when they touch.
    pub(in crate::strategy) contact: f64,
    /// Their constraint's multiplier in the last tick, which warm-starts the solver.
    pub(in crate::strategy) push: f64,
}

#[derive(Clone)]
pub(in crate::strategy) struct Neighbours<const D: usize> {
    pub(in crate::strategy) pairs: Vec<Pair>,
    /// Where the disks were when the list was made.
    listed_at: Vec<Vector<D>>,
    /// The clearance up to which every pair is listed, in mean radii.
    near: f64,
}

impl<const D: usize> Default for Neighbours<D> {
    fn default() -> Self {
        Self::within(NEAR)
    }
}

impl<const D: usize> Neighbours<D> {
    pub(in crate::strategy) fn within(near: f64) -> Self {
        Self { pairs: Vec::new(), listed_at: Vec::new(), near }
    }

    /// Rebuilds the list if it may be out of date. Returns false if there are too many pairs.
    pub(in crate::strategy) fn update(
        &mut self,
        group: &Group,
        tree: &Tree,
        x: &[Vector<D>],
        boxes: &mut BroadPhase<D>,
    ) -> bool {
        let within = (0.5 * SPARE * group.mean_radius).powi(2);
        let stayed = |(x, then): (&Vector<D>, &Vector<D>)| (x - then).norm_squared() <= within;
        if !self.listed_at.is_empty() && x.iter().zip(&self.listed_at).all(stayed) {
            return true;
        }
        let mut pushing = Vec::from_iter(self.pairs.drain(..).filter(|pair| pair.push > 0.0));
        pushing.sort_unstable_by_key(|pair| pair.disks);
        let range = (self.near + SPARE) * group.mean_radius;
        let max_pairs = MAX_PAIRS_PER_DISK * x.len() * (self.near / NEAR).powi(3).ceil() as usize;
        let reach = range + group.max_contact_padding(x);
        x.clone_into(&mut self.listed_at);
        boxes.fit(tree, &group.radii, [x; 2]);
        boxes.near_pairs(tree, reach, |disks @ [a, b]| {
            let (contact, squared) = (group.contact(x, disks), (x[a] - x[b]).norm_squared());
            if squared <= (contact + range).powi(2) {
                let may_push = squared <= (contact + NEAR * group.mean_radius).powi(2);
                let old =
                    may_push.then(|| pushing.binary_search_by_key(&disks, |pair| pair.disks).ok());
                let push = old.flatten().map_or(0.0, |place| pushing[place].push);
                self.pairs.push(Pair { disks, contact, push });
            }
            (self.pairs.len() <= max_pairs).then_some(reach)
        })
    }
}
