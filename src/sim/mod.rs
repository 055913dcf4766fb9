//! The simulation: a strategy at work, with timed actions, metrics and history.
//! It is deterministic, and has no clock and no I/O.

mod action;
mod assign;
mod free_places;
mod history;
mod metrics;
mod player;
mod problem;
mod rivals;
mod simulation;
mod wall_gaps;

pub(crate) use action::{Action, Places, Timed, with_places};
pub(crate) use assign::{MAX_ASSIGNED, assigned};
pub(crate) use free_places::{free_places, tidy};
pub(crate) use history::Sample;
pub use metrics::{Extent, Summary};
pub(crate) use player::{Player, TRAIL_TICKS};
pub(crate) use problem::Problem;
pub(crate) use rivals::Rivals;
pub use simulation::Simulation;
pub(crate) use simulation::pinned;
