//! What the strategies share in which each disk steers for itself: neighbours, paths round walls,
//! a tree that follows the disks, and the limits of their speed and progress_timeout.

mod live_tree;
pub(super) mod motion;
pub(super) mod neighbours;
pub(super) mod paths;
pub(super) mod progress_timeout;

use super::{DEFAULT_SPEED, Task};

/// The longest step while steering, in sizes, so that near pairs are all that can touch in a tick.
pub(super) const LONGEST_STRIDE: f64 = 0.5;

pub(super) fn speed(task: &Task) -> f64 {
    task.max_speed.unwrap_or(DEFAULT_SPEED * task.disks.0.mean_radius)
}
