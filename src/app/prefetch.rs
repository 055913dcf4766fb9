//! Works out a heavy run's next ticks on a second thread, while the first one draws.
//! A run depends only on its script, so they are the ticks that stepping would give.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, TryRecvError};

use crate::platform::thread;
use crate::sim::{Player, Simulation, TimedAction};

/// How many ticks may wait to be taken.
const LEAD: usize = 2;

struct Thread {
    /// What it runs, and the tick that it has handed over last. It ends once nobody listens.
    script: Arc<[TimedAction]>,
    tick: u64,
    ticks: Receiver<Simulation>,
}

#[derive(Default)]
pub(super) struct Prefetch(Option<Thread>);

impl Prefetch {
    /// Steps the player if its next tick is ready. Returns whether it was.
    pub(super) fn step(&mut self, player: &mut Player) -> bool {
        let (script, tick) = (&player.problem().script, player.run().ticks());
        self.0.take_if(|thread| thread.tick != tick || !Arc::ptr_eq(&thread.script, script));
        let thread = self.0.get_or_insert_with(|| {
            let ((sender, ticks), mut run) = (mpsc::sync_channel(LEAD), player.run().clone());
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
            Thread { script: script.clone(), tick, ticks }
        });
        match thread.ticks.try_recv() {
            Ok(next) => player.step_by(|run| *run = next),
            Err(TryRecvError::Empty) => return false,
            Err(TryRecvError::Disconnected) => player.step(),
        }
        thread.tick += 1;
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::Scene;
    use crate::sim::Action;

    #[test]
    fn it_gives_the_ticks_of_plain_stepping_through_events_edits_and_seeks() {
        let problem = Scene::built_in("show").unwrap().problem().clone();
        let [mut plain, mut led] = [(); 2].map(|()| Player::new(problem.clone(), true));
        let mut prefetch = Prefetch::default();
        for round in 0..900 {
            for player in [&mut plain, &mut led] {
                match round {
                    100 => player.act(Action::MaxSpeed(Some(2.0)), &problem.script).unwrap(),
                    200 => while !player.approach(150) {},
                    _ => {}
                }
            }
            plain.step();
            while !prefetch.step(&mut led) {
                thread::sleep(std::time::Duration::ZERO);
            }
            assert_eq!(
                (plain.run().summary(), plain.run().positions()),
                (led.run().summary(), led.run().positions())
            );
        }
    }
}
