//! Other tools' files.

pub(crate) mod flight;
pub(crate) mod formation;
pub(crate) mod movingai;

use std::path::Path;

use crate::scene::{SceneError, SceneText};

fn fault(path: &Path, line: usize, message: impl std::fmt::Display) -> SceneError {
    SceneError::plain(format!("line {line}: {message}")).in_file(path)
}

/// In any encoding that a scene may have, with plain line ends.
fn read(path: &Path) -> Result<String, SceneError> {
    SceneText::read(path).map(|source| source.plain_text()).map_err(|error| error.in_file(path))
}

fn has_ending(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(ending))
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
