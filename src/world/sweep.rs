//! Finds the parts of a straight move in which a disk overlaps the walls.

use super::{Vector2, World};
use crate::geometry::VectorExt;

/// Enough halvings, or steps of a ternary search, to reach the precision of a time.
const ROUNDS: usize = 80;

/// A part of a move in which a disk overlaps something.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Overlapping {
    /// Its start and its end, as fractions of the move.
    pub(crate) span: [f64; 2],
    /// The greatest depth.
    pub(crate) depth: f64,
}

/// The part of 0 to 1 in which a convex function is below 0.
fn negative_part(clearance: impl Fn(f64) -> f64) -> Option<Overlapping> {
    let [low, high] = (0..ROUNDS).fold([0.0, 1.0], |[low, high], _| {
        let third = (high - low) / 3.0;
        if clearance(low + third) < clearance(high - third) {
            [low, high - third]
        } else {
            [low + third, high]
        }
    });
    let deepest = [0.0, 0.5 * (low + high), 1.0]
        .into_iter()
        .min_by(|&a, &b| clearance(a).total_cmp(&clearance(b)))
        .filter(|&share| clearance(share) < 0.0)?;
    let boundary = |end: f64| {
        let halve = |[inside, outside]: [f64; 2], _| match 0.5 * (inside + outside) {
            middle if clearance(middle) < 0.0 => [middle, outside],
            middle => [inside, middle],
        };
        if clearance(end) < 0.0 { end } else { (0..ROUNDS).fold([deepest, end], halve)[0] }
    };
    Some(Overlapping { span: [0.0, 1.0].map(boundary), depth: -clearance(deepest) })
}

impl World {
    /// The parts of the move from `from` to `to` in which a disk is deeper than `tolerance` in a wall, or
    /// its centre is below the floor. They are in order of their starts, and may overlap each other.
    ///
    /// Only `may_start_inside` finds a move that lies wholly inside a wall, far from its surface.
    pub(crate) fn overlaps_along(
        &self,
        [from, to]: [&[f64]; 2],
        [radius, tolerance]: [f64; 2],
        may_start_inside: bool,
    ) -> Vec<Overlapping> {
        let (environment, reach) = (&self.environment, radius - tolerance);
        let mut parts = Vec::new();
        let mut add_plane = |[start, end]: [f64; 2]| {
            if start.min(end) < 0.0 {
                parts.extend(negative_part(|share| start + (end - start) * share));
            }
        };
        for side in environment.arena_sides() {
            add_plane(
                [from, to].map(|at| side.distance(at) / environment.half_extent(side.axis) - reach),
            );
        }
        environment
            .floor
            .inspect(|floor| add_plane([from, to].map(|at| at[2] - floor + tolerance)));

        let [from, to] = [from, to].map(Vector2::padded);
        for wall in self.walls.within(from, to, reach) {
            parts.extend(negative_part(|share| wall.away(from.toward(to, share)).1 - reach));
        }
        if parts.is_empty() && !may_start_inside {
            return parts;
        }
        // Between two surfaces, the disk may be wholly inside a thick wall.
        parts.sort_by(|a, b| a.span[0].total_cmp(&b.span[0]));
        let (mut all, mut covered) = (Vec::new(), 0.0);
        for part in parts.into_iter().map(Some).chain([None]) {
            let next = part.map_or(1.0, |part| part.span[0]);
            if covered < next && self.part_at(from.toward(to, 0.5 * (covered + next))).is_some() {
                all.push(Overlapping { span: [covered, next], depth: radius });
            }
            covered = part.map_or(1.0, |part| part.span[1].max(covered));
            all.extend(part);
        }
        all
    }
}
