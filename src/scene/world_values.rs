//! The arena, an obstacle and the map, each read from one node.

use super::node::{Node, Value};
use super::values::{Misread, expected, list, number, point, text};
use super::{MAX_CORNERS, MAX_MAP_SIDE, MAX_OBSTACLES};
use crate::wording;
use crate::world::{Arena, Map, Obstacle, Vector2};

/// The values of a struct's fields, all of which must be given.
fn fields<'a, const N: usize>(
    node: Node<'a>,
    names: [&str; N],
    example: &str,
) -> Result<[Node<'a>; N], Misread<'a>> {
    let Some(Value::Fields(given)) = node.open() else { return Err(expected(node, example)) };
    let mut found: [Option<Node<'a>>; N] = [None; N];
    for (name, value) in given {
        let Some(place) = names.iter().position(|&known| known == name) else {
            return Err((
                value,
                format!(
                    "there is no field {}; {}",
                    wording::quoted(name),
                    wording::suggestion(name, &names)
                ),
            ));
        };
        if std::mem::replace(&mut found[place], value.given()).is_some() {
            return Err((value, format!("`{name}` is given twice; keep one")));
        }
    }
    match found.iter().position(Option::is_none) {
        Some(missing) => {
            Err((node, format!("`{}` is missing; expected {example}", names[missing])))
        }
        None => Ok(found.map(|value| value.unwrap_or(node))),
    }
}

fn flat(node: Node<'_>) -> Result<Vector2, Misread<'_>> {
    match point(node)?[..] {
        [x, y] => Ok(Vector2::new(x, y)),
        _ => {
            Err(expected(node, "two numbers, since walls stand in the plane of the first two axes"))
        }
    }
}

pub(super) fn arena(node: Node<'_>) -> Result<Arena, Misread<'_>> {
    let [min, max] = fields(node, ["min", "max"], "an arena such as (min: (-8, -5), max: (8, 5))")?;
    Ok(Arena { min: point(min)?, max: point(max)? })
}

pub(super) fn obstacle(node: Node<'_>) -> Result<Obstacle, Misread<'_>> {
    const KINDS: [&str; 3] = ["Box", "Circle", "Polygon"];
    let name = node
        .text()
        .trim_start_matches("r#")
        .split(|c: char| !c.is_alphanumeric())
        .next()
        .unwrap_or("");
    match KINDS.iter().position(|kind| kind.eq_ignore_ascii_case(name)) {
        Some(0) => {
            let [min, max] = fields(node, ["min", "max"], "Box(min: (0, 0), max: (2, 1))")?;
            Ok(Obstacle::Box { min: flat(min)?, max: flat(max)? })
        }
        Some(1) => {
            let [center, radius] =
                fields(node, ["center", "radius"], "Circle(center: (5, 3), radius: 1)")?;
            Ok(Obstacle::Circle { center: flat(center)?, radius: number(radius)? })
        }
        Some(_) => {
            let [points] = fields(node, ["points"], "Polygon(points: [(0, 0), (2, 0), (0, 2)])")?;
            Ok(Obstacle::Polygon {
                points: list(points, MAX_CORNERS)?
                    .into_iter()
                    .map(flat)
                    .collect::<Result<_, _>>()?,
            })
        }
        None => Err((
            node,
            format!(
                "there is no kind of obstacle {}; {}",
                wording::quoted(name),
                wording::suggestion(name, &KINDS)
            ),
        )),
    }
}

pub(super) fn obstacles(node: Node<'_>) -> Result<Vec<Obstacle>, Misread<'_>> {
    list(node, MAX_OBSTACLES)?.into_iter().map(obstacle).collect()
}

pub(super) fn map(node: Node<'_>) -> Result<Map, Misread<'_>> {
    let example = "a map such as (origin: (0, 0), cell: 1, rows: [\"..#\", \"#..\"])";
    let [origin, cell, rows] = fields(node, ["origin", "cell", "rows"], example)?;
    let rows = list(rows, MAX_MAP_SIDE)?.into_iter().map(text).collect::<Result<_, _>>()?;
    Ok(Map { origin: flat(origin)?, cell: number(cell)?, rows })
}
