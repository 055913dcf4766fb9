//! The scenes that are built into the binary.

use std::path::Path;

use super::{Scene, SceneError};
use crate::wording;

macro_rules! gallery {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../scenes/", $name, ".ron")))),*]
    };
}

/// The first is the one that the app opens on.
const GALLERY: &[(&str, &str)] = gallery![
    "welcome",
    "tour",
    "three",
    "paper-4",
    "paper-6",
    "paper-8",
    "paper-16",
    "head-on",
    "mixed-radii",
    "teams",
    "ring",
    "tight-grid",
    "show",
    "errands",
    "crossing",
    "side-by-side",
    "doorway",
    "warehouse",
    "small-arena",
    "cube",
    "drone-show",
    "swarm-256",
];

pub(crate) fn built_in_names() -> impl Iterator<Item = &'static str> {
    GALLERY.iter().map(|entry| entry.0)
}

impl Scene {
    /// The built-in scene with this name, as `hiernav list` prints it.
    pub fn built_in(name: &str) -> Result<Self, SceneError> {
        let entry = GALLERY.iter().find(|entry| entry.0 == name).ok_or_else(|| {
            let advice = match format!("{name}.ron") {
                file if Path::new(&file).is_file() => format!("did you mean `{file}`?"),
                _ => wording::suggestion(name, &Vec::from_iter(built_in_names())),
            };
            SceneError::plain(format!("there is no such file or built-in scene; {advice}"))
        });
        entry.and_then(|entry| entry.1.parse()).map_err(|error| error.in_file(Path::new(name)))
    }

    /// Whether a SCENE argument means a built-in scene: a bare word that is not a file.
    pub(crate) fn built_in_name(argument: &Path) -> Option<&str> {
        let bare = argument.extension().is_none() && argument.components().count() == 1;
        let known =
            |name: &&str| !argument.exists() || built_in_names().any(|known| known == *name);
        argument.to_str().filter(|_| bare && !argument.is_file()).filter(known)
    }

    /// A file, or else a built-in scene.
    pub(crate) fn find(argument: &Path) -> Result<Self, SceneError> {
        Self::built_in_name(argument).map_or_else(|| Self::load(argument), Self::built_in)
    }
}
