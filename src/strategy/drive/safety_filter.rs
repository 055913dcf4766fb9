//! The safety filter of the drives. Freedom from collisions depends on this file alone, except in
//! lockstep.
//!
//! A robot's stopping path is the segment from its position to its stopping point. The disks
//! swept along these segments are kept clear of each other and of the walls. A robot whose next
//! command would break that brakes instead, which keeps it within its old stopping path.

use super::margins::Margins;
use super::robot::{Limits, Robot};
use crate::geometry::{BroadPhase, Group, Vector, VectorExt, segment_distance};
use crate::tree::{Disk, Tree};

/// The list of pairs stays valid while each stopping path moves less than this many mean radii.
const SPARE: f64 = 1.0;

/// A ball around a robot's old stopping path and its new one, with heights divided by the downwash.
#[derive(Clone, Copy)]
struct Ball<const D: usize> {
    center: Vector<D>,
    radius: f64,
}

impl<const D: usize> Ball<D> {
    #[inline]
    fn is_within(&self, outer: &Self) -> bool {
        let spare = outer.radius - self.radius;
        spare >= 0.0 && (self.center - outer.center).norm_squared() <= spare * spare
    }
}

#[derive(Clone, Default)]
pub(super) struct SafetyFilter<const D: usize> {
    balls: Vec<Ball<D>>,
    /// Every pair that can conflict while each of `balls` is within its entry of `listed`.
    pub(super) pairs: Vec<[Disk; 2]>,
    listed: Vec<Ball<D>>,
    boxes: BroadPhase<D>,
    /// The pairs that can conflict in this tick.
    close: Vec<[Disk; 2]>,
    /// Per robot: a ball that no wall enters.
    free: Vec<Ball<D>>,
    is_braking: Vec<bool>,
}

/// `point` with its height divided by the downwash, which makes the bodies spheres.
#[inline(always)]
pub(super) fn scaled<const D: usize>(group: &Group, mut point: Vector<D>) -> Vector<D> {
    if D == 3 {
        point[2] /= group.downwash;
    }
    point
}

/// Whether a new stopping path is allowed, given its distance from something, the distance of the old stopping path,
/// and the distance at which they touch. Joint plans may graze, up to 0.4 of the `rounding`.
fn is_allowed(new: f64, old: impl FnOnce() -> f64, [contact, margin, rounding]: [f64; 3]) -> bool {
    let touching = (contact - 0.75 * rounding).max(0.25 * contact);
    if new >= touching + margin {
        return true;
    }
    // Rounding must not stop a robot that moves away, and must not add up to an overlap either. Only a
    // measurement can show a real overlap.
    let old = old();
    new >= old - 0.01 * rounding
        && (new >= touching - 0.2 * rounding || old < touching - 1e3 * rounding)
}

impl<const D: usize> SafetyFilter<D> {
    /// Call when the walls have changed.
    pub(super) fn forget_walls(&mut self) {
        self.free.clear();
    }

    /// Makes robots brake until no stopping paths conflict. `now` are the robots, and `next` where their
    /// commands would take them. Any `tree` will do; one with compact clusters is faster.
    pub(super) fn apply(
        &mut self,
        tree: &Tree,
        (limits, margins): (&Limits, Margins<'_, D>),
        now: &[Robot<D>],
        next: &mut [Robot<D>],
    ) {
        let (world, group) = (&margins.task.world, &margins.task.disks.0);
        self.fit_balls(group, margins.task.margin(), now, next);
        self.list_pairs(group, tree);
        self.is_braking.clear();
        self.is_braking.extend(now.iter().zip(&*next).map(|(now, next)| now.stop == next.stop));
        if world.environment.has_walls() || world.environment.floor.is_some() {
            self.free.resize(now.len(), Ball { center: Vector::zeros(), radius: -1.0 });
            for disk in Disk::all(now.len()) {
                let robot = [&now[disk], &next[disk]];
                if !self.is_braking[disk] && !self.is_clear_of_walls(margins, disk, robot) {
                    self.brake(limits, disk, now, next);
                }
            }
        }
        // Each pass but the last makes a robot brake, and two braking robots never conflict.
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for index in 0..self.close.len() {
                let pair @ [a, b] = self.close[index];
                if self.is_braking[a] && self.is_braking[b] {
                    continue;
                }
                let margin = margins.between(pair);
                for disk in self.at_fault(group, (pair, margin), now, next).into_iter().flatten() {
                    self.brake(limits, disk, now, next);
                    has_changed = true;
                }
            }
        }
    }

    fn brake(&mut self, limits: &Limits, disk: Disk, now: &[Robot<D>], next: &mut [Robot<D>]) {
        next[disk] = now[disk].braked(limits, next[disk].turn_rate);
        self.is_braking[disk] = true;
    }

    fn fit_balls(&mut self, group: &Group, margin: f64, now: &[Robot<D>], next: &[Robot<D>]) {
        self.balls.clear();
        let robots = now.iter().zip(next).zip(&group.radii);
        self.balls.extend(robots.map(|((now, next), radius)| {
            let [x, old, new] = [now.x, now.stop, next.stop].map(|point| scaled(group, point));
            let center = x.toward(new, 0.5);
            let reach = (x - center).norm_squared().max((old - center).norm_squared()).sqrt();
            // Points have a contact distance of their own. See `Group::wall_radius`.
            Ball { center, radius: reach + radius + margin + 1e-2 * group.mean_radius }
        }));
    }

    /// Brings `pairs` and `close` up to date.
    fn list_pairs(&mut self, group: &Group, tree: &Tree) {
        let meet = |balls: &[Ball<D>], [a, b]: [Disk; 2]| {
            (balls[a].center - balls[b].center).norm_squared()
                < (balls[a].radius + balls[b].radius).powi(2)
        };
        if self.listed.is_empty()
            || !self.balls.iter().zip(&self.listed).all(|(ball, then)| ball.is_within(then))
        {
            let grown =
                |ball: &Ball<D>| Ball { radius: ball.radius + SPARE * group.mean_radius, ..*ball };
            self.listed = self.balls.iter().map(grown).collect();
            let (centers, radii): (Vec<_>, Vec<_>) =
                self.listed.iter().map(|ball| (ball.center, ball.radius)).unzip();
            self.pairs.clear();
            self.boxes.fit(tree, &radii, [&centers; 2]);
            self.boxes.near_pairs(tree, 0.0, |pair| {
                self.pairs.extend(meet(&self.listed, pair).then_some(pair));
                Some(0.0)
            });
        }
        self.close.clear();
        self.close.extend(self.pairs.iter().copied().filter(|&pair| meet(&self.balls, pair)));
    }

    /// The robots of a pair that must brake.
    fn at_fault(
        &self,
        group: &Group,
        ([a, b], margin): ([Disk; 2], f64),
        now: &[Robot<D>],
        next: &[Robot<D>],
    ) -> [Option<Disk>; 2] {
        let path = |robots: &[Robot<D>], disk: Disk| {
            [now[disk].x, robots[disk].stop].map(|point| scaled(group, point))
        };
        let rounding = group.rounding(now[a].x);
        let contact = group.contact_with(rounding, [a, b]);
        let is_clear = |first: &[Robot<D>], second: &[Robot<D>]| {
            let new = segment_distance(path(first, a), path(second, b));
            let old = || segment_distance(path(now, a), path(now, b));
            is_allowed(new, old, [contact, margin, rounding])
        };
        if is_clear(next, next) {
            return [None; 2];
        }
        match [self.is_braking[a], self.is_braking[b]] {
            [true, _] => [None, Some(b)],
            [_, true] => [Some(a), None],
            _ => match [is_clear(next, now), is_clear(now, next)] {
                // Either may go if the other brakes. The slower one loses less by that.
                [true, true] if now[a].speed.abs() < now[b].speed.abs() => [Some(a), None],
                [true, _] => [None, Some(b)],
                [false, is_second_clear] => [Some(a), (!is_second_clear).then_some(b)],
            },
        }
    }

    fn is_clear_of_walls(
        &mut self,
        margins: Margins<'_, D>,
        disk: Disk,
        [now, next]: [&Robot<D>; 2],
    ) -> bool {
        let (world, group) = (&margins.task.world, &margins.task.disks.0);
        let rounding = group.rounding(now.x);
        let is_below = |floor: f64| next.stop[2] < floor.min(now.stop[2]) - 0.01 * rounding;
        if world.environment.floor.is_some_and(is_below) {
            return false;
        } else if !world.environment.has_walls() || self.balls[disk].is_within(&self.free[disk]) {
            return true;
        }
        let (x, radius) = (now.x.as_slice(), group.wall_radius(disk));
        self.free[disk] =
            Ball { center: scaled(group, now.x), radius: world.distance(x, x, f64::INFINITY) };
        if self.balls[disk].is_within(&self.free[disk]) {
            return true;
        }
        let margin = margins.at_walls(disk);
        let distance = |robot: &Robot<D>| world.distance(x, robot.stop.as_slice(), radius + margin);
        is_allowed(distance(next), || distance(now), [radius, margin, rounding])
    }
}
