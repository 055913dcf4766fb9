//! `hiernav import`: makes a scene file from two formations, or from a map and its tasks.

use super::args::ImportOptions;
use super::scenes::write_scene;
use super::{Failure, check_distinct, note};
use crate::formats::input::{self, FileSystem, FormationOptions, MapOptions};

pub(super) fn import(options: &ImportOptions) -> Result<(), Failure> {
    let &ImportOptions { radius, assign, downwash, disks, seed, resolution, .. } = options;
    let files = [&options.start, &options.goal, &options.map, &options.tasks, &options.output];
    let [start, goal, map, tasks, output] = files.map(Option::as_deref);
    [start, goal, map, tasks].into_iter().try_for_each(|file| check_distinct(&[file, output]))?;
    let (scene, notes) = match (start.zip(goal), map) {
        (Some((start, goal)), _) => input::import_formations(
            [(start, &FileSystem), (goal, &FileSystem)],
            FormationOptions { radius, assign, downwash },
        )?,
        (None, Some(map)) => input::import_map(
            map,
            MapOptions { tasks, disks, radius, seed, resolution, max_tasks: None },
            &FileSystem,
        )?,
        (None, None) => return Err(Failure::Usage("give --start and --goal, or --map".to_owned())),
    };
    notes.iter().for_each(note);
    if seed.is_some() && tasks.is_some() {
        note("--seed is not used: the tasks come from the list.");
    }
    write_scene(&scene, output)
}
