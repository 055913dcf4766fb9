//! Draws the canvas, the main view of the scene: disks, goals, walls, the portal, separating lines
//! and the optional layers.

pub(crate) mod caption;
mod collisions;
mod deadlocks;
mod disks;
mod floor;
pub(crate) mod inspector;
mod moves;
mod overlays;
mod robots;
pub(crate) mod scale;
mod separating_lines;
mod trails;
mod view_3d;
mod walls;

use inspector::Inspection;

use super::convex::oval;
use super::shown_moves::ShownMove;
use super::{Moment, Pen, Picture, Point, Projection};
use crate::geometry::Vector;
use crate::scene::Layer;
use crate::tree::Disk;

/// What the canvas shows in addition to the run: the selection, the inspector and the style of
/// paths.
#[derive(Clone, Copy, Default)]
pub(crate) struct Marks<'a> {
    pub(crate) selected_disks: &'a [Disk],
    pub(crate) selected_goals: &'a [Disk],
    pub(crate) inspection: Option<&'a Inspection>,
    /// Draws the disks faintly and under the paths, so that no path is hidden.
    pub(crate) paths_on_top: bool,
}

/// The state for drawing one canvas. Each submodule adds the methods for its layers.
struct Canvas<'a> {
    moment: &'a Moment<'a>,
    view: Projection,
    /// The horizontal and vertical scale of a body on screen. It exceeds 1 where downwash stretches
    /// the body.
    stretch: Point,
    /// The moves that are drawn. Everything else recedes behind them.
    moves: &'a [ShownMove],
    picture: &'a mut Picture,
}

/// Draws all visible layers, from back to front.
pub(crate) fn draw(picture: &mut Picture, moment: &Moment<'_>, view: Projection, marks: Marks<'_>) {
    let downwash = moment.run.disks().0.downwash;
    let up = view.rotation.inverse_transform_vector(&moment.look.space.up()).xy();
    let stretch =
        up.map(|component| (1.0 + (downwash * downwash - 1.0) * component * component).sqrt());
    let shows_one_moment = !marks.paths_on_top && marks.inspection.is_none();
    let moves = if shows_one_moment { moment.moves_on_canvas() } else { &[] };
    let mut canvas = Canvas { moment, view, stretch, moves, picture };
    let (is_3d, shows) = (moment.look.space.is_3d(), |layer: Layer| moment.shows(layer));
    canvas.ground();
    canvas.floor();
    if let Some(inspection) = marks.inspection {
        return canvas.inspect(inspection);
    }
    if marks.paths_on_top {
        canvas.pale_disks();
    }
    if shows_one_moment {
        canvas.move_backdrops();
    }
    canvas.hulls();
    if moment.look.space.dimension == 2 {
        canvas.separating_lines();
    }
    canvas.walls();
    canvas.trails();
    // A figure of whole paths shows no single moment.
    let deadlocks = if marks.paths_on_top { Vec::new() } else { moment.run.deadlocks() };
    canvas.joint_plans(&deadlocks);
    if shows(Layer::Ways) {
        canvas.planned_paths();
    }
    if shows(Layer::Goals) {
        canvas.goals();
    }
    if shows(Layer::Portal) {
        canvas.portal();
    }
    if shows(Layer::Transitions) {
        canvas.transitions();
    }
    if shows(Layer::StoppingPaths) && !marks.paths_on_top {
        canvas.stopping_paths();
    }
    if marks.paths_on_top {
        canvas.path_ends();
    } else if is_3d {
        canvas.spheres_and_planes();
    } else {
        moment.disks().for_each(|disk| canvas.disk(disk));
    }
    if shows(Layer::Goals) && !marks.paths_on_top {
        canvas.covered_goals();
    }
    if shows(Layer::Neighbours) {
        canvas.neighbours();
    }
    if shows(Layer::Centroids) {
        canvas.centroids();
    }
    if shows(Layer::Velocities) {
        canvas.velocities();
    }
    canvas.move_marks();
    canvas.overlaps();
    canvas.collisions(!marks.paths_on_top);
    canvas.deadlock_marks(&deadlocks);
    canvas.stuck();
    canvas.selection(marks);
    canvas.heading_handle(marks);
}

impl Canvas<'_> {
    /// A disk's radius in pixels, with a minimum so that a point particle is visible.
    fn radius_pixels(&self, disk: Disk) -> f64 {
        let min_radius = if self.moment.count() <= 32 { 3.0 } else { 1.3 };
        (self.moment.radius(disk) * self.view.scale).max(min_radius)
    }

    /// The centre and radius on screen of a disk placed at `at`, or `None` if it is out of view.
    fn circle(&self, at: Vector<3>, disk: Disk) -> Option<(Point, f64)> {
        let (center, radius) = (self.view.screen(at), self.radius_pixels(disk));
        self.view
            .rect
            .touches(center, radius * self.stretch.max() + 4.0)
            .then_some((center, radius))
    }

    /// Draws a ring, stretched into an ellipse if the bodies are.
    fn ring(&mut self, center: Point, radius: f64, pen: Pen) {
        if self.stretch.max() < 1.001 {
            return self.picture.ring(center, radius, pen);
        }
        self.picture
            .outline(oval(center, self.stretch * radius, (8.0 * radius.sqrt()) as usize + 8), pen);
    }

    /// The mean radius in pixels, which sets the level of detail.
    fn mean_radius_pixels(&self) -> f64 {
        self.moment.run.disks().0.mean_radius * self.view.scale
    }
}
