//! Code shared by Direct and Orca, in which each disk steers locally: neighbour lists, paths around
//! walls, the live cluster tree, and limits on speed and lack of progress.

mod live_tree;
pub(super) mod motion;
pub(super) mod neighbours;
pub(super) mod paths;
pub(super) mod progress_timeout;
pub(super) mod straight;

/// The longest step while steering, in mean radii. It ensures that only listed neighbours can touch
/// within a tick.
pub(super) const LONGEST_STRIDE: f64 = 0.5;
