//! Paths in open space, from `hiernav compare`.

use hiernav::Strategy;
use serde_json::Value;

use crate::layouts::{
    Points, Random, count_disturbed, grid, line, one_leaves, opposite, random_task, ring, two_swap,
};
use crate::measure::{header, median};
use crate::{Task, start};

/// 40 unit spheres that fill a tenth of a cube.
fn random_3d(seed: u64) -> Task {
    let (mut random, side) = (Random(seed), (400.0 * 4.0 / 3.0 * std::f64::consts::PI).cbrt());
    (random.in_cube(&[1.0; 40], 3, side), random.in_cube(&[1.0; 40], 3, side))
}

/// A scene of unit disks.
pub fn text(fields: &str, (start, goal): &Task) -> String {
    let disks = start.iter().zip(goal).map(|(a, b)| format!("(start: {a:?}, goal: {b:?}),"));
    format!("({fields}, disks: [{}])", String::from_iter(disks))
}

/// The rows of `hiernav compare --json` for one strategy.
pub fn compared(scenes: &[String], strategy: Strategy) -> Vec<Value> {
    let folder = tempfile::tempdir().unwrap();
    let files =
        Vec::from_iter((0..scenes.len()).map(|index| folder.path().join(format!("{index}.ron"))));
    files.iter().zip(scenes).for_each(|(file, text)| std::fs::write(file, text).unwrap());
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_hiernav"));
    command.args(["compare", "--json", "--strategies", &strategy.to_string()]).args(files);
    serde_json::from_slice(&command.output().unwrap().stdout).unwrap()
}

/// How many rows arrived, their median time and detour, and the deepest overlap of any.
pub fn cells(rows: &[Value]) -> String {
    let arrived = Vec::from_iter(rows.iter().filter(|row| row["arrived"] == true));
    let middle = |key: &str, decimals: usize| match arrived.len() {
        0 => "-".to_owned(),
        _ => format!("{:.decimals$}", median(arrived.iter().filter_map(|row| row[key].as_f64()))),
    };
    let gaps = rows
        .iter()
        .flat_map(|row| [&row["min_clearance"], &row["wall_clearance"]])
        .filter_map(Value::as_f64);
    let overlap = match gaps.fold(0.0, f64::min) {
        0.0 => "none".to_owned(),
        clearance => format!("{:.3}", -clearance),
    };
    format!(
        "{}/{} | {} | {} | {overlap}",
        arrived.len(),
        rows.len(),
        middle("time", 1),
        middle("detour", 2)
    )
}

pub fn open() {
    header("Open space", &["Scenes", "Strategy", "Arrived", "Time", "Detour", "Deepest overlap"]);
    let reflected = |points: Points| (points.clone(), opposite(&points));
    let shuffled = |count: usize, spacing: f64| {
        move |seed: u64| (grid(count, spacing), Random(seed).shuffled(grid(count, spacing)))
    };
    let families: [(&str, Vec<Task>); 9] = [
        ("1,024 random", (0..5).map(|seed| random_task(1024, seed)).collect()),
        ("40 random in 3D", (0..20).map(random_3d).collect()),
        (
            "Rings of 7 to 64, to opposite points",
            (0..20).map(|k| reflected(ring(7 + 3 * k, 4.0))).collect(),
        ),
        ("Lines of 2 to 40, reversed", (1..=20).map(|k| reflected(line(2 * k, 4.0))).collect()),
        ("36 on a grid 2.2 apart, shuffled", (0..20).map(shuffled(36, 2.2)).collect()),
        ("144 on that grid", (0..20).map(shuffled(144, 2.2)).collect()),
        ("100 that touch, shuffled", (0..20).map(shuffled(100, 2.0)).collect()),
        ("Two of 64, on a grid 3 apart, trade places", (0..20).map(two_swap).collect()),
        ("One leaves that grid's edge", (0..20).map(one_leaves).collect()),
    ];
    let mut handovers = 0;
    for (family, tasks) in families {
        let scenes = Vec::from_iter(tasks.iter().map(|task| text("max_speed: 5", task)));
        for (name, strategy) in [(family, Strategy::Direct), ("", Strategy::Orca)] {
            let rows = compared(&scenes, strategy);
            handovers += rows.iter().filter_map(|row| row["fallbacks"].as_u64()).sum::<u64>();
            println!("| {name} | {strategy} | {} |", cells(&rows));
        }
    }
    let disturbed = |task: fn(u64) -> Task| {
        median(
            (0..20).map(|seed| count_disturbed(&mut start(Strategy::Direct, &task(seed))) as f64),
        )
    };
    println!(
        "\nDirect handed over {handovers} times. In the last two, {} and {} others moved.",
        disturbed(two_swap),
        disturbed(one_leaves)
    );
}
