//! From the scene's space to the screen, and a camera that follows the action.

use nalgebra::Rotation3;

use super::{Moment, Point, Rect, point};
use crate::geometry::{Configuration, Vector, VectorExt};
use crate::scene::{Layer, Shot, View};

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

    pub(crate) fn is_solid(self) -> bool {
        self.axes.is_none()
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

    /// Larger is nearer.
    pub(crate) fn nearness(&self, at: Vector<3>) -> f64 {
        self.rotation.inverse_transform_vector(&at).z
    }
}

/// The balls that must be in view.
pub(crate) struct Subject {
    balls: Vec<(Vector<3>, f64)>,
    /// The first so many may never leave the view; the rest may while the camera catches up.
    essential: usize,
    solid: bool,
    /// The mean radius.
    size: f64,
}

impl Subject {
    pub(crate) fn empty(moment: &Moment<'_>) -> Self {
        let (solid, size) = (moment.look.space.is_solid(), moment.run.disks().0.size);
        Self { balls: Vec::new(), essential: 0, solid, size }
    }

    /// The disks and their goals, and the paths and a small group's portal if they are shown.
    pub(crate) fn of(moment: &Moment<'_>) -> Self {
        let (run, mut subject) = (moment.run, Self::empty(moment));
        moment
            .disks()
            .for_each(|disk| subject.add_ball(moment.position(disk), moment.radius(disk)));
        run.goal().into_iter().for_each(|goal| subject.add(moment, goal));
        subject.essential = subject.balls.len();
        if moment.shows(Layer::Portal) && moment.count() <= 16 {
            subject.add(moment, run.target());
        }
        if moment.shows(Layer::Paths) {
            super::canvas::whole_past(moment).into_iter().for_each(|(_, x)| subject.add(moment, x));
        }
        subject
    }

    pub(crate) fn add(&mut self, moment: &Moment<'_>, x: &Configuration) {
        self.balls.extend(moment.disks().map(|disk| (moment.place(x, disk), moment.radius(disk))));
    }

    pub(crate) fn add_ball(&mut self, center: Vector<3>, radius: f64) {
        self.balls.push((center, radius));
    }

    /// The width and height around `center` that hold the first `count` balls. In a solid scene
    /// they do so from every direction, so that orbiting does not zoom.
    fn size_around(&self, center: Vector<3>, count: usize) -> [f64; 2] {
        [0, 1].map(|axis| {
            let reach = |&(at, radius): &(Vector<3>, f64)| {
                radius + if self.solid { (at - center).norm() } else { (at - center)[axis].abs() }
            };
            2.0 * self.balls[..count].iter().map(reach).fold(0.0, f64::max)
        })
    }

    pub(crate) fn fit(&self) -> View {
        let center = [0, 1, 2].map(|axis| {
            let (low, high) =
                self.balls.iter().fold((f64::MAX, f64::MIN), |(low, high), (at, radius)| {
                    (low.min(at[axis] - radius), high.max(at[axis] + radius))
                });
            (low + high) / 2.0
        });
        let padding = if self.solid { 1.04 } else { 1.14 };
        let size = self.size_around(Vector::from(center), self.balls.len());
        let size = size.map(|size| (padding * size + 1.5 * self.size).max(10.0 * self.size));
        View { center, size, orbit: if self.solid { [-32.0, 64.0] } else { [0.0; 2] } }
    }
}

/// The share of the way that something with this time constant eases in `seconds`.
pub(super) fn easing(seconds: f64, constant: f64) -> f64 {
    1.0 - (-seconds / constant).exp()
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Camera {
    pub(crate) view: View,
}

impl Camera {
    pub(crate) fn new(shot: Shot, subject: &Subject) -> Self {
        let mut camera = Self { view: subject.fit() };
        camera.follow(shot, subject, f64::INFINITY);
        camera
    }

    /// Eases toward a shot for `seconds`. Returns whether there is still some way to go.
    pub(crate) fn follow(&mut self, shot: Shot, subject: &Subject, seconds: f64) -> bool {
        let view = &mut self.view;
        // It opens up quickly and closes in slowly, so that it does not breathe with every portal.
        let (wanted, quick, slow) = match shot {
            Shot::Auto => (View { orbit: view.orbit, ..subject.fit() }, 0.45, 1.2),
            Shot::Fixed(wanted) => (wanted, 0.15, 0.15),
        };
        let center =
            Vector::from(view.center).toward(Vector::from(wanted.center), easing(seconds, quick));
        let least =
            subject.size_around(center, if shot == Shot::Auto { subject.essential } else { 0 });
        view.center = center.into();
        let mut off = (center - Vector::from(wanted.center)).norm() / wanted.size[1];
        for (axis, least) in least.into_iter().enumerate() {
            let ratio = wanted.size[axis] / view.size[axis];
            let size = view.size[axis]
                * ratio.powf(easing(seconds, if ratio > 1.0 { quick } else { slow }));
            view.size[axis] = size.max(1.02 * least);
            let turn = if subject.solid { wanted.orbit[axis] - view.orbit[axis] } else { 0.0 };
            view.orbit[axis] += turn * easing(seconds, quick);
            off += ratio.ln().abs() + turn.abs() / 90.0;
        }
        off > 0.02
    }
}
