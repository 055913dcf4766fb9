//! Validates a scene's recorded paths. They may collide: finding that out is what they are opened for.

use super::Checker;
use crate::scene::Draft;
use crate::scene::error::FieldPath;
use crate::scene::limits::MAX_EVENT_TIME;
use crate::strategy::{DEFAULT_SPEED, PlacedPaths, Strategy};
use crate::wording;

impl Draft {
    /// The strategy that the scene names, or else the default. It may not suit the scene's walls.
    pub(super) fn wanted_strategy(&self) -> Strategy {
        self.strategy.or(self.paths_file.as_ref().map(|_| Strategy::Recorded)).unwrap_or_default()
    }
}

impl Checker {
    pub(super) fn check_paths(&mut self, draft: &Draft) {
        let Some(file) = draft.paths_file.as_ref().filter(|_| self.errors.is_empty()) else {
            return;
        };
        let (paths, field) = (&file.paths, FieldPath::Scene("paths"));
        if paths.robots.len() != draft.disks.len() || paths.dimension < self.dimension {
            return self.error(field, "the recorded paths do not match the disks");
        }
        let speed = draft.max_speed.unwrap_or(DEFAULT_SPEED * self.disks.0.mean_radius);
        let placed = PlacedPaths::new(paths.clone(), self.dimension, draft.map.as_deref(), speed);
        if placed.duration() > MAX_EVENT_TIME {
            let time = wording::number(placed.duration());
            self.error(field, format!("they last {time} s, and the limit is {MAX_EVENT_TIME} s; give the times in seconds"));
        }
        let mut samples = paths.robots.iter().flat_map(|path| path.values.chunks(paths.stride()));
        if !samples.all(|sample| self.disks.in_range(&sample[..self.dimension])) {
            self.error(field, "they go over 1e9 mean radii from the origin");
        }
    }
}
