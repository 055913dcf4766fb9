//! What the app remembers between starts: the theme, the layout, recent files and video settings.

use std::path::PathBuf;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::files::Document;
use super::recording::VideoSettings;
use crate::export::{folder_of, write_file};
use crate::picture::frames::Layout;
use crate::scene::ThemeName;

const MOST_RECENT: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Tab {
    Guide,
    TreeSpace,
    Portal,
}

#[derive(Resource, Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Preferences {
    pub(super) theme: ThemeName,
    pub(super) sidebar: bool,
    pub(super) trees: bool,
    pub(super) plots: bool,
    pub(super) trees_width: u16,
    pub(super) tab: Option<Tab>,
    pub(super) hint: bool,
    pub(super) video_layout: Layout,
    /// `None` until the user has chosen any.
    pub(super) video: Option<VideoSettings>,
    /// Where the last video went, if not beside its scene.
    pub(super) video_folder: Option<PathBuf>,
    /// The newest first.
    pub(super) recent: Vec<PathBuf>,
    /// The window's, in logical pixels.
    pub(super) size: [u16; 2],
}

impl Default for Preferences {
    fn default() -> Self {
        Self {
            theme: ThemeName::Dark,
            sidebar: true,
            trees: true,
            plots: false,
            trees_width: 310,
            tab: Some(Tab::Guide),
            hint: true,
            video_layout: Layout::Trees,
            video: None,
            video_folder: None,
            recent: Vec::new(),
            size: [1280, 720],
        }
    }
}

/// `HIERNAV_CONFIG_DIR` takes the place of the platform's folder.
pub(super) fn folder() -> Option<PathBuf> {
    let usual = || Some(directories::ProjectDirs::from("", "", "hiernav")?.config_dir().to_owned());
    std::env::var_os("HIERNAV_CONFIG_DIR").map(PathBuf::from).or_else(usual)
}

fn path() -> Option<PathBuf> {
    Some(folder()?.join("preferences.ron"))
}

pub(super) fn load() -> Preferences {
    let stored = || ron::from_str(&std::fs::read_to_string(path()?).ok()?).ok();
    stored().unwrap_or_default()
}

fn note_file(document: Res<Document>, mut preferences: ResMut<Preferences>) {
    // The preferences are text, and can hold no other name.
    if let Some(path) =
        document.path().filter(|path| document.is_changed() && path.to_str().is_some())
    {
        preferences.recent.retain(|other| other != path && other.exists());
        preferences.recent.insert(0, path.to_owned());
        preferences.recent.truncate(MOST_RECENT);
    }
}

pub(super) fn plugin(app: &mut App) {
    let mut stored = load();
    app.insert_resource(stored.clone()).add_systems(PostUpdate, note_file).add_systems(
        Last,
        move |now: Res<Preferences>, mouse: Res<ButtonInput<MouseButton>>| {
            if *now != stored && !mouse.pressed(MouseButton::Left) {
                stored = now.clone();
                store(&stored);
            }
        },
    );
}

/// The app works as well without, so a failure passes in silence.
fn store(preferences: &Preferences) -> Option<()> {
    let (path, text) = (path()?, ron::ser::to_string_pretty(preferences, default()).ok()?);
    std::fs::create_dir_all(folder_of(&path)).ok()?;
    write_file(&path, text.as_bytes()).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_releases_preferences_open_whole() {
        let text = "(theme: Light, sidebar: false, trees: false, plots: true, trees_width: 400, tab: Some(TreeSpace), hint: false, video_layout: Plots)";
        let read = ron::to_string(&ron::from_str::<Preferences>(text).unwrap()).unwrap();
        assert!(read.starts_with(&text.replace(' ', "").replace("Plots)", "Plots,")), "{read}");
    }
}
