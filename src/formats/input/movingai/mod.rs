//! The MovingAI benchmarks: a `.map` file with a grid of cells, and a `.scen` list of tasks on it.
//! A task is one robot's start and goal.
//!
//! See Stern et al., "Multi-Agent Pathfinding: Definitions, Variants, and Benchmarks", SoCS 2019.

mod map;
mod random_tasks;
mod tasks;

use std::path::PathBuf;
use std::sync::Arc;

use super::file::{FileSource, InputFile};
use super::{InputFormat, MapOptions, OpenedScene, format_of};
use crate::scene::{DiskSpec, Draft, Layer, Layers, MAX_DISKS, SceneError};
use crate::wording;
use crate::world::Arena;

pub(super) const MAP_FORMAT: InputFormat = InputFormat {
    open: Some(open_map),
    import_map: Some(import_map),
    ..InputFormat::new("MovingAI map", &["map"], map::recognizes)
};

pub(super) const TASK_LIST_FORMAT: InputFormat = InputFormat {
    open: Some(open_task_list),
    ..InputFormat::new("MovingAI task list", &["scen"], tasks::recognizes)
};

/// The disks' default radius, in cells. Up to a radius of 0.35, disks can make any simultaneous grid
/// moves without touching.
const RADIUS: f64 = 0.3;
/// The scene's speed limit, in cells per second: 5 default radii per second.
const MAX_SPEED: f64 = 1.5;
/// How many random tasks are generated, and how many of a list's tasks are used when it is opened
/// rather than imported. A whole list has enough tasks to fill a small map.
const DEFAULT_TASK_COUNT: usize = 50;

/// One robot's start and goal cells, each as a column and a row.
type Task = [[usize; 2]; 2];

/// Opens a map with the first task list, by name, that is in its folder and refers to it. If there
/// is none, the tasks are random.
fn open_map(
    map: &InputFile,
    max_tasks: Option<usize>,
    files: &dyn FileSource,
) -> Result<OpenedScene, SceneError> {
    let mut names = files.siblings(&map.name);
    names.retain(|name| TASK_LIST_FORMAT.matches_extension(name));
    names.sort();
    let list = names.iter().filter_map(|name| files.read(name).ok()).find(|list| {
        map_path(list).as_deref().is_some_and(|path| path.file_name() == map.name.file_name())
    });
    scene(map, list.as_ref(), MapOptions::default(), max_tasks.unwrap_or(DEFAULT_TASK_COUNT))
}

/// Opens a task list with the map that it names.
fn open_task_list(
    list: &InputFile,
    max_tasks: Option<usize>,
    files: &dyn FileSource,
) -> Result<OpenedScene, SceneError> {
    let path = map_path(list)
        .filter(|path| files.contains(path))
        .ok_or_else(|| list.error("its map was not found; put both files in the same folder"))?;
    scene(
        &files.read(&path)?,
        Some(list),
        MapOptions::default(),
        max_tasks.unwrap_or(DEFAULT_TASK_COUNT),
    )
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
    if options.disks.is_some_and(|count| !(1..=MAX_DISKS).contains(&count)) {
        return Err(SceneError::from_message(format!(
            "the number of disks must be from 1 to {MAX_DISKS}"
        )));
    }
    let list = options.tasks.map(|name| files.read(name)).transpose()?;
    if let Some(list) = &list {
        format_of(list, |format| format.name == TASK_LIST_FORMAT.name)?;
    }
    // Reading one task beyond the limit shows whether the list is too long.
    scene(map, list.as_ref(), options, MAX_DISKS + 1)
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
    let (count, radius, seed) =
        (options.disks, options.radius.unwrap_or(RADIUS), options.seed.unwrap_or(1));
    let (tasks, skipped) = match list {
        Some(list) => tasks::parse(&map, list, count.unwrap_or(max_listed))?,
        None => {
            (random_tasks::choose(&map, count.unwrap_or(DEFAULT_TASK_COUNT), radius, seed), None)
        }
    };
    if tasks.len() < count.unwrap_or(1) {
        return Err(task_source.error(match (list, &skipped) {
            (None, _) => format!(
                "it has room for only {} of radius {radius}",
                wording::count(tasks.len(), "robot")
            ),
            (_, None) => format!("it has only {}", wording::count(tasks.len(), "task")),
            (_, Some(skipped)) => {
                format!("it has only {} to use; {skipped}", wording::count(tasks.len(), "task"))
            }
        }));
    }
    if tasks.len() > MAX_DISKS {
        return Err(task_source.error(format!(
            "a scene may have at most {MAX_DISKS} disks; choose fewer tasks with --disks"
        )));
    }
    let listed_tasks = list.map(tasks::count);
    let origin = match list.zip(listed_tasks) {
        Some((list, listed)) => format!(
            "from the {} in {} (columns 5 to 8)",
            wording::count(listed, "task"),
            list.title()
        ),
        None => format!("with random tasks (seed {seed})"),
    };
    let mut notes = vec![format!(
        "Read {} {origin}, on the {} by {} cells of {}. The unit is one cell, and the radius is {radius}.",
        wording::count(tasks.len(), "robot"),
        map.width(),
        map.rows.len(),
        map_file.title()
    )];
    notes.extend(skipped.map(|skipped| format!("{}: {skipped}.", task_source.title())));
    // A map's rows run downward, and a scene's y upward.
    let disks = Vec::from_iter(tasks.into_iter().map(|task| {
        let [start, goal] = task.map(|[x, y]| vec![x as f64, 0.0 - y as f64]);
        DiskSpec { radius, ..DiskSpec::new(start, Some(goal)) }
    }));
    let task_count = wording::count(disks.len(), "task");
    let [min, max] = map.bounds();
    let draft = Draft {
        name: map_file.stem(),
        description: match list {
            Some(list) => {
                format!("A MovingAI map, with the first {task_count} of {}.", list.stem())
            }
            None => format!("A MovingAI map, with {task_count} chosen at random."),
        },
        max_speed: Some(MAX_SPEED),
        // Among many walls, the separating lines only clutter the picture.
        layers: Some(Layers::default().with(Layer::Lines, false)),
        arena: Some(Arena { min: min.as_slice().to_vec(), max: max.as_slice().to_vec() }),
        map: Some(Arc::new(map)),
        disks,
        ..Draft::default()
    };
    let scene = draft.check().map_err(|error| error.in_file(&task_source.name))?;
    Ok(OpenedScene { scene, text: None, notes, listed_tasks })
}
