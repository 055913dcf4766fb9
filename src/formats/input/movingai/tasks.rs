//! Parses a MovingAI `.scen` file: a list of starts and goals on a map.

use std::collections::HashSet;

use crate::formats::input::file::{InputFile, numbered_lines};
use crate::formats::input::random_tasks::Task;
use crate::scene::SceneError;
use crate::wording;
use crate::world::Map;

/// A task list starts with a task that names a `.map` file, or with a `version` line and any task.
pub(super) fn recognizes(file: &InputFile) -> bool {
    let has_version = file.lines().next().is_some_and(is_version_line);
    map_name(file).is_some_and(|name| has_version || name.ends_with(".map"))
}

/// The file name, without any folder, of the map that the list's first task refers to.
pub(super) fn map_name(list: &InputFile) -> Option<&str> {
    let (_, line) = task_lines(list.text().ok()?).next()?;
    parse_task(line)?.0.rsplit(['/', '\\']).next()
}

fn is_version_line(line: &str) -> bool {
    line.get(.."version".len()).is_some_and(|word| word.eq_ignore_ascii_case("version"))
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

/// How many tasks the list has.
pub(super) fn count(list: &InputFile) -> usize {
    task_lines(list.text().unwrap_or_default()).count()
}

/// The list's first `max_count` tasks. Lists for a single robot use cells many times, so a task that
/// repeats an earlier start or goal is skipped. If any is, a note on that is returned too.
pub(super) fn parse(
    map: &Map,
    list: &InputFile,
    max_count: usize,
) -> Result<(Vec<Task>, Option<String>), SceneError> {
    let (mut tasks, mut skipped, mut used) = (Vec::new(), Vec::new(), HashSet::new());
    let (width, height) = (map.width(), map.rows.len());
    for (number, line) in task_lines(list.text()?) {
        if tasks.len() == max_count {
            break;
        }
        let error = |message: String| list.error_at(number, message);
        let expected =
            "expected a bucket, a map, its width and height, a start, a goal and a length";
        let (_, [columns, rows, coordinates @ ..]) =
            parse_task(line).ok_or_else(|| error(expected.to_owned()))?;
        // Some lists give the size as 0 by 0.
        if ![[width, height], [0, 0]].contains(&[columns, rows]) {
            return Err(error(format!(
                "the task is for a map of {columns} by {rows}, but this one is {width} by {height}"
            )));
        }
        let cell = |end: usize| {
            let (name, x, y) =
                (["start", "goal"][end], coordinates[2 * end], coordinates[2 * end + 1]);
            let message = match x < width && y < height {
                false => "is off the map",
                true if map.is_blocked(x, y) => "is a blocked cell",
                true => return Ok([x, y]),
            };
            Err(error(format!("the {name} ({x}, {y}) {message}")))
        };
        let task = [cell(0)?, cell(1)?];
        let ends = [(0, task[0]), (1, task[1])];
        if ends.iter().any(|end| used.contains(end)) {
            skipped.push(number);
        } else {
            used.extend(ends);
            tasks.push(task);
        }
    }
    let note = skipped.first().map(|first| {
        format!(
            "skipped {} with the start or goal of an earlier one (the first on line {first})",
            wording::count(skipped.len(), "task")
        )
    });
    Ok((tasks, note))
}
