//! The example scenes from the `scenes` folder, which are compiled into the binary.

use std::path::Path;

use super::{Scene, SceneError};
use crate::wording;

/// Pairs each name with the text of `scenes/NAME.ron`.
macro_rules! embed_scenes {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../scenes/", $name, ".ron")))),*]
    };
}

/// Each scene's name and text. The app opens the first one at startup.
const BUILT_IN: &[(&str, &str)] = embed_scenes![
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
    BUILT_IN.iter().map(|entry| entry.0)
}

impl Scene {
    /// The built-in scene with this name, as `hiernav list` prints it.
    pub fn built_in(name: &str) -> Result<Self, SceneError> {
        let entry = BUILT_IN.iter().find(|entry| entry.0 == name).ok_or_else(|| {
            let advice = match format!("{name}.ron") {
                file if Path::new(&file).is_file() => format!("did you mean `{file}`?"),
                _ => wording::suggestion(name, &Vec::from_iter(built_in_names())),
            };
            SceneError::from_message(format!("there is no such file or built-in scene; {advice}"))
        });
        entry.and_then(|entry| entry.1.parse()).map_err(|error| error.in_file(Path::new(name)))
    }

    /// Returns a SCENE argument as a name if it should be looked up among the built-in scenes: it
    /// has no folder or extension, and no file has that name. If a folder has that name, only the
    /// name of an actual built-in scene counts.
    pub(crate) fn built_in_name(argument: &Path) -> Option<&str> {
        let is_bare_word = argument.extension().is_none() && argument.components().count() == 1;
        let known =
            |name: &&str| !argument.exists() || built_in_names().any(|known| known == *name);
        argument.to_str().filter(|_| is_bare_word && !argument.is_file()).filter(known)
    }
}
