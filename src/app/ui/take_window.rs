//! The window for a finished take, and for its render.

use std::path::Path;

use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::egui::{self, Align2, Grid, ProgressBar, TextEdit, Ui, vec2};

use super::paint;
use super::tags::Tagged;
use crate::app::preferences::Preferences;
use crate::app::recording::{Finished, Takes};
use crate::app::requests::{FileRequest, TakeRequest};
use crate::app::view::Viewport;
use crate::picture::frames::Layout;
use crate::words::Named;

pub(super) fn show(
    mut contexts: EguiContexts,
    takes: Res<Takes>,
    preferences: Res<Preferences>,
    viewport: Res<Viewport>,
    mut doomed: Local<bool>,
    mut out: Commands,
) -> Result {
    let wanted = takes.finished.is_some() || takes.job.is_some();
    let Some(view) = viewport.projection.filter(|_| wanted) else { return Ok(()) };
    let corner = paint::position(view.rect.at(1.0, 0.0)) + vec2(-12.0, 46.0);
    let window = egui::Window::new("Take").pivot(Align2::RIGHT_TOP).default_pos(corner);
    window.resizable(false).show(contexts.ctx_mut()?, |ui| {
        ui.set_width(320.0);
        if let Some(job) = &takes.job {
            ui.add(ProgressBar::new(job.work.progress().1 as f32).show_percentage());
            if takes.quit_after.is_some() {
                ui.weak("hiernav will quit when this is done.");
            }
            if ui.button("Cancel").tag("Cancel render").clicked() {
                out.trigger(TakeRequest::CancelRender);
            }
        } else if let Some(finished) = &takes.finished {
            form(ui, finished, preferences.video_layout, &mut out);
            ui.horizontal(|ui| buttons(ui, finished, &mut doomed, &mut out));
        }
    });
    Ok(())
}

fn form(ui: &mut Ui, finished: &Finished, layout: Layout, out: &mut Commands) {
    let mut form = finished.form.clone();
    Grid::new("take").num_columns(2).show(ui, |ui| {
        ui.weak("File");
        ui.add(TextEdit::singleline(&mut form.path).desired_width(f32::INFINITY))
            .on_hover_text("A .mp4, .webm or .gif file, or a .png name for numbered frames")
            .tag("video");
        ui.end_row();
        ui.weak("Size");
        ui.horizontal(|ui| {
            for height in [540, 720, 1080, 2160] {
                let name = format!("{height}p");
                ui.selectable_value(&mut form.height, height, &name).tag(&name);
            }
        });
        ui.end_row();
        ui.weak("Rate");
        ui.horizontal(|ui| {
            [25.0, 30.0, 60.0]
                .map(|fps| ui.selectable_value(&mut form.fps, fps, format!("{fps} fps")))
        });
        ui.end_row();
        ui.weak("Layout");
        ui.horizontal(|ui| {
            for &choice in Layout::ALL {
                if ui.selectable_label(choice == layout, choice.name()).clicked() {
                    out.trigger(TakeRequest::Layout(choice));
                }
            }
        });
        ui.end_row();
    });
    if form != finished.form {
        out.trigger(TakeRequest::Form(form));
    }
}

/// `doomed` is whether Discard has been clicked once, and awaits a second click.
fn buttons(ui: &mut Ui, finished: &Finished, doomed: &mut bool, out: &mut Commands) {
    let verb = if Path::new(&finished.form.path).is_file() { "Replace file" } else { "Render" };
    if ui.button(format!("{verb} ({:.1} s)", finished.take.length())).tag("Render").clicked() {
        out.trigger(TakeRequest::Render);
    }
    let save = ui.button("Save as scene…").tag("Save take");
    if save.on_hover_text("A scene whose events replay this run exactly").clicked() {
        out.trigger(FileRequest::SaveTake);
    }
    let name = match (finished.kept, *doomed) {
        (true, _) => "Close",
        (_, true) => "Sure?",
        _ => "Discard",
    };
    let close = ui.button(name).tag("Close take");
    let closed = close.clicked() && (finished.kept || *doomed);
    *doomed = !closed && close.hovered() && (*doomed || close.clicked());
    if closed {
        out.trigger(TakeRequest::Close);
    }
}
