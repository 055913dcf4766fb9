//! The input and the output of the joint search.

use std::sync::Arc;

use crate::geometry::{Vector, VectorExt, segment_distance};
use crate::tree::Disk;
use crate::world::{Vector2, World};

/// The search works in three coordinates. In 2D the third is 0, and above 3D the rest are left as
/// they are.
pub(in crate::strategy) type Point = Vector<3>;

#[derive(Clone)]
pub(in crate::strategy) struct Robot {
    pub(in crate::strategy) disk: Disk,
    pub(in crate::strategy) radius: f64,
    pub(in crate::strategy) start: Point,
    pub(in crate::strategy) goal: Point,
    /// Its planned path. If the goal is outside the searched region, the robot has to get only as far
    /// as where this path leaves the region.
    pub(in crate::strategy) path: Vec<Vector2>,
}

/// How much of the free space a search covers.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::strategy) enum Extent {
    /// The part around the robots that has this many points of the fine graph. The search is brief.
    Local(usize),
    /// All that the robots can reach. The search tries every roadmap with its full budget.
    Whole,
}

#[derive(Clone)]
pub(in crate::strategy) struct Problem {
    pub(in crate::strategy) world: Arc<World>,
    /// The robots to plan for, with those of the deadlock first.
    pub(in crate::strategy) robots: Vec<Robot>,
    /// The centres and radii of other disks, which stay where they are.
    pub(in crate::strategy) standing: Vec<(Point, f64)>,
    /// A box that the robots stay inside: the arena, or the navmesh's frame.
    pub(in crate::strategy) frame: [Vector2; 2],
    pub(in crate::strategy) dimension: usize,
    pub(in crate::strategy) extent: Extent,
    /// The search first tries to keep this clearance around each robot, as far as its start and its goal
    /// have it.
    pub(in crate::strategy) margin: f64,
    pub(in crate::strategy) mean_radius: f64,
    /// The rounding tolerance near the robots.
    pub(in crate::strategy) rounding: f64,
}

impl Problem {
    pub(super) fn is_planar(&self) -> bool {
        self.dimension == 2
    }

    /// The length that sets the roadmaps' resolution: the largest radius, but not a tiny one.
    pub(super) fn scale(&self) -> f64 {
        self.robots.iter().map(|robot| robot.radius).fold(0.25 * self.mean_radius, f64::max)
    }

    /// The least distance between the centres of two disks whose radii add up to `radii`.
    pub(super) fn contact(&self, radii: f64) -> f64 {
        contact(radii, self.rounding)
    }
}

/// Disks may touch, up to rounding. Points stay far enough apart to count as distinct.
pub(super) fn contact(radii: f64, rounding: f64) -> f64 {
    (radii - 0.4 * rounding).max(500.0 * rounding)
}

/// One robot goes along a straight line.
#[derive(Clone, Copy)]
pub(super) struct Move {
    /// An index into [`Problem::robots`].
    pub(super) robot: usize,
    pub(super) from: Point,
    pub(super) to: Point,
}

impl Move {
    /// The moves of a robot along a polyline.
    pub(super) fn along(robot: usize, points: &[Point]) -> impl Iterator<Item = Self> {
        let pieces = points.windows(2).filter(|ends| ends[0] != ends[1]);
        pieces.map(move |ends| Self { robot, from: ends[0], to: ends[1] })
    }

    pub(super) fn distance_to_point(&self, point: Point) -> f64 {
        (self.from - point).closest_approach(self.to - point)
    }

    /// The least distance between the two lines, whenever the robots travel them.
    pub(super) fn distance_to(&self, other: &Self) -> f64 {
        segment_distance([self.from, self.to], [other.from, other.to])
    }
}

/// Why the joint search returned no plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum NoPlan {
    /// The search ran out of its budget of states. A plan may exist.
    Budget,
    /// The search was exhaustive: on the finest roadmap there is no plan in which one robot moves at
    /// a time.
    FinestRoadmap,
}

impl std::fmt::Display for NoPlan {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Budget => "no plan found within the budget",
            Self::FinestRoadmap => "no plan on the finest roadmap",
        })
    }
}
