//! Wall-clock time. Simulated time is in [`crate::tick`], and never depends on this.

use std::time::Duration;

use web_time::Instant;

/// Measures the wall-clock time since it was started.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stopwatch(Instant);

impl Stopwatch {
    pub(crate) fn start() -> Self {
        Self(Instant::now())
    }

    pub(crate) fn elapsed(self) -> Duration {
        self.0.elapsed()
    }
}
