//! Turns a moment of a run into plain shapes and text. This is the one place that decides what is
//! drawn, so the window, a video and a figure cannot disagree.

mod axes;
pub(crate) mod camera;
pub(crate) mod canvas;
mod color;
pub(crate) mod convex;
pub(crate) mod figure;
pub(crate) mod font;
pub(crate) mod frame;
mod moment;
mod plane;
pub(crate) mod plots;
mod shape;
mod space_time;
pub(crate) mod status;
mod strata_map;
mod theme;
pub(crate) mod timeline;
mod tree_layout;
pub(crate) mod tree_space;
pub(crate) mod trees;

pub(crate) use color::{Color, Pen};
pub(crate) use moment::{Cast, Focus, Look, Moment, Side};
pub(crate) use plane::{Point, Rect, point, polar};
pub(crate) use shape::{Align, Picture, Shape, Target};
pub(crate) use theme::Theme;
