//! Plots: time series, space-time curves, the playback timeline, and the comparison of strategies.

pub(super) mod axes;
pub(super) mod space_time;
pub(crate) mod sweep;
mod time_series;
pub(crate) mod timeline;

pub(super) use time_series::{Plot, draw};
pub(crate) use time_series::{rows_in_strip, share_in_strip, strip};
