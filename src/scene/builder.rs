//! [`SceneBuilder`]: a scene made in code.

use std::sync::Arc;

use super::{DiskSpec, Draft, Scene, SceneError};
use crate::geometry::Configuration;
use crate::strategy::{Drive, Strategy};
use crate::world::{Arena, Map, Obstacle};

/// Makes a [`Scene`] in code. Each method sets the field of the scene format that has its name, and
/// [`build`](Self::build) checks the result as a file would be checked.
///
/// ```
/// use hiernav::{Configuration, Drive, Obstacle, Scene};
///
/// let starts = Configuration::new([[-1.0, 0.0], [1.0, 0.0]])?;
/// let goals = Configuration::new([[1.0, 0.0], [-1.0, 0.0]])?;
/// let scene = Scene::builder(&starts, &goals)
///     .radii([0.1, 0.1])
///     .max_speed(0.22)
///     .drive(Drive::Differential { max_turn_rate: 2.84, max_acceleration: Some(2.5) })
///     .arena([-1.6, -1.0], [1.6, 1.0])
///     .obstacle(Obstacle::Circle { center: [0.0, 0.1].into(), radius: 0.3 })
///     .fields("events: [(at: 3, hold: 2)]")
///     .build()?;
/// assert!(scene.simulation().run(None).arrived);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct SceneBuilder {
    draft: Draft,
    /// Further fields, as RON.
    fields: Vec<String>,
    errors: Vec<String>,
}

impl Scene {
    /// Starts a scene whose disks go from `starts` to `goals`. They have radius 1 unless it is changed.
    pub fn builder(starts: &Configuration, goals: &Configuration) -> SceneBuilder {
        let disks = starts.points().map(|start| DiskSpec::new(start.to_vec(), None)).collect();
        let draft = Draft { disks, ..Draft::default() };
        SceneBuilder { draft, fields: Vec::new(), errors: Vec::new() }.per_disk(
            "goals",
            goals.points(),
            |disk, goal| disk.goal = Some(goal.to_vec()),
        )
    }
}

impl SceneBuilder {
    fn per_disk<T>(
        mut self,
        name: &str,
        values: impl IntoIterator<Item = T>,
        set: impl Fn(&mut DiskSpec, T),
    ) -> Self {
        let (values, count) = (Vec::from_iter(values), self.draft.disks.len());
        if values.len() != count {
            self.errors.push(format!(
                "expected {count} {name}, one for each disk, found {}",
                values.len()
            ));
        }
        self.draft.disks.iter_mut().zip(values).for_each(|(disk, value)| set(disk, value));
        self
    }

    /// Each disk's radius.
    pub fn radii(self, radii: impl IntoIterator<Item = f64>) -> Self {
        self.per_disk("radii", radii, |disk, radius| disk.radius = radius)
    }

    /// Each robot's heading at the start, in radians. By default it faces its goal.
    pub fn headings(self, headings: impl IntoIterator<Item = f64>) -> Self {
        self.per_disk("headings", headings, |disk, heading| disk.heading = Some(heading))
    }

    /// The heading that each robot must have at its goal, or `None` for any.
    pub fn goal_headings(self, headings: impl IntoIterator<Item = Option<f64>>) -> Self {
        self.per_disk("goal headings", headings, |disk, heading| disk.goal_heading = heading)
    }

    /// For each disk, whether it never moves. A fixed disk's goal must be its start.
    pub fn fixed(self, fixed: impl IntoIterator<Item = bool>) -> Self {
        self.per_disk("values of `fixed`", fixed, |disk, fixed| disk.fixed = fixed)
    }

    /// Each disk's label.
    pub fn labels(self, labels: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.per_disk("labels", labels, |disk, label| disk.label = Some(label.into()))
    }

    /// The strategy. By default it is Compact in open space, and Direct among walls.
    pub fn strategy(mut self, strategy: Strategy) -> Self {
        self.draft.strategy = Some(strategy);
        self
    }

    /// The speed limit of every disk.
    pub fn max_speed(mut self, max_speed: f64) -> Self {
        self.draft.max_speed = Some(max_speed);
        self
    }

    /// The limits on acceleration and turning. A drive needs a speed limit.
    pub fn drive(mut self, drive: Drive) -> Self {
        self.draft.drive = Some(drive);
        self
    }

    /// How near its goal a disk counts as arrived. The default is 0.01 mean radii.
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.draft.tolerance = Some(tolerance);
        self
    }

    /// The box that the disks stay in, by its lowest and its highest corner.
    pub fn arena(mut self, min: impl Into<Vec<f64>>, max: impl Into<Vec<f64>>) -> Self {
        self.draft.arena = Some(Arena { min: min.into(), max: max.into() });
        self
    }

    /// Adds an obstacle.
    pub fn obstacle(mut self, obstacle: Obstacle) -> Self {
        self.draft.obstacles.push(obstacle);
        self
    }

    /// A grid of square cells with the side `cell`. `origin` is the centre of the first cell of the first
    /// row, which is the top one. `#` is a wall, and `.` is free.
    pub fn map(
        mut self,
        origin: [f64; 2],
        cell: f64,
        rows: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        let rows = rows.into_iter().map(Into::into).collect();
        self.draft.map = Some(Arc::new(Map { origin: origin.into(), cell, rows }));
        self
    }

    /// Adds any other fields of a scene, written as in a file: `"floor: 0, downwash: 2"`, for example.
    pub fn fields(mut self, ron: &str) -> Self {
        self.fields.push(ron.trim().trim_end_matches(',').to_owned());
        self
    }

    /// The scene, or everything that is wrong with it.
    pub fn build(mut self) -> Result<Scene, SceneError> {
        if !self.errors.is_empty() {
            return Err(SceneError::from_messages(self.errors));
        }
        self.fields.retain(|fields| !fields.is_empty());
        match self.fields.is_empty() {
            true => self.draft.check(),
            false => self.draft.text_with(&self.fields).parse(),
        }
    }
}
