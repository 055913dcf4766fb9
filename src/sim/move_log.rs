//! When each NNI move of a run was planned, and when it was made or given up. With this, the picture of a
//! move depends only on the run's time, and is the same when playing, seeking or recording.

use super::Simulation;
use crate::tree::{Disk, Tree};

/// Larger groups make too many moves at once to follow, and get no log.
pub(crate) const MAX_LOGGED_DISKS: usize = 256;
const MAX_MOVES: usize = 30_000;

/// One move, from `((A, B), C)` to `(A, (B, C))`.
#[derive(Clone, Debug)]
pub(crate) struct LoggedMove {
    /// The disks of A, B and C, each in ascending order.
    pub(crate) triplet: [Vec<Disk>; 3],
    pub(crate) planned_at: u64,
    /// The first tick at which it was no longer planned.
    pub(crate) ended_at: Option<u64>,
    /// Whether it ended by being made.
    pub(crate) was_made: bool,
}

#[derive(Default)]
pub(super) struct MoveLog {
    /// In the order in which they were planned.
    moves: Vec<LoggedMove>,
    /// The numbers of targets, transitions and planned moves at the last tick. The plan is the same
    /// while these are.
    counts: Option<(u64, u64, usize)>,
}

impl MoveLog {
    /// Records the run's current tick, which must be the one after the last recorded.
    pub(super) fn record(&mut self, run: &Simulation) {
        let (tree, planned) = (run.tree(), run.strategy_state().moves());
        let counts = (run.targets(), run.transitions(), planned.len());
        if tree.disk_count() > MAX_LOGGED_DISKS || self.counts.replace(counts) == Some(counts) {
            return;
        }
        let sorted_members = |cluster| {
            let mut disks = tree.members(cluster).to_vec();
            disks.sort_unstable_by_key(|disk| disk.index());
            disks
        };
        let mut new = Vec::from_iter(planned.iter().map(|step| step.triplet().map(sorted_members)));
        for old in self.moves.iter_mut().filter(|old| old.ended_at.is_none()) {
            match new.iter().position(|triplet| *triplet == old.triplet) {
                Some(index) => _ = new.remove(index),
                None => {
                    old.ended_at = Some(run.ticks());
                    old.was_made = is_made(&old.triplet, tree);
                }
            }
        }
        self.moves.extend(new.into_iter().map(|triplet| LoggedMove {
            triplet,
            planned_at: run.ticks(),
            ended_at: None,
            was_made: false,
        }));
        if self.moves.len() > MAX_MOVES {
            self.moves.drain(..MAX_MOVES / 4);
        }
    }

    pub(super) fn forget_from(&mut self, tick: u64) {
        self.moves.truncate(self.moves.partition_point(|logged| logged.planned_at < tick));
        for logged in self.moves.iter_mut().filter(|logged| logged.ended_at >= Some(tick)) {
            logged.ended_at = None;
            logged.was_made = false;
        }
        self.counts = None;
    }

    /// The moves that were planned at or before `tick`.
    pub(super) fn planned_until(&self, tick: u64) -> &[LoggedMove] {
        &self.moves[..self.moves.partition_point(|logged| logged.planned_at <= tick)]
    }
}

fn is_made([_, crossing, sinking]: &[Vec<Disk>; 3], tree: &Tree) -> bool {
    tree.has(&[&crossing[..], &sinking[..]].concat())
}
