//! One robot's state, and the commands that take it to the next tick within its drive's limits.
//!
//! In a tick a robot first turns, and then moves in a straight line at constant speed.

use std::f64::consts::{PI, TAU};

use crate::geometry::{Vector, VectorExt};
use crate::strategy::Task;

/// A robot that wants less than this fraction of the speed limit backs up, and does not turn round.
const REVERSING_SPEED: f64 = 0.4;
/// A preferred velocity below this fraction of it is a rounding error, and not worth turning for.
const NEGLIGIBLE: f64 = 1e-9;
/// The turn rate per radian of heading error, in units of the limit on the turn rate.
const TURN_GAIN: f64 = 3.0;
/// Real robots obey late. Their errors are corrected over this many steps, and no faster than over
/// this many seconds, so that the loop does not oscillate.
const RESPONSE_STEPS: f64 = 3.0;
const RESPONSE_TIME: f64 = 0.1;
/// A real robot's turn rate per radian of error is at most this, or noise would use up its wheels' speed.
const MEASURED_TURN_GAIN: f64 = 6.0;

/// An angle in the range from -π to π.
pub(crate) fn wrapped(angle: f64) -> f64 {
    if angle.abs() <= PI { angle } else { (angle + PI).rem_euclid(TAU) - PI }
}

/// A drive's limits, for ticks of one length.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub(super) tick: f64,
    pub(super) speed: f64,
    /// The most that the velocity may change in a tick. It may be infinite.
    pub(super) speed_change: f64,
    /// `None` for a holonomic robot.
    pub(super) turn_rate: Option<f64>,
    /// The time over which an error in position or heading is corrected: one tick in a simulation.
    pub(super) response_time: f64,
    /// The highest turn rate per radian of heading error while steering.
    turn_gain: f64,
}

impl Limits {
    pub(super) fn of(task: &Task) -> Self {
        let acceleration = task.drive.and_then(|drive| drive.max_acceleration());
        Self {
            tick: task.tick,
            speed: task.speed_limit(),
            speed_change: acceleration.unwrap_or(f64::INFINITY) * task.tick,
            turn_rate: task.drive.and_then(|drive| drive.max_turn_rate()),
            response_time: match task.is_measured {
                true => RESPONSE_TIME.max(RESPONSE_STEPS * task.tick),
                false => task.tick,
            },
            turn_gain: if task.is_measured {
                (RESPONSE_STEPS * task.tick).recip().min(MEASURED_TURN_GAIN)
            } else {
                task.tick.recip()
            },
        }
    }

    /// How far a robot goes after a tick at `speed`, if it brakes from then on: the sum of
    /// (v - k A dt) dt over k = 1, 2, ..., which is about v² / 2A.
    #[inline]
    pub(super) fn braking_distance(&self, speed: f64) -> f64 {
        if speed <= self.speed_change {
            return 0.0;
        }
        let ticks = whole_part(speed / self.speed_change);
        self.tick * ticks * (speed - 0.5 * (ticks + 1.0) * self.speed_change)
    }

    /// The speed for this tick after which braking ends exactly `distance` ahead.
    #[inline]
    pub(super) fn speed_to_stop_in(&self, distance: f64) -> f64 {
        let at_once = distance.max(0.0) / self.tick;
        if at_once <= self.speed_change {
            return at_once;
        }
        let ticks = whole_part(0.5 * ((1.0 + 8.0 * at_once / self.speed_change).sqrt() - 1.0));
        at_once / (ticks + 1.0) + 0.5 * ticks * self.speed_change
    }
}

/// Faster than `floor`, which is a library call on plain x86-64.
#[inline(always)]
fn whole_part(value: f64) -> f64 {
    value as i64 as f64
}

#[derive(Clone, Copy)]
pub(super) struct Robot<const D: usize> {
    pub(super) x: Vector<D>,
    /// The stopping point: where it comes to rest if it brakes from now on.
    pub(super) stop: Vector<D>,
    /// The velocity of the last tick.
    pub(super) velocity: Vector<D>,
    /// Its length, which is negative while a differential drive backs up.
    pub(super) speed: f64,
    /// These three are only for a differential drive. `forward` is the unit vector along `heading`.
    pub(super) heading: f64,
    forward: Vector<D>,
    pub(super) turn_rate: f64,
}

impl<const D: usize> Robot<D> {
    pub(super) fn at_rest(x: Vector<D>, heading: f64) -> Self {
        let zero = Vector::zeros();
        Self { x, stop: x, velocity: zero, speed: 0.0, heading, forward: zero, turn_rate: 0.0 }
            .facing(heading)
    }

    #[inline]
    fn facing(mut self, heading: f64) -> Self {
        self.heading = wrapped(heading);
        (self.forward[1], self.forward[0]) = self.heading.sin_cos();
        self
    }

    pub(super) fn is_still(&self) -> bool {
        self.speed == 0.0 && self.turn_rate == 0.0
    }

    /// The robot at a measured pose, still obeying its last command.
    pub(super) fn measured(mut self, limits: &Limits, x: Vector<D>, heading: Option<f64>) -> Self {
        if let Some(heading) = heading {
            self = self.facing(heading);
            self.velocity = self.forward * self.speed;
        }
        Self { x, stop: self.stop_from(limits, x), ..self }
    }

    #[inline]
    fn stop_from(&self, limits: &Limits, x: Vector<D>) -> Vector<D> {
        let distance = limits.braking_distance(self.speed.abs());
        if distance > 0.0 { x + self.velocity * (distance / self.speed.abs()) } else { x }
    }

    /// The robot after a tick at a velocity, whose signed length is `speed`.
    #[inline]
    pub(super) fn moved(mut self, limits: &Limits, velocity: Vector<D>, speed: f64) -> Self {
        (self.velocity, self.speed) = (velocity, speed);
        self.x += velocity * limits.tick;
        self.stop = self.stop_from(limits, self.x);
        self
    }

    #[inline]
    fn turned(self, limits: &Limits, turn_rate: f64) -> Self {
        let robot = Self { turn_rate, ..self };
        if turn_rate == 0.0 { robot } else { robot.facing(self.heading + turn_rate * limits.tick) }
    }

    /// The robot after a tick of braking in a straight line, which leaves its stopping point where
    /// it is. Once it stands, it turns on the spot at `turn_rate`.
    #[inline]
    pub(super) fn braked(&self, limits: &Limits, turn_rate: f64) -> Self {
        if self.speed.abs() <= limits.speed_change {
            let still = Self { stop: self.x, velocity: Vector::zeros(), speed: 0.0, ..*self };
            return still.turned(limits, turn_rate);
        }
        let kept = 1.0 - limits.speed_change / self.speed.abs();
        let velocity = self.velocity * kept;
        let x = self.x + velocity * limits.tick;
        Self { x, velocity, speed: self.speed * kept, turn_rate: 0.0, ..*self }
    }

    /// Brakes, and then turns on the spot by `angle`.
    pub(super) fn turning_by(&self, limits: &Limits, angle: f64) -> Self {
        let limit = limits.turn_rate.unwrap_or(0.0);
        self.braked(limits, (angle / limits.response_time).clamp(-limit, limit))
    }

    /// The velocity with which the stopping point goes to `target`, or as near as the speed limit
    /// allows.
    #[inline]
    pub(super) fn velocity_to_stop_at(&self, limits: &Limits, target: Vector<D>) -> Vector<D> {
        let offset = target - self.x;
        let distance = offset.norm();
        let speed = limits.speed_to_stop_in(distance).min(limits.speed);
        if distance > 0.0 { offset * (speed / distance) } else { offset }
    }

    /// The angle by which it must turn to drive along a direction, and 1 for forwards or -1 for
    /// backwards.
    #[inline]
    pub(super) fn heading_error(&self, direction: Vector<D>, may_reverse: bool) -> (f64, f64) {
        let along = self.forward.dot(&direction);
        let across = self.forward[0] * direction[1] - self.forward[1] * direction[0];
        let sign = if along < 0.0 && may_reverse { -1.0 } else { 1.0 };
        ((sign * across).atan2(sign * along), sign)
    }

    /// The robot after a tick of following a preferred velocity as well as its drive can.
    #[inline]
    pub(super) fn following(&self, limits: &Limits, preferred: Vector<D>) -> Self {
        let wanted = preferred.norm();
        if wanted < NEGLIGIBLE * limits.speed {
            return self.braked(limits, 0.0);
        }
        let Some(max_turn_rate) = limits.turn_rate else {
            let change = (preferred.cap_magnitude(limits.speed) - self.velocity)
                .cap_magnitude(limits.speed_change);
            let velocity = self.velocity + change;
            return self.moved(limits, velocity, velocity.norm());
        };
        let may_reverse = wanted < REVERSING_SPEED * limits.speed;
        let (error, sign) = self.heading_error(preferred, may_reverse);
        let gain = (TURN_GAIN * max_turn_rate).min(limits.turn_gain);
        let alignment = (sign * self.forward.dot(&preferred) / wanted).max(0.0);
        self.on_wheels(limits, sign * wanted * alignment.powi(2), gain * error)
    }

    /// The robot after a tick with the nearest forward speed and turn rate that its wheels allow.
    /// The turn has the first claim on them.
    #[inline]
    fn on_wheels(&self, limits: &Limits, speed: f64, turn_rate: f64) -> Self {
        let max_turn_rate = limits.turn_rate.unwrap_or(f64::INFINITY);
        let spare = limits.speed * (1.0 - turn_rate.abs() / max_turn_rate).max(0.0);
        let speed = speed
            .clamp(-spare, spare)
            .clamp(self.speed - limits.speed_change, self.speed + limits.speed_change);
        let spare = max_turn_rate * (1.0 - speed.abs() / limits.speed).max(0.0);
        let turned = self.turned(limits, turn_rate.clamp(-spare, spare));
        turned.moved(limits, turned.forward * speed, speed)
    }

    /// The robot after a tick on a straight line that it must not leave. If it is not yet moving
    /// along that line, it first stops and turns.
    pub(super) fn along(&self, limits: &Limits, line: Line<D>) -> Self {
        let distance = (line.end - self.x).norm();
        let Some(direction) = (line.end - self.x).direction(0.0) else {
            return self.braked(limits, 0.0);
        };
        let speed = limits
            .speed_to_stop_in((line.allowed - self.x).dot(&direction))
            .min(distance / limits.response_time)
            .min(limits.speed);
        if limits.turn_rate.is_some() {
            let (error, sign) = self.heading_error(direction, line.may_reverse || self.speed < 0.0);
            let is_aligned = error.abs() <= line.max_angle.max(line.max_miss / distance);
            return match is_aligned && error.abs() < 1.0 {
                true => self.on_wheels(limits, sign * speed, error / limits.response_time),
                false => self.turning_by(limits, error),
            };
        }
        // The velocity may jump onto the line only if the robot is on it.
        let (along, across) = (self.velocity.dot(&direction), self.velocity.across(direction));
        let spare = limits.speed_change.powi(2) - across.norm_squared();
        let miss = (self.stop - self.x).across(direction).norm();
        if miss > line.max_miss.max(line.max_angle * distance) {
            self.braked(limits, 0.0)
        } else if spare < 0.0 {
            // Only noise gives a robot on its line much velocity across it.
            let is_noise = across.norm() < 5.0 * line.max_angle * self.speed;
            self.following(limits, direction * (speed * f64::from(is_noise)))
        } else {
            let speed = speed.clamp(along - spare.sqrt(), along + spare.sqrt());
            self.moved(limits, direction * speed, speed.abs())
        }
    }

    /// The robot after a tick at `speed` along a direction that its heading is already on.
    pub(super) fn rolled(&self, limits: &Limits, direction: Vector<D>, speed: f64) -> Self {
        let is_backward = limits.turn_rate.is_some() && self.forward.dot(&direction) < 0.0;
        let signed = if is_backward { -speed } else { speed };
        self.turned(limits, 0.0).moved(limits, direction * speed, signed)
    }
}

/// A straight move from a robot's position, as part of a joint plan.
#[derive(Clone, Copy)]
pub(super) struct Line<const D: usize> {
    pub(super) end: Vector<D>,
    /// The stopping point must not pass this point in this tick.
    pub(super) allowed: Vector<D>,
    pub(super) may_reverse: bool,
    /// The robot is on course if it would miss the end by less than this distance or this angle.
    pub(super) max_miss: f64,
    pub(super) max_angle: f64,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_robot_that_brakes_stops_exactly_at_its_stopping_point() {
        for speed_change in [0.003, 0.2, 4.0, f64::INFINITY] {
            let limits = Limits {
                tick: 0.02,
                speed: 9.0,
                speed_change,
                turn_rate: None,
                response_time: 0.02,
                turn_gain: 50.0,
            };
            for distance in [0.0, 1e-6, 0.01, 0.08, 1.0, 7.3] {
                let speed = limits.speed_to_stop_in(distance);
                let start = Robot::<2>::at_rest(Vector::zeros(), 0.0);
                let mut robot = start.moved(&limits, Vector::axis(0) * speed, speed);
                assert!((robot.stop.x - distance).abs() < 1e-12);
                while !robot.is_still() {
                    robot = robot.braked(&limits, 0.0);
                }
                assert!((robot.x.x - distance).abs() < 1e-12);
            }
        }
    }
}
