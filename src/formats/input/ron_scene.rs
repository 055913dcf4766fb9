//! hiernav's own scene files as an input format. The `scene` module parses and checks them.

use super::file::{FileSource, InputFile, has_extension};
use super::grid::Backdrop;
use super::{InputFormat, MapOptions, OpenedScene, read_paths};
use crate::scene::{SceneError, SceneText};

pub(super) const FORMAT: InputFormat = InputFormat {
    open: Some(open),
    backdrop: Some(|file, _, files| {
        Ok(Backdrop::of_scene(&open(file, MapOptions::default(), files)?.scene))
    }),
    ..InputFormat::new("hiernav scene", &["ron"], recognizes)
};

/// After its line comments, a scene starts with its struct, a block comment or a RON attribute.
fn recognizes(file: &InputFile) -> bool {
    let first = file.lines().find(|line| !line.starts_with("//")).unwrap_or_default();
    ["(", "Scene", "/*", "#!"].iter().any(|start| first.starts_with(start))
        // A table's title may start in the same way.
        && (has_extension(&file.name, "ron") || file.text().is_ok_and(|text| text.contains("disks")))
}

fn open(
    file: &InputFile,
    _: MapOptions,
    files: &dyn FileSource,
) -> Result<OpenedScene, SceneError> {
    let folder = file.name.parent().unwrap_or("".as_ref());
    SceneText::decode(file.bytes.clone())
        .and_then(|text| {
            let scene = text.scene(&|name| read_paths(&folder.join(name), files))?;
            Ok(OpenedScene { scene, text: Some(text), notes: Vec::new(), choices: None })
        })
        .map_err(|error| error.in_file(&file.name))
}
