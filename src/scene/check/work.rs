//! Limits the work that a scene's events ask for. A short event can cost as much to check as the
//! whole scene, so the work is estimated before any of it is done. docs/scenes.md states the formula.

use std::sync::Arc;

use super::{Checker, map_size_error};
use crate::scene::error::FieldPath;
use crate::scene::limits::MAX_EVENT_WORK;
use crate::scene::{Event, Points};
use crate::tick::tick_at;
use crate::tree::Tree;
use crate::world::{Environment, Map, Obstacle, outline_corners};

/// Steps to validate and index one corner of a wall.
const STEPS_PER_CORNER: usize = 20;
/// Steps to put one corner into a navmesh.
const STEPS_PER_MESH_CORNER: usize = 100;
/// Steps of an assignment for each pair of a disk and a goal, or of a disk and a corner.
const STEPS_PER_PAIR: usize = 5;
/// The most steps that an assignment spends on path lengths, whose search has a limit of its own.
const MAX_SEARCH_STEPS: usize = 30_000_000;
/// How many coordinates are tested against a bisector in one step.
const COORDINATES_PER_STEP: usize = 50;

/// A map's cells and corners. One that is too large counts as none, since it is refused at once.
fn map_size(map: &Option<Arc<Map>>) -> (usize, usize) {
    let map = map.clone().filter(|map| map_size_error(map.width(), map.rows.len()).is_none());
    let cells = map.as_ref().map_or(0, |map| map.width() * map.rows.len());
    (cells, 4 * Environment { map, ..Environment::default() }.blocks().len())
}

impl Checker {
    /// Returns whether the events are within the limit. Otherwise the error names the first event
    /// beyond it. The scene's own environment must be the current one.
    pub(super) fn check_work(&mut self, events: &[Event]) -> bool {
        let (disks, mean_radius) = (self.disks.radii().len(), self.disks.0.mean_radius);
        let environment = &self.world.environment;
        let count_corners = |obstacles: &[Obstacle]| outline_corners(obstacles, &[], mean_radius);
        let mut order = Vec::from_iter(events.iter().enumerate());
        order.sort_by_key(|(_, event)| tick_at(event.at));
        let mut obstacle_corners = count_corners(&environment.obstacles);
        let (mut map, mut work) = (map_size(&environment.map), 0);
        let excess = order.into_iter().find(|(_, event)| {
            obstacle_corners = event.obstacles.as_deref().map_or(obstacle_corners, count_corners);
            map = event.map.as_ref().map_or(map, map_size);
            let (cells, corners) = (map.0, map.1 + obstacle_corners);
            if event.changes_environment() {
                work += disks * self.dimension + cells + STEPS_PER_CORNER * corners;
            }
            if event.goals.is_some() {
                work += disks * self.dimension;
                work += event.goal_tree.as_ref().map_or(0, |tree| self.support_steps(tree));
            }
            if self.is_assigned_when_checked(event) {
                let search = (STEPS_PER_PAIR * disks).saturating_mul(corners).min(MAX_SEARCH_STEPS);
                work += STEPS_PER_PAIR * disks * disks + STEPS_PER_MESH_CORNER * corners + search;
            }
            work > MAX_EVENT_WORK
        });
        let Some((index, _)) = excess else { return true };
        let message = format!(
            "the events up to this one take over {MAX_EVENT_WORK} steps to check; \
             change the goals and walls less often, or use fewer disks or walls"
        );
        self.error(FieldPath::Event(index, ""), message);
        false
    }

    /// Each disk is tested against the bisector of every cluster that contains it.
    fn support_steps(&self, tree: &Tree) -> usize {
        let tests: usize = tree.top_down().map(|cluster| tree.size(cluster)).sum();
        tests / COORDINATES_PER_STEP * self.dimension
    }

    /// Whether `check_goals` has to assign this event's goals, and cannot leave that to the run.
    fn is_assigned_when_checked(&self, event: &Event) -> bool {
        self.moves_some_goals
            && matches!(event.goals, Some(Points::All(_)))
            && event.goal_tree.is_none()
            && event.assign.unwrap_or(self.scene_assigns)
    }
}
