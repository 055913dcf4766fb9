//! Advances simulation time: steps the run in `FixedUpdate`, seeks, and simulates ahead to fill the
//! timeline.
//!
//! Each of these has a time budget per frame, so an expensive scene slows the playback while the
//! window stays responsive.

use std::time::Duration;

use bevy::prelude::*;

use super::editing::Session;
use super::frame_pacing::FramePacing;
use super::notice::Notice;
use super::prefetch::Prefetch;
use super::view::SceneOpened;
use crate::platform::Stopwatch;
use crate::tick::{TICK, TICKS_PER_SECOND};

/// Wall-clock time per frame for stepping or seeking. It leaves time to draw at 60 frames a second.
const STEP_BUDGET: Duration = Duration::from_millis(12);
/// Wall-clock time per frame for simulating ahead while playing.
const LOOK_AHEAD_BUDGET: Duration = Duration::from_millis(1);
/// A run with more disks is "heavy": its ticks are computed on a second thread, and are too
/// expensive to compute a second time for the timeline during playback.
const HEAVY_DISK_COUNT: usize = 3000;
/// After a frame slower than this, a heavy run takes only one tick, leaving the CPU for drawing.
const MAX_SMOOTH_FRAME: Duration = Duration::from_millis(30);
/// How long looped playback waits at the end before it restarts, in seconds.
const LOOP_PAUSE: f64 = 1.2;

/// The playback speeds on offer, as multiples of real time.
pub(super) const SPEEDS: [f64; 9] = [0.1, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0, 64.0];

/// The state of the playback controls.
#[derive(Resource, Default)]
pub(super) struct Playback {
    /// Stays true at the end of a run, so that the disks follow a goal as soon as it is moved.
    pub(super) playing: bool,
    pub(super) speed: f64,
    pub(super) looping: bool,
    pub(super) pause_at_transitions: bool,
    /// The tick range of the current presentation step. Playback waits at its last tick.
    pub(super) step: Option<std::ops::RangeInclusive<u64>>,
    /// How far the displayed time lags the playhead, in ticks from 0 to 1. Drawing interpolates
    /// between the last two ticks by this amount.
    pub(super) lag: f64,
    /// The last tick of the timeline.
    pub(super) end: u64,
    /// The achieved speed divided by the requested speed, smoothed over recent frames.
    speed_ratio: f64,
    /// Whether the latest fixed step moved the playhead.
    advancing: bool,
    /// Time spent stepping in this frame.
    spent: Duration,
    /// Ticks taken in this frame.
    stepped: u32,
    /// Ticks that were due in this frame but skipped for lack of time.
    dropped: u32,
    /// How long looped playback has waited at the end.
    seconds_at_end: f64,
    /// How many events each pane's run had skipped in the previous frame.
    skipped_counts: Vec<usize>,
}

impl Playback {
    /// Whether time advances without further input.
    pub(super) fn is_running(&self, session: &Session) -> bool {
        self.playing && !self.is_waiting(session) && (self.looping || !session.is_at_end())
    }

    /// Whether the current presentation step has played to its end.
    pub(super) fn is_waiting(&self, session: &Session) -> bool {
        self.step.as_ref().is_some_and(|step| *step.end() == session.run().ticks())
    }

    /// The achieved playback speed, if the simulation cannot keep up with the requested one.
    pub(super) fn slowed_to(&self) -> Option<f64> {
        (self.advancing && self.speed_ratio < 0.9).then_some(self.speed * self.speed_ratio)
    }

    /// Moves up or down the list of [`SPEEDS`].
    pub(super) fn shift_speed(&mut self, steps: isize) {
        let now = SPEEDS.partition_point(|&speed| speed < self.speed);
        self.speed = SPEEDS[now.saturating_add_signed(steps).min(SPEEDS.len() - 1)];
    }
}

pub(super) fn plugin(paused: bool) -> impl Plugin {
    move |app: &mut App| {
        app.insert_resource(Playback {
            playing: !paused,
            speed: 1.0,
            speed_ratio: 1.0,
            ..default()
        })
        .insert_resource(Time::<Fixed>::from_hz(TICKS_PER_SECOND))
        .add_observer(|_: On<SceneOpened>, mut playback: ResMut<Playback>| {
            (playback.step, playback.skipped_counts) = (None, Vec::new());
        })
        .add_systems(FixedUpdate, advance)
        .add_systems(
            Update,
            (update_clock, restart_loop, seek, warn_of_skipped_events, look_ahead).chain(),
        );
    }
}

/// Grows with the frame time. Otherwise the simulation would barely advance when drawing is slow.
fn step_budget(real: &Time<Real>) -> Duration {
    (real.delta() / 2).clamp(STEP_BUDGET, 4 * STEP_BUDGET)
}

fn is_heavy(session: &Session) -> bool {
    session.run().positions().disk_count() > HEAVY_DISK_COUNT
}

/// Takes one tick, if playing and within this frame's budget.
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
    } else if (playback.stepped > 0 && real.delta() > MAX_SMOOTH_FRAME)
        || !prefetch.step(&mut session.player)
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

/// Measures the achieved speed, sets the interpolation lag, and resets the per-frame counters.
fn update_clock(
    mut playback: ResMut<Playback>,
    fixed: Res<Time<Fixed>>,
    real: Res<Time<Real>>,
    mut clock: ResMut<Time<Virtual>>,
) {
    let seconds = real.delta_secs_f64();
    let late = playback.dropped > 0 || real.delta() > clock.max_delta();
    let ratio = if late && playback.advancing {
        f64::from(playback.stepped) * TICK / (seconds * playback.speed)
    } else {
        1.0
    };
    playback.speed_ratio += (ratio - playback.speed_ratio) * seconds.min(0.15) * 2.0;
    playback.lag = if playback.advancing && playback.playing && !late {
        1.0 - fixed.overstep_fraction_f64()
    } else {
        0.0
    };
    (playback.spent, playback.stepped, playback.dropped) = (Duration::ZERO, 0, 0);
    clock.set_relative_speed_f64(playback.speed);
}

fn restart_loop(
    mut playback: ResMut<Playback>,
    mut session: ResMut<Session>,
    real: Res<Time<Real>>,
) {
    let waits_to_loop =
        playback.playing && playback.looping && session.is_at_end() && !session.is_editing();
    playback.seconds_at_end =
        if waits_to_loop { playback.seconds_at_end + real.delta_secs_f64() } else { 0.0 };
    if playback.seconds_at_end > LOOP_PAUSE {
        session.seek = Some(0);
    }
}

/// Moves the playhead toward the requested tick, over several frames if necessary.
fn seek(mut playback: ResMut<Playback>, mut session: ResMut<Session>, real: Res<Time<Real>>) {
    let started = Stopwatch::start();
    while let Some(tick) = session.seek.filter(|_| started.elapsed() < step_budget(&real)) {
        (playback.lag, playback.advancing) = (0.0, false);
        if session.approach(tick) {
            session.seek = None;
        }
    }
    let now = session.seek.unwrap_or(session.run().ticks());
    playback.step.take_if(|step| session.is_editing() || !step.contains(&now));
}

/// Shows a warning whenever the playhead passes an event that could not act, in any pane.
fn warn_of_skipped_events(
    mut playback: ResMut<Playback>,
    session: Res<Session>,
    mut notice: ResMut<Notice>,
) {
    // A seek backward replays earlier events, which the user does not see pass.
    if session.seek.is_some() {
        return;
    }
    let comparisons = session.comparisons.players().map(|player| player.run());
    let runs = Vec::from_iter([session.run()].into_iter().chain(comparisons));
    let counts = runs.iter().map(|run| run.skipped_events().len()).collect();
    let before = std::mem::replace(&mut playback.skipped_counts, counts);
    let mut warnings = runs.iter().enumerate().flat_map(|(pane, run)| {
        let prefix = if runs.len() > 1 { format!("{}: ", run.strategy()) } else { String::new() };
        let passed = run.skipped_events().iter().skip(before.get(pane).copied().unwrap_or(0));
        passed.map(move |event| format!("{prefix}{event}"))
    });
    if let Some(first) = warnings.next() {
        notice.error(match warnings.count() {
            0 => first,
            1 => format!("{first} So was 1 more."),
            more => format!("{first} So were {more} more."),
        });
    }
}

/// Simulates beyond the playhead, so that the timeline and plots show the whole run.
fn look_ahead(
    mut playback: ResMut<Playback>,
    mut session: ResMut<Session>,
    mut pace: ResMut<FramePacing>,
) {
    let (started, min_ticks) = (Stopwatch::start(), session.last_event_tick());
    // An idle, paused window does no work, however long its run is.
    let wanted = if playback.playing { !is_heavy(&session) } else { pace.has_recent_input() };
    let budget = if playback.playing { LOOK_AHEAD_BUDGET } else { STEP_BUDGET };
    let mut more = wanted;
    while more && started.elapsed() < budget {
        more = session.look_ahead(min_ticks);
    }
    // A drag discards the simulated future every frame. Do not let the timeline shrink meanwhile,
    // or it would flicker.
    let known = session.comparisons.end(&session.player);
    playback.end = if session.is_editing() { known.max(playback.end) } else { known };
    pace.request_frame_if(more || session.seek.is_some() || playback.is_running(&session));
}
