//! Recording what the user does, and rendering it in the background.

mod render;
mod take;

use std::sync::Arc;

use crate::export::ExportError;
use crate::scene::Scene;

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

/// The video that a take is to become.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct VideoForm {
    pub(super) path: String,
    pub(super) height: u32,
    pub(super) fps: f64,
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
