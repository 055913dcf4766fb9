//! Chooses the NNI moves to show at one instant. The canvas, the tree and the status line all show these.

use std::cmp::Reverse;

use crate::sim::{LoggedMove, Player, Simulation};
use crate::tree::{Cluster, Tree};

/// How long a move stays in view after it has been made, in ticks.
const LINGER_TICKS: u64 = 30;
/// A move that was under way for less than this does not stay. It was hardly seen, and a quick series of
/// such moves would flicker.
const MIN_TICKS_TO_LINGER: u64 = 20;

/// One move, from `((A, B), C)` to `(A, (B, C))`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ShownMove {
    /// A, B and C, as clusters of the current tree.
    pub(crate) triplet: [Cluster; 3],
    /// For a move that has been made, how much of its time in view has passed, from 0 to 1.
    pub(crate) since_made: Option<f64>,
}

impl ShownMove {
    /// The cluster of A, B and C together, which the move does not change.
    pub(crate) fn whole(&self, tree: &Tree) -> Cluster {
        let [a, b, c] = self.triplet;
        tree.common_ancestor(tree.common_ancestor(a, b), c)
    }

    /// `None` if the move is not in view at `ticks`, or if later moves have taken its clusters apart.
    fn of(logged: &LoggedMove, player: &Player, ticks: f64) -> Option<Self> {
        let (tree, now) = (player.run().tree(), player.run().ticks());
        let since_made = match logged.ended_at.filter(|&end| end <= now) {
            None => None,
            Some(end)
                if logged.was_made
                    && now < end + LINGER_TICKS
                    && end >= logged.planned_at + MIN_TICKS_TO_LINGER =>
            {
                Some((ticks - end as f64).max(0.0) / LINGER_TICKS as f64)
            }
            Some(_) => return None,
        };
        let cluster = |role: usize| {
            let disks = &logged.triplet[role];
            tree.home_of(disks).filter(|&home| tree.size(home) == disks.len())
        };
        Some(Self { triplet: [cluster(0)?, cluster(1)?, cluster(2)?], since_made })
    }
}

/// Only the largest move under way, which is the one that the portal inspector explains.
pub(super) fn largest_under_way(run: &Simulation) -> Vec<ShownMove> {
    let lead = run.strategy_state().lead();
    Vec::from_iter(lead.map(|step| ShownMove { triplet: step.triplet(), since_made: None }))
}

/// The moves to show, with the one that the status line names first.
///
/// A move that has just been made comes before those under way, and a larger one before a smaller. No two
/// share a disk, since outlines within outlines cannot be read.
pub(super) fn choose(player: &Player, ticks: f64) -> Vec<ShownMove> {
    let (run, tree) = (player.run(), player.run().tree());
    let logged = player.history().moves_planned_until(run.ticks()).iter();
    let mut candidates =
        Vec::from_iter(logged.filter_map(|logged| ShownMove::of(logged, player, ticks)));
    if candidates.is_empty() {
        // A large group has no log.
        return largest_under_way(run);
    }
    let size = |shown: &ShownMove| tree.size(shown.whole(tree));
    // Among many disks, small moves are made all the time, and must not hide the large ones.
    let is_few = tree.disk_count() <= 36;
    candidates.sort_by_key(|shown| Reverse((is_few && shown.since_made.is_some(), size(shown))));
    let max_count = if is_few { 3 } else { 1 };
    let mut chosen: Vec<ShownMove> = Vec::new();
    for candidate in candidates {
        let whole = candidate.whole(tree);
        let shares_disks = |other: &ShownMove| {
            tree.contains(other.whole(tree), whole) || tree.contains(whole, other.whole(tree))
        };
        if chosen.len() < max_count && !chosen.iter().any(shares_disks) {
            chosen.push(candidate);
        }
    }
    chosen
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::Scene;

    fn shown(player: &Player) -> Vec<ShownMove> {
        choose(player, player.run().ticks() as f64)
    }

    #[test]
    fn what_is_shown_is_true_of_the_tree_and_the_same_after_seeking() {
        for name in ["welcome", "paper-16", "tight-grid", "show"] {
            let problem = Scene::built_in(name).unwrap().problem().clone();
            let (mut player, mut seen) = (Player::new(problem, true), Vec::new());
            for _ in 0..1500 {
                let (tree, moves) = (player.run().tree(), shown(&player));
                let planned = player.run().strategy_state().moves();
                assert!(planned.is_empty() || !moves.is_empty(), "{name}");
                for ShownMove { triplet, since_made } in &moves {
                    let is_planned = planned.iter().any(|step| step.triplet() == *triplet);
                    assert_eq!(is_planned, since_made.is_none(), "{name}");
                    if *since_made == Some(0.0) {
                        assert_eq!(tree.sibling(triplet[1]), Some(triplet[2]), "{name}");
                    }
                }
                seen.push(moves);
                player.step();
            }
            assert!(seen.iter().flatten().any(|shown| shown.since_made.is_some()), "{name}");
            for tick in (0..1500).rev().step_by(37) {
                while !player.approach(tick as u64) {}
                assert_eq!(shown(&player), seen[tick], "{name} at {tick}");
            }
        }
    }
}
