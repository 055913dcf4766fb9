//! Changes to a running simulation as plain values, so that any run can be replayed exactly.

use std::sync::Arc;

use super::Simulation;
use crate::control::{Disks, InputError, Strategy};
use crate::geometry::Configuration;
use crate::tree::{Disk, Tree};

/// New places for some of the disks.
pub(crate) type Places = Vec<(Disk, Vec<f64>)>;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Action {
    /// All goals, and their tree if it is prescribed.
    Goals(Configuration, Option<Tree>),
    /// Some goals.
    MoveGoals(Places),
    /// A goal that is only a tree.
    GoalTree(Tree),
    /// Puts disks somewhere else. One that would overlap another takes the nearest free place.
    MoveDisks(Places),
    Strategy(Strategy),
    /// α and β.
    Margins(f64, f64),
    MaxSpeed(Option<f64>),
}

/// An action that takes effect when `tick` steps have been made.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Timed {
    pub(crate) tick: u64,
    pub(crate) action: Arc<Action>,
}

impl Timed {
    pub(crate) fn new(tick: u64, action: Action) -> Self {
        Self { tick, action: Arc::new(action) }
    }
}

/// `base` with some points replaced. They must have its dimension.
pub(crate) fn with_places(base: &Configuration, places: &Places) -> Configuration {
    let mut moved = base.clone();
    places.iter().for_each(|(disk, point)| moved.point_mut(*disk).copy_from_slice(point));
    moved
}

impl Simulation {
    /// Takes an action now. On an error nothing has changed.
    pub(crate) fn apply(&mut self, action: &Action) -> Result<(), InputError> {
        match action {
            Action::Goals(goal, tree) => self.steer_to(goal.clone(), tree.clone()),
            Action::MoveGoals(places) => {
                self.set_goal(with_places(self.goal().unwrap_or(self.positions()), places))
            }
            Action::GoalTree(tree) => self.set_goal_tree(tree.clone()),
            Action::MoveDisks(places) => self.move_disks(places),
            Action::Strategy(strategy) => {
                self.set_strategy(*strategy);
                Ok(())
            }
            Action::Margins(alpha, beta) => {
                self.disks = Disks::new(self.disks.radii(), *alpha, *beta)?;
                self.reconfigure();
                Ok(())
            }
            Action::MaxSpeed(limit) => self.set_max_speed(*limit),
        }
    }

    fn move_disks(&mut self, places: &Places) -> Result<(), InputError> {
        self.set_positions(with_places(self.positions(), places)).or_else(|_| {
            let mut x = self.positions().clone();
            for (disk, point) in places {
                x.slide(&self.disks.0, *disk, point, [&[1.0], &[0.0, 1.0]]);
            }
            self.set_positions(x)
        })
    }
}
