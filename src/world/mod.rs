//! What disks must keep clear of besides each other, and the ways round it.

mod environment;
mod map;
mod navmesh;
mod walls;

use std::sync::Arc;

use crate::control::InputError;
use crate::geometry::{Configuration, Group, Vector, VectorExt};
use crate::tree::Disk;
pub(crate) use environment::{Arena, Environment, Obstacle, WorldPart, bounds, box_corners};
pub(crate) use map::Map;
pub(crate) use navmesh::{Edge, NavMesh};
pub(crate) use walls::Wall;
use walls::Walls;

/// A point of the plane of the first two axes, in which all obstacles lie.
pub(crate) type Vector2 = Vector<2>;

/// A environment, with its walls indexed.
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
    /// How far a centre keeps from a wall. A point keeps a hair, so that its side is never in doubt.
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

    /// What a disk at `point` would reach into, if anything. It may touch.
    pub(crate) fn penetrated_part(
        &self,
        group: &Group,
        disk: Disk,
        point: &[f64],
    ) -> Option<WorldPart> {
        let at = Vector2::padded(point);
        let least = group.wall_radius(disk) - 0.25 * group.rounding(at);
        let sunk =
            self.environment.floor.zip(point.get(2)).filter(|(floor, height)| *height < floor);
        (self.environment.depth(point) < least)
            .then_some(WorldPart::Arena)
            .or(sunk.map(|_| WorldPart::Floor))
            .or_else(|| self.walls.within(at, at, least).next().map(|wall| wall.part))
            .or_else(|| self.part_at(at))
    }

    /// The obstacle or the blocked cell that holds a point.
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
        let fault = |disk: Disk| {
            let wall = self.penetrated_part(group, disk, &x[disk.index()])?.to_string();
            Some(InputError::InWall { disk: disk.index(), wall })
        };
        let disks =
            Disk::all(if self.environment.has_walls() || self.environment.floor.is_some() {
                x.disk_count()
            } else {
                0
            });
        disks.into_iter().find_map(fault).map_or(Ok(()), Err)
    }

    /// How near a centre comes to a wall on a straight way, or `most` if that is less.
    pub(crate) fn distance(&self, from: &[f64], to: &[f64], most: f64) -> f64 {
        let most = most.min(self.environment.depth(from)).min(self.environment.depth(to));
        let [from, to] = [from, to].map(Vector2::padded);
        if from == to {
            return self.walls.nearest(from).map_or(most, |wall| wall.away(from).1.min(most));
        }
        self.walls.around(from, to, most).map(|wall| wall.distance(from, to)).fold(most, f64::min)
    }

    /// Moves a point to where its disk is clear of the walls that it reaches into, if a few pushes
    /// can do that. So a dragged disk slides along a wall.
    pub(crate) fn push_out(&self, group: &Group, disk: Disk, point: &mut [f64]) {
        let least = group.wall_radius(disk) + 0.01 * group.mean_radius;
        if let Some((floor, height)) = self.environment.floor.zip(point.get_mut(2)) {
            *height = height.max(floor);
        }
        for _ in 0..6 {
            if let Some(arena) = &self.environment.arena {
                for (axis, value) in point.iter_mut().enumerate() {
                    let least = least * self.environment.tallness(axis);
                    *value = value.max(arena.min[axis] + least).min(arena.max[axis] - least);
                }
            }
            let at = Vector2::padded(point);
            let Some(wall) = self.walls.nearest(at) else { return };
            let (away, distance) = wall.away(at);
            let inside = distance > 0.0 && self.part_at(at).is_some();
            let shift = if inside { -distance - least } else { (least - distance).max(0.0) };
            point[..2].copy_from_slice((at + away * shift).as_slice());
        }
    }
}
