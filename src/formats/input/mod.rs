//! The files that hiernav opens or imports, and the table that picks a format for each.
//!
//! The command line and the window both call the functions here. A format never opens a file
//! itself: it is given an [`InputFile`], and asks a [`FileSource`] for any related file.
//!
//! To add a format, write a module that defines an [`InputFormat`], and list it in [`FORMATS`].

mod file;
mod file_system;
mod formation;
mod movingai;
mod ron_scene;
#[cfg(test)]
mod tests;

use std::path::Path;

use file::{FileSource, InputFile, has_extension};
pub(crate) use file_system::FileSystem;
pub(crate) use formation::FormationOptions;
use formation::{Formation, FormationPoint};

use crate::scene::{Scene, SceneError, SceneText};

/// Every input format. Where several match a file, the first is used.
const FORMATS: &[InputFormat] = &[
    ron_scene::FORMAT,
    movingai::MAP_FORMAT,
    movingai::TASK_LIST_FORMAT,
    formation::csv::FORMAT,
    formation::crazyswarm::FORMAT,
];

/// A file format: how to recognize it, and a reader for each use that it supports.
struct InputFormat {
    /// The name shown to the user.
    name: &'static str,
    /// The usual file extensions, in lower case and without the dot.
    extensions: &'static [&'static str],
    /// Whether a file's contents look like this format, whatever the file is called.
    recognizes: fn(&InputFile) -> bool,
    /// For a SCENE argument, File > Open, or a file dropped on the window.
    open: Option<SceneReader>,
    /// For `hiernav import --map`.
    import_map: Option<MapReader>,
    /// For `hiernav import --start --goal`, and the window's import dialog.
    read_formation: Option<FormationReader>,
}

type SceneReader = fn(&InputFile, &dyn FileSource) -> Result<OpenedScene, SceneError>;
type MapReader = fn(&InputFile, MapOptions, &dyn FileSource) -> Result<Scene, SceneError>;
/// Adds any notes for the user to the list that it is given.
type FormationReader = fn(&InputFile, &mut Vec<String>) -> Result<Vec<FormationPoint>, SceneError>;

impl InputFormat {
    /// A format with no readers, to be completed with struct update syntax.
    const fn new(
        name: &'static str,
        extensions: &'static [&'static str],
        recognizes: fn(&InputFile) -> bool,
    ) -> Self {
        Self { name, extensions, recognizes, open: None, import_map: None, read_formation: None }
    }

    fn matches_extension(&self, name: &Path) -> bool {
        self.extensions.iter().any(|extension| has_extension(name, extension))
    }
}

/// The scene that a file opened as.
pub(crate) struct OpenedScene {
    pub(crate) scene: Scene,
    /// The text of a scene file, which saving edits in place. `None` if the scene was converted
    /// from another tool's format, so that saving must not overwrite the file.
    pub(crate) text: Option<SceneText>,
}

/// Which disks to put on an imported map.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MapOptions<'a> {
    /// A list of starts and goals. Without one, they are chosen with seeded random numbers.
    pub(crate) tasks: Option<&'a Path>,
    /// The exact number of disks. By default, every task in the list is used.
    pub(crate) disks: Option<usize>,
}

/// Picks the reader for a file, among the formats that have the kind of reader wanted.
///
/// The contents decide first, and then the extension. If neither matches, the first such format
/// is used, and its reader reports what is wrong with the file.
fn reader_for<R>(file: &InputFile, reader: fn(&InputFormat) -> Option<R>) -> Result<R, SceneError> {
    let candidates = || FORMATS.iter().filter(|format| reader(format).is_some());
    candidates()
        .find(|format| (format.recognizes)(file))
        .or_else(|| candidates().find(|format| format.matches_extension(&file.name)))
        .or_else(|| candidates().next())
        .and_then(reader)
        .ok_or_else(|| file.error("no input format can read this file"))
}

/// Opens a file of any format that describes a whole scene.
pub(crate) fn open(name: &Path, files: &dyn FileSource) -> Result<OpenedScene, SceneError> {
    let file = files.read(name)?;
    reader_for(&file, |format| format.open)?(&file, files)
}

/// Makes a scene from a map and its tasks.
pub(crate) fn import_map(
    name: &Path,
    options: MapOptions,
    files: &dyn FileSource,
) -> Result<Scene, SceneError> {
    let file = files.read(name)?;
    reader_for(&file, |format| format.import_map)?(&file, options, files)
}

/// Makes a scene from a start and a goal formation. Also returns notes for the user on how it was
/// made.
pub(crate) fn import_formations(
    [start, goal]: [&Path; 2],
    options: FormationOptions,
    files: &dyn FileSource,
) -> Result<(Scene, Vec<String>), SceneError> {
    let mut notes = Vec::new();
    let mut read = |name: &Path| {
        let (file, mut file_notes) = (files.read(name)?, Vec::new());
        let points = reader_for(&file, |format| format.read_formation)?(&file, &mut file_notes)?;
        notes.extend(file_notes.iter().map(|note| format!("{}: {note}.", name.display())));
        Formation::new(file, points)
    };
    let formations = [read(start)?, read(goal)?];
    Ok((formation::scene(&formations, options, &mut notes)?, notes))
}

fn formation_formats() -> impl Iterator<Item = &'static InputFormat> {
    FORMATS.iter().filter(|format| format.read_formation.is_some())
}

/// The extensions of the files that [`open`] reads, for a file dialog.
pub(crate) fn scene_extensions() -> Vec<&'static str> {
    let formats = FORMATS.iter().filter(|format| format.open.is_some());
    formats.flat_map(|format| format.extensions).copied().collect()
}

/// The extensions of the files that [`import_formations`] reads, for a file dialog.
pub(crate) fn formation_extensions() -> Vec<&'static str> {
    formation_formats().flat_map(|format| format.extensions).copied().collect()
}

/// The names of the formats that [`import_formations`] reads.
pub(crate) fn formation_format_names() -> Vec<&'static str> {
    formation_formats().map(|format| format.name).collect()
}

pub(crate) fn has_formation_extension(name: &Path) -> bool {
    formation_formats().any(|format| format.matches_extension(name))
}
