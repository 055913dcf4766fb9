//! Turns the steps that a strategy wants into each robot's command, before the safety filter.

use super::robot::{Limits, Line, Robot, wrapped};
use crate::geometry::Vector;
use crate::strategy::Task;
use crate::tree::Disk;

/// A robot parks within the first fraction of the tolerance from its goal, and sets off again beyond
/// the second. Without that gap, noise would keep it turning to and fro.
const PARKING: [f64; 2] = [0.4, 0.8];
/// A parked robot ignores a push below this fraction of the speed limit.
const NUDGE: f64 = 0.02;
/// The same pair of thresholds for the heading of a real robot, in radians. A simulated one turns
/// exactly.
const MEASURED_HEADING: [f64; 2] = [0.02, 0.05];
/// A robot backs up through a plan's move that is shorter than this many mean radii.
const REVERSING_DISTANCE: f64 = 4.0;
/// The fraction of the speed limit at which robots that overlap part.
const PARTING_SPEED: f64 = 0.3;

/// What a strategy wants of one robot in one tick.
#[derive(Clone, Copy)]
pub(super) enum Setpoint<const D: usize> {
    /// The strategy's preferred velocity.
    Velocity(Vector<D>),
    /// Its stopping point should follow an ideal disk, which has moved between these two points.
    Track([Vector<D>; 2]),
    /// Its stopping point may advance to the first point, on a straight move that ends at the second.
    Move([Vector<D>; 2]),
    /// It should stop, and then take the heading that its goal has.
    Settle,
}

/// What each robot's command depends on, besides the setpoint.
pub(super) struct Commands<'a, const D: usize> {
    task: &'a Task,
    pub(super) limits: Limits,
    /// Empty while there are no goal positions.
    goal: &'a [Vector<D>],
    /// A robot farther than this from its goal need not slow for it.
    slowing: f64,
    tolerance: f64,
}

impl<'a, const D: usize> Commands<'a, D> {
    pub(super) fn new(task: &'a Task, goal: &'a [Vector<D>]) -> Self {
        let limits = Limits::of(task);
        let slowing = limits.braking_distance(limits.speed) + limits.speed * limits.response_time;
        Self { task, limits, goal, slowing, tolerance: task.disks.0.arrival_distance() }
    }

    /// Whether a point is within the distance from a robot's goal at which it parks, or stays parked.
    #[inline]
    pub(super) fn is_near_goal(&self, disk: Disk, point: Vector<D>, is_parked: bool) -> bool {
        let reach = PARKING[usize::from(is_parked)] * self.tolerance;
        self.goal
            .get(disk.index())
            .is_some_and(|goal| (goal - point).norm_squared() <= reach * reach)
    }

    /// Whether a robot is to stay at its goal despite the setpoint.
    #[inline]
    pub(super) fn parks(
        &self,
        disk: Disk,
        robot: &Robot<D>,
        setpoint: Setpoint<D>,
        is_parked: bool,
    ) -> bool {
        let is_idle = |step: Vector<D>| {
            let ahead = self.goal[disk] - robot.stop;
            step.norm() < NUDGE * self.limits.speed * self.limits.tick
                || (ahead - step).norm_squared() <= ahead.norm_squared()
        };
        self.is_near_goal(disk, robot.stop, is_parked)
            && match setpoint {
                Setpoint::Velocity(velocity) => is_idle(velocity * self.limits.tick),
                Setpoint::Track([_, ideal]) => self.is_near_goal(disk, ideal, is_parked),
                Setpoint::Move(_) => false,
                Setpoint::Settle => true,
            }
    }

    /// The robot after a tick of following the setpoint.
    #[inline]
    pub(super) fn next(&self, disk: Disk, robot: &Robot<D>, setpoint: Setpoint<D>) -> Robot<D> {
        let limits = &self.limits;
        let preferred = match setpoint {
            Setpoint::Velocity(velocity) => self.damped(disk, robot, velocity),
            Setpoint::Track([from, to]) => {
                let correction = (from - robot.stop) * (limits.tick / limits.response_time);
                robot.velocity_to_stop_at(limits, robot.stop + (to - from) + correction)
            }
            Setpoint::Move([allowed, end]) => {
                return robot.along(limits, self.line(robot, allowed, end));
            }
            Setpoint::Settle => return robot.turning_by(limits, self.turn_at_goal(disk, robot)),
        };
        robot.following(limits, preferred)
    }

    /// The robot after a tick of moving away from what it overlaps.
    pub(super) fn parting(&self, robot: &Robot<D>, away: Vector<D>) -> Robot<D> {
        robot.following(&self.limits, away.normalize() * (PARTING_SPEED * self.limits.speed))
    }

    /// Slows a robot that heads for its goal, so that it does not overshoot.
    #[inline]
    fn damped(&self, disk: Disk, robot: &Robot<D>, velocity: Vector<D>) -> Vector<D> {
        let Some(ahead) = self.goal.get(disk.index()).map(|goal| goal - robot.x) else {
            return velocity;
        };
        if ahead.norm_squared() > self.slowing * self.slowing || ahead.dot(&velocity) <= 0.0 {
            return velocity;
        }
        let (limits, distance) = (&self.limits, ahead.norm());
        velocity
            .cap_magnitude(limits.speed_to_stop_in(distance).min(distance / limits.response_time))
    }

    fn line(&self, robot: &Robot<D>, allowed: Vector<D>, end: Vector<D>) -> Line<D> {
        let group = &self.task.disks.0;
        Line {
            end,
            allowed,
            may_reverse: (end - robot.x).norm() < REVERSING_DISTANCE * group.mean_radius,
            max_miss: 0.5 * self.task.waypoint_tolerance(robot.x),
            max_angle: if self.task.is_measured { 0.1 } else { 1e-14 },
        }
    }

    /// The angle that a robot has left to turn at its goal.
    fn turn_at_goal(&self, disk: Disk, robot: &Robot<D>) -> f64 {
        let goal = self.task.goal_headings.get(disk.index()).copied().flatten();
        let error = goal.map_or(0.0, |goal| wrapped(goal - robot.heading));
        let least = match self.task.is_measured {
            true => MEASURED_HEADING[usize::from(robot.turn_rate == 0.0)],
            false => 1e-9,
        };
        if error.abs() > least { error } else { 0.0 }
    }
}
