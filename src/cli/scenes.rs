//! Loads a SCENE argument, and runs the commands that need no simulation: `check`, `new`, `list`,
//! and opening the app.

use std::path::{Path, PathBuf};

use super::args::{AppOptions, NewOptions, SceneArgs};
use super::{Failure, note, print};
use crate::export::write_file;
use crate::formats::input::{self, FileSystem};
use crate::scene::{Generator, Scene, SceneError, SceneKind, built_in_names};
use crate::wording;

/// Loads a SCENE argument: the name of a built-in scene, or a file in any input format.
pub(super) fn load_scene(argument: &Path) -> Result<Scene, SceneError> {
    match Scene::built_in_name(argument) {
        Some(name) => Scene::built_in(name),
        None => {
            let opened = input::open(argument, None, &FileSystem)?;
            opened.notes.iter().for_each(note);
            Ok(opened.scene)
        }
    }
}

impl SceneArgs {
    /// Loads the scene, and applies `--strategy`.
    pub(super) fn load(&self) -> Result<Scene, Failure> {
        let scene = load_scene(&self.scene)?;
        Ok(match self.strategy {
            Some(strategy) => scene
                .edited(|draft| (draft.strategy, draft.compare) = (Some(strategy), Vec::new()))?,
            None => scene,
        })
    }

    /// The scene's file, or `None` for a built-in scene.
    pub(super) fn file(&self) -> Option<&Path> {
        Some(self.scene.as_path()).filter(|path| path.is_file())
    }
}

#[cfg(feature = "app")]
pub(super) fn open(options: AppOptions) -> Result<(), Failure> {
    let error = crate::app::run(options.scene, options.paused, options.report)?;
    error.map_or(Ok(()), |message| Err(Failure::NotDone(message)))
}

#[cfg(not(feature = "app"))]
pub(super) fn open(options: AppOptions) -> Result<(), Failure> {
    options.scene.as_deref().map(load_scene).transpose()?;
    Err(Failure::NotDone(
        "This build has no window. Use `hiernav run SCENE`, or build with the feature `app`."
            .to_owned(),
    ))
}

pub(super) fn check(scenes: &[PathBuf]) -> Result<(), Failure> {
    let mut failed = 0;
    for path in scenes {
        match load_scene(path) {
            Ok(scene) => {
                let start = &scene.problem().start;
                let disks = wording::count(start.disk_count(), "disk");
                print(format!(
                    "{}: ok, {disks} in {} dimensions",
                    path.display(),
                    start.dimension()
                ))?;
            }
            Err(error) => {
                note(error);
                failed += 1;
            }
        }
    }
    if failed > 0 {
        return Err(Failure::Usage(format!(
            "{failed} of {} failed the check",
            wording::count(scenes.len(), "scene")
        )));
    }
    Ok(())
}

pub(super) fn new(options: NewOptions) -> Result<(), Failure> {
    let NewOptions { kind, disks, seed, text, output } = options;
    if text.is_some() && kind != SceneKind::Text {
        return Err(Failure::Usage("--text can only be used with `hiernav new text`".to_owned()));
    }
    let generator = Generator { kind, disks, seed, text: text.unwrap_or("HI".to_owned()) };
    write_scene(
        &generator.scene().map_err(|error| Failure::Usage(error.to_string()))?,
        output.as_deref(),
    )
}

/// Writes a scene to `output`, or else to standard output.
pub(super) fn write_scene(scene: &Scene, output: Option<&Path>) -> Result<(), Failure> {
    Ok(write_file(output.unwrap_or(Path::new("-")), scene.to_string().as_bytes())?)
}

pub(super) fn list() -> Result<(), Failure> {
    built_in_names()
        .try_for_each(|name| print(format!("{name:<12} {}", Scene::built_in(name)?.description())))
}
