//! The MovingAI benchmarks: a `.map` of cells, and a `.scen` list of tasks on it.
//! See Stern et al., "Multi-Agent Pathfinding: Definitions, Variants, and Benchmarks", SoCS 2019.

use super::{fault, has_ending, read, stem};
use crate::random::Random;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::scene::{DiskSpec, Draft, Layer, Layers, MAX_DISKS, Scene, SceneError, map_size_fault};
use crate::wording;
use crate::world::{Arena, Map, Vector2};

/// In cells. Disks of up to 0.35 can make any grid moves in step.
const RADIUS: f64 = 0.3;
const SPEED: f64 = 1.5;
/// How many tasks are dealt out, or taken for a first look. A list has enough to fill a small map.
pub(crate) const FEW: usize = 50;

/// Each line that is not blank, with its number from 1.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty())
}

fn map(path: &Path) -> Result<Map, SceneError> {
    let text = read(path)?;
    let (mut lines, mut sides, mut last) = (lines(&text), [None; 2], 1);
    for (number, line) in lines.by_ref() {
        let (lower, size) =
            (line.to_lowercase(), |text: &str| text.parse::<usize>().ok().filter(|&side| side > 0));
        last = number;
        match Vec::from_iter(lower.split_whitespace())[..] {
            ["map"] => break,
            ["type", _] => {}
            ["width", value] if size(value).is_some() => sides[0] = size(value),
            ["height", value] if size(value).is_some() => sides[1] = size(value),
            _ => {
                return Err(fault(
                    path,
                    number,
                    format!(
                        "expected `type octile`, `height H`, `width W` or `map`, found {}",
                        wording::quoted(line)
                    ),
                ));
            }
        }
    }
    let [Some(width), Some(height)] = sides else {
        return Err(fault(path, last, "a map starts with its `height` and its `width`"));
    };
    map_size_fault(width, height).map_or(Ok(()), |message| Err(fault(path, last, message)))?;
    let mut rows = Vec::new();
    for (number, line) in lines {
        let cell = |letter: char| match letter {
            _ if Map::FREE.contains(letter) => Ok('.'),
            _ if Map::BLOCKED.contains(letter) => Ok('#'),
            _ => Err(fault(
                path,
                number,
                format!("{letter:?} is no cell; . G S are free, and @ O T W blocked"),
            )),
        };
        let row: String = line.chars().map(cell).collect::<Result<_, _>>()?;
        if row.len() != width {
            return Err(fault(
                path,
                number,
                format!(
                    "this row has {}, but the width is {width}",
                    wording::count(row.len(), "cell")
                ),
            ));
        }
        rows.push(row);
        last = number;
    }
    if rows.len() != height {
        return Err(fault(
            path,
            last,
            format!(
                "the map has {}, but its height is {height}",
                wording::count(rows.len(), "row")
            ),
        ));
    }
    Ok(Map { origin: Vector2::zeros(), cell: 1.0, rows })
}

/// A task's map, and its six numbers: the map's width and height, the start and the goal.
fn task(line: &str) -> Option<(&str, [usize; 6])> {
    // From the right, since the map's name may hold spaces.
    let mut rest = line.split_once(char::is_whitespace)?.1;
    let mut last = || {
        let word;
        (rest, word) = rest.trim_end().rsplit_once(char::is_whitespace)?;
        Some(word)
    };
    last()?;
    let mut numbers = [0; 6];
    for number in numbers.iter_mut().rev() {
        *number = last()?.parse().ok()?;
    }
    Some((rest.trim(), numbers))
}

fn task_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    lines(text).filter(|(_, line)| !line.to_lowercase().starts_with("version"))
}

fn disk(cells: [[usize; 2]; 2]) -> DiskSpec {
    let [start, goal] = cells.map(|[x, y]| vec![x as f64, 0.0 - y as f64]);
    DiskSpec { radius: RADIUS, ..DiskSpec::new(start, Some(goal)) }
}

/// Up to `most` tasks between seeded cells of the largest free region.
fn dealt(map: &Map, most: usize) -> Vec<DiskSpec> {
    let (width, height) = (map.width(), map.rows.len());
    let (mut seen, mut largest) = (vec![false; width * height], Vec::new());
    for first in 0..width * height {
        let (mut pending, mut region) = (vec![[first % width, first / width]], Vec::new());
        while let Some([x, y]) = pending.pop() {
            if x < width
                && y < height
                && !map.is_blocked(x, y)
                && !std::mem::replace(&mut seen[y * width + x], true)
            {
                region.push([x, y]);
                pending.extend([
                    [x.wrapping_sub(1), y],
                    [x + 1, y],
                    [x, y.wrapping_sub(1)],
                    [x, y + 1],
                ]);
            }
        }
        largest = std::cmp::max_by_key(region, largest, Vec::len);
    }
    let (mut random, mut goals) = (Random(1), largest.clone());
    random.shuffle(&mut largest);
    random.shuffle(&mut goals);
    largest.into_iter().zip(goals).take(most).map(|(start, goal)| disk([start, goal])).collect()
}

/// The first `most` tasks of a list.
fn listed(map: &Map, tasks: &Path, most: usize) -> Result<Vec<DiskSpec>, SceneError> {
    let text = read(tasks)?;
    let (mut disks, mut taken) = (Vec::new(), [(); 2].map(|()| std::collections::HashMap::new()));
    for (number, line) in task_lines(&text).take(most) {
        let fault = |message: String| fault(tasks, number, message);
        let form = "expected a bucket, a map, its width and height, a start, a goal and a length";
        let (_, [width, height, places @ ..]) = task(line).ok_or_else(|| fault(form.to_owned()))?;
        if [width, height] != [map.width(), map.rows.len()] {
            return Err(fault(format!(
                "the task is for a map of {width} by {height}, but this one is {} by {}",
                map.width(),
                map.rows.len()
            )));
        }
        let mut point = |end: usize| {
            let (name, x, y) = (["start", "goal"][end], places[2 * end], places[2 * end + 1]);
            let message = match taken[end].insert([x, y], number) {
                _ if x >= width || y >= height => "is off the map".to_owned(),
                _ if map.is_blocked(x, y) => "is a blocked cell".to_owned(),
                Some(other) => format!("is that of line {other} too; ask for fewer disks"),
                None => return Ok([x, y]),
            };
            Err(fault(format!("the {name} ({x}, {y}) {message}")))
        };
        disks.push(disk([point(0)?, point(1)?]));
    }
    Ok(disks)
}

/// The scene for a map and the first `count` of its tasks; or else all of them, up to `usual`.
/// With no list, seeded tasks are dealt out.
pub(crate) fn import(
    map_path: &Path,
    tasks: Option<&Path>,
    count: Option<usize>,
    usual: usize,
) -> Result<Scene, SceneError> {
    if count.is_some_and(|count| !(1..=MAX_DISKS).contains(&count)) {
        return Err(SceneError::plain(format!(
            "the number of disks must be from 1 to {MAX_DISKS}"
        )));
    }
    let (map, blamed) = (map(map_path)?, tasks.unwrap_or(map_path));
    let (disks, noun) = match tasks {
        Some(tasks) => (listed(&map, tasks, count.unwrap_or(usual))?, "task"),
        None => (dealt(&map, count.unwrap_or(FEW)), "connected free cell"),
    };
    if disks.len() < count.unwrap_or(1) {
        return Err(SceneError::plain(format!(
            "it has only {}",
            wording::count(disks.len(), noun)
        ))
        .in_file(blamed));
    }
    let taken = wording::count(disks.len(), "task");
    let [min, max] = map.bounds();
    let draft = Draft {
        name: stem(map_path),
        description: match tasks {
            Some(tasks) => format!("A MovingAI map, with the first {taken} of {}.", stem(tasks)),
            None => format!("A MovingAI map, with {taken} dealt out at random."),
        },
        max_speed: Some(SPEED),
        // Among many walls, the separating lines are noise.
        layers: Some(Layers::default().with(Layer::Lines, false)),
        arena: Some(Arena { min: min.as_slice().to_vec(), max: max.as_slice().to_vec() }),
        map: Some(Arc::new(map)),
        disks,
        ..Draft::default()
    };
    draft.check().map_err(|error| error.in_file(blamed))
}

pub(crate) fn is_benchmark(path: &Path) -> bool {
    has_ending(path, "map") || has_ending(path, "scen")
}

/// The map and its tasks, given one of them. The other is looked for in the same folder.
pub(crate) fn pair(path: &Path) -> Result<(PathBuf, Option<PathBuf>), SceneError> {
    let map_of = |tasks: &Path| {
        let text = read(tasks).ok()?;
        let name = task(task_lines(&text).next()?.1)?.0.rsplit(['/', '\\']).next()?;
        Some(tasks.with_file_name(name))
    };
    if has_ending(path, "scen") {
        let missing =
            SceneError::plain("its map does not lie beside it; put the two files in one folder");
        let map = map_of(path).filter(|map| map.is_file()).ok_or(missing.in_file(path))?;
        return Ok((map, Some(path.to_owned())));
    }
    let folder = crate::export::folder_of(path).read_dir().into_iter().flatten().flatten();
    let mut lists =
        Vec::from_iter(folder.map(|entry| entry.path()).filter(|other| has_ending(other, "scen")));
    lists.sort();
    let is_for_it =
        |tasks: &PathBuf| map_of(tasks).is_some_and(|map| map.file_name() == path.file_name());
    Ok((path.to_owned(), lists.into_iter().find(is_for_it)))
}
