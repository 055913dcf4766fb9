//! The library's ways to read a [`Scene`]. They are here because a scene can name a file in another format.

use std::path::Path;
use std::str::FromStr;

use super::with_paths::{Setting, open_with_paths};
use super::{FileSystem, MapOptions, open, read_paths};
use crate::scene::{Scene, SceneError};

/// A file that the text names under `paths` is relative to the working directory.
impl FromStr for Scene {
    type Err = SceneError;

    fn from_str(text: &str) -> Result<Self, SceneError> {
        Self::from_text(text, &|name| read_paths(Path::new(name), &FileSystem))
    }
}

impl Scene {
    /// Reads a scene file, in UTF-8, UTF-16 or Windows-1252; or a map or recorded paths, as the app opens them.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, SceneError> {
        Ok(open(path.as_ref(), MapOptions::default(), &FileSystem)?.scene)
    }

    /// Reads a scene file or a map, with a file of recorded paths that it then plays under
    /// [`Strategy::Recorded`](crate::Strategy::Recorded).
    ///
    /// A scene needs one path for each disk. On a map, the disks come from the paths. `radius` is that of
    /// every disk, in place of the scene's or the map's default.
    pub fn load_with_paths(
        scene: impl AsRef<Path>,
        paths: impl AsRef<Path>,
        radius: Option<f64>,
    ) -> Result<Self, SceneError> {
        Ok(open_with_paths(Setting::File(scene.as_ref()), paths.as_ref(), radius, &FileSystem)?
            .scene)
    }
}
