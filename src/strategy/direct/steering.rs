//! One tick of heading for the targets and giving way to neighbours.
//!
//! Lengths are in sizes. Speeds are shares of the speed limit, so that the paths hardly depend on
//! it. The constants were fitted on other seeds than the benchmark's and the tests'.

use super::safety_filter::{Close, stop_at_walls, stop_crossings};
use super::wall_constraints::WallConstraint;
use crate::geometry::{Group, Vector, VectorExt};
use crate::strategy::local::neighbours::{NEAR, Pair};
use crate::tree::Disk;

/// A disk slows within this distance of its target.
pub(super) const SLOWING: f64 = 8.0;
/// The gap that a pair keeps.
const MARGIN: f64 = 0.2;
/// The same for a disk and a wall.
const WALL_MARGIN: f64 = 0.1;
/// Near goals that are closer than that, it shrinks by this share of the way that is left.
const SHRINKING: f64 = 0.2;
/// The speed at which a pair may close, for each size of gap beyond its margin.
const CLOSING: f64 = 2.0;
/// A pair steps aside if its straight paths would pass within this many margins.
const BERTH: f64 = 2.0;
/// The sidestep, for each unit of closing speed.
const SIDESTEP: f64 = 1.4;
/// It sets in over this share of the pair's width, so that it does not flicker.
const ONSET: f64 = 0.2;
/// All pairs turn the same way, unless their way leans to a side by more than this sine.
const LEAN: f64 = 0.1;
/// Two disks that are both on their way push each other off within this gap, and this hard when
/// they touch. It keeps a crowd loose enough to flow. With more dimensions to pass in, less is needed.
const ELBOW_ROOM: f64 = 2.0;
const ELBOW_PUSH: f64 = 2.0;
/// Each correction of the solver overshoots by this factor, which carries it through a crowd sooner.
const OVERSHOOT: f64 = 1.3;
const MOST_SWEEPS: usize = 8;

/// A pair's line: the two may close along `normal` no faster than `allowance`.
#[derive(Clone, Copy)]
struct PairConstraint<const D: usize> {
    disks: [Disk; 2],
    normal: Vector<D>,
    allowance: f64,
    push: f64,
    pair: u32,
    /// How much of a push each takes: 1, or 0 if it is fixed.
    shares: [f32; 2],
}

/// Where the disks are, where they head for now, and where they are to end.
#[derive(Clone, Copy)]
pub(super) struct Positions<'a, const D: usize> {
    pub(super) x: &'a [Vector<D>],
    pub(super) targets: &'a [Vector<D>],
    pub(super) goal: &'a [Vector<D>],
}

/// What there is to heed besides other disks. In open space that is a floor at most.
#[derive(Default)]
pub(super) struct Surroundings<'a, const D: usize> {
    /// Both by disk: whether it is fixed, and how much of its preferred it presses with.
    pub(super) fixed: &'a [bool],
    pub(super) priority_weight: &'a [f64],
    pub(super) walls: &'a mut [WallConstraint<D>],
}

#[derive(Clone, Copy)]
struct PreferredVelocity<const D: usize> {
    velocity: Vector<D>,
    /// The distance to the target.
    left: f64,
}

/// It keeps its buffers, so that a tick need not allocate.
#[derive(Clone, Default)]
pub(super) struct Steering<const D: usize> {
    preferred: Vec<PreferredVelocity<D>>,
    /// Velocities, and in the end the steps.
    u: Vec<Vector<D>>,
    lines: Vec<PairConstraint<D>>,
    close: Vec<Close<D>>,
    /// The pairs whose line held a disk back in the last tick.
    pub(super) active_constraints: Vec<[Disk; 2]>,
}

#[inline(always)]
fn limited<const D: usize>(velocity: Vector<D>) -> Vector<D> {
    let squared = velocity.norm_squared();
    if squared > 1.0 { velocity / squared.sqrt() } else { velocity }
}

/// Where, and how much, the first of a pair steps aside, if it would pass within `width` of the
/// other on the way from `apart` to `home`. So a disk that is in nobody's way stays at rest.
#[inline(always)]
fn side_to_take<const D: usize>(
    apart: Vector<D>,
    home: Vector<D>,
    normal: Vector<D>,
    width: f64,
) -> Option<Vector<D>> {
    let depth = 1.0 - apart.closest_approach(home) / width;
    (depth > 0.0).then(|| {
        let way = home - apart;
        let lean = way.across(normal).direction(LEAN * way.norm());
        lean.unwrap_or_else(|| normal.turn_toward(normal)) * (depth / ONSET).min(1.0)
    })
}

impl<const D: usize> Steering<D> {
    /// Writes the next positions, at most `stride` away. Returns the share of the wished motion
    /// that came about.
    pub(super) fn step(
        &mut self,
        group: &Group,
        places: Positions<'_, D>,
        Surroundings { fixed, priority_weight, walls }: Surroundings<'_, D>,
        pairs: &mut [Pair],
        stride: f64,
        next: &mut [Vector<D>],
    ) -> f64 {
        self.preferred.clear();
        self.preferred.extend(places.x.iter().zip(places.targets).map(|(x, target)| {
            let way = (target - x) / group.mean_radius;
            let left = way.norm();
            PreferredVelocity { velocity: way / left.max(SLOWING), left }
        }));
        for (preferred, &priority_weight) in self.preferred.iter_mut().zip(priority_weight) {
            preferred.velocity *= priority_weight / preferred.velocity.norm().max(priority_weight);
        }
        self.u.clear();
        self.u.extend(self.preferred.iter().map(|preferred| preferred.velocity));
        self.meet(group, places, fixed, pairs, stride / group.mean_radius);
        for wall in walls.iter().filter(|wall| fixed.is_empty() || !fixed[wall.disk]) {
            let margin = WALL_MARGIN.min(SHRINKING * self.preferred[wall.disk].left);
            self.u[wall.disk] += wall.normal * (3.0 * CLOSING * (margin - wall.gap).max(0.0));
        }
        self.u.iter_mut().for_each(|u| *u = limited(*u));
        self.keep_lines(pairs, walls, stride / group.mean_radius);
        self.u.iter_mut().for_each(|u| *u = limited(*u) * stride);
        stop_at_walls(walls, group.mean_radius, &mut self.u);
        stop_crossings(&self.close, &mut self.u);

        let (mut wished, mut made) = (0.0, 0.0);
        for (((next, x), step), preferred) in
            next.iter_mut().zip(places.x).zip(&self.u).zip(&self.preferred)
        {
            *next = x + step;
            wished += preferred.velocity.norm_squared();
            made += preferred.velocity.dot(step);
        }
        if wished > 0.0 { made / (wished * stride) } else { 1.0 }
    }

    /// Adds each near pair's push and sidestep, and lists its line. `stride` is in sizes.
    fn meet(
        &mut self,
        group: &Group,
        places: Positions<'_, D>,
        fixed: &[bool],
        pairs: &mut [Pair],
        stride: f64,
    ) {
        let (Positions { x, targets, goal }, size) = (places, group.mean_radius);
        let is_open = fixed.is_empty();
        let (elbow_push, sidestep) = match is_open {
            true if D == 2 => (ELBOW_PUSH, SIDESTEP),
            true => (0.25 * ELBOW_PUSH, SIDESTEP),
            // Among walls there is no room for either.
            false => (0.125 * ELBOW_PUSH, 0.6 * SIDESTEP),
        };
        self.lines.clear();
        self.close.clear();
        for (index, pair) in pairs.iter_mut().enumerate() {
            let (disks @ [a, b], push) = (pair.disks, std::mem::take(&mut pair.push));
            let apart = x[a] - x[b];
            let squared = apart.norm_squared();
            if squared > (pair.contact + NEAR * size).powi(2) {
                continue;
            }
            let distance = squared.sqrt();
            let (normal, gap) = (apart / distance, (distance - pair.contact) / size);
            let (first, second) = (self.preferred[a], self.preferred[b]);
            let (left, mut margin) = (SHRINKING * (first.left + second.left), MARGIN);
            if left < MARGIN {
                let home = ((goal[a] - goal[b]).norm() - pair.contact) / size;
                margin = margin.min(0.5 * home.max(0.0) + left);
            }
            let closing = -normal.dot(&(first.velocity - second.velocity));
            let width = pair.contact + BERTH * margin * size;
            let slower = (first.left.min(second.left) / SLOWING).min(1.0);
            let mut added = normal * (elbow_push * slower * (1.0 - gap / ELBOW_ROOM).max(0.0));
            if closing > 0.0
                && let Some(side) = side_to_take(apart, targets[a] - targets[b], normal, width)
            {
                added += side * (sidestep * closing * (1.0 - gap / NEAR));
            }
            // Within its margin, a pair must open. Walls may leave no room for that, so there it
            // only tries to.
            let rate = if gap < margin { 3.0 * CLOSING } else { CLOSING };
            let mut allowance = rate.min(0.5 / stride) * (gap - margin);
            let mut shares = [1.0; 2];
            if !is_open {
                added -= normal * allowance.min(0.0);
                allowance = allowance.max(0.0);
                shares = disks.map(|disk| f32::from(!fixed[disk]));
            }
            self.u[a] += added * (0.5 * f64::from(shares[0]));
            self.u[b] -= added * (0.5 * f64::from(shares[1]));
            if allowance < 2.0 && shares != [0.0; 2] {
                self.lines.push(PairConstraint {
                    disks,
                    normal,
                    allowance,
                    push,
                    pair: index as u32,
                    shares,
                });
            }
            if gap < 2.5 * stride {
                self.close.push(Close { disks, normal, gap: distance - pair.contact });
            }
        }
    }

    /// Finds the velocities nearest to the present ones that keep every line, by Gauss-Seidel.
    fn keep_lines(&mut self, pairs: &mut [Pair], walls: &mut [WallConstraint<D>], stride: f64) {
        let u = &mut self.u[..];
        let apply = |u: &mut [Vector<D>], line: &PairConstraint<D>, push: f64| {
            u[line.disks[0]] += line.normal * (push * f64::from(line.shares[0]));
            u[line.disks[1]] -= line.normal * (push * f64::from(line.shares[1]));
        };
        self.lines.iter().filter(|line| line.push > 0.0).for_each(|line| apply(u, line, line.push));
        let mut keep_walls = |u: &mut [Vector<D>]| {
            walls.iter_mut().fold(0.0_f64, |most, wall| {
                let allowance = (2.0 * CLOSING).min(0.5 / stride) * wall.gap.max(0.0);
                // A hair more, so that rounding does not stop a disk that slides along a wall.
                let excess = -wall.normal.dot(&u[wall.disk]) - allowance;
                let change = (if excess > 0.0 { excess + 1e-9 } else { excess }).max(-wall.push);
                wall.push += change;
                u[wall.disk] += wall.normal * change;
                most.max(change.abs())
            })
        };
        keep_walls(u);
        for _ in 0..MOST_SWEEPS {
            let mut most = 0.0_f64;
            for line in &mut self.lines {
                let excess =
                    -line.normal.dot(&(u[line.disks[0]] - u[line.disks[1]])) - line.allowance;
                let change = (0.5 * OVERSHOOT * excess).max(-line.push);
                if change != 0.0 {
                    line.push += change;
                    apply(u, line, change);
                    most = most.max(change.abs());
                }
            }
            if most.max(keep_walls(u)) < 1e-3 {
                break;
            }
        }
        self.active_constraints.clear();
        for line in self.lines.iter().filter(|line| line.push > 0.0) {
            pairs[line.pair as usize].push = line.push;
            self.active_constraints.extend(Some(line.disks).filter(|_| line.push > 0.01));
        }
    }
}
