//! One Euler step that keeps the guarantees of the continuous flow.
//!
//! Within an attracting cluster, the step lies on the flow's own straight path. Within a separating
//! cluster, the motion is rigid. Only split-preserving clusters need care: each is pushed back to
//! its margin, and the step is halved until every disk stays on its side throughout.

use super::swept_collision::{CollisionCheck, SplitSweep};
use crate::control::{Mode, State};
use crate::geometry::{Bisector, Body, SplitGeometry, Vector, fill_centroids, push_apart};
use crate::tree::Cluster;

/// A step that is still unsafe after this many halvings is not taken.
const HALVINGS: i32 = 30;

/// Computes safe steps. Its buffers are reused, so that a tick does not allocate.
#[derive(Clone, Debug)]
pub(super) struct Stepper<const D: usize> {
    /// The positions at the end of the last safe step, and their splits' geometry.
    pub(super) next: Vec<Vector<D>>,
    pub(super) splits: SplitGeometry<D>,
    /// Per cluster: a bound on how far any of its disks moves relative to its centroid.
    relative_motion: Vec<f64>,
    collisions: CollisionCheck,
    /// The centroids at both ends of the motion being checked.
    ends: [Vec<Vector<D>>; 2],
}

impl<const D: usize> Stepper<D> {
    pub(super) fn new(state: &State<D>) -> Self {
        Self {
            next: state.x.clone(),
            splits: state.splits.clone(),
            relative_motion: vec![0.0; state.tree.cluster_count()],
            collisions: CollisionCheck::default(),
            ends: Default::default(),
        }
    }

    /// Finds the longest safe step along `u` of at most `duration`, and leaves its end in `next`.
    /// Returns whether there is one.
    pub(super) fn propose(
        &mut self,
        state: &State<D>,
        modes: &[Mode],
        u: &[Vector<D>],
        duration: f64,
    ) -> bool {
        (0..HALVINGS).any(|k| self.attempt(state, modes, u, duration * 0.5_f64.powi(k)).is_some())
    }

    /// Whether a straight motion stays in the tree's stratum, with no collision.
    pub(super) fn is_safe(
        &mut self,
        State { group, tree, .. }: &State<D>,
        [from, to]: [&[Vector<D>]; 2],
    ) -> bool {
        fill_centroids(tree, from, &mut self.ends[0]);
        fill_centroids(tree, to, &mut self.ends[1]);
        tree.bottom_up().all(|cluster| {
            let bisector =
                |end: usize| Bisector::of(&Body::children(tree, &self.ends[end], cluster));
            let halves = tree.children(cluster).map(|half| tree.members(half));
            let Some((before, after)) = bisector(0).zip(bisector(1)) else { return false };
            let sweep = SplitSweep { radii: &group.radii, halves, from, to, before, after };
            let rounding = group.rounding(after.midpoint);
            sweep.keeps_sides(false, rounding) && self.collisions.is_clear(&sweep, rounding)
        })
    }

    /// Tries a step of exactly `duration`. `None` if it is unsafe.
    fn attempt(
        &mut self,
        state: &State<D>,
        modes: &[Mode],
        u: &[Vector<D>],
        duration: f64,
    ) -> Option<()> {
        for (disk, (&x, &u)) in state.x.iter().zip(u).enumerate() {
            self.next[disk] = x + u * duration;
            self.splits.centroids[disk] = self.next[disk];
        }
        for cluster in state.tree.bottom_up() {
            self.check_split(state, modes[cluster], cluster)?;
        }
        // Pushes at the splits above have moved the clusters below.
        fill_centroids(&state.tree, &self.next, &mut self.splits.centroids);
        Some(())
    }

    /// Restores and checks one split, after those below it. `None` if the step is unsafe.
    fn check_split(&mut self, state: &State<D>, mode: Mode, cluster: Cluster) -> Option<()> {
        let State { group, tree, x, splits } = state;
        let before = Bisector::of(&Body::children(tree, &splits.centroids, cluster))?;
        let bodies = Body::children(tree, &self.splits.centroids, cluster);
        let mut after = Bisector::of(&bodies)?;
        let mut margin = after.margin(&self.next, &group.radii, &bodies);
        self.splits.centroids[cluster] = bodies[0].joint_centroid(&bodies[1]);

        let rounding = group.rounding(after.midpoint);
        let share = bodies[1].mass() / (bodies[0].mass() + bodies[1].mass());
        // Aim slightly above α, so that rounding cannot hand the split to the separating policy.
        let shortfall = group.alpha + 8.0 * rounding - margin;
        if mode == Mode::Preserve && shortfall > 0.0 {
            let push = after.normal * (2.0 * shortfall);
            push_apart(&mut self.next, &bodies, push);
            after.midpoint += push * (share - 0.5);
            after.distance += 2.0 * shortfall;
            margin += shortfall;
        }
        self.splits.margins[cluster] = margin;

        // Along the step, (x - m) · s is a parabola that dips below its chord by at most ‖Δ(x - m)‖
        // ‖Δs‖ / 4. That gives a lower bound on the margin between the two ticks.
        let change = (after.normal * after.distance - before.normal * before.distance).norm();
        let [first, second] = tree.children(cluster).map(|child| self.relative_motion[child]);
        self.relative_motion[cluster] =
            (first + share * change).max(second + (1.0 - share) * change);
        let sag = 0.25 * (first.max(second) + 0.5 * change) * change;
        let chord = (splits.margins[cluster] * before.distance).min(margin * after.distance);
        let lower_bound = (chord - sag) / before.distance.max(after.distance);
        if lower_bound > 0.0 {
            return Some(());
        }

        let halves = [bodies[0].members, bodies[1].members];
        let sweep =
            SplitSweep { radii: &group.radii, halves, from: x, to: &self.next, before, after };
        if !sweep.keeps_sides(mode == Mode::Preserve, rounding) {
            return None;
        }
        self.collisions.is_clear(&sweep, rounding).then_some(())
    }
}
