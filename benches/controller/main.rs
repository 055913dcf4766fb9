//! Prints the controller's tables in docs/benchmarks.md.

#[path = "../../tests/support/audit.rs"]
mod audit;
mod deadlocks;
mod drives;
#[path = "../../tests/support/layouts.rs"]
mod layouts;
#[path = "../support/measure.rs"]
mod measure;
mod paths;
#[path = "../../tests/support/puzzles.rs"]
mod puzzles;
#[path = "../../tests/support/robots.rs"]
mod robots;
mod walls;
#[path = "../../tests/support/worlds.rs"]
mod worlds;

use std::time::Instant;

use hiernav::{Simulation, Strategy, Summary};
use layouts::{Points, grid, random_task, ring, simulation};
use measure::{header, median, peak_megabytes};

type Task = (Points, Points);

fn start(strategy: Strategy, (start, goal): &Task) -> Simulation {
    simulation(strategy, &vec![1.0; start.len()], start, goal)
}

/// A whole run, and the seconds that it took.
fn timed(strategy: Strategy, task: &Task) -> (Summary, f64) {
    let (mut run, clock) = (start(strategy, task), Instant::now());
    (run.run(None), clock.elapsed().as_secs_f64())
}

/// Runs the sections that are named on the command line, or all.
fn main() {
    // The large runs come first, so that the peak of memory is theirs.
    let sections: [(&str, fn()); 8] = [
        ("speed", speed),
        ("maps", walls::speed),
        ("assign", assignment),
        ("open", paths::open),
        ("walls", walls::paths),
        ("puzzles", deadlocks::puzzles),
        ("crowds", deadlocks::crowds),
        ("drives", drives::drives),
    ];
    let wanted = Vec::from_iter(std::env::args().skip(1).filter(|word| !word.starts_with('-')));
    let is_wanted = |name: &str| wanted.is_empty() || wanted.iter().any(|word| word == name);
    sections.into_iter().filter(|section| is_wanted(section.0)).for_each(|section| section.1());
}

/// Seconds for a tick of Orca, over its first 30 simulated seconds.
fn orca_cost(task: &Task) -> f64 {
    let (mut run, clock) = (start(Strategy::Orca, task), Instant::now());
    let ticks = run.run(Some(30.0)).ticks;
    clock.elapsed().as_secs_f64() / ticks as f64
}

fn speed() {
    let columns = [
        "Disks",
        "Strategy",
        "Arrived",
        "Time",
        "Detour",
        "µs a tick",
        "ORCA µs",
        "Ratio",
        "Peak MB",
    ];
    header("Speed", &columns);
    let both = [Strategy::Compact, Strategy::Direct];
    for (count, seeds, strategies) in
        [(128, 5, &both[..]), (1024, 5, &both), (10_000, 1, &both[1..])]
    {
        let tasks = Vec::from_iter((0..seeds).map(|seed| random_task(count, seed)));
        let theirs = 1e6 * median(tasks.iter().map(orca_cost));
        for &strategy in strategies {
            let runs = Vec::from_iter(tasks.iter().map(|task| timed(strategy, task)));
            let ours = 1e6 * median(runs.iter().map(|(run, wall)| wall / run.ticks as f64));
            println!(
                "| {count} | {strategy} | {}/{seeds} | {:.0} | {:.2} | {ours:.0} | {theirs:.0} | {:.2} | {:.0} |",
                runs.iter().filter(|run| run.0.arrived).count(),
                median(runs.iter().map(|run| run.0.time)),
                median(runs.iter().filter_map(|run| run.0.detour)),
                ours / theirs,
                peak_megabytes("self"),
            );
        }
    }
}

fn assignment() {
    header(
        "Assignment",
        &["Disks", "Random to random (s)", "Grid to ring (s)", "On a map of 64 by 64 (s)"],
    );
    for count in [1000, 2000] {
        let [random, formed] = [random_task(count, 0), (grid(count, 3.0), ring(count, 3.0))]
            .map(|task| paths::text("assign: true", &task));
        let (_, rows) = walls::map("random-64-64-10", worlds::random_map(64, 0.1));
        let mapped = worlds::on_map(&rows, count, 0).text().replacen('(', "(assign: true, ", 1);
        let [random, formed, mapped] = [random, formed, mapped].map(|text| {
            let clock = Instant::now();
            text.parse::<hiernav::Scene>().expect("the scene is valid");
            clock.elapsed().as_secs_f64()
        });
        println!("| {count} | {random:.2} | {formed:.2} | {mapped:.2} |");
    }
}
