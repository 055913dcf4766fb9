//! The pointer's events in the order in which they came, and what it shows of a cluster.
//! On a slow machine, a whole drag can fall between two frames.

use bevy_egui::egui::{self, Event, LayerId, Modifiers, PointerButton, Ui};

use super::Workspace;
use super::paint::to_point;
use crate::picture::{Focus, Point, status};

#[derive(Clone, Copy)]
pub(super) enum Pointing {
    /// Only presses on the area itself are reported.
    Press(Point, PointerButton, Modifiers),
    Move(Point),
    Release(Point),
}

/// Whether a point is on an area, and not on a menu or window above it or a panel's edge beside it.
fn is_on(ui: &Ui, area: egui::Rect, at: egui::Pos2) -> bool {
    area.shrink(5.0).contains(at)
        && ui.ctx().layer_id_at(at).is_none_or(|layer| layer == LayerId::background())
}

pub(super) fn events(ui: &Ui, area: egui::Rect) -> Vec<Pointing> {
    let (raw, down) = ui.input(|input| (input.events.clone(), input.pointer.any_down()));
    let translate = |event: Event| match event {
        Event::PointerButton { pos, button, pressed: true, modifiers } => {
            is_on(ui, area, pos).then_some(Pointing::Press(to_point(pos), button, modifiers))
        }
        Event::PointerButton { pos, .. } => Some(Pointing::Release(to_point(pos))),
        Event::PointerMoved(pos) => Some(Pointing::Move(to_point(pos))),
        _ => None,
    };
    let mut events = Vec::from_iter(raw.into_iter().filter_map(translate));
    // Of several moves in a row, only the last counts.
    events.dedup_by(|later, earlier| {
        matches!((&later, &earlier), (Pointing::Move(_), Pointing::Move(_))) && {
            *earlier = *later;
            true
        }
    });
    if !down && events.is_empty() {
        events.extend(
            ui.input(|input| input.pointer.latest_pos()).map(|at| Pointing::Release(to_point(at))),
        );
    }
    events
}

/// Where the pointer rests on an area, if it does.
pub(super) fn hover(ui: &Ui, area: egui::Rect) -> Option<Point> {
    ui.input(|input| input.pointer.hover_pos()).filter(|&at| is_on(ui, area, at)).map(to_point)
}

impl Workspace<'_> {
    /// Lights a cluster everywhere, and tells about it to the left of a point or by the pointer.
    pub(super) fn point_at(&mut self, ui: &Ui, focus: Focus, left_of: Option<egui::Pos2>) {
        self.viewer.hovered = Some(focus);
        let lines = status::about(&self.moment(), focus);
        let anchor = left_of.map_or(egui::PopupAnchor::Pointer, egui::PopupAnchor::Position);
        let mut tooltip =
            egui::Tooltip::always_open(ui.ctx().clone(), ui.layer_id(), "cluster".into(), anchor)
                .gap(18.0);
        tooltip.popup = tooltip.popup.interactable(false);
        if left_of.is_some() {
            tooltip.popup = tooltip.popup.align(egui::RectAlign::LEFT);
        }
        tooltip.show(|ui| {
            ui.set_max_width(310.0);
            ui.label(&lines[0]);
            lines[1..]
                .iter()
                .for_each(|line| _ = ui.label(egui::RichText::new(line).small().weak()));
        });
    }
}
