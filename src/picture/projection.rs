//! Maps scene coordinates to display coordinates ([`Space`]), and those to the screen
//! ([`Projection`]).

use nalgebra::Rotation3;

use super::{Point, Rect, point};
use crate::geometry::{Vector, VectorExt};
use crate::scene::View;

/// Selects the scene coordinates to display: all three in a 3D view, or else two of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Space {
    pub(crate) dimension: usize,
    /// The two axes of a 2D view, or `None` for a 3D view.
    pub(crate) axes: Option<[usize; 2]>,
}

impl Space {
    pub(crate) fn new(dimension: usize, axes: Option<[usize; 2]>) -> Self {
        Self { dimension, axes: axes.or((dimension != 3).then_some([0, 1])) }
    }

    pub(crate) fn is_3d(self) -> bool {
        self.axes.is_none()
    }

    /// Whether the view shows the xy plane, in which obstacles are defined.
    pub(crate) fn is_from_above(self) -> bool {
        matches!(self.axes, Some([0, 1] | [1, 0]))
    }

    /// The z axis in display coordinates, or zero if it is not displayed.
    pub(crate) fn up(self) -> Vector<3> {
        self.show(&Vec::from_iter((0..self.dimension).map(|axis| f64::from(axis == 2))))
    }

    /// Converts a point from scene coordinates to display coordinates.
    pub(crate) fn show(self, point: &[f64]) -> Vector<3> {
        self.axes
            .map_or_else(|| Vector::padded(point), |[a, b]| Vector::from([point[a], point[b], 0.0]))
    }

    /// The inverse of [`Space::show`]. Coordinates that are not displayed are taken from `base`.
    pub(crate) fn lift(self, base: &[f64], shown: Vector<3>) -> Vec<f64> {
        let mut point = base.to_vec();
        let axes = self.axes.as_ref().map_or(&[0, 1, 2][..], |axes| axes);
        axes.iter().zip(&shown).for_each(|(&axis, &value)| point[axis] = value);
        point
    }
}

/// An orthographic projection onto a rectangle of the screen. A sphere appears as a circle whose
/// size does not depend on depth.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Projection {
    pub(crate) rect: Rect,
    /// The point, in display coordinates, that appears at the screen position `middle`.
    center: Vector<3>,
    middle: Point,
    /// Rotates from camera axes (right, up, toward the viewer) to display coordinates.
    pub(crate) rotation: Rotation3<f64>,
    /// Pixels per scene unit.
    pub(crate) scale: f64,
}

impl Projection {
    pub(crate) fn new(view: View, rect: Rect) -> Self {
        Self::fitted_to(view, rect, rect)
    }

    /// Fills `rect`, with the view fitted into the part of it that is `area`.
    pub(crate) fn fitted_to(view: View, rect: Rect, area: Rect) -> Self {
        let [turn, tilt] = view.orbit.map(f64::to_radians);
        let rotation = Rotation3::from_axis_angle(&Vector::z_axis(), turn)
            * Rotation3::from_axis_angle(&Vector::x_axis(), tilt);
        let scale = (area.width() / view.size[0]).min(area.height() / view.size[1]);
        Self { rect, center: Vector::from(view.center), middle: area.center(), rotation, scale }
    }

    pub(crate) fn screen(&self, at: Vector<3>) -> Point {
        let seen = self.rotation.inverse_transform_vector(&((at - self.center) * self.scale));
        self.middle + point(seen.x, -seen.y)
    }

    /// Converts an offset on screen to a displacement in the view plane.
    pub(crate) fn displacement(&self, pixels: Point) -> Vector<3> {
        self.rotation * Vector::from([pixels.x, -pixels.y, 0.0]) / self.scale
    }

    /// Converts a screen position to a point in the view plane.
    pub(crate) fn world(&self, at: Point) -> Vector<3> {
        self.center + self.displacement(at - self.middle)
    }
}
