//! Pictures against time: the paper's plots, space-time curves and the timeline.

pub(super) mod axes;
mod charts;
pub(super) mod space_time;
pub(crate) mod timeline;

pub(super) use charts::{Plot, draw};
pub(crate) use charts::{rows_in_strip, share_in_strip, strip};
