//! The simulation: a safe fixed step, goal changes, metrics and history.
//! It is deterministic, and has no clock and no I/O.

mod action;
mod clearance;
mod engine;
mod history;
mod metrics;
mod player;
mod problem;
mod simulation;
mod step;

pub(crate) use action::{Action, Places, Timed, with_places};
pub(crate) use history::Sample;
pub use metrics::Summary;
pub(crate) use player::{Player, TRAIL_TICKS};
pub(crate) use problem::Problem;
pub use simulation::Simulation;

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
