//! The static environment: walls, distance queries against them, and the navmesh.

mod environment;
mod map;
mod navmesh;
mod outlines;
mod path_lengths;
mod regions;
mod separate;
mod sweep;
mod walls;

use std::sync::Arc;

use crate::control::InputError;
use crate::geometry::{Configuration, Group, Vector, VectorExt};
use crate::tree::Disk;
pub use environment::Obstacle;
pub(crate) use environment::{Arena, Environment, WorldPart, bounds, box_corners};
pub(crate) use map::Map;
pub(crate) use navmesh::{Edge, NavMesh};
pub(crate) use outlines::{SidePairs, outline_corners};
pub(crate) use separate::separate_overlaps;
pub(crate) use sweep::Overlapping;
use walls::Walls;
pub(crate) use walls::{Wall, nearest_wall, walls_around};

/// A point or vector in the plane of the first two axes, where all obstacles are defined.
pub(crate) type Vector2 = Vector<2>;

/// An environment with a spatial index of its walls.
#[derive(Debug, Default)]
pub(crate) struct World {
    pub(crate) environment: Environment,
    pub(crate) walls: Walls,
}

impl PartialEq for World {
    fn eq(&self, other: &Self) -> bool {
        self.environment == other.environment
    }
}

impl Group {
    /// The distance that a disk's centre must keep from walls. It is slightly positive even for
    /// radius 0, so that a point is always clearly on one side of a wall.
    pub(crate) fn wall_radius(&self, disk: Disk) -> f64 {
        self.radii[disk].max(1e-4 * self.mean_radius)
    }
}

impl World {
    pub(crate) fn new(environment: Environment) -> Arc<Self> {
        Arc::new(Self { walls: Walls::new(&environment), environment })
    }

    pub(crate) fn is_fixed(&self, disk: Disk) -> bool {
        self.environment.fixed.binary_search(&disk).is_ok()
    }

    /// The part of the world that a disk at `point` would penetrate, if any. Touching is allowed.
    pub(crate) fn penetrated_part(
        &self,
        group: &Group,
        disk: Disk,
        point: &[f64],
    ) -> Option<WorldPart> {
        let at = Vector2::padded(point);
        let min_distance = group.wall_radius(disk) - 0.25 * group.rounding(at);
        let below_floor =
            self.environment.floor.zip(point.get(2)).filter(|(floor, height)| *height < floor);
        (self.environment.depth(point) < min_distance)
            .then_some(WorldPart::Arena)
            .or(below_floor.map(|_| WorldPart::Floor))
            .or_else(|| self.walls.within(at, at, min_distance).next().map(|wall| wall.part))
            .or_else(|| self.part_at(at))
    }

    /// For a message: what a disk at `point` would penetrate, on which side, and by how much.
    pub(crate) fn penetration(&self, group: &Group, disk: Disk, point: &[f64]) -> Option<String> {
        let (part, at) = (self.penetrated_part(group, disk, point)?, Vector2::padded(point));
        let (environment, radius) = (&self.environment, group.wall_radius(disk));
        let (place, depth) = match part {
            WorldPart::Arena => {
                let depths = environment.arena_sides().map(|side| {
                    (side, radius * environment.half_extent(side.axis) - side.distance(point))
                });
                let (side, depth) = depths.max_by(|a, b| a.1.total_cmp(&b.1))?;
                (side.to_string(), depth)
            }
            WorldPart::Floor => (part.to_string(), environment.floor? - point[2]),
            _ if self.part_at(at) == Some(part) => {
                return Some(format!("{part}, which contains its centre"));
            }
            _ => {
                let walls = self.walls.within(at, at, radius).filter(|wall| wall.part == part);
                let (away, distance) =
                    walls.map(|wall| wall.away(at)).min_by(|a, b| a.1.total_cmp(&b.1))?;
                let side = match away.x.abs() > away.y.abs() {
                    true => ["left", "right"][usize::from(away.x > 0.0)],
                    false => ["lower", "upper"][usize::from(away.y > 0.0)],
                };
                (format!("the {side} side of {part}"), radius - distance)
            }
        };
        Some(format!("{place} by {}", crate::wording::number(depth)))
    }

    /// Whether a point is in a wall, or outside the arena.
    pub(crate) fn is_solid(&self, at: Vector2) -> bool {
        self.environment.depth(at.as_slice()) < 0.0 || self.part_at(at).is_some()
    }

    /// The obstacle or blocked map cell that contains a point.
    pub(crate) fn part_at(&self, at: Vector2) -> Option<WorldPart> {
        let obstacle = self
            .walls
            .obstacles_around(at)
            .filter(|&index| self.environment.obstacles[index].contains(at))
            .max();
        let cell = || {
            self.environment
                .map
                .as_ref()
                .filter(|map| map.is_blocked_at(at))
                .map(|_| WorldPart::Map)
        };
        obstacle.map(WorldPart::Obstacle).or_else(cell)
    }

    pub(crate) fn check(&self, group: &Group, x: &Configuration) -> Result<(), InputError> {
        let error = |disk: Disk| {
            let wall = self.penetration(group, disk, &x[disk.index()])?;
            Some(InputError::InWall { disk: disk.index(), wall })
        };
        let disks =
            Disk::all(if self.environment.has_walls() || self.environment.floor.is_some() {
                x.disk_count()
            } else {
                0
            });
        disks.into_iter().find_map(error).map_or(Ok(()), Err)
    }

    /// The least distance from a segment to any wall, capped at `cap`.
    pub(crate) fn distance(&self, from: &[f64], to: &[f64], cap: f64) -> f64 {
        let cap = cap.min(self.environment.depth(from)).min(self.environment.depth(to));
        let [from, to] = [from, to].map(Vector2::padded);
        if from == to {
            return self.walls.nearest(from).map_or(cap, |wall| wall.away(from).1.min(cap));
        }
        self.walls.around(from, to, cap).map(|wall| wall.distance(from, to)).fold(cap, f64::min)
    }

    /// Pushes a disk's centre out of any walls that it penetrates, in a few iterations at most.
    /// This makes a dragged disk slide along a wall.
    pub(crate) fn push_out(&self, group: &Group, disk: Disk, point: &mut [f64]) {
        let min_distance = group.wall_radius(disk) + 0.01 * group.mean_radius;
        if let Some((floor, height)) = self.environment.floor.zip(point.get_mut(2)) {
            *height = height.max(floor);
        }
        for _ in 0..6 {
            for side in self.environment.arena_sides() {
                let reach = min_distance * self.environment.half_extent(side.axis);
                if side.distance(point) < reach {
                    point[side.axis] = side.at + side.inward * reach;
                }
            }
            let at = Vector2::padded(point);
            let Some(wall) = self.walls.nearest(at) else { return };
            let (away, distance) = wall.away(at);
            let inside = distance > 0.0 && self.part_at(at).is_some();
            let shift =
                if inside { -distance - min_distance } else { (min_distance - distance).max(0.0) };
            point[..2].copy_from_slice((at + away * shift).as_slice());
        }
    }
}
