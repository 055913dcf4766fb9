//! Crash recovery: keeps copies of unsaved work in the preferences' folder, and offers them at the
//! next start.
//!
//! A copy is a scene file and a `.lock` file that records where the scene came from. The window
//! that owns a copy holds the lock, and the operating system releases it when the process ends,
//! even in a crash. So an unlocked copy has been abandoned, and a window never takes a copy that
//! another window is using or offering.

use std::error::Error;
use std::fs::{self, File};
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy::prelude::*;

use super::document::Document;
use crate::app::editing::Session;
use crate::app::frame_pacing::FramePacing;
use crate::app::notice::Notice;
use crate::app::preferences;
use crate::app::recording::{Take, Takes};
use crate::export::{folder_of, write_file};
use crate::platform::thread::{self, JoinHandle};
use crate::scene::Scene;

type Outcome<T> = Result<T, Box<dyn Error + Send + Sync>>;

/// The time between copies of a take that is being recorded, in seconds: about what a crash may lose.
const ROLLING_INTERVAL: f64 = 2.0;

/// A recovery copy that this window has locked.
struct LockedCopy {
    lock: File,
    lock_path: PathBuf,
}

impl LockedCopy {
    fn create(folder: &Path) -> Outcome<Self> {
        fs::create_dir_all(folder)?;
        let mut names = tempfile::Builder::new();
        let (lock, lock_path) =
            names.prefix("scene-").suffix(".lock").tempfile_in(folder)?.keep()?;
        lock.lock()?;
        Ok(Self { lock, lock_path })
    }

    /// Locks and opens an abandoned copy. Fails if another window holds it.
    fn claim(copy: &Path) -> Outcome<(Self, Document)> {
        let lock_path = copy.with_extension("lock");
        let lock = File::options().read(true).write(true).open(&lock_path)?;
        lock.try_lock()?;
        // The scene is worth restoring even if its origin cannot be read.
        let origin = serde_json::from_reader(&lock).unwrap_or_default();
        Ok((Self { lock, lock_path }, Document::recover(copy, origin)?))
    }

    fn write(&self, document: &Document, scene: &Scene) -> Outcome<()> {
        let text_for =
            |keep_layout: bool| document.text_for(scene, folder_of(&self.lock_path), keep_layout);
        let text = text_for(true).or_else(|_| text_for(false))?;
        let (mut lock, origin) = (&self.lock, serde_json::to_vec(&document.origin)?);
        lock.rewind()?;
        lock.write_all(&origin)?;
        lock.set_len(origin.len() as u64)?;
        Ok(write_file(&self.lock_path.with_extension("ron"), text.bytes())?)
    }

    fn remove(&self) {
        fs::remove_file(self.lock_path.with_extension("ron")).ok();
        fs::remove_file(&self.lock_path).ok();
    }
}

/// Keeps one copy up to date. It writes on another thread, because a large scene takes a while.
#[derive(Default)]
struct CopyWriter {
    locked: Option<Arc<LockedCopy>>,
    /// What the copy should contain.
    wanted: Option<(Document, Arc<Scene>)>,
    /// Whether `wanted` has changed since the last write began.
    pending: bool,
    writing: Option<JoinHandle<Outcome<()>>>,
}

impl CopyWriter {
    /// Schedules a write, unless this is already the copy's content.
    fn keep(&mut self, document: &Document, scene: &Arc<Scene>) {
        let same = |old: &(Document, Arc<Scene>)| {
            old.0.has_same_text(document) && Arc::ptr_eq(&old.1, scene)
        };
        if !self.wanted.as_ref().is_some_and(same) {
            (self.wanted, self.pending) = (Some((document.clone(), scene.clone())), true);
        }
    }

    /// Deletes the copy.
    fn clear(&mut self) {
        self.wait().ok();
        (self.wanted, self.pending) = (None, false);
        self.locked.take().inspect(|locked| locked.remove());
    }

    fn wait(&mut self) -> Outcome<()> {
        self.writing.take().map_or(Ok(()), |thread| {
            thread.join().unwrap_or(Err("the writing thread panicked".into()))
        })
    }

    /// Starts the pending write once the previous one is done. Returns whether a write is running.
    fn poll(&mut self, folder: &Path) -> Outcome<bool> {
        if self.writing.as_ref().is_some_and(|thread| !thread.is_finished()) {
            return Ok(true);
        }
        self.wait()?;
        let (true, Some((document, scene))) =
            (std::mem::take(&mut self.pending), self.wanted.clone())
        else {
            return Ok(false);
        };
        let locked =
            self.locked.clone().map_or_else(|| LockedCopy::create(folder).map(Arc::new), Ok)?;
        self.locked = Some(locked.clone());
        self.writing = Some(thread::spawn(move || locked.write(&document, &scene)));
        Ok(true)
    }
}

/// Turns a take that is being recorded into a scene at intervals, on another thread.
#[derive(Default)]
struct RollingTake {
    /// The take's length when the last scene was begun, in seconds.
    copied_length: Option<f64>,
    building: Option<JoinHandle<Option<Scene>>>,
}

impl RollingTake {
    /// Returns a newer scene when one is ready.
    fn poll(&mut self, take: &Take) -> Option<Scene> {
        let is_due =
            self.copied_length.is_none_or(|length| take.length() >= length + ROLLING_INTERVAL);
        if is_due && self.building.is_none() {
            let build = take.scene_builder()?;
            self.copied_length = Some(take.length());
            self.building = Some(thread::spawn(move || build().ok()));
        }
        self.building.take_if(|thread| thread.is_finished())?.join().ok()?
    }
}

#[derive(Resource)]
pub(in crate::app) struct Recovery {
    /// The folder of the copies. `None` if there is no configuration folder, or once the user quits.
    folder: Option<PathBuf>,
    /// The first is for the edited scene, and the second for a take that is neither rendered nor saved.
    writers: [CopyWriter; 2],
    /// The finished take that was last given to the second writer.
    take: Option<Arc<Take>>,
    rolling: RollingTake,
    /// The copies that existed when the app started and have not been offered, newest last.
    found: Vec<PathBuf>,
    /// The copy that the user is being asked about.
    offered: Option<(LockedCopy, Document)>,
    /// Whether a failed write has been reported. Only the first one is.
    error_reported: bool,
}

impl Default for Recovery {
    fn default() -> Self {
        let folder = preferences::folder().map(|folder| folder.join("recovery"));
        let files =
            folder.iter().flat_map(fs::read_dir).flatten().flatten().map(|entry| entry.path());
        let mut found = Vec::from_iter(
            files.filter(|path| path.extension().is_some_and(|extension| extension == "ron")),
        );
        found.sort_by_cached_key(|path| path.metadata().and_then(|file| file.modified()).ok());
        Self {
            folder,
            writers: default(),
            take: None,
            rolling: default(),
            found,
            offered: None,
            error_reported: false,
        }
    }
}

impl Recovery {
    /// Offers the next abandoned copy, and returns its title. The previous one stays on disk.
    pub(in crate::app) fn offer_next(&mut self) -> Option<String> {
        self.offered =
            std::iter::from_fn(|| self.found.pop()).find_map(|copy| LockedCopy::claim(&copy).ok());
        self.offered.as_ref().map(|(_, document)| document.title())
    }

    /// Restores the offered copy, which becomes this window's recovery copy.
    pub(in crate::app) fn accept(&mut self) -> Option<Document> {
        let (locked, document) = self.offered.take()?;
        self.writers[0].clear();
        self.writers[0].locked = Some(Arc::new(locked));
        Some(document)
    }

    /// Deletes the offered copy.
    pub(in crate::app) fn discard(&mut self) {
        self.offered.take().inspect(|(locked, _)| locked.remove());
    }

    /// Deletes this window's copies, when the user quits after saving or discarding their work.
    pub(in crate::app) fn close(&mut self) {
        self.writers.iter_mut().for_each(CopyWriter::clear);
        self.folder = None;
    }
}

/// If the app ends without [`Recovery::close`], this writes the last edit to the copy.
impl Drop for Recovery {
    fn drop(&mut self) {
        for (writer, folder) in self.writers.iter_mut().zip(self.folder.iter().cycle()) {
            writer.wait().and_then(|()| writer.poll(folder)).and_then(|_| writer.wait()).ok();
        }
    }
}

/// Keeps a copy of the scene and of the take while they are unsaved, and deletes it otherwise.
pub(super) fn update_copies(
    (session, document, takes): (Res<Session>, Res<Document>, Res<Takes>),
    mut recovery: ResMut<Recovery>,
    mut notice: ResMut<Notice>,
    mut pace: ResMut<FramePacing>,
) {
    let Recovery { folder: Some(folder), writers, take, rolling, error_reported, .. } =
        &mut *recovery
    else {
        return;
    };
    match document.differs_from(session.scene()) {
        true => writers[0].keep(&document, session.scene()),
        false => writers[0].clear(),
    }
    let unsaved =
        takes.finished.as_ref().filter(|finished| !finished.kept).map(|finished| &finished.take);
    let newer = match (&takes.in_progress, unsaved) {
        (Some(in_progress), _) => rolling.poll(in_progress),
        (None, Some(new)) if take.as_ref().is_some_and(|old| Arc::ptr_eq(old, new)) => None,
        (None, Some(new)) => take.insert(new.clone()).scene().ok(),
        (None, None) => {
            writers[1].clear();
            None
        }
    };
    if let Some(scene) = newer {
        let copy = Document::unsaved(&format!("{}-take", document.name()), scene);
        writers[1].keep(&copy, copy.scene());
    }
    if takes.in_progress.is_none() {
        *rolling = RollingTake::default();
    }
    take.take_if(|_| takes.finished.is_none());
    for writer in writers {
        match writer.poll(folder) {
            Ok(busy) => pace.request_frame_if(busy),
            Err(error) if !std::mem::replace(error_reported, true) => {
                notice.error(format!("Cannot write a recovery copy, so save often: {error}"))
            }
            Err(_) => {}
        }
    }
}
