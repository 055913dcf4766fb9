//! The Record button's work, the window for a finished take, and stills.

use std::path::Path;
use std::sync::Arc;

use bevy_egui::egui::{self, Align2, Grid, ProgressBar, TextEdit, Ui, vec2};

use super::Workspace;
use super::filing::Purpose;
use super::workspace::Viewer;
use crate::app::recording::{Finished, Framing, Job, Take};
use crate::export::{Still, Video, has_ffmpeg};
use crate::picture::Size;
use crate::picture::frames::{Direction, Director, Layout};
use crate::scene::Shot;
use crate::words::Named;

fn wide(height: u32) -> Size {
    Size { width: height * 16 / 9, height }
}

impl Workspace<'_> {
    pub(super) fn toggle_recording(&mut self) {
        if let Some(take) = self.studio.rolling.take() {
            let (extension, height, fps) =
                if has_ffmpeg() { ("mp4", 1080, 30.0) } else { ("gif", 540, 25.0) };
            let path = self.document.fresh_path("take", extension).display().to_string();
            self.studio.finished = Some(Finished {
                take: Arc::new(take),
                path,
                height,
                fps,
                kept: false,
                doomed: false,
            });
        } else if self.studio.job.is_none() && self.studio.has_work() {
            self.notice.complain("Render, save or discard the last take first.");
        } else {
            (self.studio.rolling, self.studio.finished) = (Some(Take::default()), None);
        }
    }

    pub(super) fn save_still(&mut self) {
        let Some(camera) = self.viewer.viewport.camera else { return };
        let (path, size, moment, inspection) = (
            self.document.fresh_path("still", "png"),
            wide(1080),
            self.moment(),
            self.inspection(),
        );
        let layout = match (self.preferences.plots, self.preferences.trees) {
            (true, _) => Layout::Plots,
            (_, true) => Layout::Trees,
            _ => Layout::Canvas,
        };
        let caption = self.session.origin().cues(moment.run.ticks()).caption;
        let direction = Direction {
            shot: Shot::Fixed(camera.view),
            caption,
            end: self.playback.end,
            seconds: 0.0,
            inspection: inspection.as_ref(),
        };
        let picture = Director::new(size, layout).frame(&moment, direction);
        let written = Still::create(&path)
            .and_then(|still| still.write(&picture, size, moment.theme.background));
        if self.notice.check(written).is_some() {
            self.notice.say(format!("Saved {}.", path.display()));
        }
    }
}

pub(super) fn show(ctx: &egui::Context, space: &mut Workspace<'_>) {
    let (seconds, look) = (space.seconds(), space.look());
    let Viewer { ref viewport, focus, stage, .. } = *space.viewer;
    if let (Some(take), Some(camera)) = (&mut space.studio.rolling, viewport.camera) {
        let seconds = if ctx.current_pass_index() == 0 { seconds } else { 0.0 };
        take.add(
            seconds,
            &space.session,
            space.playback.behind,
            Framing { view: camera.view, manual: viewport.manual, look, focus, stage },
        );
        if take.is_full() {
            space.toggle_recording();
            space.notice.say("The take has reached its greatest length.");
        }
    }
    if let Some(outcome) = space.studio.job.as_mut().and_then(Job::outcome) {
        let rendered = space.studio.job.take().map(|job| job.take.clone());
        if let Some(text) = space.notice.check(outcome) {
            space.notice.say(text);
            // A later take may be waiting by now.
            if let Some((finished, rendered)) = space.studio.finished.as_mut().zip(rendered) {
                finished.kept |= Arc::ptr_eq(&finished.take, &rendered);
            }
        }
    }
    let busy = space.studio.rolling.is_some() || space.studio.job.is_some();
    space.pace.keep_up(busy);
    if space.studio.finished.is_some() || space.studio.job.is_some() {
        let corner = space
            .landmarks
            .0
            .get("canvas")
            .map_or(egui::Pos2::ZERO, |canvas| canvas.right_top() + vec2(-12.0, 46.0));
        egui::Window::new("Take")
            .pivot(Align2::RIGHT_TOP)
            .default_pos(corner)
            .resizable(false)
            .show(ctx, |ui| {
                ui.set_width(320.0);
                if space.studio.job.is_some() { progress(ui, space) } else { offer(ui, space) }
            });
    }
}

fn progress(ui: &mut Ui, space: &mut Workspace<'_>) {
    ui.add(
        ProgressBar::new(space.studio.job.as_ref().map_or(0.0, Job::progress)).show_percentage(),
    );
    if space.mark("Cancel render", ui.button("Cancel")).clicked() {
        space.studio.job.iter().for_each(Job::cancel);
    }
}

fn offer(ui: &mut Ui, space: &mut Workspace<'_>) {
    let Some(mut finished) = space.studio.finished.take() else { return };
    Grid::new("take").num_columns(2).show(ui, |ui| {
        ui.weak("File");
        let field = ui.add(TextEdit::singleline(&mut finished.path).desired_width(f32::INFINITY));
        space.mark(
            "video",
            field.on_hover_text("A .mp4, .webm or .gif file, or a .png name for numbered frames"),
        );
        ui.end_row();
        ui.weak("Size");
        ui.horizontal(|ui| {
            for height in [540, 720, 1080, 2160] {
                let name = format!("{height}p");
                space.mark(&name, ui.selectable_value(&mut finished.height, height, &name));
            }
        });
        ui.end_row();
        ui.weak("Rate");
        ui.horizontal(|ui| {
            [25.0, 30.0, 60.0]
                .map(|fps| ui.selectable_value(&mut finished.fps, fps, format!("{fps} fps")))
        });
        ui.end_row();
        ui.weak("Layout");
        ui.horizontal(|ui| {
            Layout::ALL.iter().for_each(|&layout| {
                _ = ui.selectable_value(&mut space.preferences.video_layout, layout, layout.name())
            })
        });
        ui.end_row();
    });
    let buttons = ui.horizontal(|ui| {
        let path = Path::new(&finished.path);
        let verb = if path.is_file() { "Replace file" } else { "Render" };
        if space
            .mark("Render", ui.button(format!("{verb} ({:.1} s)", finished.take.length())))
            .clicked()
        {
            let video = Video::new(path, Some(wide(finished.height)), Some(finished.fps));
            let job = video.and_then(|video| {
                Job::start(finished.take.clone(), video, space.preferences.video_layout)
            });
            space.studio.job = space.notice.check(job);
        }
        let save = ui
            .button("Save as scene…")
            .on_hover_text("A scene whose events replay this run exactly");
        if space.mark("Save take", save).clicked()
            && let Some(scene) = space.notice.check(finished.take.scene())
        {
            space.choose_file(Purpose::SaveTake(Arc::new(scene)));
        }
        let name = match (finished.kept, finished.doomed) {
            (true, _) => "Close",
            (_, true) => "Sure?",
            _ => "Discard",
        };
        let close = space.mark("Close take", ui.button(name));
        let closed = close.clicked() && (finished.kept || finished.doomed);
        finished.doomed = close.hovered() && (finished.doomed || close.clicked());
        closed
    });
    space.studio.finished = (!buttons.inner).then_some(finished);
}
