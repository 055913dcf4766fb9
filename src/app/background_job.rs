//! A background job: long work, such as an export, on its own thread, with progress and
//! cancellation.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use crate::export::ExportError;
use crate::platform::thread::{self, JoinHandle};

/// The progress and the cancel flag, shared between a job's thread and the UI.
#[derive(Default)]
pub(super) struct JobStatus {
    progress: Mutex<(&'static str, f64)>,
    cancelled: AtomicBool,
}

impl JobStatus {
    /// Records a stage's progress, from 0 to 1. Returns an error if the job has been cancelled.
    pub(super) fn report(&self, stage: &'static str, fraction: f64) -> Result<(), ExportError> {
        *self.progress.lock().unwrap_or_else(PoisonError::into_inner) = (stage, fraction);
        if self.is_cancelled() { Err(ExportError::Cancelled) } else { Ok(()) }
    }

    pub(super) fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }
}

pub(super) struct Job<T, E> {
    status: Arc<JobStatus>,
    thread: Option<JoinHandle<Result<T, E>>>,
}

impl<T: Send + 'static, E: From<ExportError> + Send + 'static> Job<T, E> {
    pub(super) fn start(work: impl FnOnce(&JobStatus) -> Result<T, E> + Send + 'static) -> Self {
        let status = Arc::<JobStatus>::default();
        Self { status: status.clone(), thread: Some(thread::spawn(move || work(&status))) }
    }

    /// The result, once the job has finished. It is returned only once.
    pub(super) fn outcome(&mut self) -> Option<Result<T, E>> {
        let thread = self.thread.take_if(|thread| thread.is_finished())?;
        Some(thread.join().unwrap_or(Err(ExportError::Cancelled.into())))
    }
}

impl<T, E> Job<T, E> {
    /// The current stage's name and its progress, from 0 to 1.
    pub(super) fn progress(&self) -> (&'static str, f64) {
        *self.status.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn cancel(&self) {
        self.status.cancelled.store(true, Relaxed);
    }
}

/// Cancels the job and waits for its thread, so that closing the app leaves no partial file.
impl<T, E> Drop for Job<T, E> {
    fn drop(&mut self) {
        self.cancel();
        self.thread.take().map(JoinHandle::join);
    }
}
