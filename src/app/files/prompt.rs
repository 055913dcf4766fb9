//! The questions that guard against losing work, and the choice of a file.

use std::path::PathBuf;
use std::sync::Arc;

use bevy::prelude::Resource;

use super::Document;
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
}

#[derive(Clone)]
pub(in crate::app) enum Question {
    Unsaved(Intent),
    /// What saving would lose, and what to do once it is saved.
    Overwrite(&'static str, Option<Intent>),
    TakeLost,
}

impl Question {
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
            Self::Overwrite(loss, _) => (loss, &["Save as…", "Overwrite", "Cancel"]),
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
    pub(in crate::app) fn is_open(&self) -> bool {
        !matches!(self, Self::None)
    }
}

/// A file that did not load, and why. It is watched, and opens once it is mended.
#[derive(Resource, Default)]
pub(in crate::app) struct BrokenFile(pub(in crate::app) Option<(PathBuf, String)>);
