//! Ends that the user did not ask for in the window: a signal, or a graphics error that lasts.
//! They skip the questions, and leave the recovery copy for the next start.

use std::sync::OnceLock;

use bevy::diagnostic::FrameCount;
use bevy::prelude::*;
use bevy::render::error_handler::{ErrorType, RenderError, RenderErrorHandler, RenderErrorPolicy};

use super::pace::Pace;
use crate::platform::signals;

/// How many frames may fail in close succession.
const MOST_FAILURES: u32 = 20;

static CAUSE: OnceLock<String> = OnceLock::new();

/// How many frames have failed of late, and the number of the last.
#[derive(Resource, Default)]
struct Failures(u32, u32);

pub(super) fn plugin(app: &mut App) {
    signals::catch();
    app.init_resource::<Failures>()
        .insert_resource(RenderErrorHandler(on_render_error))
        .add_systems(Update, |mut exit: MessageWriter<AppExit>| {
            if signals::interrupted() {
                CAUSE.get_or_init(|| "it was interrupted".to_owned());
                exit.write(AppExit::error());
            }
        });
}

fn on_render_error(error: &RenderError, main: &mut World, _: &mut World) -> RenderErrorPolicy {
    let (now, mut failures) = (main.resource::<FrameCount>().0, main.resource_mut::<Failures>());
    *failures = Failures(if now.wrapping_sub(failures.1) < 5 { failures.0 + 1 } else { 1 }, now);
    if error.ty != ErrorType::DeviceLost && failures.0 <= MOST_FAILURES {
        main.resource_mut::<Pace>().keep_up(true);
        return RenderErrorPolicy::Ignore;
    }
    CAUSE.get_or_init(|| format!("of a graphics error ({:?}) {}", error.ty, error.description));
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
    fn a_passing_graphics_error_is_survived_and_a_lasting_one_is_an_error_exit() {
        let exit_after = |ty: ErrorType, frames: &[u32]| {
            let mut app = App::new();
            app.init_resource::<Failures>().add_plugins(crate::app::pace::plugin);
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
