//! The questions that guard against losing work, and the choice of a file.

use std::path::PathBuf;
use std::sync::Arc;

use bevy::prelude::Resource;

use super::{Document, Recovery};
use crate::scene::Scene;

/// What the user is about to do that would end the present scene.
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
    /// With what to do once it is saved.
    Save(Option<Intent>),
    SaveTake(Arc<Scene>),
    /// For a field of a form. Nothing is read or written as yet.
    Fill(Blank),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::app) enum Blank {
    /// The starts (0) or the goals (1).
    Formation(usize),
    /// With the file's ending, which is empty for a folder.
    Flight(&'static str),
    Video(&'static str),
}

#[derive(Clone)]
pub(in crate::app) enum Question {
    Unsaved(Intent),
    /// With what to do once it is saved.
    Overwrite(Option<Intent>),
    /// The name that was typed, once it has its ending, is that of another file.
    Replace(PathBuf, Purpose),
    TakeLost,
    Rendering,
    /// With the title of the work that was left behind.
    Recover(String),
}

impl Question {
    /// What it is about.
    pub(in crate::app) fn title(&self, document: &Document) -> String {
        match self {
            Self::Recover(title) => title.clone(),
            Self::Replace(path, _) => path.file_name().unwrap_or_default().to_string_lossy().into(),
            _ => document.title(),
        }
    }

    /// Its text and its answers, of which the first is the safest.
    pub(in crate::app) fn wording(&self) -> (&'static str, &'static [&'static str]) {
        match self {
            Self::Unsaved(Intent::Reload(_)) => (
                "The file has changed, and you have edits that are not saved.",
                &["Save mine as…", "Reload", "Keep mine"],
            ),
            Self::Unsaved(_) => {
                ("The scene has edits that are not saved.", &["Save", "Discard", "Cancel"])
            }
            Self::Overwrite(_) => (
                "The file has changed since it was loaded. Saving replaces the values that were changed there.",
                &["Save as…", "Overwrite", "Cancel"],
            ),
            Self::Replace(..) => {
                ("A file of this name is there already.", &["Choose another…", "Replace", "Cancel"])
            }
            Self::Rendering => {
                ("A video is still being rendered.", &["Finish, then quit", "Quit now", "Cancel"])
            }
            Self::Recover(_) => (
                "hiernav ended before this work was saved. A copy of it was kept.",
                &["Restore", "Discard", "Later"],
            ),
            Self::TakeLost => (
                "A take is not yet rendered or saved, and would be lost.",
                &["Go back", "Quit anyway"],
            ),
        }
    }
}

/// What has the user's whole attention, if anything.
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

/// A file that did not load, and why. It is watched, and opens once it is mended.
#[derive(Resource, Default)]
pub(in crate::app) struct BrokenFile(pub(in crate::app) Option<(PathBuf, String)>);
