//! One half-plane constraint for each wall near a disk, which limits the speed toward that wall.

use crate::geometry::{Group, Vector, VectorExt};
use crate::tree::Disk;
use crate::world::{Vector2, Wall, World};

/// The clearance below which a wall constrains a disk, in mean radii. It exceeds the longest step.
const NEAR: f64 = 0.75;
/// A disk's list of walls reaches this much farther, so that it stays valid for several ticks.
const SPARE: f64 = 1.0;

#[derive(Clone, Copy)]
pub(super) struct WallConstraint<const D: usize> {
    pub(super) disk: Disk,
    /// Away from the wall.
    pub(super) normal: Vector<D>,
    /// In mean radii.
    pub(super) clearance: f64,
    /// The clearance that the disk must keep, in mean radii.
    pub(super) margin: f64,
    pub(super) push: f64,
}

#[derive(Clone, Default)]
pub(super) struct WallConstraints<const D: usize> {
    /// Per disk: its position when its list of nearby walls was built, and that list.
    lists: Vec<(Vector2, Vec<Wall>)>,
    pub(super) constraints: Vec<WallConstraint<D>>,
}

impl<const D: usize> WallConstraints<D> {
    /// Builds the constraints of the disks that `is_steered`.
    pub(super) fn update(
        &mut self,
        world: &World,
        group: &Group,
        x: &[Vector<D>],
        is_steered: impl Fn(Disk) -> bool,
    ) {
        self.lists.resize(x.len(), (Vector2::repeat(f64::INFINITY), Vec::new()));
        self.constraints.clear();
        for (disk, (listed_at, walls)) in
            Disk::all(x.len()).zip(&mut self.lists).filter(|entry| is_steered(entry.0))
        {
            let (at, radius) = (Vector2::new(x[disk][0], x[disk][1]), group.wall_radius(disk));
            if (at - *listed_at).norm() > SPARE * group.mean_radius {
                *listed_at = at;
                walls.clear();
                walls.extend(world.walls.within(
                    at,
                    at,
                    radius + (NEAR + SPARE) * group.mean_radius,
                ));
            }
            let mut add = |normal: Vector<D>, distance: f64| {
                let clearance = (distance - radius) / group.mean_radius;
                self.constraints.extend((clearance < NEAR).then_some(WallConstraint {
                    disk,
                    normal,
                    clearance,
                    margin: 0.0,
                    push: 0.0,
                }));
            };
            for (away, distance) in walls.iter().map(|wall| wall.away(at)) {
                add(Vector::padded(away.as_slice()), distance);
            }
            if let Some(floor) = world.environment.floor {
                add(Vector::axis(2), x[disk][2] - floor + radius);
            }
            for side in world.environment.arena_sides() {
                add(Vector::axis(side.axis) * side.inward, side.distance(x[disk].as_slice()));
            }
        }
    }
}
