//! What pictures are made of: points, colours, shapes and text. Nothing here knows of a run.

mod color;
pub(crate) mod convex;
pub(crate) mod font;
mod pickable;
mod plane;
mod round;
mod shape;
mod size;
pub(crate) mod system_fonts;

pub(crate) use color::{Color, Pen};
pub(crate) use pickable::{Focus, Pickable, Side};
pub(crate) use plane::{Point, Rect, point, polar};
pub(super) use round::round_numbers;
pub(crate) use shape::{Align, Picture, Shape};
pub(crate) use size::Size;

/// The share of the way that something with this time constant eases in `seconds`.
pub(super) fn easing(seconds: f64, constant: f64) -> f64 {
    1.0 - (-seconds / constant).exp()
}
