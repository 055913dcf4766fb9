//! Long work on a thread of its own, which can be watched and cancelled.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use crate::export::ExportError;
use crate::platform::thread::{self, JoinHandle};

/// What the work and the window share.
#[derive(Default)]
pub(super) struct Watch {
    progress: Mutex<(&'static str, f64)>,
    cancelled: AtomicBool,
}

impl Watch {
    /// Notes how far a stage has come, from 0 to 1. Fails if the work is to stop.
    pub(super) fn report(&self, stage: &'static str, share: f64) -> Result<(), ExportError> {
        *self.progress.lock().unwrap_or_else(PoisonError::into_inner) = (stage, share);
        if self.is_cancelled() { Err(ExportError::Cancelled) } else { Ok(()) }
    }

    pub(super) fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }
}

pub(super) struct Job<T, E> {
    watch: Arc<Watch>,
    thread: Option<JoinHandle<Result<T, E>>>,
}

impl<T: Send + 'static, E: From<ExportError> + Send + 'static> Job<T, E> {
    pub(super) fn start(work: impl FnOnce(&Watch) -> Result<T, E> + Send + 'static) -> Self {
        let watch = Arc::<Watch>::default();
        Self { watch: watch.clone(), thread: Some(thread::spawn(move || work(&watch))) }
    }

    /// What came of it, once the work has ended.
    pub(super) fn outcome(&mut self) -> Option<Result<T, E>> {
        let thread = self.thread.take_if(|thread| thread.is_finished())?;
        Some(thread.join().unwrap_or(Err(ExportError::Cancelled.into())))
    }
}

impl<T, E> Job<T, E> {
    /// The stage, and its share from 0 to 1.
    pub(super) fn progress(&self) -> (&'static str, f64) {
        *self.watch.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn cancel(&self) {
        self.watch.cancelled.store(true, Relaxed);
    }
}

/// Waits, so that closing the app leaves no partial file.
impl<T, E> Drop for Job<T, E> {
    fn drop(&mut self) {
        self.cancel();
        self.thread.take().map(JoinHandle::join);
    }
}
