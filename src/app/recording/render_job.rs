//! Renders a take to a video file in the background.

use std::sync::Arc;
use std::task::Poll;

use super::replay::Replay;
use super::{Take, VideoForm};
use crate::app::background_job::{BUDGET, Job};
use crate::export::{ExportError, Video};
use crate::picture::frames::{FrameComposer, Layout};
use crate::platform::Stopwatch;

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
        if take.samples.is_empty() {
            return Err(ExportError::Cancelled);
        }
        let ([start, end], composer) = (form.span, FrameComposer::new(video.size, layout));
        let mut replay = Replay::new(take.clone(), composer, form.settings.pointer);
        let (mut writer, mut written) = (Some(video.open()?), 0);
        let frames = ((end - start) * video.fps) as u64 + 1;
        let work = Job::start(move |status| {
            status.report("Rendering", written as f64 / frames as f64)?;
            let (time, started) = (start + written as f64 / video.fps, Stopwatch::start());
            let frame = replay.frame(time, 1.0 / video.fps, || started.elapsed() > BUDGET);
            if let Some(((picture, background), writer)) = frame.zip(writer.as_mut()) {
                writer.add(&picture, background)?;
                written += 1;
            }
            match writer.take_if(|_| written == frames) {
                Some(writer) => writer.finish().map(|()| Poll::Ready(video.outcome(frames))),
                None => Ok(Poll::Pending),
            }
        });
        Ok(Self { take, work })
    }
}
