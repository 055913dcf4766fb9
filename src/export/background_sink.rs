//! Encodes a video's frames on a second thread, while the next frame is drawn.

use std::sync::mpsc::{self, SyncSender};

use super::ExportError;
use super::frame_sink::FrameSink;
use super::raster::Raster;
use crate::platform::thread::{self, JoinHandle};

type Outcome = Result<Box<dyn FrameSink>, ExportError>;

/// The queue of frames and the thread that empties it, until that has been waited for.
pub(super) struct BackgroundSink(Option<(SyncSender<Raster>, JoinHandle<Outcome>)>);

impl BackgroundSink {
    pub(super) fn new(mut sink: Box<dyn FrameSink>) -> Self {
        let (frames, queue) = mpsc::sync_channel(1);
        let work = move || queue.into_iter().try_for_each(|raster| sink.add(raster)).map(|()| sink);
        Self(Some((frames, thread::spawn(work))))
    }

    /// Waits until the queued frames are encoded.
    fn wait(&mut self) -> Outcome {
        let (frames, encoder) = self.0.take().ok_or(ExportError::Cancelled)?;
        drop(frames);
        encoder.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }
}

impl FrameSink for BackgroundSink {
    fn add(&mut self, raster: Raster) -> Result<(), ExportError> {
        // The queue closes only if the encoder has failed, and waiting for that returns its error.
        let is_queued = self.0.as_ref().is_some_and(|(frames, _)| frames.send(raster).is_ok());
        if is_queued { Ok(()) } else { self.wait().map(drop) }
    }

    fn finish(mut self: Box<Self>) -> Result<(), ExportError> {
        self.wait()?.finish()
    }
}

/// Waits for the thread, so that an unfinished file is removed before the program can end.
impl Drop for BackgroundSink {
    fn drop(&mut self) {
        self.wait().ok();
    }
}
