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

/// A built-in scene's name and text.
type Source = (&'static str, &'static str);

/// The scenes in groups, each with a title. The app opens the first scene at startup.
const GROUPS: &[(&str, &[Source])] = &[
    ("Start here", embed_scenes!["welcome", "tour", "three"]),
    ("The paper's examples", embed_scenes!["paper-4", "paper-6", "paper-8", "paper-16"]),
    (
        "The hierarchy at work",
        embed_scenes!["head-on", "mixed-radii", "teams", "ring", "tight-grid", "swarm-256"],
    ),
    ("Shows and crowds", embed_scenes!["show", "errands", "crossing", "side-by-side"]),
    ("Among walls", embed_scenes!["doorway", "passing-bay", "warehouse", "small-arena"]),
    ("Real robots", embed_scenes!["turtlebots", "robotarium"]),
    ("3D and drones", embed_scenes!["cube", "drone-show"]),
];

fn sources() -> impl Iterator<Item = &'static Source> {
    GROUPS.iter().flat_map(|group| group.1)
}

pub(crate) fn built_in_names() -> impl Iterator<Item = &'static str> {
    sources().map(|source| source.0)
}

pub(crate) fn built_in_text(name: &str) -> Option<&'static str> {
    sources().find(|source| source.0 == name).map(|source| source.1)
}

impl Scene {
    /// The built-in scene with this name, as `hiernav list` prints it.
    pub fn built_in(name: &str) -> Result<Self, SceneError> {
        let text = built_in_text(name).ok_or_else(|| {
            let advice = match format!("{name}.ron") {
                file if Path::new(&file).is_file() => format!("did you mean `{file}`?"),
                _ => wording::suggestion(name, &Vec::from_iter(built_in_names())),
            };
            SceneError::from_message(format!("there is no such file or built-in scene; {advice}"))
        });
        text.and_then(str::parse).map_err(|error| error.in_file(Path::new(name)))
    }

    /// The title of each group of built-in scenes, and the names of its scenes.
    pub(crate) fn built_in_groups() -> impl Iterator<Item = (&'static str, Vec<&'static str>)> {
        GROUPS.iter().map(|(title, scenes)| (*title, scenes.iter().map(|scene| scene.0).collect()))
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
