//! Re-simulates a take to draw its frames, at any frame rate and in any order.

use std::sync::Arc;

use super::take::Take;
use crate::geometry::VectorExt;
use crate::picture::canvas::inspector::Inspection;
use crate::picture::frames::{FrameComposer, FrameInputs, Pointer};
use crate::picture::{Color, Moment, Picture};
use crate::scene::{CameraMode, Scene};
use crate::sim::{ComparisonRuns, Player, TimedAction};

pub(super) struct Replay {
    pub(super) take: Arc<Take>,
    pub(super) composer: FrameComposer,
    pub(super) shows_pointer: bool,
    /// How many samples have had their script changes applied to `script`.
    applied: usize,
    script: Vec<TimedAction>,
    pub(super) runs: Option<(Arc<Scene>, Player, ComparisonRuns)>,
}

impl Replay {
    pub(super) fn new(take: Arc<Take>, composer: FrameComposer, shows_pointer: bool) -> Self {
        Self { take, composer, shows_pointer, applied: 0, script: Vec::new(), runs: None }
    }

    /// Draws the frame at `time`, with its background colour. `seconds` is the time since the
    /// previous frame. Returns `None` if `is_out_of_time` returns true first; the next call resumes the
    /// work.
    pub(super) fn frame(
        &mut self,
        time: f64,
        seconds: f64,
        is_out_of_time: impl Fn() -> bool,
    ) -> Option<(Picture, Color)> {
        let samples = &self.take.samples;
        let index =
            samples.partition_point(|sample| sample.time < time).min(samples.len().checked_sub(1)?);
        let (before, sample) = (&samples[index.saturating_sub(1)], &samples[index]);
        self.runs.take_if(|runs| !Arc::ptr_eq(&runs.0, &sample.origin));
        let mut rewritten = self.runs.is_none() || index + 1 < self.applied;
        if index + 1 < self.applied {
            (self.applied, self.script) = Default::default();
        }
        for (kept, rest) in
            samples[self.applied..=index].iter().filter_map(|sample| sample.script.as_ref())
        {
            self.script.splice(*kept.., rest.iter().cloned());
            rewritten = true;
        }
        self.applied = index + 1;
        let (origin, player, comparisons) = self.runs.get_or_insert_with(|| {
            (
                sample.origin.clone(),
                Player::new(sample.origin.problem().clone(), true),
                ComparisonRuns::default(),
            )
        });
        if rewritten {
            player.set_script(self.script[..].into());
            comparisons.follow(player, &origin.draft().compare);
        }
        // Interpolate between samples: the window may have drawn fewer frames than the video needs.
        let is_between = time < sample.time
            && before.time < sample.time
            && Arc::ptr_eq(&before.origin, &sample.origin);
        let lag_fraction =
            if is_between { (sample.time - time) / (sample.time - before.time) } else { 0.0 };
        let ticks = sample.ticks - lag_fraction * (sample.ticks - before.ticks).max(0.0);
        while !comparisons.approach(player, ticks.ceil() as u64) {
            (!is_out_of_time()).then_some(())?;
        }
        let recorded_view = sample.recorded_view;
        let moment =
            Moment::new(player, ticks.ceil() - ticks, &sample.styles, recorded_view.options);
        let moment = moment
            .with_focus(recorded_view.focus)
            .with_inspector(recorded_view.stage.is_some())
            .with_comparisons(comparisons);
        let inspection = recorded_view.stage.and_then(|stage| Inspection::new(player.run(), stage));
        let pointer = recorded_view.pointer.filter(|_| self.shows_pointer).map(|now| Pointer {
            at: before
                .recorded_view
                .pointer
                .map_or(now.at, |then| now.at.toward(then.at, lag_fraction)),
            ..now
        });
        let direction = FrameInputs {
            camera_mode: CameraMode::Fixed(recorded_view.view),
            caption: origin.directives(ticks.ceil() as u64).caption,
            end: comparisons.end(player).max(600),
            seconds,
            inspection: inspection.as_ref(),
            tree_space: recorded_view.tree_space,
            pointer,
        };
        Some((self.composer.frame(&moment, direction), moment.theme.background))
    }
}
