//! What differs when the disks follow recorded paths, and the collisions of a run.

use std::sync::Arc;

use super::Simulation;
use crate::control::InputError;
use crate::sim::Action;
use crate::sim::collisions::{Collision, Collisions, MAX_LISTED};
use crate::strategy::{PlacedPaths, Strategy};
use crate::tick::{TICK, seconds};
use crate::world::{Vector2, World};

impl Simulation {
    /// A recording's collisions are all found at the start, among the walls of each time.
    pub(super) fn find_recorded_collisions(&mut self) {
        let Some(paths) = self.recorded_paths() else { return };
        let later = Vec::from_iter(self.script[self.scripted..].iter().filter_map(|event| {
            match &*event.action {
                Action::Environment(environment) => {
                    Some((seconds(event.tick), World::new(environment.clone())))
                }
                _ => None,
            }
        }));
        let worlds = [(0.0, self.world())]
            .into_iter()
            .chain(later.iter().map(|(time, world)| (*time, &**world)));
        self.collisions =
            Arc::new(Collisions::of_paths(paths, &self.task.disks.0, &Vec::from_iter(worlds)));
    }

    /// Call before another strategy takes over from the recording.
    pub(super) fn forget_collisions_to_come(&mut self) {
        self.collisions = Arc::new(Collisions::ended(self.collisions_so_far().to_vec()));
    }

    /// The paths that the disks follow, if the strategy is [`Strategy::Recorded`].
    pub(crate) fn recorded_paths(&self) -> Option<&PlacedPaths> {
        self.task.paths.as_ref().filter(|_| self.strategy == Strategy::Recorded)
    }

    /// All collisions of the recorded paths, also those still to come. Empty under any other strategy.
    pub(crate) fn recorded_collisions(&self) -> &[Collision] {
        self.recorded_paths().map_or(&[], |_| &self.collisions.list)
    }

    /// Sentences on the likely causes of those.
    pub(crate) fn collision_hints(&self) -> &[String] {
        &self.collisions.hints
    }

    /// The collisions that have begun.
    pub(crate) fn collisions_so_far(&self) -> &[Collision] {
        let has_ended = self.recorded_paths().is_some() && self.strategy_state().stalled;
        self.collisions.until(if has_ended { f64::INFINITY } else { self.time() })
    }

    /// The collisions of recorded paths that the disks are in, or have been in since the last tick.
    pub(crate) fn present_collisions(&self) -> impl Iterator<Item = &Collision> {
        let begun = self.recorded_paths().map_or(&[][..], |_| self.collisions_so_far());
        // A collision at the end of the paths lasts.
        let since =
            self.recorded_paths().map_or(0.0, |paths| paths.duration().min(self.time() - TICK));
        begun.iter().filter(move |collision| collision.until >= since)
    }

    /// Finds the collisions of the tick that has just been made, until the summary's list is full.
    pub(super) fn note_collisions(&mut self) {
        let has_overlapped = self.clearance.min < 0.0
            || self
                .wall_clearance
                .min
                .is_some_and(|min| min < -self.task.disks.0.rounding(Vector2::zeros()));
        if has_overlapped
            && self.recorded_paths().is_none()
            && self.collisions.list.len() < MAX_LISTED
        {
            Arc::make_mut(&mut self.collisions).add_tick(
                (&self.task.disks.0, &self.task.world),
                [self.ticks - 1, self.ticks].map(seconds),
                [&self.metrics.last, &self.positions],
            );
        }
    }

    /// A clearance that was measured from tick to tick. Recorded paths can turn between two ticks, so their
    /// collisions decide its sign.
    pub(super) fn corrected_clearance(&self, measured: f64, is_of_walls: bool) -> f64 {
        if self.recorded_paths().is_none() {
            return measured;
        }
        let same_kind =
            self.collisions_so_far().iter().filter(|found| found.is_with_wall() == is_of_walls);
        same_kind.map(|found| -found.depth).reduce(f64::min).unwrap_or(measured.max(0.0))
    }

    /// Applies an event to recorded paths. It can change what they are judged by, but not the motion.
    pub(in crate::sim) fn apply_to_recording(
        &mut self,
        action: &Action,
    ) -> Option<Result<(), InputError>> {
        let paths = self.recorded_paths()?;
        match action {
            Action::Goals(..) | Action::Formation(_) | Action::MoveGoals(_) => None,
            Action::Strategy(_) | Action::Margins(..) => None,
            Action::GoalTree(_) => Some(self.set_goal(paths.positions(f64::MAX))),
            Action::Environment(environment) => {
                Some(self.goal_with_pins(environment, &self.positions).map(|goal| {
                    self.task.goal = goal.or(self.task.goal.take());
                    self.task.world = World::new(environment.clone());
                    self.wall_clearance.restart(&self.task, &self.positions);
                }))
            }
            Action::MoveDisks(_) | Action::Turn(_) | Action::GoalHeadings(_) => Some(Ok(())),
            Action::MaxSpeed(_) | Action::Hold(_) => Some(Ok(())),
        }
    }
}
