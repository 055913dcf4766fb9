//! The dialog for a finished take: preview, video settings and render progress.

use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::egui::{Align2, Grid, Ui};

use super::dialog::{self, row};
use super::take_preview;
use super::test_tags::Tagged;
use crate::app::files::{PathField, typed_path};
use crate::app::frame_pacing::{KeepDrawing, frame_seconds};
use crate::app::preferences::Preferences;
use crate::app::recording::{FinishedTake, Preview, Takes, VideoForm, VideoFormat};
use crate::app::requests::{FileRequest, TakeRequest};
use crate::app::view::Viewport;
use crate::picture::frames::Layout;
use crate::wording::Named;

pub(super) fn show(
    mut contexts: EguiContexts,
    (takes, preferences, viewport, time): (
        Res<Takes>,
        Res<Preferences>,
        Res<Viewport>,
        Res<Time<Real>>,
    ),
    mut preview: Local<Option<Preview>>,
    mut confirming_discard: Local<bool>,
    mut out: Commands,
) -> Result {
    preview.take_if(|preview| {
        takes.finished.as_ref().is_none_or(|finished| !preview.is_of(&finished.take))
    });
    let wanted = takes.finished.is_some() || takes.job.is_some();
    let Some(canvas) = viewport.area.filter(|_| wanted) else { return Ok(()) };
    dialog::window("Take", canvas, Align2::RIGHT_TOP).show(contexts.ctx_mut()?, |ui| {
        ui.set_width(dialog::WIDTH + 44.0);
        if let Some(job) = &takes.job {
            dialog::progress(ui, job.work.progress());
            if takes.quit_after.is_some() {
                ui.weak("hiernav will quit when this is done.");
            }
            if ui.button("Cancel").tag("Cancel render").clicked() {
                out.trigger(TakeRequest::CancelRender);
            }
        } else if let Some(finished) = &takes.finished {
            let preview = preview.get_or_insert_with(|| Preview::new(finished.take.clone()));
            let mut form = finished.form.clone();
            take_preview::show(ui, preview, &mut form.span, finished.take.length());
            if preview.update(&form, preferences.video_layout, frame_seconds(&time)) {
                out.trigger(KeepDrawing);
            }
            Grid::new("take")
                .num_columns(2)
                .show(ui, |ui| settings(ui, &mut form, preferences.video_layout, &mut out));
            if form != finished.form {
                out.trigger(TakeRequest::Form(form));
            }
            ui.horizontal(|ui| buttons(ui, finished, &mut confirming_discard, &mut out));
        }
    });
    Ok(())
}

fn settings(
    ui: &mut Ui,
    VideoForm { path, settings, .. }: &mut VideoForm,
    layout: Layout,
    out: &mut Commands,
) {
    row(ui, "Format", |ui| {
        for (format, name) in VideoFormat::ALL.into_iter().zip(["MP4", "WebM", "GIF", "PNG frames"])
        {
            ui.selectable_value(&mut settings.format, format, name).tag(name);
        }
    });
    row(ui, "File", |ui| {
        dialog::path(ui, "video", path, PathField::Video(settings.format.extension()), out);
    });
    row(ui, "Size", |ui| {
        for height in [540, 720, 1080, 2160] {
            let name = format!("{height}p");
            ui.selectable_value(&mut settings.height, height, &name).tag(&name);
        }
    });
    row(ui, "Rate", |ui| {
        for fps in [25.0, 30.0, 60.0] {
            ui.selectable_value(&mut settings.fps, fps, format!("{fps} fps"));
        }
    });
    row(ui, "Show", |ui| {
        for &choice in Layout::ALL {
            if ui.selectable_label(choice == layout, choice.name()).clicked() {
                out.trigger(TakeRequest::Layout(choice));
            }
        }
        ui.checkbox(&mut settings.pointer, "Pointer").tag("Pointer");
    });
}

/// Discarding needs two clicks. `confirming_discard` is true between them.
fn buttons(
    ui: &mut Ui,
    finished: &FinishedTake,
    confirming_discard: &mut bool,
    out: &mut Commands,
) {
    let verb = if typed_path(&finished.form.path).is_file() { "Replace file" } else { "Render" };
    if ui
        .button(format!("{verb} ({:.1} s)", finished.form.span[1] - finished.form.span[0]))
        .tag("Render")
        .clicked()
    {
        out.trigger(TakeRequest::Render);
    }
    let save = ui.button("Save as scene…").tag("Save take");
    if save.on_hover_text("A scene whose events replay this whole run exactly").clicked() {
        out.trigger(FileRequest::SaveTake);
    }
    let name = match (finished.kept, *confirming_discard) {
        (true, _) => "Close",
        (_, true) => "Sure?",
        _ => "Discard",
    };
    let close = ui.button(name).tag("Close take");
    let closed = close.clicked() && (finished.kept || *confirming_discard);
    *confirming_discard = !closed && close.hovered() && (*confirming_discard || close.clicked());
    if closed {
        out.trigger(TakeRequest::Close);
    }
}
