//! The hierarchy-preserving vector field.

use super::{Mode, Policy, State, Target};
use crate::geometry::{Bisector, Body, Group, Vector, VectorExt, push_apart};
use crate::tree::Cluster;

/// A velocity to add at a preserving split, from its bisector and the target's s.
pub(super) type Steering<const D: usize> = fn(&Bisector<D>, Vector<D>) -> Vector<D>;

/// Adds nothing, which gives the paper's field.
pub(super) fn no_steering<const D: usize>(_: &Bisector<D>, _: Vector<D>) -> Vector<D> {
    Vector::zeros()
}

/// Turns a split that faces away from its target. Exactly opposite is a saddle of the paper's
/// field, where symmetric scenes would stay for ever.
pub(super) fn break_symmetry<const D: usize>(
    bisector: &Bisector<D>,
    wanted: Vector<D>,
) -> Vector<D> {
    const OPPOSED: f64 = 0.95;
    const SIDEWAYS: f64 = 0.15;
    let facing = bisector.normal.dot(&wanted);
    if facing < 0.0 && facing * facing > OPPOSED * OPPOSED * wanted.norm_squared() {
        bisector.normal.turn_toward(wanted) * (SIDEWAYS * wanted.norm())
    } else {
        Vector::zeros()
    }
}

/// Writes the field of `policy` to `u`.
pub(super) fn evaluate<const D: usize>(
    state: &State<D>,
    target: &Target<D>,
    policy: &Policy,
    steering: Steering<D>,
    u: &mut [Vector<D>],
) {
    for &block in &policy.blocks {
        if policy.modes[block] == Mode::Separate {
            separate(state, target, block, u);
        } else {
            for &disk in state.tree.members(block) {
                u[disk] = target.y[disk] - state.x[disk];
            }
        }
    }
    let damping = Damping::new(&state.group);
    for cluster in state.tree.bottom_up().filter(|&c| policy.modes[c] == Mode::Preserve) {
        preserve(state, target, cluster, steering, &damping, u);
    }
}

/// F_S: the centroid heads for its target, and the halves part toward the margin β.
fn separate<const D: usize>(
    state: &State<D>,
    target: &Target<D>,
    cluster: Cluster,
    u: &mut [Vector<D>],
) {
    let bodies = Body::children(&state.tree, &state.survey.centroids, cluster);
    let drift = target.centroids[cluster] - state.survey.centroids[cluster];
    state.tree.members(cluster).iter().for_each(|&disk| u[disk] = drift);
    if let Some(bisector) = Bisector::of(&bodies) {
        let shortfall = (state.group.beta - state.survey.margins[cluster]).max(0.0);
        push_apart(u, &bodies, bisector.normal * (2.0 * shortfall));
    }
}

/// φ: 1 at the margin α, decaying to 0 at β.
struct Damping {
    /// β - α.
    range: f64,
    /// e^-(β - α) - 1.
    floor: f64,
}

impl Damping {
    fn new(group: &Group) -> Self {
        let range = group.beta - group.alpha;
        Self { range, floor: (-range).exp_m1() }
    }

    fn at(&self, excess: f64) -> f64 {
        1.0 - (-excess).exp_m1() / self.floor
    }
}

/// F_H: adds to `u` just enough repulsion that no rim crosses the margin α.
fn preserve<const D: usize>(
    state: &State<D>,
    target: &Target<D>,
    cluster: Cluster,
    steering: Steering<D>,
    damping: &Damping,
    u: &mut [Vector<D>],
) {
    let group = &state.group;
    let bodies = Body::children(&state.tree, &state.survey.centroids, cluster);
    let Some(bisector) = Bisector::of(&bodies) else { return };
    let goals = state.tree.children(cluster).map(|child| target.centroids[child]);
    let steer = steering(&bisector, goals[0] - goals[1]);

    let mut repulsion = 0.0_f64;
    if state.survey.margins[cluster] < group.beta {
        // In every mode a cluster's centroid heads straight for its target.
        let drifts = [goals[0] - bodies[0].centroid, goals[1] - bodies[1].centroid];
        let parting = drifts[0] - drifts[1] + steer;
        let turning = parting.across(bisector.normal) / bisector.distance;
        let opening = 0.5 * parting.dot(&bisector.normal);
        for ((body, drift), side) in bodies.iter().zip(drifts).zip([1.0, -1.0]) {
            for &disk in body.members {
                let offset = state.x[disk] - bisector.midpoint;
                let excess = side * offset.dot(&bisector.normal) - group.radii[disk] - group.alpha;
                if excess < damping.range {
                    // The Lie derivative of η along u, then ψ. As φ ≤ 1, a small ψ cannot win.
                    let own = (u[disk] - drift).dot(&bisector.normal) + offset.dot(&turning);
                    let strength = -excess - (opening + side * own);
                    if strength > repulsion {
                        repulsion = repulsion.max(damping.at(excess) * strength);
                    }
                }
            }
        }
    }
    let added = steer + bisector.normal * (2.0 * repulsion);
    if added != Vector::<D>::zeros() {
        push_apart(u, &bodies, added);
    }
}
