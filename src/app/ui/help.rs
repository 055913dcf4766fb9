//! The help overlay, which lists the keyboard shortcuts and mouse gestures.

use crate::app::requests::{HelpOpen, ViewRequest};
use bevy::prelude::{Commands, Res, Result};
use bevy_egui::EguiContexts;
use bevy_egui::egui::{self, Grid, ScrollArea, Ui};

use super::commands::{MENUS, with_platform_keys};

const MOUSE: [(&str, &str); 13] = [
    ("Drag a ring", "Move a goal"),
    ("Drag a disk", "Move its start; after time 0, disturb it"),
    ("Ctrl-drag", "Drag the disk instead of its goal ring"),
    ("Drag a wall or its handles", "Move or resize it"),
    ("Ctrl-drag a wall", "Draw, move or resize it without snapping"),
    ("Drag the background", "Pan; in 3D, orbit"),
    ("Right-drag, wheel", "Pan, zoom"),
    ("Two fingers", "Pan and zoom"),
    ("Shift-click, Shift-drag", "Add to the selection, box select"),
    ("Click a line or a node", "Select that cluster"),
    ("Double-click", "Add a disk"),
    ("Drag in the goal tree", "Move a subtree next to another"),
    ("Hover", "Show a cluster's mode and margin"),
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

pub(super) fn show(mut contexts: EguiContexts, help: Res<HelpOpen>, mut out: Commands) -> Result {
    if !help.0 {
        return Ok(());
    }
    let ctx = &*contexts.ctx_mut()?;
    let max_size = ctx.viewport_rect().size() - egui::vec2(70.0, 70.0);
    let modal = super::style::modal(ctx, "help").show(ctx, |ui| {
        ScrollArea::both()
            .max_width(max_size.x)
            .max_height(max_size.y)
            .min_scrolled_width(max_size.x)
            .min_scrolled_height(max_size.y)
            .show(ui, |ui| {
                ui.horizontal_top(|ui| {
                    ui.spacing_mut().item_spacing.x = 32.0;
                    for (index, column) in [&[2][..], &[0, 1], &[3, 4]].into_iter().enumerate() {
                        ui.vertical(|ui| {
                            if index == 0 {
                                table(
                                    ui,
                                    "Mouse",
                                    MOUSE
                                        .into_iter()
                                        .map(|(how, what)| (with_platform_keys(ctx, how), what)),
                                );
                            }
                            for (title, entries) in column.iter().map(|&menu| MENUS[menu]) {
                                table(
                                    ui,
                                    title,
                                    entries
                                        .iter()
                                        .filter(|entry| entry.command.is_on_this_platform())
                                        .map(|entry| (entry.keys(ctx), entry.name)),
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
