//! Recording and rendering takes, and saving stills.

use std::path::Path;
use std::sync::Arc;

use bevy::prelude::*;

use crate::app::editing::Session;
use crate::app::files::Document;
use crate::app::notice::Notice;
use crate::app::pace::{Pace, frame_seconds};
use crate::app::playback::Playback;
use crate::app::preferences::Preferences;
use crate::app::recording::{Finished, Framing, Render, Take, Takes, VideoForm};
use crate::app::view::{Viewer, Viewport};
use crate::export::{Still, Video, has_ffmpeg};
use crate::picture::frames::{Direction, Director, Layout};
use crate::picture::{Moment, Size};
use crate::scene::Shot;

#[derive(Event, Clone, Debug, PartialEq)]
pub(in crate::app) enum TakeRequest {
    /// Starts a take, or ends one.
    Record,
    Still,
    Form(VideoForm),
    Layout(Layout),
    Render,
    CancelRender,
    Close,
}

fn wide(height: u32) -> Size {
    Size { width: height * 16 / 9, height }
}

pub(super) fn carry_out(
    request: On<TakeRequest>,
    document: Res<Document>,
    mut takes: ResMut<Takes>,
    mut preferences: ResMut<Preferences>,
    mut notice: ResMut<Notice>,
) {
    match request.clone() {
        TakeRequest::Record => match takes.rolling.take() {
            Some(take) => {
                let (extension, height, fps) =
                    if has_ffmpeg() { ("mp4", 1080, 30.0) } else { ("gif", 540, 25.0) };
                let path = document.fresh_path("take", extension).display().to_string();
                let form = VideoForm { path, height, fps };
                takes.finished = Some(Finished { take: Arc::new(take), form, kept: false });
            }
            None if takes.job.is_none() && takes.has_work() => {
                notice.complain("Render, save or discard the last take first.")
            }
            None => (takes.rolling, takes.finished) = (Some(Take::default()), None),
        },
        TakeRequest::Form(form) => {
            takes.finished.iter_mut().for_each(|finished| finished.form = form.clone())
        }
        TakeRequest::Layout(layout) => preferences.video_layout = layout,
        TakeRequest::Render => {
            let Some(Finished { take, form, .. }) = &takes.finished else { return };
            let video = Video::new(Path::new(&form.path), Some(wide(form.height)), Some(form.fps));
            let job = video.and_then(|video| {
                video.remarks.iter().for_each(|remark| notice.say(remark));
                Render::start(take.clone(), video, preferences.video_layout)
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
    let (path, size) = (document.fresh_path("still", "png"), wide(1080));
    let look = viewer.look(session.scene(), preferences.theme);
    let moment = Moment::new(&session.player, playback.behind, &session.styles, look)
        .with_focus(viewer.focus);
    let layout = match (preferences.plots, preferences.trees) {
        (true, _) => Layout::Plots,
        (_, true) => Layout::Trees,
        _ => Layout::Canvas,
    };
    let inspection = viewer.inspection(moment.run);
    let direction = Direction {
        shot: Shot::Fixed(camera.view),
        caption: session.origin().cues(moment.run.ticks()).caption,
        end: playback.end,
        seconds: 0.0,
        inspection: inspection.as_ref(),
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
            focus: viewer.focus,
            stage: viewer.stage,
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
