//! Recording what the user does, and rendering it in the background.

mod preview;
mod render;
mod replay;
mod take;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::export::{ExportError, has_ffmpeg};
use crate::picture::Size;
use crate::scene::Scene;

pub(super) use preview::Preview;
pub(super) use render::Render;
pub(super) use take::{Framing, Take};

#[derive(bevy::prelude::Resource, Default)]
pub(super) struct Takes {
    /// The take that is being recorded.
    pub(super) rolling: Option<Take>,
    pub(super) finished: Option<Finished>,
    pub(super) job: Option<Render>,
    /// Set if the app is to quit once the job is done: the scene as it was when the user asked.
    pub(super) quit_after: Option<Arc<Scene>>,
}

/// A take that waits to be rendered or saved.
pub(super) struct Finished {
    pub(super) take: Arc<Take>,
    pub(super) form: VideoForm,
    /// Whether it has become a video or a scene.
    pub(super) kept: bool,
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

/// What is remembered from one take to the next.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct VideoSettings {
    pub(super) format: VideoFormat,
    pub(super) height: u32,
    pub(super) fps: f64,
    pub(super) pointer: bool,
}

impl VideoSettings {
    /// Held to what the panel offers, since the preferences can be edited by hand.
    pub(super) fn or_usual(stored: Option<Self>) -> Self {
        let (format, height, fps) = if has_ffmpeg() {
            (VideoFormat::Mp4, 1080, 30.0)
        } else {
            (VideoFormat::Gif, 540, 25.0)
        };
        let is_sound = |stored: &Self| {
            (540..=2160).contains(&stored.height) && (25.0..=60.0).contains(&stored.fps)
        };
        stored.filter(is_sound).unwrap_or(Self { format, height, fps, pointer: true })
    }

    pub(super) fn size(self) -> Size {
        Size { width: self.height * 16 / 9, height: self.height }
    }
}

/// The video that a take is to become.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct VideoForm {
    pub(super) path: String,
    pub(super) settings: VideoSettings,
    /// Where it starts and ends, in seconds of the take.
    pub(super) span: [f64; 2],
}

impl Takes {
    /// What a render wrote, once it has ended.
    pub(super) fn collect(&mut self) -> Option<Result<String, ExportError>> {
        let outcome = self.job.as_mut()?.work.outcome()?;
        let job = self.job.take()?;
        self.quit_after.take_if(|_| outcome.is_err());
        // A later take may be waiting by now.
        if let Some(finished) = self.finished.as_mut().filter(|_| outcome.is_ok()) {
            finished.kept |= Arc::ptr_eq(&finished.take, &job.take);
        }
        Some(outcome)
    }

    /// Whether closing now would lose a take or a video.
    pub(super) fn has_work(&self) -> bool {
        self.rolling.is_some()
            || self.job.is_some()
            || self.finished.as_ref().is_some_and(|take| !take.kept)
    }
}
