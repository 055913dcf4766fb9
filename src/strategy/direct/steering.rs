//! Local collision avoidance for one tick.
//!
//! Each disk has a preferred velocity toward its target. Neighbours add a repulsion and a sidestep
//! to it. A solver then finds the nearest velocities that satisfy a half-plane constraint for each
//! nearby pair and wall, and the safety filter checks the result.
//!
//! Lengths are in mean radii. Speeds are fractions of the speed limit, so that the paths hardly
//! depend on it. The constants were tuned on other seeds than the benchmark's and the tests'.

use super::safety_filter::{ClosePair, stop_at_walls, stop_crossings};
use super::wall_constraints::WallConstraint;
use crate::geometry::{Group, Vector, VectorExt};
use crate::strategy::local::neighbours::{NEAR, Pair};
use crate::tree::Disk;

/// A disk slows within this distance of its target.
pub(super) const SLOWING: f64 = 8.0;
/// The clearance that a pair tries to keep. It is a soft constraint.
const MARGIN: f64 = 0.2;
/// The same for a disk and a wall.
const WALL_MARGIN: f64 = 0.1;
/// Where goals are closer together than the margin, it is capped at this fraction of the remaining
/// distance, so that the disks can still arrive.
const SHRINKING: f64 = 0.2;
/// The allowed closing speed of a pair, per mean radius of clearance beyond its margin.
const CLOSING: f64 = 2.0;
/// A pair steps aside if its straight paths would pass within this many margins.
const PASSING_MARGINS: f64 = 2.0;
/// The sidestep's speed, per unit of closing speed.
const SIDESTEP: f64 = 1.4;
/// The sidestep ramps up over this fraction of the pair's width, so that it does not chatter.
const ONSET: f64 = 0.2;
/// All pairs pass on the same side, unless their relative motion already leans to one side by an
/// angle with more than this sine.
const LEAN: f64 = 0.1;
/// Two moving disks repel each other within this clearance, with this speed at contact. That keeps
/// a crowd loose enough to flow. Less is needed above 2D, where there is more room to pass.
const REPULSION_RANGE: f64 = 2.0;
const REPULSION: f64 = 2.0;
/// The solver's over-relaxation factor, which speeds up convergence in a dense crowd.
const OVER_RELAXATION: f64 = 1.3;
const MAX_SWEEPS: usize = 8;

/// A half-plane constraint: the two disks may close along `normal` no faster than `allowance`.
#[derive(Clone, Copy)]
struct PairConstraint<const D: usize> {
    disks: [Disk; 2],
    normal: Vector<D>,
    allowance: f64,
    push: f64,
    pair: u32,
    /// Each disk's share of the correction: 1, or 0 if its step is prescribed.
    shares: [f32; 2],
}

/// The current positions, the points that the disks steer toward now, and their goals.
#[derive(Clone, Copy)]
pub(super) struct Positions<'a, const D: usize> {
    pub(super) x: &'a [Vector<D>],
    pub(super) targets: &'a [Vector<D>],
    pub(super) goal: &'a [Vector<D>],
}

/// What constrains the disks besides each other. In open space that is at most a floor.
#[derive(Default)]
pub(super) struct Surroundings<'a, const D: usize> {
    /// Per disk: its step, if that is not the solver's to choose, because the disk is fixed or follows
    /// a joint plan. Empty in open space.
    pub(super) prescribed: &'a [Option<Vector<D>>],
    /// Per disk: the cap on its preferred speed. Empty in open space.
    pub(super) speed_caps: &'a [f64],
    /// For the disks whose steps are not prescribed.
    pub(super) walls: &'a mut [WallConstraint<D>],
    /// Whether the margins are constraints even among walls. Real robots would drift into them otherwise.
    pub(super) has_firm_margins: bool,
}

#[derive(Clone, Copy)]
struct PreferredVelocity<const D: usize> {
    velocity: Vector<D>,
    /// The distance to the target.
    remaining: f64,
}

/// The solver. Its buffers are reused, so that a tick does not allocate.
#[derive(Clone, Default)]
pub(super) struct Steering<const D: usize> {
    preferred: Vec<PreferredVelocity<D>>,
    /// The velocities, which are finally scaled into steps.
    u: Vec<Vector<D>>,
    constraints: Vec<PairConstraint<D>>,
    close: Vec<ClosePair<D>>,
    /// The pairs whose constraint was active in the last tick.
    pub(super) active_constraints: Vec<[Disk; 2]>,
}

#[inline(always)]
fn limited<const D: usize>(velocity: Vector<D>) -> Vector<D> {
    let squared = velocity.norm_squared();
    if squared > 1.0 { velocity / squared.sqrt() } else { velocity }
}

/// The direction and weight of the first disk's sidestep. `None` unless the pair's relative
/// position passes within `width` of zero as it goes from `apart` to `at_goal`, so a disk that blocks
/// nobody stays at rest.
#[inline(always)]
fn side_to_take<const D: usize>(
    apart: Vector<D>,
    at_goal: Vector<D>,
    normal: Vector<D>,
    width: f64,
) -> Option<Vector<D>> {
    let depth = 1.0 - apart.closest_approach(at_goal) / width;
    (depth > 0.0).then(|| {
        let offset = at_goal - apart;
        let lean = offset.across(normal).direction(LEAN * offset.norm());
        lean.unwrap_or_else(|| normal.turn_toward(normal)) * (depth / ONSET).min(1.0)
    })
}

impl<const D: usize> Steering<D> {
    /// Writes the next positions, each at most `stride` away. Returns the fraction of the preferred
    /// motion that was achieved.
    pub(super) fn step(
        &mut self,
        group: &Group,
        positions: Positions<'_, D>,
        Surroundings { prescribed, speed_caps, walls, has_firm_margins }: Surroundings<'_, D>,
        pairs: &mut [Pair],
        stride: f64,
        next: &mut [Vector<D>],
    ) -> f64 {
        self.preferred.clear();
        self.preferred.extend(positions.x.iter().zip(positions.targets).map(|(x, target)| {
            let offset = (target - x) / group.mean_radius;
            let remaining = offset.norm();
            PreferredVelocity { velocity: offset / remaining.max(SLOWING), remaining }
        }));
        for ((preferred, &cap), step) in self.preferred.iter_mut().zip(speed_caps).zip(prescribed) {
            let capped = || preferred.velocity * (cap / preferred.velocity.norm().max(cap));
            preferred.velocity = step.map_or_else(capped, |step| step / stride);
        }
        self.u.clear();
        self.u.extend(self.preferred.iter().map(|preferred| preferred.velocity));
        self.add_pair_terms(
            group,
            positions,
            (prescribed, has_firm_margins),
            pairs,
            stride / group.mean_radius,
        );
        for wall in &mut *walls {
            let margin = WALL_MARGIN.min(SHRINKING * self.preferred[wall.disk].remaining);
            self.u[wall.disk] += wall.normal * (3.0 * CLOSING * (margin - wall.clearance).max(0.0));
            wall.margin = if has_firm_margins { margin } else { 0.0 };
        }
        self.u.iter_mut().for_each(|u| *u = limited(*u));
        self.solve(pairs, walls, stride / group.mean_radius);
        self.u.iter_mut().for_each(|u| *u = limited(*u) * stride);
        self.u.iter_mut().zip(prescribed).for_each(|(u, step)| *u = step.unwrap_or(*u));
        stop_at_walls(walls, group.mean_radius, &mut self.u);
        stop_crossings(&self.close, &mut self.u);

        let (mut wanted, mut achieved) = (0.0, 0.0);
        for (((next, x), step), preferred) in
            next.iter_mut().zip(positions.x).zip(&self.u).zip(&self.preferred)
        {
            *next = x + step;
            wanted += preferred.velocity.norm_squared();
            achieved += preferred.velocity.dot(step);
        }
        if wanted > 0.0 { achieved / (wanted * stride) } else { 1.0 }
    }

    /// Whether a disk's last step was zero, as it is when the safety filter has stopped the disk.
    pub(super) fn stood_still(&self, disk: Disk) -> bool {
        self.u[disk] == Vector::<D>::zeros()
    }

    /// Adds each nearby pair's repulsion and sidestep, and builds its constraint. `stride` is in
    /// mean radii.
    fn add_pair_terms(
        &mut self,
        group: &Group,
        positions: Positions<'_, D>,
        (prescribed, has_firm_margins): (&[Option<Vector<D>>], bool),
        pairs: &mut [Pair],
        stride: f64,
    ) {
        let (Positions { x, targets, goal }, mean_radius) = (positions, group.mean_radius);
        let is_open = prescribed.is_empty();
        let (repulsion, sidestep) = match is_open {
            true if D == 2 => (REPULSION, SIDESTEP),
            true => (0.25 * REPULSION, SIDESTEP),
            // Among walls there is no room for either.
            false if !has_firm_margins => (0.125 * REPULSION, 0.6 * SIDESTEP),
            // Real robots cannot squeeze past each other, so they step aside in full.
            false => (0.125 * REPULSION, SIDESTEP),
        };
        self.constraints.clear();
        self.close.clear();
        for (index, pair) in pairs.iter_mut().enumerate() {
            let (disks @ [a, b], push) = (pair.disks, std::mem::take(&mut pair.push));
            let apart = x[a] - x[b];
            let squared = apart.norm_squared();
            if squared > (pair.contact + NEAR * mean_radius).powi(2) {
                continue;
            }
            let distance = squared.sqrt();
            let (normal, clearance) = (apart / distance, (distance - pair.contact) / mean_radius);
            let (first, second) = (self.preferred[a], self.preferred[b]);
            let (remaining, mut margin) =
                (SHRINKING * (first.remaining + second.remaining), MARGIN);
            if remaining < MARGIN {
                let at_goal = ((goal[a] - goal[b]).norm() - pair.contact) / mean_radius;
                margin = margin.min(0.5 * at_goal.max(0.0) + remaining);
            }
            let closing = -normal.dot(&(first.velocity - second.velocity));
            let width = pair.contact + PASSING_MARGINS * margin * mean_radius;
            let slower = (first.remaining.min(second.remaining) / SLOWING).min(1.0);
            let mut added =
                normal * (repulsion * slower * (1.0 - clearance / REPULSION_RANGE).max(0.0));
            if closing > 0.0
                && let Some(side) = side_to_take(apart, targets[a] - targets[b], normal, width)
            {
                added += side * (sidestep * closing * (1.0 - clearance / NEAR));
            }
            // A pair inside its margin must separate. Walls may leave no room for that, so among
            // walls separating is only a preference.
            let rate = if clearance < margin { 3.0 * CLOSING } else { CLOSING };
            let mut allowance = rate.min(0.5 / stride) * (clearance - margin);
            let mut shares = [1.0; 2];
            if !is_open {
                added -= normal * allowance.min(0.0);
                allowance = if has_firm_margins { allowance } else { allowance.max(0.0) };
                shares = disks.map(|disk| f32::from(prescribed[disk].is_none()));
            }
            self.u[a] += added * (0.5 * f64::from(shares[0]));
            self.u[b] -= added * (0.5 * f64::from(shares[1]));
            if allowance < 2.0 && shares != [0.0; 2] {
                self.constraints.push(PairConstraint {
                    disks,
                    normal,
                    allowance,
                    push,
                    pair: index as u32,
                    shares,
                });
            }
            if clearance < 2.5 * stride {
                let follows_plan = |disk: Disk| {
                    !is_open && prescribed[disk].is_some_and(|step| step != Vector::<D>::zeros())
                };
                let exact = disks.into_iter().any(follows_plan).then(|| {
                    let radii = group.radii[a] + group.radii[b];
                    // For points the contact distance is itself only a rounding margin.
                    (distance, (radii - 0.75 * group.rounding(x[a])).max(0.25 * pair.contact))
                });
                self.close.push(ClosePair {
                    disks,
                    normal,
                    clearance: distance - pair.contact,
                    exact,
                });
            }
        }
    }

    /// Projects the velocities onto all half-plane constraints, by projected Gauss-Seidel
    /// iteration.
    fn solve(&mut self, pairs: &mut [Pair], walls: &mut [WallConstraint<D>], stride: f64) {
        let u = &mut self.u[..];
        let apply = |u: &mut [Vector<D>], constraint: &PairConstraint<D>, push: f64| {
            u[constraint.disks[0]] += constraint.normal * (push * f64::from(constraint.shares[0]));
            u[constraint.disks[1]] -= constraint.normal * (push * f64::from(constraint.shares[1]));
        };
        self.constraints
            .iter()
            .filter(|constraint| constraint.push > 0.0)
            .for_each(|constraint| apply(u, constraint, constraint.push));
        let mut solve_walls = |u: &mut [Vector<D>]| {
            walls.iter_mut().fold(0.0_f64, |largest, wall| {
                let allowance =
                    (2.0 * CLOSING).min(0.5 / stride) * (wall.clearance.max(0.0) - wall.margin);
                // Overshoot slightly, so that rounding does not make the filter stop a disk that
                // slides along a wall.
                let excess = -wall.normal.dot(&u[wall.disk]) - allowance;
                let change = (if excess > 0.0 { excess + 1e-9 } else { excess }).max(-wall.push);
                wall.push += change;
                u[wall.disk] += wall.normal * change;
                largest.max(change.abs())
            })
        };
        solve_walls(u);
        for _ in 0..MAX_SWEEPS {
            let mut largest = 0.0_f64;
            for constraint in &mut self.constraints {
                let excess =
                    -constraint.normal.dot(&(u[constraint.disks[0]] - u[constraint.disks[1]]))
                        - constraint.allowance;
                let change = (0.5 * OVER_RELAXATION * excess).max(-constraint.push);
                if change != 0.0 {
                    constraint.push += change;
                    apply(u, constraint, change);
                    largest = largest.max(change.abs());
                }
            }
            if largest.max(solve_walls(u)) < 1e-3 {
                break;
            }
        }
        self.active_constraints.clear();
        for constraint in self.constraints.iter().filter(|constraint| constraint.push > 0.0) {
            pairs[constraint.pair as usize].push = constraint.push;
            self.active_constraints
                .extend(Some(constraint.disks).filter(|_| constraint.push > 0.01));
        }
    }
}
