//! Playback along the bottom: the plots, the buttons and the timeline.

use bevy_egui::egui::{Button, ComboBox, RichText, Sense, Ui, vec2};

use super::command::Command;
use super::{Workspace, paint};
use crate::app::playback::SPEEDS;
use crate::picture::Picture;
use crate::picture::plots::{self, timeline};

pub(super) fn show(ui: &mut Ui, space: &mut Workspace<'_>) {
    ui.horizontal(|ui| {
        ui.set_height(36.0);
        ui.spacing_mut().item_spacing.x = 3.0;
        let running = space.playback.is_running(&space.session);
        let buttons = [
            (Command::Restart, "⟲"),
            (Command::PreviousTransition, "⏮"),
            (Command::StepBack, "‹"),
            (Command::Play, if running { "⏸" } else { "⏵" }),
            (Command::StepForward, "›"),
            (Command::NextTransition, "⏭"),
        ];
        for (command, symbol) in buttons {
            let size = vec2(if command == Command::Play { 42.0 } else { 28.0 }, 26.0);
            space.control(
                ui,
                command,
                Button::new(RichText::new(symbol).size(15.0)).min_size(size),
            );
        }
        ui.add_space(6.0);
        let speed = &mut space.playback.speed;
        let menu = ComboBox::from_id_salt("speed")
            .width(58.0)
            .selected_text(format!("{speed}×"))
            .show_ui(ui, |ui| {
                SPEEDS.into_iter().for_each(|choice| {
                    _ = ui.selectable_value(speed, choice, format!("{choice}×"))
                });
            });
        menu.response.on_hover_text("Speed (Up and Down)");
        let room = ui.available_width() - 200.0;
        show_timeline(ui, space, room);
        space.control(ui, Command::Loop, Button::selectable(space.playback.looping, "Loop"));
        let stops = ui.toggle_value(&mut space.playback.pause_at_transitions, "Stop at moves");
        space.mark("Stops", stops.on_hover_text("Pause at each transition"));
        space.control(ui, Command::Plots, Button::selectable(space.preferences.plots, "Plots"));
    });
}

fn scrub(space: &mut Workspace<'_>, share: f64) {
    space.go_to((share.clamp(0.0, 1.0) * space.playback.end as f64).round() as u64);
}

fn show_timeline(ui: &mut Ui, space: &mut Workspace<'_>, width: f32) {
    let (area, response) =
        ui.allocate_exact_size(vec2(width.max(60.0), 36.0), Sense::CLICK | Sense::DRAG);
    let inner = area.shrink2(vec2(14.0, 0.0));
    space.landmarks.0.insert("timeline".to_owned(), inner);
    if let Some(at) = response.interact_pointer_pos() {
        scrub(space, f64::from((at.x - inner.left()) / inner.width()));
    }
    response.on_hover_text(
        "Each colour is one controller, and each mark a change of tree. Drag to scrub.",
    );
    let mut picture = Picture::default();
    timeline::draw(&mut picture, &space.moment(), paint::to_rect(inner), space.playback.end);
    paint::paint(ui, area, &picture);
}

pub(super) fn show_plots(ui: &mut Ui, space: &mut Workspace<'_>) {
    let height = (0.19 * ui.ctx().viewport_rect().height()).clamp(110.0, 210.0);
    let (area, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::CLICK | Sense::DRAG);
    let rect = paint::to_rect(area);
    let response = response.on_hover_text("Drag to scrub. Priority rises as more disks go straight, and never falls while the target stands.");
    if let Some(at) = space.mark("plots", response).interact_pointer_pos() {
        let pressed = ui.input(|input| input.pointer.press_origin());
        if let Some(pressed) = pressed.or(ui.input(|input| input.pointer.any_click().then_some(at)))
        {
            scrub(
                space,
                plots::share_in_strip(rect, paint::to_point(pressed), paint::to_point(at)),
            );
        }
    }
    let mut picture = Picture::default();
    plots::strip(&mut picture, &space.moment(), rect, space.playback.end);
    paint::paint(ui, area, &picture);
}
