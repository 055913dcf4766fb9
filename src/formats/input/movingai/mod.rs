//! The MovingAI benchmarks: a `.map` file with a grid of cells, and a `.scen` list of tasks on it.
//! A task is one robot's start and goal.
//!
//! See Stern et al., "Multi-Agent Pathfinding: Definitions, Variants, and Benchmarks", SoCS 2019.

mod map;
mod tasks;

use std::path::PathBuf;
use std::sync::Arc;

use super::file::{FileSource, InputFile};
use super::{InputFormat, MapOptions, OpenedScene};
use crate::scene::{Draft, Layer, Layers, MAX_DISKS, Scene, SceneError};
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

/// The scene's speed limit, in cells per second: 5 radii per second.
const MAX_SPEED: f64 = 1.5;
/// How many random tasks are generated, and how many of a list's tasks are used when it is opened
/// rather than imported. A whole list has enough tasks to fill a small map.
const DEFAULT_TASK_COUNT: usize = 50;

/// Opens a map with the first task list, by name, that is in its folder and refers to it. If there
/// is none, the tasks are random.
fn open_map(map: &InputFile, files: &dyn FileSource) -> Result<OpenedScene, SceneError> {
    let mut names = files.siblings(&map.name);
    names.retain(|name| TASK_LIST_FORMAT.matches_extension(name));
    names.sort();
    let list = names.iter().filter_map(|name| files.read(name).ok()).find(|list| {
        map_path(list).as_deref().is_some_and(|path| path.file_name() == map.name.file_name())
    });
    Ok(OpenedScene { scene: scene(map, list.as_ref(), None, DEFAULT_TASK_COUNT)?, text: None })
}

/// Opens a task list with the map that it names.
fn open_task_list(list: &InputFile, files: &dyn FileSource) -> Result<OpenedScene, SceneError> {
    let path = map_path(list)
        .filter(|path| files.contains(path))
        .ok_or_else(|| list.error("its map was not found; put both files in the same folder"))?;
    let scene = scene(&files.read(&path)?, Some(list), None, DEFAULT_TASK_COUNT)?;
    Ok(OpenedScene { scene, text: None })
}

/// Where a list's map is expected: in the list's own folder.
fn map_path(list: &InputFile) -> Option<PathBuf> {
    tasks::map_name(list).map(|name| list.name.with_file_name(name))
}

fn import_map(
    map: &InputFile,
    options: MapOptions,
    files: &dyn FileSource,
) -> Result<Scene, SceneError> {
    if options.disks.is_some_and(|count| !(1..=MAX_DISKS).contains(&count)) {
        return Err(SceneError::from_message(format!(
            "the number of disks must be from 1 to {MAX_DISKS}"
        )));
    }
    let list = options.tasks.map(|name| files.read(name)).transpose()?;
    // Reading one task beyond the limit makes a list that is too long fail the scene's check.
    scene(map, list.as_ref(), options.disks, MAX_DISKS + 1)
}

/// The scene for a map with exactly `count` tasks, which are random if there is no list. Without a
/// `count`, up to `max_listed` of the list's tasks are used.
fn scene(
    map_file: &InputFile,
    list: Option<&InputFile>,
    count: Option<usize>,
    max_listed: usize,
) -> Result<Scene, SceneError> {
    let (map, task_source) = (map::parse(map_file)?, list.unwrap_or(map_file));
    let (disks, noun) = match list {
        Some(list) => (tasks::parse(&map, list, count.unwrap_or(max_listed))?, "task"),
        None => (tasks::random(&map, count.unwrap_or(DEFAULT_TASK_COUNT)), "connected free cell"),
    };
    if disks.len() < count.unwrap_or(1) {
        return Err(task_source.error(format!("it has only {}", wording::count(disks.len(), noun))));
    }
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
    draft.check().map_err(|error| error.in_file(&task_source.name))
}
