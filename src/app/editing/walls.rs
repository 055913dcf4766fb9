//! The geometry of drawing, moving and resizing obstacles and the arena. Each edit maps an
//! `Environment` to a new one.

use crate::control::InputError;
use crate::geometry::extent;
use crate::sim::{Simulation, round_to_step};
use crate::tree::Disk;
use crate::world::{Arena, Environment, Obstacle, Vector2, World, WorldPart, box_corners};

/// Removes the rounding error of a sum, so that 0.1 + 0.2 is saved as 0.3.
pub(super) fn tidy(value: f64) -> f64 {
    round_to_step(value, 1e-12 * value.abs().max(1.0))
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

/// The shape with `change` applied to each of the points that define it.
pub(super) fn mapped(shape: &Obstacle, change: impl Fn(Vector2) -> Vector2) -> Obstacle {
    let mut shape = shape.clone();
    let points = match &mut shape {
        Obstacle::Box { min: a, max: b } | Obstacle::Segment { from: a, to: b, .. } => vec![a, b],
        Obstacle::Circle { center, .. } => vec![center],
        Obstacle::Polygon { points } => points.iter_mut().collect(),
    };
    points.into_iter().for_each(|at| *at = change(*at).map(tidy));
    shape
}

/// Why a change of walls was refused, as a phrase.
pub(in crate::app) fn explain(error: InputError) -> String {
    match error {
        InputError::InWall { disk, .. } => format!("disk {} or its goal is in the way", disk + 1),
        other => other.to_string(),
    }
}

/// Checks that `part` can have this shape now. The error is a phrase.
pub(in crate::app) fn check(
    run: &Simulation,
    part: WorldPart,
    shape: &Obstacle,
) -> Result<(), String> {
    if !handles(shape).iter().chain(&shape.bounds()).all(|at| run.disks().in_range(at.as_slice()))
        || matches!(shape, Obstacle::Segment { thickness, .. } if !thickness.is_finite())
    {
        return Err("it must be within 1e9 mean radii of the origin".to_owned());
    }
    if let Some(error) = shape.shape_error() {
        return Err(match shape {
            Obstacle::Box { .. } | Obstacle::Circle { .. } => {
                "it would have no area. Zoom in for a finer grid, or draw a segment"
            }
            Obstacle::Segment { from, to, .. } if from == to => "it would have no length",
            _ => error,
        }
        .to_owned());
    }
    let current = &run.world().environment;
    let others = Environment {
        arena: current.arena.clone(),
        floor: current.floor,
        downwash: current.downwash,
        ..Environment::default()
    };
    let world = World::new(with_part(run, &others, part, Some(shape.clone())));
    let positions = run.overlap_free_positions();
    let mut placements = run.goal().into_iter().chain([&*positions]);
    placements.try_for_each(|x| world.check(&run.disks().0, x)).map_err(|error| match error {
        InputError::InWall { disk, .. } if part == WorldPart::Arena => {
            format!("disk {} and its goal must be inside the arena", disk + 1)
        }
        other => explain(other),
    })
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
pub(super) fn arena_around(run: &Simulation) -> Arena {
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::Scene;

    #[test]
    fn a_wall_that_cannot_be_placed_says_why() {
        let run = "(disks: [(start: (0, 0), goal: (5, 0))])".parse::<Scene>().unwrap().simulation();
        let segment = |x: f64, thickness: f64| Obstacle::Segment {
            from: [x, -1.0].into(),
            to: [x, 1.0].into(),
            thickness,
        };
        let (new, flat) = (WorldPart::Obstacle(0), Vector2::new(9.0, 9.0));
        assert_eq!(check(&run, new, &segment(2.5, 0.0)), Ok(()));
        for (part, shape, reason) in [
            (new, segment(4.5, 0.0), "in the way"),
            (new, segment(2.5, -1.0), "negative"),
            (new, segment(2.5, f64::NAN), "within"),
            (new, segment(f64::NAN, 0.0), "within"),
            (new, segment(1e300, 0.0), "within"),
            (new, Obstacle::Box { min: flat, max: flat }, "no area"),
            (WorldPart::Arena, Obstacle::Box { min: flat, max: 2.0 * flat }, "inside the arena"),
        ] {
            assert!(check(&run, part, &shape).unwrap_err().contains(reason), "{shape:?}");
        }
    }
}
