//! Draws frames only while something moves, so that an untouched window costs nothing.

use std::time::Duration;

use bevy::diagnostic::FrameCount;
use bevy::prelude::*;
use bevy::window::WindowEvent;
use bevy::winit::{UpdateMode, WinitSettings};

use super::notice::Notice;
use crate::platform::Stopwatch;

#[derive(Resource)]
pub(super) struct Pace {
    moving: bool,
    touched: Stopwatch,
}

impl Pace {
    /// Asks for another frame if `moving`.
    pub(super) fn keep_up(&mut self, moving: bool) {
        self.moving |= moving;
    }

    pub(super) fn attend(&mut self) {
        (self.touched, self.moving) = (Stopwatch::start(), true);
    }

    /// Whether the user did anything in the last second.
    pub(super) fn is_attended(&self) -> bool {
        self.touched.elapsed() < Duration::from_secs(1)
    }
}

/// Asks for another frame.
#[derive(Event)]
pub(super) struct KeepDrawing;

/// The time since the last frame, but not a whole spell of rest.
pub(super) fn frame_seconds(time: &Time<Real>) -> f64 {
    time.delta_secs_f64().min(0.25)
}

pub(super) fn plugin(app: &mut App) {
    app.insert_resource(Pace { moving: true, touched: Stopwatch::start() })
        .add_systems(Startup, |mut pace: ResMut<Pace>| pace.attend())
        .add_systems(Last, choose)
        .add_observer(|_: On<KeepDrawing>, mut pace: ResMut<Pace>| pace.keep_up(true));
}

fn choose(
    mut pace: ResMut<Pace>,
    mut events: MessageReader<WindowEvent>,
    notice: Res<Notice>,
    frames: Res<FrameCount>,
    mut settings: ResMut<WinitSettings>,
) {
    if events.read().count() > 0 {
        pace.attend();
    }
    // The first frames go to loading shaders and measuring text.
    pace.keep_up(frames.0 < 20);
    let rest = UpdateMode::reactive_low_power(Duration::from_secs(if notice.current().is_some() {
        3
    } else {
        600
    }));
    let mode = if std::mem::take(&mut pace.moving) { UpdateMode::Continuous } else { rest };
    *settings = WinitSettings { focused_mode: mode, unfocused_mode: mode };
}
