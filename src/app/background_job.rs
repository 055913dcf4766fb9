//! A background job: long work, such as an export, with progress and cancellation.
//!
//! The work is done in steps. On the desktop they run on their own thread. A browser has only one,
//! so there they run between frames.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::task::Poll;
use std::time::Duration;

use bevy::platform::cell::SyncCell;

use crate::export::ExportError;
use crate::platform::thread::{self, JoinHandle};
use crate::platform::{IS_BROWSER, Stopwatch};

/// The time for which a job works between two frames, if it has no thread.
pub(super) const BUDGET: Duration = Duration::from_millis(25);

/// The progress and the cancel flag, shared between a job and the UI.
#[derive(Default)]
pub(super) struct JobStatus {
    progress: Mutex<(&'static str, f64)>,
    cancelled: AtomicBool,
}

impl JobStatus {
    /// Records a stage's progress, from 0 to 1. Returns an error if the job has been cancelled.
    pub(super) fn report(&self, stage: &'static str, fraction: f64) -> Result<(), ExportError> {
        *self.progress.lock().unwrap_or_else(PoisonError::into_inner) = (stage, fraction);
        if self.cancelled.load(Relaxed) { Err(ExportError::Cancelled) } else { Ok(()) }
    }
}

/// Does some of the work, and returns the result once all is done.
type Step<T, E> = Box<dyn FnMut(&JobStatus) -> Result<Poll<T>, E> + Send>;

enum Worker<T, E> {
    Thread(JoinHandle<Result<T, E>>),
    BetweenFrames(SyncCell<Step<T, E>>),
}

pub(super) struct Job<T, E> {
    status: Arc<JobStatus>,
    worker: Option<Worker<T, E>>,
}

impl<T: Send + 'static, E: From<ExportError> + Send + 'static> Job<T, E> {
    pub(super) fn start(
        mut step: impl FnMut(&JobStatus) -> Result<Poll<T>, E> + Send + 'static,
    ) -> Self {
        let status = Arc::<JobStatus>::default();
        let shared = status.clone();
        let worker = if IS_BROWSER {
            Worker::BetweenFrames(SyncCell::new(Box::new(step) as Step<T, E>))
        } else {
            Worker::Thread(thread::spawn(move || {
                loop {
                    if let Poll::Ready(result) = step(&shared)? {
                        return Ok(result);
                    }
                }
            }))
        };
        Self { status, worker: Some(worker) }
    }

    /// The result, once the job has finished. It is returned only once. Call this in every frame.
    pub(super) fn outcome(&mut self) -> Option<Result<T, E>> {
        match self.worker.take()? {
            Worker::Thread(thread) if thread.is_finished() => {
                return Some(thread.join().unwrap_or(Err(ExportError::Cancelled.into())));
            }
            Worker::BetweenFrames(mut step) => {
                let started = Stopwatch::start();
                while started.elapsed() < BUDGET {
                    match step.get()(&self.status) {
                        Ok(Poll::Pending) => {}
                        Ok(Poll::Ready(result)) => return Some(Ok(result)),
                        Err(error) => return Some(Err(error)),
                    }
                }
                self.worker = Some(Worker::BetweenFrames(step));
            }
            running => self.worker = Some(running),
        }
        None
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
        if let Some(Worker::Thread(thread)) = self.worker.take() {
            thread.join().ok();
        }
    }
}
