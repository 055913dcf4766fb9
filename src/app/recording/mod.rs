//! Takes: recordings of what the user does in the window. A finished take can be previewed,
//! rendered to a video in the background, or saved as a scene.

mod preview;
mod render_job;
mod replay;
mod take;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::export::{ExportError, has_ffmpeg};
use crate::picture::Size;
use crate::platform::{IS_BROWSER, limit};
use crate::scene::Scene;

pub(super) use preview::Preview;
pub(super) use render_job::RenderJob;
pub(super) use take::{RecordedView, Take};

/// The current take, in whichever state it is.
#[derive(bevy::prelude::Resource, Default)]
pub(super) struct Takes {
    /// The take that is being recorded.
    pub(super) in_progress: Option<Take>,
    pub(super) finished: Option<FinishedTake>,
    pub(super) job: Option<RenderJob>,
    /// Set if the app should quit when the job is done. Holds the scene as it was when the user
    /// asked to quit, so that later edits can be detected.
    pub(super) quit_after: Option<Arc<Scene>>,
}

/// A take that has been stopped, and can be rendered or saved.
pub(super) struct FinishedTake {
    pub(super) take: Arc<Take>,
    pub(super) form: VideoForm,
    /// Whether it has been rendered to a video or saved as a scene.
    pub(super) kept: bool,
    /// Whether its dialog is open. Otherwise a small button stands for it.
    pub(super) is_shown: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum VideoFormat {
    Mp4,
    Webm,
    Gif,
    Png,
}

impl VideoFormat {
    pub(super) const ALL: [Self; 4] = [Self::Mp4, Self::Webm, Self::Gif, Self::Png];

    pub(super) fn extension(self) -> &'static str {
        ["mp4", "webm", "gif", "png"][self as usize]
    }
}

/// The video settings, which the preferences keep from one take to the next.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct VideoSettings {
    pub(super) format: VideoFormat,
    pub(super) height: u32,
    pub(super) fps: f64,
    pub(super) pointer: bool,
}

impl VideoSettings {
    /// A page stands still while it draws one frame, so its frames are smaller.
    pub(super) const MAX_HEIGHT: u32 = limit(2160, 1080) as u32;

    /// Returns the stored settings if they are in the range that the take window offers, and else
    /// the defaults. The check is needed because the preferences file can be edited by hand.
    pub(super) fn or_default(stored: Option<Self>) -> Self {
        let (format, height, fps) = if has_ffmpeg() {
            (VideoFormat::Mp4, 1080, 30.0)
        } else {
            (VideoFormat::Gif, 540, 25.0)
        };
        let is_valid = |stored: &Self| {
            (540..=Self::MAX_HEIGHT).contains(&stored.height)
                && (25.0..=60.0).contains(&stored.fps)
                && (!IS_BROWSER || stored.format == VideoFormat::Gif)
        };
        stored.filter(is_valid).unwrap_or(Self { format, height, fps, pointer: true })
    }

    pub(super) fn size(self) -> Size {
        Size { width: self.height * 16 / 9, height: self.height }
    }
}

/// What the user has entered in the take window: the video to render.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct VideoForm {
    pub(super) path: String,
    pub(super) settings: VideoSettings,
    /// The start and end of the video, in seconds into the take.
    pub(super) span: [f64; 2],
}

impl Takes {
    /// Once the render job has finished, removes it and returns its summary or error.
    pub(super) fn poll_render(&mut self) -> Option<Result<String, ExportError>> {
        let outcome = self.job.as_mut()?.work.outcome()?;
        let job = self.job.take()?;
        self.quit_after.take_if(|_| outcome.is_err());
        // The user may have recorded another take since the job started.
        if let Some(finished) = self.finished.as_mut().filter(|_| outcome.is_ok()) {
            let is_rendered = Arc::ptr_eq(&finished.take, &job.take);
            finished.kept |= is_rendered;
            finished.is_shown &= !is_rendered;
        }
        Some(outcome)
    }

    /// Whether closing now would lose a take or a video.
    pub(super) fn has_unsaved_work(&self) -> bool {
        self.in_progress.is_some()
            || self.job.is_some()
            || self.finished.as_ref().is_some_and(|take| !take.kept)
    }
}
