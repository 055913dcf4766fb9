//! Pushes disks out of each other and out of the walls, after Orca or a noisy measurement.

use super::World;
use crate::control::{Disks, InputError};
use crate::geometry::Configuration;
use crate::tree::Disk;

/// `x` with shallow overlaps pushed apart, as far as there is room. `None` if it has no overlap,
/// between disks or with a wall.
pub(crate) fn separate_overlaps(
    (disks, world): (&Disks, &World),
    x: &Configuration,
) -> Option<Configuration> {
    if disks.placement_errors(x, 1).is_empty() && world.check(&disks.0, x).is_ok() {
        return None;
    }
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
    Some(x)
}
