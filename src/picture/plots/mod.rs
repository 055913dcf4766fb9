//! Plots: time series, space-time curves, the playback timeline, and the comparison of strategies.

pub(super) mod axes;
pub(crate) mod comparison;
pub(super) mod space_time;
mod time_series;
pub(crate) mod timeline;

pub(crate) use time_series::{HEADING_HEIGHT, rows_in_strip, strip, time_fraction_in_strip};
pub(super) use time_series::{Plot, draw};
