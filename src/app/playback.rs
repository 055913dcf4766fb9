//! Time: the controller in `FixedUpdate`, seeking, and simulating ahead for the timeline.
//! Each has a budget for the frame, so heavy work slows the clock and never the window.

use std::time::Duration;

use bevy::prelude::*;

use super::editing::Session;
use super::pace::Pace;
use super::prefetch::Prefetch;
use crate::platform::Stopwatch;
use crate::tick::{TICK, TICKS_PER_SECOND};

const STEP_BUDGET: Duration = Duration::from_millis(12);
const AHEAD_BUDGET: Duration = Duration::from_millis(1);
/// With more disks, a tick is worth a second thread, and too dear to make twice for the timeline.
const HEAVY: usize = 3000;
/// After a longer frame, a heavy run takes only one tick, and leaves the processor to the drawing.
const SMOOTH: Duration = Duration::from_millis(30);
/// How long a loop rests at the end, in seconds.
const REST: f64 = 1.2;

pub(super) const SPEEDS: [f64; 9] = [0.1, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0, 64.0];

#[derive(Resource, Default)]
pub(super) struct Playback {
    /// It stays set at the end of a run, so that the disks follow a goal as soon as it is moved.
    pub(super) playing: bool,
    pub(super) speed: f64,
    pub(super) looping: bool,
    pub(super) pause_at_transitions: bool,
    /// The ticks of a presentation's step. Playing waits at the last of them.
    pub(super) step: Option<std::ops::RangeInclusive<u64>>,
    /// How far the moment to draw lies before the playhead, in ticks from 0 to 1.
    pub(super) behind: f64,
    /// The last tick of the timeline.
    pub(super) end: u64,
    /// The share of the wanted speed that was reached of late.
    reached: f64,
    /// Whether the latest fixed step moved the playhead.
    advancing: bool,
    /// The work and the ticks of this frame.
    spent: Duration,
    stepped: u32,
    dropped: u32,
    rested: f64,
}

impl Playback {
    /// Whether time will go on without the user doing anything.
    pub(super) fn is_running(&self, session: &Session) -> bool {
        self.playing && !self.is_waiting(session) && (self.looping || !session.is_at_end())
    }

    /// Whether a presentation's step has played to its end.
    pub(super) fn is_waiting(&self, session: &Session) -> bool {
        self.step.as_ref().is_some_and(|step| *step.end() == session.run().ticks())
    }

    /// The speed that the run really has, if it cannot keep up.
    pub(super) fn slowed_to(&self) -> Option<f64> {
        (self.advancing && self.reached < 0.9).then_some(self.speed * self.reached)
    }

    pub(super) fn shift_speed(&mut self, steps: isize) {
        let now = SPEEDS.partition_point(|&speed| speed < self.speed);
        self.speed = SPEEDS[now.saturating_add_signed(steps).min(SPEEDS.len() - 1)];
    }
}

pub(super) fn plugin(paused: bool) -> impl Plugin {
    move |app: &mut App| {
        app.insert_resource(Playback { playing: !paused, speed: 1.0, reached: 1.0, ..default() })
            .insert_resource(Time::<Fixed>::from_hz(TICKS_PER_SECOND))
            .add_systems(FixedUpdate, advance)
            .add_systems(Update, (keep_time, repeat, seek, look_ahead).chain());
    }
}

/// Where drawing alone is slow, the simulation may take as long, or it would hardly move.
fn step_budget(real: &Time<Real>) -> Duration {
    (real.delta() / 2).clamp(STEP_BUDGET, 4 * STEP_BUDGET)
}

fn is_heavy(session: &Session) -> bool {
    session.run().positions().disk_count() > HEAVY
}

fn advance(
    mut playback: ResMut<Playback>,
    mut session: ResMut<Session>,
    real: Res<Time<Real>>,
    mut prefetch: Local<Prefetch>,
) {
    playback.advancing = playback.playing
        && session.seek.is_none()
        && !session.is_at_end()
        && !playback.is_waiting(&session);
    if !playback.advancing {
        return;
    }
    if playback.spent > step_budget(&real) {
        playback.dropped += 1;
        return;
    }
    let started = Stopwatch::start();
    if !is_heavy(&session) || session.is_editing() || session.is_comparing() {
        *prefetch = Prefetch::default();
        session.step();
    } else if (playback.stepped > 0 && real.delta() > SMOOTH) || !prefetch.step(&mut session.player)
    {
        playback.dropped += 1;
        return;
    }
    playback.spent += started.elapsed();
    playback.stepped += 1;
    if playback.pause_at_transitions && !session.player.run().switches().is_empty() {
        (playback.playing, playback.advancing) = (false, false);
    }
}

fn keep_time(
    mut playback: ResMut<Playback>,
    fixed: Res<Time<Fixed>>,
    real: Res<Time<Real>>,
    mut clock: ResMut<Time<Virtual>>,
) {
    let seconds = real.delta_secs_f64();
    let late = playback.dropped > 0 || real.delta() > clock.max_delta();
    let share = if late && playback.advancing {
        f64::from(playback.stepped) * TICK / (seconds * playback.speed)
    } else {
        1.0
    };
    playback.reached += (share - playback.reached) * seconds.min(0.15) * 2.0;
    playback.behind = if playback.advancing && playback.playing && !late {
        1.0 - fixed.overstep_fraction_f64()
    } else {
        0.0
    };
    (playback.spent, playback.stepped, playback.dropped) = (Duration::ZERO, 0, 0);
    clock.set_relative_speed_f64(playback.speed);
}

fn repeat(mut playback: ResMut<Playback>, mut session: ResMut<Session>, real: Res<Time<Real>>) {
    let resting =
        playback.playing && playback.looping && session.is_at_end() && !session.is_editing();
    playback.rested = if resting { playback.rested + real.delta_secs_f64() } else { 0.0 };
    if playback.rested > REST {
        session.seek = Some(0);
    }
}

fn seek(mut playback: ResMut<Playback>, mut session: ResMut<Session>, real: Res<Time<Real>>) {
    let started = Stopwatch::start();
    while let Some(tick) = session.seek.filter(|_| started.elapsed() < step_budget(&real)) {
        (playback.behind, playback.advancing) = (0.0, false);
        if session.approach(tick) {
            session.seek = None;
        }
    }
    let now = session.seek.unwrap_or(session.run().ticks());
    playback.step.take_if(|step| session.is_editing() || !step.contains(&now));
}

fn look_ahead(
    mut playback: ResMut<Playback>,
    mut session: ResMut<Session>,
    mut pace: ResMut<Pace>,
) {
    let (started, least) = (Stopwatch::start(), session.last_event_tick());
    // A window that is left paused does no work, however long its run.
    let wanted = if playback.playing { !is_heavy(&session) } else { pace.is_attended() };
    let budget = if playback.playing { AHEAD_BUDGET } else { STEP_BUDGET };
    let mut more = wanted;
    while more && started.elapsed() < budget {
        more = session.look_ahead(least);
    }
    // A drag forgets the future in every frame; the timeline should not shiver with it.
    let known = session.comparisons.end(&session.player);
    playback.end = if session.is_editing() { known.max(playback.end) } else { known };
    pace.keep_up(more || session.seek.is_some() || playback.is_running(&session));
}
