//! The automatic camera: finds what must be in view, and moves smoothly to frame it.

use super::primitives::easing;
use super::{Moment, Projection};
use crate::geometry::{Configuration, Vector, VectorExt};
use crate::scene::{CameraMode, Layer, View};

/// The bounding spheres of everything that the camera should show.
pub(crate) struct ViewBounds {
    balls: Vec<(Vector<3>, f64)>,
    /// The first `essential` spheres must always be in view. The rest may be outside while the
    /// camera catches up.
    essential: usize,
    is_3d: bool,
    /// The mean radius of the disks.
    mean_radius: f64,
}

impl ViewBounds {
    pub(crate) fn empty(moment: &Moment<'_>) -> Self {
        let (is_3d, mean_radius) = (moment.look.space.is_3d(), moment.run.disks().0.mean_radius);
        Self { balls: Vec::new(), essential: 0, is_3d, mean_radius }
    }

    /// Bounds the disks, their goals and the walls. It includes the paths if they are shown, and
    /// the portal if it is shown for a small group.
    pub(crate) fn of(moment: &Moment<'_>) -> Self {
        let (run, mut bounds) = (moment.run, Self::empty(moment));
        for pane in moment.all() {
            pane.disks().for_each(|disk| bounds.add_ball(pane.position(disk), pane.reach(disk)));
        }
        run.goal().into_iter().for_each(|goal| bounds.add(moment, goal));
        bounds.essential = bounds.balls.len();
        moment.wall_corners().into_iter().for_each(|corner| bounds.add_ball(corner, 0.0));
        if let Some(floor) = run.world().environment.floor.filter(|_| bounds.is_3d) {
            bounds.add_ball(
                moment.centroids[run.tree().root()].xy().push(floor),
                2.0 * bounds.mean_radius,
            );
        }
        for pane in moment.all() {
            if pane.shows(Layer::Portal) && pane.count() <= 16 {
                bounds.add(pane, pane.run.target());
            }
            if pane.shows(Layer::Paths) {
                pane.whole_past().into_iter().for_each(|(_, x)| bounds.add(pane, x));
            }
        }
        bounds
    }

    /// Adds every disk at its position in `x`.
    pub(crate) fn add(&mut self, moment: &Moment<'_>, x: &Configuration) {
        self.balls.extend(moment.disks().map(|disk| (moment.place(x, disk), moment.reach(disk))));
    }

    pub(crate) fn add_ball(&mut self, center: Vector<3>, radius: f64) {
        self.balls.push((center, radius));
    }

    /// Whether all disks and goals are in view.
    pub(crate) fn is_within(&self, view: &Projection) -> bool {
        let mut balls = self.balls[..self.essential].iter();
        balls.all(|&(at, radius)| view.rect.touches(view.screen(at), -radius * view.scale))
    }

    /// The width and height of a view at `center` that contains the first `count` spheres. In 3D it
    /// contains them from every direction, so that orbiting does not change the zoom.
    fn size_around(&self, center: Vector<3>, count: usize) -> [f64; 2] {
        [0, 1].map(|axis| {
            let reach = |&(at, radius): &(Vector<3>, f64)| {
                radius + if self.is_3d { (at - center).norm() } else { (at - center)[axis].abs() }
            };
            2.0 * self.balls[..count].iter().map(reach).fold(0.0, f64::max)
        })
    }

    /// The view that shows everything, with some padding.
    pub(crate) fn fit(&self) -> View {
        let center = [0, 1, 2].map(|axis| {
            let (low, high) =
                self.balls.iter().fold((f64::MAX, f64::MIN), |(low, high), (at, radius)| {
                    (low.min(at[axis] - radius), high.max(at[axis] + radius))
                });
            (low + high) / 2.0
        });
        let padding = if self.is_3d { 1.04 } else { 1.14 };
        let size = self.size_around(Vector::from(center), self.balls.len());
        let size =
            size.map(|size| (padding * size + 1.5 * self.mean_radius).max(10.0 * self.mean_radius));
        View { center, size, orbit: if self.is_3d { [-32.0, 64.0] } else { [0.0; 2] } }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Camera {
    pub(crate) view: View,
}

impl Camera {
    pub(crate) fn new(mode: CameraMode, bounds: &ViewBounds) -> Self {
        let mut camera = Self { view: bounds.fit() };
        camera.follow(mode, bounds, f64::INFINITY);
        camera
    }

    /// Moves smoothly toward the view that `mode` asks for, over a time step of `seconds`. Returns
    /// whether it is still moving.
    pub(crate) fn follow(&mut self, mode: CameraMode, bounds: &ViewBounds, seconds: f64) -> bool {
        let view = &mut self.view;
        // Time constants in seconds. Zooming out is fast and zooming in is slow, so that the view
        // does not pulse with every new portal.
        let (target, fast, slow) = match mode {
            CameraMode::Auto => (View { orbit: view.orbit, ..bounds.fit() }, 0.45, 1.2),
            CameraMode::Fixed(target) => (target, 0.15, 0.15),
        };
        let center =
            Vector::from(view.center).toward(Vector::from(target.center), easing(seconds, fast));
        let min_size =
            bounds.size_around(center, if mode == CameraMode::Auto { bounds.essential } else { 0 });
        view.center = center.into();
        let mut remaining = (center - Vector::from(target.center)).norm() / target.size[1];
        for (axis, min_size) in min_size.into_iter().enumerate() {
            let ratio = target.size[axis] / view.size[axis];
            let size = view.size[axis]
                * ratio.powf(easing(seconds, if ratio > 1.0 { fast } else { slow }));
            view.size[axis] = size.max(1.02 * min_size);
            let turn = if bounds.is_3d { target.orbit[axis] - view.orbit[axis] } else { 0.0 };
            view.orbit[axis] += turn * easing(seconds, fast);
            remaining += ratio.ln().abs() + turn.abs() / 90.0;
        }
        remaining > 0.02
    }
}
