//! Requests that record and render takes.

use std::path::PathBuf;
use std::sync::Arc;

use bevy::prelude::*;

use crate::app::editing::Session;
use crate::app::files::{Document, typed_path};
use crate::app::flight_forms::Flights;
use crate::app::frame_pacing::{FramePacing, frame_seconds};
use crate::app::notice::Notice;
use crate::app::playback::Playback;
use crate::app::preferences::Preferences;
use crate::app::recording::{
    FinishedTake, RecordedView, RenderJob, Take, Takes, VideoForm, VideoFormat, VideoSettings,
};
use crate::app::view::{ViewState, Viewport};
use crate::export::{Video, folder_of};
use crate::picture::frames::Layout;

#[derive(Event, Clone, Debug, PartialEq)]
pub(in crate::app) enum TakeRequest {
    /// Starts or stops recording.
    Record,
    /// Saves the current view as a PNG.
    Still,
    /// Saves the paths so far as an SVG.
    Figure,
    /// Stores the values entered in the take window.
    Form(VideoForm),
    /// Sets the video's path, as chosen in the file dialog.
    Destination(PathBuf),
    Layout(Layout),
    Render,
    CancelRender,
    /// Opens or hides the finished take's dialog.
    Show(bool),
    /// Drops the finished take.
    Close,
}

/// Keeps the video format and the file extension consistent, whichever the user changed.
fn sync_format_and_extension(form: &mut VideoForm, old: &VideoForm) {
    let path = PathBuf::from(&form.path);
    if form.settings.format != old.settings.format {
        form.path = path.with_extension(form.settings.format.extension()).display().to_string();
    } else {
        let is_named = |format: &VideoFormat| {
            path.extension()
                .is_some_and(|extension| extension.eq_ignore_ascii_case(format.extension()))
        };
        form.settings.format =
            VideoFormat::ALL.into_iter().find(is_named).unwrap_or(form.settings.format);
    }
}

pub(super) fn handle(
    request: On<TakeRequest>,
    document: Res<Document>,
    (mut takes, mut flights): (ResMut<Takes>, ResMut<Flights>),
    mut preferences: ResMut<Preferences>,
    mut notice: ResMut<Notice>,
    mut commands: Commands,
) {
    match request.clone() {
        TakeRequest::Record => match takes.in_progress.take() {
            Some(take) => {
                flights.close_dialogs();
                let settings = VideoSettings::or_default(preferences.video);
                let folder = preferences
                    .video_folder
                    .clone()
                    .filter(|folder| folder.is_dir())
                    .unwrap_or(document.folder());
                let path = document
                    .unused_path_in(&folder, "take", settings.format.extension())
                    .display()
                    .to_string();
                let form = VideoForm { path, settings, span: [0.0, take.length()] };
                takes.finished =
                    Some(FinishedTake { take: Arc::new(take), form, kept: false, is_shown: true });
            }
            None if takes.job.is_none() && takes.has_unsaved_work() => {
                flights.close_dialogs();
                commands.trigger(TakeRequest::Show(true));
                notice.error("Render, save or discard the last take first.")
            }
            None => (takes.in_progress, takes.finished) = (Some(Take::default()), None),
        },
        TakeRequest::Form(mut form) => {
            let Some(finished) = &mut takes.finished else { return };
            sync_format_and_extension(&mut form, &finished.form);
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
            let Some(FinishedTake { take, form, .. }) = &takes.finished else { return };
            let path = &typed_path(&form.path);
            let folder = std::path::absolute(folder_of(path)).ok();
            preferences.video_folder =
                folder.filter(|folder| *folder != document.folder() && folder.to_str().is_some());
            let video = Video::new(path, Some(form.settings.size()), Some(form.settings.fps));
            let job = video.and_then(|video| {
                video.warnings.iter().for_each(|remark| notice.info(remark));
                RenderJob::start(take.clone(), video, form, preferences.video_layout)
            });
            takes.job = notice.check(job);
        }
        TakeRequest::CancelRender => takes.job.iter().for_each(|job| job.work.cancel()),
        TakeRequest::Show(is_shown) => {
            takes.finished.iter_mut().for_each(|take| take.is_shown = is_shown)
        }
        TakeRequest::Close => takes.finished = None,
        TakeRequest::Still | TakeRequest::Figure => {}
    }
}

/// Adds the frame just drawn to the take in progress, and reports a finished render job.
pub(in crate::app) fn update_recording(
    (session, playback, time): (Res<Session>, Res<Playback>, Res<Time<Real>>),
    (view_state, viewport, preferences): (Res<ViewState>, Res<Viewport>, Res<Preferences>),
    mouse: Res<ButtonInput<MouseButton>>,
    mut takes: ResMut<Takes>,
    mut notice: ResMut<Notice>,
    mut pace: ResMut<FramePacing>,
    mut commands: Commands,
) {
    pace.request_frame_if(takes.in_progress.is_some() || takes.job.is_some());
    if let (Some(take), Some(camera)) = (&mut takes.in_progress, viewport.camera) {
        let recorded_view = RecordedView {
            view: camera.view,
            manual: viewport.manual,
            options: view_state.options(session.scene(), preferences.theme),
            focus: view_state.highlighted(),
            stage: view_state.shown_stage(),
            tree_space: view_state.shows_tree_space(&preferences),
            pointer: viewport.pointer_in_scene(mouse.get_pressed().len() > 0),
        };
        take.add(frame_seconds(&time), &session, playback.lag, recorded_view);
        if take.is_full() {
            commands.trigger(TakeRequest::Record);
            notice.info("Recording stopped: the take reached its maximum length.");
        }
    }
    if let Some(text) = takes.poll_render().and_then(|outcome| notice.check(outcome)) {
        notice.info(text);
        commands.trigger(super::FileRequest::Rendered);
    }
}
