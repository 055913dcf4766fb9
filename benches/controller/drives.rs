//! What drives cost, in time to arrival and in computation, and how the closed loop copes with faults.

use std::time::Instant;

use hiernav::{Drive, Status, Strategy};

use crate::layouts::{Random, grid, random_task};
use crate::measure::{header, median};
use crate::puzzles::{Placement, puzzle};
use crate::robots::*;
use crate::worlds::World;

const DRIVES: [(&str, Drive); 3] = [
    ("Differential, W 5.2, A 40", TURTLEBOT),
    ("Holonomic, A 12.5", holonomic(12.5)),
    ("Holonomic, A 4", holonomic(4.0)),
];

pub fn drives() {
    arrival_times();
    tick_costs();
    let runs = (0..100).map(|seed| {
        puzzle(seed, Placement::Turned).with_drive(SMALL_TURTLEBOT).scene().simulation().run(None)
    });
    let times = Vec::from_iter(runs.filter(|run| run.arrived).map(|run| run.time));
    println!(
        "\n{} of 100 puzzles arrived, in a median of {:.1} s.",
        times.len(),
        median(times.iter().copied())
    );
    closed_loop();
}

fn arrival_times() {
    let columns = [
        "Drive",
        "Direct, 32",
        "Direct, 64",
        "Direct, 128",
        "Direct, grid",
        "Paper, 8",
        "Compact, 16",
    ];
    header("Time over that of ideal disks", &columns);
    let families: [fn(u64) -> World; 6] = [
        |seed| World::open(random_task(32, seed), Strategy::Direct),
        |seed| World::open(random_task(64, seed), Strategy::Direct),
        |seed| World::open(random_task(128, seed), Strategy::Direct),
        |seed| World::open((grid(25, 2.6), Random(seed).shuffled(grid(25, 2.6))), Strategy::Direct),
        |seed| World::open(random_task(8, seed), Strategy::Paper),
        |seed| World::open(random_task(16, seed), Strategy::Compact),
    ];
    let time = |world: World| {
        let summary = world.scene().simulation().run(None);
        assert!(summary.arrived && summary.min_clearance >= Some(0.0));
        summary.time
    };
    for (name, drive) in DRIVES {
        let ratio = |family: fn(u64) -> World| {
            median((0..20).map(|seed| time(family(seed).with_drive(drive)) / time(family(seed))))
        };
        println!(
            "| {name} | {} |",
            families.map(|family| format!("{:.2}", ratio(family))).join(" | ")
        );
    }
}

/// Whole runs for 128 disks, and the first 30 s for 10,000.
fn tick_costs() {
    header(
        "The cost of a tick",
        &["Disks", "Strategy", "No drive (µs)", "Differential (µs)", "Holonomic (µs)"],
    );
    for (count, seeds, strategy) in
        [(128, 9, Strategy::Direct), (128, 3, Strategy::Compact), (10_000, 1, Strategy::Direct)]
    {
        let cost = |drive: Option<Drive>| {
            median((0..seeds).map(|seed| {
                let mut run = World { drive, ..World::open(random_task(count, seed), strategy) }
                    .scene()
                    .simulation();
                let clock = Instant::now();
                let ticks = run.run((count > 128).then_some(30.0)).ticks;
                1e6 * clock.elapsed().as_secs_f64() / ticks as f64
            }))
        };
        let costs =
            [None, Some(DRIVES[0].1), Some(DRIVES[1].1)].map(|drive| format!("{:.0}", cost(drive)));
        println!("| {count} | {strategy} | {} |", costs.join(" | "));
    }
}

fn closed_loop() {
    header(
        "The closed loop",
        &["Rate (Hz)", "Delay (steps)", "Arrived", "Median time", "Worst", "Least clearance (mm)"],
    );
    let world = ellipse();
    for (dt, delay) in [(0.1, 1), (0.033, 1), (0.033, 6), (0.005, 1), (0.005, 20)] {
        let runs = Vec::from_iter((0..20).map(|seed| {
            let mut lab = Lab::new(&world, dt, Faults { delay, ..USUAL_FAULTS }, seed);
            (lab.finish(300.0), lab.controller.time(), lab.clearance)
        }));
        println!(
            "| {:.0} | {delay} | {}/20 | {:.1} | {:.1} | {:.1} |",
            dt.recip(),
            runs.iter().filter(|run| run.0 == Status::Arrived).count(),
            median(runs.iter().map(|run| run.1)),
            runs.iter().map(|run| run.1).fold(0.0, f64::max),
            1e3 * runs.iter().map(|run| run.2).fold(f64::INFINITY, f64::min),
        );
    }
}
