//! A reference governor, for strategies whose guarantees depend on their exact paths. The strategy
//! moves ideal disks, and the robots track those. The ideal disks slow down together whenever a robot
//! lags behind its own.

use super::robot::Robot;
use super::safety_filter::scaled;
use crate::geometry::Vector;
use crate::strategy::Task;
use crate::tree::Disk;

/// A robot may lag by half of its ideal disk's least clearance, within this range of mean radii.
const LAG: [f64; 2] = [0.05, 0.5];
/// The least allowance for a real robot, whose measured position is noisy.
const MEASURED_LAG: f64 = 0.4;
/// The rate rises by at most this much per second.
const RECOVERY: f64 = 4.0;
/// Tracking has jammed if the mean rate is below this for a whole period of observation.
const JAMMED: f64 = 0.02;
/// That period is this many seconds, plus this many of the drive's reaction times.
const PERIOD: [f64; 2] = [1.0, 6.0];

#[derive(Clone, Default)]
pub(super) struct Governor {
    /// The fraction of the speed limit that the ideal disks may use.
    rate: f64,
    /// Per robot.
    allowances: Vec<f64>,
    /// The seconds since the period began, and the integral of the rate over them.
    elapsed: f64,
    progress: f64,
}

impl Governor {
    /// The rate for this tick. `pairs` are the robots that are near each other, and `counts` tells
    /// whose lag matters.
    pub(super) fn rate<const D: usize>(
        &mut self,
        task: &Task,
        (robots, ideal): (&[Robot<D>], &[Vector<D>]),
        pairs: &[[Disk; 2]],
        counts: impl Fn(Disk) -> bool,
    ) -> f64 {
        let group = &task.disks.0;
        self.allowances.clear();
        self.allowances.resize(robots.len(), LAG[1] * group.mean_radius);
        for &[a, b] in pairs {
            let clearance =
                scaled(group, ideal[a] - ideal[b]).norm() - group.radii[a] - group.radii[b];
            for disk in [a, b] {
                self.allowances[disk] = self.allowances[disk].min(0.5 * clearance);
            }
        }
        let least = if task.is_measured { MEASURED_LAG } else { LAG[0] } * group.mean_radius;
        let lag = |disk: Disk| {
            (ideal[disk] - robots[disk].stop).norm() / self.allowances[disk].max(least)
        };
        let worst =
            Disk::all(robots.len()).filter(|&disk| counts(disk)).map(lag).fold(0.0, f64::max);
        self.rate = (2.0 * (1.0 - worst)).clamp(0.0, 1.0).min(self.rate + RECOVERY * task.tick);
        // A crawl would only divide the strategy's step into endless parts.
        if self.rate < 1e-3 { 0.0 } else { self.rate }
    }

    /// Counts a tick, and returns whether tracking has jammed. Ideal disks that have arrived make no
    /// progress, so that robots which cannot join them count as jammed too.
    pub(super) fn has_jammed(&mut self, task: &Task, has_ideal_arrived: bool) -> bool {
        self.elapsed += task.tick;
        self.progress += if has_ideal_arrived { 0.0 } else { self.rate * task.tick };
        let reaction = task
            .drive
            .map_or(0.0, |drive| drive.reaction_time(task.speed_limit(), task.disks.0.mean_radius));
        if self.elapsed < PERIOD[0] + PERIOD[1] * reaction {
            return false;
        }
        std::mem::take(&mut self.progress) < JAMMED * std::mem::take(&mut self.elapsed)
    }
}
