//! Comparison runs: the same problem under other strategies, in step with the main run (the
//! leader).

use std::sync::Arc;

use super::{Player, TimedAction};
use crate::strategy::Strategy;

#[derive(Default)]
pub(crate) struct ComparisonRuns {
    /// Each strategy with its run, or with the reason why it does not support the problem.
    runs: Vec<(Strategy, Result<Player, String>)>,
    /// The leader's script at the last call of `follow`.
    script: Option<Arc<[TimedAction]>>,
}

impl ComparisonRuns {
    /// Updates the runs to match the strategies to compare and the leader's script. If the leader
    /// starts from another problem, create new comparison runs instead.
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

    /// Calls `work` on every player, and returns whether any call returned true.
    fn any(&mut self, work: impl Fn(&mut Player) -> bool) -> bool {
        self.runs
            .iter_mut()
            .flat_map(|run| &mut run.1)
            .fold(false, |any, player| work(player) | any)
    }

    /// [`Player::approach`] for all and their leader.
    pub(crate) fn approach(&mut self, leader: &mut Player, tick: u64) -> bool {
        leader.approach(tick) & !self.any(|player| !player.approach(tick))
    }

    /// [`Player::look_ahead`] for all and their leader, to the end of the longest run.
    pub(crate) fn look_ahead(&mut self, leader: &mut Player, min_tick: u64) -> bool {
        let min_tick = min_tick.max(self.end(leader));
        leader.look_ahead(min_tick) | self.any(|player| player.look_ahead(min_tick))
    }

    /// The last tick that any of the runs, or the leader, has simulated.
    pub(crate) fn end(&self, leader: &Player) -> u64 {
        self.players().map(|player| player.history().end()).fold(leader.history().end(), u64::max)
    }
}
