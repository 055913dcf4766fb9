//! Starting threads, and waiting.

use std::thread::Builder;
pub(crate) use std::thread::JoinHandle;
use std::time::Duration;

/// Runs `work` on a new thread.
pub(crate) fn spawn<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> JoinHandle<T> {
    std::thread::spawn(work)
}

/// Runs `work` on a new thread, if the system grants one. Returns whether it did.
pub(crate) fn try_spawn(work: impl FnOnce() + Send + 'static) -> bool {
    Builder::new().spawn(work).is_ok()
}

/// Calls `work` once on each of up to `count` threads, the caller's included, and waits for all.
/// It uses fewer if the system grants fewer.
pub(crate) fn run_on_threads(count: usize, work: impl Fn() + Sync) {
    std::thread::scope(|scope| {
        (1..count).for_each(|_| _ = Builder::new().spawn_scoped(scope, &work));
        work();
    });
}

/// How many threads can run at the same time.
pub(crate) fn core_count() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

pub(crate) fn sleep(duration: Duration) {
    std::thread::sleep(duration);
}
