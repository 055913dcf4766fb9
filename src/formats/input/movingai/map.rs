//! Parses a MovingAI `.map` file: a header with the grid's size, then one line for each row of cells.

use crate::formats::input::file::{InputFile, numbered_lines};
use crate::scene::{SceneError, map_size_error};
use crate::wording;
use crate::world::{Map, Vector2};

/// The header has at most four lines: `type`, `height`, `width` and `map`.
pub(super) fn recognizes(file: &InputFile) -> bool {
    let header = Vec::from_iter(file.lines().take(4).map(str::to_lowercase));
    header.iter().any(|line| line.starts_with("height")) && header.iter().any(|line| line == "map")
}

pub(super) fn parse(file: &InputFile) -> Result<Map, SceneError> {
    let text = file.text()?;
    let (mut lines, mut sides, mut last_line) = (numbered_lines(text), [None; 2], 1);
    for (number, line) in lines.by_ref() {
        let (lower, parse_side) =
            (line.to_lowercase(), |text: &str| text.parse::<usize>().ok().filter(|&side| side > 0));
        last_line = number;
        match Vec::from_iter(lower.split_whitespace().take(3))[..] {
            ["map"] => break,
            ["type", _] => {}
            ["width", value] if parse_side(value).is_some() => sides[0] = parse_side(value),
            ["height", value] if parse_side(value).is_some() => sides[1] = parse_side(value),
            _ => {
                return Err(file.error_at(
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
        return Err(file.error_at(last_line, "a map starts with its `height` and its `width`"));
    };
    map_size_error(width, height)
        .map_or(Ok(()), |message| Err(file.error_at(last_line, message)))?;
    let mut rows = Vec::new();
    for (number, line) in lines {
        if rows.len() == height {
            return Err(
                file.error_at(number, format!("the map has more rows than its height of {height}"))
            );
        }
        let cell = |letter: char| match letter.to_ascii_uppercase() {
            // League of Robot Runners maps mark the free cells where tasks appear with E and S.
            upper if upper == 'E' || Map::FREE.contains(upper) => Ok('.'),
            upper if Map::BLOCKED.contains(upper) => Ok('#'),
            _ => Err(file.error_at(
                number,
                format!(
                    "{letter:?} is not a valid cell; . G S E are free, and @ O T W are blocked"
                ),
            )),
        };
        let row: String = line.chars().map(cell).collect::<Result<_, _>>()?;
        if row.len() != width {
            return Err(file.error_at(
                number,
                format!(
                    "this row has {}, but the width is {width}",
                    wording::count(row.len(), "cell")
                ),
            ));
        }
        rows.push(row);
        last_line = number;
    }
    if rows.len() != height {
        return Err(file.error_at(
            last_line,
            format!(
                "the map has {}, but its height is {height}",
                wording::count(rows.len(), "row")
            ),
        ));
    }
    Ok(Map { origin: Vector2::zeros(), cell: 1.0, rows })
}
