//! The overlay that lists the keys and the mouse gestures.

use crate::app::requests::{Help, ViewRequest};
use bevy::prelude::{Commands, Res, Result};
use bevy_egui::EguiContexts;
use bevy_egui::egui::{self, Grid, ScrollArea, Ui};

use super::commands::MENUS;

const MOUSE: [(&str, &str); 11] = [
    ("Drag a ring", "Move a goal"),
    ("Drag a disk", "Move its start; after time 0, disturb it"),
    ("Ctrl-drag", "Take the disk, not the ring under it"),
    ("Drag a wall or its grips", "Move or resize it"),
    ("Drag the background", "Pan; in 3D, orbit"),
    ("Right-drag, wheel", "Pan, zoom"),
    ("Shift-click, Shift-drag", "Select more, select a box"),
    ("Click a line or a node", "Select that cluster"),
    ("Double-click", "Add a disk"),
    ("Drag in the goal tree", "Hang a subtree beside another"),
    ("Hover", "Light a cluster, with its mode and margin"),
];

fn table<'a>(ui: &mut Ui, title: &str, rows: impl Iterator<Item = (String, &'a str)>) {
    ui.heading(title);
    Grid::new(title).spacing([14.0, 0.0]).min_row_height(19.0).show(ui, |ui| {
        for (how, what) in rows {
            ui.label(how);
            ui.weak(what);
            ui.end_row();
        }
    });
    ui.add_space(10.0);
}

pub(super) fn show(mut contexts: EguiContexts, help: Res<Help>, mut out: Commands) -> Result {
    if !help.0 {
        return Ok(());
    }
    let ctx = &*contexts.ctx_mut()?;
    let room = ctx.viewport_rect().size() - egui::vec2(70.0, 70.0);
    let modal = super::style::modal(ctx, "help").show(ctx, |ui| {
        ScrollArea::both()
            .max_width(room.x)
            .max_height(room.y)
            .min_scrolled_width(room.x)
            .min_scrolled_height(room.y)
            .show(ui, |ui| {
                ui.horizontal_top(|ui| {
                    ui.spacing_mut().item_spacing.x = 32.0;
                    for (place, column) in [&[2][..], &[0, 1], &[3, 4]].into_iter().enumerate() {
                        ui.vertical(|ui| {
                            if place == 0 {
                                table(
                                    ui,
                                    "Mouse",
                                    MOUSE.into_iter().map(|(how, what)| (how.to_owned(), what)),
                                );
                            }
                            for (title, entries) in column.iter().map(|&menu| MENUS[menu]) {
                                table(
                                    ui,
                                    title,
                                    entries.iter().map(|entry| (entry.keys(ctx), entry.name)),
                                );
                            }
                        });
                    }
                });
            });
    });
    if modal.should_close() {
        out.trigger(ViewRequest::CloseHelp);
    }
    Ok(())
}
