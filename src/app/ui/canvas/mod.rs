//! The canvas: its camera, its picture, and what the pointer does on it.

mod banners;
mod drag;

use bevy_egui::egui::{CursorIcon, Sense, Ui};

use super::command::Command;
use super::{Workspace, paint, pointer};
use crate::app::editing::Handle;
use crate::geometry::{Vector, VectorExt};
use crate::picture::camera::{Camera, Subject};
use crate::picture::canvas::inspector::Inspection;
use crate::picture::canvas::{self, Marks};
use crate::picture::{Focus, Picture, Point, Projection, Rect, Side, Target, frames};
use crate::scene::Shot;
use drag::Drag;

#[derive(Default)]
pub(in crate::app) struct Viewport {
    pub(in crate::app) camera: Option<Camera>,
    /// Set once the user pans or zooms, and then the camera stops following.
    pub(in crate::app) manual: bool,
    /// What the user sees, which is what a press must hit.
    pub(in crate::app) projection: Option<Projection>,
    picture: Picture,
    /// Where the pointer is, if on the canvas.
    pub(super) pointer: Option<Point>,
    drag: Option<Drag>,
}

impl Viewport {
    pub(super) fn let_go(&mut self) {
        self.drag = None;
    }

    /// Drops all that refers to disks, which are now others. A turned camera suits only 3D.
    pub(super) fn forget(&mut self, dimension: usize) {
        (self.drag, self.picture) = (None, Picture::default());
        self.camera =
            self.camera.filter(|camera| (dimension == 3) == (camera.view.orbit != [0.0; 2]));
    }

    /// Keeps the point under the pointer where it is.
    fn zoom(&mut self, at: Point, factor: f64, size: f64) {
        let (Some(camera), Some(view)) = (&mut self.camera, self.projection) else { return };
        let scale = (view.scale * factor)
            .min((2000.0 / size).max(view.scale))
            .max((1e-7 / size).min(view.scale));
        let (fixed, shrink) = (view.world(at), view.scale / scale);
        camera.view.center = fixed.toward(Vector::from(camera.view.center), shrink).into();
        camera.view.size = camera.view.size.map(|side| side * shrink);
        self.manual = true;
    }
}

impl Workspace<'_> {
    pub(super) fn inspection(&self) -> Option<Inspection> {
        Inspection::new(self.session.run(), self.viewer.stage?)
    }
}

pub(super) fn show(ui: &mut Ui, space: &mut Workspace<'_>) {
    let area = ui.available_rect_before_wrap();
    let response = space.mark("canvas", ui.allocate_rect(area, Sense::CLICK | Sense::DRAG));
    let hover = pointer::hover(ui, area);
    space.viewer.viewport.pointer = hover;
    if !space.filing.is_open() && !space.forms.help {
        drag::follow(space, pointer::events(ui, area));
    }
    if let Some(at) = hover.filter(|_| {
        space.viewer.viewport.drag.is_none() && !ui.input(|input| input.pointer.any_down())
    }) {
        let factor = ui.input(|input| {
            f64::from(input.zoom_delta() * (input.smooth_scroll_delta.y / 250.0).exp())
        });
        if factor != 1.0 {
            let size = space.session.run().disks().0.size;
            space.viewer.viewport.zoom(at, factor, size);
        }
        match space.viewer.viewport.picture.pick(at, |_| true) {
            Some(Target::Disk(disk) | Target::Goal(disk)) => {
                ui.ctx().set_cursor_icon(CursorIcon::Grab);
                space.point_at(ui, Focus { side: Side::Current, cluster: disk.leaf() }, None);
            }
            Some(Target::Line(cluster)) => {
                space.point_at(ui, Focus { side: Side::Current, cluster }, None)
            }
            _ if response.double_clicked() => space.ask(Command::Add),
            _ => {}
        }
    }
    let picture = compose(space, paint::to_rect(area));
    paint::paint(ui, area, &picture);
    space.viewer.viewport.picture = picture;
    banners::show(ui.ctx(), area, space);
}

fn compose(space: &mut Workspace<'_>, rect: Rect) -> Picture {
    let (moment, inspection, viewport) =
        (space.moment(), space.inspection(), &space.viewer.viewport);
    let cues = space.session.origin().cues(moment.run.ticks());
    let (shot, subject) = match &inspection {
        Some(inspection) => (Shot::Auto, inspection.subject(&moment)),
        None => (cues.camera, Subject::of(&moment)),
    };
    let mut camera = viewport.camera.unwrap_or_else(|| Camera::new(shot, &subject));
    let moving = !viewport.manual
        && viewport.drag.is_none()
        && camera.follow(shot, &subject, space.seconds());
    let view = Projection::clear_of_text(camera.view, rect, true, cues.caption.is_some());

    let mut marks = Marks { inspection: inspection.as_ref(), ..Marks::default() };
    match space.selection.configuration(moment.run).0 {
        Handle::Goal => marks.selected_goals = &space.selection.disks,
        Handle::Disk => marks.selected_disks = &space.selection.disks,
    }
    let mut picture = Picture::default();
    canvas::draw(&mut picture, &moment, view, marks);
    if let Some(band) = viewport.drag.as_ref().and_then(Drag::band) {
        picture.fill(band, 0.0, moment.theme.text.faded(0.08));
        picture.outline(band.corners(), moment.theme.text.faded(0.6).pen(1.0));
    }
    canvas::caption(&mut picture, &moment, rect, cues.caption);
    frames::heading(&mut picture, &moment, rect);

    space.pace.keep_up(moving);
    (space.viewer.viewport.camera, space.viewer.viewport.projection) = (Some(camera), Some(view));
    picture
}
