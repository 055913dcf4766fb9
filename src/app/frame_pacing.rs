//! Frame pacing: redraws only while something changes, so that an idle window uses no CPU.

use std::time::Duration;

use bevy::diagnostic::FrameCount;
use bevy::prelude::*;
use bevy::time::TimeReceiver;
use bevy::window::WindowEvent;
use bevy::winit::{UpdateMode, WinitSettings};
use bevy_egui::{EguiPostUpdateSet, EguiRenderOutput};

use super::notice::Notice;
use crate::platform::Stopwatch;

/// Decides whether another frame is drawn right after this one.
#[derive(Resource)]
pub(super) struct FramePacing {
    moving: bool,
    last_input: Stopwatch,
}

impl FramePacing {
    /// Requests another frame if `moving` is true.
    pub(super) fn request_frame_if(&mut self, moving: bool) {
        self.moving |= moving;
    }

    /// Records user activity and requests another frame.
    pub(super) fn note_activity(&mut self) {
        (self.last_input, self.moving) = (Stopwatch::start(), true);
    }

    /// Whether the user did anything in the last second.
    pub(super) fn has_recent_input(&self) -> bool {
        self.last_input.elapsed() < Duration::from_secs(1)
    }
}

/// Requests another frame. For code that has no access to [`FramePacing`].
#[derive(Event)]
pub(super) struct KeepDrawing;

/// Seconds since the last frame, capped so that animations do not jump after an idle period.
pub(super) fn frame_seconds(time: &Time<Real>) -> f64 {
    time.delta_secs_f64().min(0.25)
}

pub(super) fn plugin(app: &mut App) {
    // By default a frame's time is when the previous frame was rendered. After an idle period that
    // is long ago, and the whole period would then count as the length of a press. Without this
    // resource, Bevy reads the clock as each frame begins.
    app.world_mut().remove_resource::<TimeReceiver>();
    app.insert_resource(FramePacing { moving: true, last_input: Stopwatch::start() })
        .add_systems(Startup, |mut pace: ResMut<FramePacing>| pace.note_activity())
        .add_systems(Last, choose_update_mode)
        .add_systems(
            PostUpdate,
            redraw_for_new_glyphs
                .after(EguiPostUpdateSet::ProcessOutput)
                .before(EguiPostUpdateSet::PostProcessOutput),
        )
        .add_observer(|_: On<KeepDrawing>, mut pace: ResMut<FramePacing>| {
            pace.request_frame_if(true)
        });
}

/// The GPU renderer can get new glyphs a frame after the text that uses them.
fn redraw_for_new_glyphs(output: Single<&EguiRenderOutput>, mut pace: ResMut<FramePacing>) {
    pace.request_frame_if(!output.textures_delta.is_empty());
}

pub(super) fn choose_update_mode(
    mut pace: ResMut<FramePacing>,
    mut events: MessageReader<WindowEvent>,
    notice: Res<Notice>,
    frames: Res<FrameCount>,
    mut settings: ResMut<WinitSettings>,
) {
    if events.read().count() > 0 {
        pace.note_activity();
    }
    // The first frames are needed to load shaders and lay out text.
    pace.request_frame_if(frames.0 < 20);
    // While a notice is showing, wake up often enough to remove it when it expires.
    let idle = UpdateMode::reactive_low_power(Duration::from_secs(if notice.current().is_some() {
        3
    } else {
        600
    }));
    let mode = if std::mem::take(&mut pace.moving) { UpdateMode::Continuous } else { idle };
    *settings = WinitSettings { focused_mode: mode, unfocused_mode: mode };
}
