//! Direct's paths, on the scenes that it was made for.

use hiernav::{Strategy, Summary};

use crate::layouts::{
    Points, Random, count_stirred, errand, grid, line, opposite, random_task, ring, trade,
};
use crate::measure::{header, median};
use crate::{Task, start};

/// 40 unit spheres that fill a tenth of a cube.
fn solid(seed: u64) -> Task {
    let (mut random, side) = (Random(seed), (400.0 * 4.0 / 3.0 * std::f64::consts::PI).cbrt());
    (random.in_cube(&[1.0; 40], 3, side), random.in_cube(&[1.0; 40], 3, side))
}

pub fn paths() {
    header("Direct", &["Scenes", "Arrived", "Handed over", "Time", "Detour", "Others that move"]);
    let reflected = |points: Points| (points.clone(), opposite(&points));
    let shuffled = |count: usize, spacing: f64| {
        move |seed: u64| (grid(count, spacing), Random(seed).shuffled(grid(count, spacing)))
    };
    let families: [(&str, Vec<Task>); 11] = [
        ("32 random", (0..20).map(|seed| random_task(32, seed)).collect()),
        ("128 random", (0..20).map(|seed| random_task(128, seed)).collect()),
        ("1,024 random", (0..5).map(|seed| random_task(1024, seed)).collect()),
        ("40 random in 3D", (0..20).map(solid).collect()),
        (
            "Rings of 7 to 64, to opposite points",
            (0..20).map(|k| reflected(ring(7 + 3 * k, 4.0))).collect(),
        ),
        ("Lines of 2 to 40, reversed", (1..=20).map(|k| reflected(line(2 * k, 4.0))).collect()),
        ("36 on a grid 2.2 apart, shuffled", (0..20).map(shuffled(36, 2.2)).collect()),
        ("144 on that grid", (0..20).map(shuffled(144, 2.2)).collect()),
        ("100 that touch, shuffled", (0..20).map(shuffled(100, 2.0)).collect()),
        ("Two of 64, on a grid 3 apart, trade places", (0..20).map(trade).collect()),
        ("One leaves that grid's edge", (0..20).map(errand).collect()),
    ];
    for (family, tasks) in families {
        let outcome = |task: &Task| {
            let mut run = start(Strategy::Direct, task);
            (count_stirred(&mut run), run.summary())
        };
        let runs: Vec<(usize, Summary)> = tasks.iter().map(outcome).collect();
        let has_bystanders = tasks[0].0.len() == 64 && family.contains("grid");
        let stirred = median(runs.iter().map(|run| run.0 as f64));
        println!(
            "| {family} | {}/{} | {} | {:.1} | {:.2} | {} |",
            runs.iter().filter(|run| run.1.arrived).count(),
            runs.len(),
            runs.iter().map(|run| run.1.fallbacks).sum::<u64>(),
            median(runs.iter().map(|run| run.1.time)),
            median(runs.iter().filter_map(|run| run.1.detour)),
            if has_bystanders { stirred.to_string() } else { String::new() },
        );
    }
}
