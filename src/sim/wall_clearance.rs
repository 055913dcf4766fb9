//! The smallest gap between a rim and a wall, whatever the strategy.

use crate::geometry::{Configuration, distance};
use crate::strategy::Task;

#[derive(Clone, Debug, Default)]
pub(super) struct WallClearance {
    pub(super) least: Option<f64>,
    /// By disk: a gap that it is sure to have, so that one far from all walls need not be measured.
    /// Empty with no walls.
    sure: Vec<f64>,
}

impl WallClearance {
    /// After the walls or the disks have been changed from outside.
    pub(super) fn restart(&mut self, task: &Task, x: &Configuration) {
        let gap = |(point, radius): (&[f64], &f64)| {
            task.world.distance(point, point, f64::INFINITY) - radius
        };
        let disks =
            x.points().zip(task.disks.radii()).filter(|_| task.world.environment.has_walls());
        self.sure = disks.map(gap).collect();
        self.least = self
            .sure
            .iter()
            .copied()
            .chain(self.least)
            .filter(|gap| gap.is_finite())
            .reduce(f64::min);
    }

    pub(super) fn add(&mut self, task: &Task, from: &Configuration, to: &Configuration) {
        let Some(least) = &mut self.least else { return };
        for ((sure, radius), (from, to)) in
            self.sure.iter_mut().zip(task.disks.radii()).zip(from.points().zip(to.points()))
        {
            *sure -= distance(from, to);
            if *sure < *least {
                *least = least.min(task.world.distance(from, to, *least + radius) - radius);
                *sure = task.world.distance(to, to, f64::INFINITY) - radius;
            }
        }
    }
}
