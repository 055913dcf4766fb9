//! The walls that each disk is near, as lines that it may approach only so fast.

use crate::geometry::{Group, Vector, VectorExt};
use crate::tree::Disk;
use crate::world::{Vector2, Wall, World};

/// The gap, in sizes, within which a disk heeds a wall. It is more than the longest step.
const NEAR: f64 = 0.75;
/// A disk's list holds walls this much farther away too, so that it serves for several ticks.
const SPARE: f64 = 1.0;

#[derive(Clone, Copy)]
pub(super) struct WallConstraint<const D: usize> {
    pub(super) disk: Disk,
    /// Away from the wall.
    pub(super) normal: Vector<D>,
    /// In sizes.
    pub(super) gap: f64,
    pub(super) push: f64,
}

#[derive(Clone, Default)]
pub(super) struct WallConstraints<const D: usize> {
    /// By disk: where it was when its list was made, and the list.
    lists: Vec<(Vector2, Vec<Wall>)>,
    pub(super) lines: Vec<WallConstraint<D>>,
}

impl<const D: usize> WallConstraints<D> {
    pub(super) fn update(&mut self, world: &World, group: &Group, x: &[Vector<D>]) {
        self.lists.resize(x.len(), (Vector2::repeat(f64::INFINITY), Vec::new()));
        self.lines.clear();
        for (disk, (listed_at, walls)) in Disk::all(x.len()).zip(&mut self.lists) {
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
                let gap = (distance - radius) / group.mean_radius;
                self.lines.extend((gap < NEAR).then_some(WallConstraint {
                    disk,
                    normal,
                    gap,
                    push: 0.0,
                }));
            };
            for (away, distance) in walls.iter().map(|wall| wall.away(at)) {
                add(Vector::padded(away.as_slice()), distance);
            }
            if let Some(floor) = world.environment.floor {
                add(Vector::axis(2), x[disk][2] - floor + radius);
            }
            if let Some(arena) = &world.environment.arena {
                for (axis, (min, max)) in arena.min.iter().zip(&arena.max).enumerate() {
                    add(Vector::axis(axis), x[disk][axis] - min);
                    add(-Vector::<D>::axis(axis), max - x[disk][axis]);
                }
            }
        }
    }
}
