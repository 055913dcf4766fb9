//! The open scene's file: opening and saving it, watching it for outside changes, and keeping
//! recovery copies in case of a crash.

mod document;
mod prompt;
mod recent;
mod recovery;
mod typed_path;
mod watch;

use bevy::prelude::*;
use bevy_egui::EguiPostUpdateSet;

pub(super) use document::Document;
pub(super) use prompt::{BrokenFile, Intent, PathField, Prompt, Purpose, Question};
pub(super) use recovery::Recovery;
pub(super) use typed_path::typed_path;
pub(super) use watch::Watcher;

pub(super) fn plugin(app: &mut App) {
    let mut recovery = Recovery::default();
    app.insert_resource(Prompt::offering(&mut recovery))
        .insert_resource(recovery)
        .init_resource::<BrokenFile>()
        .add_plugins(watch::plugin)
        .add_systems(PostUpdate, recent::remember_open_file)
        .add_systems(PostUpdate, recovery::update_copies.after(EguiPostUpdateSet::EndPass));
}
