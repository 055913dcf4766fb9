//! The bar at the top of the canvas that says how to use the active tool.

use bevy::prelude::Commands;
use bevy_egui::egui::{self, Align2, Area, vec2};

use crate::app::requests::{Edit, EditRequest};
use crate::app::ui::canvas::{Overlays, banners};
use crate::sim::Simulation;

pub(in crate::app::ui::canvas) fn show(
    ctx: &egui::Context,
    area: egui::Rect,
    _: &Simulation,
    overlays: Overlays<'_>,
    out: &mut Commands,
) {
    let Some(tool) = overlays.sketch.tool else { return };
    let bar = Area::new("wall bar".into()).pivot(Align2::CENTER_TOP);
    bar.fixed_pos(area.center_top() + vec2(0.0, 6.0)).show(ctx, |ui| {
        banners::card(ui, false, |ui| {
            ui.label(tool.hint());
            if ui.button("Done (Esc)").clicked() {
                out.trigger(EditRequest::Discrete(Edit::Deselect));
            }
        })
    });
}
