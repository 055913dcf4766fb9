//! The paper's plots against time, space-time curves, the timeline, and the plot of a sweep.

pub(super) mod axes;
mod charts;
pub(super) mod space_time;
pub(crate) mod sweep;
pub(crate) mod timeline;

pub(super) use charts::{Plot, draw};
pub(crate) use charts::{rows_in_strip, share_in_strip, strip};
