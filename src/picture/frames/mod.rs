//! Whole pictures: the frames of a video, and figures for publication.

mod aside;
mod director;
pub(crate) mod figure;
pub(crate) mod panes;

pub(crate) use aside::Aside;
pub(crate) use director::{Direction, Director, Layout, Pointer, heading};
