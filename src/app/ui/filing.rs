//! Opening, saving and reloading, and the questions that guard against losing work.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy::prelude::{AppExit, Resource};
use bevy_egui::egui::{self, Key};
use egui_file_dialog::{DialogState, FileDialog};

use super::Workspace;
use crate::app::editing::Session;
use crate::app::files::Document;
use crate::scene::Scene;

/// What the user is about to do that would end the present scene.
pub(super) enum Intent {
    Open(Document),
    Reload(Document),
    Quit,
}

/// What a file is being chosen for.
pub(super) enum Purpose {
    Open,
    /// With what to do once it is saved.
    Save(Option<Intent>),
    SaveTake(Arc<Scene>),
}

enum Question {
    Unsaved(Intent),
    /// What saving would lose, and what to do once it is saved.
    Overwrite(&'static str, Option<Intent>),
    TakeLost,
}

#[derive(Clone)]
pub(in crate::app) struct Broken {
    path: PathBuf,
    pub(in crate::app) message: String,
}

#[derive(Resource, Default)]
pub(in crate::app) struct Filing {
    /// Set by a panel, and acted on once all are drawn.
    pub(super) wanted: Option<Intent>,
    question: Option<Question>,
    dialog: Option<(FileDialog, Purpose)>,
    /// A file that did not load. It is watched, and opens once it is mended.
    pub(in crate::app) broken: Option<Broken>,
}

impl Filing {
    /// Whether a question or a dialog has the user's attention.
    pub(in crate::app) fn is_open(&self) -> bool {
        self.question.is_some() || self.dialog.is_some()
    }
}

pub(super) fn show(ctx: &egui::Context, space: &mut Workspace<'_>) {
    let was_open = space.filing.is_open();
    if let Some(question) = space.filing.question.take() {
        ask(ctx, space, question);
    } else if let Some((mut dialog, purpose)) = space.filing.dialog.take() {
        match dialog.update(ctx).state().clone() {
            DialogState::Open => space.filing.dialog = Some((dialog, purpose)),
            DialogState::Picked(path) => space.use_file(&path, purpose),
            _ => {}
        }
    } else if let Some(intent) = space.filing.wanted.take() {
        space.leave(intent);
    } else if let Some(path) =
        ctx.input(|input| input.raw.dropped_files.first().map(|file| file.path().to_owned()))
    {
        space.load(&path);
    } else {
        let broken = space.filing.broken.as_ref().map(|broken| broken.path.as_path());
        let changed =
            space.watcher.changed(&Vec::from_iter(space.document.path().into_iter().chain(broken)));
        changed.into_iter().for_each(|path| space.load(&path));
    }
    let closed = was_open && !space.filing.is_open();
    space.pace.keep_up(closed);
}

/// The first answer is given by Enter, and Escape changes nothing.
fn ask(ctx: &egui::Context, space: &mut Workspace<'_>, question: Question) {
    let (text, answers): (&str, &[&str]) = match &question {
        Question::Unsaved(Intent::Reload(_)) => (
            "The file has changed, and you have edits that are not saved.",
            &["Save mine as…", "Reload", "Keep mine"],
        ),
        Question::Unsaved(_) => {
            ("The scene has edits that are not saved.", &["Save", "Discard", "Cancel"])
        }
        Question::Overwrite(loss, _) => (loss, &["Save as…", "Overwrite", "Cancel"]),
        Question::TakeLost => {
            ("A take is not yet rendered or saved, and would be lost.", &["Go back", "Quit anyway"])
        }
    };
    let mut answer = None;
    let modal = super::style::modal(ctx, "question").show(ctx, |ui| {
        ui.set_width(340.0);
        ui.heading(crate::words::shortened(&space.document.title(), 36));
        ui.label(text);
        ui.add_space(8.0);
        ui.horizontal(|ui| {
            for (index, &name) in answers.iter().enumerate() {
                let entered = index == 0
                    && ui.input(|input| input.key_pressed(Key::Enter))
                    && ui.memory(|memory| memory.focused().is_none());
                if space.mark(name, ui.add(egui::Button::new(name).selected(index == 0))).clicked()
                    || entered
                {
                    answer = Some(index);
                }
            }
        });
    });
    match (question, answer) {
        (Question::Unsaved(Intent::Reload(_)), Some(0)) => space.choose_file(Purpose::Save(None)),
        (Question::Unsaved(intent), Some(0)) => space.save(Some(intent)),
        (Question::Unsaved(intent), Some(1)) => space.go_on(intent),
        (Question::Overwrite(_, then), Some(0)) => space.choose_file(Purpose::Save(then)),
        (Question::Overwrite(_, then), Some(1)) => space.write(None, then),
        (Question::TakeLost, Some(1)) => _ = space.exit.write(AppExit::Success),
        (question, None) if !modal.should_close() => space.filing.question = Some(question),
        _ => {}
    }
}

impl Workspace<'_> {
    pub(super) fn choose_file(&mut self, purpose: Purpose) {
        let name = format!(
            "{}{}.ron",
            self.document.name(),
            if matches!(purpose, Purpose::SaveTake(_)) { "-take" } else { "" }
        );
        let mut dialog = FileDialog::new()
            .initial_directory(self.document.folder())
            .default_file_name(&name)
            .anchor(egui::Align2::CENTER_CENTER, [0.0; 2]);
        dialog =
            dialog.add_file_filter_extensions("Scenes", vec!["ron"]).default_file_filter("Scenes");
        dialog = dialog.add_save_extension("Scene", "ron").default_save_extension("Scene");
        if matches!(purpose, Purpose::Open) {
            dialog.pick_file()
        } else {
            dialog.save_file()
        }
        self.filing.dialog = Some((dialog, purpose));
    }

    fn use_file(&mut self, path: &Path, purpose: Purpose) {
        match purpose {
            Purpose::Open => match Document::open(path) {
                Ok(document) => self.leave(Intent::Open(document)),
                Err(_) => self.load(path),
            },
            Purpose::Save(then) => self.write(Some(path), then),
            Purpose::SaveTake(scene) => {
                if self.notice.check(Document::write(path, &scene)).is_some() {
                    self.notice.say(format!("Saved the take as {}.", path.display()));
                    self.studio.finished.iter_mut().for_each(|take| take.kept = true);
                }
            }
        }
    }

    fn load(&mut self, path: &Path) {
        self.pace.keep_up(true);
        match Document::open(path) {
            Err(error) => {
                // The folder would only push the cause out of sight.
                let message =
                    error.in_file(Path::new(path.file_name().unwrap_or_default())).to_string();
                self.filing.broken = Some(Broken { path: path.to_owned(), message });
            }
            Ok(document) => {
                self.filing.broken = None;
                if document.path() != self.document.path() {
                    self.leave(Intent::Open(document));
                } else if !document.is_same_text(&self.document) {
                    self.leave(Intent::Reload(document));
                }
            }
        }
    }

    /// Goes on with `intent`, after asking if that would lose edits.
    pub(super) fn leave(&mut self, intent: Intent) {
        self.commit();
        if self.is_unsaved() {
            self.filing.question = Some(Question::Unsaved(intent));
        } else {
            self.go_on(intent);
        }
    }

    fn go_on(&mut self, intent: Intent) {
        self.pace.attend();
        match intent {
            Intent::Quit if self.studio.has_work() => {
                self.filing.question = Some(Question::TakeLost)
            }
            Intent::Quit => _ = self.exit.write(AppExit::Success),
            Intent::Reload(document) => {
                self.session.replace(document.saved().clone());
                self.notice.say(format!("Reloaded {}.", document.title()));
                (*self.document, self.viewer.space) = (document, None);
                self.viewer.viewport.let_go();
                self.selection.disks.clear();
            }
            Intent::Open(document) => {
                *self.session = Session::new(document.saved().clone());
                (*self.viewer, *self.selection) = Default::default();
                (*self.document, self.filing.broken) = (document, None);
            }
        }
    }

    pub(super) fn save(&mut self, then: Option<Intent>) {
        match self.document.loss() {
            _ if self.document.path().is_none() => self.choose_file(Purpose::Save(then)),
            Some(loss) => self.filing.question = Some(Question::Overwrite(loss, then)),
            None => self.write(None, then),
        }
    }

    /// Writes to `path`, or else to the scene's own file.
    fn write(&mut self, path: Option<&Path>, then: Option<Intent>) {
        let Some(path) = path.or(self.document.path()).map(Path::to_owned) else { return };
        if let Some(document) = self.notice.check(Document::write(&path, self.session.scene())) {
            self.notice.say(format!("Saved {}.", path.display()));
            (*self.document, self.filing.broken) = (document, None);
            then.into_iter().for_each(|intent| self.go_on(intent));
        }
    }
}
