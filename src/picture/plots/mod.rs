//! Plots: time series, space-time curves, the playback timeline, and the comparison of strategies.

pub(super) mod axes;
pub(crate) mod comparison;
pub(super) mod space_time;
mod time_series;
pub(crate) mod timeline;

pub(super) use time_series::{Plot, draw};
pub(crate) use time_series::{rows_in_strip, strip, time_fraction_in_strip};
