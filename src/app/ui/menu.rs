//! The menu bar.

use bevy_egui::egui::{Align, Button, Layout, MenuBar, RichText, Ui};

use super::Workspace;
use super::command::{Command, MENUS};

pub(super) fn show(ui: &mut Ui, space: &mut Workspace<'_>) {
    MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 8.0;
        for (title, entries) in MENUS {
            let menu = ui.menu_button(title, |ui| {
                for entry in entries {
                    space.control(
                        ui,
                        entry.command,
                        Button::new(entry.name).shortcut_text(entry.keys(ui.ctx())),
                    );
                }
                if title == "View" {
                    ui.separator();
                    ui.checkbox(&mut space.preferences.sidebar, "Scene and settings");
                    ui.checkbox(&mut space.preferences.trees, "Trees");
                }
            });
            space.mark(title, menu.response);
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            space.button(ui, Command::Help);
            let record = match &space.studio.rolling {
                Some(take) => RichText::new(format!("⏹ Stop ({:.0} s)", take.length()))
                    .color(ui.visuals().error_fg_color),
                None => RichText::new("⏺ Record"),
            };
            space.control(ui, Command::Record, Button::new(record));
            if space.viewer.viewport.manual {
                space.button(ui, Command::Fit);
            }
        });
    });
}
