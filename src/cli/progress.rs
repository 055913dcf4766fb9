//! The progress bar on a terminal, and Ctrl-C.

use crate::platform::signals;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::export::ExportError;

/// Shows long work. While it lives, Ctrl-C ends the work in good order instead of the process.
pub(super) struct Progress(ProgressBar);

impl Progress {
    const LENGTH: u64 = 1000;

    pub(super) fn new() -> Self {
        signals::catch();
        let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}% {elapsed}");
        Self(
            ProgressBar::new(Self::LENGTH)
                .with_style(style.unwrap_or(ProgressStyle::default_bar())),
        )
    }

    /// Notes how far a stage has come, from 0 to 1. Fails once the user has pressed Ctrl-C.
    pub(super) fn report(&self, stage: &'static str, fraction: f64) -> Result<(), ExportError> {
        if self.0.elapsed() > Duration::from_millis(300) && !self.0.is_hidden() {
            self.0.set_message(stage);
            self.0.set_position((fraction * Self::LENGTH as f64) as u64);
        }
        self.check()
    }

    pub(super) fn check(&self) -> Result<(), ExportError> {
        if signals::interrupted() { Err(ExportError::Cancelled) } else { Ok(()) }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
