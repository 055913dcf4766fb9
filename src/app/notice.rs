//! A short message that shows on the canvas for a while.

use std::time::Duration;

use bevy::prelude::*;

use crate::platform::Stopwatch;

#[derive(Resource, Default)]
pub(super) struct Notice(Option<Message>);

pub(super) struct Message {
    pub(super) text: String,
    pub(super) is_error: bool,
    shown: Stopwatch,
}

/// Asks for an error to be shown.
#[derive(Event)]
pub(super) struct Complaint(pub(super) String);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Notice>().add_observer(
        |complaint: On<Complaint>, mut notice: ResMut<Notice>| notice.complain(&complaint.0),
    );
}

impl Notice {
    pub(super) fn say(&mut self, text: impl ToString) {
        self.show(text.to_string(), false);
    }

    pub(super) fn complain(&mut self, error: impl ToString) {
        self.show(error.to_string(), true);
    }

    /// Complains if a result is an error.
    pub(super) fn check<T>(&mut self, result: Result<T, impl ToString>) -> Option<T> {
        result.map_err(|error| self.complain(error)).ok()
    }

    fn show(&mut self, text: String, is_error: bool) {
        self.0 = Some(Message { text, is_error, shown: Stopwatch::start() });
    }

    pub(super) fn current(&self) -> Option<&Message> {
        self.0.as_ref().filter(|message| {
            message.shown.elapsed() < Duration::from_secs(if message.is_error { 10 } else { 5 })
        })
    }
}
