//! The exact boundaries of the obstacles and the map, in an R-tree, so that a local query stays
//! cheap in a large world.

use geo::{Distance, Euclidean, Line};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, PointDistance, RTree, RTreeObject};

use super::{Environment, Obstacle, Vector2, WorldPart};
use crate::geometry::VectorExt;

/// A capsule: all points within `radius` of a segment. A polygon's side has radius 0, and a circle
/// has both ends at its centre. A capsule is convex, so it lies wholly behind the tangent at its
/// nearest point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wall {
    pub(crate) ends: [Vector2; 2],
    pub(crate) radius: f64,
    pub(crate) part: WorldPart,
}

impl Wall {
    /// The nearest point of the segment.
    pub(crate) fn closest_point(&self, at: Vector2) -> Vector2 {
        let ([from, to], along) = (self.ends, self.ends[1] - self.ends[0]);
        let share = (at - from).dot(&along) / along.norm_squared();
        if share > 0.0 { from.toward(to, share.min(1.0)) } else { from }
    }

    /// The direction away from the wall at a point, and the distance to it.
    #[inline]
    pub(crate) fn away(&self, at: Vector2) -> (Vector2, f64) {
        let offset = at - self.closest_point(at);
        let length = offset.norm();
        (if length > 0.0 { offset / length } else { Vector2::x() }, length - self.radius)
    }

    /// The distance from the segment between two points.
    pub(crate) fn distance(&self, from: Vector2, to: Vector2) -> f64 {
        if from == to {
            return self.away(from).1;
        }
        let [path, own] = [[from, to], self.ends].map(|[a, b]| Line::new((a.x, a.y), (b.x, b.y)));
        Euclidean.distance(&path, &own) - self.radius
    }
}

fn envelope([a, b]: [Vector2; 2], reach: f64) -> AABB<[f64; 2]> {
    AABB::from_corners(a.inf(&b).add_scalar(-reach).into(), a.sup(&b).add_scalar(reach).into())
}

/// The walls of an index whose bounding box is within `reach` of a segment's bounding box.
pub(crate) fn walls_around(
    walls: &RTree<Wall>,
    from: Vector2,
    to: Vector2,
    reach: f64,
) -> impl Iterator<Item = &Wall> {
    walls.locate_in_envelope_intersecting(envelope([from, to], reach.clamp(0.0, 1e300)))
}

/// The wall of an index that is nearest to a point. `RTree::nearest_neighbor` would be faster, but it prunes
/// by a bound that rounding can put below the distance to a corner, and then returns a farther wall.
pub(crate) fn nearest_wall(walls: &RTree<Wall>, at: Vector2) -> Option<&Wall> {
    walls.nearest_neighbor_iter(at.into()).next()
}

impl RTreeObject for Wall {
    type Envelope = AABB<[f64; 2]>;

    fn envelope(&self) -> Self::Envelope {
        envelope(self.ends, self.radius)
    }
}

impl PointDistance for Wall {
    fn distance_2(&self, point: &[f64; 2]) -> f64 {
        self.away(Vector2::from(*point)).1.max(0.0).powi(2)
    }
}

#[derive(Debug, Default)]
pub(crate) struct Walls {
    walls: RTree<Wall>,
    /// Each obstacle's bounding box, with its index.
    obstacles: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
    /// The map's blocked cells as rectangles, each given by its minimum and maximum corners.
    pub(crate) blocks: Vec<[Vector2; 2]>,
}

/// The sides of a closed outline.
pub(super) fn sides(corners: &[Vector2]) -> impl Iterator<Item = [Vector2; 2]> {
    corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

impl Walls {
    pub(super) fn new(environment: &Environment) -> Self {
        let edges = environment.map.iter().flat_map(|map| map.edges());
        let mut walls =
            Vec::from_iter(edges.map(|ends| Wall { ends, radius: 0.0, part: WorldPart::Map }));
        let mut boxes = Vec::new();
        for (index, obstacle) in environment.obstacles.iter().enumerate() {
            let (part, [min, max]) = (WorldPart::Obstacle(index), obstacle.bounds());
            boxes.push(GeomWithData::new(Rectangle::from_corners(min.into(), max.into()), index));
            match *obstacle {
                Obstacle::Circle { center, radius } => {
                    walls.push(Wall { ends: [center; 2], radius, part })
                }
                Obstacle::Segment { from, to, thickness } => {
                    walls.push(Wall { ends: [from, to], radius: 0.5 * thickness, part })
                }
                _ => walls.extend(sides(&obstacle.outline(1.0)).map(|ends| Wall {
                    ends,
                    radius: 0.0,
                    part,
                })),
            }
        }
        let blocks = environment.blocks();
        Self { walls: RTree::bulk_load(walls), obstacles: RTree::bulk_load(boxes), blocks }
    }

    pub(crate) fn nearest(&self, at: Vector2) -> Option<&Wall> {
        nearest_wall(&self.walls, at)
    }

    /// The walls whose bounding box is within `reach` of a segment's bounding box.
    pub(crate) fn around(
        &self,
        from: Vector2,
        to: Vector2,
        reach: f64,
    ) -> impl Iterator<Item = &Wall> {
        walls_around(&self.walls, from, to, reach)
    }

    /// The walls that are nearer than `reach` to a segment.
    pub(crate) fn within(
        &self,
        from: Vector2,
        to: Vector2,
        reach: f64,
    ) -> impl Iterator<Item = &Wall> {
        self.around(from, to, reach).filter(move |wall| wall.distance(from, to) < reach)
    }

    pub(super) fn obstacles_around(&self, at: Vector2) -> impl Iterator<Item = usize> {
        self.obstacles
            .locate_in_envelope_intersecting(envelope([at; 2], 0.0))
            .map(|entry| entry.data)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn the_nearest_wall_is_found_even_if_its_nearest_point_is_a_corner() {
        let mut random = Random(3);
        let mut point = || Vector2::from_fn(|_, _| 32.0 * random.unit() - 16.0);
        let thin = |min: Vector2| Obstacle::Box { min, max: min + Vector2::new(6.3, 0.002) };
        let obstacles = (0..12).map(|_| thin(point())).collect();
        let walls = Walls::new(&Environment { obstacles, ..Environment::default() });
        for at in (0..20_000).map(|_| point()) {
            let least =
                walls.walls.iter().map(|wall| wall.away(at).1).fold(f64::INFINITY, f64::min);
            assert!((walls.nearest(at).unwrap().away(at).1 - least).abs() < 1e-12);
        }
    }
}
