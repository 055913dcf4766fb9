//! Turns the state of a run into a list of shapes and text, independent of any renderer. Only this
//! module decides what is drawn, so the window, videos and figures always agree.
//!
//! Drawing uses three coordinate systems. Scene coordinates have any dimension. [`Space`] reduces
//! them to three display coordinates, and [`Projection`] maps those to logical pixels on screen.

pub(crate) mod camera;
pub(crate) mod canvas;
mod disk_styles;
pub(crate) mod frames;
mod moment;
pub(crate) mod plots;
mod primitives;
mod projection;
mod shown_moves;
pub(crate) mod status;
#[cfg(test)]
mod tests;
mod theme;
pub(crate) mod trees;

pub(crate) use disk_styles::DiskStyles;
pub(crate) use moment::{Moment, ViewOptions, focus_on};
pub(crate) use primitives::{
    Align, Color, Focus, Pen, Pickable, Picture, Point, Rect, Shape, Side, Size, convex, font,
    point, polar, system_fonts,
};
pub(crate) use projection::{Projection, Space};
pub(crate) use theme::Theme;
