//! The menu bar.

use bevy::prelude::Commands;
use bevy_egui::egui::{Align, Button, Layout, MenuBar, RichText, Ui};

use super::commands::{Command, MENUS};
use super::test_tags::Tagged;
use crate::app::editing::{Selection, Session};
use crate::app::preferences::Preferences;
use crate::app::recording::Takes;
use crate::app::requests::{FileRequest, TakeRequest, ViewRequest};
use crate::platform::IS_BROWSER;
use crate::wording;

pub(super) fn show(
    ui: &mut Ui,
    session: &Session,
    selection: &Selection,
    preferences: &Preferences,
    takes: &Takes,
    manual_camera: bool,
    out: &mut Commands,
) {
    MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 8.0;
        for (title, entries) in MENUS {
            let menu = ui.menu_button(title, |ui| {
                for entry in entries.iter().filter(|entry| entry.command.applies(session)) {
                    let button = Button::new(entry.name).shortcut_text(entry.keys(ui.ctx()));
                    let allowed = entry.command.is_allowed(session, selection);
                    entry.command.control(ui, button, allowed, out);
                    if entry.command == Command::File(FileRequest::Open) && !IS_BROWSER {
                        recent(ui, preferences, out);
                    }
                }
                if title == "View" {
                    ui.separator();
                    for (mut shown, name, request) in [
                        (preferences.sidebar, "Scene and settings", ViewRequest::Sidebar),
                        (preferences.trees, "Trees", ViewRequest::Trees),
                    ] {
                        if ui.checkbox(&mut shown, name).changed() {
                            out.trigger(request);
                        }
                    }
                }
            });
            menu.response.tag(title);
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            Command::View(ViewRequest::Help).button(ui, true, out);
            let record = match &takes.in_progress {
                Some(take) => RichText::new(format!("⏹ Stop ({:.0} s)", take.length()))
                    .color(ui.visuals().error_fg_color),
                None => RichText::new("⏺ Record"),
            };
            Command::Take(TakeRequest::Record).control(ui, Button::new(record), true, out);
            if IS_BROWSER {
                Command::File(FileRequest::CopyLink).button(ui, true, out);
            }
            if manual_camera {
                Command::View(ViewRequest::Fit).button(ui, true, out);
            }
        });
    });
}

fn recent(ui: &mut Ui, preferences: &Preferences, out: &mut Commands) {
    ui.add_enabled_ui(!preferences.recent.is_empty(), |ui| {
        let menu = ui.menu_button("Open recent", |ui| {
            for path in &preferences.recent {
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                let button =
                    ui.button(wording::shortened(&name, 40)).tag(format_args!("Recent {name}"));
                if button.on_hover_text(path.display().to_string()).clicked() {
                    out.trigger(FileRequest::Recent(path.clone()));
                }
            }
        });
        menu.response.tag("Open recent");
    });
}
