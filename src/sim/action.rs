//! Changes to a running simulation as plain values, so that any run can be replayed exactly.

use std::sync::Arc;

use super::{Simulation, assigned, pinned};
use crate::control::InputError;
use crate::geometry::Configuration;
use crate::strategy::Strategy;
use crate::tick::tick_at;
use crate::tree::{Disk, Tree};
use crate::world::{Environment, Obstacle};

/// New positions for some of the disks.
pub(crate) type DiskPoints = Vec<(Disk, Vec<f64>)>;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Action {
    /// All goals, and their tree if it is prescribed.
    Goals(Configuration, Option<Tree>),
    /// Goal points, to be assigned to the disks from where they are when the action is applied.
    Formation(Configuration),
    /// New goals for some disks.
    MoveGoals(DiskPoints),
    /// A goal that is only a tree.
    GoalTree(Tree),
    /// Moves disks instantly. One that would overlap another goes to the nearest free position.
    MoveDisks(DiskPoints),
    /// Turns robots instantly to new headings, and puts them at rest.
    Turn(Vec<(Disk, f64)>),
    /// The headings that some robots must have at their goals. `None` allows any.
    GoalHeadings(Vec<(Disk, Option<f64>)>),
    Strategy(Strategy),
    /// α and β.
    Margins(f64, f64),
    MaxSpeed(Option<f64>),
    /// New walls or fixed disks. A disk that becomes fixed gets its current position as its goal.
    Environment(Environment),
    /// The disks stand still for this many seconds, while time goes on.
    Hold(f64),
}

impl Action {
    /// Whether the two set the same thing, so that the later one undoes the earlier.
    pub(crate) fn overrides(&self, other: &Self) -> bool {
        let sets_goals = |action: &Self| {
            matches!(
                action,
                Self::Goals(..) | Self::Formation(_) | Self::MoveGoals(_) | Self::GoalTree(_)
            )
        };
        std::mem::discriminant(self) == std::mem::discriminant(other)
            || (sets_goals(self) && sets_goals(other))
    }
}

/// An action that takes effect when `tick` steps have been made.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TimedAction {
    pub(crate) tick: u64,
    pub(crate) action: Arc<Action>,
}

impl TimedAction {
    pub(crate) fn new(tick: u64, action: Action) -> Self {
        Self { tick, action: Arc::new(action) }
    }

    /// An estimate of a script's size in memory, in bytes.
    pub(crate) fn memory_bytes(script: &[TimedAction]) -> usize {
        let bytes = |event: &TimedAction| match &*event.action {
            Action::Goals(goal, _) | Action::Formation(goal) => {
                goal.disk_count() * (8 * goal.dimension() + 48)
            }
            Action::MoveGoals(places) | Action::MoveDisks(places) => {
                places.len() * (48 + places.first().map_or(0, |place| 8 * place.1.len()))
            }
            Action::Environment(environment) => {
                environment.obstacles.iter().map(Obstacle::memory_bytes).sum::<usize>()
                    + 4 * environment.fixed.len()
            }
            Action::Turn(headings) => size_of_val(&headings[..]),
            Action::GoalHeadings(headings) => size_of_val(&headings[..]),
            Action::GoalTree(tree) => 48 * tree.disk_count(),
            Action::Strategy(_) | Action::Margins(..) | Action::MaxSpeed(_) | Action::Hold(_) => 0,
        };
        script.iter().map(|event| 300 + bytes(event)).sum()
    }

    /// How many entries two scripts have in common at their start.
    pub(crate) fn common_prefix(a: &[TimedAction], b: &[TimedAction]) -> usize {
        let same = |(a, b): &(&TimedAction, &TimedAction)| {
            a.tick == b.tick && (Arc::ptr_eq(&a.action, &b.action) || a == b)
        };
        a.iter().zip(b).take_while(same).count()
    }
}

/// An event that could not act when its time came, such as a new wall where a disk then stood.
/// Reading a scene cannot foresee that.
#[derive(Clone, Debug)]
pub(crate) struct SkippedEvent {
    /// Its position in the script.
    index: usize,
    pub(crate) time: f64,
    error: InputError,
}

impl std::fmt::Display for SkippedEvent {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let time = crate::wording::number(self.time);
        write!(f, "The event at {time} s was skipped: {}.", self.error)
    }
}

/// `base` with some points replaced. They must have its dimension.
pub(crate) fn with_places(base: &Configuration, places: &DiskPoints) -> Configuration {
    let mut moved = base.clone();
    places.iter().for_each(|(disk, point)| moved.point_mut(*disk).copy_from_slice(point));
    moved
}

impl Simulation {
    /// Applies the next event if it is due, and returns whether it was.
    pub(crate) fn take_event(&mut self) -> bool {
        let due = self.script.get(self.scripted).filter(|event| event.tick <= self.ticks());
        let Some(event) = due.cloned() else { return false };
        self.scripted += 1;
        if let Err(error) = self.apply(&event.action) {
            let skipped = SkippedEvent { index: self.scripted - 1, time: self.time(), error };
            Arc::make_mut(&mut self.skipped).push(skipped);
        }
        true
    }

    /// The events so far that could not act, in order.
    pub(crate) fn skipped_events(&self) -> &[SkippedEvent] {
        &self.skipped
    }

    /// Whether the event that was taken last could not act.
    pub(crate) fn skipped_last_event(&self) -> bool {
        self.skipped.last().is_some_and(|event| event.index + 1 == self.scripted)
    }

    pub(super) fn follow_script(&mut self) {
        while self.take_event() {}
    }

    pub(crate) fn events_taken(&self) -> usize {
        self.scripted
    }

    /// Replaces the script. The new one must start with the events already applied.
    pub(super) fn set_script(&mut self, script: Arc<[TimedAction]>) {
        self.script = script;
    }

    /// A copy for storage that does not keep the script alive. Set a script before stepping it.
    pub(super) fn without_script(&self) -> Self {
        let mut copy = self.clone();
        copy.script = Arc::default();
        copy
    }

    /// Applies an action as the next event of a script that the caller sets afterwards.
    pub(super) fn apply_live_action(&mut self, action: &Action) -> Result<(), InputError> {
        self.apply(action).map(|()| self.scripted += 1)
    }

    /// Applies an action now. On an error, nothing changes.
    pub(crate) fn apply(&mut self, action: &Action) -> Result<(), InputError> {
        if let Some(result) = self.apply_to_recording(action) {
            return result;
        }
        match action {
            Action::Goals(goal, tree) => self.steer_to(goal.clone(), tree.clone()),
            Action::Formation(places) => {
                let places = pinned(places.clone(), &self.world().environment, self.positions());
                self.set_goal(assigned((self.disks(), self.world()), self.positions(), &places))
            }
            Action::MoveGoals(places) => {
                self.set_goal(with_places(self.goal().unwrap_or(self.positions()), places))
            }
            Action::GoalTree(tree) => self.set_goal_tree(tree.clone()),
            Action::MoveDisks(places) => self.move_disks(places),
            Action::Turn(headings) => {
                self.push_and_turn(self.overlap_free_positions().into_owned(), headings)
            }
            Action::GoalHeadings(headings) => {
                self.set_goal_headings(headings);
                Ok(())
            }
            Action::Strategy(strategy) => self.hand_over(*strategy),
            Action::Environment(environment) => self.set_environment(environment.clone()),
            Action::Margins(alpha, beta) => self.set_margins(*alpha, *beta),
            Action::MaxSpeed(limit) => self.set_max_speed(*limit),
            Action::Hold(seconds) => {
                self.hold_until =
                    self.hold_until.max(self.ticks().saturating_add(tick_at(*seconds)));
                Ok(())
            }
        }
    }

    fn move_disks(&mut self, places: &DiskPoints) -> Result<(), InputError> {
        let mut x = self.overlap_free_positions().into_owned();
        self.push(with_places(&x, places)).or_else(|_| {
            for (disk, point) in places {
                x.slide(&self.disks().0, *disk, point, [&[1.0], &[0.0, 1.0]]);
            }
            self.push(x)
        })
    }
}
