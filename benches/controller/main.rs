//! Prints the controller's tables in docs/benchmarks.md.

mod direct;
#[path = "../../tests/support/layouts.rs"]
mod layouts;
#[path = "../support/measure.rs"]
mod measure;
mod orca;
mod walls;
#[path = "../../tests/support/worlds.rs"]
mod worlds;

use std::time::{Duration, Instant};

use hiernav::{Simulation, Strategy, Summary, TICK};
use layouts::{Points, Random, distance, grid, line, opposite, random_task, ring, simulation};
use measure::{header, median, peak_megabytes};
use orca::Orca;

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
    let sections: [(&str, fn()); 7] = [
        ("speed", speed),
        ("maps", walls::speed),
        ("assign", assignment),
        ("direct", direct::paths),
        ("walls", walls::paths),
        ("paths", path_quality),
        ("orca", beside_orca),
    ];
    let wanted = Vec::from_iter(std::env::args().skip(1).filter(|word| !word.starts_with('-')));
    let is_wanted = |name: &str| wanted.is_empty() || wanted.iter().any(|word| word == name);
    sections.into_iter().filter(|section| is_wanted(section.0)).for_each(|section| section.1());
}

/// Seconds for a step of ORCA, over its first 30 simulated seconds.
fn orca_cost((start, goal): &Task) -> f64 {
    let (mut orca, mut ticks, clock) = (Orca::new(start, goal), 0, Instant::now());
    while ticks < 1800 && !orca.arrived() {
        orca.step();
        ticks += 1;
    }
    clock.elapsed().as_secs_f64() / f64::from(ticks)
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
    header("Assignment", &["Disks", "Random to random (s)", "Grid to ring (s)"]);
    for count in [1000, 2000] {
        let [random, formed] =
            [random_task(count, 0), (grid(count, 3.0), ring(count, 3.0))].map(|(start, goal)| {
                let disks =
                    start.iter().zip(&goal).map(|(a, b)| format!("(start: {a:?}, goal: {b:?}),"));
                let (text, clock) = (
                    format!("(assign: true, disks: [{}])", String::from_iter(disks)),
                    Instant::now(),
                );
                text.parse::<hiernav::Scene>().expect("the scene is sound");
                clock.elapsed().as_secs_f64()
            });
        println!("| {count} | {random:.2} | {formed:.2} |");
    }
}

fn path_quality() {
    header(
        "Path quality",
        &["Disks", "Strategy", "Arrived", "Transitions", "Time", "Detour", "Spread"],
    );
    for count in [16, 32, 64, 128] {
        for strategy in layouts::PLANNERS {
            let runs =
                Vec::from_iter((0..20).map(|seed| timed(strategy, &random_task(count, seed)).0));
            let of = |figure: fn(&Summary) -> f64| median(runs.iter().map(figure));
            println!(
                "| {count} | {strategy} | {}/20 | {:.0} | {:.0} | {:.1} | {:.2} |",
                runs.iter().filter(|run| run.arrived).count(),
                of(|run| run.transitions as f64),
                of(|run| run.time),
                of(|run| run.detour.unwrap_or(f64::NAN)),
                of(|run| run.spread),
            );
        }
    }
}

struct Outcome {
    arrived: bool,
    overlap: f64,
    time: f64,
    detour: f64,
    /// Seconds of computing for a tick.
    cost: f64,
}

fn with(strategy: Strategy, task: &Task) -> Outcome {
    let (run, wall) = timed(strategy, task);
    Outcome {
        arrived: run.arrived,
        overlap: run.min_clearance.map_or(0.0, |gap| (-gap).max(0.0)),
        time: run.time,
        detour: run.detour.unwrap_or(f64::NAN),
        cost: wall / run.ticks as f64,
    }
}

/// ORCA gets 300 simulated seconds.
fn with_orca((start, goal): &Task) -> Outcome {
    let (mut orca, mut ticks, mut overlap, mut wall) =
        (Orca::new(start, goal), 0.0, 0.0_f64, Duration::ZERO);
    while ticks * TICK < 300.0 && !orca.arrived() {
        let clock = Instant::now();
        orca.step();
        wall += clock.elapsed();
        overlap = overlap.max(orca.overlap());
        ticks += 1.0;
    }
    let straight: f64 = start.iter().zip(goal).map(|(a, b)| distance(a, b)).sum();
    let (time, detour, cost) = (ticks * TICK, orca.travel / straight, wall.as_secs_f64() / ticks);
    Outcome { arrived: orca.arrived(), overlap, time, detour, cost }
}

fn beside_orca() {
    header(
        "Beside ORCA",
        &["Scenes", "Method", "Arrived", "Deepest overlap", "Time", "Detour", "µs a tick"],
    );
    let reflected = |points: Points| (points.clone(), opposite(&points));
    let shuffled = |seed: u64| (grid(36, 2.2), Random(seed).shuffled(grid(36, 2.2)));
    let families: [(&str, Vec<Task>); 5] = [
        ("32 random", (0..10).map(|seed| random_task(32, seed)).collect()),
        ("128 random", (0..10).map(|seed| random_task(128, seed)).collect()),
        (
            "Rings of 8 to 64, to opposite points",
            [8, 16, 24, 32, 64].map(|n| reflected(ring(n, 4.0))).into(),
        ),
        ("Lines of 4 to 32, reversed", [4, 8, 12, 16, 32].map(|n| reflected(line(n, 4.0))).into()),
        ("36 on a grid 2.2 apart, shuffled", (0..10).map(shuffled).collect()),
    ];
    for (family, tasks) in families {
        for strategy in [Some(Strategy::Compact), Some(Strategy::Direct), None] {
            let name = strategy.map_or("ORCA".to_owned(), |strategy| strategy.to_string());
            let method =
                |task: &Task| strategy.map_or_else(|| with_orca(task), |ours| with(ours, task));
            let runs = Vec::from_iter(tasks.iter().map(method));
            let arrived = Vec::from_iter(runs.iter().filter(|run| run.arrived));
            let of = |figure: fn(&Outcome) -> f64| match arrived.len() {
                0 => "-".to_owned(),
                _ => format!("{:.2}", median(arrived.iter().map(|run| figure(run)))),
            };
            println!(
                "| {family} | {name} | {}/{} | {:.3} | {} | {} | {:.1} |",
                arrived.len(),
                runs.len(),
                runs.iter().map(|run| run.overlap).fold(0.0, f64::max),
                of(|run| run.time),
                of(|run| run.detour),
                1e6 * median(runs.iter().map(|run| run.cost)),
            );
        }
    }
}
