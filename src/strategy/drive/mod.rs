//! Drives: a wrapper that lets any strategy steer robots which must brake and turn. It is ours, not
//! the paper's. See docs/drives.md.
//!
//! - `model` holds a drive's limits, and `robot` moves one robot within them.
//! - `driven` turns a strategy's steps into `commands`, and `safety_filter` keeps those safe,
//!   with `margins` for real robots.
//! - For the hierarchy, `governor` lets the robots track ideal disks, and `lockstep` is its fallback.

mod commands;
mod driven;
mod governor;
mod lockstep;
mod margins;
mod model;
mod robot;
mod safety_filter;

use super::{Log, Navigator, Task};
use crate::geometry::{Configuration, with_width};
use crate::tree::Disk;
pub use model::Drive;
pub(crate) use model::{PRESETS, Preset};
pub(crate) use robot::wrapped;

/// The robots of a run that has a drive. They outlast any change of strategy.
pub(crate) trait Robots: Send + Sync {
    /// Advances the robots by one tick as the strategy guides them, and writes their positions to `x`.
    fn step(&mut self, guide: Guide<'_>, x: &mut Configuration);

    /// Advances by one tick in which the robots brake, or stand still.
    fn hold(&mut self, task: &Task, x: &mut Configuration);

    /// Where the strategy has its disks: the ideal disks that the robots track, or else the robots'
    /// stopping points as of the last tick.
    fn ideal(&self) -> &Configuration;

    /// The end of each robot's stopping path. The strategy can start afresh from there.
    fn stops(&self) -> Configuration;

    /// Call when the strategy starts afresh from `ideal`, which are the [`stops`](Self::stops).
    fn restart(&mut self, ideal: &Configuration);

    /// Call when the goals, or the headings at them, have changed.
    fn retarget(&mut self, task: &Task);

    /// Puts one robot at rest at a point, with a new heading if one is given.
    fn place(&mut self, disk: Disk, point: &[f64], heading: Option<f64>);

    /// Replaces the poses by measured ones. The robots keep their speeds. Any that overlap in `x` part
    /// toward their positions in `apart`.
    fn measure(&mut self, task: &Task, poses: Poses<'_>);

    /// What a robot did in the last tick.
    fn motion(&self, disk: Disk) -> Motion;

    /// Each robot's velocity in the last tick.
    fn velocities(&self) -> Configuration;

    fn rest(&self) -> Rest;

    /// Whether the robots follow the ideal disks in lockstep.
    fn is_in_lockstep(&self) -> bool;

    fn boxed_clone(&self) -> Box<dyn Robots>;
}

impl Clone for Box<dyn Robots> {
    fn clone(&self) -> Self {
        self.boxed_clone()
    }
}

/// The strategy that guides the robots through a tick.
pub(crate) struct Guide<'a> {
    pub(crate) navigator: &'a mut dyn Navigator,
    /// It is the same after the tick as before.
    pub(crate) task: &'a mut Task,
    /// Whether the strategy rules out collisions. If not, the drive does not prevent them either.
    pub(crate) is_safe: bool,
    pub(crate) log: &'a mut Log,
}

#[derive(Clone, Copy)]
pub(crate) struct Poses<'a> {
    pub(crate) x: &'a Configuration,
    /// `x` with its overlaps pushed apart. `None` if it has none.
    pub(crate) apart: Option<&'a Configuration>,
    /// Empty unless the drive is differential.
    pub(crate) headings: &'a [f64],
}

/// A differential drive's heading, and its command in the last tick.
#[derive(Clone, Copy)]
pub(crate) struct Motion {
    pub(crate) heading: f64,
    /// Negative while it backs up.
    pub(crate) speed: f64,
    pub(crate) turn_rate: f64,
}

/// Whether all robots stand still for good, and why.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Rest {
    No,
    AtGoals,
    /// The strategy has given up, or real robots do not follow their commands.
    GivenUp,
}

/// Robots at rest at `x`. `headings` is empty unless the drive is differential.
pub(crate) fn robots(task: &Task, x: &Configuration, headings: &[f64]) -> Box<dyn Robots> {
    with_width!(x.dimension(), D => Box::new(driven::Driven::<D>::new(task, x, headings)))
}
