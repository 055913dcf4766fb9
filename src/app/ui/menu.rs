//! The menu bar.

use bevy::prelude::Commands;
use bevy_egui::egui::{Align, Button, Layout, MenuBar, RichText, ScrollArea, Ui, vec2};

use super::commands::{Command, Entry, MENUS};
use super::layout::AppState;
use super::screen;
use super::test_tags::Tagged;
use crate::app::preferences::Preferences;
use crate::app::requests::{FileRequest, TakeRequest, TimeRequest, ViewRequest};
use crate::platform::IS_BROWSER;
use crate::wording;

pub(super) fn show(ui: &mut Ui, app: &AppState<'_>, manual_camera: bool, out: &mut Commands) {
    let is_small = screen::is_small(ui.ctx());
    MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 8.0;
        if is_small {
            ui.spacing_mut().item_spacing.x = 0.0;
        }
        for (title, entries) in MENUS {
            let menu = ui.menu_button(title, |ui| {
                let height = ui.ctx().viewport_rect().height() - 70.0;
                ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(
                    ui,
                    |ui| {
                        items(ui, entries, app, out);
                        if title == "View" {
                            panel_checkboxes(ui, &app.preferences, out);
                        }
                    },
                );
            });
            menu.response.tag(title);
        }
        // On a phone, only the buttons that end something are here. All are in the menus too.
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if !is_small {
                Command::View(ViewRequest::Help).button(ui, true, out);
            }
            let stop = |text: String| RichText::new(text).color(ui.visuals().error_fg_color);
            let record = match &app.takes.in_progress {
                Some(_) if is_small => Some(stop("⏹".to_owned())),
                Some(take) => Some(stop(format!("⏹ Stop ({:.0} s)", take.length()))),
                None => (!is_small).then(|| RichText::new("⏺ Record")),
            };
            if let Some(text) = record {
                let button = Button::new(text).min_size(vec2(ui.spacing().interact_size.y, 0.0));
                Command::Take(TakeRequest::Record).control(ui, button, true, out);
            }
            if IS_BROWSER && !is_small {
                Command::File(FileRequest::CopyLink).button(ui, true, out);
            }
            if manual_camera {
                Command::View(ViewRequest::Fit).button(ui, true, out);
            }
        });
    });
}

fn items(ui: &mut Ui, entries: &[Entry], app: &AppState<'_>, out: &mut Commands) {
    let is_for_fingers = screen::is_for_fingers(ui.ctx());
    if is_for_fingers {
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.spacing_mut().button_padding.x = 10.0;
    }
    for entry in entries.iter().filter(|entry| entry.command.applies(&app.session)) {
        let is_on = match entry.command {
            Command::Time(TimeRequest::Loop) => app.playback.looping,
            Command::Time(TimeRequest::StopAtMoves) => app.playback.pause_at_transitions,
            Command::View(ViewRequest::Plots) => app.preferences.plots,
            _ => false,
        };
        let mut button = Button::new(entry.name).selected(is_on);
        if !is_for_fingers {
            button = button.shortcut_text(entry.keys(ui.ctx()));
        } else if matches!(entry.command, Command::Time(TimeRequest::Slower | TimeRequest::Faster))
        {
            // A phone shows the speed nowhere else.
            button = button.shortcut_text(format!("now {}×", app.playback.speed));
        }
        let allowed = entry.command.is_allowed(&app.session, &app.selection);
        entry.command.control(ui, button, allowed, out);
        if entry.command == Command::File(FileRequest::Open) && !IS_BROWSER {
            recent(ui, &app.preferences, out);
        }
    }
}

fn panel_checkboxes(ui: &mut Ui, preferences: &Preferences, out: &mut Commands) {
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

fn recent(ui: &mut Ui, preferences: &Preferences, out: &mut Commands) {
    ui.add_enabled_ui(!preferences.recent.is_empty(), |ui| {
        let menu = ui.menu_button("Open recent", |ui| {
            for path in &preferences.recent {
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                let button =
                    ui.button(wording::shortened(&name, 40)).tag(format_args!("Recent {name}"));
                if button.on_hover_text(path.display().to_string()).clicked() {
                    out.trigger(FileRequest::Load(path.clone().into()));
                }
            }
        });
        menu.response.tag("Open recent");
    });
}
