//! Paths that a planner or real robots have recorded, and where and when they lie in a scene.

use std::sync::Arc;

use crate::geometry::{Configuration, Vector, VectorExt};
use crate::strategy::wrapped;
use crate::tree::Disk;
use crate::world::{Map, Vector2};

/// What a file's coordinates and times count.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Units {
    /// The scene's own coordinates, and seconds.
    Scene,
    /// Columns from the left, rows from the top, and steps.
    CellsFromTop,
    /// Columns from the left, rows from the bottom, and steps.
    CellsFromBottom,
}

/// One robot's samples, in order of time. There is at least one.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct RecordedPath {
    /// `None` if the file only numbers its robots.
    pub(crate) name: Option<String>,
    pub(crate) times: Vec<f64>,
    /// For each sample: its coordinates, and then its heading if the file has headings.
    pub(crate) values: Vec<f64>,
}

/// The contents of a file of paths.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct RecordedPaths {
    pub(crate) units: Units,
    pub(crate) dimension: usize,
    pub(crate) has_headings: bool,
    pub(crate) robots: Vec<RecordedPath>,
}

/// Every number is finite. With this, two `Arc`s of the same paths are equal without a look at the samples.
impl Eq for RecordedPaths {}

impl RecordedPaths {
    /// The number of values in a sample.
    pub(crate) fn stride(&self) -> usize {
        self.dimension + usize::from(self.has_headings)
    }

    /// The time of the last sample.
    pub(crate) fn end(&self) -> f64 {
        self.robots.iter().filter_map(|path| path.times.last().copied()).fold(0.0, f64::max)
    }

    pub(crate) fn memory_bytes(&self) -> usize {
        self.sample_count() * (1 + self.stride()) * size_of::<f64>()
    }

    pub(crate) fn sample_count(&self) -> usize {
        self.robots.iter().map(|path| path.times.len()).sum()
    }
}

/// Recorded paths in a scene's coordinates and seconds.
///
/// A robot moves in a straight line between samples. It holds its first position until its path starts,
/// and its last one afterwards.
#[derive(Clone, Debug)]
pub(crate) struct PlacedPaths {
    pub(crate) paths: Arc<RecordedPaths>,
    /// The scene's, which may be less than the file's.
    dimension: usize,
    origin: Vector2,
    scale: Vector2,
    /// The length of one of the file's units of time, in seconds.
    step_time: f64,
}

impl PlacedPaths {
    /// Cells are those of `map`, or else of side 1. A step takes as long as one cell does at `speed`.
    pub(crate) fn new(
        paths: Arc<RecordedPaths>,
        dimension: usize,
        map: Option<&Map>,
        speed: f64,
    ) -> Self {
        let (top_left, cell, rows) =
            map.map_or((Vector2::zeros(), 1.0, 1), |map| (map.origin, map.cell, map.rows.len()));
        let bottom_left = top_left - Vector2::y() * (cell * (rows - 1) as f64);
        let (origin, scale, step_time) = match paths.units {
            Units::Scene => (Vector2::zeros(), Vector2::repeat(1.0), 1.0),
            Units::CellsFromTop => (top_left, Vector2::new(cell, -cell), cell / speed),
            Units::CellsFromBottom => (bottom_left, Vector2::repeat(cell), cell / speed),
        };
        Self { paths, dimension, origin, scale, step_time }
    }

    /// The side of a cell, if the paths count cells.
    pub(crate) fn cell(&self) -> f64 {
        self.scale.x
    }

    /// These paths, if the file's first two coordinates were the other way round.
    pub(crate) fn with_axes_swapped(&self) -> Self {
        let mut paths = RecordedPaths::clone(&self.paths);
        let samples =
            paths.robots.iter_mut().flat_map(|path| path.values.chunks_mut(self.paths.stride()));
        samples.for_each(|sample| sample.swap(0, 1));
        Self { paths: Arc::new(paths), ..*self }
    }

    /// The time of the last sample, in seconds.
    pub(crate) fn duration(&self) -> f64 {
        self.paths.end() * self.step_time
    }

    /// The times of a robot's samples, in seconds.
    pub(crate) fn times(&self, disk: Disk) -> impl Iterator<Item = f64> {
        self.paths.robots[disk].times.iter().map(|time| time * self.step_time)
    }

    /// The number of a robot's samples at or before `time`.
    pub(crate) fn samples_until(&self, disk: Disk, time: f64) -> usize {
        self.paths.robots[disk].times.partition_point(|sample| sample * self.step_time <= time)
    }

    /// The time and the position of a robot's sample. `None` after its last one.
    pub(crate) fn sample<const D: usize>(
        &self,
        disk: Disk,
        index: usize,
    ) -> Option<(f64, Vector<D>)> {
        let path = &self.paths.robots[disk];
        let time = path.times.get(index)? * self.step_time;
        let mut point =
            Vector::<D>::padded(&path.values[index * self.paths.stride()..][..self.dimension]);
        (0..2).for_each(|axis| point[axis] = self.origin[axis] + point[axis] * self.scale[axis]);
        Some((time, point))
    }

    /// The samples before and after `time`, and how far it is from the one to the other. `passed` is
    /// [`Self::samples_until`] that time.
    fn around(&self, disk: Disk, passed: usize, time: f64) -> ([usize; 2], f64) {
        let times = &self.paths.robots[disk].times;
        let ends = [passed.saturating_sub(1), passed.min(times.len() - 1)];
        let [before, after] = ends.map(|index| times[index] * self.step_time);
        (ends, if after > before { (time - before) / (after - before) } else { 0.0 })
    }

    /// A robot's position at a time. `passed` is [`Self::samples_until`] that time.
    pub(crate) fn position<const D: usize>(
        &self,
        disk: Disk,
        passed: usize,
        time: f64,
    ) -> Vector<D> {
        let (ends, share) = self.around(disk, passed, time);
        let [from, to] =
            ends.map(|index| self.sample(disk, index).map_or(Vector::zeros(), |sample| sample.1));
        from + (to - from) * share
    }

    /// A robot's heading at a time. It turns the shorter way between samples.
    pub(crate) fn heading(&self, disk: Disk, time: f64) -> Option<f64> {
        self.paths.has_headings.then(|| {
            let (ends, share) = self.around(disk, self.samples_until(disk, time), time);
            let [from, to] = ends
                .map(|index| self.paths.robots[disk].values[(index + 1) * self.paths.stride() - 1]);
            wrapped(from + wrapped(to - from) * share)
        })
    }

    /// Where the robots are at a time.
    pub(crate) fn positions(&self, time: f64) -> Configuration {
        const D: usize = crate::geometry::MAX_DIMENSION;
        let position = |disk: Disk| self.position::<D>(disk, self.samples_until(disk, time), time);
        let points = Vec::from_iter(Disk::all(self.paths.robots.len()).map(position));
        Configuration::from_padded(self.dimension, &points)
    }

    /// Where the robots start, and where they end.
    pub(crate) fn ends(&self) -> [Configuration; 2] {
        [0.0, f64::MAX].map(|time| self.positions(time))
    }
}
