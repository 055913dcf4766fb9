//! The scene being edited, its run, and undo. Nothing here needs a window.

pub(super) mod placing;
mod session;
mod undo;

pub(super) use placing::{Handle, Selection};
pub(super) use session::Session;
