//! The canvas: disks, goals, portal, separating lines and the optional layers.

mod bodies;
mod floor;
pub(crate) mod inspector;
mod overlays;
mod partition;
pub(super) mod scale;
mod trails;
mod view_3d;
mod walls;

use inspector::Inspection;

use super::convex::oval;
use super::{Align, Moment, Pen, Picture, Point, Projection, Rect, font, point};
use crate::geometry::Vector;
use crate::scene::Layer;
use crate::tree::Disk;

/// What the canvas shows besides the moment itself.
#[derive(Clone, Copy, Default)]
pub(crate) struct Marks<'a> {
    pub(crate) selected_disks: &'a [Disk],
    pub(crate) selected_goals: &'a [Disk],
    pub(crate) inspection: Option<&'a Inspection>,
    /// Draws pale disks under the paths, so that they hide none of them.
    pub(crate) paths_on_top: bool,
}

/// One canvas being drawn.
struct Canvas<'a> {
    moment: &'a Moment<'a>,
    view: Projection,
    /// How many times wider and taller than its radius a body shows.
    stretch: Point,
    picture: &'a mut Picture,
}

pub(crate) fn draw(picture: &mut Picture, moment: &Moment<'_>, view: Projection, marks: Marks<'_>) {
    let downwash = moment.run.disks().0.downwash;
    let up = view.rotation.inverse_transform_vector(&moment.look.space.up()).xy();
    let stretch = up.map(|share| (1.0 + (downwash * downwash - 1.0) * share * share).sqrt());
    let mut canvas = Canvas { moment, view, stretch, picture };
    let (solid, shows) = (moment.look.space.is_3d(), |layer: Layer| moment.shows(layer));
    canvas.ground();
    canvas.floor();
    if let Some(inspection) = marks.inspection {
        return canvas.inspect(inspection);
    }
    if marks.paths_on_top {
        canvas.pale_disks();
    }
    canvas.hulls();
    if moment.look.space.dimension == 2 {
        canvas.partition();
    }
    canvas.walls();
    canvas.trails();
    if shows(Layer::Ways) {
        canvas.ways();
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
    if marks.paths_on_top {
        canvas.path_ends();
    } else if solid {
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
    canvas.overlaps();
    canvas.stuck();
    canvas.selection(marks);
}

impl Canvas<'_> {
    /// A disk's radius in pixels. A point particle must still be seen.
    fn size(&self, disk: Disk) -> f64 {
        let least = if self.moment.count() <= 32 { 3.0 } else { 1.3 };
        (self.moment.radius(disk) * self.view.scale).max(least)
    }

    /// Where a disk would show if it stood at `at`, and how large; `None` if out of view.
    fn circle(&self, at: Vector<3>, disk: Disk) -> Option<(Point, f64)> {
        let (center, radius) = (self.view.screen(at), self.size(disk));
        self.view
            .rect
            .touches(center, radius * self.stretch.max() + 4.0)
            .then_some((center, radius))
    }

    /// A ring around a body of this radius, or around its place.
    fn ring(&mut self, center: Point, radius: f64, pen: Pen) {
        if self.stretch.max() < 1.001 {
            return self.picture.ring(center, radius, pen);
        }
        self.picture
            .outline(oval(center, self.stretch * radius, (8.0 * radius.sqrt()) as usize + 8), pen);
    }

    /// The mean radius in pixels, which decides how much detail there is room for.
    fn grain(&self) -> f64 {
        self.moment.run.disks().0.mean_radius * self.view.scale
    }
}

const CAPTION_SIZE: f64 = 20.0;
const CAPTION_LINE: f64 = 27.0;

fn caption_lines(rect: Rect, text: Option<&str>) -> Vec<String> {
    font::wrapped(text.unwrap_or(""), CAPTION_SIZE, rect.width() - 72.0, 3)
}

/// How much of the canvas's bottom a caption takes, or keeps free between two.
pub(crate) fn caption_height(rect: Rect, text: Option<&str>) -> f64 {
    text.map_or(0.0, |_| 27.0 + CAPTION_LINE * caption_lines(rect, text).len().max(1) as f64)
}

/// A caption along the bottom of the canvas.
pub(crate) fn caption(picture: &mut Picture, moment: &Moment<'_>, rect: Rect, text: Option<&str>) {
    let lines = caption_lines(rect, text);
    let Some(width) = lines.iter().map(|line| font::width(line, CAPTION_SIZE)).reduce(f64::max)
    else {
        return;
    };
    let height = CAPTION_LINE * lines.len() as f64;
    let center = rect.at(0.5, 1.0) - point(0.0, 22.0 + height / 2.0);
    picture.fill(
        Rect::around(center, width + 32.0, height + 14.0),
        9.0,
        moment.theme.panel.faded(0.92),
    );
    for (row, line) in lines.iter().enumerate() {
        let at = center + point(0.0, CAPTION_LINE * (row as f64 + 0.5) - height / 2.0);
        picture.text(at, Align::Center, CAPTION_SIZE, moment.theme.text, line);
    }
}
