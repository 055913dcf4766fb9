//! Drawing, moving and resizing the arena and the obstacles, as changes from one environment to the next.

use crate::geometry::extent;
use crate::sim::{Simulation, round_to_step};
use crate::tree::Disk;
use crate::world::{Arena, Environment, Obstacle, Vector2, World, WorldPart, bounds, box_corners};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::app) enum Tool {
    Box,
    Circle,
    Polygon,
    Arena,
}

/// What the user is about to draw, and the corners of a polygon so far.
#[derive(bevy::prelude::Resource, Clone, Debug, Default)]
pub(in crate::app) struct Sketch {
    pub(in crate::app) tool: Option<Tool>,
    pub(in crate::app) corners: Vec<Vector2>,
}

/// A point in few digits, to a hundredth of `size`.
pub(in crate::app) fn tidied(at: Vector2, size: f64) -> Vector2 {
    at.map(|value| round_to_step(value, 0.01 * size))
}

/// An obstacle, or the arena as a box.
pub(in crate::app) fn shape_of(environment: &Environment, part: WorldPart) -> Option<Obstacle> {
    match part {
        WorldPart::Arena => environment
            .arena
            .as_ref()
            .map(Arena::bounds)
            .map(|[min, max]| Obstacle::Box { min, max }),
        WorldPart::Obstacle(index) => environment.obstacles.get(index).cloned(),
        WorldPart::Map | WorldPart::Floor => None,
    }
}

/// The obstacle at a point, or else one that is within `reach`, or else the arena if its edge is.
pub(in crate::app) fn part_near(world: &World, at: Vector2, reach: f64) -> Option<WorldPart> {
    let near = world.walls.within(at, at, reach).map(|wall| wall.part);
    let is_edge = |[min, max]: [Vector2; 2]| (at - min).min().min((max - at).min()).abs() < reach;
    let arena = world
        .environment
        .arena
        .as_ref()
        .filter(|arena| is_edge(arena.bounds()))
        .map(|_| WorldPart::Arena);
    world.part_at(at).into_iter().chain(near).chain(arena).find(|&part| part != WorldPart::Map)
}

/// The points at which a shape can be resized.
pub(in crate::app) fn grips(shape: &Obstacle) -> Vec<Vector2> {
    match *shape {
        Obstacle::Box { min, max } => box_corners([min, max]).to_vec(),
        Obstacle::Circle { center, radius } => {
            [Vector2::x(), Vector2::y(), -Vector2::x(), -Vector2::y()]
                .map(|way| center + way * radius)
                .to_vec()
        }
        Obstacle::Polygon { ref points } => points.clone(),
    }
}

/// A shape with one grip shifted, or with none named the whole of it.
pub(in crate::app) fn dragged(
    shape: &Obstacle,
    grip: Option<usize>,
    shift: Vector2,
    size: f64,
) -> Obstacle {
    let moved = |at: Vector2| tidied(at + shift, size);
    let mut shape = shape.clone();
    match (grips(&shape), &mut shape, grip) {
        (_, Obstacle::Box { min, max }, None) => (*min, *max) = (moved(*min), moved(*max)),
        (grips, Obstacle::Box { min, max }, Some(grip)) => {
            [*min, *max] = bounds([moved(grips[grip]), grips[(grip + 2) % 4]].into_iter())
        }
        (_, Obstacle::Circle { center, .. }, None) => *center = moved(*center),
        (grips, Obstacle::Circle { center, radius }, Some(grip)) => {
            *radius = round_to_step((grips[grip] + shift - *center).norm(), 0.01 * size)
        }
        (_, Obstacle::Polygon { points }, None) => {
            points.iter_mut().for_each(|at| *at = moved(*at))
        }
        (_, Obstacle::Polygon { points }, Some(grip)) => points[grip] = moved(points[grip]),
    }
    shape
}

/// `environment` with a part given a shape, which may be a new obstacle's, or with none taken away.
pub(in crate::app) fn with_part(
    run: &Simulation,
    environment: &Environment,
    part: WorldPart,
    shape: Option<Obstacle>,
) -> Environment {
    let mut environment = environment.clone();
    match (part, shape) {
        (WorldPart::Obstacle(index), shape) => {
            let end = (index + 1).min(environment.obstacles.len());
            environment.obstacles.splice(index.min(end)..end, shape);
        }
        (WorldPart::Arena, Some(shape)) => {
            let (mut arena, [min, max]) =
                (environment.arena.take().unwrap_or_else(|| room_around(run)), shape.bounds());
            arena.min[..2].copy_from_slice(min.as_slice());
            arena.max[..2].copy_from_slice(max.as_slice());
            environment.arena = Some(arena);
        }
        (WorldPart::Arena, None) => environment.arena = None,
        (WorldPart::Map | WorldPart::Floor, _) => {}
    }
    environment
}

/// It gives a new arena its sides on the axes that the user does not draw.
fn room_around(run: &Simulation) -> Arena {
    let (size, widest) =
        (run.disks().0.mean_radius, run.disks().radii().iter().copied().fold(0.0, f64::max));
    let widest = widest * run.disks().0.downwash;
    let [min, max] = extent([run.positions(), run.target()]);
    let side = |corner: Vec<f64>, room: f64| {
        corner.into_iter().map(|value| round_to_step(value + room, 0.1 * size)).collect()
    };
    Arena { min: side(min, -widest - 3.0 * size), max: side(max, widest + 3.0 * size) }
}

/// The environment with these disks fixed, or set free if they all are.
pub(in crate::app) fn pinned(environment: &Environment, disks: &[Disk]) -> Environment {
    let mut environment = environment.clone();
    if disks.iter().all(|disk| environment.fixed.contains(disk)) {
        environment.fixed.retain(|disk| !disks.contains(disk));
    } else {
        environment.fixed.extend(disks);
        environment.fixed.sort_unstable();
        environment.fixed.dedup();
    }
    environment
}

impl Tool {
    /// The part that a drag from `at` makes, with no extent as yet. Its first grip follows the pointer.
    pub(in crate::app) fn start(
        self,
        environment: &Environment,
        at: Vector2,
    ) -> (WorldPart, Obstacle) {
        let part = if self == Self::Arena {
            WorldPart::Arena
        } else {
            WorldPart::Obstacle(environment.obstacles.len())
        };
        match self {
            Self::Circle => (part, Obstacle::Circle { center: at, radius: 0.0 }),
            Self::Box | Self::Arena | Self::Polygon => (part, Obstacle::Box { min: at, max: at }),
        }
    }

    pub(in crate::app) fn hint(self) -> &'static str {
        match self {
            Self::Box => "Drag from one corner of the box to the other.",
            Self::Circle => "Drag from the circle's centre to its rim.",
            Self::Polygon => "Click each corner, and the first again to close the polygon.",
            Self::Arena => "Drag a box around all disks and goals.",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_box_is_resized_about_its_opposite_corner_and_past_it() {
        let shape = Obstacle::Box { min: Vector2::new(0.0, 0.0), max: Vector2::new(2.0, 1.0) };
        let bounds = |grip, shift: [f64; 2]| {
            dragged(&shape, grip, shift.into(), 1.0).bounds().map(|at| [at.x, at.y])
        };
        assert_eq!(bounds(Some(2), [1.0, 1.0]), [[0.0, 0.0], [3.0, 2.0]]);
        assert_eq!(bounds(Some(0), [5.0, 0.0]), [[2.0, 0.0], [5.0, 1.0]]);
        assert_eq!(bounds(None, [0.1234, -1.0]), [[0.12, -1.0], [2.12, 0.0]]);
    }
}
