//! What a run starts from.

use crate::world::World;
use std::sync::Arc;

use super::Timed;
use crate::control::Disks;
use crate::geometry::Configuration;
use crate::strategy::Strategy;
use crate::tree::Tree;

/// A checked task: nothing overlaps, and each tree that is given is supported.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Problem {
    pub(crate) disks: Disks,
    pub(crate) start: Configuration,
    pub(crate) start_tree: Option<Tree>,
    /// `None` if the goal is only a tree.
    pub(crate) goal: Option<Configuration>,
    pub(crate) goal_tree: Option<Tree>,
    pub(crate) world: Arc<World>,
    /// Suited to the world.
    pub(crate) strategy: Strategy,
    pub(crate) max_speed: Option<f64>,
    /// In order of time.
    pub(crate) script: Arc<[Timed]>,
}

impl Problem {
    /// The start's tree and the goal's: as given, or from bisecting 2-means.
    pub(crate) fn trees(&self) -> [Tree; 2] {
        let found = |x: &Configuration| self.disks.0.squashed(x).two_means();
        let start = self.start_tree.clone().unwrap_or_else(|| found(&self.start));
        let goal = self.goal_tree.clone().or_else(|| self.goal.as_ref().map(found));
        [start.clone(), goal.unwrap_or(start)]
    }
}
