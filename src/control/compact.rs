//! The Compact strategy's target: one configuration that is a portal for many moves at once.
//!
//! It is built bottom-up, and each step moves whole clusters and keeps their joint centroid. So a
//! step cannot undo one below it, and the directions may be chosen freely: safety rests only on
//! the distances, which are exact. The constants that choose directions were fitted on random
//! scenes other than the benchmark's.

use super::State;
use super::portal::{BISECTORS, Triplet};
use crate::geometry::{
    Bisector, Body, Vector, VectorExt, double_napoleon, fill_centroids, push_apart,
};
use crate::tree::{Cluster, Law, Move, Tree};

/// How far past α, in sizes, a split is set.
const SLACK: f64 = 0.02;
/// How strongly a triangle, or a split with its halves sorted, turns toward the goal.
const LEAN: f64 = 0.5;
/// The same for any other split.
const WEAK_LEAN: f64 = 0.1;
/// How far B moves from the equilateral apex toward the middle of A and C.
const FLATTEN: f64 = 0.15;
/// The turn, in radians, that a split tries to each side in search of a closer fit.
const TURN: f64 = 0.1;
/// It takes a turn that brings its halves this much closer.
const WORTH_TURNING: f64 = 0.97;

/// What the plan does at a cluster.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Role {
    /// Its halves are set at their margin.
    Split,
    /// It is the grandparent of this move.
    Triangle(Move),
    /// It is the parent in a move, and so is placed by the triangle above.
    Side,
}

/// Plans moves and their target. It keeps its buffers, so that planning need not allocate.
#[derive(Clone, Debug, Default)]
pub(super) struct Compact<const D: usize> {
    roles: Vec<Role>,
    /// The goal's centroids, by cluster of the current tree and of the goal tree.
    destinations: Vec<Vector<D>>,
    goal_centroids: Vec<Vector<D>>,
}

impl<const D: usize> Compact<D> {
    /// Fills `moves` with as many as can be made side by side. Of those that compete for a node,
    /// the one whose next tree is nearest to being supported wins.
    pub(super) fn choose(&mut self, state: &State<D>, offered: &[Move], moves: &mut Vec<Move>) {
        self.roles.clear();
        self.roles.resize(state.tree.cluster_count(), Role::Split);
        for comparisons in offered.chunk_by(|a, b| a.grandparent == b.grandparent) {
            let cost =
                |step: Move| if comparisons.len() > 1 { penetrated_part(state, step) } else { 0.0 };
            let free = comparisons.iter().filter(|step| self.roles[step.parent] == Role::Split);
            let best = free.map(|&step| (cost(step), step)).min_by(|a, b| a.0.total_cmp(&b.0));
            if let Some((_, step)) = best {
                self.roles[step.parent] = Role::Side;
                self.roles[step.grandparent] = Role::Triangle(step);
                moves.push(step);
            }
        }
    }

    /// Writes the target of the chosen moves to `y`. `law` has just compared the two trees.
    pub(super) fn build(
        &mut self,
        state: &State<D>,
        law: &Law,
        goal_tree: &Tree,
        goal: Option<&[Vector<D>]>,
        y: &mut [Vector<D>],
    ) {
        let tree = &state.tree;
        if let Some(goal) = goal {
            fill_centroids(tree, goal, &mut self.destinations);
            fill_centroids(goal_tree, goal, &mut self.goal_centroids);
        }
        y.copy_from_slice(&state.x);
        for cluster in tree.bottom_up() {
            // The direction in which the goal parts this cluster.
            let axis = goal.and_then(|_| {
                let [left, right] = goal_tree.children(law.home(cluster));
                (self.goal_centroids[left] - self.goal_centroids[right]).direction(0.0)
            });
            match (self.roles[cluster], axis) {
                (Role::Side, _) => {}
                (Role::Triangle(step), None) => {
                    place_triangle(state, step, [Vector::zeros(); 3], y)
                }
                (Role::Triangle(step), Some(axis)) => {
                    let pull = step.triplet().map(|part| axis * self.destinations[part].dot(&axis));
                    place_triangle(state, step, pull, y);
                }
                (Role::Split, None) => place_split(state, cluster, Vector::zeros(), 0.0, y),
                (Role::Split, Some(axis)) => {
                    let [left, right] = tree.children(cluster);
                    let wanted = self.destinations[left] - self.destinations[right];
                    if law.is_sorted(tree, cluster) {
                        // A split that the goal has too is not pulled in, only to open again.
                        let settled = tree.size(cluster) == goal_tree.size(law.home(cluster));
                        let least = if settled { wanted.norm() } else { 0.0 };
                        place_split(
                            state,
                            cluster,
                            axis * LEAN.copysign(axis.dot(&wanted)),
                            least,
                            y,
                        );
                    } else {
                        let pull = wanted.direction(0.0).unwrap_or_else(Vector::zeros) * WEAK_LEAN;
                        place_split(state, cluster, pull, 0.0, y);
                    }
                }
            }
        }
        if goal.is_some() {
            let drift = self.destinations[tree.root()] - state.survey.centroids[tree.root()];
            y.iter_mut().for_each(|point| *point += drift);
        }
    }
}

/// How far the disks reach across the next tree's bisectors.
fn penetrated_part<const D: usize>(state: &State<D>, step: Move) -> f64 {
    let (triplet, mut worst) = (Triplet::of(state, step), f64::NEG_INFINITY);
    triplet.each_side(&triplet.corners(), &BISECTORS[2..], |body, toward, separation| {
        worst = worst.max(triplet.0[body].reach(&state.x, &state.group.radii, toward) - separation);
    });
    worst
}

fn margin<const D: usize>(state: &State<D>) -> f64 {
    state.group.alpha + SLACK * state.group.mean_radius
}

/// Puts A, B and C on an isosceles triangle with its apex at B, just large enough.
///
/// With |AB| = |BC| ≤ |AC| each corner is strictly on its own side of all four bisectors, whatever
/// the masses. Each η then grows in proportion to the scale, so the least scale is one quotient.
fn place_triangle<const D: usize>(
    state: &State<D>,
    step: Move,
    pull: [Vector<D>; 3],
    y: &mut [Vector<D>],
) {
    let triplet = Triplet::of(state, step);
    let (now, pull) = (triplet.centred(triplet.corners()), triplet.centred(pull));
    let extent =
        |corners: &[Vector<D>; 3]| corners.iter().map(|c| c.norm_squared()).sum::<f64>().sqrt();
    let strength = (LEAN * extent(&now) / extent(&pull)).min(1.0);
    let [a, b, c] = double_napoleon([0, 1, 2].map(|k| now[k] + pull[k] * strength));
    let shape = triplet.centred([a, b.toward((a + c) * 0.5, FLATTEN), c]);

    let mut scale = 0.0_f64;
    triplet.each_side(&shape, &BISECTORS[..2], |body, toward, separation| {
        scale = scale.max(
            (triplet.0[body].reach(y, &state.group.radii, toward) + margin(state)) / separation,
        );
    });
    // The next tree is entered as soon as the centres are on their sides, so the rims need no room.
    triplet.each_side(&shape, &BISECTORS[2..], |body, toward, separation| {
        let Body { members, centroid } = triplet.0[body];
        let reach =
            members.iter().map(|&disk| (y[disk] - centroid).dot(&toward)).fold(0.0, f64::max);
        scale = scale.max((reach + margin(state)) / separation);
    });
    let centre = state.survey.centroids[step.grandparent];
    triplet.place(y, &shape.map(|corner| centre + corner * scale));
}

/// Turns a split a little toward `pull`, and sets its halves at their margin, or `least` apart.
fn place_split<const D: usize>(
    state: &State<D>,
    cluster: Cluster,
    pull: Vector<D>,
    least: f64,
    y: &mut [Vector<D>],
) {
    let bodies = Body::children(&state.tree, &state.survey.centroids, cluster);
    let Some(bisector) = Bisector::of(&bodies) else { return };
    let needed = |normal: Vector<D>| {
        let radii = &state.group.radii;
        2.0 * (bodies[0].reach(y, radii, -normal).max(bodies[1].reach(y, radii, normal))
            + margin(state))
    };
    let mut normal = (bisector.normal + pull).direction(0.0).unwrap_or(bisector.normal);
    let mut distance = needed(normal);
    if distance > least && state.tree.size(cluster) > 2 {
        let (ahead, side) = (normal * TURN.cos(), normal.turn_toward(normal) * TURN.sin());
        for turned in [ahead + side, ahead - side] {
            let closer = needed(turned);
            if closer < WORTH_TURNING * distance {
                (normal, distance) = (turned, closer);
            }
        }
    }
    push_apart(y, &bodies, normal * distance.max(least) - bisector.normal * bisector.distance);
}
