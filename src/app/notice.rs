//! Short messages that appear over the canvas for a few seconds.

use std::time::Duration;

use bevy::prelude::*;

use crate::platform::Stopwatch;

/// The latest message. A new one replaces it.
#[derive(Resource, Default)]
pub(super) struct Notice(Option<NoticeMessage>);

pub(super) struct NoticeMessage {
    pub(super) text: String,
    pub(super) is_error: bool,
    shown: Stopwatch,
}

/// Shows an error message. For code that has no access to [`Notice`].
#[derive(Event)]
pub(super) struct ShowError(pub(super) String);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Notice>()
        .add_observer(|event: On<ShowError>, mut notice: ResMut<Notice>| notice.error(&event.0));
}

impl Notice {
    /// Shows an informational message.
    pub(super) fn info(&mut self, text: impl ToString) {
        self.show(text.to_string(), false);
    }

    /// Shows an error message.
    pub(super) fn error(&mut self, error: impl ToString) {
        self.show(error.to_string(), true);
    }

    /// Returns the result's value, or shows its error.
    pub(super) fn check<T>(&mut self, result: Result<T, impl ToString>) -> Option<T> {
        result.map_err(|error| self.error(error)).ok()
    }

    fn show(&mut self, text: String, is_error: bool) {
        self.0 = Some(NoticeMessage { text, is_error, shown: Stopwatch::start() });
    }

    /// The message to display, unless it has expired. Errors stay longer.
    pub(super) fn current(&self) -> Option<&NoticeMessage> {
        self.0.as_ref().filter(|message| {
            message.shown.elapsed() < Duration::from_secs(if message.is_error { 10 } else { 5 })
        })
    }
}
