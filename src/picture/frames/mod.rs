//! Whole pictures: the frames of a video, and figures for publication.

mod director;
pub(crate) mod figure;

pub(crate) use director::{Direction, Director, Layout, heading};
