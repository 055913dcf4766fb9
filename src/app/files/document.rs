//! Where the open scene came from, and what is known to be there.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy::prelude::Resource;

use crate::export::{ExportError, folder_of, write_file};
use crate::scene::{Scene, SceneError, has_comments, read_text};

#[derive(Resource, Clone)]
pub(in crate::app) struct Document {
    /// The file's name without its ending, or the built-in scene's.
    name: String,
    path: Option<PathBuf>,
    /// The scene and the text as last read or written.
    saved: Arc<Scene>,
    text: Arc<str>,
}

impl Document {
    /// A scene that has no file.
    pub(in crate::app) fn unsaved(name: &str, scene: Scene) -> Self {
        Self { name: name.to_owned(), path: None, saved: Arc::new(scene), text: Arc::default() }
    }

    pub(in crate::app) fn built_in(name: &str) -> Result<Self, SceneError> {
        Ok(Self::unsaved(name, Scene::built_in(name)?))
    }

    pub(in crate::app) fn open(path: &Path) -> Result<Self, SceneError> {
        let (scene, text) = Scene::load_with_text(path)?;
        Ok(Self::at(path, Arc::new(scene), &text))
    }

    /// A file, or else a built-in scene.
    pub(in crate::app) fn find(argument: &Path) -> Result<Self, SceneError> {
        Scene::built_in_name(argument).map_or_else(|| Self::open(argument), Self::built_in)
    }

    fn at(path: &Path, saved: Arc<Scene>, text: &str) -> Self {
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Self { name, path: Some(path.to_owned()), saved, text: text.into() }
    }

    pub(in crate::app) fn write(path: &Path, scene: &Arc<Scene>) -> Result<Self, ExportError> {
        let text = scene.to_string();
        // A file that passes a limit of the format could not be opened again.
        let readable = text.parse::<Scene>().map_err(std::io::Error::other);
        readable.map_err(ExportError::writing(path))?;
        write_file(path, text.as_bytes())?;
        Ok(Self::at(path, scene.clone(), &text))
    }

    pub(in crate::app) fn name(&self) -> &str {
        &self.name
    }

    /// The file's whole name, if there is a file.
    pub(in crate::app) fn title(&self) -> String {
        self.path()
            .and_then(Path::file_name)
            .map_or(self.name.clone(), |name| name.to_string_lossy().into_owned())
    }

    pub(in crate::app) fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    pub(in crate::app) fn saved(&self) -> &Arc<Scene> {
        &self.saved
    }

    pub(in crate::app) fn differs_from(&self, scene: &Arc<Scene>) -> bool {
        !Arc::ptr_eq(&self.saved, scene) && self.saved.draft() != scene.draft()
    }

    pub(in crate::app) fn is_same_text(&self, other: &Self) -> bool {
        self.path == other.path && self.text == other.text
    }

    /// What saving to the file would lose, if anything.
    pub(in crate::app) fn loss(&self) -> Option<&'static str> {
        let text = read_text(self.path.as_ref()?).ok()?;
        if *text != *self.text {
            return Some(
                "The file has changed since it was loaded. Saving replaces those changes.",
            );
        }
        has_comments(&text).then_some("The file has comments. Saving writes it anew, without them.")
    }

    /// The scene's folder, or else the working one.
    pub(in crate::app) fn folder(&self) -> PathBuf {
        let folder = self.path().map_or(Path::new("."), folder_of);
        std::path::absolute(folder).unwrap_or(folder.to_owned())
    }

    /// A name in that folder that no file has yet.
    pub(in crate::app) fn fresh_path(&self, kind: &str, extension: &str) -> PathBuf {
        let names = (1..).map(|number: u32| {
            self.folder().join(format!("{}-{kind}-{number}.{extension}", self.name))
        });
        names.into_iter().find(|path| !path.exists()).unwrap_or_default()
    }
}
