//! Keeps the list of recently opened files, which is stored in the preferences.

use bevy::prelude::*;

use super::document::Document;
use crate::app::preferences::Preferences;

/// How many files the list holds, so that it fits in a menu.
const MAX_RECENT_FILES: usize = 10;

/// Moves the open file to the top of the list, and drops files that do not exist.
pub(super) fn remember_open_file(document: Res<Document>, mut preferences: ResMut<Preferences>) {
    // The preferences are stored as text, so a path that is not valid Unicode is skipped.
    if let Some(path) =
        document.path().filter(|path| document.is_changed() && path.to_str().is_some())
    {
        preferences.recent.retain(|other| other != path && other.exists());
        preferences.recent.insert(0, path.to_owned());
        preferences.recent.truncate(MAX_RECENT_FILES);
    }
}
