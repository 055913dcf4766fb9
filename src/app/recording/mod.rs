//! Recording what the user does, and rendering it in the background.

mod job;
mod take;

use std::sync::Arc;

pub(super) use job::Job;
pub(super) use take::{Framing, Take};

#[derive(bevy::prelude::Resource, Default)]
pub(super) struct Studio {
    /// The take that is being recorded.
    pub(super) rolling: Option<Take>,
    pub(super) finished: Option<Finished>,
    pub(super) job: Option<Job>,
}

/// A take that waits to be rendered or saved.
pub(super) struct Finished {
    pub(super) take: Arc<Take>,
    pub(super) path: String,
    pub(super) height: u32,
    pub(super) fps: f64,
    /// Whether it has become a video or a scene.
    pub(super) kept: bool,
    /// Whether Discard has been clicked once, and awaits a second click.
    pub(super) doomed: bool,
}

impl Studio {
    /// Whether closing now would lose a take or a video.
    pub(super) fn has_work(&self) -> bool {
        self.rolling.is_some()
            || self.job.is_some()
            || self.finished.as_ref().is_some_and(|take| !take.kept)
    }
}
