//! Puts recorded paths in a scene: on a map, in a scene with disks of its own, or in open space.

use std::path::{Path, PathBuf};

use super::file::{FileSource, InputFile, file_name_of};
use super::grid::{Backdrop, GRID_SPEED};
use super::paths::ParsedPaths;
use super::{FORMATS, MapOptions, OpenedScene, reader_for, unsupported};
use crate::geometry::distance;
use crate::scene::{DiskSpec, Draft, Layer, Layers, PathsFile, Scene, SceneError};
use crate::strategy::Units;
use crate::wording;

/// Reads a file of paths in any format.
fn parse(file: &InputFile) -> Result<ParsedPaths, SceneError> {
    let readers = || FORMATS.iter().filter_map(|format| Some((format, format.read_paths?)));
    let recognized = readers().find(|(format, _)| (format.recognizes)(file));
    // A table whose header is wrong is told so.
    let table = || {
        readers().next().filter(|(format, _)| {
            format.matches_extension(&file.name) && unsupported::kind(file).is_none()
        })
    };
    let (_, read) = recognized.or_else(table).ok_or_else(|| {
        let other = FORMATS
            .iter()
            .find(|format| (format.recognizes)(file))
            .map(|format| format!("a {}", format.name));
        let found = match other.or(unsupported::kind(file).map(str::to_owned)) {
            Some(kind) => format!("this seems to be {kind}"),
            None => file.lines().next().map_or("the file is empty".to_owned(), |line| {
                format!("line 1: found {}", wording::quoted(line))
            }),
        };
        let names = Vec::from_iter(readers().map(|(format, _)| format.name)).join(", ");
        file.error(format!("{found}, but recorded paths must be one of: {names}"))
    })?;
    read(file)
}

fn paths_file(file: &InputFile, parsed: &ParsedPaths) -> PathsFile {
    PathsFile {
        path: std::path::absolute(&file.name).unwrap_or(file.name.clone()),
        paths: parsed.paths.clone(),
        map_name: parsed.map_name.as_deref().map(|name| file_name_of(name).to_owned()),
        gives_disks: false,
        ends_with_newline: file.text().is_ok_and(|text| text.ends_with('\n')),
    }
}

/// Reads a file of paths, for a scene that names it or has it already.
pub(crate) fn read_paths(name: &Path, files: &dyn FileSource) -> Result<PathsFile, SceneError> {
    // A scene could name a pipe or a device, and reading that may never end.
    if !files.contains(name) {
        return Err(SceneError::from_message("there is no such file").in_file(name));
    }
    let file = files.read(name)?;
    Ok(paths_file(&file, &parse(&file)?))
}

/// Whether a file's contents look like recorded paths.
pub(crate) fn is_paths_file(name: &Path, files: &dyn FileSource) -> bool {
    let is_paths = |file: InputFile| {
        FORMATS
            .iter()
            .find(|format| (format.recognizes)(&file))
            .is_some_and(|format| format.read_paths.is_some())
    };
    files.read(name).is_ok_and(is_paths)
}

/// What to play recorded paths in.
#[derive(Clone, Copy)]
pub(super) enum Setting<'a> {
    Scene(&'a Scene),
    /// A scene file or any map.
    File(&'a Path),
}

impl Backdrop {
    pub(super) fn of_scene(scene: &Scene) -> Self {
        let mut draft = scene.draft().clone();
        let mut radius = None;
        if draft.paths_file.take().is_some_and(|old| old.gives_disks) {
            radius = std::mem::take(&mut draft.disks).first().map(|disk| disk.radius);
        }
        Self { draft, radius, notes: Vec::new() }
    }

    fn of(
        setting: Setting<'_>,
        parsed: &ParsedPaths,
        files: &dyn FileSource,
    ) -> Result<Self, SceneError> {
        match setting {
            Setting::Scene(scene) => Ok(Self::of_scene(scene)),
            Setting::File(name) => {
                let file = files.read(name)?;
                reader_for(&file, |format| format.backdrop)?(
                    &file,
                    parsed.paths.robots.len(),
                    files,
                )
            }
        }
    }
}

/// Plays the paths of the file `name` in a setting. `radius` is that of every disk.
pub(super) fn open_with_paths(
    setting: Setting<'_>,
    name: &Path,
    radius: Option<f64>,
    files: &dyn FileSource,
) -> Result<OpenedScene, SceneError> {
    let file = files.read(name)?;
    let parsed = parse(&file)?;
    let mut backdrop = Backdrop::of(setting, &parsed, files)?;
    if let (Setting::File(given), Some(named)) = (setting, &parsed.map_name)
        && let named = file_name_of(named)
        && given.extension() == Path::new(named).extension()
        && !given.ends_with(named)
    {
        let given = given.file_name().unwrap_or_default().to_string_lossy();
        let [named, given] = [named, &given].map(wording::quoted);
        backdrop.notes.insert(0, format!("They name the map {named}, but play on {given}."));
    }
    combine(backdrop, &file, parsed, radius)
}

/// The same for a SCENE argument, which may be the name of a built-in scene, or be left out.
pub(crate) fn open_argument_with_paths(
    argument: Option<&Path>,
    name: &Path,
    radius: Option<f64>,
    files: &dyn FileSource,
) -> Result<OpenedScene, SceneError> {
    let Some(argument) = argument.filter(|&argument| argument != name) else {
        return open_alone(
            &files.read(name)?,
            MapOptions { radius, ..MapOptions::default() },
            files,
        );
    };
    let built_in = Scene::built_in_name(argument).map(Scene::built_in).transpose()?;
    open_with_paths(
        built_in.as_ref().map_or(Setting::File(argument), Setting::Scene),
        name,
        radius,
        files,
    )
}

/// Plays paths that are opened while `scene` is, in the first setting that suits them: on the map that they
/// name; in the scene, if they start where its disks do; among its walls, if `may_use_walls`; or in open space.
pub(crate) fn open_paths_over(
    (scene, may_use_walls): (&Scene, bool),
    name: &Path,
    files: &dyn FileSource,
) -> Result<OpenedScene, SceneError> {
    let file = files.read(name)?;
    let (parsed, mut backdrop) = (parse(&file)?, Backdrop::of_scene(scene));
    if named_map(&file, &parsed, files).is_some() {
        return alone(&file, parsed, None, files);
    }
    let mut fitted = backdrop.draft.clone();
    let fits =
        !fitted.disks.is_empty() && fitted.set_paths(paths_file(&file, &parsed), None).is_ok();
    if !fits || !moved_starts(&fitted, &backdrop.draft.disks).is_empty() {
        if !may_use_walls || !scene.problem().world.environment.has_walls() {
            return alone(&file, parsed, None, files);
        }
        let draft = &mut backdrop.draft;
        (draft.disks, draft.events, draft.start_tree, draft.goal_tree, draft.assign) =
            Default::default();
        backdrop.radius = Some(scene.draft().disks[0].radius);
    }
    combine(backdrop, &file, parsed, None)
}

fn named_map(file: &InputFile, parsed: &ParsedPaths, files: &dyn FileSource) -> Option<PathBuf> {
    file.find_related(parsed.map_name.as_ref()?, files)
}

/// The indices of the disks whose paths begin over a radius from their `stated` starts.
fn moved_starts(draft: &Draft, stated: &[DiskSpec]) -> Vec<usize> {
    let is_moved = |&index: &usize| {
        distance(&draft.disks[index].start, &stated[index].start) > stated[index].radius
    };
    (0..stated.len()).filter(is_moved).collect()
}

/// Plays paths on the map that they name, if that is found, or else in open space.
pub(super) fn open_alone(
    file: &InputFile,
    options: MapOptions,
    files: &dyn FileSource,
) -> Result<OpenedScene, SceneError> {
    alone(file, parse(file)?, options.radius, files)
}

fn alone(
    file: &InputFile,
    parsed: ParsedPaths,
    radius: Option<f64>,
    files: &dyn FileSource,
) -> Result<OpenedScene, SceneError> {
    let backdrop = match named_map(file, &parsed, files) {
        Some(map) => Backdrop::of(Setting::File(&map), &parsed, files)?,
        None => {
            let draft = Draft {
                name: file.stem(),
                max_speed: (parsed.paths.units != Units::Scene).then_some(GRID_SPEED),
                layers: Some(Layers::default().with(Layer::Lines, false)),
                ..Draft::default()
            };
            let situation = match &parsed.map_name {
                Some(name) => format!(
                    "Their map {} was not found, so they play with no walls. To check them against it",
                    wording::quoted(file_name_of(name))
                ),
                None => "They play with no walls. To check them against a map".to_owned(),
            };
            let how = wording::on_the_command_line("hiernav MAP --paths FILE");
            let note = format!("{situation}, open the two together{how}.");
            Backdrop { draft, radius: None, notes: vec![note] }
        }
    };
    combine(backdrop, file, parsed, radius)
}

fn combine(
    Backdrop { mut draft, radius: default_radius, notes: other_notes }: Backdrop,
    file: &InputFile,
    parsed: ParsedPaths,
    radius: Option<f64>,
) -> Result<OpenedScene, SceneError> {
    let (paths, stated) = (paths_file(file, &parsed), draft.disks.clone());
    draft.paths = Some(paths.path.to_string_lossy().into_owned());
    draft.strategy = None;
    draft.compare.clear();
    draft.events.iter_mut().for_each(|event| event.strategy = None);
    draft.disks.iter_mut().for_each(|disk| disk.radius = radius.unwrap_or(disk.radius));
    let default_radius = default_radius.filter(|_| parsed.paths.units == Units::Scene);
    draft.set_paths(paths, radius.or(default_radius)).map_err(|message| file.error(message))?;

    let mut first = format!(
        "Read {} with {} from {}, {}.",
        wording::count(draft.disks.len(), "path"),
        wording::count(parsed.paths.sample_count(), "sample"),
        file.title(),
        parsed.reading
    );
    if stated.is_empty() {
        first += &format!(" The radius is {}.", draft.disks[0].radius);
    }
    let mut notes = Vec::from_iter([first].into_iter().chain(parsed.notes).chain(other_notes));
    let dimension = draft.disks[0].start.len();
    if parsed.paths.dimension > dimension {
        notes.push(format!("Only the first {dimension} coordinates are used."));
    }
    let moved = moved_starts(&draft, &stated);
    if !moved.is_empty() {
        notes.push(format!(
            "The paths of disks {} do not begin at the scene's starts.",
            wording::set(moved.into_iter())
        ));
    }
    let scene = draft.check().map_err(|error| error.in_file(&file.name))?;
    Ok(OpenedScene { scene, text: None, notes, choices: None })
}
