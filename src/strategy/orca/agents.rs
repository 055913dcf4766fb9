//! Calls the dodgy crates to compute one disk's ORCA velocity. Lengths are in mean radii, and the
//! speed limit is 1.

use std::borrow::Cow;

use crate::geometry::{Group, Vector};
use crate::tree::Disk;
use crate::world::{Vector2, World, box_corners};

/// The time horizon for other disks: 1 s at the default speed. It is also the neighbour range.
pub(super) const HORIZON: f64 = 5.0;
/// The time horizon for walls. Of the values tried, this let most runs arrive. It equals the
/// longest step.
const WALL_HORIZON: f64 = 0.5;

pub(in crate::strategy) struct Agent<V> {
    pub(super) at: V,
    pub(super) velocity: V,
    pub(super) radius: f64,
    pub(super) is_fixed: bool,
}

/// Implemented by 2D and 3D vectors, the dimensions that dodgy supports.
pub(in crate::strategy) trait Avoid: Sized {
    /// The collision-avoiding velocity for a time step of length `step`.
    fn avoid(
        own: Agent<Self>,
        others: impl Iterator<Item = Agent<Self>>,
        walls: Vec<[Vector2; 2]>,
        preferred: Self,
        step: f64,
    ) -> Self;
}

/// The wall segments near a disk, relative to its position `at`. A round wall is replaced by its
/// nearest tangent.
pub(super) fn walls(world: &World, group: &Group, disk: Disk, at: Vector2) -> Vec<[Vector2; 2]> {
    if !world.environment.has_walls() {
        return Vec::new();
    }
    let near = world
        .walls
        .within(at, at, group.radii[disk] + WALL_HORIZON * group.mean_radius)
        .map(|wall| {
            if wall.radius == 0.0 {
                return wall.ends;
            }
            let away = wall.away(at).0 * wall.radius;
            let (touching, along) = (wall.closest_point(at) + away, Vector2::new(away.y, -away.x));
            [touching + along, touching - along]
        });
    let corners = world.environment.arena.iter().map(|arena| box_corners(arena.bounds()));
    let sides =
        corners.flat_map(|corners| [0, 1, 2, 3].map(|k| [corners[k], corners[(k + 1) % 4]]));
    // dodgy takes the left of an edge to be solid.
    let facing = |[a, b]: [Vector2; 2]| if a.perp(&b) < 0.0 { [a, b] } else { [b, a] };
    near.chain(sides).map(|ends| facing(ends.map(|end| (end - at) / group.mean_radius))).collect()
}

/// Builds an agent for dodgy_2d or dodgy_3d, whose fields have the same names.
macro_rules! agent {
    ($dodgy:ident, $body:expr) => {
        $dodgy::Agent {
            position: to_f32($body.at),
            velocity: to_f32($body.velocity),
            radius: $body.radius as f32,
            avoidance_responsibility: f32::from(!$body.is_fixed),
        }
    };
}

fn to_f32<const D: usize, V: From<[f32; D]>>(vector: Vector<D>) -> V {
    std::array::from_fn(|axis| vector[axis] as f32).into()
}

impl Avoid for Vector<2> {
    fn avoid(
        own: Agent<Self>,
        others: impl Iterator<Item = Agent<Self>>,
        walls: Vec<[Vector2; 2]>,
        preferred: Self,
        step: f64,
    ) -> Self {
        let others = Vec::from_iter(others.map(|body| Cow::Owned(agent!(dodgy_2d, body))));
        let edge = |ends: [Vector2; 2]| {
            Cow::Owned(dodgy_2d::Obstacle::Open { vertices: ends.map(to_f32).into() })
        };
        let options = dodgy_2d::AvoidanceOptions {
            obstacle_margin: own.radius as f32,
            time_horizon: HORIZON as f32,
            obstacle_time_horizon: WALL_HORIZON as f32,
        };
        let walls = Vec::from_iter(walls.into_iter().map(edge));
        let velocity = agent!(dodgy_2d, own).compute_avoiding_velocity(
            &others,
            &walls,
            to_f32(preferred),
            1.0,
            step as f32,
            &options,
        );
        velocity.to_array().map(f64::from).into()
    }
}

impl Avoid for Vector<3> {
    fn avoid(
        own: Agent<Self>,
        others: impl Iterator<Item = Agent<Self>>,
        _: Vec<[Vector2; 2]>,
        preferred: Self,
        step: f64,
    ) -> Self {
        let others = Vec::from_iter(others.map(|body| Cow::Owned(agent!(dodgy_3d, body))));
        let options = dodgy_3d::AvoidanceOptions { time_horizon: HORIZON as f32 };
        let velocity = agent!(dodgy_3d, own).compute_avoiding_velocity(
            &others,
            to_f32(preferred),
            1.0,
            step as f32,
            &options,
        );
        velocity.to_array().map(f64::from).into()
    }
}
