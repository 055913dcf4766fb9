//! Runs of other strategies, which follow a leading run's script and clock.

use std::sync::Arc;

use super::{Player, TimedAction};
use crate::strategy::Strategy;

#[derive(Default)]
pub(crate) struct ComparisonRuns {
    /// Each with its run, or with why it cannot have one.
    runs: Vec<(Strategy, Result<Player, String>)>,
    /// The leader's, as last taken in.
    script: Option<Arc<[TimedAction]>>,
}

impl ComparisonRuns {
    /// Takes in the strategies to compare, and the leader's script. A leader that starts from
    /// another problem needs new comparisons.
    pub(crate) fn follow(&mut self, leader: &Player, compared: &[Strategy]) {
        let problem = leader.problem();
        let wanted = compared.iter().copied().filter(|&strategy| strategy != problem.strategy);
        let is_known = self
            .script
            .replace(problem.script.clone())
            .is_some_and(|old| Arc::ptr_eq(&old, &problem.script));
        if is_known && wanted.clone().eq(self.runs.iter().map(|run| run.0)) {
            return;
        }
        let mut old = std::mem::take(&mut self.runs);
        for strategy in wanted {
            let player = old
                .iter()
                .position(|run| run.0 == strategy)
                .and_then(|place| old.remove(place).1.ok());
            let player = match player {
                Some(mut player) => problem
                    .script_for(strategy)
                    .map(|script| player.set_script(script))
                    .map(|()| player),
                None => problem
                    .under(strategy)
                    .map(|problem| Player::new(problem, leader.is_rewindable())),
            };
            self.runs.push((strategy, player));
        }
    }

    pub(crate) fn runs(&self) -> &[(Strategy, Result<Player, String>)] {
        &self.runs
    }

    pub(crate) fn players(&self) -> impl Iterator<Item = &Player> {
        self.runs.iter().flat_map(|run| &run.1)
    }

    /// Calls `work` on every player, and returns whether it held for any.
    fn any(&mut self, work: impl Fn(&mut Player) -> bool) -> bool {
        self.runs
            .iter_mut()
            .flat_map(|run| &mut run.1)
            .fold(false, |held, player| work(player) | held)
    }

    /// [`Player::approach`] for all and their leader.
    pub(crate) fn approach(&mut self, leader: &mut Player, tick: u64) -> bool {
        leader.approach(tick) & !self.any(|player| !player.approach(tick))
    }

    /// [`Player::look_ahead`] for all and their leader, to the end of the longest run.
    pub(crate) fn look_ahead(&mut self, leader: &mut Player, least: u64) -> bool {
        let least = least.max(self.end(leader));
        leader.look_ahead(least) | self.any(|player| player.look_ahead(least))
    }

    /// The last tick that any of them, or the leader, knows.
    pub(crate) fn end(&self, leader: &Player) -> u64 {
        self.players().map(|player| player.history().end()).fold(leader.history().end(), u64::max)
    }
}
