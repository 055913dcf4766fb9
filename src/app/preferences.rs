//! What the app remembers between starts: the theme, the layout, recent files and video settings.

use std::path::PathBuf;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::recording::VideoSettings;
use crate::export::write_file;
use crate::picture::frames::Layout;
use crate::scene::ThemeName;

/// A tab of the panel below the trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Tab {
    Guide,
    TreeSpace,
    Portal,
}

/// The field names are the keys of `preferences.ron`, so they must not change.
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
    /// `None` until the user has chosen video settings.
    pub(super) video: Option<VideoSettings>,
    /// The folder of the last video, if it was not the scene's folder.
    pub(super) video_folder: Option<PathBuf>,
    /// Recently opened files, newest first.
    pub(super) recent: Vec<PathBuf>,
    /// The window's width and height, in logical pixels.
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
            tab: None,
            hint: true,
            video_layout: Layout::Trees,
            video: None,
            video_folder: None,
            recent: Vec::new(),
            size: [1280, 720],
        }
    }
}

/// The app's configuration folder: `HIERNAV_CONFIG_DIR` if it is set, or else the platform's default.
#[cfg(not(target_family = "wasm"))]
pub(super) fn folder() -> Option<PathBuf> {
    let platform_folder =
        || Some(directories::ProjectDirs::from("", "", "hiernav")?.config_dir().to_owned());
    std::env::var_os("HIERNAV_CONFIG_DIR").map(PathBuf::from).or_else(platform_folder)
}

/// A browser has none.
#[cfg(target_family = "wasm")]
pub(super) fn folder() -> Option<PathBuf> {
    None
}

/// The name of the preferences' file, or their key in a browser's storage.
const NAME: &str = "preferences.ron";

pub(super) fn load() -> Preferences {
    #[cfg(not(target_family = "wasm"))]
    let text = folder().and_then(|folder| std::fs::read_to_string(folder.join(NAME)).ok());
    #[cfg(target_family = "wasm")]
    let text = crate::platform::page::stored(NAME, false);
    text.and_then(|text| ron::from_str(&text).ok()).unwrap_or_default()
}

/// Saves the preferences whenever they change, but not in the middle of a mouse drag.
pub(super) fn plugin(app: &mut App) {
    let mut stored = load();
    app.insert_resource(stored.clone()).add_systems(
        Last,
        move |current: Res<Preferences>, mouse: Res<ButtonInput<MouseButton>>| {
            if *current != stored && !mouse.pressed(MouseButton::Left) {
                stored = current.clone();
                store(&stored);
            }
        },
    );
}

/// A failure is ignored, because the app works without saved preferences.
fn store(preferences: &Preferences) -> Option<()> {
    let text = ron::ser::to_string_pretty(preferences, default()).ok()?;
    #[cfg(target_family = "wasm")]
    crate::platform::page::store(NAME, false, Some(&text));
    let folder = folder()?;
    std::fs::create_dir_all(&folder).ok()?;
    write_file(&folder.join(NAME), text.as_bytes()).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn preferences_from_the_first_release_keep_every_value() {
        let text = "(theme: Light, sidebar: false, trees: false, plots: true, trees_width: 400, tab: Some(TreeSpace), hint: false, video_layout: Plots)";
        let read = ron::to_string(&ron::from_str::<Preferences>(text).unwrap()).unwrap();
        assert!(read.starts_with(&text.replace(' ', "").replace("Plots)", "Plots,")), "{read}");
    }
}
