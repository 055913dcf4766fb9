//! Changes to a running simulation. A change that returns an error leaves the simulation as it was.

use std::borrow::Cow;

use super::Simulation;
use crate::control::{Disks, InputError};
use crate::geometry::Configuration;
use crate::strategy::{Change, Requirements, Start, Strategy, robots};
use crate::tree::{Disk, Tree};
use crate::world::{Environment, World, separate_overlaps};

impl Simulation {
    /// Sends the disks to new goals. The goal tree keeps each split that they still support.
    /// A fixed disk's goal stays where it stands.
    pub fn set_goal(&mut self, goal: Configuration) -> Result<(), InputError> {
        self.steer_to(goal, None)
    }

    pub(in crate::sim) fn steer_to(
        &mut self,
        mut goal: Configuration,
        tree: Option<Tree>,
    ) -> Result<(), InputError> {
        if (goal.disk_count(), goal.dimension())
            == (self.positions.disk_count(), self.positions.dimension())
        {
            goal = pinned(goal, &self.world().environment, &self.stops());
        }
        self.check_placement(&goal)?;
        tree.iter().try_for_each(|tree| self.task.disks.check_support(tree, &goal))?;
        let tree = tree.unwrap_or_else(|| self.tree_for(&goal, self.goal_tree()));
        self.task.goal = Some(goal);
        self.note_outside_change(Change::Goal(tree));
        Ok(())
    }

    /// Drops the goal positions. The disks will settle near where they stand, in a configuration
    /// that supports `tree` with the margin α at every split. This needs open space.
    /// Direct takes over from Orca.
    pub fn set_goal_tree(&mut self, tree: Tree) -> Result<(), InputError> {
        self.task.disks.check_count(tree.disk_count())?;
        self.world().environment.is_open().then_some(()).ok_or(InputError::NeedsOpenSpace)?;
        self.hand_over(
            self.strategy.suited_to(Requirements { has_goal: false, ..self.requirements() }),
        )?;
        self.task.goal = None;
        self.note_outside_change(Change::Goal(tree));
        Ok(())
    }

    /// Sets the headings that some robots must have at their goals.
    pub(in crate::sim) fn set_goal_headings(&mut self, headings: &[(Disk, Option<f64>)]) {
        if let (Some(robots), false) = (&mut self.robots, self.task.goal_headings.is_empty()) {
            headings.iter().for_each(|&(disk, heading)| self.task.goal_headings[disk] = heading);
            robots.retarget(&self.task);
        }
    }

    pub(crate) fn check_placement(&self, x: &Configuration) -> Result<(), InputError> {
        self.disks().check_placement(x, self.positions.dimension())?;
        self.world().check(&self.disks().0, x)
    }

    /// The goal, with each fixed disk's goal moved to its position in `x`. `None` if that changes
    /// nothing.
    pub(super) fn goal_with_pins(
        &self,
        environment: &Environment,
        x: &Configuration,
    ) -> Result<Option<Configuration>, InputError> {
        let goal = self
            .goal()
            .filter(|_| !environment.fixed.is_empty())
            .map(|goal| pinned(goal.clone(), environment, x));
        let goal = goal.filter(|goal| Some(goal) != self.goal());
        goal.iter().try_for_each(|goal| self.disks().check_placement(goal, x.dimension()))?;
        Ok(goal)
    }

    /// Changes the walls and the fixed disks. If the strategy does not support them, Direct takes
    /// over.
    pub(in crate::sim) fn set_environment(
        &mut self,
        environment: Environment,
    ) -> Result<(), InputError> {
        (environment.is_open() || self.goal().is_some())
            .then_some(())
            .ok_or(InputError::NeedsOpenSpace)?;
        let (goal, world) =
            (self.goal_with_pins(&environment, &self.stops())?, World::new(environment));
        let positions = self.overlap_free_positions();
        for x in goal.as_ref().or(self.goal()).into_iter().chain([&*positions]) {
            world.check(&self.disks().0, x)?;
        }
        self.check_stopping_paths(&world, [&positions, &self.stops()], |_| false)?;
        let goal_tree = goal
            .as_ref()
            .map_or_else(|| self.goal_tree().clone(), |goal| self.tree_for(goal, self.goal_tree()));
        let strategy = self
            .strategy
            .suited_to(Requirements { environment: &world.environment, ..self.requirements() });
        self.make_safe_for(strategy)?;
        (self.strategy, self.task.world) = (strategy, world);
        if goal.is_some() {
            self.task.goal = goal;
            self.metrics.note_outside_change(
                self.task.disks.radii(),
                &self.positions,
                self.task.goal.as_ref(),
            );
        }
        self.wall_clearance.restart(&self.task, &self.positions);
        self.restart(goal_tree);
        Ok(())
    }

    fn restart(&mut self, goal_tree: Tree) {
        let x = self.free_stops();
        let tree = if self.robots.is_some() || self.task.paths.is_some() {
            self.tree_for(&x, self.tree())
        } else {
            self.tree().clone()
        };
        self.navigator =
            self.strategy.start(&self.task, Start { x: &x, tree, goal_tree }, &mut self.log);
        if let Some(robots) = &mut self.robots {
            robots.restart(&x);
            robots.retarget(&self.task);
        }
        self.note_transitions();
    }

    /// `old` if `x` supports it, or else a tree that keeps as many of its splits as it can.
    pub(super) fn tree_for(&self, x: &Configuration, old: &Tree) -> Tree {
        match self.task.disks.check_support(old, x) {
            Ok(()) => old.clone(),
            Err(_) => self.disks().0.height_scaled(x).two_means_like(Some(old)),
        }
    }

    pub(super) fn note_outside_change(&mut self, change: Change) {
        self.metrics.note_outside_change(
            self.task.disks.radii(),
            &self.positions,
            self.task.goal.as_ref(),
        );
        self.adapt(change);
    }

    fn adapt(&mut self, change: Change) {
        if let (Some(robots), Change::Goal(_)) = (&mut self.robots, &change) {
            robots.retarget(&self.task);
        }
        let x = self.robots.as_ref().map_or(&self.positions, |robots| robots.ideal());
        self.navigator.adapt(change, &self.task, x, &mut self.log);
        self.note_transitions();
    }

    pub(crate) fn requirements(&self) -> Requirements<'_> {
        Requirements {
            environment: &self.world().environment,
            dimension: self.positions.dimension(),
            has_goal: self.goal().is_some(),
            has_paths: self.recorded_paths().is_some()
                || (self.task.paths.is_some() && self.ticks == 0 && self.disturbances == 0),
        }
    }

    /// Switches to another strategy. If it does not support the run, as Paper and Compact do not
    /// among walls, Direct is used. Disks that Orca has left overlapping are first pushed apart; if
    /// there is no room for that, or robots with a drive could not stop in time, Orca stays in use.
    pub fn set_strategy(&mut self, strategy: Strategy) {
        self.hand_over(strategy.suited_to(self.requirements())).ok();
    }

    pub(in crate::sim) fn hand_over(&mut self, strategy: Strategy) -> Result<(), InputError> {
        if let Some(reason) = strategy.unsupported_reason(self.requirements()) {
            return Err(InputError::Unsuited(format!("{strategy} {reason}")));
        }
        if (self.strategy == Strategy::Recorded) != (strategy == Strategy::Recorded) {
            return self.hand_over_recording(strategy);
        }
        self.make_safe_for(strategy)?;
        if std::mem::replace(&mut self.strategy, strategy) != strategy {
            self.restart(self.goal_tree().clone());
        }
        Ok(())
    }

    /// Leaves the recorded paths, with the robots apart and at rest; or starts to play them.
    fn hand_over_recording(&mut self, strategy: Strategy) -> Result<(), InputError> {
        if strategy == Strategy::Recorded {
            (self.strategy, self.robots) = (strategy, None);
            self.find_recorded_collisions();
        } else {
            let x = self.overlap_free_positions().into_owned();
            self.goal().into_iter().chain([&x]).try_for_each(|x| self.check_placement(x))?;
            let mut headings = self.headings().unwrap_or_default();
            headings.resize(self.task.goal_headings.len(), 0.0);
            self.forget_collisions_to_come();
            self.strategy = strategy;
            self.robots = self.task.drive.map(|_| robots(&self.task, &x, &headings));
            self.jump_to(x);
            self.metrics.note_outside_change(
                self.task.disks.radii(),
                &self.positions,
                self.task.goal.as_ref(),
            );
        }
        self.restart(self.goal_tree().clone());
        Ok(())
    }

    /// The positions, with any overlaps that the strategy has allowed pushed apart.
    pub(crate) fn overlap_free_positions(&self) -> Cow<'_, Configuration> {
        let is_safe = self.strategy.profile().is_safe && !self.task.is_measured;
        let apart =
            (!is_safe).then(|| separate_overlaps((self.disks(), self.world()), &self.positions));
        apart.flatten().map_or(Cow::Borrowed(&self.positions), Cow::Owned)
    }

    /// The guarantees hold only from a start with no overlap, and with clear stopping paths.
    fn make_safe_for(&mut self, next: Strategy) -> Result<(), InputError> {
        if !next.profile().is_safe || self.strategy.profile().is_safe || self.task.is_measured {
            return Ok(());
        }
        let x = self.overlap_free_positions();
        self.check_stopping_paths(self.world(), [&x, &self.stops()], |_| true)?;
        match x {
            Cow::Owned(x) => self.push(x),
            Cow::Borrowed(_) => Ok(()),
        }
    }

    /// Limits every disk's speed. Paper and Compact slow the whole group together, which keeps the
    /// paths the same. Direct and Orca limit each disk separately. A drive needs a limit, and robots
    /// that are over a new one brake down to it.
    pub fn set_max_speed(&mut self, limit: Option<f64>) -> Result<(), InputError> {
        self.task.disks.check_speed(limit)?;
        if let Some(drive) = self.task.drive.filter(|_| !self.task.is_measured) {
            drive.check(self.disks().0.mean_radius, self.positions.dimension(), limit)?;
        }
        if std::mem::replace(&mut self.task.max_speed, limit) != limit && self.ticks > 0 {
            self.adapt(Change::Settings);
        }
        Ok(())
    }

    pub(in crate::sim) fn set_margins(&mut self, alpha: f64, beta: f64) -> Result<(), InputError> {
        Disks::new(self.disks().radii(), alpha, beta)?;
        (self.task.disks.0.alpha, self.task.disks.0.beta) = (alpha, beta);
        self.adapt(Change::Settings);
        Ok(())
    }
}

/// `goal`, with each fixed disk's goal moved to its position in `x`.
pub(crate) fn pinned(
    mut goal: Configuration,
    environment: &Environment,
    x: &Configuration,
) -> Configuration {
    environment
        .fixed
        .iter()
        .for_each(|&disk| goal.point_mut(disk).copy_from_slice(&x[disk.index()]));
    goal
}
