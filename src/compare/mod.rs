//! `hiernav compare`: runs several strategies on many scenes, in parallel. The runs are
//! independent, so the results are the same for any number of threads.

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

/// The largest number of runs (scenes times strategies) in one comparison.
pub(crate) const MAX_RUNS: usize = 100_000;

/// One scene of a comparison.
pub(crate) enum Case {
    /// An existing scene, with the name that the user gave for it.
    Given(String, Arc<Scene>),
    /// A scene that is generated just before it runs, so that few scenes are in memory at once.
    Generated(Generator),
}

/// The result of one strategy on one scene.
pub(crate) struct Row<'a> {
    case: &'a Case,
    strategy: Strategy,
    outcome: Result<Summary, String>,
    /// A sentence for each event that could not act.
    skipped_events: Vec<String>,
}

/// A batch of runs: every strategy on every scene.
pub(crate) struct Batch {
    pub(crate) cases: Vec<Case>,
    pub(crate) strategies: Vec<Strategy>,
    /// Overrides each scene's initial speed limit.
    pub(crate) max_speed: Option<f64>,
    pub(crate) max_time: Option<f64>,
}

impl Batch {
    /// Returns one row per run, ordered by scene and then by strategy. `on_progress` receives the
    /// fraction of runs done, and cancels the batch by returning an error.
    pub(crate) fn run(
        &self,
        threads: usize,
        on_progress: impl Fn(f64) -> Result<(), ExportError> + Sync,
    ) -> Result<Vec<Row<'_>>, ExportError> {
        let runs = Vec::from_iter(self.cases.iter().flat_map(|case| {
            self.strategies.iter().map(move |&strategy| (case, strategy, OnceLock::new()))
        }));
        let (next, done) = (AtomicUsize::new(0), AtomicUsize::new(0));
        let report = || on_progress(done.load(Relaxed) as f64 / runs.len() as f64);
        let work = || {
            while let Some((case, strategy, outcome)) =
                runs.get(next.fetch_add(1, Relaxed)).filter(|_| report().is_ok())
            {
                let run = catch_unwind(AssertUnwindSafe(|| {
                    self.run_one(case, *strategy, || report().is_ok())
                }));
                outcome.get_or_init(|| {
                    run.unwrap_or(Err("the run failed, because of a bug in hiernav".to_owned()))
                });
                done.fetch_add(1, Relaxed);
            }
        };
        thread::run_on_threads(threads.min(runs.len()), work);
        report()?;
        Ok(runs
            .into_iter()
            .filter_map(|(case, strategy, outcome)| {
                let (outcome, skipped_events) = match outcome.into_inner()? {
                    Ok((summary, skipped)) => (Ok(summary), skipped),
                    Err(error) => (Err(error), Vec::new()),
                };
                Some(Row { case, strategy, outcome, skipped_events })
            })
            .collect())
    }

    /// Runs one strategy on one scene, and returns its summary and its skipped events. Stops
    /// early if `should_continue` returns false.
    fn run_one(
        &self,
        case: &Case,
        strategy: Strategy,
        should_continue: impl Fn() -> bool,
    ) -> Result<(Summary, Vec<String>), String> {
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
        while !run.is_over(self.max_time) && (!run.ticks().is_multiple_of(256) || should_continue())
        {
            run.step();
        }
        Ok((run.summary(), run.skipped_events().iter().map(ToString::to_string).collect()))
    }
}
