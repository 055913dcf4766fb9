//! Runs a plan with many robots moving at once.
//!
//! The plan is safe if its moves are made one after another. Here a robot advances whenever its step
//! is clear of what remains of every earlier move. That is just as safe under any delay, and the
//! earliest unfinished move is never held up by the plan's own robots, so the plan always ends.

use std::sync::Arc;

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::problem::{Move, Point, Problem, contact};
use crate::geometry::VectorExt;
use crate::tree::Disk;
use crate::world::Vector2;

/// The fractions of a full step that a robot tries, so that it can follow another without jerking.
const STEP_FRACTIONS: [f64; 3] = [1.0, 0.6, 0.3];

struct Role {
    disk: Disk,
    radius: f64,
    start: Point,
    /// Whether the robot goes back to steering after its last move.
    leaves: bool,
    /// The indices of its moves.
    moves: Vec<u32>,
}

pub(in crate::strategy) struct Plan {
    roles: Vec<Role>,
    moves: Vec<Move>,
    /// The boxes around the moves' swept disks.
    index: RTree<GeomWithData<Rectangle<[f64; 2]>, u32>>,
    rounding: f64,
}

fn swept_box(step: &Move, radius: f64) -> [[f64; 2]; 2] {
    let [from, to] = [step.from.xy(), step.to.xy()];
    [from.inf(&to).add_scalar(-radius).into(), from.sup(&to).add_scalar(radius).into()]
}

impl Plan {
    pub(super) fn new(problem: &Problem, leaves: &[bool], moves: Vec<Move>) -> Self {
        let mut roles =
            Vec::from_iter(problem.robots.iter().zip(leaves).map(|(robot, &leaves)| Role {
                disk: robot.disk,
                radius: robot.radius,
                start: robot.start,
                leaves,
                moves: Vec::new(),
            }));
        let boxes = Vec::from_iter(moves.iter().zip(0..).map(|(step, index)| {
            roles[step.robot].moves.push(index);
            let [min, max] = swept_box(step, roles[step.robot].radius + 500.0 * problem.rounding);
            GeomWithData::new(Rectangle::from_corners(min, max), index)
        }));
        Self { roles, moves, index: RTree::bulk_load(boxes), rounding: problem.rounding }
    }

    fn conflict(&self, a: &Move, b: &Move) -> bool {
        // A little under the planner's own distance, so that rounding cannot hold a robot up for ever.
        let radii = self.roles[a.robot].radius + self.roles[b.robot].radius;
        a.distance_to(b) < contact(radii, self.rounding) - 0.1 * self.rounding
    }
}

/// How far a robot has got.
#[derive(Clone, Copy)]
struct Progress {
    /// The number of its moves that are finished.
    done: usize,
    at: Point,
}

#[derive(Clone)]
struct Runner {
    now: Progress,
    /// Where it will be if this tick's step is allowed.
    next: Progress,
    /// The unfinished earlier moves that its current move conflicts with. `None` until they are needed.
    conflicts: Option<Vec<u32>>,
    waits_for: Option<usize>,
    /// Its progress when it last counted as advancing.
    record: Progress,
}

#[derive(Clone)]
pub(in crate::strategy) struct Execution {
    plan: Arc<Plan>,
    runners: Vec<Runner>,
}

impl Execution {
    pub(in crate::strategy) fn new(plan: Arc<Plan>) -> Self {
        let runner = |role: &Role| {
            let now = Progress { done: 0, at: role.start };
            Runner { now, next: now, conflicts: None, waits_for: None, record: now }
        };
        Self { runners: plan.roles.iter().map(runner).collect(), plan }
    }

    fn current_move(&self, robot: usize) -> Option<u32> {
        self.plan.roles[robot].moves.get(self.runners[robot].now.done).copied()
    }

    /// What is left of a move. `None` once it is finished.
    fn remainder(&self, index: u32) -> Option<Move> {
        let step = self.plan.moves[index as usize];
        let current = self.current_move(step.robot).filter(|&current| current <= index)?;
        Some(if current == index {
            Move { from: self.runners[step.robot].now.at, ..step }
        } else {
            step
        })
    }

    /// The robots that the plan still controls, each with its index in the plan.
    fn controlled(&self) -> impl Iterator<Item = (usize, Disk)> {
        let roles = self.plan.roles.iter().enumerate();
        roles
            .filter(|(robot, role)| !role.leaves || self.current_move(*robot).is_some())
            .map(|(robot, role)| (robot, role.disk))
    }

    pub(in crate::strategy) fn disks(&self) -> impl Iterator<Item = Disk> {
        self.controlled().map(|entry| entry.1)
    }

    pub(in crate::strategy) fn is_finished(&self) -> bool {
        (0..self.runners.len()).all(|robot| self.current_move(robot).is_none())
    }

    /// Decides this tick's steps, of at most `stride`, and returns each robot's. A robot stops at
    /// the end of a move, so that the line from tick to tick cuts no corner.
    ///
    /// A robot whose `position` is off its line returns to it, unless it `has_drive`: a drive heads for
    /// the end of the move by itself.
    pub(in crate::strategy) fn propose(
        &mut self,
        stride: f64,
        position: impl Fn(Disk) -> Point,
        has_drive: bool,
    ) -> impl Iterator<Item = (Disk, Point)> {
        for robot in 0..self.runners.len() {
            let Some((index, rest)) =
                self.current_move(robot).and_then(|index| Some((index, self.remainder(index)?)))
            else {
                continue;
            };
            let mut conflicts =
                self.runners[robot].conflicts.take().unwrap_or_else(|| self.conflicts_of(index));
            conflicts.retain(|&other| self.remainder(other).is_some());
            let (now, length) = (self.runners[robot].now, (rest.to - rest.from).norm());
            let (mut next, mut waits_for) = (now, None);
            let offset = (position(self.plan.roles[robot].disk) - now.at).norm();
            let is_off_line = !has_drive && offset > self.plan.rounding;
            let stride = if is_off_line { (stride - offset).max(0.0) } else { stride };
            for fraction in STEP_FRACTIONS {
                let is_last = length <= fraction * stride;
                let to = if is_last {
                    rest.to
                } else {
                    rest.from.toward(rest.to, fraction * stride / length)
                };
                let blocks = |&other: &u32| {
                    self.remainder(other)
                        .is_some_and(|other| self.plan.conflict(&Move { to, ..rest }, &other))
                };
                let Some(blocking) = conflicts.iter().position(blocks) else {
                    (next, waits_for) =
                        (Progress { done: now.done + usize::from(is_last), at: to }, None);
                    break;
                };
                // The same move will probably block again, so it is tested first from now on.
                conflicts.swap(0, blocking);
                waits_for = Some(self.plan.moves[conflicts[0] as usize].robot);
            }
            let runner = &mut self.runners[robot];
            (runner.next, runner.conflicts, runner.waits_for) = (next, Some(conflicts), waits_for);
        }
        let runners = &self.runners;
        self.controlled().map(move |(robot, disk)| {
            let Runner { now, next, .. } = &runners[robot];
            let step = next.at - if has_drive { now.at } else { position(disk) };
            (disk, step.cap_magnitude(stride + 1e-9 * stride))
        })
    }

    /// Takes each robot's progress from where it really is. `pose` gives that position, and the distance
    /// from the end of a move within which the move is finished.
    pub(in crate::strategy) fn track(&mut self, pose: impl Fn(Disk) -> (Point, f64)) {
        for robot in 0..self.runners.len() {
            let Some(index) = self.current_move(robot) else { continue };
            let Move { from, to, .. } = self.plan.moves[index as usize];
            let (at, tolerance) = pose(self.plan.roles[robot].disk);
            let fraction = (at - from).dot(&(to - from)) / (to - from).norm_squared();
            let runner = &mut self.runners[robot];
            if fraction < 1.0 && (to - at).norm() > tolerance {
                runner.now.at = from.toward(to, fraction.max(0.0));
            } else {
                (runner.now, runner.conflicts) =
                    (Progress { done: runner.now.done + 1, at: to }, None);
            }
            runner.next = runner.now;
        }
    }

    /// Whether some robot has finished a move, or come `distance` nearer to its end, since that was last so.
    pub(in crate::strategy) fn has_advanced(&mut self, distance: f64) -> bool {
        let mut any = false;
        for robot in 0..self.runners.len() {
            let end = self.current_move(robot).map(|index| self.plan.moves[index as usize].to);
            let Runner { now, record, .. } = &mut self.runners[robot];
            let is_nearer =
                |end: Point| (end - now.at).norm() < (end - record.at).norm() - distance;
            if now.done > record.done || end.is_some_and(is_nearer) {
                (*record, any) = (*now, true);
            }
        }
        any
    }

    /// The end of each robot's current move.
    pub(in crate::strategy) fn waypoints(&self) -> impl Iterator<Item = (Disk, Point)> {
        let end = |robot: usize| Some(self.plan.moves[self.current_move(robot)? as usize].to);
        self.controlled().filter_map(move |(robot, disk)| Some((disk, end(robot)?)))
    }

    fn conflicts_of(&self, index: u32) -> Vec<u32> {
        let (plan, step) = (&*self.plan, &self.plan.moves[index as usize]);
        let [min, max] = swept_box(step, plan.roles[step.robot].radius);
        let near = plan
            .index
            .locate_in_envelope_intersecting(AABB::from_corners(min, max))
            .map(|entry| entry.data);
        let conflicts = |&other: &u32| {
            other < index && self.remainder(other).is_some_and(|other| plan.conflict(step, &other))
        };
        let mut conflicts = Vec::from_iter(near.filter(conflicts));
        conflicts.sort_unstable();
        conflicts
    }

    /// Records the proposed steps as made, except those of robots that were stopped.
    pub(in crate::strategy) fn confirm(&mut self, was_stopped: impl Fn(Disk) -> bool) {
        for (runner, role) in self.runners.iter_mut().zip(&self.plan.roles) {
            if was_stopped(role.disk) {
                runner.next = runner.now;
            } else if std::mem::replace(&mut runner.now, runner.next).done != runner.next.done {
                runner.conflicts = None;
            }
        }
    }

    /// Each robot that stands still for another, and that other.
    pub(in crate::strategy) fn waits(&self) -> impl Iterator<Item = [Disk; 2]> {
        let roles = &self.plan.roles;
        self.runners
            .iter()
            .zip(roles)
            .filter_map(|(runner, role)| Some([role.disk, roles[runner.waits_for?].disk]))
    }

    /// The waypoints that a disk has yet to pass, from where it is. `None` if the plan does not control it.
    pub(in crate::strategy) fn path(&self, disk: Disk) -> Option<Vec<Vector2>> {
        let (robot, _) = self.controlled().find(|entry| entry.1 == disk)?;
        let Progress { done, at } = self.runners[robot].now;
        let ahead = self.plan.roles[robot].moves[done..]
            .iter()
            .map(|&index| self.plan.moves[index as usize].to);
        Some(std::iter::once(at).chain(ahead).map(|point| point.xy()).collect())
    }
}
