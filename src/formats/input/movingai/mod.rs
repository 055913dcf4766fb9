//! The MovingAI benchmarks: a `.map` file with a grid of cells, and a `.scen` list of tasks on it.
//! A task is one robot's start and goal.
//!
//! See Stern et al., "Multi-Agent Pathfinding: Definitions, Variants, and Benchmarks", SoCS 2019.

mod map;
mod tasks;

use std::path::PathBuf;

use super::file::{FileSource, InputFile};
use super::grid::{self, Backdrop, GRID_SPEED};
use super::{Choices, InputFormat, MapOptions, OpenedScene, format_of};
use crate::scene::{DiskSpec, Draft, GRID_RADIUS, MAX_DISKS, SceneError};
use crate::wording;
use crate::world::Map;

pub(super) const MAP_FORMAT: InputFormat = InputFormat {
    open: Some(open_map),
    import_map: Some(import_map),
    backdrop: Some(|file, _, _| backdrop(file)),
    ..InputFormat::new("MovingAI map", &["map"], map::recognizes)
};

pub(super) const TASK_LIST_FORMAT: InputFormat = InputFormat {
    open: Some(open_task_list),
    backdrop: Some(task_list_backdrop),
    ..InputFormat::new("MovingAI task list", &["scen"], tasks::recognizes)
};

/// How many random tasks are generated, and how many of a list's tasks are used when it is opened
/// rather than imported. A whole list has enough tasks to fill a small map.
const DEFAULT_TASK_COUNT: usize = 50;

fn backdrop(file: &InputFile) -> Result<Backdrop, SceneError> {
    let map = map::parse(file)?;
    let note =
        format!("The map is {}, with {} by {} cells.", file.title(), map.width(), map.rows.len());
    Ok(Backdrop {
        draft: grid::draft(file, map, GRID_SPEED),
        radius: Some(GRID_RADIUS),
        notes: vec![note],
    })
}

/// The list's map, with its first tasks: one for each of the `robots`.
fn task_list_backdrop(
    list: &InputFile,
    robots: usize,
    files: &dyn FileSource,
) -> Result<Backdrop, SceneError> {
    let mut backdrop = backdrop(&map_of(list, files)?)?;
    if let Some(map) = &backdrop.draft.map {
        backdrop.draft.disks = listed_disks(map, list, Some(robots), robots, GRID_RADIUS)?.0;
    }
    backdrop
        .notes
        .push(format!("The goals are those of the first {}.", wording::count(robots, "task")));
    Ok(backdrop)
}

/// Opens a map with the first task list, by name, that is in its folder and refers to it. If there
/// is none, the tasks are random.
fn open_map(
    map: &InputFile,
    options: MapOptions,
    files: &dyn FileSource,
) -> Result<OpenedScene, SceneError> {
    let mut names = files.siblings(&map.name);
    names.retain(|name| TASK_LIST_FORMAT.matches_extension(name));
    names.sort();
    let list = names.iter().filter_map(|name| files.read(name).ok()).find(|list| {
        map_path(list).as_deref().is_some_and(|path| path.file_name() == map.name.file_name())
    });
    scene(map, list.as_ref(), options, options.max_tasks.unwrap_or(DEFAULT_TASK_COUNT))
}

/// Opens a task list with the map that it names.
fn open_task_list(
    list: &InputFile,
    options: MapOptions,
    files: &dyn FileSource,
) -> Result<OpenedScene, SceneError> {
    scene(
        &map_of(list, files)?,
        Some(list),
        options,
        options.max_tasks.unwrap_or(DEFAULT_TASK_COUNT),
    )
}

fn map_of(list: &InputFile, files: &dyn FileSource) -> Result<InputFile, SceneError> {
    let path = map_path(list).filter(|path| files.contains(path));
    files.read(&path.ok_or_else(|| {
        list.error(format!("its map was not found; {}", wording::KEEP_FILES_TOGETHER))
    })?)
}

/// Where a list's map is expected: in the list's own folder.
fn map_path(list: &InputFile) -> Option<PathBuf> {
    tasks::map_name(list).map(|name| list.name.with_file_name(name))
}

fn import_map(
    map: &InputFile,
    options: MapOptions,
    files: &dyn FileSource,
) -> Result<OpenedScene, SceneError> {
    let list = options.tasks.map(|name| files.read(name)).transpose()?;
    if let Some(list) = &list {
        format_of(list, |format| format.name == TASK_LIST_FORMAT.name)?;
    }
    // Reading one task beyond the limit shows whether the list is too long.
    scene(map, list.as_ref(), options, MAX_DISKS + 1)
}

/// A disk for each of a list's first tasks, and a note if any were skipped. Their number is `count`, or else
/// up to `max_count`.
fn listed_disks(
    map: &Map,
    list: &InputFile,
    count: Option<usize>,
    max_count: usize,
    radius: f64,
) -> Result<(Vec<DiskSpec>, Option<String>), SceneError> {
    let (tasks, skipped) = tasks::parse(map, list, count.unwrap_or(max_count))?;
    if tasks.len() < count.unwrap_or(1) {
        let reason = skipped.map_or(String::new(), |skipped| format!(" to use; {skipped}"));
        return Err(
            list.error(format!("it has only {}{reason}", wording::count(tasks.len(), "task")))
        );
    }
    if tasks.len() > MAX_DISKS {
        return Err(list.error(format!(
            "a scene may have at most {MAX_DISKS} disks; choose fewer tasks{}",
            wording::on_the_command_line("--disks")
        )));
    }
    Ok((tasks.into_iter().map(|task| grid::disk(map, task, radius)).collect(), skipped))
}

/// The scene for a map and its tasks, which are random if there is no list. Unless `options` gives
/// their exact number, up to `max_listed` of the list's tasks are used.
fn scene(
    map_file: &InputFile,
    list: Option<&InputFile>,
    options: MapOptions,
    max_listed: usize,
) -> Result<OpenedScene, SceneError> {
    let (map, task_source) = (map::parse(map_file)?, list.unwrap_or(map_file));
    let radius = options.radius.unwrap_or(GRID_RADIUS);
    let (disks, skipped) = match list {
        Some(list) => listed_disks(&map, list, options.disks, max_listed, radius)?,
        None => (options.deal((map_file, &map), [radius; 2], DEFAULT_TASK_COUNT)?, None),
    };
    let listed_tasks = list.map(tasks::count);
    let origin = match list.zip(listed_tasks) {
        Some((list, listed)) => format!(
            "from the {} in {} (columns 5 to 8)",
            wording::count(listed, "task"),
            list.title()
        ),
        None => format!("with random tasks (seed {})", options.seed()),
    };
    let mut notes = vec![format!(
        "Read {} {origin}, on the {} by {} cells of {}. The unit is one cell, and the radius is {radius}.",
        wording::count(disks.len(), "robot"),
        map.width(),
        map.rows.len(),
        map_file.title()
    )];
    notes.extend(skipped.map(|skipped| format!("{}: {skipped}.", task_source.title())));
    let task_count = wording::count(disks.len(), "task");
    let description = match list {
        Some(list) => format!("A MovingAI map, with the first {task_count} of {}.", list.stem()),
        None => format!("A MovingAI map, with {task_count} chosen at random."),
    };
    let draft = Draft { description, disks, ..grid::draft(map_file, map, GRID_SPEED) };
    let scene = draft.check().map_err(|error| error.in_file(&task_source.name))?;
    let choices = listed_tasks.filter(|&listed| listed > 1).map(|listed| Choices::Tasks { listed });
    Ok(OpenedScene { scene, text: None, notes, choices })
}
