//! Renders a take to a video file on a background thread.

use std::sync::Arc;

use super::replay::Replay;
use super::{Take, VideoForm};
use crate::app::background_job::Job;
use crate::export::{ExportError, Video};
use crate::picture::frames::{FrameComposer, Layout};

pub(in crate::app) struct RenderJob {
    pub(in crate::app) take: Arc<Take>,
    /// On success, returns a one-line summary of what was written.
    pub(in crate::app) work: Job<String, ExportError>,
}

impl RenderJob {
    pub(in crate::app) fn start(
        take: Arc<Take>,
        video: Video,
        form: &VideoForm,
        layout: Layout,
    ) -> Result<Self, ExportError> {
        let (recording, played) = (video.open()?, take.clone());
        let ([start, end], shows_pointer) = (form.span, form.settings.pointer);
        let frames = ((end - start) * video.fps) as u64 + 1;
        let work = Job::start(move |status| {
            let mut replay =
                Replay::new(played, FrameComposer::new(video.size, layout), shows_pointer);
            recording.write(frames, |index| {
                status.report("Rendering", index as f64 / frames as f64)?;
                let frame = replay.frame(start + index as f64 / video.fps, 1.0 / video.fps, || {
                    status.is_cancelled()
                });
                frame.ok_or(ExportError::Cancelled)
            })?;
            Ok(video.outcome(frames))
        });
        Ok(Self { take, work })
    }
}
