//! What the UI adapts to: a window as small as a phone's screen, and a finger instead of a mouse.

use bevy_egui::egui::{Context, Vec2, vec2};

use crate::platform::is_touch_screen;

/// Below either side of this, in logical pixels, the desktop's panels do not fit.
const DESKTOP_MIN_SIZE: Vec2 = vec2(600.0, 420.0);

/// The least height of a target for a finger, in logical pixels.
pub(super) const FINGER_SIZE: f32 = 40.0;

pub(super) fn is_small(ctx: &Context) -> bool {
    let size = ctx.viewport_rect().size();
    size.x < DESKTOP_MIN_SIZE.x || size.y < DESKTOP_MIN_SIZE.y
}

pub(super) fn is_portrait(ctx: &Context) -> bool {
    ctx.viewport_rect().aspect_ratio() < 1.25
}

/// Whether the controls are sized for a finger, and no hint names a key.
pub(super) fn is_for_fingers(ctx: &Context) -> bool {
    is_small(ctx) || is_touch_screen()
}
