//! Runs strategies on many scenes, on all cores. Each run stands alone, so the rows are the same
//! for any number of threads.

mod table;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use crate::export::ExportError;
use crate::platform::thread;
use crate::scene::{Generator, Scene};
use crate::sim::{Problem, Simulation, Summary};
use crate::strategy::Strategy;
pub(crate) use table::{csv, groups, json, table};

pub(crate) const MAX_RUNS: usize = 100_000;

pub(crate) enum Case {
    /// With the name that it was asked for by.
    Given(String, Arc<Scene>),
    /// It is made when its turn comes, so that a sweep holds few scenes at a time.
    Generated(Generator),
}

pub(crate) struct Row<'a> {
    case: &'a Case,
    strategy: Strategy,
    outcome: Result<Summary, String>,
}

pub(crate) struct Sweep {
    pub(crate) cases: Vec<Case>,
    pub(crate) strategies: Vec<Strategy>,
    /// In place of the scenes', at their start.
    pub(crate) max_speed: Option<f64>,
    pub(crate) max_time: Option<f64>,
}

impl Sweep {
    /// By case, then by strategy. `watcher` hears of the share that is done, and fails if the work is to stop.
    pub(crate) fn run(
        &self,
        threads: usize,
        watcher: impl Fn(f64) -> Result<(), ExportError> + Sync,
    ) -> Result<Vec<Row<'_>>, ExportError> {
        let runs = Vec::from_iter(self.cases.iter().flat_map(|case| {
            self.strategies.iter().map(move |&strategy| (case, strategy, OnceLock::new()))
        }));
        let (next, done) = (AtomicUsize::new(0), AtomicUsize::new(0));
        let report = || watcher(done.load(Relaxed) as f64 / runs.len() as f64);
        let work = || {
            while let Some((case, strategy, outcome)) =
                runs.get(next.fetch_add(1, Relaxed)).filter(|_| report().is_ok())
            {
                let run = catch_unwind(AssertUnwindSafe(|| {
                    self.single(case, *strategy, || report().is_ok())
                }));
                outcome.get_or_init(|| {
                    run.unwrap_or(Err("the run failed, which is a fault of hiernav".to_owned()))
                });
                done.fetch_add(1, Relaxed);
            }
        };
        thread::run_on_threads(threads.min(runs.len()), work);
        report()?;
        Ok(runs
            .into_iter()
            .filter_map(|(case, strategy, outcome)| {
                Some(Row { case, strategy, outcome: outcome.into_inner()? })
            })
            .collect())
    }

    fn single(
        &self,
        case: &Case,
        strategy: Strategy,
        goes_on: impl Fn() -> bool,
    ) -> Result<Summary, String> {
        let problem = match case {
            Case::Given(_, scene) => scene.problem().under(strategy)?,
            Case::Generated(generator) => {
                generator.scene().map_err(|error| error.to_string())?.problem().under(strategy)?
            }
        };
        problem.disks.check_speed(self.max_speed).map_err(|error| error.to_string())?;
        let mut run = Simulation::start(&Problem {
            max_speed: self.max_speed.or(problem.max_speed),
            ..problem
        });
        while !run.is_over(self.max_time) && (!run.ticks().is_multiple_of(256) || goes_on()) {
            run.step();
        }
        Ok(run.summary())
    }
}
