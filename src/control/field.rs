//! The paper's hierarchy-preserving vector field: the velocities that take the disks to a target in
//! the same stratum, without a collision and without leaving the stratum.

use super::{Mode, Policy, State, Target};
use crate::geometry::{Bisector, Body, Group, Vector, VectorExt, push_apart};
use crate::tree::Cluster;

/// An extra relative velocity for the two children of a preserving split. Its arguments are the
/// bisector and s(y), the offset between the children's target centroids.
pub(super) type Steering<const D: usize> = fn(&Bisector<D>, Vector<D>) -> Vector<D>;

/// Adds nothing, which gives the paper's field.
pub(super) fn no_steering<const D: usize>(_: &Bisector<D>, _: Vector<D>) -> Vector<D> {
    Vector::zeros()
}

/// Adds a sideways velocity to a split whose normal points nearly opposite to its target's.
///
/// This is not in the paper. Exactly opposite is a saddle point of the paper's field, where a
/// symmetric scene, such as a head-on swap, would deadlock.
pub(super) fn break_symmetry<const D: usize>(
    bisector: &Bisector<D>,
    target_offset: Vector<D>,
) -> Vector<D> {
    // Minus the cosine between the two normals, above which they count as opposed.
    const OPPOSED: f64 = 0.95;
    // The sideways speed, as a fraction of ‖s(y)‖ per second.
    const SIDEWAYS: f64 = 0.15;
    let facing = bisector.normal.dot(&target_offset);
    if facing < 0.0 && facing * facing > OPPOSED * OPPOSED * target_offset.norm_squared() {
        bisector.normal.turn_toward(target_offset) * (SIDEWAYS * target_offset.norm())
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

/// F_S, the separating field: the cluster's centroid heads for its target, and its two children
/// move apart as rigid bodies toward the margin β.
fn separate<const D: usize>(
    state: &State<D>,
    target: &Target<D>,
    cluster: Cluster,
    u: &mut [Vector<D>],
) {
    let bodies = Body::children(&state.tree, &state.splits.centroids, cluster);
    let drift = target.centroids[cluster] - state.splits.centroids[cluster];
    state.tree.members(cluster).iter().for_each(|&disk| u[disk] = drift);
    if let Some(bisector) = Bisector::of(&bodies) {
        let shortfall = (state.group.beta - state.splits.margins[cluster]).max(0.0);
        push_apart(u, &bodies, bisector.normal * (2.0 * shortfall));
    }
}

/// The weight φ of the repulsion: (e^-d - e^-(β - α)) / (1 - e^-(β - α)), where d = η - r - α. It
/// is 1 at the margin α and decays to 0 at β.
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

/// F_H, the preserving field: adds to `u` just enough repulsion between the cluster's two children
/// that no disk's surface comes within α of their bisector.
fn preserve<const D: usize>(
    state: &State<D>,
    target: &Target<D>,
    cluster: Cluster,
    steering: Steering<D>,
    damping: &Damping,
    u: &mut [Vector<D>],
) {
    let group = &state.group;
    let bodies = Body::children(&state.tree, &state.splits.centroids, cluster);
    let Some(bisector) = Bisector::of(&bodies) else { return };
    let goals = state.tree.children(cluster).map(|child| target.centroids[child]);
    let steer = steering(&bisector, goals[0] - goals[1]);

    let mut repulsion = 0.0_f64;
    if state.splits.margins[cluster] < group.beta {
        // In every mode a cluster's centroid heads straight for its target.
        let drifts = [goals[0] - bodies[0].centroid, goals[1] - bodies[1].centroid];
        let relative_velocity = drifts[0] - drifts[1] + steer;
        let normal_rate = relative_velocity.across(bisector.normal) / bisector.distance;
        let opening = 0.5 * relative_velocity.dot(&bisector.normal);
        for ((body, drift), side) in bodies.iter().zip(drifts).zip([1.0, -1.0]) {
            for &disk in body.members {
                let offset = state.x[disk] - bisector.midpoint;
                let excess = side * offset.dot(&bisector.normal) - group.radii[disk] - group.alpha;
                if excess < damping.range {
                    // ψ = -(η - r - α) - dη/dt, where dη/dt is the Lie derivative of η along u.
                    // The repulsion is the largest φψ. As φ ≤ 1, φ is needed only if ψ exceeds it.
                    let own = (u[disk] - drift).dot(&bisector.normal) + offset.dot(&normal_rate);
                    let psi = -excess - (opening + side * own);
                    if psi > repulsion {
                        repulsion = repulsion.max(damping.at(excess) * psi);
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
