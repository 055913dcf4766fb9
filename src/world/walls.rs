//! The exact edges of the obstacles and the map, indexed, so that a question about one place costs
//! the same in any size of world.

use geo::{Distance, Euclidean, Line};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, PointDistance, RTree, RTreeObject};

use super::{Flat, Obstacle, Part, Site};
use crate::geometry::VectorExt;

/// All within `radius` of a segment: an edge, or with both ends at one point a circle. Either is
/// convex, so it lies wholly behind the line through its nearest point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wall {
    pub(crate) ends: [Flat; 2],
    pub(crate) radius: f64,
    pub(crate) part: Part,
}

impl Wall {
    /// The nearest point of the segment.
    pub(super) fn foot(&self, at: Flat) -> Flat {
        let ([from, to], along) = (self.ends, self.ends[1] - self.ends[0]);
        let share = (at - from).dot(&along) / along.norm_squared();
        if share > 0.0 { from.toward(to, share.min(1.0)) } else { from }
    }

    /// The direction away from the wall at a point, and the distance to it.
    #[inline]
    pub(crate) fn away(&self, at: Flat) -> (Flat, f64) {
        let offset = at - self.foot(at);
        let length = offset.norm();
        (if length > 0.0 { offset / length } else { Flat::x() }, length - self.radius)
    }

    /// From a straight way.
    pub(super) fn distance(&self, from: Flat, to: Flat) -> f64 {
        if from == to {
            return self.away(from).1;
        }
        let [way, own] = [[from, to], self.ends].map(|[a, b]| Line::new((a.x, a.y), (b.x, b.y)));
        Euclidean.distance(&way, &own) - self.radius
    }
}

fn envelope([a, b]: [Flat; 2], reach: f64) -> AABB<[f64; 2]> {
    AABB::from_corners(a.inf(&b).add_scalar(-reach).into(), a.sup(&b).add_scalar(reach).into())
}

impl RTreeObject for Wall {
    type Envelope = AABB<[f64; 2]>;

    fn envelope(&self) -> Self::Envelope {
        envelope(self.ends, self.radius)
    }
}

impl PointDistance for Wall {
    fn distance_2(&self, point: &[f64; 2]) -> f64 {
        self.away(Flat::from(*point)).1.max(0.0).powi(2)
    }
}

#[derive(Debug, Default)]
pub(crate) struct Walls {
    walls: RTree<Wall>,
    /// The box around each obstacle, with its number.
    obstacles: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
    /// The map's blocked cells, each rectangle by its lowest corner and its highest.
    pub(crate) blocks: Vec<[Flat; 2]>,
}

/// The sides of a closed outline.
fn sides(corners: &[Flat]) -> impl Iterator<Item = [Flat; 2]> {
    corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

impl Walls {
    pub(super) fn new(site: &Site) -> Self {
        let edges = site.map.iter().flat_map(|map| map.edges());
        let mut walls =
            Vec::from_iter(edges.map(|ends| Wall { ends, radius: 0.0, part: Part::Map }));
        let mut boxes = Vec::new();
        for (index, obstacle) in site.obstacles.iter().enumerate() {
            let (part, [min, max]) = (Part::Obstacle(index), obstacle.bounds());
            boxes.push(GeomWithData::new(Rectangle::from_corners(min.into(), max.into()), index));
            match *obstacle {
                Obstacle::Circle { center, radius } => {
                    walls.push(Wall { ends: [center; 2], radius, part })
                }
                _ => walls.extend(sides(&obstacle.outline(1.0)).map(|ends| Wall {
                    ends,
                    radius: 0.0,
                    part,
                })),
            }
        }
        let blocks = site.map.as_ref().map_or(Vec::new(), |map| map.rectangles());
        Self { walls: RTree::bulk_load(walls), obstacles: RTree::bulk_load(boxes), blocks }
    }

    pub(crate) fn nearest(&self, at: Flat) -> Option<&Wall> {
        self.walls.nearest_neighbor(at.into())
    }

    /// Those whose box comes within `reach` of the box between two points.
    pub(crate) fn around(&self, from: Flat, to: Flat, reach: f64) -> impl Iterator<Item = &Wall> {
        self.walls.locate_in_envelope_intersecting(envelope([from, to], reach.clamp(0.0, 1e300)))
    }

    /// Those that a straight way comes nearer to than `reach`.
    pub(crate) fn within(&self, from: Flat, to: Flat, reach: f64) -> impl Iterator<Item = &Wall> {
        self.around(from, to, reach).filter(move |wall| wall.distance(from, to) < reach)
    }

    pub(super) fn obstacles_around(&self, at: Flat) -> impl Iterator<Item = usize> {
        self.obstacles
            .locate_in_envelope_intersecting(envelope([at; 2], 0.0))
            .map(|entry| entry.data)
    }
}
