//! The commands that only handle scenes: opening the app, `check`, `new` and `list`.

use std::path::{Path, PathBuf};

use super::args::{AppOptions, ImportOptions, NewOptions, SceneArgs};
use super::{Failure, check_distinct, note, print};
use crate::export::write_file;
use crate::formats::{formation, movingai};
use crate::scene::{Generator, MAX_DISKS, Scene, SceneKind, built_in_names};
use crate::wording;

impl SceneArgs {
    pub(super) fn load(&self) -> Result<Scene, Failure> {
        let scene = Scene::find(&self.scene)?;
        Ok(match self.strategy {
            Some(strategy) => scene
                .edited(|draft| (draft.strategy, draft.compare) = (Some(strategy), Vec::new()))?,
            None => scene,
        })
    }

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
    options.scene.as_deref().map(Scene::find).transpose()?;
    Err(Failure::NotDone(
        "This build has no window. Use `hiernav run SCENE`, or build with the feature `app`."
            .to_owned(),
    ))
}

pub(super) fn check(scenes: &[PathBuf]) -> Result<(), Failure> {
    let mut faulty = 0;
    for path in scenes {
        match Scene::find(path) {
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
                faulty += 1;
            }
        }
    }
    if faulty > 0 {
        return Err(Failure::Usage(format!(
            "{faulty} of {} failed the check",
            wording::count(scenes.len(), "scene")
        )));
    }
    Ok(())
}

pub(super) fn new(options: NewOptions) -> Result<(), Failure> {
    let NewOptions { kind, disks, seed, text, output } = options;
    if text.is_some() && kind != SceneKind::Text {
        return Err(Failure::Usage("--text goes with `hiernav new text`".to_owned()));
    }
    let generator = Generator { kind, disks, seed, text: text.unwrap_or("HI".to_owned()) };
    write(&generator.scene().map_err(|error| Failure::Usage(error.to_string()))?, output.as_deref())
}

pub(super) fn import(options: &ImportOptions) -> Result<(), Failure> {
    let &ImportOptions { radius, assign, downwash, disks, .. } = options;
    let files = [&options.start, &options.goal, &options.map, &options.tasks, &options.output];
    let [start, goal, map, tasks, output] = files.map(Option::as_deref);
    [start, goal, map, tasks].into_iter().try_for_each(|input| check_distinct(&[input, output]))?;
    let (scene, remarks) = match (start.zip(goal), map) {
        (Some(ends), _) => formation::import(
            ends.into(),
            formation::FormationOptions { radius, assign, downwash },
        )?,
        (None, Some(map)) => (movingai::import(map, tasks, disks, MAX_DISKS + 1)?, Vec::new()),
        (None, None) => return Err(Failure::Usage("give --start and --goal, or --map".to_owned())),
    };
    remarks.iter().for_each(note);
    write(&scene, output)
}

fn write(scene: &Scene, output: Option<&Path>) -> Result<(), Failure> {
    Ok(write_file(output.unwrap_or(Path::new("-")), scene.to_string().as_bytes())?)
}

pub(super) fn list() -> Result<(), Failure> {
    built_in_names()
        .try_for_each(|name| print(format!("{name:<12} {}", Scene::built_in(name)?.description())))
}
