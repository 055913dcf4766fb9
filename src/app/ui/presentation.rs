//! The UI's scale in presentation mode.

use bevy::prelude::*;
use bevy::window::PrimaryWindow;
use bevy_egui::EguiContexts;

use crate::app::view::PresentationMode;

/// Scales the UI as if the screen were a 1280 by 720 video, so that text is readable from the back
/// of a room at any resolution. Afterwards it brings back the user's own zoom, set with Ctrl and + or -.
pub(super) fn scale_to_screen(
    mut contexts: EguiContexts,
    presenting: Res<PresentationMode>,
    window: Single<&Window, With<PrimaryWindow>>,
    mut own_zoom: Local<Option<f32>>,
) -> Result {
    let ctx = contexts.ctx_mut()?;
    if presenting.0 {
        own_zoom.get_or_insert(ctx.zoom_factor());
        ctx.set_zoom_factor((window.size() / Vec2::new(1280.0, 720.0)).min_element().max(1.0));
    } else if let Some(zoom) = own_zoom.take() {
        ctx.set_zoom_factor(zoom);
    }
    Ok(())
}
