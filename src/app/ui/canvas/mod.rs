//! The canvas: draws the scene, moves the camera, and handles hovering and zooming.

pub(super) mod banners;
pub(super) mod cluster_card;
mod drag;
mod walls;

use bevy::prelude::{App, Commands};
use bevy_egui::egui::{CursorIcon, Sense, Ui};

use super::test_tags::Tagged;
use super::{paint, pointer};
use crate::app::editing::{Selection, SelectionTarget, WallSketch};
use crate::app::frame_pacing::KeepDrawing;
use crate::app::requests::{Edit, EditRequest, ViewRequest};
use crate::app::view::Viewport;
use crate::picture::camera::{Camera, ViewBounds};
use crate::picture::canvas::inspector::Inspection;
use crate::picture::canvas::{self, Marks};
use crate::picture::frames::panes;
use crate::picture::{Focus, Moment, Pickable, Picture, Rect, Side, frames};
use crate::scene::{ActiveDirectives, CameraMode};
pub(super) use drag::{Drag, handle_pointer};
use walls::TopView;

/// What the canvas needs besides the simulation's state.
#[derive(Clone, Copy)]
pub(super) struct Overlays<'a> {
    pub(super) directives: ActiveDirectives<'a>,
    pub(super) inspection: Option<&'a Inspection>,
    pub(super) selection: &'a Selection,
    pub(super) sketch: &'a WallSketch,
    pub(super) drag: &'a Drag,
    /// Whether the camera leaves room for the hint at the bottom.
    pub(super) makes_room_for_hint: bool,
    /// Seconds since the last frame, for the camera's easing.
    pub(super) seconds: f64,
}

impl Overlays<'_> {
    pub(super) fn has_scale_bar(&self, moment: &Moment<'_>) -> bool {
        moment.run.world().environment.has_walls() || self.sketch.tool.is_some()
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Drag>().add_observer(drag::cancel_drag);
}

pub(super) fn show(
    ui: &mut Ui,
    moment: &Moment<'_>,
    overlays: Overlays<'_>,
    viewport: &mut Viewport,
    out: &mut Commands,
) {
    let area = ui.available_rect_before_wrap();
    let response = ui.allocate_rect(area, Sense::CLICK | Sense::DRAG).tag("canvas");
    // A finger has left the screen by the time that its double tap is known.
    let double_tap = response.interact_pointer_pos().filter(|_| response.double_clicked());
    viewport.pointer = pointer::hover(ui.ctx(), area).or(double_tap.map(paint::to_point));
    let idle = !overlays.drag.is_held() && !ui.input(|input| input.pointer.any_down());
    if let Some(at) = viewport.pointer.filter(|_| idle) {
        viewport.select_pane_at(at);
        let factor = ui.input(|input| {
            f64::from(input.zoom_delta() * (input.smooth_scroll_delta.y / 250.0).exp())
        });
        if factor != 1.0 {
            viewport.zoom(at, factor, moment.run.disks().0.mean_radius);
        }
        let hovered = match viewport.picture.pick(at, |_| true) {
            Some(
                Pickable::Disk(disk)
                | Pickable::Goal(disk)
                | Pickable::Heading(disk)
                | Pickable::GoalHeading(disk),
            ) => {
                ui.ctx().set_cursor_icon(CursorIcon::Grab);
                Some(disk.leaf())
            }
            Some(Pickable::Line(cluster)) => Some(cluster),
            _ => None,
        };
        let top_view = viewport.projection().and_then(|view| TopView::of(view, moment.look.space));
        let is_on_wall =
            top_view.is_some_and(|top_view| top_view.wall_at(moment.run, at).is_some());
        if overlays.sketch.tool.is_some()
            || top_view.is_some_and(|top_view| {
                top_view.handle_at(moment.run, overlays.selection, at).is_some()
            })
        {
            ui.ctx().set_cursor_icon(CursorIcon::Crosshair);
        } else if is_on_wall && hovered.is_none_or(|cluster| !moment.run.tree().is_leaf(cluster)) {
            ui.ctx().set_cursor_icon(CursorIcon::Move);
        } else if let Some(cluster) = hovered {
            out.trigger(ViewRequest::Highlight(Focus { side: Side::Current, cluster }));
        } else if response.double_clicked() {
            out.trigger(EditRequest::Discrete(Edit::Add));
        }
    }
    update_camera(moment, overlays, paint::to_rect(area), viewport, out);
    viewport.picture = compose(moment, overlays, paint::to_rect(area), viewport);
    paint::paint(ui, area, &viewport.picture);
    walls::bar::show(ui.ctx(), area, moment.run, overlays, out);
}

/// Advances the camera by one frame, and computes each pane's projection.
fn update_camera(
    moment: &Moment<'_>,
    overlays: Overlays<'_>,
    rect: Rect,
    viewport: &mut Viewport,
    out: &mut Commands,
) {
    let (camera_mode, subject) = match overlays.inspection {
        Some(inspection) => (CameraMode::Auto, inspection.subject(moment)),
        None => (overlays.directives.camera, ViewBounds::of(moment)),
    };
    // While a tool is on, only Fit ends the freeze. The camera then jumps, and holds still again.
    if overlays.sketch.tool.is_some() && !std::mem::replace(&mut viewport.frozen, true) {
        viewport.camera = None;
    }
    let is_editing = overlays.drag.is_held() || overlays.sketch.tool.is_some();
    viewport.frozen &= is_editing
        || (camera_mode == CameraMode::Auto
            && overlays.inspection.is_none()
            && viewport.projection().is_some_and(|view| subject.is_within(&view)));
    let is_still = viewport.manual || viewport.frozen || is_editing;
    let camera = viewport.camera.get_or_insert_with(|| Camera::new(camera_mode, &subject));
    if !is_still && camera.follow(camera_mode, &subject, overlays.seconds) {
        out.trigger(KeepDrawing);
    }
    let has_text_below = overlays.directives.caption.is_some() || overlays.makes_room_for_hint;
    viewport.panes = panes::views(moment, camera.view, rect, true, has_text_below);
    viewport.area = Some(rect);
}

/// Builds the canvas's picture.
fn compose(
    moment: &Moment<'_>,
    overlays: Overlays<'_>,
    rect: Rect,
    viewport: &Viewport,
) -> Picture {
    let mut marks = Marks { inspection: overlays.inspection, ..Marks::default() };
    match overlays.selection.configuration(moment.run).0 {
        SelectionTarget::Goal => marks.selected_goals = &overlays.selection.disks,
        SelectionTarget::Disk => marks.selected_disks = &overlays.selection.disks,
    }
    let mut picture = Picture::default();
    panes::draw(&mut picture, moment, &viewport.panes, marks);
    walls::draw_overlay(&mut picture, moment, overlays, viewport);
    if let Some(selection_box) = overlays.drag.selection_box() {
        picture.fill(selection_box, 0.0, moment.theme.text.faded(0.08));
        picture.outline(selection_box.corners(), moment.theme.text.faded(0.6).pen(1.0));
    }
    canvas::caption::draw(&mut picture, moment, rect, overlays.directives.caption);
    frames::heading::draw(&mut picture, moment, rect);
    picture
}
