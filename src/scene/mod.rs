//! Scenes: the RON format, its checks, generators and the built-in gallery.

mod check;
mod decode;
mod draft;
mod error;
mod gallery;
mod generate;
mod letters;
mod look;
mod node;
mod read;
mod values;
mod write;

use std::path::Path;

#[cfg(feature = "app")]
pub(crate) use draft::Points;
pub(crate) use draft::{DiskSpec, Draft, Event};
pub use error::SceneError;
pub(crate) use gallery::built_in_names;
#[cfg(feature = "app")]
pub(crate) use generate::Random;
pub(crate) use generate::{Kind, Recipe};
pub(crate) use look::{Layer, Layers, Rgb, Shot, ThemeName, View};

use crate::sim::{Problem, Simulation};

/// The newest format that this build reads, and the one it writes.
const VERSION: u32 = 1;
pub(crate) const MAX_DISKS: usize = 10_000;
pub(crate) const MAX_LABEL: usize = 64;
const MAX_TEXT: usize = 2_000;
const MAX_BYTES: usize = 16 << 20;
const MAX_NESTING: usize = 16;
const MAX_EVENTS: usize = 100_000;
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
        Ok(Self::load_with_text(path.as_ref())?.0)
    }

    /// The scene, and the text that it was read from.
    pub(crate) fn load_with_text(path: &Path) -> Result<(Self, String), SceneError> {
        let load = || decode::read_text(path).and_then(|text| Ok((text.parse()?, text)));
        load().map_err(|error| error.in_file(path))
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

#[cfg(feature = "app")]
pub(crate) use decode::has_comments;
