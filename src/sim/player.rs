//! Playback of a run: a playhead that can seek forward and backward, and a script that can be
//! edited.

use std::collections::VecDeque;
use std::sync::Arc;

use super::history::History;
use super::{Action, Problem, Simulation, TimedAction};
use crate::control::InputError;
use crate::geometry::Configuration;
use crate::tree::Tree;

/// How far back, in ticks, a trail reaches.
pub(crate) const TRAIL_TICKS: u64 = 150;

pub(crate) struct Player {
    /// Its script holds both the scene's events and the user's live actions.
    problem: Problem,
    /// At the playhead.
    run: Simulation,
    /// The positions one tick earlier.
    previous: Configuration,
    /// Recent positions at close spacing, which the history of a long run lacks.
    tail: VecDeque<(u64, Configuration)>,
    history: History,
    rewindable: bool,
    /// A second copy of the run, which simulates ahead of the playhead to extend the history.
    ahead: Option<Simulation>,
}

impl Player {
    /// A player that is `rewindable` keeps keyframes, so that going back is quick.
    pub(crate) fn new(problem: Problem, rewindable: bool) -> Self {
        let run = Simulation::start(&problem);
        let mut history = History::new(&run, rewindable);
        history.record(&run);
        Self {
            problem,
            previous: run.positions().clone(),
            run,
            tail: VecDeque::new(),
            history,
            rewindable,
            ahead: None,
        }
    }

    pub(super) fn is_rewindable(&self) -> bool {
        self.rewindable
    }

    pub(crate) fn problem(&self) -> &Problem {
        &self.problem
    }

    pub(crate) fn run(&self) -> &Simulation {
        &self.run
    }

    pub(crate) fn previous(&self) -> &Configuration {
        &self.previous
    }

    pub(crate) fn history(&self) -> &History {
        &self.history
    }

    pub(crate) fn step(&mut self) {
        self.step_by(Simulation::step);
    }

    /// Steps with a function that must have the same effect as [`Simulation::step`].
    pub(crate) fn step_by(&mut self, make: impl FnOnce(&mut Simulation)) {
        let x = self.run.positions();
        self.previous.copy_from(x);
        let (tick, spacing) = (self.run.ticks(), if x.disk_count() > 64 { 6 } else { 2 });
        if tick.is_multiple_of(spacing) {
            self.tail.pop_front_if(|(then, _)| *then + TRAIL_TICKS < tick);
            self.tail.push_back((tick, x.clone()));
        }
        let moved = self.run.disturbances();
        make(&mut self.run);
        if self.run.disturbances() != moved {
            self.previous.copy_from(self.run.positions());
        }
        if self.history.record(&self.run) {
            self.ahead = None;
        }
    }

    /// Simulates one more tick ahead, unless the run is over and has reached `min_tick`. Returns
    /// whether it did.
    pub(crate) fn look_ahead(&mut self, min_tick: u64) -> bool {
        let ahead = self.ahead.get_or_insert_with(|| self.run.clone());
        if ahead.is_over(None) && ahead.ticks() >= min_tick {
            return false;
        }
        ahead.step();
        self.history.record(ahead);
        true
    }

    /// A rough fraction of the run that the history covers.
    pub(crate) fn fraction_known(&self) -> f64 {
        self.ahead.as_ref().unwrap_or(&self.run).fraction_done()
    }

    /// The trees at the given ticks, which must be ascending. It simulates the run afresh.
    pub(crate) fn trees_at(&self, ticks: impl Iterator<Item = u64>) -> Vec<Tree> {
        let mut run = Simulation::start(&self.problem);
        let tree_at = |tick: u64| {
            (run.ticks()..tick).for_each(|_| run.step());
            run.tree().clone()
        };
        ticks.map(tree_at).collect()
    }

    /// Does a small piece of the work of seeking to `tick`. Returns whether the playhead is there.
    pub(crate) fn approach(&mut self, tick: u64) -> bool {
        let now = self.run.ticks();
        if tick < now
            || self
                .history
                .keyframe(tick.saturating_sub(1))
                .is_some_and(|key| key.ticks() > now + TRAIL_TICKS)
        {
            let left = self.restore(tick.saturating_sub(1));
            self.ahead.get_or_insert(left);
        } else if tick > now {
            self.step();
        }
        self.run.ticks() == tick
    }

    /// Moves the playhead to a keyframe at or before `tick`, and returns the run that it replaces.
    fn restore(&mut self, tick: u64) -> Simulation {
        let mut run = self
            .history
            .keyframe(tick)
            .cloned()
            .unwrap_or_else(|| Simulation::start(&self.problem));
        run.set_script(self.problem.script.clone());
        self.previous.copy_from(run.positions());
        self.tail.clear();
        self.history.record(&run);
        std::mem::replace(&mut self.run, run)
    }

    /// Replaces the script. If it differs before the playhead, the playhead goes back to a
    /// keyframe.
    pub(crate) fn set_script(&mut self, script: Arc<[TimedAction]>) {
        let old = std::mem::replace(&mut self.problem.script, script.clone());
        let common = TimedAction::common_prefix(&old, &script);
        let first_change = [old.get(common), script.get(common)]
            .into_iter()
            .flatten()
            .map(|event| event.tick)
            .min();
        let Some(changed) = first_change else { return };
        let now = self.run.ticks();
        self.ahead = None;
        self.history.forget_from(changed.min(now + 1));
        if self.run.events_taken() > common || changed < now {
            self.restore(now);
        } else {
            self.run.set_script(script);
            self.run.follow_script();
            self.history.record(&self.run);
        }
    }

    /// Applies a live action now. The rest of the script is replaced by the later events of
    /// `future`.
    pub(crate) fn act(&mut self, action: Action, future: &[TimedAction]) -> Result<(), InputError> {
        let (now, moved) = (self.run.ticks(), self.run.disturbances());
        let past = self.problem.script[..self.run.events_taken()].iter().cloned();
        let (event, future) =
            (TimedAction::new(now, action), future.iter().filter(|event| event.tick > now));
        self.run.apply_live_action(&event.action)?;
        self.problem.script = past.chain([event]).chain(future.cloned()).collect();
        self.run.set_script(self.problem.script.clone());
        if self.run.disturbances() != moved {
            self.previous.copy_from(self.run.positions());
        }
        self.ahead = None;
        self.history.forget_from(now);
        self.history.record(&self.run);
        Ok(())
    }

    /// The positions from tick `since` up to, but not at, the playhead.
    pub(crate) fn past(&self, since: u64) -> impl Iterator<Item = (u64, &Configuration)> {
        let until = self.tail.front().map_or(self.run.ticks(), |(tick, _)| *tick);
        let samples = self.history.samples();
        let samples = samples[samples.partition_point(|sample| sample.tick < since)..].iter();
        let old = samples
            .take_while(move |sample| sample.tick < until)
            .map(|sample| (sample.tick, &sample.x));
        old.chain(
            self.tail.iter().filter(move |(tick, _)| *tick >= since).map(|(tick, x)| (*tick, x)),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Scene;

    fn seek(player: &mut Player, tick: u64) -> Configuration {
        while !player.approach(tick) {}
        player.run().positions().clone()
    }

    fn straight_through(problem: &Problem, tick: u64) -> Configuration {
        let mut run = Simulation::start(problem);
        (0..tick).for_each(|_| run.step());
        run.positions().clone()
    }

    #[test]
    fn seeking_either_way_gives_the_state_of_a_plain_run() {
        for (name, rewindable) in [("show", true), ("show", false), ("errands", true)] {
            let problem = Scene::built_in(name).unwrap().problem().clone();
            let mut player = Player::new(problem.clone(), rewindable);
            for tick in [700, 0, 1400, 479, 480, 1321, 30, 2500] {
                assert_eq!(seek(&mut player, tick), straight_through(&problem, tick));
                (0..200).for_each(|_| _ = player.look_ahead(0));
            }
        }
    }

    #[test]
    fn another_script_changes_the_past_and_the_future() {
        let whole = Scene::built_in("show").unwrap().problem().clone();
        let mut player = Player::new(whole.clone(), true);
        for (events, tick) in [(0, 900), (2, 1500), (1, 480), (0, 480), (3, 2200), (1, 100)] {
            let problem = Problem { script: whole.script[..events].into(), ..whole.clone() };
            player.set_script(problem.script.clone());
            assert_eq!(seek(&mut player, tick), straight_through(&problem, tick));
            while player.look_ahead(0) {}
            assert!(player.history().end() >= Simulation::start(&problem).run(None).ticks);
        }
    }
}
