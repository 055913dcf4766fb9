//! Requests that play, pause and move the playhead.

use bevy::prelude::*;

use super::{Editor, ViewRequest};
use crate::app::editing::Session;
use crate::app::playback::Playback;
use crate::app::view::CancelDrag;
use crate::sim::Collision;

#[derive(Event, Clone, Copy, Debug, PartialEq)]
pub(in crate::app) enum TimeRequest {
    Play,
    Pause,
    /// Plays, whether or not playback was paused.
    Resume,
    StepBack,
    StepForward,
    PreviousTransition,
    NextTransition,
    /// Goes to the next collision of the recorded paths, or from the last to the first.
    NextCollision,
    /// Goes to the previous presentation step. Steps start at captions, or at tree transitions if
    /// the scene has fewer than two captions.
    PreviousStep,
    NextStep,
    /// Seeks to a fraction of the timeline, from 0 to 1.
    Scrub(f64),
    Slower,
    Faster,
    Speed(f64),
    Loop,
    StopAtMoves,
}

/// The first tick of each presentation step, in ascending order from 0.
pub(in crate::app) fn step_starts(session: &Session) -> Vec<u64> {
    let (mut starts, history) =
        (Vec::from_iter(session.origin().caption_ticks()), session.player.history());
    if starts.len() < 2 {
        starts.extend(history.marks().iter().map(|mark| mark.tick));
        starts.extend(history.finish());
    }
    starts.push(0);
    starts.sort_unstable();
    starts.dedup();
    starts
}

pub(super) fn handle(
    request: On<TimeRequest>,
    mut editor: Editor,
    mut playback: ResMut<Playback>,
    mut commands: Commands,
) {
    let session = &mut *editor.session;
    let (now, history) = (session.seek.unwrap_or(session.run().ticks()), session.player.history());
    let tick = match *request {
        TimeRequest::Play if playback.playing && playback.is_waiting(session) => {
            return playback.step = None;
        }
        TimeRequest::PreviousStep | TimeRequest::NextStep => {
            let starts = step_starts(session);
            let begun = starts.partition_point(|&start| start <= now);
            let index =
                if *request == TimeRequest::NextStep { begun } else { begun.saturating_sub(2) };
            let Some(&start) = starts.get(index) else { return };
            playback.step = starts.get(index + 1).map(|next| start..=next - 1);
            commands.trigger(CancelDrag);
            commands.trigger(ViewRequest::PortalStage(None));
            editor.commit();
            return editor.session.seek = Some(start);
        }
        TimeRequest::Play if session.is_at_end() && !playback.looping => {
            return (session.seek, playback.playing) = (Some(0), true);
        }
        TimeRequest::Play => {
            playback.playing ^= true;
            return commands.trigger(ViewRequest::PortalStage(None));
        }
        TimeRequest::Pause => return playback.playing = false,
        TimeRequest::Resume => return playback.playing = true,
        TimeRequest::Slower => return playback.shift_speed(-1),
        TimeRequest::Faster => return playback.shift_speed(1),
        TimeRequest::Speed(speed) => return playback.speed = speed,
        TimeRequest::Loop => return playback.looping ^= true,
        TimeRequest::StopAtMoves => return playback.pause_at_transitions ^= true,
        TimeRequest::StepBack => now.saturating_sub(1),
        TimeRequest::StepForward => now + 1,
        TimeRequest::PreviousTransition => {
            history.marks_around(now.saturating_sub(1)).0.last().map_or(0, |mark| mark.tick)
        }
        TimeRequest::NextTransition => {
            history.marks_around(now).1.first().map_or(history.end().max(now), |mark| mark.tick)
        }
        TimeRequest::NextCollision => {
            let Some(run) = session.recorded_run() else { return };
            let mut ticks = run.recorded_collisions().iter().map(Collision::tick);
            match ticks.clone().find(|&tick| tick > now).or(ticks.next()) {
                Some(tick) => tick,
                None => return editor.notice.info("The recorded paths have no collisions."),
            }
        }
        TimeRequest::Scrub(fraction) => {
            (fraction.clamp(0.0, 1.0) * playback.end as f64).round() as u64
        }
    };
    commands.trigger(CancelDrag);
    editor.commit();
    (editor.session.seek, playback.playing) = (Some(tick), false);
}
