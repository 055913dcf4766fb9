//! The bar below the canvas that counts the steps of a scene with captions, such as the tour.

use bevy::prelude::Commands;
use bevy_egui::egui::{Atom, Button, Frame, IntoAtoms, Label, Panel, Ui, vec2};

use super::commands::Command;
use super::test_tags::Tagged;
use crate::app::editing::Session;
use crate::app::playback::Playback;
use crate::app::requests::{TimeRequest, step_starts};

/// The size of each button and of the counter, in logical pixels.
const ITEM_SIZE: [f32; 2] = [92.0, 26.0];

/// Shows the bar if the scene has at least two captions.
pub(super) fn show(
    root: &mut Ui,
    frame: Frame,
    session: &Session,
    playback: &Playback,
    out: &mut Commands,
) {
    if session.origin().caption_ticks().nth(1).is_none() {
        return;
    }
    let (starts, now) = (step_starts(session), session.seek.unwrap_or(session.run().ticks()));
    let step = starts.partition_point(|&start| start <= now);
    let mut add_button = |ui: &mut Ui, button: Button<'_>, request: TimeRequest, enabled: bool| {
        let button = button.min_size(vec2(ITEM_SIZE[0], ITEM_SIZE[1]));
        // Play the step, since some steps explain by moving the disks.
        if Command::Time(request).control(ui, button, enabled, out) {
            out.trigger(TimeRequest::Resume);
        }
    };
    Panel::bottom("steps").frame(frame).resizable(false).show(root, |ui| {
        ui.horizontal(|ui| {
            let width = 3.0 * ITEM_SIZE[0] + 2.0 * ui.spacing().item_spacing.x;
            ui.add_space(((ui.available_width() - width) / 2.0).max(0.0));
            add_button(ui, Button::new(centred("Back")), TimeRequest::PreviousStep, step > 1);
            let counter = format!("Step {step} of {}", starts.len());
            ui.add_sized(ITEM_SIZE, Label::new(&counter)).tag(&counter);
            let next = Button::new(centred("Next")).selected(playback.is_waiting(session));
            add_button(ui, next, TimeRequest::NextStep, step < starts.len());
        });
    });
}

fn centred(text: &str) -> impl IntoAtoms<'_> {
    (Atom::grow(), text, Atom::grow())
}
