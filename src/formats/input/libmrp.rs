//! A problem of libMultiRobotPlanning: a grid with obstacles, and agents with their starts and goals. Whole
//! numbers are the centres of cells, and y runs up.

use serde_norway::Value;

use super::file::{FileSource, InputFile, numbered_lines};
use super::grid::{self, Backdrop, GRID_SPEED};
use super::{InputFormat, MapOptions, OpenedScene, yaml};
use crate::scene::{DiskSpec, Draft, GRID_RADIUS, MAX_LABEL, SceneError, map_size_error};
use crate::wording;
use crate::world::{Map, Vector2};

pub(super) const FORMAT: InputFormat = InputFormat {
    open: Some(open),
    import_map: Some(open),
    backdrop: Some(|file, _, _| read(file, GRID_RADIUS)),
    ..InputFormat::new("libMultiRobotPlanning problem", &["yaml", "yml"], |file| {
        ["map", "agents", "dimensions"]
            .iter()
            .filter(|key| yaml::line_of(file, key).is_some())
            .count()
            >= 2
    })
};

/// How many tasks are dealt out if the problem has no agents.
const DEFAULT_COUNT: usize = 20;

fn open(
    file: &InputFile,
    options: MapOptions,
    _: &dyn FileSource,
) -> Result<OpenedScene, SceneError> {
    if options.tasks.is_some() {
        return Err(file.error("it has its own agents; leave out --tasks"));
    }
    let radius = options.radius.unwrap_or(GRID_RADIUS);
    let Backdrop { mut draft, mut notes, .. } = read(file, radius)?;
    match (&draft.map, draft.disks.len(), options.disks) {
        (Some(map), 0, _) => {
            draft.disks = options.deal((file, map), [radius; 2], DEFAULT_COUNT)?;
            notes.push(format!(
                "Dealt out {} (seed {}).",
                wording::count(draft.disks.len(), "robot"),
                options.seed()
            ));
        }
        (_, listed, Some(count)) if count > listed => {
            return Err(file.error(format!("it has only {}", wording::count(listed, "agent"))));
        }
        (_, listed, count) => draft.disks.truncate(count.unwrap_or(listed)),
    }
    notes[0] += &format!(" The radius is {radius}.");
    let scene = draft.check().map_err(|error| error.in_file(&file.name))?;
    Ok(OpenedScene { scene, text: None, notes, choices: None })
}

/// The line on which an entry of the list under `key` starts, or else that of the key.
fn entry_line(file: &InputFile, key: &str, index: usize) -> usize {
    let (first, text) = (yaml::line_of(file, key).unwrap_or(1), file.text().unwrap_or_default());
    let indent = |line: &str| line.len() - line.trim_start().len();
    let lines =
        (1..).zip(text.lines()).skip(first).filter(|(_, line)| line.trim_start().starts_with('-'));
    let outermost = lines.clone().next().map(|(_, line)| indent(line));
    let starts_list = numbered_lines(text)
        .find(|line| line.0 > first)
        .is_some_and(|line| line.1.starts_with('-'));
    let mut entries = lines.filter(|(_, line)| starts_list && Some(indent(line)) == outermost);
    entries.nth(index).map_or(first, |(number, _)| number)
}

fn read(file: &InputFile, radius: f64) -> Result<Backdrop, SceneError> {
    let problem = yaml::parse(file.text()?).map_err(|message| file.error(message))?;
    let key_error =
        |key: &str, message: String| file.error_at(yaml::line_of(file, key).unwrap_or(1), message);
    let whole = |value: &Value| {
        let numbers = yaml::numbers::<2>(value)?;
        numbers
            .iter()
            .all(|number| number.fract() == 0.0 && (0.0..1e9).contains(number))
            .then(|| numbers.map(|number| number as usize))
    };
    let list = |parent: &Value, key: &str| match &parent[key] {
        Value::Null => Ok(Vec::new()),
        value => value
            .as_sequence()
            .cloned()
            .ok_or_else(|| key_error(key, format!("`{key}` must be a list"))),
    };
    let [width, height] = whole(&problem["map"]["dimensions"])
        .filter(|size| !size.contains(&0))
        .ok_or_else(|| {
            key_error(
                "dimensions",
                "`map` needs `dimensions: [width, height]`, in whole cells".to_owned(),
            )
        })?;
    map_size_error(width, height)
        .map_or(Ok(()), |message| Err(key_error("dimensions", message)))?;
    let cell = |value: &Value| {
        whole(value).filter(|&[x, y]| x < width && y < height).map(|[x, y]| [x, height - 1 - y])
    };
    let a_cell = format!("a cell [x, y] of the {width} by {height} map, counted from 0");

    let mut rows = vec![".".repeat(width); height];
    for (index, obstacle) in list(&problem["map"], "obstacles")?.iter().enumerate() {
        let error = || {
            file.error_at(
                entry_line(file, "obstacles", index),
                format!("an obstacle must be {a_cell}"),
            )
        };
        let [column, row] = cell(obstacle).ok_or_else(error)?;
        rows[row].replace_range(column..=column, "#");
    }
    let map = Map { origin: Vector2::new(0.0, (height - 1) as f64), cell: 1.0, rows };
    let disk = |(index, agent): (usize, &Value)| {
        let error = |message: String| file.error_at(entry_line(file, "agents", index), message);
        let end = |key: &str| match cell(&agent[key]) {
            None => Err(error(format!("an agent needs a `{key}` that is {a_cell}"))),
            Some([column, row]) if map.is_blocked(column, row) => {
                Err(error(format!("this agent's `{key}` is an obstacle")))
            }
            Some(cell) => Ok(cell),
        };
        let label = yaml::scalar(&agent["name"]).map(|name| wording::shortened(&name, MAX_LABEL));
        Ok(DiskSpec { label, ..grid::disk(&map, [end("start")?, end("goal")?], radius) })
    };
    let disks: Vec<DiskSpec> = list(&problem, "agents")?
        .iter()
        .enumerate()
        .map(disk)
        .collect::<Result<_, SceneError>>()?;

    let agents = wording::count(disks.len(), "agent");
    let mut notes = vec![format!(
        "Read {agents} on the {width} by {height} cells of {}. The unit is one cell.",
        file.title()
    )];
    if problem["dynamic_obstacles"].as_mapping().is_some_and(|moving| !moving.is_empty()) {
        notes.push("Its dynamic obstacles are left out.".to_owned());
    }
    let description = "A problem of libMultiRobotPlanning.".to_owned();
    let draft = Draft { description, disks, ..grid::draft(file, map, GRID_SPEED) };
    Ok(Backdrop { draft, radius: Some(radius), notes })
}
