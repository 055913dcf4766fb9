//! Plays a take again, at any frame rate and in any order.

use std::sync::Arc;

use super::take::Take;
use crate::geometry::VectorExt;
use crate::picture::canvas::inspector::Inspection;
use crate::picture::frames::{Direction, Director, Pointer};
use crate::picture::{Color, Moment, Picture};
use crate::scene::{CameraMode, Scene};
use crate::sim::{ComparisonRuns, Player, TimedAction};

pub(super) struct Replay {
    pub(super) take: Arc<Take>,
    pub(super) director: Director,
    pub(super) shows_pointer: bool,
    /// How many beats have been taken in.
    taken: usize,
    script: Vec<TimedAction>,
    pub(super) runs: Option<(Arc<Scene>, Player, ComparisonRuns)>,
}

impl Replay {
    pub(super) fn new(take: Arc<Take>, director: Director, shows_pointer: bool) -> Self {
        Self { take, director, shows_pointer, taken: 0, script: Vec::new(), runs: None }
    }

    /// The frame at `time`, `seconds` after the last. `None` if `cancelled` came true on the way;
    /// the next call then goes on from there.
    pub(super) fn frame(
        &mut self,
        time: f64,
        seconds: f64,
        cancelled: impl Fn() -> bool,
    ) -> Option<(Picture, Color)> {
        let beats = &self.take.beats;
        let index = beats.partition_point(|beat| beat.time < time).min(beats.len().checked_sub(1)?);
        let (before, beat) = (&beats[index.saturating_sub(1)], &beats[index]);
        self.runs.take_if(|runs| !Arc::ptr_eq(&runs.0, &beat.origin));
        let mut rewritten = self.runs.is_none() || index + 1 < self.taken;
        if index + 1 < self.taken {
            (self.taken, self.script) = Default::default();
        }
        for (kept, rest) in beats[self.taken..=index].iter().filter_map(|beat| beat.script.as_ref())
        {
            self.script.splice(*kept.., rest.iter().cloned());
            rewritten = true;
        }
        self.taken = index + 1;
        let (origin, player, comparisons) = self.runs.get_or_insert_with(|| {
            (
                beat.origin.clone(),
                Player::new(beat.origin.problem().clone(), true),
                ComparisonRuns::default(),
            )
        });
        if rewritten {
            player.set_script(self.script[..].into());
            comparisons.follow(player, &origin.draft().compare);
        }
        // The window may have drawn fewer frames than the video has.
        let is_between = time < beat.time
            && before.time < beat.time
            && Arc::ptr_eq(&before.origin, &beat.origin);
        let early = if is_between { (beat.time - time) / (beat.time - before.time) } else { 0.0 };
        let ticks = beat.ticks - early * (beat.ticks - before.ticks).max(0.0);
        while !comparisons.approach(player, ticks.ceil() as u64) {
            (!cancelled()).then_some(())?;
        }
        let framing = beat.framing;
        let moment = Moment::new(player, ticks.ceil() - ticks, &beat.styles, framing.look);
        let moment = moment.with_focus(framing.focus).with_comparisons(comparisons);
        let inspection = framing.stage.and_then(|stage| Inspection::new(player.run(), stage));
        let pointer = framing.pointer.filter(|_| self.shows_pointer).map(|now| Pointer {
            at: before.framing.pointer.map_or(now.at, |then| now.at.toward(then.at, early)),
            ..now
        });
        let direction = Direction {
            shot: CameraMode::Fixed(framing.view),
            caption: origin.directives(ticks.ceil() as u64).caption,
            end: comparisons.end(player).max(600),
            seconds,
            inspection: inspection.as_ref(),
            tree_space: framing.tree_space,
            pointer,
        };
        Some((self.director.frame(&moment, direction), moment.theme.background))
    }
}
