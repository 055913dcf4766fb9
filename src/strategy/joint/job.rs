//! Spreads a long computation over ticks, deterministically and without a thread.
//!
//! The computation is an `async` block that reports its work to a [`WorkMeter`], and is suspended
//! whenever it has used up what it has been granted. Work is counted in operations and never in
//! seconds, so the result arrives at the same tick on every machine.

use std::future::{Future, poll_fn};
use std::pin::Pin;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::task::{Context, Poll, Waker};

/// Counts a computation's work, in units that take 1 to 2 ns each.
#[derive(Default)]
pub(super) struct WorkMeter {
    spent: AtomicU64,
    granted: AtomicU64,
}

impl WorkMeter {
    /// Records work, and suspends the computation until that much has been granted.
    pub(super) async fn spend(&self, work: usize) {
        let spent = self.spent() + work as u64;
        self.spent.store(spent, Relaxed);
        poll_fn(
            |_| if spent < self.granted.load(Relaxed) { Poll::Ready(()) } else { Poll::Pending },
        )
        .await
    }

    pub(super) fn spent(&self) -> u64 {
        self.spent.load(Relaxed)
    }
}

enum Progress<T> {
    Running(Pin<Box<dyn Future<Output = T> + Send>>),
    Done(T),
}

/// A handle on a computation. Clones share the computation, so a keyframe of the simulation costs no
/// copy of it. Each clone keeps its own grant, and so sees the result at the same tick as any other.
#[derive(Clone)]
pub(in crate::strategy) struct Job<T> {
    progress: Arc<Mutex<Progress<T>>>,
    meter: Arc<WorkMeter>,
    granted: u64,
}

impl<T: Clone> Job<T> {
    pub(super) fn new<F>(start: impl FnOnce(Arc<WorkMeter>) -> F) -> Self
    where
        F: Future<Output = T> + Send + 'static,
    {
        let meter = Arc::<WorkMeter>::default();
        let progress = Progress::Running(Box::pin(start(meter.clone())));
        Self { progress: Arc::new(Mutex::new(progress)), meter, granted: 0 }
    }

    /// Grants more work. Returns the result once the total grant has covered it.
    pub(in crate::strategy) fn advance(&mut self, work: u64) -> Option<T> {
        self.granted += work;
        let mut progress = self.progress.lock().unwrap_or_else(PoisonError::into_inner);
        if let Progress::Running(future) = &mut *progress {
            self.meter.granted.fetch_max(self.granted, Relaxed);
            if let Poll::Ready(result) =
                future.as_mut().poll(&mut Context::from_waker(Waker::noop()))
            {
                *progress = Progress::Done(result);
            }
        }
        match &*progress {
            Progress::Done(result) if self.meter.spent() < self.granted => Some(result.clone()),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_clone_gets_the_result_after_the_same_grant_as_the_original() {
        let mut job = Job::new(|meter| async move {
            for _ in 0..100 {
                meter.spend(7).await;
            }
            "done"
        });
        assert_eq!(job.advance(100), None);
        for mut job in [job.clone(), job] {
            assert_eq!((0..).position(|_| job.advance(100).is_some()), Some(6));
        }
    }
}
