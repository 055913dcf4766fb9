//! `hiernav run`: simulates a scene without a window, writes its trace or CSV, and prints a summary.

use super::args::RunOptions;
use super::progress::Progress;
use super::scenes::check_outputs;
use super::{Failure, note, print_summary, warn};
use crate::export::{Output, PositionsCsv, Trace};
use crate::scene::Scene;
use crate::sim::Simulation;
use crate::tick::seconds;
use crate::tree::Disk;
use crate::wording;

pub(super) fn run(options: &RunOptions) -> Result<(), Failure> {
    let scene = options.source.load()?;
    let (trace, csv) = (options.trace.as_deref(), options.csv.as_deref());
    check_outputs(&options.source.scene, &scene, &[trace, csv])?;
    let (problem, progress) = (scene.problem(), Progress::new());
    let mut trace = trace.map(|path| Trace::new(Output::create(path)?, problem)).transpose()?;
    let mut run = Simulation::before_events(problem);
    let mut csv = csv.map(|path| PositionsCsv::new(Output::create(path)?, &run)).transpose()?;

    loop {
        trace.iter_mut().try_for_each(|trace| trace.decisions(&run))?;
        while run.take_event() {
            if !run.skipped_last_event() {
                trace.iter_mut().try_for_each(|trace| trace.event(&run))?;
            }
        }
        trace.iter_mut().try_for_each(|trace| trace.tick(&run))?;
        let is_over = run.is_over(options.max_time);
        if is_over || is_sample_tick(run.ticks(), options.rate) {
            csv.iter_mut().try_for_each(|csv| csv.tick(&run))?;
        }
        if is_over {
            break;
        }
        if run.ticks().is_multiple_of(16) {
            progress.report("Simulating", run.fraction_done())?;
        }
        run.advance();
    }
    trace.map(Trace::finish).transpose()?;
    csv.map(PositionsCsv::finish).transpose()?;
    drop(progress);
    run.skipped_events().iter().for_each(warn);

    let summary = run.summary();
    let json = serde_json::to_string(&summary).ok().filter(|_| options.json);
    print_summary(
        &[options.trace.as_deref(), options.csv.as_deref()],
        json.unwrap_or_else(|| summary_table(&run)),
    )?;
    let failures = [collision_report(&scene, &run), (!summary.arrived).then(|| not_arrived(&run))];
    run.collision_hints().iter().for_each(note);
    match Vec::from_iter(failures.into_iter().flatten()).join("\n") {
        text if text.is_empty() => Ok(()),
        text => Err(Failure::NotDone(text)),
    }
}

/// Lists the collisions of recorded paths, if they have any.
fn collision_report(scene: &Scene, run: &Simulation) -> Option<String> {
    let all =
        run.recorded_paths().map(|_| run.collisions_so_far()).filter(|all| !all.is_empty())?;
    let name = |disk: Disk| match &scene.draft().disks[disk].label {
        Some(label) => format!("disk {disk} ({})", wording::quoted(label)),
        None => format!("disk {disk}"),
    };
    let listed = run.summary().collisions;
    let mut lines = vec![format!("{}:", wording::count(all.len(), "collision"))];
    lines.extend(
        listed.iter().map(|found| format!("  at {:.3} s, {}", found.t, found.describe(name))),
    );
    lines.extend(
        (all.len() > listed.len()).then(|| format!("  and {} more", all.len() - listed.len())),
    );
    Some(lines.join("\n"))
}

/// Says why the disks have not arrived.
fn not_arrived(run: &Simulation) -> String {
    let cause = match run.stalled() {
        true if run.recorded_paths().is_some() => "the recording has ended",
        true => "the group stopped making progress",
        false => "time ran out",
    };
    let not_arrived = wording::set(run.disks_away().map(|disk| disk.index()));
    match run.strategy_state().plan {
        Some(plan) => {
            format!("Not arrived: {cause}, with {} left.", wording::count(plan.moves_left, "move"))
        }
        None if run.stalled() => {
            format!("Not arrived: {cause}. Stuck: {not_arrived}. {}.", run.stall_reason())
        }
        None => format!("Not arrived: {cause}. Not yet at their goals: {not_arrived}."),
    }
}

/// Whether a tick is the first at or after a multiple of 1 / `rate` seconds.
fn is_sample_tick(tick: u64, rate: Option<f64>) -> bool {
    let periods = |tick: u64| rate.map_or(tick, |rate| (seconds(tick) * rate + 1e-9) as u64);
    tick == 0 || periods(tick) > periods(tick - 1)
}

/// The run's summary as aligned lines of a name and a value.
fn summary_table(run: &Simulation) -> String {
    let summary = run.summary();
    let number = |value: Option<f64>| value.map_or("-".to_owned(), wording::number);
    let rows = [
        ("disks", run.positions().disk_count().to_string()),
        ("strategy", run.strategy().to_string()),
        ("arrived", if summary.arrived { "yes" } else { "no" }.to_owned()),
        ("time", format!("{:.2} s ({} ticks)", summary.time, summary.ticks)),
        ("transitions", summary.transitions.to_string()),
        ("fallbacks", summary.fallbacks.to_string()),
        ("deadlocks", summary.deadlocks.to_string()),
        ("min clearance", number(summary.min_clearance)),
        ("wall clearance", number(summary.wall_clearance)),
        ("peak speed", number(Some(summary.peak_speed))),
        ("peak accel.", number(Some(summary.peak_acceleration))),
        ("detour", number(summary.detour)),
        ("spread", number(Some(summary.spread))),
    ];
    let collisions =
        run.recorded_paths().map(|_| ("collisions", run.collisions_so_far().len().to_string()));
    Vec::from_iter(
        rows.into_iter().chain(collisions).map(|(name, value)| format!("{name:<14} {value}")),
    )
    .join("\n")
}
