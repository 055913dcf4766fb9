//! Simulated time, which passes in fixed ticks.

pub(crate) const TICKS_PER_SECOND: f64 = 60.0;

/// The fixed step, in seconds.
pub const TICK: f64 = 1.0 / TICKS_PER_SECOND;

pub(crate) fn seconds(ticks: u64) -> f64 {
    ticks as f64 / TICKS_PER_SECOND
}

/// The first tick at or after a time.
pub(crate) fn tick_at(seconds: f64) -> u64 {
    (seconds * TICKS_PER_SECOND - 1e-6).ceil() as u64
}
