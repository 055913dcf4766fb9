//! Puzzles and crowds that need the joint search.

use std::time::Instant;

use hiernav::Status;

use crate::measure::{header, median, peak_megabytes};
use crate::puzzles::{Placement, puzzle, six_puzzles, sized_puzzle};
use crate::walls::map;
use crate::worlds::{World, maze_map, on_map, random_map, room_map};

struct Run {
    /// `None` unless it arrived.
    time: Option<f64>,
    /// In milliseconds: the longest tick, and all ticks over 1 ms together. In a puzzle only a search
    /// makes a tick that long.
    longest_tick: f64,
    searching: f64,
}

fn timed(world: &World) -> Run {
    let (mut run, mut longest_tick, mut searching) = (world.scene().simulation(), 0.0_f64, 0.0);
    while run.status() == Status::Moving {
        let clock = Instant::now();
        run.step();
        let tick = 1e3 * clock.elapsed().as_secs_f64();
        longest_tick = longest_tick.max(tick);
        searching += if tick > 1.0 { tick } else { 0.0 };
    }
    Run { time: run.arrived().then(|| run.time()), longest_tick, searching }
}

fn row(name: &str, worlds: impl Iterator<Item = World>) {
    let runs = Vec::from_iter(worlds.map(|world| timed(&world)));
    let times = || runs.iter().filter_map(|run| run.time);
    println!(
        "| {name} | {}/{} | {:.1} | {:.1} | {:.0} | {:.0} | {:.0} |",
        times().count(),
        runs.len(),
        times().next().map_or(f64::NAN, |_| median(times())),
        times().fold(0.0, f64::max),
        median(runs.iter().map(|run| run.searching)),
        runs.iter().map(|run| run.longest_tick).fold(0.0, f64::max),
        peak_megabytes("self"),
    );
}

const COLUMNS: [&str; 7] =
    ["Scenes", "Arrived", "Median time", "Worst", "Search ms", "Longest tick ms", "Peak MB"];

pub fn puzzles() {
    header("Puzzles", &COLUMNS);
    row("2 to 6 robots", (0..1000).map(|seed| puzzle(seed, Placement::Turned)));
    row("The same, skewed", (0..200).map(|seed| puzzle(seed, Placement::Skewed)));
    row("Six in one scene", (0..20).map(six_puzzles));
    for size @ [robots, cells] in [[8, 28], [12, 44]] {
        let worlds = (0..20).map(|seed| sized_puzzle(seed, size, Placement::Turned));
        row(&format!("{robots} robots in {cells} cells"), worlds);
    }
}

pub fn crowds() {
    header("Crowds", &COLUMNS);
    for (name, own, count) in [
        ("random-32-32-10", random_map(32, 0.1), 400),
        ("random-32-32-20", random_map(32, 0.2), 200),
        ("room-32-32-4", room_map(32), 200),
        ("maze-32-32-2", maze_map(32), 100),
        ("maze-32-32-4", maze_map(32), 100),
        ("maze-32-32-4", maze_map(32), 200),
        ("warehouse-10-20-10-2-2", room_map(96), 400),
    ] {
        let (name, rows) = map(name, own);
        row(&format!("{name}, {count} robots"), (0..10).map(|seed| on_map(&rows, count, seed)));
    }
}
