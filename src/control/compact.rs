//! The Compact strategy's target: one configuration that is a portal for many NNI moves at once.
//!
//! It is built from the leaves up. Each step translates whole clusters and keeps their joint
//! centroid, so it cannot break a split below it. Safety depends only on the distances between
//! clusters, which are computed exactly; the directions are heuristic. The constants that choose
//! directions were tuned on random scenes other than the benchmark's.

use super::State;
use super::portal::{BISECTORS, Triplet};
use crate::geometry::{
    Bisector, Body, Vector, VectorExt, double_napoleon, fill_centroids, push_apart,
};
use crate::tree::{Cluster, Move, NniLaw, Tree};

/// How far beyond α a split's margin is set, in mean radii, so that the disks reach α in finite
/// time.
const EXTRA_MARGIN: f64 = 0.02;
/// How strongly a triangle, or a sorted split (see [`Law::is_sorted`]), turns toward its direction
/// in the goal. It is a weight; the current direction has weight 1.
const GOAL_BIAS: f64 = 0.5;
/// The same weight for a split that is not sorted, whose direction in the goal means less.
const WEAK_GOAL_BIAS: f64 = 0.1;
/// The fraction of the distance by which B moves from the equilateral triangle's apex toward the
/// midpoint of A and C. A flatter triangle packs the clusters more tightly.
const FLATTEN: f64 = 0.15;
/// The angle, in radians, by which a split is tried turned to each side, for a tighter fit.
const TRIAL_ANGLE: f64 = 0.1;
/// A turn is accepted if it cuts the distance between the two children below this fraction.
const MAX_TURNED_RATIO: f64 = 0.97;

/// What the plan does at a cluster.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Role {
    /// Its two children are placed at the margin from their bisector.
    Split,
    /// It is the grandparent of this move.
    Triangle(Move),
    /// It is the parent in a move, and so is placed by the triangle above.
    Parent,
}

/// Plans moves and their target. It keeps its buffers, so that planning need not allocate.
#[derive(Clone, Debug, Default)]
pub(super) struct Compact<const D: usize> {
    roles: Vec<Role>,
    /// The goal configuration's centroids, by cluster of the current tree and of the goal tree.
    destinations: Vec<Vector<D>>,
    goal_centroids: Vec<Vector<D>>,
}

impl<const D: usize> Compact<D> {
    /// Fills `moves` with as many of the `offered` moves as can be made at once. Among moves that
    /// share a grandparent, it takes the one whose next tree is nearest to being supported.
    pub(super) fn choose(&mut self, state: &State<D>, offered: &[Move], moves: &mut Vec<Move>) {
        self.roles.clear();
        self.roles.resize(state.tree.cluster_count(), Role::Split);
        for candidates in offered.chunk_by(|a, b| a.grandparent == b.grandparent) {
            let cost = |step: Move| {
                if candidates.len() > 1 { penetration_depth(state, step) } else { 0.0 }
            };
            let free = candidates.iter().filter(|step| self.roles[step.parent] == Role::Split);
            let best = free.map(|&step| (cost(step), step)).min_by(|a, b| a.0.total_cmp(&b.0));
            if let Some((_, step)) = best {
                self.roles[step.parent] = Role::Parent;
                self.roles[step.grandparent] = Role::Triangle(step);
                moves.push(step);
            }
        }
    }

    /// Writes the target of the chosen moves to `y`. `law` has just compared the two trees.
    pub(super) fn build(
        &mut self,
        state: &State<D>,
        law: &NniLaw,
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
            // The normal of the goal's split that separates this cluster's disks.
            let axis = goal.and_then(|_| {
                let [left, right] = goal_tree.children(law.home(cluster));
                (self.goal_centroids[left] - self.goal_centroids[right]).direction(0.0)
            });
            match (self.roles[cluster], axis) {
                (Role::Parent, _) => {}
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
                    let goal_offset = self.destinations[left] - self.destinations[right];
                    if law.is_sorted(tree, cluster) {
                        // A split that the goal tree shares is not closed beyond its goal distance,
                        // since it would only have to open again.
                        let shared = tree.size(cluster) == goal_tree.size(law.home(cluster));
                        let min_distance = if shared { goal_offset.norm() } else { 0.0 };
                        place_split(
                            state,
                            cluster,
                            axis * GOAL_BIAS.copysign(axis.dot(&goal_offset)),
                            min_distance,
                            y,
                        );
                    } else {
                        let pull = goal_offset.direction(0.0).unwrap_or_else(Vector::zeros)
                            * WEAK_GOAL_BIAS;
                        place_split(state, cluster, pull, 0.0, y);
                    }
                }
            }
        }
        if goal.is_some() {
            let drift = self.destinations[tree.root()] - state.splits.centroids[tree.root()];
            y.iter_mut().for_each(|point| *point += drift);
        }
    }
}

/// The penetration depth: how far any disk's surface reaches across a bisector of the next tree.
fn penetration_depth<const D: usize>(state: &State<D>, step: Move) -> f64 {
    let (triplet, mut worst) = (Triplet::of(state, step), f64::NEG_INFINITY);
    triplet.each_side(&triplet.corners(), &BISECTORS[2..], |body, toward, separation| {
        worst = worst.max(triplet.0[body].reach(&state.x, &state.group.radii, toward) - separation);
    });
    worst
}

fn margin<const D: usize>(state: &State<D>) -> f64 {
    state.group.alpha + EXTRA_MARGIN * state.group.mean_radius
}

/// Puts the centroids of A, B and C on the smallest safe isosceles triangle with its apex at B.
///
/// With |AB| = |BC| ≤ |AC|, each corner is strictly on its own side of all four bisectors, whatever
/// the number of disks in each cluster. Each separation η is proportional to the scale, so the
/// smallest scale is the maximum of (reach + margin) / η.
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
    let strength = (GOAL_BIAS * extent(&now) / extent(&pull)).min(1.0);
    let [a, b, c] = double_napoleon([0, 1, 2].map(|k| now[k] + pull[k] * strength));
    let shape = triplet.centred([a, b.toward((a + c) * 0.5, FLATTEN), c]);

    let mut scale = 0.0_f64;
    triplet.each_side(&shape, &BISECTORS[..2], |body, toward, separation| {
        scale = scale.max(
            (triplet.0[body].reach(y, &state.group.radii, toward) + margin(state)) / separation,
        );
    });
    // A tree is supported as soon as the centres are on their sides, so radii are ignored here.
    triplet.each_side(&shape, &BISECTORS[2..], |body, toward, separation| {
        let Body { members, centroid } = triplet.0[body];
        let reach =
            members.iter().map(|&disk| (y[disk] - centroid).dot(&toward)).fold(0.0, f64::max);
        scale = scale.max((reach + margin(state)) / separation);
    });
    let centre = state.splits.centroids[step.grandparent];
    triplet.place(y, &shape.map(|corner| centre + corner * scale));
}

/// Turns a split's normal toward `pull`, and places its children at the margin from their bisector,
/// with their centroids at least `min_distance` apart.
fn place_split<const D: usize>(
    state: &State<D>,
    cluster: Cluster,
    pull: Vector<D>,
    min_distance: f64,
    y: &mut [Vector<D>],
) {
    let bodies = Body::children(&state.tree, &state.splits.centroids, cluster);
    let Some(bisector) = Bisector::of(&bodies) else { return };
    let needed = |normal: Vector<D>| {
        let radii = &state.group.radii;
        2.0 * (bodies[0].reach(y, radii, -normal).max(bodies[1].reach(y, radii, normal))
            + margin(state))
    };
    let mut normal = (bisector.normal + pull).direction(0.0).unwrap_or(bisector.normal);
    let mut distance = needed(normal);
    if distance > min_distance && state.tree.size(cluster) > 2 {
        let (ahead, side) =
            (normal * TRIAL_ANGLE.cos(), normal.turn_toward(normal) * TRIAL_ANGLE.sin());
        for turned in [ahead + side, ahead - side] {
            let closer = needed(turned);
            if closer < MAX_TURNED_RATIO * distance {
                (normal, distance) = (turned, closer);
            }
        }
    }
    push_apart(
        y,
        &bodies,
        normal * distance.max(min_distance) - bisector.normal * bisector.distance,
    );
}
