//! The fields of an arena, a map and each kind of obstacle, declared once for reading and writing.

use super::node::Node;
use super::serialized::Serialized;
use super::table::{enum_value, struct_value};
use super::values::{Labels, List, Point, ReadResult, ValueType, expected};
use crate::scene::limits::{MAX_CORNERS, MAX_MAP_SIDE, MAX_OBSTACLES};
use crate::world::{Arena, Map, Obstacle, Vector2};

struct_value! {
    ArenaValue for Arena, "an arena such as (min: (-8, -5), max: (8, 5))" {
        since 2, min: Required<Point>;
        since 2, max: Required<Point>;
    }
}

struct_value! {
    MapValue for Map, "a map such as (origin: (0, 0), cell: 1, rows: [\"..#\", \"#..\"])" {
        since 2, origin: Required<Point2D>;
        since 2, cell: Required<Number>;
        since 2, rows: Required<List<Text, MAX_MAP_SIDE, true>>;
    }
}

enum_value! {
    ObstacleValue for Obstacle, "kind of obstacle" {
        since 2, Box, "Box(min: (0, 0), max: (2, 1))" {
            since 2, min: Required<Point2D>;
            since 2, max: Required<Point2D>;
        }
        since 2, Circle, "Circle(center: (5, 3), radius: 1)" {
            since 2, center: Required<Point2D>;
            since 2, radius: Required<Number>;
        }
        since 2, Polygon, "Polygon(points: [(0, 0), (2, 0), (0, 2)])" {
            since 2, points: Required<List<Point2D, MAX_CORNERS>>;
        }
        since 3, Segment, "Segment(from: (0, 0), to: (4, 0), thickness: 0.1)" {
            since 3, from: Required<Point2D>;
            since 3, to: Required<Point2D>;
            since 3, thickness: OrDefault<Number>;
        }
    }
}

/// A list of obstacles, written one per line.
pub(super) struct ObstacleList;

impl ValueType for ObstacleList {
    type Value = Vec<Obstacle>;

    fn read<'a>(node: Node<'a>, labels: &Labels<'_>) -> ReadResult<'a, Vec<Obstacle>> {
        List::<ObstacleValue, MAX_OBSTACLES>::read(node, labels)
    }

    fn write(obstacles: &Vec<Obstacle>) -> Serialized<'_> {
        let entries = obstacles.iter().map(|obstacle| (obstacle, ObstacleValue::write(obstacle)));
        Serialized::Obstacles(entries.collect())
    }
}

/// A point in the plane of the first two axes, where walls are defined.
struct Point2D;

impl ValueType for Point2D {
    type Value = Vector2;

    fn read<'a>(node: Node<'a>, labels: &Labels<'_>) -> ReadResult<'a, Vector2> {
        match Point::read(node, labels)?[..] {
            [x, y] => Ok(Vector2::new(x, y)),
            _ => Err(expected(node, "two numbers, since walls use only the first two axes")),
        }
    }

    fn write(point: &Vector2) -> Serialized<'_> {
        Serialized::Point(point.as_slice())
    }
}
