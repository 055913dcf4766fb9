//! Watches a file by its name, so that an editor that saves by renaming is noticed too.
//! Polling works on every platform and file system, and costs one `stat` in a while.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

use bevy::prelude::*;
use bevy::winit::{EventLoopProxyWrapper, WinitUserEvent};

use crate::platform::signals;
use crate::platform::thread;

const INTERVAL: Duration = Duration::from_millis(150);

type Stamp = Option<(u64, Option<SystemTime>, Option<SystemTime>)>;

fn stamp(path: &Path) -> Stamp {
    path.metadata().ok().map(|file| (file.len(), file.modified().ok(), file.created().ok()))
}

struct Watched {
    path: PathBuf,
    /// At the last poll, and at the last change that was reported.
    latest: Stamp,
    reported: Stamp,
    changed: bool,
}

#[derive(Resource, Clone, Default)]
pub(in crate::app) struct Watcher(Arc<Mutex<Vec<Watched>>>);

impl Watcher {
    fn lock(&self) -> MutexGuard<'_, Vec<Watched>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Watches these files from now on, and returns one that has changed, if any has.
    pub(in crate::app) fn changed(&self, paths: &[&Path]) -> Option<PathBuf> {
        let mut watched = self.lock();
        watched.retain(|file| paths.contains(&file.path.as_path()));
        for &path in paths {
            if watched.iter().all(|file| file.path != path) {
                watched.push(Watched {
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

    /// A change counts once the file has been still for one interval, so never when half written.
    fn poll(&self) -> bool {
        let mut news = false;
        for file in self.lock().iter_mut() {
            let now = stamp(&file.path);
            if std::mem::replace(&mut file.latest, now) == now
                && std::mem::replace(&mut file.reported, now) != now
            {
                (file.changed, news) = (true, true);
            }
        }
        news
    }
}

pub(in crate::app) fn plugin(app: &mut App) {
    app.init_resource::<Watcher>().add_systems(
        Startup,
        |watcher: Res<Watcher>, window: Res<EventLoopProxyWrapper>| {
            let (watcher, window) = (watcher.clone(), (**window).clone());
            thread::spawn(move || {
                // A window at rest would not notice a signal either.
                while !(watcher.poll() || signals::interrupted())
                    || window.send_event(WinitUserEvent::WakeUp).is_ok()
                {
                    thread::sleep(INTERVAL);
                }
            });
        },
    );
}
