//! The paper's portal map. For an NNI move, it maps a configuration in the current tree's stratum
//! to one that lies in the next tree's stratum too.

use super::State;
use crate::geometry::{
    Bisector, Body, Vector, cluster_radius, double_napoleon, push_apart, translate,
};
use crate::tree::{Cluster, Move};

/// One bisector of a move, as the bodies on each side: 0, 1 and 2 are A, B and C.
pub(super) type Sides = [&'static [usize]; 2];

/// The splits in which the two trees differ: first the current tree's, then the next one's.
pub(super) const BISECTORS: [Sides; 4] =
    [[&[0], &[1]], [&[0, 1], &[2]], [&[1], &[2]], [&[0], &[1, 2]]];

/// The three clusters of a move, as rigid bodies.
#[derive(Clone, Copy)]
pub(super) struct Triplet<'a, const D: usize>(pub(super) [Body<'a, D>; 3]);

impl<'a, const D: usize> Triplet<'a, D> {
    pub(super) fn of(state: &'a State<D>, step: Move) -> Self {
        Self(step.triplet().map(|cluster| Body::of(&state.tree, &state.splits.centroids, cluster)))
    }

    pub(super) fn corners(&self) -> [Vector<D>; 3] {
        self.0.map(|body| body.centroid)
    }

    /// The joint centroid of some of the bodies, were they at `corners`.
    #[inline(always)]
    pub(super) fn mean<const N: usize>(&self, corners: &[Vector<N>; 3], of: &[usize]) -> Vector<N> {
        let mass: f64 = of.iter().map(|&body| self.0[body].mass()).sum();
        of.iter().map(|&body| corners[body] * self.0[body].mass()).sum::<Vector<N>>() / mass
    }

    /// `corners` relative to the bodies' joint centroid.
    pub(super) fn centred<const N: usize>(&self, corners: [Vector<N>; 3]) -> [Vector<N>; 3] {
        let centre = self.mean(&corners, &[0, 1, 2]);
        corners.map(|corner| corner - centre)
    }

    /// With the bodies at `corners`, calls `visit` for each body on each side of each of
    /// `bisectors`. Its arguments are the body's index, the unit vector from the body toward the
    /// bisector, and the separation η of the body's centroid.
    #[inline(always)]
    pub(super) fn each_side<const N: usize>(
        &self,
        corners: &[Vector<N>; 3],
        bisectors: &[Sides],
        mut visit: impl FnMut(usize, Vector<N>, f64),
    ) {
        for &[first, second] in bisectors {
            // If the centroids coincide there is no bisector. Then η is 0, which fails every test.
            let bisector = Bisector::between(self.mean(corners, first), self.mean(corners, second));
            let zero = Vector::zeros();
            let bisector =
                bisector.unwrap_or(Bisector { midpoint: zero, normal: zero, distance: 0.0 });
            for (bodies, side) in [(first, 1.0), (second, -1.0)] {
                for &body in bodies {
                    visit(body, bisector.normal * -side, side * bisector.separation(corners[body]));
                }
            }
        }
    }

    /// Whether the disks are in the interior of the next tree's stratum too.
    pub(super) fn supports_next(&self, state: &State<D>) -> bool {
        let (corners, mut holds) = (self.corners(), true);
        let rounding = state.group.rounding(corners[0]);
        self.each_side(&corners, &BISECTORS[2..], |body, toward, separation| {
            let Body { members, centroid } = self.0[body];
            let max_reach = separation - rounding;
            holds =
                holds && members.iter().all(|&k| (state.x[k] - centroid).dot(&toward) < max_reach);
        });
        holds
    }

    /// The consensus radii r_Q: the distance from each corner to the nearest of its bisectors. The
    /// report version of the paper prints this formula with a stray minus sign.
    fn consensus_radii(&self, corners: &[Vector<D>; 3]) -> [f64; 3] {
        let mut radii = [f64::INFINITY; 3];
        self.each_side(corners, &BISECTORS, |body, _, eta| radii[body] = radii[body].min(eta));
        radii
    }

    /// Moves the bodies of `y` rigidly, so that their centroids go to `corners`.
    pub(super) fn place(&self, y: &mut [Vector<D>], corners: &[Vector<D>; 3]) {
        for (body, &corner) in self.0.iter().zip(corners) {
            translate(y, body.members, corner - body.centroid);
        }
    }
}

/// Where the stages of the portal map put the centroids of A, B and C.
pub(super) struct Construction<const D: usize> {
    pub(super) napoleon: [Vector<D>; 3],
    pub(super) centred: [Vector<D>; 3],
    /// Around the corners of `centred`.
    pub(super) consensus_radii: [f64; 3],
    /// 1 + ζ.
    pub(super) scale: f64,
    pub(super) scaled: [Vector<D>; 3],
}

impl<const D: usize> Construction<D> {
    pub(super) fn new(state: &State<D>, step: Move) -> Self {
        let triplet = Triplet::of(state, step);
        let centre = state.splits.centroids[step.grandparent];
        let napoleon = double_napoleon(triplet.corners());
        let offsets = triplet.centred(napoleon);
        let consensus_radii = triplet.consensus_radii(&offsets);
        let scale = triplet.0.iter().zip(consensus_radii).fold(1.0_f64, |scale, (body, ball)| {
            scale.max(
                (cluster_radius(&state.x, &state.group.radii, body) + state.group.alpha) / ball,
            )
        });
        let [centred, scaled] = [1.0, scale].map(|by| offsets.map(|offset| centre + offset * by));
        Self { napoleon, centred, consensus_radii, scale, scaled }
    }
}

/// Writes the portal Mrg ∘ Scl ∘ Ctr (x) to `y`: centre the three clusters on their Napoleon
/// triangle, scale it, and merge by opening the splits above. If x supports both trees, y = x.
pub(super) fn paper_portal<const D: usize>(state: &State<D>, step: Move, y: &mut [Vector<D>]) {
    y.copy_from_slice(&state.x);
    let triplet = Triplet::of(state, step);
    if !triplet.supports_next(state) {
        triplet.place(y, &Construction::new(state, step).scaled);
        for cluster in state.tree.ancestors(step.grandparent) {
            open_split(state, cluster, state.group.alpha, y);
        }
    }
}

/// Pushes the halves of `cluster` in `y` apart until its margin is at least `margin`. Their
/// centroids must still be those of `state`, as they are when splits are opened bottom-up.
pub(super) fn open_split<const D: usize>(
    state: &State<D>,
    cluster: Cluster,
    margin: f64,
    y: &mut [Vector<D>],
) {
    let bodies = Body::children(&state.tree, &state.splits.centroids, cluster);
    if let Some(bisector) = Bisector::of(&bodies) {
        let shortfall = margin - bisector.margin(y, &state.group.radii, &bodies);
        push_apart(y, &bodies, bisector.normal * (2.0 * shortfall.max(0.0)));
    }
}
