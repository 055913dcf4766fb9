//! Ctrl-C and its kin, as a request to stop in good order.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};

/// Work that is stuck, as on a pipe that nobody reads, is ended so long after a second signal.
const GRACE: Duration = Duration::from_secs(2);

static INTERRUPTED: OnceLock<Arc<AtomicBool>> = OnceLock::new();

/// From now on, those signals only make [`interrupted`] true.
pub(crate) fn catch() {
    INTERRUPTED.get_or_init(|| {
        let [first, again] = [(); 2].map(|()| Arc::new(AtomicBool::new(false)));
        let signals = [
            SIGINT,
            SIGTERM,
            #[cfg(unix)]
            signal_hook::consts::SIGHUP,
        ];
        let signals = Vec::from_iter(signals.into_iter().filter(|&signal| !is_ignored(signal)));
        for &signal in &signals {
            signal_hook::flag::register(signal, first.clone()).ok();
        }
        let seen = first.clone();
        std::thread::spawn(move || {
            wait_for(&seen);
            for signal in signals {
                signal_hook::flag::register(signal, again.clone()).ok();
            }
            wait_for(&again);
            std::thread::sleep(GRACE);
            std::process::exit(1);
        });
        first
    });
}

fn wait_for(flag: &AtomicBool) {
    while !flag.load(Ordering::Relaxed) {
        std::thread::sleep(Duration::from_millis(100));
    }
}

pub(crate) fn interrupted() -> bool {
    INTERRUPTED.get().is_some_and(|flag| flag.load(Ordering::Relaxed))
}

/// Whether whoever started us, such as `nohup`, wants this signal ignored. Only Linux tells safe
/// code. Elsewhere the hang-up is left as it was found, which is right for `nohup`.
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let mask = mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok());
    let hang_up = signal != SIGINT && signal != SIGTERM;
    hang_up && mask.is_none_or(|mask| mask >> (signal - 1) & 1 == 1)
}
