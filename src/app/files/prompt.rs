//! The state of the modal prompts: questions that guard against losing work, and the file dialog.
//! `ui::prompts` draws them, and `requests::files` acts on the answers.

use std::path::PathBuf;
use std::sync::Arc;

use bevy::prelude::Resource;

use super::document::Document;
use super::recovery::Recovery;
use crate::formats::input;
use crate::scene::Scene;

/// An action that closes the current scene, and so may have to wait for a question or a save.
#[derive(Clone)]
pub(in crate::app) enum Intent {
    Open(Document),
    Reload(Document),
    Quit,
}

/// What a file is being chosen for.
#[derive(Clone)]
pub(in crate::app) enum Purpose {
    Open,
    /// The map on which to play the scene's recorded paths.
    Map,
    /// Holds the action to perform after saving, if any.
    Save(Option<Intent>),
    SaveTake(Arc<Scene>),
    /// To fill in a path field of a form. The file is not read or written yet.
    Fill(PathField),
}

/// A path field in one of the forms.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::app) enum PathField {
    /// The file of starts (0) or of goals (1).
    Formation(usize),
    /// Holds the file's extension, which is empty for a folder.
    Flight(&'static str),
    Video(&'static str),
}

#[derive(Clone)]
pub(in crate::app) enum Question {
    /// The action would discard unsaved edits.
    Unsaved(Intent),
    /// The action would discard RON text that has an error.
    TextLost(Intent),
    /// Saving would overwrite another program's changes. Holds the action to perform after saving, if any.
    Overwrite(Option<Intent>),
    /// The typed name, with its extension added, belongs to an existing file.
    Replace(PathBuf, Purpose),
    /// Quitting would discard a take that is neither rendered nor saved.
    TakeLost,
    /// Quitting would cancel a video that is being rendered.
    Rendering,
    /// A recovery copy was found. Holds its title.
    Recover(String),
    /// An edit was refused, because the scene has recorded paths.
    LeaveRecording,
    /// The scene's recorded paths were planned on a map that was not found. Holds its name.
    MissingMap(String),
}

impl Purpose {
    /// For a file to read, the name of its kind and its usual extensions.
    pub(in crate::app) fn filter(&self) -> Option<(&'static str, Vec<&'static str>)> {
        match self {
            Self::Open => Some(("Scenes, maps and paths", input::scene_extensions())),
            Self::Map => Some(("Maps and scenes", input::scene_extensions())),
            Self::Fill(PathField::Formation(_)) => {
                Some(("Formations", input::formation_extensions()))
            }
            _ => None,
        }
    }

    /// For a file to write, the name to suggest and its extension.
    pub(in crate::app) fn suggestion(&self, document: &Document) -> Option<(String, &'static str)> {
        let (suffix, extension) = match *self {
            Self::Save(_) => ("", "ron"),
            Self::SaveTake(_) => ("-take", "ron"),
            Self::Fill(PathField::Video(extension)) => ("-take", extension),
            Self::Fill(PathField::Flight(extension)) if !extension.is_empty() => {
                ("-flight", extension)
            }
            _ => return None,
        };
        Some((format!("{}{suffix}.{extension}", document.name()), extension))
    }
}

impl Question {
    /// The name of the file or scene that the question is about.
    pub(in crate::app) fn title(&self, document: &Document) -> String {
        match self {
            Self::Recover(title) | Self::MissingMap(title) => title.clone(),
            Self::Replace(path, _) => path.file_name().unwrap_or_default().to_string_lossy().into(),
            _ => document.title(),
        }
    }

    /// The question's text and its answers. The first answer is the safest.
    pub(in crate::app) fn wording(&self) -> (&'static str, &'static [&'static str]) {
        match self {
            Self::Unsaved(Intent::Reload(_)) => (
                "The file was changed by another program, and you have unsaved edits.",
                &["Save mine as…", "Reload", "Keep mine"],
            ),
            Self::Unsaved(_) => ("The scene has unsaved edits.", &["Save", "Discard", "Cancel"]),
            Self::TextLost(_) => (
                "The RON text has an error, so it cannot be saved, and would be lost.",
                &["Go back", "Discard the text"],
            ),
            Self::Overwrite(_) => (
                "The file has changed since it was loaded. Saving will overwrite the changed values.",
                &["Save as…", "Overwrite", "Cancel"],
            ),
            Self::Replace(..) => {
                ("A file with this name already exists.", &["Choose another…", "Replace", "Cancel"])
            }
            Self::Rendering => {
                ("A video is still being rendered.", &["Finish, then quit", "Quit now", "Cancel"])
            }
            Self::Recover(_) => (
                "hiernav closed before this work was saved. A recovery copy was kept.",
                &["Restore", "Discard", "Later"],
            ),
            Self::LeaveRecording => (
                "The recorded paths fix the robots, their goals and their motion, and are checked against these walls. To change any of that, go on from here under Direct.",
                &["Keep the recording", "Go on under Direct"],
            ),
            Self::MissingMap(_) => (
                "The recorded paths were planned on this map, which was not found. Without it, they are not checked against walls.",
                &["Find the map…", "Go on without it"],
            ),
            Self::TakeLost => (
                "A take has not been rendered or saved, and would be lost.",
                &["Go back", "Quit anyway"],
            ),
        }
    }
}

/// The modal prompt that is open, if any.
#[derive(Resource, Clone, Default)]
pub(in crate::app) enum Prompt {
    #[default]
    None,
    Question(Question),
    File(Purpose),
}

impl Prompt {
    /// Offers the next recovery copy, if there is one.
    pub(in crate::app) fn offering(recovery: &mut Recovery) -> Self {
        recovery.offer_next().map_or(Self::None, |title| Self::Question(Question::Recover(title)))
    }

    pub(in crate::app) fn is_open(&self) -> bool {
        !matches!(self, Self::None)
    }
}

/// The path and error message of a file that failed to load. The file is watched, and opens as soon
/// as it is fixed.
#[derive(Resource, Default)]
pub(in crate::app) struct BrokenFile(pub(in crate::app) Option<(PathBuf, String)>);
