//! Prints the controller's tables in docs/benchmarks.md.

#[path = "../../tests/support/layouts.rs"]
mod layouts;
#[path = "../support/measure.rs"]
mod measure;
mod orca;

use std::time::{Duration, Instant};

use hiernav::{Simulation, Strategy, Summary, TICK};
use layouts::{Points, Random, distance, grid, line, opposite, ring, simulation};
use measure::{header, median, peak_megabytes};
use orca::Orca;

type Task = (Points, Points);

fn random(count: usize, seed: u64) -> Task {
    let mut random = Random(seed);
    (random.fifth_covered(count), random.fifth_covered(count))
}

fn start(strategy: Strategy, (start, goal): &Task) -> Simulation {
    simulation(strategy, &vec![1.0; start.len()], start, goal)
}

/// A whole run, and the seconds that it took.
fn timed(strategy: Strategy, task: &Task) -> (Summary, f64) {
    let (mut run, clock) = (start(strategy, task), Instant::now());
    (run.run(None), clock.elapsed().as_secs_f64())
}

fn main() {
    // First, so that the peak of memory is this run's.
    large_run();
    tick_cost();
    path_quality();
    beside_orca();
}

fn large_run() {
    header(
        "1,024 random disks",
        &["Arrived", "Simulated s", "Wall s", "Times real time", "Peak MB"],
    );
    let (Summary { arrived, time, .. }, wall) = timed(Strategy::Compact, &random(1024, 0));
    println!(
        "| {arrived} | {time:.0} | {wall:.2} | {:.0} | {:.0} |",
        time / wall,
        peak_megabytes("self")
    );
}

fn tick_cost() {
    header("Cost of a tick", &["Disks", "Compact µs", "ORCA µs", "Ratio"]);
    let costs = [128, 1024].map(|count| {
        let samples = Vec::from_iter((0..5).map(|seed| {
            let task = random(count, seed);
            let (summary, wall) = timed(Strategy::Compact, &task);
            let (mut orca, mut ticks, clock) = (Orca::new(&task.0, &task.1), 0, Instant::now());
            while ticks < 1800 && !orca.arrived() {
                orca.step();
                ticks += 1;
            }
            [wall / summary.ticks as f64, clock.elapsed().as_secs_f64() / f64::from(ticks)]
        }));
        let [ours, theirs] = [0, 1].map(|k| 1e6 * median(samples.iter().map(|sample| sample[k])));
        println!("| {count} | {ours:.1} | {theirs:.1} | {:.2} |", ours / theirs);
        ours
    });
    println!("\nA tick's cost grows as n^{:.2}.", (costs[1] / costs[0]).log(8.0));
}

fn path_quality() {
    header(
        "Path quality",
        &["Disks", "Strategy", "Arrived", "Transitions", "Time", "Detour", "Spread"],
    );
    for count in [16, 32, 64, 128] {
        for strategy in layouts::STRATEGIES {
            let runs = Vec::from_iter((0..20).map(|seed| timed(strategy, &random(count, seed)).0));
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

fn with_compact(task: &Task) -> Outcome {
    let (run, wall) = timed(Strategy::Compact, task);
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
        ("32 random", (0..10).map(|seed| random(32, seed)).collect()),
        ("128 random", (0..10).map(|seed| random(128, seed)).collect()),
        (
            "Rings of 8 to 64, to opposite points",
            [8, 16, 24, 32, 64].map(|n| reflected(ring(n, 4.0))).into(),
        ),
        ("Lines of 4 to 32, reversed", [4, 8, 12, 16, 32].map(|n| reflected(line(n, 4.0))).into()),
        ("36 on a grid 2.2 apart, shuffled", (0..10).map(shuffled).collect()),
    ];
    for (family, tasks) in families {
        for (name, method) in
            [("Compact", with_compact as fn(&Task) -> Outcome), ("ORCA", with_orca)]
        {
            let runs = Vec::from_iter(tasks.iter().map(method));
            let arrived = Vec::from_iter(runs.iter().filter(|run| run.arrived));
            let of = |figure: fn(&Outcome) -> f64| match arrived.len() {
                0 => "-".to_owned(),
                _ => format!("{:.1}", median(arrived.iter().map(|run| figure(run)))),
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
