//! The open scene's file: opening and saving it, watching it for outside changes, and keeping
//! recovery copies in case of a crash.

mod chosen;
mod document;
mod drop;
#[cfg(any(test, target_family = "wasm"))]
pub(super) mod link;
mod origin;
mod prompt;
mod recent;
mod recovery;
mod ron_text;
mod typed_path;
mod watch;

use bevy::prelude::*;
use bevy_egui::EguiPostUpdateSet;

use crate::platform::IS_BROWSER;
pub(super) use chosen::{ChosenFiles, Source};
pub(super) use document::{Document, MAX_EDITED_BYTES};
pub(super) use drop::Opening;
pub(super) use prompt::{BrokenFile, Intent, PathField, Prompt, Purpose, Question};
pub(super) use recovery::Recovery;
pub(super) use ron_text::{RonText, follow_scene};
pub(super) use typed_path::typed_path;
pub(super) use watch::Watcher;

pub(super) fn plugin(app: &mut App) {
    let mut recovery = Recovery::default();
    app.insert_resource(Prompt::offering(&mut recovery))
        .insert_resource(recovery)
        .init_resource::<BrokenFile>()
        .init_resource::<RonText>()
        .add_plugins(watch::plugin)
        .add_systems(PostUpdate, recent::remember_open_file.run_if(|| !IS_BROWSER))
        .add_systems(PostUpdate, recovery::update_copies.after(EguiPostUpdateSet::EndPass));
}
