//! The scene being edited, its run, and undo. Nothing here needs a window.

pub(super) mod building;
pub(super) mod placing;
mod session;
mod undo;

pub(super) use building::{Sketch, Tool};
pub(super) use placing::{Handle, Selection};
pub(super) use session::Session;
