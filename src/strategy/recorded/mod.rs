//! Plays recorded paths as a strategy. It steers nothing: it only keeps a cluster tree up to date with the
//! positions. See docs/paths.md.

mod paths;

pub(crate) use paths::{PlacedPaths, RecordedPath, RecordedPaths, Units};

use super::local::motion::Motion;
use super::{Change, Log, Navigator, Phase, PhaseKind, Start, StrategyState, Task};
use crate::geometry::Configuration;
use crate::tick::{seconds, tick_at};
use crate::tree::Disk;

pub(super) const GUIDE: &[(&str, &str)] = &[
    (
        "Under Recorded,",
        "the disks follow paths from a file, in straight lines between its samples. Every collision is marked in red, and J jumps to the next.",
    ),
    ("The tree", "only follows them. The other strategies use it like this:"),
];

static PLAYING: Phase = Phase {
    name: "recorded paths",
    sentence: "The disks follow their recorded paths",
    kind: PhaseKind::Steering,
};

#[derive(Clone)]
pub(super) struct Recorded<const D: usize> {
    motion: Motion<D>,
    paths: PlacedPaths,
    /// Per disk: how many of its samples have been passed.
    passed: Vec<usize>,
    ticks: u64,
    last_tick: u64,
}

impl<const D: usize> Recorded<D> {
    /// Starts at time 0.
    pub(super) fn new(paths: PlacedPaths, start: Start<'_>) -> Self {
        let (passed, last_tick) = (vec![0; start.x.disk_count()], tick_at(paths.duration()));
        Self { motion: Motion::new(start), paths, passed, ticks: 0, last_tick }
    }
}

impl<const D: usize> Navigator for Recorded<D> {
    fn step(&mut self, task: &Task, x: &mut Configuration, log: &mut Log) {
        self.ticks += 1;
        // The last tick may fall short of the last sample by rounding.
        let time = if self.ticks >= self.last_tick { f64::MAX } else { seconds(self.ticks) };
        for disk in Disk::all(self.passed.len()) {
            let passed = &mut self.passed[disk];
            while self.paths.sample::<D>(disk, *passed).is_some_and(|sample| sample.0 <= time) {
                *passed += 1;
            }
            self.motion.next[disk] = self.paths.position(disk, *passed, time);
        }
        self.motion.commit(&task.disks.0, x, log);
    }

    fn strategy_state(&self) -> StrategyState<'_> {
        StrategyState {
            tree: &self.motion.live.tree,
            goal_tree: &self.motion.goal_tree,
            plan: None,
            phase: Some(&PLAYING),
            active_constraints: &[],
            overlapping: &[],
            stalled: self.ticks >= self.last_tick,
        }
    }

    fn adapt(&mut self, change: Change, _: &Task, x: &Configuration, log: &mut Log) {
        self.motion.adapt(change, x, log);
    }

    /// A recording cannot be corrected: the simulation refuses new positions.
    fn correct(&mut self, _: &Task, _: &Configuration, _: &mut Log) {}

    fn boxed_clone(&self) -> Box<dyn Navigator> {
        Box::new(self.clone())
    }
}
