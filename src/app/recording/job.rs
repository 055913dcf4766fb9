//! A take being rendered on its own thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::thread::JoinHandle;

use super::take::{Replay, Take};
use crate::export::{ExportError, Video};
use crate::picture::frames::{Director, Layout};

#[derive(Default)]
struct Shared {
    done: AtomicU64,
    cancelled: AtomicBool,
}

pub(in crate::app) struct Job {
    pub(in crate::app) take: Arc<Take>,
    shared: Arc<Shared>,
    frames: u64,
    thread: Option<JoinHandle<Result<String, ExportError>>>,
}

impl Job {
    pub(in crate::app) fn start(
        take: Arc<Take>,
        video: Video,
        layout: Layout,
    ) -> Result<Self, ExportError> {
        let (recording, shared) = (video.open()?, Arc::new(Shared::default()));
        let (frames, state) = ((take.length() * video.fps) as u64 + 1, shared.clone());
        let played = take.clone();
        let render = move || {
            let mut replay = Replay::new(&played, Director::new(video.size, layout));
            let cancelled = || state.cancelled.load(Relaxed);
            recording.write(frames, |index| {
                state.done.store(index, Relaxed);
                let frame = replay.frame(index as f64 / video.fps, 1.0 / video.fps, cancelled);
                frame.filter(|_| !cancelled()).ok_or(ExportError::Cancelled)
            })?;
            Ok(video.outcome(frames))
        };
        Ok(Self { take, shared, frames, thread: Some(std::thread::spawn(render)) })
    }

    /// From 0 to 1.
    pub(in crate::app) fn progress(&self) -> f32 {
        self.shared.done.load(Relaxed) as f32 / self.frames as f32
    }

    pub(in crate::app) fn cancel(&self) {
        self.shared.cancelled.store(true, Relaxed);
    }

    /// What was written, once the work has ended.
    pub(in crate::app) fn outcome(&mut self) -> Option<Result<String, ExportError>> {
        let thread = self.thread.take_if(|thread| thread.is_finished())?;
        Some(thread.join().unwrap_or(Err(ExportError::Cancelled)))
    }
}

/// Waits, so that closing the app leaves no partial file.
impl Drop for Job {
    fn drop(&mut self) {
        self.cancel();
        self.thread.take().map(JoinHandle::join);
    }
}
