//! The attracting domain D_A: the configurations from which a cluster's disks can move straight to
//! their targets without colliding or leaving the stratum.

use super::{State, Target};
use crate::geometry::{Body, Vector};
use crate::tree::Cluster;

/// Which clusters are in their attracting domain, for one tree and target.
///
/// The domain is positively invariant, so a cluster that has entered it is not tested again.
#[derive(Clone, Debug, Default)]
pub(super) struct Attraction {
    /// By cluster: `Some` if it attracts. The value is the bounding radius that
    /// [`Attraction::pairs_clear`] describes.
    bounds: Vec<Option<f64>>,
    pending: Vec<[Cluster; 2]>,
}

impl Attraction {
    pub(super) fn holds(&self, cluster: Cluster) -> bool {
        self.bounds[cluster].is_some()
    }

    /// Clears every cluster's result, except for the leaves, which always attract.
    pub(super) fn reset<const D: usize>(&mut self, state: &State<D>) {
        self.bounds.clear();
        self.bounds.extend(state.group.radii.iter().copied().map(Some));
        self.bounds.resize(state.tree.cluster_count(), None);
    }

    /// D_A(I) = D_A(I_L) ∩ D_A(I_R) ∩ the conditions across the split.
    pub(super) fn update<const D: usize>(&mut self, state: &State<D>, target: &Target<D>) {
        for cluster in state.tree.bottom_up() {
            let children = state.tree.children(cluster);
            if !self.holds(cluster)
                && let [Some(left), Some(right)] = children.map(|child| self.bounds[child])
                && split_aligned(state, target, cluster)
                && self.pairs_clear(state, target, cluster)
            {
                let offset = |child: Cluster| {
                    let (x, y) = differences(state, target, [child, cluster]);
                    0.5 * ((x + y).norm() + (y - x).norm())
                };
                let bound = (left + offset(children[0])).max(right + offset(children[1]));
                self.bounds[cluster] = Some(bound);
            }
        }
    }

    /// Whether (x_i - x_j) · (y_i - y_j) ≥ (r_i + r_j)² for all pairs across the split.
    ///
    /// With m = (x + y) / 2 and e = (y - x) / 2 the left side is ‖Δm‖² - ‖Δe‖², so
    /// ‖Δm‖ - ‖Δe‖ ≥ r_i + r_j is enough. A cluster's bound is at tolerance ‖m‖ + ‖e‖ + r of each of
    /// its disks, measured from its centroid, and stays so as it attracts. That settles two
    /// distant clusters at once, and keeps the test well under quadratic.
    fn pairs_clear<const D: usize>(
        &mut self,
        state: &State<D>,
        target: &Target<D>,
        cluster: Cluster,
    ) -> bool {
        let tree = &state.tree;
        let rounding = state.group.rounding(state.splits.centroids[cluster]);
        self.pending.clear();
        self.pending.push(tree.children(cluster));
        while let Some([a, b]) = self.pending.pop() {
            let (x, y) = differences(state, target, [a, b]);
            let [bound_a, bound_b] = [a, b].map(|part| self.bounds[part].unwrap_or(f64::INFINITY));
            if tree.is_leaf(a) && tree.is_leaf(b) {
                if x.dot(&y) < (bound_a + bound_b - rounding).max(0.0).powi(2) {
                    return false;
                }
            } else if (x + y).norm() - (y - x).norm() < 2.0 * (bound_a + bound_b) {
                let open_a = tree.is_leaf(b) || (!tree.is_leaf(a) && bound_a > bound_b);
                let (opened, other) = if open_a { (a, b) } else { (b, a) };
                self.pending.extend(tree.children(opened).map(|child| [child, other]));
            }
        }
        true
    }
}

/// c(x|a) - c(x|b) and c(y|a) - c(y|b): the offset between two centroids, now and at the target.
#[inline(always)]
fn differences<const D: usize>(
    state: &State<D>,
    target: &Target<D>,
    [a, b]: [Cluster; 2],
) -> (Vector<D>, Vector<D>) {
    let now = &state.splits.centroids;
    (now[a] - now[b], target.centroids[a] - target.centroids[b])
}

/// Whether (y_k - m(y)) · s(x) + (x_k - m(x)) · s(y) ≥ 0 for every disk of the split.
fn split_aligned<const D: usize>(state: &State<D>, target: &Target<D>, cluster: Cluster) -> bool {
    let [first, second] = Body::children(&state.tree, &state.splits.centroids, cluster);
    let [first_y, second_y] = state.tree.children(cluster).map(|child| target.centroids[child]);
    let (s_x, m_x) = (first.centroid - second.centroid, (first.centroid + second.centroid) * 0.5);
    let (s_y, m_y) = (first_y - second_y, (first_y + second_y) * 0.5);
    let tolerance = -state.group.rounding(m_x) * (s_x.norm_squared() + s_y.norm_squared()).sqrt();
    [(first, 1.0), (second, -1.0)].iter().all(|(body, side)| {
        body.members.iter().all(|&disk| {
            side * ((target.y[disk] - m_y).dot(&s_x) + (state.x[disk] - m_x).dot(&s_y)) >= tolerance
        })
    })
}
