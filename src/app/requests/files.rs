//! Opening, saving, reloading and quitting, with a question before any work would be lost.

use std::path::{Path, PathBuf};

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::Editor;
use crate::app::editing::{Selection, Session};
use crate::app::files::{BrokenFile, Document, Intent, Prompt, Purpose, Question, Watcher};
use crate::app::notice::Notice;
use crate::app::pace::Pace;
use crate::app::recording::Takes;
use crate::app::view::{LetGo, SceneOpened};
use crate::scene::{Recipe, SceneError};
use crate::words::Named;

#[derive(Event, Clone, Debug, PartialEq)]
pub(in crate::app) enum FileRequest {
    Open,
    Save,
    SaveAs,
    SaveTake,
    Quit,
    BuiltIn(&'static str),
    Generate(Recipe),
    /// A file that was dropped on the window, or that has changed.
    Load(PathBuf),
    /// The prompt's outcomes: the number of an answer, a file, or neither.
    Answer(usize),
    Picked(PathBuf),
    Cancel,
    DismissFault,
}

#[derive(SystemParam)]
pub(super) struct Files<'w, 's> {
    editor: Editor<'w>,
    document: ResMut<'w, Document>,
    prompt: ResMut<'w, Prompt>,
    broken: ResMut<'w, BrokenFile>,
    takes: ResMut<'w, Takes>,
    commands: Commands<'w, 's>,
}

pub(in crate::app) fn watch_files(
    watcher: Res<Watcher>,
    (document, broken, prompt): (Res<Document>, Res<BrokenFile>, Res<Prompt>),
    mut commands: Commands,
) {
    let broken = broken.0.as_ref().map(|broken| broken.0.as_path());
    let paths = Vec::from_iter(document.path().into_iter().chain(broken));
    if !prompt.is_open()
        && let Some(path) = watcher.changed(&paths)
    {
        commands.trigger(FileRequest::Load(path));
    }
}

pub(super) fn carry_out(request: On<FileRequest>, mut files: Files, mut pace: ResMut<Pace>) {
    pace.attend();
    if matches!(
        *request,
        FileRequest::Open | FileRequest::Save | FileRequest::SaveAs | FileRequest::Quit
    ) {
        *files.editor.notice = Notice::default();
        files.commands.trigger(LetGo);
        files.editor.commit();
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
        FileRequest::Quit => files.leave(Intent::Quit),
        FileRequest::BuiltIn(name) => files.open(Document::built_in(name)),
        FileRequest::Generate(recipe) => {
            let name = recipe.kind.name().to_lowercase();
            files.open(recipe.scene().map(|scene| Document::unsaved(&name, scene)));
        }
        FileRequest::Load(path) => files.load(&path),
        FileRequest::Answer(answer) => {
            if let Prompt::Question(question) = std::mem::take(&mut *files.prompt) {
                files.answer(question, answer);
            }
        }
        FileRequest::Picked(path) => {
            if let Prompt::File(purpose) = std::mem::take(&mut *files.prompt) {
                files.use_file(&path, purpose);
            }
        }
        FileRequest::Cancel => *files.prompt = Prompt::None,
        FileRequest::DismissFault => files.broken.0 = None,
    }
}

impl Files<'_, '_> {
    fn answer(&mut self, question: Question, answer: usize) {
        match (question, answer) {
            (Question::Unsaved(Intent::Reload(_)), 0) => {
                *self.prompt = Prompt::File(Purpose::Save(None))
            }
            (Question::Unsaved(intent), 0) => self.save(Some(intent)),
            (Question::Unsaved(intent), 1) => self.go_on(intent),
            (Question::Overwrite(_, then), 0) => *self.prompt = Prompt::File(Purpose::Save(then)),
            (Question::Overwrite(_, then), 1) => self.write(None, then),
            (Question::TakeLost, 1) => _ = self.commands.write_message(AppExit::Success),
            _ => {}
        }
    }

    fn use_file(&mut self, path: &Path, purpose: Purpose) {
        match purpose {
            Purpose::Open => match Document::open(path) {
                Ok(document) => self.leave(Intent::Open(document)),
                Err(_) => self.load(path),
            },
            Purpose::Save(then) => self.write(Some(path), then),
            Purpose::SaveTake(scene) => {
                if self.editor.notice.check(Document::write(path, &scene)).is_some() {
                    self.editor.notice.say(format!("Saved the take as {}.", path.display()));
                    self.takes.finished.iter_mut().for_each(|take| take.kept = true);
                }
            }
        }
    }

    fn open(&mut self, document: Result<Document, SceneError>) {
        if let Some(document) = self.editor.notice.check(document) {
            self.leave(Intent::Open(document));
        }
    }

    fn load(&mut self, path: &Path) {
        match Document::open(path) {
            Err(error) => {
                // The folder would only push the cause out of sight.
                let message = error.in_file(Path::new(path.file_name().unwrap_or_default()));
                self.broken.0 = Some((path.to_owned(), message.to_string()));
            }
            Ok(document) => {
                self.broken.0 = None;
                if document.path() != self.document.path() {
                    self.leave(Intent::Open(document));
                } else if !document.is_same_text(&self.document) {
                    self.leave(Intent::Reload(document));
                }
            }
        }
    }

    /// Goes on with `intent`, after asking if that would lose edits.
    fn leave(&mut self, intent: Intent) {
        self.editor.commit();
        if self.document.differs_from(self.editor.session.scene()) {
            *self.prompt = Prompt::Question(Question::Unsaved(intent));
        } else {
            self.go_on(intent);
        }
    }

    fn go_on(&mut self, intent: Intent) {
        match intent {
            Intent::Quit if self.takes.has_work() => {
                *self.prompt = Prompt::Question(Question::TakeLost)
            }
            Intent::Quit => _ = self.commands.write_message(AppExit::Success),
            Intent::Reload(document) => {
                self.editor.session.replace(document.saved().clone());
                self.editor.notice.say(format!("Reloaded {}.", document.title()));
                *self.document = document;
                self.commands.trigger(LetGo);
                self.commands.insert_resource(Selection::default());
            }
            Intent::Open(document) => {
                *self.editor.session = Session::new(document.saved().clone());
                (*self.document, self.broken.0) = (document, None);
                self.commands.trigger(SceneOpened);
            }
        }
    }

    fn save(&mut self, then: Option<Intent>) {
        match self.document.loss() {
            _ if self.document.path().is_none() => *self.prompt = Prompt::File(Purpose::Save(then)),
            Some(loss) => *self.prompt = Prompt::Question(Question::Overwrite(loss, then)),
            None => self.write(None, then),
        }
    }

    /// Writes to `path`, or else to the scene's own file.
    fn write(&mut self, path: Option<&Path>, then: Option<Intent>) {
        let Some(path) = path.or(self.document.path()).map(Path::to_owned) else { return };
        let written = Document::write(&path, self.editor.session.scene());
        if let Some(document) = self.editor.notice.check(written) {
            self.editor.notice.say(format!("Saved {}.", path.display()));
            (*self.document, self.broken.0) = (document, None);
            then.into_iter().for_each(|intent| self.go_on(intent));
        }
    }
}
