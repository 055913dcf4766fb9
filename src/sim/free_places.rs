//! Finds overlap-free positions for dragged or added disks and goals, rounded to few digits.

use super::{DiskPoints, with_places};
use crate::control::{Disks, InputError};
use crate::geometry::Configuration;
use crate::tree::Disk;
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

/// `x` with shallow overlaps pushed apart, as far as there is room.
pub(super) fn separate_overlaps(
    (disks, world): (&Disks, &World),
    x: &Configuration,
) -> Configuration {
    let (mut x, radii) = (x.clone(), disks.radii());
    for _ in 0..200 {
        for disk in Disk::all(radii.len()) {
            if world.penetrated_part(&disks.0, disk, &x[disk.index()]).is_some() {
                world.push_out(&disks.0, disk, x.point_mut(disk));
            }
        }
        let overlaps = disks.placement_errors(&x, 20 * radii.len());
        if overlaps.is_empty() {
            break;
        }
        for overlap in overlaps {
            let InputError::Overlap { disks: [a, b], depth } = overlap else { continue };
            let share = (0.6 * depth + 1e-4 * disks.0.mean_radius)
                / (radii[a] + radii[b] - depth).max(1e-4 * disks.0.mean_radius);
            let away = Vec::from_iter(x[a].iter().zip(&x[b]).map(|(a, b)| share * (a - b)));
            for (disk, sign) in [(Disk::new(a), 1.0), (Disk::new(b), -1.0)] {
                let sign = if world.is_fixed(disk) { 0.0 } else { sign };
                x.point_mut(disk)
                    .iter_mut()
                    .zip(&away)
                    .for_each(|(value, push)| *value += sign * push);
            }
        }
    }
    x
}
