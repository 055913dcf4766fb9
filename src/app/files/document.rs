//! The open scene's file: its path, and its contents when it was last read or saved.

use std::ffi::OsString;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy::prelude::Resource;
use serde::{Deserialize, Serialize};

use crate::export::{ExportError, folder_of, write_file};
use crate::formats::input::{self, Choices, FileSystem, MapOptions, OpenedScene};
use crate::platform::IS_BROWSER;
use crate::scene::{PathsFile, Scene, SceneError, SceneText, built_in_text};

/// The longest text that is edited in the window, in bytes. A longer one takes too long to lay out.
pub(in crate::app) const MAX_EDITED_BYTES: usize = 200_000;

/// Identifies where a scene came from. It is stored with each recovery copy.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Origin {
    /// The file's name without its extension, or the built-in scene's name.
    name: String,
    #[cfg_attr(target_family = "wasm", serde(skip))]
    path: Option<OsString>,
    /// A hash of the file's bytes when it was last read or written.
    fingerprint: Option<u64>,
}

/// The saved state of the open scene. Comparing the edited scene with it shows what is unsaved.
#[derive(Resource, Clone)]
pub(in crate::app) struct Document {
    pub(super) origin: Origin,
    /// The scene as last read or written, and its text.
    scene: Arc<Scene>,
    source: Option<Arc<SceneText>>,
    /// Whether `scene` and `source` come from a recovery copy or were typed, and so differ from the file.
    is_unsaved: bool,
    /// How the scene was made, if it was just converted from another tool's file.
    conversion: Option<Arc<Conversion>>,
    is_built_in: bool,
}

/// How another tool's file was read.
pub(in crate::app) struct Conversion {
    pub(in crate::app) path: PathBuf,
    pub(in crate::app) notes: Vec<String>,
    pub(in crate::app) choices: Option<Choices>,
}

fn fingerprint(source: &SceneText) -> Option<u64> {
    Some(BuildHasherDefault::<DefaultHasher>::default().hash_one(source.bytes()))
}

impl Document {
    /// A scene that has no file.
    pub(in crate::app) fn unsaved(name: &str, scene: impl Into<Arc<Scene>>) -> Self {
        let origin = Origin { name: name.to_owned(), ..Origin::default() };
        Self {
            origin,
            scene: scene.into(),
            source: None,
            is_unsaved: false,
            conversion: None,
            is_built_in: false,
        }
    }

    pub(in crate::app) fn built_in(name: &str) -> Result<Self, SceneError> {
        let source = built_in_text(name).map(|text| SceneText::decode(text.into()).map(Arc::new));
        let plain = Self::unsaved(name, Scene::built_in(name)?);
        Ok(Self { is_built_in: true, source: source.transpose()?, ..plain })
    }

    /// A scene that has a text but no file. It is called `name`, or else by the scene's own name.
    #[cfg(target_family = "wasm")]
    pub(in crate::app) fn from_text(
        name: Option<&str>,
        (scene, source): (Scene, SceneText),
        is_unsaved: bool,
    ) -> Self {
        let name = name.or(Some(scene.name()).filter(|name| !name.is_empty())).unwrap_or("scene");
        let name = crate::wording::shortened(name, 60).replace(['/', '\\'], "-");
        Self { source: Some(Arc::new(source)), is_unsaved, ..Self::unsaved(&name, scene) }
    }

    /// This document with the text that the user has typed, which is yet to be saved.
    pub(in crate::app) fn retyped(&self, text: &str) -> Result<Self, SceneError> {
        let source = match &self.source {
            Some(source) => source.retyped(text)?,
            None => SceneText::decode(text.into())?,
        };
        let read_paths = |name: &str| input::read_paths(&self.folder().join(name), &FileSystem);
        Ok(Self {
            scene: Arc::new(source.scene(&read_paths)?),
            source: Some(Arc::new(source)),
            is_unsaved: true,
            conversion: None,
            ..self.clone()
        })
    }

    /// The text of `scene`, with this document's comments and layout unless that is too long to edit.
    pub(in crate::app) fn text_of(&self, scene: &Scene) -> String {
        let scene = &*scene.as_saved_in(&self.folder());
        let source = self.source.as_ref().filter(|source| source.bytes().len() <= MAX_EDITED_BYTES);
        let kept = source.and_then(|source| match self.scene.draft() == scene.draft() {
            true => Some(source.plain()),
            false => source.patched(&self.scene, scene).ok().map(|patched| patched.plain()),
        });
        kept.unwrap_or_else(|| scene.to_string())
    }

    /// Opens a file in any input format. A scene that is converted from another tool's format has
    /// no file of its own until it is saved.
    pub(in crate::app) fn open(path: &Path) -> Result<Self, SceneError> {
        Ok(Self::opened(path, input::open(path, MapOptions::default(), &FileSystem)?))
    }

    /// Opens a file while this document's `scene` is open. Recorded paths play in that, if it suits them.
    pub(in crate::app) fn open_next(&self, scene: &Scene, path: &Path) -> Result<Self, SceneError> {
        if !input::is_paths_file(path, &FileSystem) {
            return Self::open(path);
        }
        Ok(Self::opened(
            path,
            input::open_paths_over((scene, !self.is_built_in), path, &FileSystem)?,
        ))
    }

    /// Opens recorded paths, in the scene or on the map of a SCENE argument.
    pub(in crate::app) fn with_paths(
        argument: Option<&Path>,
        paths: &Path,
        radius: Option<f64>,
    ) -> Result<Self, SceneError> {
        Ok(Self::opened(
            paths,
            input::open_argument_with_paths(argument, paths, radius, &FileSystem)?,
        ))
    }

    fn opened(path: &Path, OpenedScene { scene, text, notes, choices }: OpenedScene) -> Self {
        let scene = Arc::new(scene);
        match text {
            Some(text) => Self::from_file(path, scene, text),
            None => Self {
                conversion: Some(Arc::new(Conversion { path: path.to_owned(), notes, choices })),
                ..Self::unsaved(scene.name(), scene.clone())
            },
        }
    }

    /// Notes that the recorded paths were read again, which turned the edited scene from `before` into
    /// `after`. That is no edit.
    pub(in crate::app) fn follow_paths(
        &mut self,
        file: &PathsFile,
        [before, after]: [&Arc<Scene>; 2],
    ) {
        if self.scene.draft() == before.draft() {
            self.scene = after.clone();
        } else if let Ok(scene) = self.scene.with_newer_paths(file) {
            self.scene = Arc::new(scene);
        }
    }

    /// Opens a SCENE argument: a file, or else a built-in scene.
    pub(in crate::app) fn find(argument: &Path) -> Result<Self, SceneError> {
        Scene::built_in_name(argument).map_or_else(|| Self::open(argument), Self::built_in)
    }

    /// Opens a recovery copy as unsaved edits to the scene at `origin`.
    pub(super) fn recover(copy: &Path, origin: Origin) -> Result<Self, SceneError> {
        Ok(Self { origin, is_unsaved: true, ..Self::open(copy)? })
    }

    fn from_file(path: &Path, scene: Arc<Scene>, source: SceneText) -> Self {
        let origin = Origin {
            name: path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            path: Some(std::path::absolute(path).unwrap_or(path.to_owned()).into()),
            fingerprint: fingerprint(&source),
        };
        Self {
            origin,
            scene,
            source: Some(Arc::new(source)),
            is_unsaved: false,
            conversion: None,
            is_built_in: false,
        }
    }

    /// Treats this document as a later version of `earlier`: each disk that can be matched with an
    /// earlier one keeps its identity.
    pub(in crate::app) fn matched_to(mut self, earlier: &Scene) -> Self {
        Arc::make_mut(&mut self.scene).match_disk_ids(earlier);
        self
    }

    /// The text to save for `scene` in `folder`. With `keep_layout`, it is this document's text with only the
    /// edited values changed; otherwise it is written from scratch. Either way it is parsed again
    /// first, because a text that exceeds a limit of the format could not be reopened.
    pub(super) fn text_for(
        &self,
        scene: &Scene,
        folder: &Path,
        keep_layout: bool,
    ) -> Result<SceneText, SceneError> {
        let scene = &scene.as_saved_in(&std::path::absolute(folder).unwrap_or(folder.to_owned()));
        match self.source.as_ref().filter(|_| keep_layout) {
            Some(source) => source.patched(&self.scene, scene),
            None => SceneText::decode(scene.to_string().into())
                .and_then(|new| new.read_back(scene).and(Ok(new))),
        }
    }

    /// Saves `scene` to `path`, and returns the document for the saved file.
    pub(in crate::app) fn write(
        &self,
        path: &Path,
        scene: &Arc<Scene>,
    ) -> Result<Self, ExportError> {
        // If another program has changed this document's file, keep its new comments and layout.
        let newer = Self::open(path)
            .ok()
            .filter(|file| file.path() == self.path() && !file.is_same_file(self));
        let base = newer.map_or_else(|| self.clone(), |file| file.matched_to(&self.scene));
        let text_for = |keep_layout: bool| base.text_for(scene, folder_of(path), keep_layout);
        // If the layout cannot be kept, a scene with no file is written afresh. A user's file is not.
        let source = text_for(true)
            .or_else(|error| if self.path().is_some() { Err(error) } else { text_for(false) });
        let source = source.map_err(std::io::Error::other).map_err(ExportError::writing(path))?;
        if SceneText::read(path).ok().is_none_or(|old| old != source) {
            write_file(path, source.bytes())?;
        }
        Ok(Self::from_file(path, scene.clone(), source))
    }

    pub(in crate::app) fn is_built_in(&self) -> bool {
        self.is_built_in
    }

    pub(in crate::app) fn conversion(&self) -> Option<&Conversion> {
        self.conversion.as_deref()
    }

    pub(in crate::app) fn name(&self) -> &str {
        &self.origin.name
    }

    /// The file's name with its extension, or the scene's name if there is no file.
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
        self.is_unsaved || (!Arc::ptr_eq(&self.scene, scene) && self.scene.draft() != scene.draft())
    }

    /// Whether both were read from one file with the same bytes.
    pub(in crate::app) fn is_same_file(&self, other: &Self) -> bool {
        self.origin == other.origin
    }

    /// Whether both also have the same text, as read or as typed.
    pub(in crate::app) fn has_same_text(&self, other: &Self) -> bool {
        let address = |document: &Self| document.source.as_ref().map(Arc::as_ptr);
        self.is_same_file(other) && address(self) == address(other)
    }

    /// Whether another program has changed the file since it was last read or saved.
    pub(in crate::app) fn is_outdated(&self) -> bool {
        let changed = |path: &Path| {
            SceneText::read(path)
                .map_or(path.exists(), |current| fingerprint(&current) != self.origin.fingerprint)
        };
        self.path().is_some_and(changed)
    }

    /// The folder of the scene's file, or else the working directory. A browser has no folders.
    pub(in crate::app) fn folder(&self) -> PathBuf {
        if IS_BROWSER {
            return PathBuf::new();
        }
        let folder = self.path().map_or(Path::new("."), folder_of);
        std::path::absolute(folder).unwrap_or(folder.to_owned())
    }

    /// An unused path in the scene's folder, of the form `<scene>-<kind>-<number>.<extension>`.
    pub(in crate::app) fn unused_path(&self, kind: &str, extension: &str) -> PathBuf {
        self.unused_path_in(&self.folder(), kind, extension)
    }

    /// Like [`Self::unused_path`], but in the given folder.
    pub(in crate::app) fn unused_path_in(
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
