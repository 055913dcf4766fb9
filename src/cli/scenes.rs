//! Loads a SCENE argument, and runs the commands that need no simulation: `check`, `new`, `list`,
//! and opening the app.

use std::path::{Path, PathBuf};

use super::args::{AppOptions, NewOptions, PathsArgs, SceneArgs};
use super::{Failure, check_distinct, note, print, warn};
use crate::export::write_file;
use crate::formats::input::{self, FileSystem, MapOptions};
use crate::scene::{Generator, Scene, SceneError, SceneKind, built_in_names};
use crate::wording;

impl PathsArgs {
    /// The file to play with these options, if any. With only `--radius`, that must be the SCENE argument.
    fn file<'a>(&'a self, argument: Option<&'a Path>) -> Result<Option<&'a Path>, SceneError> {
        match argument {
            _ if self.paths.is_some() || self.radius.is_none() => Ok(self.paths.as_deref()),
            Some(file) if input::is_paths_file(file, &FileSystem) => Ok(Some(file)),
            _ => Err(SceneError::from_message(
                "--radius needs --paths, or a file of paths as SCENE; for robots on a map, use `hiernav import`",
            )),
        }
    }
}

/// Loads a SCENE argument: the name of a built-in scene, or a file in any input format.
pub(super) fn load_scene(argument: &Path, recording: &PathsArgs) -> Result<Scene, SceneError> {
    let opened = match (recording.file(Some(argument))?, Scene::built_in_name(argument)) {
        (Some(paths), _) => {
            input::open_argument_with_paths(Some(argument), paths, recording.radius, &FileSystem)?
        }
        (None, Some(name)) => return Scene::built_in(name),
        (None, None) => input::open(argument, MapOptions::default(), &FileSystem)?,
    };
    opened.notes.iter().for_each(note);
    Ok(opened.scene)
}

/// Warns if a scene's recorded paths collide, and gives the likely causes.
pub(super) fn warn_of_collisions(scene: &Scene) {
    if scene.problem().paths.is_some() {
        let run = scene.simulation();
        if let all @ [_, ..] = run.recorded_collisions() {
            warn(format!(
                "The recorded paths have {}; `hiernav run` lists them.",
                wording::count(all.len(), "collision")
            ));
        }
        run.collision_hints().iter().for_each(note);
    }
}

/// Fails if an output would overwrite the file of a SCENE argument, its recorded paths, or another output.
pub(super) fn check_outputs(
    argument: &Path,
    scene: &Scene,
    outputs: &[Option<&Path>],
) -> Result<(), Failure> {
    let paths = scene.draft().paths_file.as_ref().map(|file| file.path.as_path());
    [Some(argument).filter(|path| path.is_file()), paths]
        .iter()
        .try_for_each(|&input| check_distinct(&[&[input], outputs].concat()))
}

impl SceneArgs {
    /// Loads the scene, and applies `--strategy`.
    pub(super) fn load(&self) -> Result<Scene, Failure> {
        let scene = load_scene(&self.scene, &self.recording)?;
        Ok(match self.strategy {
            Some(strategy) => scene
                .edited(|draft| (draft.strategy, draft.compare) = (Some(strategy), Vec::new()))?,
            None => scene,
        })
    }
}

#[cfg(feature = "app")]
pub(super) fn open(options: AppOptions) -> Result<(), Failure> {
    crate::platform::console::close_if_unshared();
    let paths = options.recording.file(options.scene.as_deref())?.map(Path::to_owned);
    let error = crate::app::run(
        options.scene,
        paths.map(|paths| (paths, options.recording.radius)),
        options.paused,
        options.report,
    )?;
    error.map_or(Ok(()), |message| Err(Failure::NotDone(message)))
}

#[cfg(not(feature = "app"))]
pub(super) fn open(options: AppOptions) -> Result<(), Failure> {
    options.scene.as_deref().map(|scene| load_scene(scene, &options.recording)).transpose()?;
    Err(Failure::NotDone(
        "This build has no window. Use `hiernav run SCENE`, or build with the feature `app`."
            .to_owned(),
    ))
}

pub(super) fn check(scenes: &[PathBuf]) -> Result<(), Failure> {
    let mut failed = 0;
    for path in scenes {
        match load_scene(path, &PathsArgs::default()) {
            Ok(scene) => {
                warn_of_collisions(&scene);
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
