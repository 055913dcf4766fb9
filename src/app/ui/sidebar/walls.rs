//! The tools that draw obstacles and the arena.

use bevy::prelude::Commands;
use bevy_egui::egui::{Button, Ui};

use crate::app::editing::{Selection, Session, Sketch, Tool};
use crate::app::requests::Edit;
use crate::app::ui::commands::Command;

pub(in crate::app::ui) fn show(
    ui: &mut Ui,
    session: &Session,
    selection: &Selection,
    sketch: &Sketch,
    out: &mut Commands,
) {
    ui.horizontal_wrapped(|ui| {
        (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (3.0, 6.0);
        for tool in [Tool::Box, Tool::Circle, Tool::Polygon, Tool::Arena] {
            let (command, button) =
                (Command::Edit(Edit::Draw(tool)), Button::new(format!("{tool:?}")));
            command.control(
                ui,
                button.selected(sketch.tool == Some(tool)),
                command.is_allowed(session, selection),
                out,
            );
        }
    });
    if selection.wall.is_some() {
        Command::Edit(Edit::Remove).button(ui, true, out);
    }
    ui.weak("Among walls nothing collides, but disks may get stuck.");
}
