//! From the scene's space to the screen.

use nalgebra::Rotation3;

use super::{Point, Rect, point};
use crate::geometry::{Vector, VectorExt};
use crate::scene::View;

/// Which of a scene's coordinates are shown: all three of a solid scene, or else two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Space {
    pub(crate) dimension: usize,
    /// `None` for a solid scene.
    pub(crate) axes: Option<[usize; 2]>,
}

impl Space {
    pub(crate) fn new(dimension: usize, axes: Option<[usize; 2]>) -> Self {
        Self { dimension, axes: axes.or((dimension != 3).then_some([0, 1])) }
    }

    pub(crate) fn is_3d(self) -> bool {
        self.axes.is_none()
    }

    /// Whether the plane of the first two axes is shown, in which the obstacles lie.
    pub(crate) fn is_from_above(self) -> bool {
        matches!(self.axes, Some([0, 1] | [1, 0]))
    }

    /// How the third axis shows: as nothing if it is not among those shown.
    pub(crate) fn up(self) -> Vector<3> {
        self.show(&Vec::from_iter((0..self.dimension).map(|axis| f64::from(axis == 2))))
    }

    pub(crate) fn show(self, point: &[f64]) -> Vector<3> {
        self.axes
            .map_or_else(|| Vector::padded(point), |[a, b]| Vector::from([point[a], point[b], 0.0]))
    }

    /// `base` with the coordinates that are shown set to `shown`.
    pub(crate) fn lift(self, base: &[f64], shown: Vector<3>) -> Vec<f64> {
        let mut point = base.to_vec();
        let axes = self.axes.as_ref().map_or(&[0, 1, 2][..], |axes| axes);
        axes.iter().zip(&shown).for_each(|(&axis, &value)| point[axis] = value);
        point
    }
}

/// An orthographic view onto a rectangle. So a sphere shows as a circle of its true size.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Projection {
    pub(crate) rect: Rect,
    /// The scene's point that shows at `middle`.
    center: Vector<3>,
    middle: Point,
    /// From the view's axes, which point right, up and toward the viewer, to the scene's.
    pub(crate) rotation: Rotation3<f64>,
    /// Pixels for each unit of the scene.
    pub(crate) scale: f64,
}

impl Projection {
    pub(crate) fn new(view: View, rect: Rect) -> Self {
        Self::clear_of_text(view, rect, false, false)
    }

    /// Fits the view between a heading and a caption, where there are those.
    pub(crate) fn clear_of_text(view: View, rect: Rect, heading: bool, caption: bool) -> Self {
        let room = rect.inset([0.0, 34.0 * f64::from(heading), 0.0, 52.0 * f64::from(caption)]);
        let [turn, tilt] = view.orbit.map(f64::to_radians);
        let rotation = Rotation3::from_axis_angle(&Vector::z_axis(), turn)
            * Rotation3::from_axis_angle(&Vector::x_axis(), tilt);
        let scale = (room.width() / view.size[0]).min(room.height() / view.size[1]);
        Self { rect, center: Vector::from(view.center), middle: room.center(), rotation, scale }
    }

    pub(crate) fn screen(&self, at: Vector<3>) -> Point {
        let seen = self.rotation.inverse_transform_vector(&((at - self.center) * self.scale));
        self.middle + point(seen.x, -seen.y)
    }

    /// The displacement in the view's plane that shows as `pixels`.
    pub(crate) fn displacement(&self, pixels: Point) -> Vector<3> {
        self.rotation * Vector::from([pixels.x, -pixels.y, 0.0]) / self.scale
    }

    /// The point in the view's plane that shows at `at`.
    pub(crate) fn world(&self, at: Point) -> Vector<3> {
        self.center + self.displacement(at - self.middle)
    }
}
