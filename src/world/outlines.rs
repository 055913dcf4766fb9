//! Measures how intricate the walls' outlines are, far more cheaply than building a navmesh of them.

use std::ops::ControlFlow;

use rstar::primitives::{GeomWithData, Line};
use rstar::{RTree, RTreeObject};

use super::walls::sides;
use super::{Obstacle, Vector2, World, box_corners};

/// How far the navmesh's outline of a round obstacle may deviate from it, in mean radii.
pub(super) const OUTLINE_ERROR: f64 = 0.02;

/// The number of corners from which a navmesh of these obstacles and map blocks is built.
pub(crate) fn outline_corners(
    obstacles: &[Obstacle],
    blocks: &[[Vector2; 2]],
    mean_radius: f64,
) -> usize {
    let corners = |obstacle: &Obstacle| obstacle.outline(OUTLINE_ERROR * mean_radius).len();
    obstacles.iter().map(corners).sum::<usize>() + 4 * blocks.len()
}

/// Numbers of pairs of the outlines' sides. Pairs within the map are left out, since they are few.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct SidePairs {
    /// Their bounding boxes overlap.
    pub(crate) near: usize,
    /// They belong to different outlines, and cross or touch.
    pub(crate) crossing: usize,
}

/// A side, with its own index and that of its outline.
type Side = GeomWithData<Line<[f64; 2]>, (usize, usize)>;

/// Whether two sides whose bounding boxes overlap have a point in common, up to rounding.
fn meet(a: &Side, b: &Side) -> bool {
    let straddles = |a: &Line<[f64; 2]>, b: &Line<[f64; 2]>| {
        let turn = |[x, y]: [f64; 2]| {
            (a.to[0] - a.from[0]) * (y - a.from[1]) - (a.to[1] - a.from[1]) * (x - a.from[0])
        };
        turn(b.from) * turn(b.to) <= 0.0
    };
    straddles(a.geom(), b.geom()) && straddles(b.geom(), a.geom())
}

impl SidePairs {
    /// Stops soon after either number exceeds its limit.
    pub(crate) fn count(
        obstacles: &[Obstacle],
        blocks: &[[Vector2; 2]],
        mean_radius: f64,
        limits: Self,
    ) -> Self {
        let outlines = obstacles.iter().map(|shape| shape.outline(OUTLINE_ERROR * mean_radius));
        let outlines = outlines.chain(blocks.iter().map(|&block| box_corners(block).to_vec()));
        let mut all = Vec::<Side>::new();
        for (outline, corners) in outlines.enumerate() {
            for [from, to] in sides(&corners) {
                all.push(Side::new(Line::new(from.into(), to.into()), (all.len(), outline)));
            }
        }
        let of_obstacles = all.partition_point(|side| side.data.1 < obstacles.len());
        let index = RTree::bulk_load(all[..of_obstacles].to_vec());
        // A pair of obstacles' sides is found from both, and a pair with the map's from that alone.
        let (mut twice_near, mut twice_crossing) = (0, 0);
        for side in &all {
            let weight = if side.data.0 < of_obstacles { 1 } else { 2 };
            _ = index.locate_in_envelope_intersecting_int(side.envelope(), |other| {
                twice_near += weight * usize::from(other.data.0 != side.data.0);
                twice_crossing +=
                    weight * usize::from(other.data.1 != side.data.1 && meet(side, other));
                ControlFlow::<()>::Continue(())
            });
            if twice_near / 2 > limits.near || twice_crossing / 2 > limits.crossing {
                break;
            }
        }
        Self { near: twice_near / 2, crossing: twice_crossing / 2 }
    }
}

impl World {
    /// About how many sides are tested to find whether a disk penetrates a wall.
    pub(crate) fn penetration_tests(&self, at: Vector2, radius: f64) -> usize {
        /// A polygon's sides are tested for containment this many times faster than for distance.
        const SPEEDUP: usize = 10;
        let containment = |index: usize| match &self.environment.obstacles[index] {
            Obstacle::Polygon { points } => 1 + points.len() / SPEEDUP,
            _ => 1,
        };
        self.walls.around(at, at, radius).count()
            + self.walls.obstacles_around(at).map(containment).sum::<usize>()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn crossings_are_counted_among_obstacles_and_with_the_map() {
        let corners = [[[-5.0, 0.0], [5.0, 1.0]], [[0.0, -5.0], [1.0, 5.0]]];
        let corners = corners.map(|pair| pair.map(Vector2::from));
        let bars = corners.map(|[min, max]| Obstacle::Box { min, max });
        let limits = SidePairs { near: 100, crossing: 100 };
        assert_eq!(SidePairs::count(&bars, &[], 1.0, limits), SidePairs { near: 12, crossing: 4 });
        let with_map = SidePairs::count(&bars[..1], &corners[1..], 1.0, limits);
        assert_eq!(with_map, SidePairs { near: 8, crossing: 4 });
    }
}
