//! Distance queries in the plane, against everything that the robots of a search must go around.

use rstar::RTree;

use super::problem::{Move, Point, Problem, Robot};
use crate::world::{Vector2, Wall, WorldPart, box_corners, nearest_wall, walls_around};

pub(super) struct FreeSpace<'a> {
    pub(super) problem: &'a Problem,
    /// [`Problem::scale`].
    pub(super) scale: f64,
    /// The sides of the frame and, in 2D, the standing disks.
    extra: RTree<Wall>,
}

impl<'a> FreeSpace<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        let (corners, part) = (box_corners(problem.frame), WorldPart::Arena);
        let sides =
            (0..4).map(|k| Wall { ends: [corners[k], corners[(k + 1) % 4]], radius: 0.0, part });
        let standing = problem.standing.iter().filter(|_| problem.is_planar());
        let circles = standing.map(|&(at, radius)| Wall { ends: [at.xy(); 2], radius, part });
        Self {
            problem,
            scale: problem.scale(),
            extra: RTree::bulk_load(sides.chain(circles).collect()),
        }
    }

    /// The problem with each robot's radius grown by the margin, or by less if its start or its goal
    /// would then overlap something.
    pub(super) fn with_margin(&self) -> Problem {
        let (problem, mut grown) = (self.problem, self.problem.clone());
        for robot in &mut grown.robots {
            let mut room = problem.margin;
            for end in [|robot: &Robot| robot.start, |robot: &Robot| robot.goal] {
                let at = end(robot);
                let others = problem.robots.iter().filter(|other| other.disk != robot.disk);
                let shared = others
                    .map(|other| 0.5 * ((end(other) - at).norm() - other.radius - robot.radius));
                let standing = problem
                    .standing
                    .iter()
                    .map(|other| (other.0 - at).norm() - other.1 - robot.radius);
                let [low, high] = self.height_range(robot.radius);
                let walls = [self.nearest(at.xy()).1 - robot.radius, at.z - low, high - at.z];
                room =
                    shared.chain(standing).chain(walls).fold(room, |room, gap| room.min(0.9 * gap));
            }
            robot.radius += room.max(0.0);
        }
        grown
    }

    /// The least distance from the centre of a disk to a wall. See `Group::wall_radius`.
    pub(super) fn wall_distance(&self, radius: f64) -> f64 {
        radius.max(1e-4 * self.problem.mean_radius) - 0.4 * self.problem.rounding
    }

    /// The direction away from the nearest wall, and the distance to it.
    pub(super) fn nearest(&self, at: Vector2) -> (Vector2, f64) {
        let walls = [self.problem.world.walls.nearest(at), nearest_wall(&self.extra, at)];
        let nearest = walls.into_iter().flatten().map(|wall| wall.away(at));
        nearest.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((Vector2::x(), f64::INFINITY))
    }

    /// Whether a disk can slide from one point to another.
    pub(super) fn is_clear(&self, from: Vector2, to: Vector2, radius: f64) -> bool {
        let reach = self.wall_distance(radius);
        let walls = self.problem.world.walls.around(from, to, reach);
        walls
            .chain(walls_around(&self.extra, from, to, reach))
            .all(|wall| wall.distance(from, to) >= reach)
    }

    /// Above 2D the standing disks are balls, which the queries in the plane leave out.
    pub(super) fn misses_balls(&self, from: Point, to: Point, radius: f64) -> bool {
        let (problem, line) = (self.problem, Move { robot: 0, from, to });
        let misses = |&(at, other): &(Point, f64)| {
            line.distance_to_point(at) >= problem.contact(radius + other)
        };
        problem.is_planar() || problem.standing.iter().all(misses)
    }

    /// Whether a move is clear of the walls and the standing disks.
    pub(super) fn allows(&self, step: &Move) -> bool {
        let radius = self.problem.robots[step.robot].radius;
        self.is_clear(step.from.xy(), step.to.xy(), radius)
            && self.misses_balls(step.from, step.to, radius)
    }

    /// The lowest and the highest that a disk's centre may be.
    pub(super) fn height_range(&self, radius: f64) -> [f64; 2] {
        let environment = &self.problem.world.environment;
        let mut range = [environment.floor.unwrap_or(f64::NEG_INFINITY), f64::INFINITY];
        for side in environment.arena_sides().filter(|side| side.axis == 2) {
            let limit = side.at + side.inward * (radius + 0.02 * self.problem.mean_radius);
            range[usize::from(side.inward < 0.0)] = limit;
        }
        range
    }
}
