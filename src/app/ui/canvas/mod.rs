//! The canvas: its picture, and what the pointer does on it.

pub(super) mod about;
pub(super) mod banners;
mod drag;
mod walls;

use bevy::prelude::{App, Commands};
use bevy_egui::egui::{CursorIcon, Sense, Ui};

use super::tags::Tagged;
use super::{paint, pointer};
use crate::app::editing::{Handle, Selection, Sketch};
use crate::app::pace::KeepDrawing;
use crate::app::requests::{Edit, EditRequest, ViewRequest};
use crate::app::view::Viewport;
use crate::picture::camera::{Camera, ViewBounds};
use crate::picture::canvas::inspector::Inspection;
use crate::picture::canvas::{self, Marks};
use crate::picture::frames::panes;
use crate::picture::{Focus, Moment, Pickable, Picture, Rect, Side, frames};
use crate::scene::{ActiveDirectives, CameraMode};
pub(super) use drag::{Drag, follow_pointer};
use walls::Plan;

/// What the canvas shows besides the moment.
#[derive(Clone, Copy)]
pub(super) struct Extras<'a> {
    pub(super) directives: ActiveDirectives<'a>,
    pub(super) inspection: Option<&'a Inspection>,
    pub(super) selection: &'a Selection,
    pub(super) sketch: &'a Sketch,
    pub(super) drag: &'a Drag,
    /// The time since the last frame, for the camera to ease by.
    pub(super) seconds: f64,
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Drag>().add_observer(drag::let_go);
}

pub(super) fn show(
    ui: &mut Ui,
    moment: &Moment<'_>,
    extras: Extras<'_>,
    viewport: &mut Viewport,
    out: &mut Commands,
) {
    let area = ui.available_rect_before_wrap();
    let response = ui.allocate_rect(area, Sense::CLICK | Sense::DRAG).tag("canvas");
    viewport.pointer = pointer::hover(ui.ctx(), area);
    let idle = !extras.drag.is_held() && !ui.input(|input| input.pointer.any_down());
    if let Some(at) = viewport.pointer.filter(|_| idle) {
        viewport.enter(at);
        let factor = ui.input(|input| {
            f64::from(input.zoom_delta() * (input.smooth_scroll_delta.y / 250.0).exp())
        });
        if factor != 1.0 {
            viewport.zoom(at, factor, moment.run.disks().0.mean_radius);
        }
        let lit = match viewport.picture.pick(at, |_| true) {
            Some(Pickable::Disk(disk) | Pickable::Goal(disk)) => {
                ui.ctx().set_cursor_icon(CursorIcon::Grab);
                Some(disk.leaf())
            }
            Some(Pickable::Line(cluster)) => Some(cluster),
            _ => None,
        };
        let plan = viewport.projection().and_then(|view| Plan::of(view, moment.look.space));
        let is_on_wall = plan.is_some_and(|plan| plan.wall_at(moment.run, at).is_some());
        if extras.sketch.tool.is_some()
            || plan.is_some_and(|plan| plan.grip_at(moment.run, extras.selection, at).is_some())
        {
            ui.ctx().set_cursor_icon(CursorIcon::Crosshair);
        } else if is_on_wall && lit.is_none_or(|cluster| !moment.run.tree().is_leaf(cluster)) {
            ui.ctx().set_cursor_icon(CursorIcon::Move);
        } else if let Some(cluster) = lit {
            out.trigger(ViewRequest::Light(Focus { side: Side::Current, cluster }));
        } else if response.double_clicked() {
            out.trigger(EditRequest::Whole(Edit::Add));
        }
    }
    aim(moment, extras, paint::to_rect(area), viewport, out);
    viewport.picture = compose(moment, extras, paint::to_rect(area), viewport);
    paint::paint(ui, area, &viewport.picture);
}

/// Moves the camera on by one frame.
fn aim(
    moment: &Moment<'_>,
    extras: Extras<'_>,
    rect: Rect,
    viewport: &mut Viewport,
    out: &mut Commands,
) {
    let (shot, subject) = match extras.inspection {
        Some(inspection) => (CameraMode::Auto, inspection.subject(moment)),
        None => (extras.directives.camera, ViewBounds::of(moment)),
    };
    viewport.held &= shot == CameraMode::Auto
        && extras.inspection.is_none()
        && viewport.projection().is_some_and(|view| subject.is_within(&view));
    let stands =
        viewport.manual || viewport.held || extras.drag.is_held() || extras.sketch.tool.is_some();
    let camera = viewport.camera.get_or_insert_with(|| Camera::new(shot, &subject));
    if !stands && camera.follow(shot, &subject, extras.seconds) {
        out.trigger(KeepDrawing);
    }
    viewport.panes =
        panes::views(moment, camera.view, rect, true, extras.directives.caption.is_some());
    viewport.area = Some(rect);
}

fn compose(moment: &Moment<'_>, extras: Extras<'_>, rect: Rect, viewport: &Viewport) -> Picture {
    let mut marks = Marks { inspection: extras.inspection, ..Marks::default() };
    match extras.selection.configuration(moment.run).0 {
        Handle::Goal => marks.selected_goals = &extras.selection.disks,
        Handle::Disk => marks.selected_disks = &extras.selection.disks,
    }
    let mut picture = Picture::default();
    panes::draw(&mut picture, moment, &viewport.panes, marks);
    if let Some(plan) = viewport.projection().and_then(|view| Plan::of(view, moment.look.space)) {
        walls::mark(
            &mut picture,
            moment,
            plan,
            (extras.selection, extras.sketch, extras.drag.wall()),
            viewport.pointer,
        );
    }
    if let Some(band) = extras.drag.band() {
        picture.fill(band, 0.0, moment.theme.text.faded(0.08));
        picture.outline(band.corners(), moment.theme.text.faded(0.6).pen(1.0));
    }
    canvas::caption(&mut picture, moment, rect, extras.directives.caption);
    frames::heading(&mut picture, moment, rect);
    picture
}
