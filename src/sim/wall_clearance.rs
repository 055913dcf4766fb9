//! Measures the smallest clearance between a disk and a wall over a run, at and between ticks.

use crate::geometry::{Configuration, distance};
use crate::strategy::Task;

#[derive(Clone, Debug, Default)]
pub(super) struct WallClearance {
    pub(super) min: Option<f64>,
    /// Per disk: a lower bound on its clearance, so that a disk far from all walls need not be
    /// measured. Empty if there are no walls.
    lower_bounds: Vec<f64>,
}

impl WallClearance {
    /// Call after the walls or the positions have been changed from outside.
    pub(super) fn restart(&mut self, task: &Task, x: &Configuration) {
        let clearance = |(point, radius): (&[f64], &f64)| {
            task.world.distance(point, point, f64::INFINITY) - radius
        };
        let disks =
            x.points().zip(task.disks.radii()).filter(|_| task.world.environment.has_walls());
        self.lower_bounds = disks.map(clearance).collect();
        self.min = self
            .lower_bounds
            .iter()
            .copied()
            .chain(self.min)
            .filter(|clearance| clearance.is_finite())
            .reduce(f64::min);
    }

    pub(super) fn add(&mut self, task: &Task, from: &Configuration, to: &Configuration) {
        let Some(min) = &mut self.min else { return };
        for ((lower_bounds, radius), (from, to)) in
            self.lower_bounds.iter_mut().zip(task.disks.radii()).zip(from.points().zip(to.points()))
        {
            *lower_bounds -= distance(from, to);
            if *lower_bounds < *min {
                *min = min.min(task.world.distance(from, to, *min + radius) - radius);
                *lower_bounds = task.world.distance(to, to, f64::INFINITY) - radius;
            }
        }
    }
}
