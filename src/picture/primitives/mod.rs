//! Drawing primitives: points, colours, shapes and text. They do not depend on the simulation.

mod axis_ticks;
mod color;
pub(crate) mod convex;
pub(crate) mod font;
mod pickable;
mod rect;
mod shape;
mod size;
pub(crate) mod system_fonts;

pub(super) use axis_ticks::axis_ticks;
pub(crate) use color::{Color, Pen};
pub(crate) use pickable::{Focus, Pickable, Side};
pub(crate) use rect::{Point, Rect, point, polar};
pub(crate) use shape::{Align, Picture, Shape};
pub(crate) use size::Size;

/// Exponential smoothing: the fraction of the remaining distance to cover in a step of `seconds`.
pub(super) fn easing(seconds: f64, time_constant: f64) -> f64 {
    1.0 - (-seconds / time_constant).exp()
}
