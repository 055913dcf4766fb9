//! Plays a finished take as a thumbnail in the take window.

use std::sync::Arc;
use std::time::Duration;

use super::replay::Replay;
use super::{Take, VideoForm};
use crate::picture::frames::{FrameComposer, Layout};
use crate::picture::{Color, Picture, Size};
use crate::platform::Stopwatch;

/// Wall-clock time per frame for simulating up to the previewed time.
const BUDGET: Duration = Duration::from_millis(15);

pub(in crate::app) struct Preview {
    replay: Replay,
    /// The previewed time, in seconds into the take.
    pub(in crate::app) time: f64,
    pub(in crate::app) playing: bool,
    /// The time, layout and pointer setting that `frame` was drawn with.
    shown: Option<(f64, Layout, bool)>,
    pub(in crate::app) frame: Option<(Picture, Color)>,
}

impl Preview {
    /// The preview is laid out at this size. A video of any size is the same picture, scaled.
    pub(in crate::app) const SIZE: Size = Size { width: 1280, height: 720 };

    pub(in crate::app) fn new(take: Arc<Take>) -> Self {
        let replay = Replay::new(take, FrameComposer::new(Self::SIZE, Layout::default()), true);
        Self { replay, time: 0.0, playing: false, shown: None, frame: None }
    }

    pub(in crate::app) fn is_of(&self, take: &Arc<Take>) -> bool {
        Arc::ptr_eq(&self.replay.take, take)
    }

    /// Advances the preview by `seconds` and redraws it if needed. Returns whether it needs another
    /// frame.
    pub(in crate::app) fn update(
        &mut self,
        form: &VideoForm,
        layout: Layout,
        seconds: f64,
    ) -> bool {
        let [start, end] = form.span;
        self.time = (self.time + if self.playing { seconds } else { 0.0 }).clamp(start, end);
        self.playing &= self.time < end;
        let (wanted, started) = ((self.time, layout, form.settings.pointer), Stopwatch::start());
        let is_new = self.shown != Some(wanted);
        if is_new {
            if !self.playing || self.shown.is_none_or(|shown| shown.1 != layout) {
                self.replay.composer = FrameComposer::new(Self::SIZE, layout);
            }
            self.replay.shows_pointer = form.settings.pointer;
            if let Some(frame) =
                self.replay.frame(self.time, seconds, || started.elapsed() > BUDGET)
            {
                (self.shown, self.frame) = (Some(wanted), Some(frame));
            }
        }
        self.playing || (is_new && self.replay.runs.is_some())
    }
}
