//! The open scene's file: its path, and its contents when it was last read or saved.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy::prelude::Resource;

use super::chosen::Source;
use super::origin::Origin;
use crate::export::{ExportError, folder_of, write_file};
use crate::formats::input::{self, Choices, MapOptions, OpenedScene};
use crate::platform::IS_BROWSER;
use crate::scene::{PathsFile, Scene, SceneError, SceneText, built_in_text};

/// The longest text that is edited in the window, in bytes. A longer one takes too long to lay out.
pub(in crate::app) const MAX_EDITED_BYTES: usize = 200_000;

/// The saved state of the open scene. Comparing the edited scene with it shows what is unsaved.
#[derive(Resource, Clone)]
pub(in crate::app) struct Document {
    pub(super) origin: Origin,
    /// The scene as last read or written, and its text.
    scene: Arc<Scene>,
    text: Option<Arc<SceneText>>,
    /// Whether `scene` and `text` come from a recovery copy or were typed, and so differ from the file.
    is_unsaved: bool,
    /// Where the files that the scene names are read from.
    source: Source,
    /// What to tell the user when the scene opens, such as how another tool's file was read.
    notes: Vec<String>,
    /// The map that the scene was just made from, if the user may choose its robots.
    map_choices: Option<(PathBuf, Choices)>,
    is_built_in: bool,
}

impl Document {
    /// A scene that has no file.
    pub(in crate::app) fn unsaved(name: &str, scene: impl Into<Arc<Scene>>) -> Self {
        Self {
            origin: Origin::named(name),
            scene: scene.into(),
            text: None,
            is_unsaved: false,
            source: Source::default(),
            notes: Vec::new(),
            map_choices: None,
            is_built_in: false,
        }
    }

    pub(in crate::app) fn built_in(name: &str) -> Result<Self, SceneError> {
        let text = built_in_text(name).map(|text| SceneText::decode(text.into()).map(Arc::new));
        let plain = Self::unsaved(name, Scene::built_in(name)?);
        Ok(Self { is_built_in: true, text: text.transpose()?, ..plain })
    }

    /// A scene that has a text but no file. It is called `name`, or else by the scene's own name.
    #[cfg(target_family = "wasm")]
    pub(in crate::app) fn from_text(
        name: Option<&str>,
        (scene, text, source): (Scene, SceneText, Source),
        is_unsaved: bool,
    ) -> Self {
        let name = name.or(Some(scene.name()).filter(|name| !name.is_empty())).unwrap_or("scene");
        let plain = Self::unsaved(name, scene.clone());
        Self { text: Some(Arc::new(text)), is_unsaved, source, ..plain }
    }

    /// This document with the text that the user has typed, which is yet to be saved.
    pub(in crate::app) fn retyped(&self, typed: &str) -> Result<Self, SceneError> {
        let text = match &self.text {
            Some(text) => text.retyped(typed)?,
            None => SceneText::decode(typed.into())?,
        };
        let scene =
            text.scene(&|name| input::read_paths(&self.folder().join(name), self.source.files()))?;
        // The scene's name is suggested as its file name, until the user has chosen a file. A browser
        // has no Save as, so there it always is.
        let is_renamed = !["", self.scene.name()].contains(&scene.name());
        let follows_name = is_renamed && (self.path().is_none() || IS_BROWSER);
        Ok(Self {
            origin: if follows_name { Origin::named(scene.name()) } else { self.origin.clone() },
            is_built_in: self.is_built_in && !follows_name,
            text: Some(Arc::new(text)),
            is_unsaved: true,
            source: self.source.clone(),
            ..Self::unsaved("", scene)
        })
    }

    /// The text of `scene`, with this document's comments and layout.
    pub(in crate::app) fn text_of(&self, scene: &Scene) -> String {
        let scene = &*scene.as_saved_in(&self.folder());
        let kept = self.text.as_ref().and_then(|text| match self.scene.draft() == scene.draft() {
            true => Some(text.plain()),
            false => text.patched(&self.scene, scene).ok().map(|patched| patched.plain()),
        });
        kept.unwrap_or_else(|| scene.to_string())
    }

    /// Opens a file in any input format. A scene that is converted from another tool's format has
    /// no file of its own until it is saved.
    pub(in crate::app) fn open(path: &Path, source: &Source) -> Result<Self, SceneError> {
        Ok(Self::opened(path, source, input::open(path, MapOptions::default(), source.files())?))
    }

    /// Opens a file while this document's `scene` is open. Recorded paths play in that, if it suits them.
    pub(in crate::app) fn open_next(
        &self,
        scene: &Scene,
        path: &Path,
        source: &Source,
    ) -> Result<Self, SceneError> {
        if !input::is_paths_file(path, source.files()) {
            return Self::open(path, source);
        }
        let opened = input::open_paths_over((scene, !self.is_built_in), path, source.files())?;
        Ok(Self::opened(path, source, opened))
    }

    /// Opens recorded paths, in the scene or on the map of a SCENE argument.
    pub(in crate::app) fn with_paths(
        argument: Option<&Path>,
        paths: &Path,
        radius: Option<f64>,
        source: &Source,
    ) -> Result<Self, SceneError> {
        let opened = input::open_argument_with_paths(argument, paths, radius, source.files())?;
        Ok(Self::opened(paths, source, opened))
    }

    fn opened(path: &Path, source: &Source, opened: OpenedScene) -> Self {
        let OpenedScene { scene, text, notes, choices } = opened;
        let scene = Arc::new(scene);
        match text {
            Some(text) => Self::from_file(path, source, scene, text),
            None => Self {
                source: source.clone(),
                notes,
                map_choices: choices.map(|choices| (path.to_owned(), choices)),
                ..Self::unsaved(scene.name(), scene.clone())
            },
        }
    }

    /// Puts `note` before the others.
    pub(in crate::app) fn with_note(mut self, note: Option<String>) -> Self {
        self.notes.splice(..0, note);
        self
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
        Scene::built_in_name(argument)
            .map_or_else(|| Self::open(argument, &Source::FileSystem), Self::built_in)
    }

    /// Opens a recovery copy as unsaved edits to the scene at `origin`.
    pub(super) fn recover(copy: &Path, origin: Origin) -> Result<Self, SceneError> {
        Ok(Self { origin, is_unsaved: true, ..Self::open(copy, &Source::FileSystem)? })
    }

    fn from_file(path: &Path, source: &Source, scene: Arc<Scene>, text: SceneText) -> Self {
        Self {
            origin: Origin::of_file(path, &text),
            text: Some(Arc::new(text)),
            source: source.clone(),
            ..Self::unsaved("", scene)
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
        match self.text.as_ref().filter(|_| keep_layout) {
            Some(text) => text.patched(&self.scene, scene),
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
        let newer = Self::open(path, &Source::default())
            .ok()
            .filter(|file| file.path() == self.path() && !file.is_same_file(self));
        let base = newer.map_or_else(|| self.clone(), |file| file.matched_to(&self.scene));
        let text_for = |keep_layout: bool| base.text_for(scene, folder_of(path), keep_layout);
        // If the layout cannot be kept, a scene with no file is written afresh. A user's file is not.
        let text = text_for(true)
            .or_else(|error| if self.path().is_some() { Err(error) } else { text_for(false) });
        let text = text.map_err(std::io::Error::other).map_err(ExportError::writing(path))?;
        if SceneText::read(path).ok().is_none_or(|old| old != text) {
            write_file(path, text.bytes())?;
        }
        Ok(Self::from_file(path, &self.source, scene.clone(), text))
    }

    pub(in crate::app) fn is_built_in(&self) -> bool {
        self.is_built_in
    }

    pub(in crate::app) fn source(&self) -> &Source {
        &self.source
    }

    pub(in crate::app) fn notes(&self) -> &[String] {
        &self.notes
    }

    pub(in crate::app) fn map_choices(&self) -> Option<&(PathBuf, Choices)> {
        self.map_choices.as_ref()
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
        self.origin.path()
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
        let address = |document: &Self| document.text.as_ref().map(Arc::as_ptr);
        self.is_same_file(other) && address(self) == address(other)
    }

    /// Whether another program has changed the file since it was last read or saved.
    pub(in crate::app) fn is_outdated(&self) -> bool {
        let changed = |path: &Path| {
            SceneText::read(path).map_or(path.exists(), |current| !self.origin.had(&current))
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
