//! Positions that come from outside: small corrections, pushes and measurements.

use std::borrow::Cow;

use super::Simulation;
use crate::control::InputError;
use crate::geometry::{
    BroadPhase, Configuration, VectorExt, distance, segment_distance, with_width,
};
use crate::strategy::{Change, Poses, Rest, Robots};
use crate::tree::Disk;
use crate::world::{World, separate_overlaps};

/// A disk that is moved by more than this many mean radii has been pushed, and not merely corrected.
const MAX_CORRECTION: f64 = 0.5;
/// A real robot may also be off by what it covers in this many steps, since it obeys late.
const STEPS_OF_DELAY: f64 = 3.0;

impl Simulation {
    /// Puts the disks at `positions`.
    ///
    /// If none moves by more than half a mean radius, this is a correction: timeouts, joint plans and
    /// portals keep running. Anything more is a push, which is planned for again. A robot with a drive
    /// that is pushed comes to rest.
    ///
    /// To steer real robots, use a [`Controller`](crate::Controller).
    pub fn set_positions(&mut self, positions: Configuration) -> Result<(), InputError> {
        if self.recorded_paths().is_some() {
            return Err(InputError::Unsuited(
                "recorded paths fix the positions; choose another strategy first".to_owned(),
            ));
        }
        self.check_placement(&positions)?;
        if self.is_push(&positions) || self.robots().is_some_and(Robots::is_in_lockstep) {
            return self.push(positions);
        }
        if let Some(mut robots) = self.robots.clone() {
            robots.measure(&self.task, Poses { x: &positions, apart: None, headings: &[] });
            self.check_stopping_paths(self.world(), [&positions, &robots.stops()], |_| true)?;
            if robots.rest() == Rest::AtGoals {
                robots.retarget(&self.task);
            }
            self.robots = Some(robots);
        } else {
            self.navigator.correct(&self.task, &positions, &mut self.log);
        }
        self.jump_to(positions);
        self.metrics.note_outside_change(
            self.task.disks.radii(),
            &self.positions,
            self.task.goal.as_ref(),
        );
        self.note_transitions();
        Ok(())
    }

    /// A disk that is moved by more than this has been pushed.
    pub(in crate::sim) fn longest_correction(&self) -> f64 {
        let steps = if self.task.is_measured { STEPS_OF_DELAY } else { 0.0 };
        MAX_CORRECTION * self.disks().0.mean_radius
            + steps * self.task.speed_limit() * self.task.tick
    }

    /// Whether some disk in `x` is too far from where it was for a correction. A fixed disk is part of the
    /// walls, so it may move only within the tolerance.
    fn is_push(&self, x: &Configuration) -> bool {
        let group = &self.disks().0;
        let left_its_place = |&disk: &Disk| {
            let place = self.goal().unwrap_or(&self.positions);
            distance(&x[disk.index()], &place[disk.index()]) > group.arrival_distance()
        };
        x.distances(&self.positions).any(|moved| moved > self.longest_correction())
            || self.world().environment.fixed.iter().any(left_its_place)
    }

    pub(super) fn jump_to(&mut self, positions: Configuration) {
        self.clearance.jump(&self.task.disks.0, &positions);
        self.positions = positions;
        self.disturbances += 1;
        self.wall_clearance.restart(&self.task, &self.positions);
    }

    /// Moves disks to `positions`, however near, and plans again.
    pub(in crate::sim) fn push(&mut self, positions: Configuration) -> Result<(), InputError> {
        self.push_and_turn(positions, &[])
    }

    /// The same, and gives some robots new headings.
    pub(in crate::sim) fn push_and_turn(
        &mut self,
        positions: Configuration,
        headings: &[(Disk, f64)],
    ) -> Result<(), InputError> {
        self.check_placement(&positions)?;
        let mut is_moved =
            Vec::from_iter(positions.points().zip(self.positions.points()).map(|(a, b)| a != b));
        headings.iter().for_each(|&(disk, _)| is_moved[disk] = true);
        let moved = Disk::all(is_moved.len()).filter(|&disk| is_moved[disk]);
        let mut stops = self.stops().into_owned();
        moved
            .clone()
            .for_each(|disk| stops.point_mut(disk).copy_from_slice(&positions[disk.index()]));
        if self.strategy.profile().is_safe {
            self.check_stopping_paths(self.world(), [&positions, &stops], |disk| is_moved[disk])?;
        }
        let goal = self.goal_with_pins(&self.world().environment, &stops)?;
        if let Some(robots) = &mut self.robots {
            // The strategy must see only the pushed robots move, so that the others keep their plans.
            if !self.navigator.keeps_paths() {
                self.navigator.correct(&self.task, &robots.stops(), &mut self.log);
            }
            for disk in moved {
                robots.place(disk, &positions[disk.index()], None);
                self.metrics.note_stop(disk);
            }
            for &(disk, heading) in headings {
                robots.place(disk, &positions[disk.index()], Some(heading));
            }
        }
        self.jump_to(positions);
        self.plan_again();
        goal.map_or(Ok(()), |goal| self.set_goal(goal))
    }

    fn plan_again(&mut self) {
        let x = self.free_stops();
        let tree = self.tree_for(&x, self.tree());
        if let Some(robots) = &mut self.robots {
            robots.restart(&x);
        }
        self.note_outside_change(Change::Positions(tree));
    }

    /// Takes the measured poses of real robots, which may overlap a little. `is_first` makes it a push.
    pub(in crate::sim) fn measure(
        &mut self,
        x: Configuration,
        headings: &[f64],
        is_first: bool,
    ) -> Result<(), InputError> {
        if let Some(disk) = x.points().position(|point| !self.disks().in_range(point)) {
            return Err(InputError::TooFar(disk));
        }
        let apart = separate_overlaps((self.disks(), self.world()), &x);
        apart.iter().try_for_each(|apart| self.check_placement(apart))?;
        let is_push = (is_first && x != self.positions) || self.is_push(&x);
        let goal = match is_push {
            true => self.goal_with_pins(&self.world().environment, apart.as_ref().unwrap_or(&x))?,
            false => None,
        };
        if let Some(robots) = &mut self.robots {
            robots.measure(&self.task, Poses { x: &x, apart: apart.as_ref(), headings });
        }
        self.positions = x;
        if is_push {
            self.plan_again();
        }
        goal.map_or(Ok(()), |goal| self.set_goal(goal))
    }

    /// Where the disks come to rest if they stop now. Without a drive, that is where they are.
    pub(super) fn stops(&self) -> Cow<'_, Configuration> {
        self.robots().map_or(Cow::Borrowed(&self.positions), |robots| Cow::Owned(robots.stops()))
    }

    /// The stopping points, from which a strategy can start. Those of real robots may need to be parted.
    pub(super) fn free_stops(&self) -> Configuration {
        let stops = self.stops();
        let apart =
            self.task.is_measured.then(|| separate_overlaps((self.disks(), self.world()), &stops));
        apart.flatten().unwrap_or_else(|| stops.into_owned())
    }

    /// Checks that simulated robots at `x` can brake to `stops` without hitting a wall, or a robot that
    /// `is_moved`. A change that fails this would force a collision, or break a drive's limits.
    pub(super) fn check_stopping_paths(
        &self,
        world: &World,
        [x, stops]: [&Configuration; 2],
        is_moved: impl Fn(Disk) -> bool,
    ) -> Result<(), InputError> {
        if self.robots.is_none() || self.task.is_measured {
            return Ok(());
        }
        let group = &self.disks().0;
        let error =
            |disk: Disk, what: String| Err(InputError::CannotStop { disk: disk.index(), what });
        with_width!(x.dimension(), D => {
            let [from, to] = [x, stops].map(|x| group.height_scaled(x).padded::<D>());
            for disk in Disk::all(from.len()).filter(|&disk| from[disk] != to[disk]) {
                let least = group.wall_radius(disk) - group.rounding(from[disk]);
                let (start, end) = (&x[disk.index()], &stops[disk.index()]);
                let is_too_low = world.environment.floor.is_some_and(|floor| end[2] < floor - group.rounding(to[disk]));
                if world.distance(start, end, least) < least || is_too_low {
                    return error(disk, "a wall".to_owned());
                }
            }
            let centers = Vec::from_iter(from.iter().zip(&to).map(|(from, &to)| from.toward(to, 0.5)));
            let reach = |disk: Disk| group.radii[disk] + (centers[disk] - from[disk]).norm();
            let (mut boxes, mut result) = (BroadPhase::default(), Ok(()));
            boxes.fit(self.tree(), &Vec::from_iter(Disk::all(from.len()).map(reach)), [&centers; 2]);
            boxes.near_pairs(self.tree(), group.max_contact_padding(&from), |[a, b]| {
                let least = group.contact(&from, [a, b]) - group.rounding(from[a]);
                if (is_moved(a) || is_moved(b)) && segment_distance([from[a], to[a]], [from[b], to[b]]) < least {
                    let [moving, other] = if from[a] == to[a] { [b, a] } else { [a, b] };
                    result = error(moving, format!("disk {other}"));
                }
                result.is_ok().then_some(0.0)
            });
            result
        })
    }
}
