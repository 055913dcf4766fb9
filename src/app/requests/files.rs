//! Handles requests to open, save, reload and quit, and asks first if any work would be lost.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::{Edit, EditRequest, Editor, FlightRequest, TakeRequest, TimeRequest};
use crate::app::editing::{Selection, Session};
use crate::app::files::{
    BrokenFile, ChosenFiles, Document, Intent, Opening, PathField, Prompt, Purpose, Question,
    Recovery, RonText, Source, Watcher,
};
use crate::app::frame_pacing::FramePacing;
use crate::app::notice::Notice;
use crate::app::recording::Takes;
use crate::app::view::{CancelDrag, SceneOpened};
use crate::formats::input::{self, FileSystem};
use crate::scene::{Generator, Scene, SceneError};
use crate::wording::Named;

#[derive(Event, Clone, Debug, PartialEq)]
pub(in crate::app) enum FileRequest {
    Open,
    Save,
    SaveAs,
    SaveTake,
    Quit,
    /// Shows or hides the scene's RON text.
    ToggleText,
    /// Reads the RON text that has been typed.
    ReadText,
    /// Drops RON text that has an error.
    RevertText,
    /// Puts the scene in the page's address. Only a browser offers this.
    CopyLink,
    BuiltIn(&'static str),
    Generate(Generator),
    /// A scene from one of the dialogs, and what to say once it has opened.
    Imported(Arc<Scene>, String),
    /// Opens the file dialog to fill in a form's path field.
    Browse(PathField),
    /// Opens the file dialog to choose the map for the scene's recorded paths.
    FindMap,
    /// Files that were dropped on the window, or chosen from the recent ones.
    Load(ChosenFiles),
    /// The scene's file, or the one that failed to load, has changed.
    Changed(PathBuf),
    /// The file of the scene's recorded paths has changed.
    PathsChanged,
    /// The index of the chosen answer to the open question.
    Answer(usize),
    /// What was chosen in the file dialog.
    Picked(ChosenFiles),
    /// The question or file dialog was closed without a choice.
    Cancel,
    /// Hides the message about a file that failed to load.
    DismissError,
    /// A video has been written.
    Rendered,
}

#[derive(SystemParam)]
pub(in crate::app) struct Files<'w, 's> {
    editor: Editor<'w>,
    document: ResMut<'w, Document>,
    prompt: ResMut<'w, Prompt>,
    broken: ResMut<'w, BrokenFile>,
    text: ResMut<'w, RonText>,
    takes: ResMut<'w, Takes>,
    recovery: ResMut<'w, Recovery>,
    selection: ResMut<'w, Selection>,
    commands: Commands<'w, 's>,
}

/// Loads the scene's file, its recorded paths, or a file that failed to load, when another program changes it.
pub(in crate::app) fn watch_files(
    watcher: Res<Watcher>,
    (document, broken, prompt): (Res<Document>, Res<BrokenFile>, Res<Prompt>),
    session: Res<Session>,
    mut commands: Commands,
) {
    let broken = broken.0.as_ref().map(|broken| broken.0.as_path());
    let recorded = session.scene().draft().paths_file.as_ref().map(|file| file.path.as_path());
    let paths = Vec::from_iter(document.path().into_iter().chain(broken).chain(recorded));
    if !prompt.is_open()
        && let Some(path) = watcher.changed(&paths)
    {
        commands.trigger(if recorded == Some(&path) {
            FileRequest::PathsChanged
        } else {
            FileRequest::Changed(path)
        });
    }
}

/// Reads the RON text once typing has paused.
pub(in crate::app) fn watch_typing(
    text: Res<RonText>,
    mut pace: ResMut<FramePacing>,
    mut commands: Commands,
) {
    pace.request_frame_if(text.is_due().is_some());
    if text.is_due() == Some(true) {
        commands.trigger(FileRequest::ReadText);
    }
}

pub(super) fn handle(request: On<FileRequest>, mut files: Files, mut pace: ResMut<FramePacing>) {
    pace.note_activity();
    if matches!(
        *request,
        FileRequest::Open
            | FileRequest::Save
            | FileRequest::SaveAs
            | FileRequest::Quit
            | FileRequest::CopyLink
    ) {
        *files.editor.notice = Notice::default();
        files.commands.trigger(CancelDrag);
        files.editor.commit();
        files.read_text();
    }
    match request.clone() {
        FileRequest::Open => *files.prompt = Prompt::File(Purpose::Open),
        FileRequest::Save => files.save(None),
        FileRequest::SaveAs => *files.prompt = Prompt::File(Purpose::Save(None)),
        FileRequest::SaveTake => {
            let scene = files.takes.finished.as_ref().map(|finished| finished.take.scene());
            if let Some(scene) = scene.and_then(|scene| files.editor.notice.check(scene)) {
                *files.prompt = Prompt::File(Purpose::SaveTake(scene.into()));
            }
        }
        FileRequest::Quit => files.confirm_and_perform(Intent::Quit),
        FileRequest::ToggleText => files.text.is_open ^= true,
        FileRequest::ReadText => files.read_text(),
        FileRequest::RevertText => files.text.revert(),
        FileRequest::CopyLink => {
            #[cfg(target_family = "wasm")]
            files.commands.run_system_cached(crate::app::browser::copy_link);
        }
        FileRequest::BuiltIn(name) => files.open(Document::built_in(name)),
        FileRequest::Generate(generator) => {
            let name = generator.kind.name().to_lowercase();
            files.open(generator.scene().map(|scene| Document::unsaved(&name, scene)));
        }
        FileRequest::Imported(scene, note) => {
            files.open(Ok(Document::unsaved(scene.name(), scene.clone()).with_note(Some(note))))
        }
        FileRequest::FindMap => *files.prompt = Prompt::File(Purpose::Map),
        FileRequest::Browse(field) => *files.prompt = Prompt::File(Purpose::Fill(field)),
        FileRequest::Load(_) if files.prompt.is_open() => files
            .editor
            .notice
            .error("Nothing was opened. Close the dialog first, then drop again."),
        FileRequest::Load(chosen) => files.load(&chosen),
        FileRequest::Changed(path) => files.reload(&path),
        FileRequest::PathsChanged => files.reload_paths(),
        FileRequest::Answer(answer) => {
            if let Prompt::Question(question) = std::mem::take(&mut *files.prompt) {
                files.answer(question, answer);
            }
        }
        FileRequest::Picked(chosen) => {
            if let Prompt::File(purpose) = std::mem::take(&mut *files.prompt) {
                files.file_picked(chosen, purpose);
            }
        }
        FileRequest::Cancel => {
            if let Prompt::Question(question) = std::mem::take(&mut *files.prompt) {
                files.answer(question, usize::MAX);
            }
        }
        FileRequest::Rendered => match files.takes.quit_after.take() {
            Some(scene) if Arc::ptr_eq(&scene, files.editor.session.scene()) => {
                files.perform(Intent::Quit)
            }
            Some(_) => files.confirm_and_perform(Intent::Quit),
            None => {}
        },
        FileRequest::DismissError => files.broken.0 = None,
    }
}

impl Files<'_, '_> {
    /// Acts on an answer, given as its index in [`Question::wording`]. Any other index cancels.
    fn answer(&mut self, question: Question, answer: usize) {
        match (question, answer) {
            (Question::Unsaved(Intent::Reload(_)), 0) => {
                *self.prompt = Prompt::File(Purpose::Save(None))
            }
            (Question::Unsaved(intent), 0) => self.save(Some(intent)),
            (Question::Unsaved(intent), 1) => self.perform(intent),
            (Question::TextLost(intent), 1) => {
                self.text.revert();
                self.confirm_and_perform(intent);
            }
            (Question::TextLost(_), _) => self.text.is_open = true,
            (Question::Overwrite(then), 0) => *self.prompt = Prompt::File(Purpose::Save(then)),
            (Question::Overwrite(then), 1) => self.write(None, then),
            (Question::Replace(_, purpose), 0) => *self.prompt = Prompt::File(purpose),
            (Question::Replace(path, purpose), 1) => self.use_files(path.into(), purpose),
            (Question::MissingMap(_), 0) => *self.prompt = Prompt::File(Purpose::Map),
            (Question::Rendering, 0) if self.takes.job.is_none() => self.perform(Intent::Quit),
            (Question::Rendering, 0) => {
                self.takes.quit_after = Some(self.editor.session.scene().clone())
            }
            (Question::TakeLost | Question::Rendering, 1) => self.quit(),
            (Question::LeaveRecording, 1) => {
                self.commands.trigger(EditRequest::Discrete(Edit::LeaveRecording));
                self.commands.trigger(TimeRequest::Resume);
            }
            (Question::Recover(_), 0) => {
                if let Some(document) = self.recovery.accept() {
                    self.perform(Intent::Open(document));
                }
            }
            (Question::Recover(_), answer) => {
                if answer == 1 {
                    self.recovery.discard();
                }
                *self.prompt = Prompt::offering(&mut self.recovery);
            }
            _ => {}
        }
    }

    fn quit(&mut self) {
        self.recovery.close();
        self.commands.write_message(AppExit::Success);
    }

    /// Handles a path from the file dialog. A new file to save gets the extension `.ron`, so that
    /// the Open dialog lists it.
    fn file_picked(&mut self, mut chosen: ChosenFiles, purpose: Purpose) {
        let Some(path) = chosen.paths.first_mut() else { return };
        let has_extension =
            path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ron"));
        if !has_extension
            && matches!(purpose, Purpose::Save(_) | Purpose::SaveTake(_))
            && !path.exists()
        {
            path.add_extension("ron");
            if path.exists() {
                return *self.prompt = Prompt::Question(Question::Replace(path.clone(), purpose));
            }
        }
        self.use_files(chosen, purpose);
    }

    fn use_files(&mut self, chosen: ChosenFiles, purpose: Purpose) {
        let Some(path) = chosen.paths.first() else { return };
        match purpose {
            Purpose::Open => self.load(&chosen),
            Purpose::Map => self.play_on_map(&chosen),
            Purpose::Fill(PathField::Formation(end)) => {
                let source = chosen.source.clone();
                self.commands.trigger(FlightRequest::Formation(path.to_owned(), source, Some(end)))
            }
            Purpose::Fill(PathField::Video(_)) => {
                self.commands.trigger(TakeRequest::Destination(path.to_owned()))
            }
            Purpose::Fill(PathField::Flight(_)) => {
                self.commands.trigger(FlightRequest::Destination(path.to_owned()))
            }
            Purpose::Save(then) => self.write(Some(path), then),
            Purpose::SaveTake(scene) => {
                if self
                    .editor
                    .notice
                    .check(Document::unsaved("", scene.clone()).write(path, &scene))
                    .is_some()
                {
                    self.editor.notice.info(format!("Saved the take as {}.", path.display()));
                    self.takes.finished.iter_mut().for_each(|take| take.kept = true);
                }
            }
        }
    }

    /// Makes the typed RON text the scene, as one undo step, unless it has an error.
    fn read_text(&mut self) {
        let Some(typed) = self.text.read(&self.document) else { return };
        self.editor.commit();
        let before = self.editor.session.scene().clone();
        *self.document = typed.matched_to(&before);
        if self.document.scene().draft() != before.draft() {
            self.replace_scene(&before);
            self.editor.commit();
        }
        self.text.mark_shown(&self.document, self.editor.session.scene());
    }

    /// Goes on at the same time in the document's scene, which is a later version of `before`.
    fn replace_scene(&mut self, before: &Scene) {
        self.selection.remap(before, self.document.scene());
        self.editor.session.reload(self.document.scene().clone());
        self.commands.trigger(CancelDrag);
    }

    fn open(&mut self, document: Result<Document, SceneError>) {
        if let Some(document) = self.editor.notice.check(document) {
            self.confirm_and_perform(Intent::Open(document));
        }
    }

    /// Opens files afresh. Formations go to the import dialog instead, and a file with errors is reported
    /// and watched.
    fn load(&mut self, chosen: &ChosenFiles) {
        let Some((opening, note)) = chosen.opening() else { return };
        let source = &chosen.source;
        let (path, opened) = match &opening {
            Opening::Formations(files) => {
                for file in files {
                    self.commands.trigger(FlightRequest::Formation(
                        file.clone(),
                        source.clone(),
                        None,
                    ));
                }
                return note.into_iter().for_each(|note| self.editor.notice.info(note));
            }
            Opening::File(path) => {
                (path, self.document.open_next(self.editor.session.scene(), path, source))
            }
            Opening::WithPaths { setting, paths } => {
                // A scene that names these paths opens as itself, and so keeps its text.
                let own = Document::open(setting, source).ok().filter(|document| {
                    let named = document.scene().draft().paths_file.as_ref();
                    named.is_some_and(|file| paths.ends_with(&file.path))
                });
                let Some(document) = own else {
                    let document = Document::with_paths(Some(setting), paths, None, source);
                    return self.open(document.map(|document| document.with_note(note)));
                };
                (setting, Ok(document))
            }
        };
        match opened {
            Ok(document) => self.confirm_and_perform(Intent::Open(document.with_note(note))),
            Err(error) => self.report_broken(path, error),
        }
    }

    /// Plays the scene's recorded paths on the chosen map.
    fn play_on_map(&mut self, chosen: &ChosenFiles) {
        let Some(file) = &self.editor.session.scene().draft().paths_file else { return };
        let source = chosen.source.clone().with_file_of(self.document.source(), &file.path);
        let map = match chosen.opening() {
            Some((Opening::File(map) | Opening::WithPaths { setting: map, .. }, _)) => map,
            _ => chosen.paths[0].clone(),
        };
        self.open(Document::with_paths(Some(&map), &file.path, None, &source));
    }

    /// Reads a watched file again.
    fn reload(&mut self, path: &Path) {
        match self.document.open_next(self.editor.session.scene(), path, &Source::FileSystem) {
            Err(error) => self.report_broken(path, error),
            Ok(document) => {
                self.broken.0 = None;
                if document.path().is_none() || document.path() != self.document.path() {
                    self.confirm_and_perform(Intent::Open(document));
                } else if !self.document.differs_from(document.scene()) {
                    // Only its comments or its layout can have changed.
                    *self.document = document.matched_to(self.document.scene());
                } else if self.document.is_outdated() {
                    self.confirm_and_perform(Intent::Reload(document));
                }
            }
        }
    }

    fn report_broken(&mut self, path: &Path, error: SceneError) {
        // Show only the file's name, since a long path would push the cause out of view.
        let message = error.in_file(Path::new(path.file_name().unwrap_or_default()));
        self.broken.0 = Some((path.to_owned(), message.to_string()));
    }

    /// Plays the recorded paths as their file now has them, and keeps the user's edits. If the file has an
    /// error, or seems half written, the last good run stays.
    fn reload_paths(&mut self) {
        self.editor.commit();
        let before = self.editor.session.scene().clone();
        let Some(old) = &before.draft().paths_file else { return };
        let read = input::read_paths(&old.path, &FileSystem).and_then(|file| {
            if old.ends_with_newline && !file.ends_with_newline {
                return Err(SceneError::from_message(
                    "its last line is not finished, so it seems half written; to play it as it is, open it again",
                ));
            }
            Ok((Arc::new(before.with_newer_paths(&file)?), file))
        });
        match read {
            Err(error) => self.report_broken(&old.path, error),
            Ok((after, file)) => {
                self.broken.0 = None;
                if after.draft() != before.draft() {
                    // Marking the document as changed would repeat the notice from when it was opened.
                    self.document.bypass_change_detection().follow_paths(&file, [&before, &after]);
                    self.selection.remap(&before, &after);
                    self.editor.session.reload(after);
                    self.editor.notice.info(format!(
                        "Reloaded {}.",
                        file.path.file_name().unwrap_or_default().display()
                    ));
                }
            }
        }
    }

    /// Performs `intent`, but asks first if that would discard unsaved edits.
    pub(in crate::app) fn confirm_and_perform(&mut self, intent: Intent) {
        self.editor.commit();
        self.read_text();
        if self.text.has_unapplied_edits() {
            *self.prompt = Prompt::Question(Question::TextLost(intent));
        } else if self.document.differs_from(self.editor.session.scene()) {
            *self.prompt = Prompt::Question(Question::Unsaved(intent));
        } else {
            self.perform(intent);
        }
    }

    /// Performs `intent` whether or not there are unsaved edits. Quitting still asks about a take.
    fn perform(&mut self, intent: Intent) {
        match intent {
            Intent::Quit if self.takes.job.is_some() => {
                *self.prompt = Prompt::Question(Question::Rendering)
            }
            Intent::Quit if self.takes.has_unsaved_work() => {
                *self.prompt = Prompt::Question(Question::TakeLost)
            }
            Intent::Quit => self.quit(),
            Intent::Reload(document) => {
                let before = self.editor.session.scene().clone();
                *self.document = document.matched_to(&before);
                self.replace_scene(&before);
                self.editor.notice.info(format!("Reloaded {}.", self.document.title()));
            }
            Intent::Open(document) => {
                *self.editor.session = Session::new(document.scene().clone());
                (*self.document, self.broken.0) = (document, None);
                self.commands.trigger(SceneOpened);
            }
        }
    }

    fn save(&mut self, then: Option<Intent>) {
        if self.document.path().is_none() {
            *self.prompt = Prompt::File(Purpose::Save(then));
        } else if self.document.is_outdated() {
            *self.prompt = Prompt::Question(Question::Overwrite(then));
        } else {
            self.write(None, then);
        }
    }

    /// Writes to `path`, or else to the scene's own file.
    fn write(&mut self, path: Option<&Path>, then: Option<Intent>) {
        let Some(path) = path.or(self.document.path()).map(Path::to_owned) else { return };
        let written = self.document.write(&path, self.editor.session.scene());
        if let Some(document) = self.editor.notice.check(written) {
            let (path, notice) = (path.display(), &mut self.editor.notice);
            match self.text.has_unapplied_edits() {
                true => notice.error(format!(
                    "Saved the last valid scene as {path}. The RON text has an error, and is not saved."
                )),
                false => notice.info(format!("Saved {path}.")),
            }
            (*self.document, self.broken.0) = (document, None);
            then.into_iter().for_each(|intent| self.perform(intent));
        }
    }
}
