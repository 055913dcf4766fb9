//! The pairs that are near enough to heed each other.

use crate::geometry::{BroadPhase, Group, Vector};
use crate::tree::{Disk, Tree};

/// The gap, in sizes, within which two disks heed each other.
pub(in crate::strategy) const NEAR: f64 = 3.0;
/// The list holds pairs this much farther apart too, so that it serves for several ticks.
const SPARE: f64 = 1.5;
/// For pairs that are `NEAR`. With more for each disk, a tick would cost as the square of their number.
const MOST_EACH: usize = 128;

#[derive(Clone, Copy)]
pub(in crate::strategy) struct Pair {
    pub(in crate::strategy) disks: [Disk; 2],
    /// The distance of their centres when they touch.
    pub(in crate::strategy) contact: f64,
    /// How hard their line pushed them apart in the last tick, which the next starts from.
    pub(in crate::strategy) push: f64,
}

#[derive(Clone)]
pub(in crate::strategy) struct Neighbours<const D: usize> {
    pub(in crate::strategy) pairs: Vec<Pair>,
    /// Where the disks were when the list was made.
    listed_at: Vec<Vector<D>>,
    /// The gap, in sizes, up to which every pair is listed.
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

    /// Makes sure that every near pair is listed. Returns false if there are too many.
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
        let most = MOST_EACH * x.len() * (self.near / NEAR).powi(3).ceil() as usize;
        let reach = range + group.least_contact(x);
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
            (self.pairs.len() <= most).then_some(reach)
        })
    }
}
