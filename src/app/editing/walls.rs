//! The geometry of drawing, moving and resizing obstacles and the arena. Each edit maps an
//! `Environment` to a new one.

use crate::geometry::extent;
use crate::sim::{Simulation, round_to_step};
use crate::tree::Disk;
use crate::world::{Arena, Environment, Obstacle, Vector2, World, WorldPart, bounds, box_corners};

/// What a drag or click on the canvas draws.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::app) enum DrawTool {
    Segment,
    Box,
    Circle,
    Polygon,
    Arena,
    /// Blocks cells of the map.
    Paint,
    /// Frees cells of the map.
    Erase,
}

/// The active drawing tool, and the corners of an unfinished polygon.
#[derive(bevy::prelude::Resource, Clone, Debug, Default)]
pub(in crate::app) struct WallSketch {
    pub(in crate::app) tool: Option<DrawTool>,
    pub(in crate::app) corners: Vec<Vector2>,
}

/// Rounds a point to about a hundredth of the mean radius, so that it has few digits in a scene
/// file.
pub(in crate::app) fn rounded(at: Vector2, mean_radius: f64) -> Vector2 {
    at.map(|value| round_to_step(value, 0.01 * mean_radius))
}

/// The shape of an obstacle, or of the arena as a box. `None` for parts that cannot be edited.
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

/// The obstacle that contains `at`, or else one within `tolerance` of it, or else the arena if its
/// boundary is within `tolerance`.
pub(in crate::app) fn part_near(world: &World, at: Vector2, tolerance: f64) -> Option<WorldPart> {
    let near = world.walls.within(at, at, tolerance).map(|wall| wall.part);
    let is_edge =
        |[min, max]: [Vector2; 2]| (at - min).min().min((max - at).min()).abs() < tolerance;
    let arena = world
        .environment
        .arena
        .as_ref()
        .filter(|arena| is_edge(arena.bounds()))
        .map(|_| WorldPart::Arena);
    world.part_at(at).into_iter().chain(near).chain(arena).find(|&part| part != WorldPart::Map)
}

/// The positions of a shape's resize handles.
pub(in crate::app) fn handles(shape: &Obstacle) -> Vec<Vector2> {
    match *shape {
        Obstacle::Box { min, max } => box_corners([min, max]).to_vec(),
        Obstacle::Circle { center, radius } => {
            [Vector2::x(), Vector2::y(), -Vector2::x(), -Vector2::y()]
                .map(|direction| center + direction * radius)
                .to_vec()
        }
        Obstacle::Polygon { ref points } => points.clone(),
        Obstacle::Segment { from, to, .. } => vec![from, to],
    }
}

/// The shape after moving one resize handle by `shift`, or the whole shape if `handle` is `None`.
pub(in crate::app) fn dragged(
    shape: &Obstacle,
    handle: Option<usize>,
    shift: Vector2,
    mean_radius: f64,
) -> Obstacle {
    let moved = |at: Vector2| rounded(at + shift, mean_radius);
    let mut shape = shape.clone();
    match (handles(&shape), &mut shape, handle) {
        (_, Obstacle::Box { min, max }, None) => (*min, *max) = (moved(*min), moved(*max)),
        (handles, Obstacle::Box { min, max }, Some(handle)) => {
            [*min, *max] = bounds([moved(handles[handle]), handles[(handle + 2) % 4]].into_iter())
        }
        (_, Obstacle::Circle { center, .. }, None) => *center = moved(*center),
        (handles, Obstacle::Circle { center, radius }, Some(handle)) => {
            *radius = round_to_step((handles[handle] + shift - *center).norm(), 0.01 * mean_radius)
        }
        (_, Obstacle::Polygon { points }, None) => {
            points.iter_mut().for_each(|at| *at = moved(*at))
        }
        (_, Obstacle::Polygon { points }, Some(handle)) => points[handle] = moved(points[handle]),
        (_, Obstacle::Segment { from, to, .. }, handle) => {
            for (index, end) in [from, to].into_iter().enumerate() {
                if handle.is_none_or(|handle| handle == index) {
                    *end = moved(*end);
                }
            }
        }
    }
    shape
}

/// A copy of `environment` in which `part` has the given shape, or is removed if `shape` is `None`.
/// An obstacle index past the end adds an obstacle.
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
                (environment.arena.take().unwrap_or_else(|| arena_around(run)), shape.bounds());
            arena.min[..2].copy_from_slice(min.as_slice());
            arena.max[..2].copy_from_slice(max.as_slice());
            environment.arena = Some(arena);
        }
        (WorldPart::Arena, None) => environment.arena = None,
        (WorldPart::Map | WorldPart::Floor, _) => {}
    }
    environment
}

/// A box around all disks and their targets. It gives a new arena its extent on the axes that the
/// user does not draw, such as z.
fn arena_around(run: &Simulation) -> Arena {
    let (mean_radius, max_radius) =
        (run.disks().0.mean_radius, run.disks().radii().iter().copied().fold(0.0, f64::max));
    let max_radius = max_radius * run.disks().0.downwash;
    let [min, max] = extent([run.positions(), run.target()]);
    let side = |corner: Vec<f64>, padding: f64| {
        corner.into_iter().map(|value| round_to_step(value + padding, 0.1 * mean_radius)).collect()
    };
    Arena {
        min: side(min, -max_radius - 3.0 * mean_radius),
        max: side(max, max_radius + 3.0 * mean_radius),
    }
}

/// A copy of `environment` with these disks fixed in place, or released if all are already fixed.
pub(in crate::app) fn with_pins_toggled(environment: &Environment, disks: &[Disk]) -> Environment {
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

impl DrawTool {
    /// The new part, of zero size, when a drag starts at `at`. The drag moves its first handle.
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
            Self::Segment => (part, Obstacle::Segment { from: at, to: at, thickness: 0.0 }),
            _ => (part, Obstacle::Box { min: at, max: at }),
        }
    }

    /// Tells the user how to use the tool.
    pub(in crate::app) fn hint(self) -> &'static str {
        match self {
            Self::Segment => "Drag from one end of the wall to the other.",
            Self::Paint => "Drag over cells to block them.",
            Self::Erase => "Drag over cells to free them.",
            Self::Box => "Drag from one corner of the box to the other.",
            Self::Circle => "Drag from the circle's centre to its edge.",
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
        let bounds = |handle, shift: [f64; 2]| {
            dragged(&shape, handle, shift.into(), 1.0).bounds().map(|at| [at.x, at.y])
        };
        assert_eq!(bounds(Some(2), [1.0, 1.0]), [[0.0, 0.0], [3.0, 2.0]]);
        assert_eq!(bounds(Some(0), [5.0, 0.0]), [[2.0, 0.0], [5.0, 1.0]]);
        assert_eq!(bounds(None, [0.1234, -1.0]), [[0.12, -1.0], [2.12, 0.0]]);
    }
}
