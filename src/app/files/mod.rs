//! The scene's file: opening, saving, and noticing when an editor has saved it.

mod document;
mod prompt;
mod watch;

pub(super) use document::Document;
pub(super) use prompt::{BrokenFile, Intent, Prompt, Purpose, Question};
pub(super) use watch::Watcher;

pub(super) fn plugin(app: &mut bevy::app::App) {
    app.init_resource::<Prompt>().init_resource::<BrokenFile>().add_plugins(watch::plugin);
}
