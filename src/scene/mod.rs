//! Scenes: the disks, goals, environment and timed events that define a run.
//!
//! A `Draft` (in `model`) holds what a file or an edit says. `check` validates it and makes a
//! [`Scene`], so every `Scene` can be simulated. `format` reads and writes scene files, `edit`
//! changes drafts, `builder` and `generate` make scenes in code and from a seed, and `built_in` lists those in the binary.

mod builder;
mod built_in;
mod check;
mod edit;
mod error;
mod format;
mod generate;
mod limits;
mod model;

use std::borrow::Cow;
use std::path::Path;

pub use builder::SceneBuilder;
pub(crate) use built_in::{built_in_names, built_in_text};
pub(crate) use check::map_size_error;
pub(crate) use edit::add_remove;
pub use error::SceneError;
pub(crate) use format::{SceneText, decode_plain};
pub(crate) use generate::{Generator, SceneKind};
pub(crate) use limits::{MAX_DISKS, MAX_LABEL};
pub(crate) use model::appearance::{CameraMode, Layer, Layers, PortalStage, Rgb, ThemeName, View};
pub(crate) use model::directives::ActiveDirectives;
pub(crate) use model::disk_id::DiskId;
pub(crate) use model::draft::{DiskSpec, Draft, Event, Headings, Points, ViewDirective};
pub(crate) use model::paths::{GRID_RADIUS, PathsFile, trailing_number};

use crate::control::InputError;
use crate::sim::{Controller, Problem, Simulation};
use crate::strategy::Strategy;

/// A validated scene: its disks do not overlap, and its start and goal positions support the trees
/// that it gives for them.
///
/// Parse one from RON text with [`str::parse`]. It prints as RON that reads back as the same scene.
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

impl Controller {
    /// A controller for the scene's robots, goals and walls, which will be called every `dt` seconds: from
    /// 0.005 to 0.1. The robots need not be at the scene's starts.
    pub fn new(scene: &Scene, dt: f64) -> Result<Self, InputError> {
        match scene.problem.strategy {
            Strategy::Recorded => Err(InputError::Unsuited(
                "recorded paths cannot steer robots; choose another strategy".to_owned(),
            )),
            _ => Self::for_problem(&scene.problem, dt),
        }
    }
}

impl Scene {
    /// A new simulation of this scene, at time 0.
    pub fn simulation(&self) -> Simulation {
        Simulation::start(&self.problem)
    }

    /// The scene's name, which may be empty.
    pub fn name(&self) -> &str {
        &self.draft.name
    }

    /// The scene's description, which may be empty.
    pub fn description(&self) -> &str {
        &self.draft.description
    }

    /// The scene as its file or its editor states it.
    pub(crate) fn draft(&self) -> &Draft {
        &self.draft
    }

    /// The scene as the simulation needs it, with defaults filled in and events turned into
    /// actions.
    pub(crate) fn problem(&self) -> &Problem {
        &self.problem
    }

    /// A copy of this scene with a newer reading of its file of recorded paths.
    pub(crate) fn with_newer_paths(&self, file: &PathsFile) -> Result<Self, SceneError> {
        let mut draft = self.draft.clone();
        draft.replace_paths(file.clone()).map_err(SceneError::from_message)?;
        draft.check()
    }

    /// This scene as a file in `folder` must state it: the name of its recorded paths is relative to that.
    pub(crate) fn as_saved_in(&self, folder: &Path) -> Cow<'_, Self> {
        let Some(file) = &self.draft.paths_file else { return Cow::Borrowed(self) };
        let name =
            file.path.strip_prefix(folder).unwrap_or(&file.path).to_string_lossy().into_owned();
        Cow::Owned(Self {
            draft: Draft { paths: Some(name), ..self.draft.clone() },
            problem: self.problem.clone(),
        })
    }

    /// A copy of this scene with `change` applied, or the errors that the change causes.
    pub(crate) fn edited(&self, change: impl FnOnce(&mut Draft)) -> Result<Self, SceneError> {
        let mut draft = self.draft.clone();
        change(&mut draft);
        draft.check()
    }
}
