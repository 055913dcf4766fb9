//! What all maps share: the scene around a grid of cells, and robots that are dealt out on it.

use std::sync::Arc;

use super::file::InputFile;
use super::{MapOptions, random_tasks};
use crate::scene::{DiskSpec, Draft, Layer, Layers, MAX_DISKS, SceneError};
use crate::sim::round_to_step;
use crate::wording;
use crate::world::{Arena, Map, Vector2};

/// The speed limit on the grids of planners, in cells per second: 5 default radii per second.
pub(super) const GRID_SPEED: f64 = 1.5;

/// A scene that recorded paths can be played in.
pub(super) struct Backdrop {
    /// If it has no disks, the paths give them.
    pub(super) draft: Draft,
    /// The default radius for those.
    pub(super) radius: Option<f64>,
    pub(super) notes: Vec<String>,
}

/// A scene with no disks yet, whose arena is the map.
pub(super) fn draft(file: &InputFile, map: Map, max_speed: f64) -> Draft {
    let [min, max] = map.bounds().map(|corner| corner.as_slice().to_vec());
    Draft {
        name: file.stem(),
        max_speed: Some(max_speed),
        // Among many walls, the separating lines only clutter the picture.
        layers: Some(Layers::default().with(Layer::Lines, false)),
        arena: Some(Arena { min, max }),
        map: Some(Arc::new(map)),
        ..Draft::default()
    }
}

/// A disk whose start and goal are the centres of two cells, each a column and a row.
pub(super) fn disk(map: &Map, cells: [[usize; 2]; 2], radius: f64) -> DiskSpec {
    let [start, goal] = cells.map(|[column, row]| {
        let center = map.origin + Vector2::new(column as f64, -(row as f64)) * map.cell;
        center.iter().map(|&value| round_to_step(value, 1e-4 * map.cell) + 0.0).collect()
    });
    DiskSpec { radius, ..DiskSpec::new(start, Some(goal)) }
}

impl MapOptions<'_> {
    pub(super) fn check_count(self) -> Result<(), SceneError> {
        match self.disks.is_some_and(|count| !(1..=MAX_DISKS).contains(&count)) {
            true => Err(SceneError::from_message(format!(
                "the number of disks must be from 1 to {MAX_DISKS}"
            ))),
            false => Ok(()),
        }
    }

    /// Seeded random tasks, for which `room` around a centre is kept free: exactly `disks` if that is
    /// given, or else up to `default_count`.
    pub(super) fn deal(
        self,
        (file, map): (&InputFile, &Map),
        [radius, room]: [f64; 2],
        default_count: usize,
    ) -> Result<Vec<DiskSpec>, SceneError> {
        let count = self.disks.unwrap_or(default_count);
        let tasks = random_tasks::choose(map, count, room / map.cell, self.seed());
        if tasks.len() < self.disks.unwrap_or(1) {
            let robots = wording::count(tasks.len(), "robot");
            return Err(file.error(format!("it has room for only {robots} of radius {radius}")));
        }
        Ok(tasks.into_iter().map(|task| disk(map, task, radius)).collect())
    }

    pub(super) fn seed(self) -> u64 {
        self.seed.unwrap_or(1)
    }
}
