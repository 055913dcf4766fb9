//! Starts and goals on a MovingAI map: parsed from a `.scen` task list, or chosen at random.

use std::collections::HashMap;

use crate::formats::input::file::{InputFile, numbered_lines};
use crate::random::Random;
use crate::scene::{DiskSpec, SceneError};
use crate::world::Map;

/// The disks' radius, in cells. Up to a radius of 0.35, disks can make any simultaneous grid moves
/// without touching.
const RADIUS: f64 = 0.3;

/// A task list has a `version` line, and then a task.
pub(super) fn recognizes(file: &InputFile) -> bool {
    file.lines().next().is_some_and(is_version_line) && map_name(file).is_some()
}

/// The file name, without any folder, of the map that the list's first task refers to.
pub(super) fn map_name(list: &InputFile) -> Option<&str> {
    let (_, line) = task_lines(list.text().ok()?).next()?;
    parse_task(line)?.0.rsplit(['/', '\\']).next()
}

fn is_version_line(line: &str) -> bool {
    line.to_lowercase().starts_with("version")
}

/// Splits a task's line into the map's name and six numbers: the map's width and height, the
/// start's x and y, and the goal's x and y. The bucket (first) and path length (last) are skipped.
fn parse_task(line: &str) -> Option<(&str, [usize; 6])> {
    // Words are taken from the right, since the map's name may contain spaces.
    let mut rest = line.split_once(char::is_whitespace)?.1;
    let mut pop_word = || {
        let word;
        (rest, word) = rest.trim_end().rsplit_once(char::is_whitespace)?;
        Some(word)
    };
    pop_word()?;
    let mut numbers = [0; 6];
    for number in numbers.iter_mut().rev() {
        *number = pop_word()?.parse().ok()?;
    }
    Some((rest.trim(), numbers))
}

fn task_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    numbered_lines(text).filter(|(_, line)| !is_version_line(line))
}

/// A disk with the given start and goal cells. A map's rows run downward, and a scene's y upward.
fn disk(cells: [[usize; 2]; 2]) -> DiskSpec {
    let [start, goal] = cells.map(|[x, y]| vec![x as f64, 0.0 - y as f64]);
    DiskSpec { radius: RADIUS, ..DiskSpec::new(start, Some(goal)) }
}

/// Up to `max_count` disks whose starts and goals are seeded random cells of the largest connected
/// free region, so that every goal can be reached.
pub(super) fn random(map: &Map, max_count: usize) -> Vec<DiskSpec> {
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
    largest
        .into_iter()
        .zip(goals)
        .take(max_count)
        .map(|(start, goal)| disk([start, goal]))
        .collect()
}

/// A disk for each of the list's first `max_count` tasks.
pub(super) fn parse(
    map: &Map,
    list: &InputFile,
    max_count: usize,
) -> Result<Vec<DiskSpec>, SceneError> {
    let text = list.text()?;
    let (mut disks, mut line_of_cell) = (Vec::new(), [(); 2].map(|()| HashMap::new()));
    for (number, line) in task_lines(text).take(max_count) {
        let error = |message: String| list.error_at(number, message);
        let expected =
            "expected a bucket, a map, its width and height, a start, a goal and a length";
        let (_, [width, height, coordinates @ ..]) =
            parse_task(line).ok_or_else(|| error(expected.to_owned()))?;
        if [width, height] != [map.width(), map.rows.len()] {
            return Err(error(format!(
                "the task is for a map of {width} by {height}, but this one is {} by {}",
                map.width(),
                map.rows.len()
            )));
        }
        let mut point = |end: usize| {
            let (name, x, y) =
                (["start", "goal"][end], coordinates[2 * end], coordinates[2 * end + 1]);
            let message = match line_of_cell[end].insert([x, y], number) {
                _ if x >= width || y >= height => "is off the map".to_owned(),
                _ if map.is_blocked(x, y) => "is a blocked cell".to_owned(),
                Some(other) => format!("is also used on line {other}; ask for fewer disks"),
                None => return Ok([x, y]),
            };
            Err(error(format!("the {name} ({x}, {y}) {message}")))
        };
        disks.push(disk([point(0)?, point(1)?]));
    }
    Ok(disks)
}
