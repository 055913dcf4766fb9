//! Notices each disk that has stopped getting closer to its goal.
//!
//! Lengths are in mean radii, and times are distances at full speed: 5 is a second at the default.

use crate::tree::Disk;

/// A disk makes progress when its remaining path gets shorter by this much, or by `PROGRESS_FRACTION`
/// if that is less.
const PROGRESS: f64 = 1.0;
const PROGRESS_FRACTION: f64 = 0.2;
/// A disk counts as stalled after this long without progress.
const STALL_TIME: f64 = 3.0;
/// A disk that goes back and forth makes progress again and again. It counts as stalled once it has
/// not been closer to its goal than ever before for this many times as long.
const OSCILLATION_FACTOR: f64 = 5.0;

/// A distance to improve on, and the time since it was last improved on.
#[derive(Clone, Copy)]
struct Timer {
    distance: f64,
    elapsed: f64,
}

impl Timer {
    const NEW: Self = Self { distance: f64::INFINITY, elapsed: 0.0 };

    fn update(&mut self, distance: f64, stride: f64) {
        self.elapsed += stride;
        if distance < (self.distance - PROGRESS).max(self.distance * (1.0 - PROGRESS_FRACTION)) {
            *self = Self { distance, elapsed: 0.0 };
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Stall {
    /// Measures from the farthest that the disk has been pushed back.
    recent: Timer,
    /// Measures from the closest that the disk has been.
    record: Timer,
    pub(super) is_parked: bool,
    /// Whether it has been near its goal since that was set.
    pub(super) has_reached_goal: bool,
}

impl Default for Stall {
    fn default() -> Self {
        Self { recent: Timer::NEW, record: Timer::NEW, is_parked: false, has_reached_goal: false }
    }
}

impl Stall {
    /// Counts a tick of length `stride`, after which the disk has `distance` to go. It is parked within
    /// the distance `parked`.
    pub(super) fn update(&mut self, distance: f64, parked: f64, stride: f64) {
        self.is_parked = distance < parked;
        self.has_reached_goal |= distance < 0.5 || self.is_parked;
        if self.is_parked {
            return self.restart();
        }
        self.recent.distance = self.recent.distance.max(distance);
        self.recent.update(distance, stride);
        self.record.update(distance, stride);
        // A disk that passing traffic has pushed from its goal needs time to return.
        if self.has_reached_goal && self.recent.elapsed == 0.0 {
            self.record.elapsed *= 0.5;
        }
    }

    pub(super) fn restart(&mut self) {
        (self.recent, self.record) = (Timer::NEW, Timer::NEW);
    }

    /// For a disk that is known to be blocked, so that it need not wait to be noticed.
    pub(super) fn mark_stalled(&mut self) {
        self.recent = Timer { distance: 0.0, elapsed: 2.5 * STALL_TIME };
    }

    /// How long it has made no progress.
    pub(super) fn time(&self) -> f64 {
        self.recent.elapsed.max(self.record.elapsed / OSCILLATION_FACTOR)
    }

    pub(super) fn is_stalled(&self) -> bool {
        self.time() >= STALL_TIME
    }
}

/// The stalled disks, the longest stalled first.
pub(super) fn stalled(stalls: &[Stall]) -> Vec<Disk> {
    let mut disks =
        Vec::from_iter(Disk::all(stalls.len()).filter(|&disk| stalls[disk].is_stalled()));
    disks.sort_by(|&a, &b| stalls[b].time().total_cmp(&stalls[a].time()));
    disks
}
