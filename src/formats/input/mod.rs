//! The files that hiernav opens or imports, and the table that picks a format for each.
//!
//! The command line and the window both call the functions here. A format never opens a file
//! itself: it is given an [`InputFile`], and asks a [`FileSource`] for any related file.
//!
//! To add a format, write a module that defines an [`InputFormat`], and list it in [`FORMATS`].

mod file;
mod file_system;
mod formation;
mod given_files;
mod grid;
mod image_map;
mod libmrp;
mod library;
mod movingai;
mod paths;
mod random_tasks;
mod ron_scene;
mod table;
#[cfg(test)]
mod tests;
mod unsupported;
mod with_paths;
mod yaml;

use std::path::Path;

use file::InputFile;
pub(crate) use file::{FileSource, has_extension};
pub(crate) use file_system::FileSystem;
pub(crate) use formation::FormationOptions;
use formation::{Formation, ParsedPoints};
pub(crate) use given_files::GivenFiles;
use grid::Backdrop;
pub(crate) use image_map::RESOLUTIONS;
use paths::ParsedPaths;
pub(crate) use with_paths::{is_paths_file, open_argument_with_paths, open_paths_over, read_paths};

use crate::scene::{Scene, SceneError, SceneText};
use crate::wording::on_the_command_line;

/// Every input format. Where several match a file, the first is used.
const FORMATS: &[InputFormat] = &[
    ron_scene::FORMAT,
    movingai::MAP_FORMAT,
    movingai::TASK_LIST_FORMAT,
    formation::csv::FORMAT,
    formation::crazyswarm::FORMAT,
    paths::CSV_FORMAT,
    paths::LACAM_FORMAT,
    paths::EECBS_FORMAT,
    paths::SCHEDULE_FORMAT,
    image_map::ROS_FORMAT,
    image_map::FLOOR_PLAN_FORMAT,
    libmrp::FORMAT,
];

/// The largest file, in bytes. Files are read whole, so this bounds the memory they take.
const MAX_BYTES: u64 = 16 << 20;
/// The same for an image or recorded paths.
pub(crate) const MAX_LARGE_BYTES: u64 = 128 << 20;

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
    import_map: Option<SceneReader>,
    /// For `hiernav import --start --goal`, and the window's import dialog.
    read_formation: Option<FormationReader>,
    /// For `--paths`, and a scene's `paths`.
    read_paths: Option<PathsReader>,
    /// For the SCENE that goes with `--paths`.
    backdrop: Option<BackdropReader>,
    max_bytes: u64,
}

type SceneReader = fn(&InputFile, MapOptions, &dyn FileSource) -> Result<OpenedScene, SceneError>;
type PathsReader = fn(&InputFile) -> Result<ParsedPaths, SceneError>;
/// The number is that of the recorded paths.
type BackdropReader = fn(&InputFile, usize, &dyn FileSource) -> Result<Backdrop, SceneError>;
type FormationReader = fn(&InputFile) -> Result<ParsedPoints, SceneError>;

impl InputFormat {
    /// A format with no readers, to be completed with struct update syntax.
    const fn new(
        name: &'static str,
        extensions: &'static [&'static str],
        recognizes: fn(&InputFile) -> bool,
    ) -> Self {
        Self {
            name,
            extensions,
            recognizes,
            open: None,
            import_map: None,
            read_formation: None,
            read_paths: None,
            backdrop: None,
            max_bytes: MAX_BYTES,
        }
    }

    fn matches_extension(&self, name: &Path) -> bool {
        self.extensions.iter().any(|extension| has_extension(name, extension))
    }

    /// The name with the first extension, such as "MovingAI map (.map)".
    fn label(&self) -> String {
        format!("{} (.{})", self.name, self.extensions[0])
    }

    /// The error for a file of this format where another is needed. It says where this one is used.
    fn misplaced(&self, file: &InputFile, supported: &str) -> SceneError {
        let usage = match self {
            Self { read_formation: Some(_), .. } => format!(
                "import two formations{}, or give a log a header such as t,disk,x,y",
                on_the_command_line("hiernav import --start FILE --goal FILE")
            ),
            Self { read_paths: Some(_), .. } => {
                format!("play it on a map{}", on_the_command_line("hiernav MAP --paths FILE"))
            }
            _ => format!("open it as a scene{}", on_the_command_line("hiernav FILE")),
        };
        file.error(format!(
            "this seems to be a {} file, but {supported}. To use it, {usage}",
            self.name
        ))
    }
}

/// The scene that a file opened as.
pub(crate) struct OpenedScene {
    pub(crate) scene: Scene,
    /// The text of a scene file, which saving edits in place. `None` if the scene was converted
    /// from another tool's format, so that saving must not overwrite the file.
    pub(crate) text: Option<SceneText>,
    /// For a converted scene, a line that says how the file was read, and then any other notes.
    pub(crate) notes: Vec<String>,
    pub(crate) choices: Option<Choices>,
}

/// What the user may want to choose, before a map is opened again.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Choices {
    /// How many of a list's tasks to use.
    Tasks { listed: usize },
    /// The number and the radius of the robots that are dealt out, and the scale of a floor plan.
    Robots { resolution: Option<f64> },
}

/// Which disks to put on a map.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct MapOptions<'a> {
    /// A list of starts and goals. Without one, they are chosen with seeded random numbers.
    pub(crate) tasks: Option<&'a Path>,
    /// The exact number of disks. By default, every task in the list is used.
    pub(crate) disks: Option<usize>,
    /// The most tasks to take from a list that is opened rather than imported.
    pub(crate) max_tasks: Option<usize>,
    /// The metres per pixel of a floor plan.
    pub(crate) resolution: Option<f64>,
    /// Every disk's radius, in the map's units.
    pub(crate) radius: Option<f64>,
    /// The seed for random tasks.
    pub(crate) seed: Option<u64>,
}

/// Picks a file's format, among those that are `wanted`.
///
/// The contents decide first, and then the extension. A file of another kind is an error. If nothing
/// matches, the first wanted format is used, and its reader reports what is wrong with the file.
fn format_of(
    file: &InputFile,
    wanted: impl Fn(&InputFormat) -> bool,
) -> Result<&'static InputFormat, SceneError> {
    let (candidates, others): (Vec<_>, Vec<_>) = FORMATS.iter().partition(|format| wanted(format));
    let recognized = |format: &&InputFormat| (format.recognizes)(file);
    if let Some(format) = candidates.iter().copied().find(recognized) {
        return Ok(format);
    }
    let labels = Vec::from_iter(candidates.iter().map(|format| format.label()));
    let supported = format!("what is supported here is: {}", labels.join(", "));
    if let Some(kind) = unsupported::kind(file) {
        return Err(file.error(format!("this seems to be {kind}, but {supported}")));
    }
    let named = |format: &&InputFormat| format.matches_extension(&file.name);
    // A formation may have a column of times, and then looks like a log. Its first name may be `P1`, which
    // looks like the start of an image.
    let could_be_formation = |format: &&InputFormat| {
        wanted(&formation::csv::FORMAT)
            && [paths::CSV_FORMAT.name, image_map::FLOOR_PLAN_FORMAT.name].contains(&format.name)
    };
    match others
        .into_iter()
        .filter(|format| !could_be_formation(format))
        .find(recognized)
        .or_else(|| FORMATS.iter().find(named))
    {
        Some(format) if wanted(format) => Ok(format),
        Some(_) if file.lines().next().is_none() => Err(file.error("the file is empty")),
        Some(format) => Err(format.misplaced(file, &supported)),
        None => candidates.first().copied().ok_or_else(|| no_reader(file)),
    }
}

fn no_reader(file: &InputFile) -> SceneError {
    file.error("no input format can read this file")
}

/// Picks the reader for a file, among the formats that have the kind of reader wanted.
fn reader_for<R>(file: &InputFile, reader: fn(&InputFormat) -> Option<R>) -> Result<R, SceneError> {
    let check_size = |max_bytes: u64| match file.bytes.len() as u64 > max_bytes {
        true => Err(file.error(format!("a file may be at most {} MB", max_bytes >> 20))),
        false => Ok(()),
    };
    let format = format_of(file, |format| reader(format).is_some())
        .or_else(|error| check_size(MAX_BYTES).and(Err(error)))?;
    check_size(format.max_bytes)?;
    reader(format).ok_or_else(|| no_reader(file))
}

/// Opens a file of any format that makes a whole scene.
pub(crate) fn open(
    name: &Path,
    options: MapOptions,
    files: &dyn FileSource,
) -> Result<OpenedScene, SceneError> {
    let file = files.read(name)?;
    reader_for(&file, |format| format.open)?(&file, options, files)
}

/// Makes a scene from a map and its tasks. Also returns notes for the user on how it was made.
pub(crate) fn import_map(
    name: &Path,
    options: MapOptions,
    files: &dyn FileSource,
) -> Result<(Scene, Vec<String>), SceneError> {
    options.check_count()?;
    let file = files.read(name)?;
    let mut opened = reader_for(&file, |format| format.import_map)?(&file, options, files)?;
    if options.resolution.is_some()
        && !matches!(opened.choices, Some(Choices::Robots { resolution: Some(_) }))
    {
        opened.notes.push("--resolution is not used: only an image needs it.".to_owned());
    }
    Ok((opened.scene, opened.notes))
}

/// Makes a scene from a start and a goal formation. Also returns notes for the user on how it was
/// made.
pub(crate) fn import_formations(
    [start, goal]: [(&Path, &dyn FileSource); 2],
    options: FormationOptions,
) -> Result<(Scene, Vec<String>), SceneError> {
    let read = |(name, files): (&Path, &dyn FileSource)| {
        let file = files.read(name)?;
        let parsed = reader_for(&file, |format| format.read_formation)?(&file)?;
        Formation::new(file, parsed)
    };
    formation::scene(&[read(start)?, read(goal)?], options)
}

fn formation_formats() -> impl Iterator<Item = &'static InputFormat> {
    FORMATS.iter().filter(|format| format.read_formation.is_some())
}

/// The extensions of the files that [`open`] reads, for a file dialog.
pub(crate) fn scene_extensions() -> Vec<&'static str> {
    let formats = FORMATS.iter().filter(|format| format.open.is_some());
    let mut extensions = Vec::from_iter(formats.flat_map(|format| format.extensions).copied());
    extensions.sort_unstable();
    extensions.dedup();
    extensions
}

/// The extensions of the files that [`import_formations`] reads, for a file dialog.
pub(crate) fn formation_extensions() -> Vec<&'static str> {
    formation_formats().flat_map(|format| format.extensions).copied().collect()
}

/// The names of the formats that [`import_formations`] reads.
pub(crate) fn formation_format_names() -> Vec<&'static str> {
    formation_formats().map(|format| format.name).collect()
}

/// Whether a file has the extension of a formation, and is nothing that [`open`] recognizes.
pub(crate) fn is_formation(name: &Path, files: &dyn FileSource) -> bool {
    let opens = |file: InputFile| {
        FORMATS.iter().any(|format| format.open.is_some() && (format.recognizes)(&file))
    };
    formation_formats().any(|format| format.matches_extension(name))
        && !files.read(name).is_ok_and(opens)
}
