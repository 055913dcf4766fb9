//! Notices when another program changes a file, so that the scene can be reloaded.
//!
//! Files are polled by path, which also catches editors that save by renaming a new file. Polling
//! works on every platform and file system, and costs one `stat` per file and interval.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

use bevy::prelude::*;
use bevy::winit::{EventLoopProxyWrapper, WinitUserEvent};

#[cfg(not(target_family = "wasm"))]
use crate::platform::signals;
use crate::platform::thread;

/// The time between polls: short enough for a reload to feel immediate.
const INTERVAL: Duration = Duration::from_millis(150);

/// A file's length, modification time and creation time, or `None` if it is missing.
type Stamp = Option<(u64, Option<SystemTime>, Option<SystemTime>)>;

fn stamp(path: &Path) -> Stamp {
    path.metadata().ok().map(|file| (file.len(), file.modified().ok(), file.created().ok()))
}

struct WatchedFile {
    path: PathBuf,
    /// The stamp at the last poll.
    latest: Stamp,
    /// The stamp at the last reported change.
    reported: Stamp,
    changed: bool,
}

#[derive(Resource, Clone, Default)]
pub(in crate::app) struct Watcher(Arc<Mutex<Vec<WatchedFile>>>);

impl Watcher {
    fn lock(&self) -> MutexGuard<'_, Vec<WatchedFile>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Sets the files to watch, and returns one of them that has changed, if any.
    pub(in crate::app) fn changed(&self, paths: &[&Path]) -> Option<PathBuf> {
        let mut watched = self.lock();
        watched.retain(|file| paths.contains(&file.path.as_path()));
        for &path in paths {
            if watched.iter().all(|file| file.path != path) {
                watched.push(WatchedFile {
                    path: path.to_owned(),
                    latest: None,
                    reported: stamp(path),
                    changed: false,
                });
            }
        }
        watched
            .iter_mut()
            .find_map(|file| std::mem::take(&mut file.changed).then(|| file.path.clone()))
    }

    /// Returns whether any file has changed. A change counts only once the file has stayed the same
    /// for one interval, so that a half-written file is not loaded.
    fn poll(&self) -> bool {
        let mut any_changed = false;
        for file in self.lock().iter_mut() {
            let current = stamp(&file.path);
            if std::mem::replace(&mut file.latest, current) == current
                && std::mem::replace(&mut file.reported, current) != current
            {
                (file.changed, any_changed) = (true, true);
            }
        }
        any_changed
    }
}

pub(in crate::app) fn plugin(app: &mut App) {
    app.init_resource::<Watcher>();
    #[cfg(not(target_family = "wasm"))]
    app.add_systems(Startup, |watcher: Res<Watcher>, window: Res<EventLoopProxyWrapper>| {
        let (watcher, window) = (watcher.clone(), (**window).clone());
        thread::spawn(move || {
            // An idle window draws no frames, so wake it for a changed file or a signal.
            while !(watcher.poll() || signals::interrupted())
                || window.send_event(WinitUserEvent::WakeUp).is_ok()
            {
                thread::sleep(INTERVAL);
            }
        });
    });
}
