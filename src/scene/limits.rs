//! Limits on the size of a scene. They bound the time and memory that any file can demand.

use crate::platform::limit;

pub(crate) const MAX_DISKS: usize = 10_000;
pub(super) const MAX_EVENTS: usize = 100_000;
/// The latest time of an event, in seconds: one day.
pub(super) const MAX_EVENT_TIME: f64 = 86_400.0;

/// Characters in a disk's label.
pub(crate) const MAX_LABEL: usize = 64;
/// Characters in a scene's name, its description or a caption.
pub(super) const MAX_TEXT: usize = 2_000;
/// Characters in a tree. This allows every disk a label and branch lengths.
pub(super) const MAX_TREE_TEXT: usize = 2_000_000;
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
/// Corners of the outlines from which one navmesh is built. Each takes about 1 kB.
pub(super) const MAX_OUTLINE_CORNERS: usize = limit(1_000_000, 100_000);
/// Pairs of sides of different outlines that cross or touch. Each can become a corner.
pub(super) const MAX_CROSSINGS: usize = limit(1_000_000, 20_000);
/// Pairs of a side and another side or a disk whose bounding boxes overlap, in the scene and all of
/// its events. Every such pair has to be tested.
pub(super) const MAX_NEAR_PAIRS: usize = limit(20_000_000, 1_000_000);
/// The work of checking all events, in the steps of `check::work`. A step takes about 0.1 µs.
pub(super) const MAX_EVENT_WORK: usize = limit(100_000_000, 10_000_000);
