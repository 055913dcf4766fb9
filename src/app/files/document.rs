//! Where the open scene came from, and what is known to be there.

use std::ffi::OsString;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy::prelude::Resource;
use serde::{Deserialize, Serialize};

use crate::export::{ExportError, folder_of, write_file};
use crate::formats::movingai;
use crate::scene::{Scene, SceneError, SceneText};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Origin {
    /// The file's name without its ending, or the built-in scene's.
    name: String,
    path: Option<OsString>,
    /// Of the file as last read or written.
    fingerprint: Option<u64>,
}

#[derive(Resource, Clone)]
pub(in crate::app) struct Document {
    pub(super) origin: Origin,
    /// The scene as last read or written, and the text that holds it.
    scene: Arc<Scene>,
    source: Option<Arc<SceneText>>,
    /// Whether those two come from a recovery copy, and so are not what the file holds.
    recovered: bool,
}

fn fingerprint(source: &SceneText) -> Option<u64> {
    Some(BuildHasherDefault::<DefaultHasher>::default().hash_one(source.bytes()))
}

impl Document {
    /// A scene that has no file.
    pub(in crate::app) fn unsaved(name: &str, scene: impl Into<Arc<Scene>>) -> Self {
        let origin = Origin { name: name.to_owned(), ..Origin::default() };
        Self { origin, scene: scene.into(), source: None, recovered: false }
    }

    pub(in crate::app) fn built_in(name: &str) -> Result<Self, SceneError> {
        Ok(Self::unsaved(name, Scene::built_in(name)?))
    }

    /// A map or a list of tasks is imported, and so has no file as yet.
    pub(in crate::app) fn open(path: &Path) -> Result<Self, SceneError> {
        if movingai::is_benchmark(path) {
            let (map, tasks) = movingai::pair(path)?;
            let scene = Arc::new(movingai::import(&map, tasks.as_deref(), None, movingai::FEW)?);
            return Ok(Self::unsaved(scene.name(), scene.clone()));
        }
        let load = |source: SceneText| Ok(Self::at(path, Arc::new(source.scene()?), source));
        SceneText::read(path).and_then(load).map_err(|error| error.in_file(path))
    }

    /// A file, or else a built-in scene.
    pub(in crate::app) fn find(argument: &Path) -> Result<Self, SceneError> {
        Scene::built_in_name(argument).map_or_else(|| Self::open(argument), Self::built_in)
    }

    pub(super) fn recover(copy: &Path, origin: Origin) -> Result<Self, SceneError> {
        Ok(Self { origin, recovered: true, ..Self::open(copy)? })
    }

    fn at(path: &Path, scene: Arc<Scene>, source: SceneText) -> Self {
        let origin = Origin {
            name: path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            path: Some(std::path::absolute(path).unwrap_or(path.to_owned()).into()),
            fingerprint: fingerprint(&source),
        };
        Self { origin, scene, source: Some(Arc::new(source)), recovered: false }
    }

    /// This document as a later version of `earlier`, with the same disks where they can be told.
    pub(in crate::app) fn after(mut self, earlier: &Scene) -> Self {
        Arc::make_mut(&mut self.scene).recognize_disks(earlier);
        self
    }

    /// The text for `scene`: ours with only the edits changed, if `keep_layout`, or else a new one.
    /// Either has been read back, since one that passes a limit of the format would not open again.
    pub(super) fn text_for(
        &self,
        scene: &Scene,
        keep_layout: bool,
    ) -> Result<SceneText, SceneError> {
        match self.source.as_ref().filter(|_| keep_layout) {
            Some(source) => source.patched(&self.scene, scene),
            None => {
                SceneText::decode(scene.to_string().into()).and_then(|new| new.scene().and(Ok(new)))
            }
        }
    }

    pub(in crate::app) fn write(
        &self,
        path: &Path,
        scene: &Arc<Scene>,
    ) -> Result<Self, ExportError> {
        // If our own file has changed meanwhile, its comments and layout are the ones to keep.
        let newer = Self::open(path)
            .ok()
            .filter(|file| file.path() == self.path() && !file.is_same_file(self));
        let base = newer.map_or_else(|| self.clone(), |file| file.after(&self.scene));
        let source = base.text_for(scene, true).map_err(std::io::Error::other);
        let source = source.map_err(ExportError::writing(path))?;
        if SceneText::read(path).ok().is_none_or(|old| old != source) {
            write_file(path, source.bytes())?;
        }
        Ok(Self::at(path, scene.clone(), source))
    }

    pub(in crate::app) fn name(&self) -> &str {
        &self.origin.name
    }

    /// The file's whole name, if there is a file.
    pub(in crate::app) fn title(&self) -> String {
        let file = self.path().and_then(Path::file_name);
        file.map_or(self.name().to_owned(), |name| name.to_string_lossy().into_owned())
    }

    pub(in crate::app) fn path(&self) -> Option<&Path> {
        self.origin.path.as_deref().map(Path::new)
    }

    pub(in crate::app) fn scene(&self) -> &Arc<Scene> {
        &self.scene
    }

    /// Whether `scene` has anything that is not saved.
    pub(in crate::app) fn differs_from(&self, scene: &Arc<Scene>) -> bool {
        self.recovered || (!Arc::ptr_eq(&self.scene, scene) && self.scene.draft() != scene.draft())
    }

    /// Whether both were read from one file with the same bytes.
    pub(in crate::app) fn is_same_file(&self, other: &Self) -> bool {
        self.origin == other.origin
    }

    /// Whether something else has written to the file since.
    pub(in crate::app) fn is_outdated(&self) -> bool {
        let changed = |path: &Path| {
            SceneText::read(path)
                .map_or(path.exists(), |now| fingerprint(&now) != self.origin.fingerprint)
        };
        self.path().is_some_and(changed)
    }

    /// The scene's folder, or else the working one.
    pub(in crate::app) fn folder(&self) -> PathBuf {
        let folder = self.path().map_or(Path::new("."), folder_of);
        std::path::absolute(folder).unwrap_or(folder.to_owned())
    }

    /// A name in that folder that no file has yet.
    pub(in crate::app) fn fresh_path(&self, kind: &str, extension: &str) -> PathBuf {
        self.fresh_path_in(&self.folder(), kind, extension)
    }

    pub(in crate::app) fn fresh_path_in(
        &self,
        folder: &Path,
        kind: &str,
        extension: &str,
    ) -> PathBuf {
        let names = (1..).map(|number: u32| {
            folder.join(format!("{}-{kind}-{number}", self.name())).with_added_extension(extension)
        });
        names.into_iter().find(|path| !path.exists()).unwrap_or_default()
    }
}
