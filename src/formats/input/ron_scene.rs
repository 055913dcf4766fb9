//! hiernav's own scene files as an input format. The `scene` module parses and checks them.

use super::file::{FileSource, InputFile};
use super::{InputFormat, OpenedScene};
use crate::scene::{SceneError, SceneText};

pub(super) const FORMAT: InputFormat =
    InputFormat { open: Some(open), ..InputFormat::new("hiernav scene", &["ron"], recognizes) };

/// After its line comments, a scene starts with its struct, a block comment or a RON attribute.
fn recognizes(file: &InputFile) -> bool {
    let first = file.lines().find(|line| !line.starts_with("//")).unwrap_or_default();
    ["(", "Scene", "/*", "#!"].iter().any(|start| first.starts_with(start))
}

fn open(file: &InputFile, _: &dyn FileSource) -> Result<OpenedScene, SceneError> {
    SceneText::decode(file.bytes.clone())
        .and_then(|text| Ok(OpenedScene { scene: text.scene()?, text: Some(text) }))
        .map_err(|error| error.in_file(&file.name))
}
