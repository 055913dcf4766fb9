//! Copies of unsaved work, beside the preferences, that outlive a crash.
//!
//! A copy is a scene file and a `.lock` file that says where the scene belongs. Its window holds
//! the lock, and the system lets go of that however the window ends. So a copy whose lock is free
//! has been left behind, and no window ever takes one that another is using or offering.

use std::error::Error;
use std::fs::{self, File};
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy::prelude::*;

use super::Document;
use crate::app::editing::Session;
use crate::app::notice::Notice;
use crate::app::pace::Pace;
use crate::app::preferences;
use crate::app::recording::{Take, Takes};
use crate::export::write_file;
use crate::platform::thread::{self, JoinHandle};
use crate::scene::Scene;

type Outcome<T> = Result<T, Box<dyn Error + Send + Sync>>;

/// A copy that this window has locked.
struct Held {
    lock: File,
    lock_path: PathBuf,
}

impl Held {
    fn create(folder: &Path) -> Outcome<Self> {
        fs::create_dir_all(folder)?;
        let mut names = tempfile::Builder::new();
        let (lock, lock_path) =
            names.prefix("scene-").suffix(".lock").tempfile_in(folder)?.keep()?;
        lock.lock()?;
        Ok(Self { lock, lock_path })
    }

    fn claim(copy: &Path) -> Outcome<(Self, Document)> {
        let lock_path = copy.with_extension("lock");
        let lock = File::options().read(true).write(true).open(&lock_path)?;
        lock.try_lock()?;
        // Without its origin the scene is still worth having.
        let origin = serde_json::from_reader(&lock).unwrap_or_default();
        Ok((Self { lock, lock_path }, Document::recover(copy, origin)?))
    }

    fn write(&self, document: &Document, scene: &Scene) -> Outcome<()> {
        let text = document.text_for(scene, true).or_else(|_| document.text_for(scene, false))?;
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

/// Keeps one copy up to date. A large scene takes a while, so it is written on another thread.
#[derive(Default)]
struct Keeper {
    held: Option<Arc<Held>>,
    /// What the copy is to hold, and whether the writing of that is yet to start.
    wanted: Option<(Document, Arc<Scene>)>,
    pending: bool,
    writing: Option<JoinHandle<Outcome<()>>>,
}

impl Keeper {
    fn keep(&mut self, document: &Document, scene: &Arc<Scene>) {
        let same = |old: &(Document, Arc<Scene>)| {
            old.0.is_same_file(document) && Arc::ptr_eq(&old.1, scene)
        };
        if !self.wanted.as_ref().is_some_and(same) {
            (self.wanted, self.pending) = (Some((document.clone(), scene.clone())), true);
        }
    }

    fn clear(&mut self) {
        self.wait().ok();
        (self.wanted, self.pending) = (None, false);
        self.held.take().inspect(|held| held.remove());
    }

    fn wait(&mut self) -> Outcome<()> {
        self.writing
            .take()
            .map_or(Ok(()), |thread| thread.join().unwrap_or(Err("it failed".into())))
    }

    /// Returns whether it is still at work.
    fn work(&mut self, folder: &Path) -> Outcome<bool> {
        if self.writing.as_ref().is_some_and(|thread| !thread.is_finished()) {
            return Ok(true);
        }
        self.wait()?;
        let (true, Some((document, scene))) =
            (std::mem::take(&mut self.pending), self.wanted.clone())
        else {
            return Ok(false);
        };
        let held = self.held.clone().map_or_else(|| Held::create(folder).map(Arc::new), Ok)?;
        self.held = Some(held.clone());
        self.writing = Some(thread::spawn(move || held.write(&document, &scene)));
        Ok(true)
    }
}

#[derive(Resource)]
pub(in crate::app) struct Recovery {
    /// `None` if there is no such place, or once the user has chosen to quit.
    folder: Option<PathBuf>,
    /// For the scene's edits, and for a take that is neither rendered nor saved.
    keepers: [Keeper; 2],
    take: Option<Arc<Take>>,
    /// The copies that were there at the start, the newest last, and the one that is on offer.
    found: Vec<PathBuf>,
    offered: Option<(Held, Document)>,
    has_complained: bool,
}

impl Default for Recovery {
    fn default() -> Self {
        let folder = preferences::folder().map(|folder| folder.join("recovery"));
        let files =
            folder.iter().flat_map(fs::read_dir).flatten().flatten().map(|entry| entry.path());
        let mut found =
            Vec::from_iter(files.filter(|path| path.extension().is_some_and(|end| end == "ron")));
        found.sort_by_cached_key(|path| path.metadata().and_then(|file| file.modified()).ok());
        Self { folder, keepers: default(), take: None, found, offered: None, has_complained: false }
    }
}

impl Recovery {
    /// Leaves the copy on offer as it is, and returns the title of the next that was left behind.
    pub(in crate::app) fn offer_next(&mut self) -> Option<String> {
        self.offered =
            std::iter::from_fn(|| self.found.pop()).find_map(|copy| Held::claim(&copy).ok());
        self.offered.as_ref().map(|(_, document)| document.title())
    }

    /// The copy on offer becomes this window's own.
    pub(in crate::app) fn accept(&mut self) -> Option<Document> {
        let (held, document) = self.offered.take()?;
        self.keepers[0].clear();
        self.keepers[0].held = Some(Arc::new(held));
        Some(document)
    }

    pub(in crate::app) fn discard(&mut self) {
        self.offered.take().inspect(|(held, _)| held.remove());
    }

    /// The user has seen to their work, and quits.
    pub(in crate::app) fn close(&mut self) {
        self.keepers.iter_mut().for_each(Keeper::clear);
        self.folder = None;
    }
}

/// Whatever ends the app without [`Recovery::close`], the last edit gets into the copy.
impl Drop for Recovery {
    fn drop(&mut self) {
        for (keeper, folder) in self.keepers.iter_mut().zip(self.folder.iter().cycle()) {
            keeper.wait().and_then(|()| keeper.work(folder)).and_then(|_| keeper.wait()).ok();
        }
    }
}

pub(super) fn keep_copies(
    (session, document, takes): (Res<Session>, Res<Document>, Res<Takes>),
    mut recovery: ResMut<Recovery>,
    mut notice: ResMut<Notice>,
    mut pace: ResMut<Pace>,
) {
    let Recovery { folder: Some(folder), keepers, take, has_complained, .. } = &mut *recovery
    else {
        return;
    };
    match document.differs_from(session.scene()) {
        true => keepers[0].keep(&document, session.scene()),
        false => keepers[0].clear(),
    }
    match takes.finished.as_ref().filter(|finished| !finished.kept).map(|finished| &finished.take) {
        None => keepers[1].clear(),
        Some(new) if take.as_ref().is_some_and(|old| Arc::ptr_eq(old, new)) => {}
        Some(new) => {
            if let Ok(scene) = take.insert(new.clone()).scene() {
                let copy = Document::unsaved(&format!("{}-take", document.name()), scene);
                keepers[1].keep(&copy, copy.scene());
            }
        }
    }
    take.take_if(|_| takes.finished.is_none());
    for keeper in keepers {
        match keeper.work(folder) {
            Ok(busy) => pace.keep_up(busy),
            Err(error) if !std::mem::replace(has_complained, true) => {
                notice.complain(format!("No recovery copy can be kept, so save often: {error}"))
            }
            Err(_) => {}
        }
    }
}
