//! Validates a scene's events and turns them into the timed actions that the simulation performs.

use super::Checker;
use crate::control::InputError;
use crate::geometry::{Configuration, Group};
use crate::scene::error::FieldPath;
use crate::scene::limits::{MAX_EVENT_TIME, MAX_TEXT};
use crate::scene::{CameraMode, Event, Points};
use crate::sim::{Action, DiskPoints, TimedAction, assigned, pinned, with_places};
use crate::tick::tick_at;
use crate::tree::Disk;
use crate::world::Environment;

impl Checker {
    /// Checks the events in order of time and returns their actions. `goal` is the scene's initial
    /// goal, or `None` if that is only a tree.
    pub(super) fn script(
        &mut self,
        events: &[Event],
        mut goal: Option<Configuration>,
    ) -> Vec<TimedAction> {
        let mut order = Vec::from_iter(events.iter().enumerate());
        order.sort_by_key(|(_, event)| tick_at(event.at));
        let mut script = Vec::new();
        for (index, event) in order {
            let path = FieldPath::Event(index, "");
            self.check_time_and_view(path, event);
            let actions = self.actions(path, event, &mut goal);
            script.extend(
                actions.into_iter().map(|action| TimedAction::new(tick_at(event.at), action)),
            );
        }
        script
    }

    /// Checks an event's time, hold, caption and camera.
    fn check_time_and_view(&mut self, path: FieldPath, event: &Event) {
        if !(0.0..=MAX_EVENT_TIME).contains(&event.at) {
            self.error(path.at("at"), format!("give a time from 0 to {MAX_EVENT_TIME} seconds"));
        }
        if event.hold.is_some_and(|hold| !(0.0..=MAX_EVENT_TIME).contains(&hold)) {
            self.error(
                path.at("hold"),
                format!("give a duration from 0 to {MAX_EVENT_TIME} seconds"),
            );
        }
        self.check_length(
            path.at("caption"),
            event.directive.caption.as_deref().unwrap_or(""),
            MAX_TEXT,
        );
        if let Some(CameraMode::Fixed(view)) = event.directive.camera {
            let allowed = 1e-6 * self.disks.0.mean_radius..=1e12 * self.disks.0.mean_radius;
            let valid = view.size.iter().all(|size| allowed.contains(size))
                && view.center.iter().all(|value| value.abs() <= *allowed.end())
                && view.orbit.iter().all(|angle| angle.is_finite());
            if !valid {
                self.error(
                    path.at("camera"),
                    "use finite numbers, and a size of 1e-6 to 1e12 mean radii",
                );
            }
        }
    }

    /// Checks one event and returns its actions. Updates `goal` if the event changes it.
    fn actions(
        &mut self,
        path: FieldPath,
        event: &Event,
        goal: &mut Option<Configuration>,
    ) -> Vec<Action> {
        let mut actions = Vec::from_iter(self.change_environment(path, event, goal.as_ref()));
        self.check_strategy(
            path.at("strategy"),
            event.strategy,
            goal.is_some() || !self.errors.is_empty(),
        );
        actions.extend(event.strategy.map(Action::Strategy));
        let Group { alpha, beta, .. } = &mut self.disks.0;
        (*alpha, *beta) = (event.alpha.unwrap_or(*alpha), event.beta.unwrap_or(*beta));
        actions.extend(event.alpha.or(event.beta).map(|_| Action::Margins(*alpha, *beta)));
        actions.extend(event.max_speed.map(Action::MaxSpeed));
        actions.extend(event.hold.map(Action::Hold));
        if event.alpha.or(event.beta).or(event.max_speed.flatten()).is_some() {
            self.check_settings(path, event.beta.is_some(), event.max_speed.flatten());
        }
        if let Some(points) = &event.positions {
            self.start = None;
            actions.extend(self.check_points(path.at("positions"), points).map(Action::MoveDisks));
        }
        actions.extend(self.drive_actions(path, event));
        match (&event.goals, &event.goal_tree) {
            (Some(points), _) => actions.extend(self.check_goals(path, points, event, goal)),
            (None, Some(_)) if !self.world.environment.is_open() => {
                self.error(path.at("goal_tree"), InputError::NeedsOpenSpace)
            }
            (None, Some(tree)) => {
                *goal = None;
                actions.push(Action::GoalTree(tree.clone()));
            }
            (None, None) => {}
        }
        actions
    }

    /// Checks and applies the event's changes to the walls and fixed disks, if any.
    fn change_environment(
        &mut self,
        path: FieldPath,
        event: &Event,
        goal: Option<&Configuration>,
    ) -> Option<Action> {
        if !event.changes_environment() {
            return None;
        }
        let old = &self.world.environment;
        let environment = Environment {
            arena: event.arena.as_ref().unwrap_or(&old.arena).clone(),
            obstacles: event.obstacles.as_ref().unwrap_or(&old.obstacles).clone(),
            map: event.map.as_ref().unwrap_or(&old.map).clone(),
            fixed: event.fixed.as_ref().unwrap_or(&old.fixed).clone(),
            ..old.clone()
        };
        self.check_environment(path, environment);
        self.start = None;
        let environment = self.world.environment.clone();
        match goal {
            None if !environment.is_open() && self.errors.is_empty() => {
                self.error(path, InputError::NeedsOpenSpace)
            }
            // Goals can be checked only if no disk is fixed: where a disk will be when an event
            // fixes it is not known until the simulation runs.
            Some(goal) if environment.fixed.is_empty() => {
                _ = self
                    .world
                    .check(&self.disks.0, goal)
                    .map_err(|error| self.error(path, format!("the goal of {error}")))
            }
            _ => {}
        }
        Some(Action::Environment(environment))
    }

    /// Checks an event's `goals`, updates `goal`, and returns the action that sets them.
    fn check_goals(
        &mut self,
        parent: FieldPath,
        points: &Points,
        event: &Event,
        goal: &mut Option<Configuration>,
    ) -> Option<Action> {
        let (path, tree) = (parent.at("goals"), event.goal_tree.as_ref());
        let disk_points = self.check_points(path, points)?;
        let new_goal = match (points, &goal) {
            (Points::All(all), _) => Configuration::new(all).ok()?,
            (Points::Subset(_), Some(goal)) => with_places(goal, &disk_points),
            (Points::Subset(_), None) => {
                if self.errors.is_empty() {
                    self.error(
                        path,
                        "the goal is only a tree at this time; list a goal for every disk",
                    );
                }
                return None;
            }
        };
        let new_goal = match &self.start {
            Some(start) => pinned(new_goal, &self.world.environment, start),
            None => new_goal,
        };
        for error in self.disks.placement_errors(&new_goal, 3) {
            self.error(path, error);
        }
        let is_formation = matches!(points, Points::All(_))
            && tree.is_none()
            && event.assign.unwrap_or(self.scene_assigns);
        if is_formation && self.can_assign(path) {
            // The simulation assigns these goals from wherever the disks are at that time. Assume
            // that they have reached their previous goals. The assignment matters here only if
            // another event changes some of the goals.
            let previous = goal.as_ref().filter(|_| self.moves_some_goals);
            *goal = Some(previous.map_or(new_goal.clone(), |last| {
                assigned((&self.disks, &self.world), last, &new_goal)
            }));
            return Some(Action::Formation(new_goal));
        }
        if let Some(start) = self.start.clone() {
            self.check_reachable(|_| path, &start, &new_goal);
        }
        self.check_support(parent.at("goal_tree"), tree, Some(&new_goal));
        *goal = Some(new_goal.clone());
        Some(match (points, tree) {
            (Points::Subset(_), None) => Action::MoveGoals(disk_points),
            _ => Action::Goals(new_goal, tree.cloned()),
        })
    }

    /// Checks that each point is valid and clear of the walls, and pairs it with its disk.
    fn check_points(&mut self, path: FieldPath, points: &Points) -> Option<DiskPoints> {
        let disk_points: DiskPoints = match points {
            Points::Subset(disk_points) => disk_points.clone(),
            Points::All(all) => {
                self.disks.check_count(all.len()).map_err(|error| self.error(path, error)).ok()?;
                Disk::all(all.len()).zip(all.iter().cloned()).collect()
            }
        };
        disk_points
            .iter()
            .all(|(disk, point)| {
                self.check_point(path, point) && self.check_clear_of_walls(path, *disk, point)
            })
            .then_some(disk_points)
    }
}
