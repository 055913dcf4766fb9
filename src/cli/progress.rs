//! The terminal's progress bar, and cancelling with Ctrl-C.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::export::ExportError;
use crate::platform::signals;

/// A progress bar for a long task. While it exists, Ctrl-C cancels the task, which can then clean up,
/// instead of killing the process.
pub(super) struct Progress(ProgressBar);

impl Progress {
    /// The number of steps in a full bar.
    const LENGTH: u64 = 1000;
    /// The bar appears only after this time, so that it does not flash during a short task.
    const DELAY: Duration = Duration::from_millis(300);

    pub(super) fn new() -> Self {
        signals::catch();
        let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}% {elapsed}");
        Self(
            ProgressBar::new(Self::LENGTH)
                .with_style(style.unwrap_or(ProgressStyle::default_bar())),
        )
    }

    /// Shows the fraction of a stage that is done, from 0 to 1. Fails once the user has pressed Ctrl-C.
    pub(super) fn report(&self, stage: &'static str, fraction: f64) -> Result<(), ExportError> {
        if self.0.elapsed() > Self::DELAY && !self.0.is_hidden() {
            self.0.set_message(stage);
            self.0.set_position((fraction * Self::LENGTH as f64) as u64);
        }
        self.check()
    }

    /// Fails once the user has pressed Ctrl-C.
    pub(super) fn check(&self) -> Result<(), ExportError> {
        if signals::interrupted() { Err(ExportError::Cancelled) } else { Ok(()) }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
