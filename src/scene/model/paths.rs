//! A scene's file of recorded paths, and how the scene's disks follow from it.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use super::draft::{DiskSpec, Draft};
use crate::geometry::{Configuration, Group, distance};
use crate::sim::round_to_step;
use crate::strategy::{PlacedPaths, RecordedPath, RecordedPaths, Units};
use crate::wording;

/// The default radius on a grid, in cells. Up to 0.353, any valid plan is free of collisions.
pub(crate) const GRID_RADIUS: f64 = 0.3;

/// A file of recorded paths that has been read.
#[derive(Clone, Debug)]
pub(crate) struct PathsFile {
    pub(crate) path: PathBuf,
    /// In the order of the scene's disks.
    pub(crate) paths: Arc<RecordedPaths>,
    /// The file name of the map that the paths were planned on, if they say.
    pub(crate) map_name: Option<String>,
    /// Whether the scene's disks were made from the paths, and so are made again when those change.
    pub(crate) gives_disks: bool,
    /// A file that is cut off rarely does.
    pub(crate) ends_with_newline: bool,
}

impl PartialEq for PathsFile {
    fn eq(&self, other: &Self) -> bool {
        self.paths == other.paths
    }
}

/// The number at the end of a name, as in `agent12`.
pub(crate) fn trailing_number(name: &str) -> Option<u64> {
    name[name.trim_end_matches(|letter: char| letter.is_ascii_digit()).len()..].parse().ok()
}

impl Draft {
    /// The name of the map that the recorded paths were planned on, if the scene lacks its walls.
    pub(crate) fn missing_map(&self) -> Option<&str> {
        let has_walls = self.map.is_some() || self.arena.is_some() || !self.obstacles.is_empty();
        self.paths_file.as_ref()?.map_name.as_deref().filter(|_| !has_walls)
    }

    /// The recorded paths in this scene's coordinates, with a grid step of one second per cell.
    fn placed(&self, paths: &Arc<RecordedPaths>, dimension: usize) -> PlacedPaths {
        let map = self.map.as_deref().filter(|map| !map.rows.is_empty());
        PlacedPaths::new(paths.clone(), dimension, map, 1.0)
    }

    /// Gives the scene recorded paths. Each disk starts where its path does.
    ///
    /// A scene with no disks gets one for each path, whose goal is the path's end. Their radius is
    /// `radius`, or else one that suits the grid or the starts.
    pub(crate) fn set_paths(
        &mut self,
        mut file: PathsFile,
        radius: Option<f64>,
    ) -> Result<(), String> {
        file.gives_disks = self.disks.is_empty();
        let dimension = self
            .disks
            .first()
            .map_or(self.dimension_for(&file.paths), |disk| disk.start.len().max(2));
        if dimension > file.paths.dimension {
            let found = file.paths.dimension;
            return Err(format!(
                "its points have {found} coordinates, but the scene's have {dimension}"
            ));
        }
        if !file.gives_disks {
            self.match_paths(&mut file.paths)?;
        }
        let [starts, ends] = self.placed(&file.paths, dimension).ends();
        if file.gives_disks {
            let radius = radius.unwrap_or_else(|| self.radius_for(&file.paths, &starts));
            let disk = |path: &RecordedPath| DiskSpec {
                radius,
                label: path.name.clone(),
                ..DiskSpec::new(Vec::new(), None)
            };
            self.disks = file.paths.robots.iter().map(disk).collect();
        }
        for (disk, (start, end)) in self.disks.iter_mut().zip(starts.points().zip(ends.points())) {
            if disk.start != start {
                (disk.start, self.start_tree) = (start.to_vec(), None);
                disk.goal.take_if(|_| disk.fixed);
            }
            if disk.goal.is_none() && !disk.fixed {
                (disk.goal, self.goal_tree) = (Some(end.to_vec()), None);
            }
        }
        self.paths_file = Some(file);
        Ok(())
    }

    /// A log of ground robots often has a z that does not change. It is left out, as it is among walls.
    fn dimension_for(&self, paths: &RecordedPaths) -> usize {
        let mut heights =
            paths.robots.iter().flat_map(|path| path.values.iter().skip(2).step_by(paths.stride()));
        let first = heights.next();
        let is_flat = paths.dimension == 3 && heights.all(|height| Some(height) == first);
        match &self.arena {
            Some(arena) => arena.min.len().max(2),
            None if is_flat && self.floor.is_none() && self.downwash.is_none() => 2,
            None => paths.dimension,
        }
    }

    fn radius_for(&self, paths: &RecordedPaths, starts: &Configuration) -> f64 {
        if paths.units != Units::Scene {
            return GRID_RADIUS * self.map.as_ref().map_or(1.0, |map| map.cell);
        }
        let points = Group::new(vec![0.0; starts.disk_count()], None, None);
        match GRID_RADIUS * starts.clearance(&points) {
            radius if radius > 0.0 && radius.is_finite() => round_to_step(radius, 0.1 * radius),
            _ => GRID_RADIUS,
        }
    }

    /// Puts the paths in the order of the disks, if every disk's label names one; or if the names have no numbers,
    /// and each disk has its own nearest start. Otherwise they stay in the order of their names.
    fn match_paths(&self, paths: &mut Arc<RecordedPaths>) -> Result<(), String> {
        if paths.robots.len() != self.disks.len() {
            return Err(format!(
                "it has {}, but the scene has {}; to take the disks from the paths, give a map, or a scene without `disks`",
                wording::count(paths.robots.len(), "robot"),
                wording::count(self.disks.len(), "disk"),
            ));
        }
        let names = paths
            .robots
            .iter()
            .enumerate()
            .filter_map(|(index, path)| Some((path.name.as_ref()?, index)));
        let mut by_name = HashMap::<_, _>::from_iter(names);
        let order: Option<Vec<usize>> =
            self.disks.iter().map(|disk| by_name.remove(disk.label.as_ref()?)).collect();
        if let Some(order) =
            order.or_else(|| self.order_by_starts(paths)).filter(|order| !order.is_sorted())
        {
            let robots = &mut Arc::make_mut(paths).robots;
            *robots = order.into_iter().map(|index| std::mem::take(&mut robots[index])).collect();
        }
        Ok(())
    }

    fn order_by_starts(&self, paths: &Arc<RecordedPaths>) -> Option<Vec<usize>> {
        let is_unnumbered = |path: &RecordedPath| {
            path.name.as_deref().is_some_and(|name| trailing_number(name).is_none())
        };
        paths.robots.iter().any(is_unnumbered).then_some(())?;
        let (starts, mut is_taken) =
            (self.placed(paths, 2).positions(0.0), vec![false; self.disks.len()]);
        let nearest = |disk: &DiskSpec| {
            let away = |index: &usize| distance(&starts[*index], &disk.start);
            let index = (0..is_taken.len()).min_by(|a, b| away(a).total_cmp(&away(b)))?;
            (!std::mem::replace(&mut is_taken[index], true)).then_some(index)
        };
        self.disks.iter().map(nearest).collect()
    }

    /// Replaces the paths with a newer reading of their file. Disks that came from the old paths are made
    /// again, and keep their radii and colours.
    pub(crate) fn replace_paths(&mut self, file: PathsFile) -> Result<(), String> {
        let gives_disks = self.paths_file.as_ref().is_some_and(|old| old.gives_disks);
        let old = if gives_disks { std::mem::take(&mut self.disks) } else { Vec::new() };
        self.set_paths(file, old.first().map(|disk| disk.radius))?;
        for (disk, old) in self.disks.iter_mut().zip(old) {
            (disk.id, disk.radius, disk.color) = (old.id, old.radius, old.color);
            disk.label = disk.label.take().or(old.label);
        }
        Ok(())
    }
}
