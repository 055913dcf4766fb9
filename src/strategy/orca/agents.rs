//! One disk's question to dodgy. Lengths are in sizes, and the speed limit is 1.

use std::borrow::Cow;

use crate::geometry::{Group, Vector};
use crate::tree::Disk;
use crate::world::{Vector2, World, box_corners};

/// How far ahead a disk avoids others: 1 s at the usual speed. It is also the widest gap heeded.
pub(super) const HORIZON: f64 = 5.0;
/// The same for walls. Of those tried, this let most runs arrive; it is also the longest step.
const WALL_HORIZON: f64 = 0.5;

pub(in crate::strategy) struct Body<V> {
    pub(super) at: V,
    pub(super) velocity: V,
    pub(super) radius: f64,
    pub(super) is_fixed: bool,
}

/// The vectors of the dimensions in which there is an ORCA.
pub(in crate::strategy) trait Avoid: Sized {
    /// The velocity for a step that takes the time `step`.
    fn avoid(
        own: Body<Self>,
        others: impl Iterator<Item = Body<Self>>,
        walls: Vec<[Vector2; 2]>,
        preferred: Self,
        step: f64,
    ) -> Self;
}

/// The edges near a disk at `at`, as seen from it. A circle stands behind its nearest tangent.
pub(super) fn walls(world: &World, group: &Group, disk: Disk, at: Vector2) -> Vec<[Vector2; 2]> {
    if !world.environment.has_walls() {
        return Vec::new();
    }
    let near = world
        .walls
        .within(at, at, group.radii[disk] + WALL_HORIZON * group.mean_radius)
        .map(|wall| {
            let away = wall.away(at).0 * wall.radius;
            [
                wall.ends[0] + away + Vector2::new(away.y, -away.x),
                wall.ends[1] + away - Vector2::new(away.y, -away.x),
            ]
        });
    let corners = world.environment.arena.iter().map(|arena| box_corners(arena.bounds()));
    let sides =
        corners.flat_map(|corners| [0, 1, 2, 3].map(|k| [corners[k], corners[(k + 1) % 4]]));
    // dodgy takes the left of an edge to be solid.
    let facing = |[a, b]: [Vector2; 2]| if a.perp(&b) < 0.0 { [a, b] } else { [b, a] };
    near.chain(sides).map(|ends| facing(ends.map(|end| (end - at) / group.mean_radius))).collect()
}

/// The same fields make an agent of either crate.
macro_rules! agent {
    ($dodgy:ident, $body:expr) => {
        $dodgy::Agent {
            position: single($body.at),
            velocity: single($body.velocity),
            radius: $body.radius as f32,
            avoidance_responsibility: f32::from(!$body.is_fixed),
        }
    };
}

fn single<const D: usize, V: From<[f32; D]>>(vector: Vector<D>) -> V {
    std::array::from_fn(|axis| vector[axis] as f32).into()
}

impl Avoid for Vector<2> {
    fn avoid(
        own: Body<Self>,
        others: impl Iterator<Item = Body<Self>>,
        walls: Vec<[Vector2; 2]>,
        preferred: Self,
        step: f64,
    ) -> Self {
        let others = Vec::from_iter(others.map(|body| Cow::Owned(agent!(dodgy_2d, body))));
        let edge = |ends: [Vector2; 2]| {
            Cow::Owned(dodgy_2d::Obstacle::Open { vertices: ends.map(single).into() })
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
            single(preferred),
            1.0,
            step as f32,
            &options,
        );
        velocity.to_array().map(f64::from).into()
    }
}

impl Avoid for Vector<3> {
    fn avoid(
        own: Body<Self>,
        others: impl Iterator<Item = Body<Self>>,
        _: Vec<[Vector2; 2]>,
        preferred: Self,
        step: f64,
    ) -> Self {
        let others = Vec::from_iter(others.map(|body| Cow::Owned(agent!(dodgy_3d, body))));
        let options = dodgy_3d::AvoidanceOptions { time_horizon: HORIZON as f32 };
        let velocity = agent!(dodgy_3d, own).compute_avoiding_velocity(
            &others,
            single(preferred),
            1.0,
            step as f32,
            &options,
        );
        velocity.to_array().map(f64::from).into()
    }
}
