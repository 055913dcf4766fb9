//! Scenes: the RON format, its checks, generators and the built-in gallery.

pub(crate) mod add_remove;
mod capture;
mod check;
mod check_events;
mod check_world;
mod directives;
mod dot_font;
mod draft;
mod error;
mod form;
mod gallery;
mod generate;
mod identity;
mod look;
mod node;
mod patch;
mod read;
mod source;
mod syntax;
mod values;
mod world_values;
mod write;

use std::path::Path;

pub(crate) use check_world::map_size_fault;
pub(crate) use directives::{ActiveDirectives, ViewDirective};
pub(crate) use draft::{DiskSpec, Draft, Event, Points};
pub use error::SceneError;
pub(crate) use gallery::built_in_names;
pub(crate) use generate::{Generator, SceneKind};
pub(crate) use identity::DiskId;
pub(crate) use look::{CameraMode, Layer, Layers, PortalStage, Rgb, ThemeName, View};
pub(crate) use source::SceneText;

use crate::sim::{Problem, Simulation};

/// The newest format that this build reads.
const VERSION: u32 = 2;
pub(crate) const MAX_DISKS: usize = 10_000;
pub(crate) const MAX_LABEL: usize = 64;
const MAX_TEXT: usize = 2_000;
const MAX_BYTES: usize = 16 << 20;
const MAX_NESTING: usize = 16;
const MAX_EVENTS: usize = 100_000;
/// The largest MovingAI maps have 1,024 by 1,024 cells, and 1,491 by 656.
const MAX_CELLS: usize = 2_000_000;
const MAX_MAP_SIDE: usize = 4096;
const MAX_OBSTACLES: usize = 10_000;
const MAX_CORNERS: usize = 100_000;
const MAX_POLYGON: usize = 1_000;
/// One day, in seconds.
const MAX_EVENT_TIME: f64 = 86_400.0;

/// A checked scene: its disks do not overlap, and every tree that it gives is supported.
///
/// It reads from RON text with [`str::parse`] and prints as RON that reads back exactly.
///
/// ```
/// let scene: hiernav::Scene = "(disks: [(start: (0, 0), goal: (5, 0))])".parse()?;
/// assert!(scene.simulation().run(None).arrived);
/// assert_eq!(scene.to_string().parse::<hiernav::Scene>()?, scene);
/// # Ok::<(), hiernav::SceneError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Scene {
    draft: Draft,
    problem: Problem,
}

impl Scene {
    /// Reads a scene file, in UTF-8, UTF-16 or Windows-1252.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, SceneError> {
        let path = path.as_ref();
        SceneText::read(path).and_then(|source| source.scene()).map_err(|error| error.in_file(path))
    }

    /// A run of this scene, at its start.
    pub fn simulation(&self) -> Simulation {
        Simulation::start(&self.problem)
    }

    /// The scene's name, which may be empty.
    pub fn name(&self) -> &str {
        &self.draft.name
    }

    /// What the scene shows, which may be empty.
    pub fn description(&self) -> &str {
        &self.draft.description
    }

    pub(crate) fn draft(&self) -> &Draft {
        &self.draft
    }

    pub(crate) fn problem(&self) -> &Problem {
        &self.problem
    }

    /// This scene with a change, if it still passes the checks.
    pub(crate) fn edited(&self, change: impl FnOnce(&mut Draft)) -> Result<Self, SceneError> {
        let mut draft = self.draft.clone();
        change(&mut draft);
        draft.check()
    }
}
