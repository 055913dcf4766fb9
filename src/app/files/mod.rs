//! The scene's file: opening, saving, noticing when an editor has saved it, and recovery.

mod document;
mod prompt;
mod recovery;
mod typed;
mod watch;

use bevy::prelude::*;
use bevy_egui::EguiPostUpdateSet;

pub(super) use document::Document;
pub(super) use prompt::{Blank, BrokenFile, Intent, Prompt, Purpose, Question};
pub(super) use recovery::Recovery;
pub(super) use typed::typed_path;
pub(super) use watch::Watcher;

pub(super) fn plugin(app: &mut App) {
    let mut recovery = Recovery::default();
    app.insert_resource(Prompt::offering(&mut recovery))
        .insert_resource(recovery)
        .init_resource::<BrokenFile>()
        .add_plugins(watch::plugin)
        .add_systems(PostUpdate, recovery::keep_copies.after(EguiPostUpdateSet::EndPass));
}
