//! A camera that follows the action.

use super::primitives::easing;
use super::{Moment, Projection};
use crate::geometry::{Configuration, Vector, VectorExt};
use crate::scene::{CameraMode, Layer, View};

/// The balls that must be in view.
pub(crate) struct ViewBounds {
    balls: Vec<(Vector<3>, f64)>,
    /// The first so many may never leave the view; the rest may while the camera catches up.
    essential: usize,
    solid: bool,
    /// The mean radius.
    size: f64,
}

impl ViewBounds {
    pub(crate) fn empty(moment: &Moment<'_>) -> Self {
        let (solid, size) = (moment.look.space.is_3d(), moment.run.disks().0.mean_radius);
        Self { balls: Vec::new(), essential: 0, solid, size }
    }

    /// The disks, their goals and the walls, and the paths and a small group's portal if they are shown.
    pub(crate) fn of(moment: &Moment<'_>) -> Self {
        let (run, mut subject) = (moment.run, Self::empty(moment));
        for pane in moment.all() {
            pane.disks().for_each(|disk| subject.add_ball(pane.position(disk), pane.reach(disk)));
        }
        run.goal().into_iter().for_each(|goal| subject.add(moment, goal));
        subject.essential = subject.balls.len();
        moment.wall_corners().into_iter().for_each(|corner| subject.add_ball(corner, 0.0));
        if let Some(floor) = run.world().environment.floor.filter(|_| subject.solid) {
            subject
                .add_ball(moment.centroids[run.tree().root()].xy().push(floor), 2.0 * subject.size);
        }
        for pane in moment.all() {
            if pane.shows(Layer::Portal) && pane.count() <= 16 {
                subject.add(pane, pane.run.target());
            }
            if pane.shows(Layer::Paths) {
                pane.whole_past().into_iter().for_each(|(_, x)| subject.add(pane, x));
            }
        }
        subject
    }

    pub(crate) fn add(&mut self, moment: &Moment<'_>, x: &Configuration) {
        self.balls.extend(moment.disks().map(|disk| (moment.place(x, disk), moment.reach(disk))));
    }

    pub(crate) fn add_ball(&mut self, center: Vector<3>, radius: f64) {
        self.balls.push((center, radius));
    }

    /// Whether the disks and their goals are all in sight.
    pub(crate) fn is_within(&self, view: &Projection) -> bool {
        let mut balls = self.balls[..self.essential].iter();
        balls.all(|&(at, radius)| view.rect.touches(view.screen(at), -radius * view.scale))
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

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Camera {
    pub(crate) view: View,
}

impl Camera {
    pub(crate) fn new(shot: CameraMode, subject: &ViewBounds) -> Self {
        let mut camera = Self { view: subject.fit() };
        camera.follow(shot, subject, f64::INFINITY);
        camera
    }

    /// Eases toward a shot for `seconds`. Returns whether there is still some way to go.
    pub(crate) fn follow(&mut self, shot: CameraMode, subject: &ViewBounds, seconds: f64) -> bool {
        let view = &mut self.view;
        // It opens up quickly and closes in slowly, so that it does not breathe with every portal.
        let (wanted, quick, slow) = match shot {
            CameraMode::Auto => (View { orbit: view.orbit, ..subject.fit() }, 0.45, 1.2),
            CameraMode::Fixed(wanted) => (wanted, 0.15, 0.15),
        };
        let center =
            Vector::from(view.center).toward(Vector::from(wanted.center), easing(seconds, quick));
        let least = subject
            .size_around(center, if shot == CameraMode::Auto { subject.essential } else { 0 });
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
