//! The open scene, its simulation, the selection and undo. Nothing here needs a window.

pub(super) mod cells;
pub(super) mod dimensions;
pub(super) mod selection;
mod session;
pub(super) mod snapping;
mod tools;
pub(super) mod undo;
pub(super) mod walls;

pub(super) use selection::{Selection, SelectionTarget};
pub(super) use session::Session;
pub(super) use tools::{DrawTool, ToolSettings, WallSketch};
