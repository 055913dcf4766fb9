//! Recording and rendering takes, and saving stills.

use std::path::PathBuf;
use std::sync::Arc;

use bevy::prelude::*;

use crate::app::editing::Session;
use crate::app::files::{Document, typed_path};
use crate::app::notice::Notice;
use crate::app::pace::{Pace, frame_seconds};
use crate::app::playback::Playback;
use crate::app::preferences::Preferences;
use crate::app::recording::{
    Finished, Framing, Render, Take, Takes, VideoForm, VideoFormat, VideoSettings,
};
use crate::app::view::{Viewer, Viewport};
use crate::export::{Still, Video, folder_of};
use crate::picture::frames::{Direction, Director, Layout};
use crate::picture::{Moment, Size};
use crate::scene::CameraMode;

#[derive(Event, Clone, Debug, PartialEq)]
pub(in crate::app) enum TakeRequest {
    /// Starts a take, or ends one.
    Record,
    Still,
    Form(VideoForm),
    Destination(PathBuf),
    Layout(Layout),
    Render,
    CancelRender,
    Close,
}

/// The format and the name's ending follow each other, whichever was changed.
fn reconcile(form: &mut VideoForm, old: &VideoForm) {
    let path = PathBuf::from(&form.path);
    if form.settings.format != old.settings.format {
        form.path = path.with_extension(form.settings.format.extension()).display().to_string();
    } else {
        let is_named = |format: &VideoFormat| {
            path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case(format.extension()))
        };
        form.settings.format =
            VideoFormat::ALL.into_iter().find(is_named).unwrap_or(form.settings.format);
    }
}

pub(super) fn carry_out(
    request: On<TakeRequest>,
    document: Res<Document>,
    mut takes: ResMut<Takes>,
    mut preferences: ResMut<Preferences>,
    mut notice: ResMut<Notice>,
    mut commands: Commands,
) {
    match request.clone() {
        TakeRequest::Record => match takes.rolling.take() {
            Some(take) => {
                let settings = VideoSettings::or_usual(preferences.video);
                let folder = preferences
                    .video_folder
                    .clone()
                    .filter(|folder| folder.is_dir())
                    .unwrap_or(document.folder());
                let path = document
                    .fresh_path_in(&folder, "take", settings.format.extension())
                    .display()
                    .to_string();
                let form = VideoForm { path, settings, span: [0.0, take.length()] };
                takes.finished = Some(Finished { take: Arc::new(take), form, kept: false });
            }
            None if takes.job.is_none() && takes.has_work() => {
                notice.complain("Render, save or discard the last take first.")
            }
            None => (takes.rolling, takes.finished) = (Some(Take::default()), None),
        },
        TakeRequest::Form(mut form) => {
            let Some(finished) = &mut takes.finished else { return };
            reconcile(&mut form, &finished.form);
            if form.settings != finished.form.settings {
                preferences.video = Some(form.settings);
            }
            finished.form = form;
        }
        TakeRequest::Destination(path) => {
            let Some(finished) = &takes.finished else { return };
            commands.trigger(TakeRequest::Form(VideoForm {
                path: path.display().to_string(),
                ..finished.form.clone()
            }));
        }
        TakeRequest::Layout(layout) => preferences.video_layout = layout,
        TakeRequest::Render => {
            let Some(Finished { take, form, .. }) = &takes.finished else { return };
            let path = &typed_path(&form.path);
            let folder = std::path::absolute(folder_of(path)).ok();
            preferences.video_folder =
                folder.filter(|folder| *folder != document.folder() && folder.to_str().is_some());
            let video = Video::new(path, Some(form.settings.size()), Some(form.settings.fps));
            let job = video.and_then(|video| {
                video.remarks.iter().for_each(|remark| notice.say(remark));
                Render::start(take.clone(), video, form, preferences.video_layout)
            });
            takes.job = notice.check(job);
        }
        TakeRequest::CancelRender => takes.job.iter().for_each(|job| job.work.cancel()),
        TakeRequest::Close => takes.finished = None,
        TakeRequest::Still => {}
    }
}

pub(super) fn save_still(
    request: On<TakeRequest>,
    (session, playback, document): (Res<Session>, Res<Playback>, Res<Document>),
    (viewer, viewport, preferences): (Res<Viewer>, Res<Viewport>, Res<Preferences>),
    mut notice: ResMut<Notice>,
) {
    let Some(camera) = viewport.camera.filter(|_| *request == TakeRequest::Still) else { return };
    let (path, size) = (document.fresh_path("still", "png"), Size { width: 1920, height: 1080 });
    let look = viewer.look(session.scene(), preferences.theme);
    let moment = Moment::new(&session.player, playback.behind, &session.styles, look)
        .with_focus(viewer.lit())
        .with_comparisons(&session.comparisons);
    let layout = match (preferences.plots, preferences.trees) {
        (true, _) => Layout::Plots,
        (_, true) => Layout::Trees,
        _ => Layout::Canvas,
    };
    let inspection = viewer.inspection(moment.run);
    let direction = Direction {
        shot: CameraMode::Fixed(camera.view),
        caption: session.origin().directives(moment.run.ticks()).caption,
        end: playback.end,
        seconds: 0.0,
        inspection: inspection.as_ref(),
        tree_space: viewer.shows_tree_space(&preferences),
        pointer: None,
    };
    let picture = Director::new(size, layout).frame(&moment, direction);
    let written =
        Still::create(&path).and_then(|still| still.write(&picture, size, moment.theme.background));
    if notice.check(written).is_some() {
        notice.say(format!("Saved {}.", path.display()));
    }
}

/// Adds the frame that was just drawn to a rolling take, and collects a render that has ended.
pub(in crate::app) fn keep_recording(
    (session, playback, time): (Res<Session>, Res<Playback>, Res<Time<Real>>),
    (viewer, viewport, preferences): (Res<Viewer>, Res<Viewport>, Res<Preferences>),
    mouse: Res<ButtonInput<MouseButton>>,
    mut takes: ResMut<Takes>,
    mut notice: ResMut<Notice>,
    mut pace: ResMut<Pace>,
    mut commands: Commands,
) {
    pace.keep_up(takes.rolling.is_some() || takes.job.is_some());
    if let (Some(take), Some(camera)) = (&mut takes.rolling, viewport.camera) {
        let framing = Framing {
            view: camera.view,
            manual: viewport.manual,
            look: viewer.look(session.scene(), preferences.theme),
            focus: viewer.lit(),
            stage: viewer.shown_stage(),
            tree_space: viewer.shows_tree_space(&preferences),
            pointer: viewport.pointer_in_scene(mouse.get_pressed().len() > 0),
        };
        take.add(frame_seconds(&time), &session, playback.behind, framing);
        if take.is_full() {
            commands.trigger(TakeRequest::Record);
            notice.say("The take has reached its greatest length.");
        }
    }
    if let Some(text) = takes.collect().and_then(|outcome| notice.check(outcome)) {
        notice.say(text);
        commands.trigger(super::FileRequest::Rendered);
    }
}
