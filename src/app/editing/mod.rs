//! The open scene, its simulation, the selection and undo. Nothing here needs a window.

pub(super) mod selection;
mod session;
mod undo;
pub(super) mod walls;

pub(super) use selection::{Selection, SelectionTarget};
pub(super) use session::Session;
pub(super) use walls::{DrawTool, WallSketch};
