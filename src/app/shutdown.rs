//! Closes the app on a signal or a persistent graphics error.
//!
//! These exits skip the "save changes?" prompts and keep the recovery copy for the next start.

use std::sync::OnceLock;

use bevy::diagnostic::FrameCount;
use bevy::prelude::*;
use bevy::render::error_handler::{ErrorType, RenderError, RenderErrorHandler, RenderErrorPolicy};

use super::frame_pacing::FramePacing;
#[cfg(not(target_family = "wasm"))]
use crate::platform::signals;

/// The app exits after more than this many render errors, each within 5 frames of the last.
const MAX_FAILED_FRAMES: u32 = 20;

/// Why the app is exiting. Completes the sentence "The window closed because ...".
static CAUSE: OnceLock<String> = OnceLock::new();

/// The number of recent render errors, and the frame number of the latest.
#[derive(Resource, Default)]
struct Failures(u32, u32);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Failures>().insert_resource(RenderErrorHandler(on_render_error));
    #[cfg(not(target_family = "wasm"))]
    {
        signals::catch();
        app.add_systems(Update, |mut exit: MessageWriter<AppExit>| {
            if signals::interrupted() {
                CAUSE.get_or_init(|| "it was interrupted".to_owned());
                exit.write(AppExit::error());
            }
        });
    }
}

/// Ignores a transient error and draws another frame. Exits if the device is lost or errors
/// persist.
fn on_render_error(error: &RenderError, main: &mut World, _: &mut World) -> RenderErrorPolicy {
    let (now, mut failures) = (main.resource::<FrameCount>().0, main.resource_mut::<Failures>());
    *failures = Failures(if now.wrapping_sub(failures.1) < 5 { failures.0 + 1 } else { 1 }, now);
    if error.ty != ErrorType::DeviceLost && failures.0 <= MAX_FAILED_FRAMES {
        main.resource_mut::<FramePacing>().request_frame_if(true);
        return RenderErrorPolicy::Ignore;
    }
    let cause = format!("a graphics error ({:?}) {}", error.ty, error.description);
    #[cfg(target_family = "wasm")]
    crate::platform::page::show_crash(&cause);
    CAUSE.get_or_init(|| format!("of {cause}"));
    main.write_message(AppExit::error());
    RenderErrorPolicy::StopRendering
}

/// What to tell the user once the window has closed with an error.
pub(super) fn explanation() -> String {
    let cause = CAUSE.get().map_or("of an error", |cause| cause.trim_end());
    format!("The window closed because {cause}.\nAny unsaved work is offered at the next start.")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn transient_graphics_errors_are_ignored_and_persistent_ones_exit() {
        let exit_after = |ty: ErrorType, frames: &[u32]| {
            let mut app = App::new();
            app.init_resource::<Failures>().add_plugins(crate::app::frame_pacing::plugin);
            for &frame in frames {
                let error = RenderError { ty, description: String::new(), source: None };
                app.insert_resource(FrameCount(frame));
                on_render_error(&error, app.world_mut(), &mut World::new());
            }
            app.should_exit()
        };
        assert_eq!(exit_after(ErrorType::Validation, &Vec::from_iter((0..900).step_by(9))), None);
        assert_eq!(
            exit_after(ErrorType::Validation, &Vec::from_iter(0..30)),
            Some(AppExit::error())
        );
        assert_eq!(exit_after(ErrorType::DeviceLost, &[7]), Some(AppExit::error()));
    }
}
