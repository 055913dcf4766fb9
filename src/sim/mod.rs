//! The simulation: it steps a strategy, applies timed actions, and records metrics and history. It
//! is deterministic, and uses no clock and no I/O.

mod action;
mod assign;
mod clearance;
mod collision_hints;
mod collisions;
mod comparison;
mod controller;
mod extremes;
mod free_places;
mod history;
mod legs;
mod metrics;
mod move_log;
mod player;
mod problem;
mod simulation;
mod wall_clearance;

pub(crate) use action::{Action, DiskPoints, TimedAction, with_places};
pub(crate) use assign::{MAX_ASSIGNED, assigned};
pub use collisions::Collision;
pub(crate) use comparison::ComparisonRuns;
pub use controller::Controller;
pub(crate) use extremes::{Extremes, MAX_DISKS_FOR_PAIRS};
pub(crate) use free_places::{free_places, round_to_step};
pub(crate) use history::Sample;
pub use metrics::{Extent, Status, Summary};
pub(crate) use move_log::{LoggedMove, MAX_LOGGED_DISKS};
pub(crate) use player::{Player, TRAIL_TICKS};
pub(crate) use problem::Problem;
pub use simulation::Simulation;
pub(crate) use simulation::pinned;
