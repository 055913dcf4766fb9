//! The bar that counts the steps of a scene with captions, such as the tour. While presenting, it also has
//! the way out for those who have no Esc key.

use bevy::prelude::Commands;
use bevy_egui::egui::{Align, Atom, Button, Frame, IntoAtoms, Label, Layout, Panel, Ui, vec2};

use super::commands::Command;
use super::layout::AppState;
use super::screen;
use super::test_tags::Tagged;
use crate::app::requests::{TimeRequest, ViewRequest, step_starts};
use crate::platform::IS_BROWSER;

/// The widths of Back, the counter and Next, and of Exit, in logical pixels.
const ITEM_WIDTH: f32 = 92.0;
const EXIT_WIDTH: f32 = 52.0;

/// Shows nothing if there are neither steps nor an exit.
pub(super) fn show(root: &mut Ui, frame: Frame, app: &AppState<'_>, out: &mut Commands) {
    let scene = app.session.origin();
    let is_for_fingers = screen::is_for_fingers(root.ctx());
    let has_exit = app.presenting.0 && (IS_BROWSER || is_for_fingers);
    // A talk's audience need not see the buttons, unless the scene is a lesson.
    let has_steps = scene.caption_ticks().nth(1).is_some()
        && (!app.presenting.0 || scene.is_lesson() || is_for_fingers);
    if !has_steps && !has_exit {
        return;
    }
    let height = if is_for_fingers { 44.0 } else { 26.0 };
    Panel::bottom("steps").frame(frame).resizable(false).show(root, |ui| {
        ui.horizontal(|ui| {
            ui.set_height(height);
            if has_steps {
                steps(ui, app, height, if has_exit { EXIT_WIDTH + 6.0 } else { 0.0 }, out);
            }
            if has_exit {
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    let exit = Button::new(centred("Exit")).min_size(vec2(EXIT_WIDTH, height));
                    Command::View(ViewRequest::Present).control(ui, exit, true, out);
                });
            }
        });
    });
}

/// Back, the counter and Next. They are centred, as far as that leaves `reserved` free on the right.
fn steps(ui: &mut Ui, app: &AppState<'_>, height: f32, reserved: f32, out: &mut Commands) {
    let starts = step_starts(&app.session);
    let now = app.session.seek.unwrap_or(app.session.run().ticks());
    let step = starts.partition_point(|&start| start <= now);

    let gaps = 2.0 * ui.spacing().item_spacing.x;
    let room = ui.available_width() - reserved - gaps;
    let button_width = ((room - ITEM_WIDTH) / 2.0).min(ITEM_WIDTH);
    let spare = room - ITEM_WIDTH - 2.0 * button_width;
    ui.add_space(((spare + reserved) / 2.0).min(spare));
    let mut add_button = |ui: &mut Ui, button: Button<'_>, request: TimeRequest, enabled: bool| {
        // Play the step, since some steps explain by moving the disks.
        if Command::Time(request).control(
            ui,
            button.min_size(vec2(button_width, height)),
            enabled,
            out,
        ) {
            out.trigger(TimeRequest::Resume);
        }
    };
    add_button(ui, Button::new(centred("Back")), TimeRequest::PreviousStep, step > 1);
    let counter = format!("Step {step} of {}", starts.len());
    ui.add_sized([ITEM_WIDTH, height], Label::new(&counter).truncate()).tag(&counter);
    let next = Button::new(centred("Next")).selected(app.playback.is_waiting(&app.session));
    add_button(ui, next, TimeRequest::NextStep, step < starts.len());
}

fn centred(text: &str) -> impl IntoAtoms<'_> {
    (Atom::grow(), text, Atom::grow())
}
