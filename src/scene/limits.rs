//! Limits on the size of a scene. They bound the time and memory that any file can demand.

pub(crate) const MAX_DISKS: usize = 10_000;
pub(super) const MAX_EVENTS: usize = 100_000;
/// The latest time of an event, in seconds: one day.
pub(super) const MAX_EVENT_TIME: f64 = 86_400.0;

/// Characters in a disk's label.
pub(crate) const MAX_LABEL: usize = 64;
/// Characters in a scene's name, its description or a caption.
pub(super) const MAX_TEXT: usize = 2_000;
/// Entries in a list of layers or strategies.
pub(super) const MAX_NAMES: usize = 100;

/// The size of a file, in bytes.
pub(super) const MAX_BYTES: usize = 16 << 20;
/// How deeply brackets may nest. The RON parser recurses, so this protects the stack.
pub(super) const MAX_NESTING: usize = 16;

/// Cells in a map. The largest MovingAI maps are 1,024 by 1,024 and 1,491 by 656.
pub(super) const MAX_CELLS: usize = 2_000_000;
/// Cells along one side of a map.
pub(super) const MAX_MAP_SIDE: usize = 4096;
pub(super) const MAX_OBSTACLES: usize = 10_000;
/// Corners of all obstacles together. A box, a circle or a segment counts as four.
pub(super) const MAX_CORNERS: usize = 100_000;
/// Corners of one polygon.
pub(super) const MAX_POLYGON_CORNERS: usize = 1_000;
