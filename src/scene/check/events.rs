//! The rules of meaning for events, and the actions that they become.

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
    /// Follows the events in order of time, from the scene's own goal.
    pub(super) fn script(
        &mut self,
        events: &[Event],
        mut goal: Option<Configuration>,
    ) -> Vec<TimedAction> {
        let mut order = Vec::from_iter(events.iter().enumerate());
        order.sort_by_key(|(_, event)| tick_at(event.at));
        let mut script = Vec::new();
        for (index, event) in order {
            let place = FieldPath::Event(index, "");
            self.directives(place, event);
            let actions = self.actions(place, event, &mut goal);
            script.extend(
                actions.into_iter().map(|action| TimedAction::new(tick_at(event.at), action)),
            );
        }
        script
    }

    fn directives(&mut self, place: FieldPath, event: &Event) {
        if !(0.0..=MAX_EVENT_TIME).contains(&event.at) {
            self.fault(place.at("at"), format!("give a time from 0 to {MAX_EVENT_TIME} seconds"));
        }
        self.words(place.at("caption"), event.directive.caption.as_deref().unwrap_or(""), MAX_TEXT);
        if let Some(CameraMode::Fixed(view)) = event.directive.camera {
            let sizes = 1e-6 * self.disks.0.mean_radius..=1e12 * self.disks.0.mean_radius;
            let sound = view.size.iter().all(|size| sizes.contains(size))
                && view.center.iter().all(|value| value.abs() <= *sizes.end())
                && view.orbit.iter().all(|angle| angle.is_finite());
            if !sound {
                self.fault(
                    place.at("camera"),
                    "use finite numbers, and a size of 1e-6 to 1e12 mean radii",
                );
            }
        }
    }

    fn actions(
        &mut self,
        place: FieldPath,
        event: &Event,
        goal: &mut Option<Configuration>,
    ) -> Vec<Action> {
        let mut actions = Vec::from_iter(self.new_environment(place, event, goal.as_ref()));
        self.strategy(
            place.at("strategy"),
            event.strategy,
            goal.is_some() || !self.faults.is_empty(),
        );
        actions.extend(event.strategy.map(Action::Strategy));
        let Group { alpha, beta, .. } = &mut self.disks.0;
        (*alpha, *beta) = (event.alpha.unwrap_or(*alpha), event.beta.unwrap_or(*beta));
        actions.extend(event.alpha.or(event.beta).map(|_| Action::Margins(*alpha, *beta)));
        actions.extend(event.max_speed.map(Action::MaxSpeed));
        if event.alpha.or(event.beta).or(event.max_speed.flatten()).is_some() {
            self.settings(place, event.beta.is_some(), event.max_speed.flatten());
        }
        if let Some(points) = &event.positions {
            self.start = None;
            actions.extend(self.places(place.at("positions"), points).map(Action::MoveDisks));
        }
        match (&event.goals, &event.goal_tree) {
            (Some(points), _) => actions.extend(self.goals(place, points, event, goal)),
            (None, Some(_)) if !self.world.environment.is_open() => {
                self.fault(place.at("goal_tree"), InputError::NeedsOpenSpace)
            }
            (None, Some(tree)) => {
                *goal = None;
                actions.push(Action::GoalTree(tree.clone()));
            }
            (None, None) => {}
        }
        actions
    }

    fn new_environment(
        &mut self,
        place: FieldPath,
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
            fixed: event.fixed.as_ref().unwrap_or(&old.fixed).clone(),
            ..old.clone()
        };
        self.environment(place, environment);
        self.start = None;
        let environment = self.world.environment.clone();
        match goal {
            None if !environment.is_open() && self.faults.is_empty() => {
                self.fault(place, InputError::NeedsOpenSpace)
            }
            // Where a disk is fixed on its way is not known until the run.
            Some(goal) if environment.fixed.is_empty() => {
                _ = self
                    .world
                    .check(&self.disks.0, goal)
                    .map_err(|error| self.fault(place, format!("the goal of {error}")))
            }
            _ => {}
        }
        Some(Action::Environment(environment))
    }

    fn goals(
        &mut self,
        within: FieldPath,
        points: &Points,
        event: &Event,
        goal: &mut Option<Configuration>,
    ) -> Option<Action> {
        let (place, tree) = (within.at("goals"), event.goal_tree.as_ref());
        let places = self.places(place, points)?;
        let moved = match (points, &goal) {
            (Points::All(all), _) => Configuration::new(all).ok()?,
            (Points::Subset(_), Some(goal)) => with_places(goal, &places),
            (Points::Subset(_), None) => {
                if self.faults.is_empty() {
                    self.fault(
                        place,
                        "the goal is only a tree at this time; list a goal for every disk",
                    );
                }
                return None;
            }
        };
        let moved = match &self.start {
            Some(start) => pinned(moved, &self.world.environment, start),
            None => moved,
        };
        for error in self.disks.placement_faults(&moved, 3) {
            self.fault(place, error);
        }
        let is_formation = matches!(points, Points::All(_))
            && tree.is_none()
            && event.assign.unwrap_or(self.assigns);
        if is_formation && self.can_assign(place) {
            // The run deals them out from where the disks are then, which is likely the last goals.
            let likely = goal.as_ref().filter(|_| self.moves_some_goals);
            *goal =
                Some(likely.map_or(moved.clone(), |last| {
                    assigned((&self.disks, &self.world), last, &moved)
                }));
            return Some(Action::Formation(moved));
        }
        if let Some(start) = self.start.clone() {
            self.reachable(|_| place, &start, &moved);
        }
        self.support(within.at("goal_tree"), tree, Some(&moved));
        *goal = Some(moved.clone());
        Some(match (points, tree) {
            (Points::Subset(_), None) => Action::MoveGoals(places),
            _ => Action::Goals(moved, tree.cloned()),
        })
    }

    fn places(&mut self, place: FieldPath, points: &Points) -> Option<DiskPoints> {
        let places: DiskPoints = match points {
            Points::Subset(places) => places.clone(),
            Points::All(all) => {
                self.disks.check_count(all.len()).map_err(|error| self.fault(place, error)).ok()?;
                Disk::all(all.len()).zip(all.iter().cloned()).collect()
            }
        };
        places
            .iter()
            .all(|(disk, point)| {
                self.point(place, point) && self.clear_of_walls(place, *disk, point)
            })
            .then_some(places)
    }
}
