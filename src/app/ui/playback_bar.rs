//! The bar along the bottom of the window: playback buttons, the timeline and the plots.

use bevy::prelude::Commands;
use bevy_egui::egui::{Atom, Button, ComboBox, RichText, Sense, Ui, vec2};

use super::commands::Command;
use super::layout::AppState;
use super::paint;
use super::screen::{self, FINGER_SIZE};
use super::test_tags::{Tagged, tag_area};
use crate::app::playback::{Playback, SPEEDS};
use crate::app::requests::{Edit, TimeRequest, ViewRequest};
use crate::picture::plots::{self, timeline};
use crate::picture::{Moment, Picture};

pub(super) fn show(ui: &mut Ui, app: &AppState<'_>, moment: &Moment<'_>, out: &mut Commands) {
    let playback = &app.playback;
    let is_for_fingers = screen::is_for_fingers(ui.ctx());
    // In a narrow window the timeline gets a row of its own.
    let narrow = ui.available_width() < 760.0;
    if narrow {
        ui.spacing_mut().item_spacing.y = 0.0;
        show_timeline(ui, moment, playback.end, ui.available_width(), out);
    }
    ui.horizontal(|ui| {
        ui.set_min_height(if narrow { 26.0 } else { 36.0 });
        ui.spacing_mut().item_spacing.x = 3.0;
        buttons(ui, app, out);
        ui.add_space(6.0);
        speed_menu(ui, playback, out);
        let spare_width = ui.available_width() - if is_for_fingers { 220.0 } else { 200.0 };
        if narrow {
            ui.add_space(spare_width.max(0.0));
        } else {
            show_timeline(ui, moment, playback.end, spare_width, out);
        }
        for (command, name, is_on) in [
            (Command::Time(TimeRequest::Loop), "Loop", playback.looping),
            (
                Command::Time(TimeRequest::StopAtMoves),
                "Stop at moves",
                playback.pause_at_transitions,
            ),
            (Command::View(ViewRequest::Plots), "Plots", app.preferences.plots),
        ] {
            command.control(ui, Button::selectable(is_on, name), true, out);
        }
    });
}

/// A phone's version, for one row. What it lacks is in the menus.
pub(super) fn show_compact(
    ui: &mut Ui,
    app: &AppState<'_>,
    moment: &Moment<'_>,
    out: &mut Commands,
) {
    ui.spacing_mut().item_spacing.x = 3.0;
    buttons(ui, app, out);
    show_timeline(ui, moment, app.playback.end, ui.available_width(), out);
}

fn buttons(ui: &mut Ui, app: &AppState<'_>, out: &mut Commands) {
    let is_running = app.playback.is_running(&app.session);
    let size = match screen::is_for_fingers(ui.ctx()) {
        true => vec2(FINGER_SIZE, FINGER_SIZE),
        false => vec2(28.0, 26.0),
    };
    for (command, symbol) in [
        (Command::Edit(Edit::Restart), "⟲"),
        (Command::Time(TimeRequest::PreviousTransition), "⏮"),
        (Command::Time(TimeRequest::StepBack), "‹"),
        (Command::Time(TimeRequest::Play), if is_running { "⏸" } else { "⏵" }),
        (Command::Time(TimeRequest::StepForward), "›"),
        (Command::Time(TimeRequest::NextTransition), "⏭"),
    ] {
        let size = match command {
            Command::Time(TimeRequest::StepBack | TimeRequest::StepForward)
                if screen::is_small(ui.ctx()) =>
            {
                continue;
            }
            Command::Time(TimeRequest::Play) => vec2(42.0, size.y),
            _ => size,
        };
        let centred = (Atom::grow(), RichText::new(symbol).size(15.0), Atom::grow());
        command.control(ui, Button::new(centred).gap(0.0).min_size(size), true, out);
    }
}

fn speed_menu(ui: &mut Ui, playback: &Playback, out: &mut Commands) {
    let menu = ComboBox::from_id_salt("speed").width(58.0);
    let menu = menu.selected_text(format!("{}×", playback.speed)).show_ui(ui, |ui| {
        for speed in SPEEDS {
            if ui.selectable_label(speed == playback.speed, format!("{speed}×")).clicked() {
                out.trigger(TimeRequest::Speed(speed));
            }
        }
    });
    menu.response.on_hover_text("Speed (Up and Down)");
}

fn show_timeline(ui: &mut Ui, moment: &Moment<'_>, end: u64, width: f32, out: &mut Commands) {
    let (area, response) =
        ui.allocate_exact_size(vec2(width.max(60.0), 36.0), Sense::CLICK | Sense::DRAG);
    let inner = area.shrink2(vec2(14.0, 0.0));
    tag_area(ui.ctx(), "timeline", inner);
    if let Some(at) = response.interact_pointer_pos() {
        out.trigger(TimeRequest::Scrub(f64::from((at.x - inner.left()) / inner.width())));
    }
    response.on_hover_text(
        "Each colour is one controller or phase, and each mark a move. A red ! is a skipped event. Drag to scrub.",
    );
    let mut picture = Picture::default();
    timeline::draw(&mut picture, moment, paint::to_rect(inner), end);
    paint::paint(ui, area, &picture);
}

/// The height of the plots as a strip along the bottom of the window.
pub(super) fn plots_height(ui: &Ui, moment: &Moment<'_>) -> f32 {
    let rows = plots::rows_in_strip(ui.available_width().into()) as f32;
    let height = (0.19 * ui.ctx().viewport_rect().height()).clamp(110.0, 210.0).max(85.0 * rows);
    height + if moment.comparisons.is_empty() { 0.0 } else { plots::HEADING_HEIGHT as f32 }
}

pub(super) fn show_plots(
    ui: &mut Ui,
    moment: &Moment<'_>,
    height: f32,
    end: u64,
    out: &mut Commands,
) {
    let (area, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::CLICK | Sense::DRAG);
    let rect = paint::to_rect(area);
    let response = response.on_hover_text("Drag to scrub. Priority rises as more disks go straight, and never falls while the target is unchanged.");
    if let Some(at) = response.tag("plots").interact_pointer_pos() {
        let pressed = ui.input(|input| input.pointer.press_origin());
        if let Some(pressed) = pressed.or(ui.input(|input| input.pointer.any_click().then_some(at)))
        {
            let fraction =
                plots::time_fraction_in_strip(rect, paint::to_point(pressed), paint::to_point(at));
            out.trigger(TimeRequest::Scrub(fraction));
        }
    }
    let mut picture = Picture::default();
    plots::strip(&mut picture, moment, rect, end);
    paint::paint(ui, area, &picture);
}
