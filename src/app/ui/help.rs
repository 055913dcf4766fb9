//! The help overlay, which lists the keyboard shortcuts and the gestures.

use bevy::prelude::{Commands, Res, Result};
use bevy_egui::EguiContexts;
use bevy_egui::egui::{self, Grid, ScrollArea, Ui};

use super::commands::{MENUS, with_platform_keys};
use super::screen;
use super::test_tags::Tagged;
use crate::app::requests::{HelpOpen, ViewRequest};
use crate::platform::is_touch_screen;

/// The window width from which the tables are in three columns, in logical pixels.
const THREE_COLUMNS_WIDTH: f32 = 1000.0;

const TOUCH: [(&str, &str); 8] = [
    ("Drag a ring", "Move a goal"),
    ("Drag a disk", "Move or disturb it"),
    ("Drag a wall", "Move it"),
    ("Drag the background", "Pan; in 3D, orbit"),
    ("Two fingers", "Pan and zoom"),
    ("Tap a line or a node", "Select that cluster"),
    ("Double-tap", "Add a disk"),
    ("Drag in the goal tree", "Move a subtree"),
];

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
    let window = ctx.viewport_rect().size();
    let is_for_fingers = screen::is_for_fingers(ctx);
    let max_size = window - egui::vec2(50.0, if is_for_fingers { 100.0 } else { 70.0 });
    let modal = super::style::modal(ctx, "help").show(ctx, |ui| {
        let area = ScrollArea::both().max_width(max_size.x).max_height(max_size.y);
        area.min_scrolled_width(max_size.x).min_scrolled_height(max_size.y).show(ui, |ui| {
            if is_touch_screen() {
                table(ui, "Touch", TOUCH.into_iter().map(|(how, what)| (how.to_owned(), what)));
            }
            if !(is_touch_screen() && screen::is_small(ctx)) {
                mouse_and_keys(ui, window.x >= THREE_COLUMNS_WIDTH);
            }
        });
        ui.button("Close").tag("Close help").clicked()
    });
    if modal.inner || modal.should_close() {
        out.trigger(ViewRequest::CloseHelp);
    }
    Ok(())
}

fn mouse_and_keys(ui: &mut Ui, has_three_columns: bool) {
    let ctx = &ui.ctx().clone();
    // The indices of the menus in each column. The mouse's table comes first.
    let columns: &[&[usize]] =
        if has_three_columns { &[&[2], &[0, 1], &[3, 4]] } else { &[&[0, 1, 2, 3, 4]] };
    ui.horizontal_top(|ui| {
        ui.spacing_mut().item_spacing.x = 32.0;
        for (index, column) in columns.iter().enumerate() {
            ui.vertical(|ui| {
                if index == 0 {
                    let rows = MOUSE.map(|(how, what)| (with_platform_keys(ctx, how), what));
                    table(ui, "Mouse", rows.into_iter());
                }
                for (title, entries) in column.iter().map(|&menu| MENUS[menu]) {
                    let offered =
                        entries.iter().filter(|entry| entry.command.is_on_this_platform());
                    table(ui, title, offered.map(|entry| (entry.keys(ctx), entry.name)));
                }
            });
        }
    });
}
