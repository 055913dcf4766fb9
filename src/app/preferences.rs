//! What the app remembers between starts: the theme, the layout and the video settings.

use std::path::PathBuf;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::export::{folder_of, write_file};
use crate::picture::frames::Layout;
use crate::scene::ThemeName;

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

pub(super) fn plugin(app: &mut App) {
    let stored = || ron::from_str(&std::fs::read_to_string(path()?).ok()?).ok();
    let mut stored: Preferences = stored().unwrap_or_default();
    app.insert_resource(stored.clone()).add_systems(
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
