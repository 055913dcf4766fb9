//! Computes the next ticks of a large run on a second thread while the main thread draws.
//!
//! A run is determined by its script of timed actions, so the result equals ordinary stepping.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, TryRecvError};

use crate::platform::thread;
use crate::sim::{Player, Simulation, TimedAction};

/// How many ticks the worker may compute in advance.
const MAX_QUEUED_TICKS: usize = 2;

/// The prefetch thread. It exits when this is dropped, because its channel closes.
struct Worker {
    /// The script that the worker simulates. An edit replaces the script and so the worker.
    script: Arc<[TimedAction]>,
    /// The last tick received from the worker.
    tick: u64,
    ticks: Receiver<Simulation>,
}

#[derive(Default)]
pub(super) struct Prefetch(Option<Worker>);

impl Prefetch {
    /// Steps the player if its next tick is ready. Returns whether it was.
    pub(super) fn step(&mut self, player: &mut Player) -> bool {
        let (script, tick) = (&player.problem().script, player.run().ticks());
        self.0.take_if(|worker| worker.tick != tick || !Arc::ptr_eq(&worker.script, script));
        let worker = self.0.get_or_insert_with(|| {
            let ((sender, ticks), mut run) =
                (mpsc::sync_channel(MAX_QUEUED_TICKS), player.run().clone());
            let work = move || {
                while sender
                    .send({
                        run.step();
                        run.clone()
                    })
                    .is_ok()
                {}
            };
            thread::try_spawn(work);
            Worker { script: script.clone(), tick, ticks }
        });
        match worker.ticks.try_recv() {
            Ok(next) => player.step_by(|run| *run = next),
            Err(TryRecvError::Empty) => return false,
            Err(TryRecvError::Disconnected) => player.step(),
        }
        worker.tick += 1;
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::Scene;
    use crate::sim::Action;

    #[test]
    fn prefetching_matches_plain_stepping_across_events_edits_and_seeks() {
        let problem = Scene::built_in("show").unwrap().problem().clone();
        let [mut plain, mut prefetched] = [(); 2].map(|()| Player::new(problem.clone(), true));
        let mut prefetch = Prefetch::default();
        for round in 0..900 {
            for player in [&mut plain, &mut prefetched] {
                match round {
                    100 => player.act(Action::MaxSpeed(Some(2.0)), &problem.script).unwrap(),
                    200 => while !player.approach(150) {},
                    _ => {}
                }
            }
            plain.step();
            while !prefetch.step(&mut prefetched) {
                thread::sleep(std::time::Duration::ZERO);
            }
            assert_eq!(
                (plain.run().summary(), plain.run().positions()),
                (prefetched.run().summary(), prefetched.run().positions())
            );
        }
    }
}
