//! The arena, the obstacles, the map and the fixed disks, as a scene gives them.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use geo::{Area, Contains, LineString, TriangulateEarcut, Validation};

use super::{Map, Vector2};
use crate::geometry::VectorExt;
use crate::tree::Disk;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Environment {
    pub(crate) arena: Option<Arena>,
    pub(crate) obstacles: Vec<Obstacle>,
    pub(crate) map: Option<Arc<Map>>,
    /// The disks that never move, in ascending order.
    pub(crate) fixed: Vec<Disk>,
    /// The minimum height of a centre. It does not count as a wall, since every strategy supports
    /// it.
    pub(crate) floor: Option<f64>,
    /// The downwash factor. It must equal the group's.
    pub(crate) downwash: Option<f64>,
}

/// The box that contains all disks, in all of the scene's dimensions.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Arena {
    pub(crate) min: Vec<f64>,
    pub(crate) max: Vec<f64>,
}

/// The plane on which coordinate `axis` equals `at`.
#[derive(Clone, Copy)]
pub(crate) struct ArenaSide {
    pub(crate) axis: usize,
    /// 1 if the arena lies toward higher values, and -1 if toward lower ones.
    pub(crate) inward: f64,
    pub(crate) at: f64,
}

impl ArenaSide {
    /// Negative outside the arena.
    pub(crate) fn distance(&self, point: &[f64]) -> f64 {
        self.inward * (point[self.axis] - self.at)
    }
}

impl std::fmt::Display for ArenaSide {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let names =
            [["left side", "right side"], ["lower side", "upper side"], ["underside", "ceiling"]];
        let at = crate::wording::number(self.at);
        match names.get(self.axis) {
            Some(names) => {
                let (name, axis) =
                    (names[usize::from(self.inward < 0.0)], ["x", "y", "z"][self.axis]);
                write!(f, "the arena's {name} ({axis} = {at})")
            }
            None => write!(f, "the arena's side at {at} on axis {}", self.axis + 1),
        }
    }
}

/// A 2D shape. Above 2D it is extruded without limit along the other axes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Obstacle {
    /// A rectangle along the axes.
    Box {
        /// Its lower left corner.
        min: Vector2,
        /// Its upper right corner.
        max: Vector2,
    },
    /// A round pillar.
    Circle {
        /// Its centre.
        center: Vector2,
        /// Above 0.
        radius: f64,
    },
    /// A polygon that does not cross itself.
    Polygon {
        /// Its corners, in order around it.
        points: Vec<Vector2>,
    },
    /// A thin wall with round ends.
    Segment {
        /// One end.
        from: Vector2,
        /// The other end.
        to: Vector2,
        /// It may be 0.
        thickness: f64,
    },
}

/// What a wall belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WorldPart {
    Arena,
    Obstacle(usize),
    Map,
    Floor,
}

impl std::fmt::Display for WorldPart {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Arena => f.write_str("the arena's wall"),
            Self::Obstacle(index) => write!(f, "obstacle {}", index + 1),
            Self::Floor => f.write_str("the ground below `floor`"),
            Self::Map => f.write_str("a blocked cell of the map"),
        }
    }
}

impl Environment {
    pub(crate) fn has_walls(&self) -> bool {
        self.arena.is_some() || !self.obstacles.is_empty() || self.map.is_some()
    }

    /// Whether whole clusters can move anywhere, as the paper's method needs.
    pub(crate) fn is_open(&self) -> bool {
        !self.has_walls() && self.fixed.is_empty()
    }

    /// The sides that bound the arena. A floor inside the arena replaces its underside, so that a
    /// drone can stand on the ground.
    pub(crate) fn arena_sides(&self) -> impl Iterator<Item = ArenaSide> {
        let ranges = self.arena.iter().flat_map(|arena| arena.min.iter().zip(&arena.max));
        ranges.enumerate().flat_map(|(axis, (&min, &max))| {
            let is_replaced = axis == 2 && self.floor.is_some_and(|floor| floor >= min);
            let sides =
                [(1.0, min), (-1.0, max)].map(|(inward, at)| ArenaSide { axis, inward, at });
            sides.into_iter().skip(usize::from(is_replaced))
        })
    }

    /// A point's distance from the arena's nearest side, with heights divided by the downwash.
    /// Negative outside. For a planar point, only the first two axes count.
    pub(super) fn depth(&self, point: &[f64]) -> f64 {
        let depth = |side: ArenaSide| side.distance(point) / self.half_extent(side.axis);
        self.arena_sides()
            .filter(|side| side.axis < point.len())
            .map(depth)
            .fold(f64::INFINITY, f64::min)
    }

    /// A body's half-extent along an axis, in radii: the downwash factor for height, or else 1.
    pub(super) fn half_extent(&self, axis: usize) -> f64 {
        self.downwash.filter(|_| axis == 2).unwrap_or(1.0)
    }

    /// This environment with heights divided by the downwash, which makes the bodies spheres.
    pub(crate) fn height_scaled(&self) -> Self {
        let (mut environment, by) = (self.clone(), self.half_extent(2));
        let ends = environment.arena.iter_mut().flat_map(|arena| [&mut arena.min, &mut arena.max]);
        ends.filter_map(|corner| corner.get_mut(2))
            .chain(&mut environment.floor)
            .for_each(|height| *height /= by);
        Self { downwash: None, ..environment }
    }

    /// The map's blocked cells as rectangles, each given by its minimum and maximum corners.
    pub(crate) fn blocks(&self) -> Vec<[Vector2; 2]> {
        self.map.as_ref().map_or(Vec::new(), |map| map.rectangles())
    }

    /// The lowest and the highest corner of the map and of each obstacle.
    pub(crate) fn extremes(&self) -> impl Iterator<Item = Vector2> {
        let map = self.map.iter().map(|map| map.bounds());
        self.obstacles.iter().map(Obstacle::bounds).chain(map).flatten()
    }
}

impl Arena {
    pub(crate) fn bounds(&self) -> [Vector2; 2] {
        [&self.min, &self.max].map(|corner| Vector2::new(corner[0], corner[1]))
    }
}

pub(super) fn polygon(points: &[Vector2]) -> geo::Polygon {
    geo::Polygon::new(
        LineString::from_iter(points.iter().map(|point| (point.x, point.y))),
        Vec::new(),
    )
}

/// Anticlockwise from the lowest corner.
pub(crate) fn box_corners([min, max]: [Vector2; 2]) -> [Vector2; 4] {
    [min, Vector2::new(max.x, min.y), max, Vector2::new(min.x, max.y)]
}

impl Obstacle {
    /// Its corners, anticlockwise. A circle becomes an inscribed polygon that deviates by at most
    /// `error`.
    pub(crate) fn outline(&self, error: f64) -> Vec<Vector2> {
        match *self {
            Self::Box { min, max } => box_corners([min, max]).to_vec(),
            Self::Circle { center, radius } => {
                let sides = (PI * (0.5 * radius / error).sqrt()).clamp(8.0, 256.0).ceil();
                let angles = (0..sides as usize).map(|corner| TAU * corner as f64 / sides);
                angles
                    .map(|angle| center + Vector2::new(angle.cos(), angle.sin()) * radius)
                    .collect()
            }
            Self::Segment { from, to, thickness } => {
                // Even with no thickness, the outline needs an inside.
                let radius = (0.5 * thickness).max(error / 400.0);
                let sides =
                    (0.25 * PI * (0.5 * radius / error).sqrt()).clamp(1.0, 64.0).ceil() * 2.0;
                let along = (to - from).direction(0.0).unwrap_or(Vector2::x());
                let cap = |end: Vector2, out: Vector2| {
                    (0..=sides as usize).map(move |corner| {
                        let (sin, cos) = (PI * corner as f64 / sides).sin_cos();
                        end + (Vector2::new(out.y, -out.x) * cos + out * sin) * radius
                    })
                };
                cap(to, along).chain(cap(from, -along)).collect()
            }
            Self::Polygon { ref points } => {
                let mut points = points.clone();
                points.dedup();
                if points.len() > 1 && points.first() == points.last() {
                    points.pop();
                }
                if polygon(&points).signed_area() < 0.0 {
                    points.reverse();
                }
                points
            }
        }
    }

    /// Convex quadrilaterals that tile its outline. A triangle repeats one corner.
    pub(crate) fn pieces(&self, error: f64) -> Vec<[Vector2; 4]> {
        if let Self::Box { min, max } = *self {
            return vec![box_corners([min, max])];
        }
        let piece = |triangle: geo::Triangle| {
            [0, 1, 2, 2]
                .map(|corner| triangle.to_array()[corner])
                .map(|at| Vector2::new(at.x, at.y))
        };
        polygon(&self.outline(error)).earcut_triangles_iter().map(piece).collect()
    }

    pub(crate) fn bounds(&self) -> [Vector2; 2] {
        match *self {
            Self::Box { min, max } => [min, max],
            Self::Circle { center, radius } => {
                [center.add_scalar(-radius), center.add_scalar(radius)]
            }
            Self::Polygon { ref points } => bounds(points.iter().copied()),
            Self::Segment { from, to, thickness } => [
                from.inf(&to).add_scalar(-0.5 * thickness),
                from.sup(&to).add_scalar(0.5 * thickness),
            ],
        }
    }

    /// Its size in memory, in bytes.
    pub(crate) fn memory_bytes(&self) -> usize {
        size_of::<Self>()
            + if let Self::Polygon { points } = self { size_of_val(&points[..]) } else { 0 }
    }

    pub(super) fn contains(&self, at: Vector2) -> bool {
        match *self {
            Self::Box { min, max } => min <= at && at <= max,
            Self::Circle { center, radius } => (at - center).norm() <= radius,
            Self::Polygon { ref points } => polygon(points).contains(&geo::Point::new(at.x, at.y)),
            Self::Segment { from, to, thickness } => {
                (from - at).closest_approach(to - at) <= 0.5 * thickness
            }
        }
    }

    /// Why its shape is invalid, if it is. Its coordinates must be finite.
    pub(crate) fn shape_error(&self) -> Option<&'static str> {
        match *self {
            Self::Box { min, max } => (min.x >= max.x || min.y >= max.y)
                .then_some("`min` must be below `max` on both axes"),
            Self::Circle { radius, .. } => (radius <= 0.0).then_some("the radius must be above 0"),
            Self::Segment { from, to, thickness } => (from == to)
                .then_some("`from` and `to` must differ")
                .or((thickness < 0.0).then_some("the thickness must not be negative")),
            Self::Polygon { .. } => match self.outline(1.0) {
                few if few.len() < 3 => Some("a polygon needs at least 3 different points"),
                points if !polygon(&points).is_valid() || polygon(&points).signed_area() == 0.0 => {
                    Some("the polygon crosses itself; list its corners in order around it")
                }
                _ => None,
            },
        }
    }
}

/// The bounding box of some points, as its minimum and maximum corners.
pub(crate) fn bounds(points: impl Iterator<Item = Vector2>) -> [Vector2; 2] {
    let empty = [Vector2::repeat(f64::INFINITY), Vector2::repeat(f64::NEG_INFINITY)];
    points.fold(empty, |[min, max], point| [min.inf(&point), max.sup(&point)])
}
