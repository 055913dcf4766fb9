//! Explains collisions of recorded paths that come from how the file was read, and not from the planner.

use std::f64::consts::FRAC_1_SQRT_2;

use super::collisions::{Collision, MAX_COLLISIONS};
use crate::geometry::Group;
use crate::strategy::{PlacedPaths, Units};
use crate::tree::Disk;
use crate::wording;
use crate::world::World;

/// A sentence for each likely cause.
pub(super) fn hints(
    paths: &PlacedPaths,
    (group, world): (&Group, &World),
    found: &[Collision],
) -> Vec<String> {
    let mut hints = Vec::new();
    let enters_wall = |paths: &PlacedPaths| {
        Disk::all(group.radii.len()).any(|disk| {
            (0..)
                .map_while(|index| paths.sample::<2>(disk, index))
                .any(|(_, at)| world.is_solid(at))
        })
    };
    if found.iter().any(Collision::is_with_wall)
        && enters_wall(paths)
        && !enters_wall(&paths.with_axes_swapped())
    {
        hints.push("The paths run through walls, but would fit with their axes swapped. Does the file have (row, column) where (x, y) is expected, or the reverse?".to_owned());
    }
    // When one agent follows another round a corner, their centres come this near.
    let nearest = FRAC_1_SQRT_2 * paths.cell();
    let is_too_wide = |collision: &Collision| {
        collision.involved().map(|disk| group.radii[disk]).sum::<f64>() > nearest
    };
    if paths.paths.units != Units::Scene
        && found.iter().any(|found| !found.is_with_wall() && is_too_wide(found))
    {
        hints.push(format!(
            "A valid plan on a grid brings two agents within 0.707 cells, when one follows another round a corner. So radii above 0.353 cells collide: use at most {}.",
            wording::number(0.353 * paths.cell())
        ));
    }
    if found.len() >= MAX_COLLISIONS {
        let time = found.last().map_or(0.0, |last| last.t);
        hints.push(format!(
            "The search ended at {} s, with over {MAX_COLLISIONS} collisions.",
            wording::number(time)
        ));
    }
    hints
}
