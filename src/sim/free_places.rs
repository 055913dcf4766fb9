//! Finds overlap-free positions for dragged or added disks and goals, rounded to few digits.

use super::{DiskPoints, with_places};
use crate::control::Disks;
use crate::geometry::Configuration;
use crate::world::World;

/// Up to this many dragged disks slide around what blocks them. More keep their shape and stop.
const MAX_SLIDING: usize = 32;

/// Rounds a value to the decimal place of `step`, so that a saved scene is easy to read.
pub(crate) fn round_to_step(value: f64, step: f64) -> f64 {
    let decimals = (-step.log10().floor()).max(0.0) as usize;
    format!("{value:.decimals$}").parse().map_or(value, |rounded: f64| rounded + 0.0)
}

/// The overlap-free positions nearest to `wanted`, found by sliding within `plane`.
pub(crate) fn free_places(
    (disks, world): (&Disks, &World),
    x: &Configuration,
    wanted: &DiskPoints,
    plane: [&[f64]; 2],
) -> Option<DiskPoints> {
    let rounded = |places: &DiskPoints, step: f64| -> DiskPoints {
        places
            .iter()
            .map(|(disk, point)| {
                (
                    *disk,
                    point
                        .iter()
                        .map(|&value| round_to_step(value, step * disks.0.mean_radius))
                        .collect(),
                )
            })
            .collect()
    };
    let fits = |places: &DiskPoints| {
        disks.placement_errors(&with_places(x, places), 1).is_empty()
            && places
                .iter()
                .all(|(disk, point)| world.penetrated_part(&disks.0, *disk, point).is_none())
    };
    let slid = || {
        let mut x = with_places(x, wanted);
        for (disk, mut point) in wanted.iter().cloned() {
            world.push_out(&disks.0, disk, &mut point);
            x.slide(&disks.0, disk, &point, plane);
        }
        rounded(&wanted.iter().map(|&(disk, _)| (disk, x[disk.index()].to_vec())).collect(), 1e-4)
    };
    let rigid = [rounded(wanted, 0.01), wanted.clone()].into_iter().find(fits);
    rigid.or_else(|| (wanted.len() <= MAX_SLIDING).then(slid).filter(fits))
}
