//! What a run starts from.

use std::sync::Arc;

use super::{Action, TimedAction};
use crate::control::Disks;
use crate::geometry::Configuration;
use crate::strategy::{Drive, PlacedPaths, RecordedPaths, Requirements, Strategy, Task};
use crate::tree::Tree;
use crate::world::World;

/// A validated task: each given tree is supported by its positions, and nothing overlaps unless the
/// strategy is Recorded.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Problem {
    pub(crate) disks: Disks,
    pub(crate) start: Configuration,
    pub(crate) start_tree: Option<Tree>,
    /// `None` if the goal is only a tree.
    pub(crate) goal: Option<Configuration>,
    pub(crate) goal_tree: Option<Tree>,
    pub(crate) world: Arc<World>,
    /// It supports the world.
    pub(crate) strategy: Strategy,
    pub(crate) max_speed: Option<f64>,
    /// It suits the dimension, and there is a speed limit.
    pub(crate) drive: Option<Drive>,
    /// Per disk: its heading at the start, and the one that it must have at its goal. Both are empty
    /// unless the drive is differential.
    pub(crate) headings: Vec<f64>,
    pub(crate) goal_headings: Vec<Option<f64>>,
    /// One for each disk, from its start.
    pub(crate) paths: Option<Arc<RecordedPaths>>,
    /// In order of time.
    pub(crate) script: Arc<[TimedAction]>,
}

/// A scene does not state its unit of length. Real robots have a radius below this many metres,
/// while the paper's disks have a radius of 1.
const MAX_ROBOT_RADIUS: f64 = 0.5;
/// A map with cells this fine is a building's, in metres.
const MAX_BUILDING_CELL: f64 = 0.1;

impl Problem {
    fn map_cell(&self) -> f64 {
        self.world.environment.map.as_ref().map_or(f64::INFINITY, |map| map.cell)
    }

    /// Whether the lengths make sense as metres.
    pub(crate) fn may_be_in_metres(&self) -> bool {
        self.disks.0.mean_radius < MAX_ROBOT_RADIUS || self.map_cell() <= MAX_BUILDING_CELL
    }

    /// Whether the lengths make sense as metres, and the scene also has a drive, downwash, or a map
    /// with cells smaller than 1.
    pub(crate) fn is_in_metres(&self) -> bool {
        let has_real_robots = self.drive.is_some() || self.disks.0.downwash > 1.0;
        self.may_be_in_metres() && (has_real_robots || self.map_cell() < 1.0)
    }

    pub(super) fn task(&self) -> Task {
        let task =
            Task::new(self.disks.clone(), self.goal.clone(), self.max_speed, self.world.clone());
        let (dimension, map) = (self.start.dimension(), self.world.environment.map.as_deref());
        let paths = self
            .paths
            .clone()
            .map(|paths| PlacedPaths::new(paths, dimension, map, task.speed_limit()));
        Task { drive: self.drive, goal_headings: self.goal_headings.clone(), paths, ..task }
    }

    pub(crate) fn requirements(&self) -> Requirements<'_> {
        Requirements {
            environment: &self.world.environment,
            dimension: self.start.dimension(),
            has_goal: self.goal.is_some(),
            has_paths: self.paths.is_some(),
        }
    }

    /// The script without its changes of strategy, or the reason why `strategy` cannot run all of
    /// it.
    pub(super) fn script_for(&self, strategy: Strategy) -> Result<Arc<[TimedAction]>, String> {
        let later = self.script.iter().filter_map(|event| match &*event.action {
            Action::Environment(environment) => {
                Some(Requirements { environment, has_goal: true, ..self.requirements() })
            }
            Action::GoalTree(_) => Some(Requirements { has_goal: false, ..self.requirements() }),
            _ => None,
        });
        if let Some(reason) = later
            .chain([self.requirements()])
            .find_map(|requirements| strategy.unsupported_reason(requirements))
        {
            return Err(format!("{strategy} {reason}"));
        }
        if self.strategy == Strategy::Recorded && strategy != Strategy::Recorded {
            for (name, x) in [("starts", Some(&self.start)), ("goals", self.goal.as_ref())] {
                let Some(x) = x else { continue };
                let clear = self
                    .disks
                    .check_placement(x, x.dimension())
                    .and_then(|()| self.world.check(&self.disks.0, x));
                clear.map_err(|error| format!("{strategy} needs clear {name}, but {error}"))?;
            }
        }
        Ok(self
            .script
            .iter()
            .filter(|event| !matches!(*event.action, Action::Strategy(_)))
            .cloned()
            .collect())
    }

    /// This problem, with `strategy` used from start to end.
    pub(crate) fn under(&self, strategy: Strategy) -> Result<Self, String> {
        Ok(Self { strategy, script: self.script_for(strategy)?, ..self.clone() })
    }

    /// The start's tree and the goal's: as given, or from bisecting 2-means.
    pub(crate) fn trees(&self) -> [Tree; 2] {
        let found = |x: &Configuration| self.disks.0.height_scaled(x).two_means();
        let start = self.start_tree.clone().unwrap_or_else(|| found(&self.start));
        let goal = self.goal_tree.clone().or_else(|| self.goal.as_ref().map(found));
        [start.clone(), goal.unwrap_or(start)]
    }
}
