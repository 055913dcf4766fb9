//! Draws deadlocks among walls: which disks are in one, who waits for whom, and the joint plan.

use super::Canvas;
use crate::geometry::VectorExt;
use crate::picture::point;
use crate::strategy::{DeadlockStage, DeadlockState, PhaseKind};

/// The plan of a larger group would cover the canvas, so only the layer of planned paths shows it.
const MAX_DRAWN: usize = 12;

impl Canvas<'_> {
    /// Draws what is left of each joint plan, with a dot wherever a disk turns back.
    pub(super) fn joint_plans(&mut self, deadlocks: &[DeadlockState]) {
        let (moment, width) = (self.moment, (0.14 * self.mean_radius_pixels()).clamp(1.5, 4.0));
        let running = deadlocks.iter().filter(|deadlock| deadlock.stage == DeadlockStage::Running);
        for &disk in running
            .filter(|deadlock| deadlock.disks.len() <= MAX_DRAWN)
            .flat_map(|deadlock| &deadlock.disks)
        {
            let corners = moment.run.planned_path(disk).unwrap_or_default();
            let later = corners
                .iter()
                .skip(1)
                .map(|&at| moment.lifted(at, &moment.run.positions()[disk.index()]));
            let mut points = Vec::from_iter(
                [moment.position(disk)].into_iter().chain(later).map(|at| self.view.screen(at)),
            );
            for turn in points.windows(3).filter(|at| (at[1] - at[0]).dot(&(at[2] - at[1])) < 0.0) {
                self.picture.dot(turn[1], 1.6 * width, moment.color(disk));
            }
            if let [.., before, end] = &mut points[..] {
                // Stop at the goal's ring, so that the line does not cross its label.
                let back = *before - *end;
                *end += back * (self.radius_pixels(disk) / back.norm()).min(1.0);
                self.picture.line(points, moment.color(disk).faded(0.75).pen(width));
            }
        }
    }

    /// Draws a ring around each deadlocked disk, and an arrow from each waiting disk toward the one that
    /// it waits for.
    pub(super) fn deadlock_marks(&mut self, deadlocks: &[DeadlockState]) {
        let (moment, size) = (self.moment, self.mean_radius_pixels());
        let (gap, width) = ((0.2 * size).clamp(1.5, 4.0), (0.1 * size).clamp(1.0, 2.5));
        for deadlock in deadlocks {
            let color = match deadlock.stage {
                DeadlockStage::Searching => moment.theme.phase_color(PhaseKind::Recovering),
                DeadlockStage::Running => moment.theme.phase_color(PhaseKind::Planned),
                DeadlockStage::Unsolvable(_) => moment.theme.danger,
            };
            for &disk in &deadlock.disks {
                if let Some((center, radius)) = self.circle(moment.position(disk), disk) {
                    self.ring(center, radius + gap, color.pen(width));
                }
            }
            for &[waiting, other] in
                deadlock.waits.iter().filter(|_| deadlock.disks.len() <= MAX_DRAWN)
            {
                let [from, to] =
                    [waiting, other].map(|disk| self.view.screen(moment.position(disk)));
                let Some(along) = (to - from).direction(0.0) else { continue };
                // Off to one side, so that two disks that wait for each other show two arrows.
                let [start, end] = [waiting, other].map(|disk| 0.55 * self.radius_pixels(disk));
                let aside = point(-along.y, along.x) * (0.4 * start);
                self.picture.arrow(
                    from + along * start + aside,
                    to - along * end + aside,
                    moment.theme.text.pen(width),
                );
            }
        }
    }
}
