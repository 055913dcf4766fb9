//! The dialog for a finished take: preview, video settings and render progress.

use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::egui::{self, Align2, CollapsingHeader, Grid, Ui};

use super::dialog_widgets::{self, KeyUsers, Reply, row};
use super::test_tags::Tagged;
use super::{paint, take_preview};
use crate::app::files::{PathField, typed_path};
use crate::app::flight_forms::Flights;
use crate::app::frame_pacing::{KeepDrawing, frame_seconds};
use crate::app::preferences::Preferences;
use crate::app::recording::{FinishedTake, Preview, Takes, VideoFormat, VideoSettings};
use crate::app::requests::{FileRequest, TakeRequest};
use crate::app::view::{PresentationMode, Viewport};
use crate::picture::Rect;
use crate::picture::frames::Layout;
use crate::platform::IS_BROWSER;
use crate::wording::Named;

/// The dialog's width, in logical pixels.
const WIDTH: f32 = 300.0;

pub(super) fn show(
    mut contexts: EguiContexts,
    (takes, preferences, viewport, time): (
        Res<Takes>,
        Res<Preferences>,
        Res<Viewport>,
        Res<Time<Real>>,
    ),
    (presenting, flights, key_users): (Res<PresentationMode>, Res<Flights>, KeyUsers),
    mut preview: Local<Option<Preview>>,
    mut confirming_discard: Local<bool>,
    mut out: Commands,
) -> Result {
    preview.take_if(|preview| {
        takes.finished.as_ref().is_none_or(|finished| !preview.is_of(&finished.take))
    });
    let is_hidden = presenting.0 || flights.has_open_dialog();
    let Some(canvas) = viewport.area.filter(|_| !is_hidden) else { return Ok(()) };
    let ctx = contexts.ctx_mut()?;
    if let Some(job) = &takes.job {
        strip(ctx, canvas, |ui| {
            if ui.button("Cancel").tag("Cancel render").clicked() {
                out.trigger(TakeRequest::CancelRender);
            }
            if takes.quit_after.is_some() {
                ui.weak("Will quit when done.");
            }
            ui.allocate_ui(egui::vec2(150.0, 20.0), |ui| {
                dialog_widgets::progress(ui, job.work.progress())
            });
        });
        return Ok(());
    }
    let Some(finished) = &takes.finished else { return Ok(()) };
    if !finished.is_shown {
        strip(ctx, canvas, |ui| {
            let name = if finished.kept { "Last take…" } else { "Unsaved take…" };
            if ui.button(name).tag("Show take").clicked() {
                out.trigger(TakeRequest::Show(true));
            }
            if finished.kept && ui.button("Close").tag("Close take").clicked() {
                out.trigger(TakeRequest::Close);
            }
        });
        return Ok(());
    }
    let mut form = finished.form.clone();
    let reply = dialog_widgets::show(ctx, "Take", canvas, |ui| {
        ui.set_width(WIDTH.min(dialog_widgets::width(ui.ctx())));
        let preview = preview.get_or_insert_with(|| Preview::new(finished.take.clone()));
        take_preview::show(ui, preview, &mut form.span, finished.take.length());
        if preview.update(&form, preferences.video_layout, frame_seconds(&time)) {
            out.trigger(KeepDrawing);
        }
        if !IS_BROWSER {
            let field = PathField::Video(form.settings.format.extension());
            ui.horizontal(|ui| dialog_widgets::path(ui, "video", &mut form.path, field, &mut out));
        }
        let VideoSettings { format, height, fps, .. } = form.settings;
        let summary = format!("{}, {height}p, {fps} fps", format.extension().to_uppercase());
        let folded = CollapsingHeader::new(summary).id_salt("settings").show_unindented(ui, |ui| {
            Grid::new("take").num_columns(2).show(ui, |ui| {
                settings(ui, &mut form.settings, preferences.video_layout, &mut out)
            });
        });
        folded.header_response.tag("Video settings");
        if form != finished.form {
            out.trigger(TakeRequest::Form(form.clone()));
        }
        ui.horizontal_wrapped(|ui| buttons(ui, finished, &mut confirming_discard, &mut out));
    });
    match reply.filter(|reply| key_users.allow(reply)) {
        // Replacing a file takes a click on the button, which then says so.
        Some(Reply::Accept) if !typed_path(&form.path).is_file() => {
            out.trigger(TakeRequest::Render)
        }
        Some(Reply::Close) => out.trigger(TakeRequest::Show(false)),
        _ => {}
    }
    Ok(())
}

/// One row of widgets in the canvas's top right corner, which stands in for the dialog.
fn strip(ctx: &egui::Context, canvas: Rect, contents: impl FnOnce(&mut Ui)) {
    let corner = paint::area(canvas).shrink2(egui::vec2(12.0, 46.0)).right_top();
    egui::Area::new("take strip".into()).pivot(Align2::RIGHT_TOP).fixed_pos(corner).show(
        ctx,
        |ui| {
            egui::Frame::popup(ui.style()).show(ui, |ui| ui.horizontal(contents));
        },
    );
}

fn settings(ui: &mut Ui, settings: &mut VideoSettings, layout: Layout, out: &mut Commands) {
    // The other formats need ffmpeg or a folder.
    if !IS_BROWSER {
        row(ui, "Format", |ui| {
            let names = ["MP4", "WebM", "GIF", "PNG frames"];
            for (format, name) in VideoFormat::ALL.into_iter().zip(names) {
                ui.selectable_value(&mut settings.format, format, name).tag(name);
            }
        });
    }
    row(ui, "Size", |ui| {
        let heights = [540, 720, 1080, 2160].into_iter();
        for height in heights.filter(|&height| height <= VideoSettings::MAX_HEIGHT) {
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
    });
    row(ui, "", |ui| _ = ui.checkbox(&mut settings.pointer, "Pointer").tag("Pointer"));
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
    if close.clicked() || close.clicked_elsewhere() {
        *confirming_discard = close.clicked() && !closed;
    }
    if closed {
        out.trigger(TakeRequest::Close);
    }
}
