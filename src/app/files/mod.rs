//! The scene's file: opening, saving, and noticing when an editor has saved it.

mod document;
mod watch;

pub(super) use document::Document;
pub(super) use watch::{Watcher, plugin};
