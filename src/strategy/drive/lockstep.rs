//! Lockstep: the slow but exact way to follow the ideal disks, for when tracking has jammed.
//!
//! The robots stand while the ideal disks go ahead, as far as one straight move of all robots is free
//! of collisions. Then the robots turn, and make that move from rest to rest, each at the same
//! fraction of its own line. One tick of the strategy is always such a move, even if disks touch.

use super::robot::{Limits, Robot};
use super::safety_filter::scaled;
use crate::geometry::{Group, Vector, VectorExt};
use crate::strategy::local::straight::BlockedPairs;

/// The ideal disks go ahead for at most this many ticks.
const MAX_TICKS_AHEAD: u32 = 60;

/// One move of all robots.
#[derive(Clone)]
pub(super) struct Lockstep<const D: usize> {
    from: Vec<Vector<D>>,
    pub(super) to: Vec<Vector<D>>,
    /// For how many more ticks `to` may be extended.
    ticks_left: u32,
    blocked: BlockedPairs,
    /// How far the robot with the longest line has gone, and its speed.
    done: f64,
    speed: f64,
}

impl<const D: usize> Lockstep<D> {
    /// The robots must be at rest, and at most one tick of the strategy behind `ideal`.
    pub(super) fn new(robots: &[Robot<D>], ideal: &[Vector<D>]) -> Self {
        Self {
            from: robots.iter().map(|robot| robot.x).collect(),
            to: ideal.to_vec(),
            ticks_left: MAX_TICKS_AHEAD,
            blocked: BlockedPairs::default(),
            done: 0.0,
            speed: 0.0,
        }
    }

    /// Whether the ideal disks should go on.
    pub(super) fn is_looking_ahead(&self) -> bool {
        self.ticks_left > 0
    }

    /// Extends the move to the ideal disks' new positions, or else settles on it as it is.
    pub(super) fn extend(&mut self, group: &Group, ideal: &[Vector<D>]) {
        let [from, to] =
            [&self.from, ideal].map(|x| Vec::from_iter(x.iter().map(|&at| scaled(group, at))));
        if self.blocked.any(group, [&from, &to], std::iter::empty()) {
            self.ticks_left = 0;
        } else {
            self.to.copy_from_slice(ideal);
            self.ticks_left -= 1;
        }
    }

    /// Settles on the move as it is, because something has changed from outside.
    pub(super) fn stop_looking_ahead(&mut self) {
        self.ticks_left = 0;
    }

    /// Takes a robot out of the move. It stays at `at`.
    pub(super) fn release(&mut self, robot: usize, at: Vector<D>) {
        // The others' progress is measured along the longest line, which may be this one.
        let length = self.length();
        (self.from[robot], self.to[robot]) = (at, at);
        let factor = if length > 0.0 { self.length() / length } else { 0.0 };
        (self.done, self.speed) = (self.done * factor, self.speed * factor);
    }

    fn length(&self) -> f64 {
        self.from.iter().zip(&self.to).map(|(from, to)| (to - from).norm()).fold(0.0, f64::max)
    }

    /// Writes the robots after one tick, in which they brake together if `is_holding`. Returns whether
    /// the move is over, and they are at rest.
    pub(super) fn step(
        &mut self,
        limits: &Limits,
        is_holding: bool,
        now: &[Robot<D>],
        next: &mut [Robot<D>],
    ) -> bool {
        let lines = || self.from.iter().zip(&self.to).map(|(from, to)| to - from);
        let error = |(robot, line): (&Robot<D>, Vector<D>)| match line.direction(0.0) {
            Some(direction) if limits.turn_rate.is_some() => robot.heading_error(direction, true).0,
            _ => 0.0,
        };
        let must_turn =
            self.speed == 0.0 && now.iter().zip(lines()).any(|entry| error(entry).abs() > 1e-9);
        if must_turn && !is_holding {
            for (next, entry) in next.iter_mut().zip(now.iter().zip(lines())) {
                *next = entry.0.turning_by(limits, error(entry));
            }
            return false;
        }
        let length = self.length();
        let is_over = length - self.done <= 1e-14 * length;
        let wanted = match is_over || is_holding {
            true => 0.0,
            false => limits.speed_to_stop_in(length - self.done).min(limits.speed),
        };
        let speed =
            wanted.clamp(self.speed - limits.speed_change, self.speed + limits.speed_change);
        for ((next, robot), line) in next.iter_mut().zip(now).zip(lines()) {
            *next = match line.direction(0.0) {
                Some(direction) => robot.rolled(limits, direction, speed * (line.norm() / length)),
                None => robot.braked(limits, 0.0),
            };
        }
        (self.speed, self.done) = (speed, self.done + speed * limits.tick);
        is_over && speed == 0.0
    }
}
