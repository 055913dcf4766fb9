//! Paths and speed among walls. `HIERNAV_MAPS` names a folder of MovingAI maps; a map that is not there is
//! replaced by one of our own, of the same kind.

use crate::paths::{cells, compared};
use std::time::Instant;

use hiernav::{Scene, Strategy, Summary};

use crate::layouts::distance;
use crate::measure::{header, peak_megabytes};
use crate::worlds::*;

/// A map's rows, and what to call it.
pub fn map(name: &str, own: Vec<String>) -> (String, Vec<String>) {
    let path = std::env::var_os("HIERNAV_MAPS")
        .map(|folder| std::path::Path::new(&folder).join(format!("{name}.map")));
    path.and_then(|path| read_map(&path))
        .map_or((format!("Ours, like {name}"), own), |rows| (name.to_owned(), rows))
}

pub fn paths() {
    header("Among walls", &["Scenes", "Strategy", "Arrived", "Time", "Detour", "Deepest overlap"]);
    let on = |name: &str, own: Vec<String>, count: usize| {
        let (name, rows) = map(name, own);
        (format!("{name}, {count} disks"), (0..10).map(|seed| on_map(&rows, count, seed)).collect())
    };
    let families: [(String, Vec<World>); 7] = [
        ("20 in the Robotarium's arena".to_owned(), (0..10).map(robotarium).collect()),
        (
            "128 random, in an arena that just holds them".to_owned(),
            (0..10).map(packed_arena).collect(),
        ),
        on("random-32-32-10", random_map(32, 0.1), 100),
        on("room-32-32-4", room_map(32), 50),
        on("random-32-32-20", random_map(32, 0.2), 100),
        on("maze-32-32-4", maze_map(32), 50),
        ("Four groups of 25 between four blocks".to_owned(), vec![four_blocks()]),
    ];
    for (family, worlds) in families {
        let scenes = Vec::from_iter(worlds.iter().map(World::text));
        for (name, strategy) in [(family.as_str(), Strategy::Direct), ("", Strategy::Orca)] {
            let mut rows = compared(&scenes, strategy);
            for (row, world) in rows.iter_mut().zip(&worlds) {
                let straight: f64 =
                    world.start.iter().zip(&world.goal).map(|(a, b)| distance(a, b)).sum();
                row["detour"] = row["detour"]
                    .as_f64()
                    .map(|detour| detour * straight / world.shortest_total())
                    .into();
            }
            println!("| {name} | {strategy} | {} |", cells(&rows));
        }
    }
}

pub fn speed() {
    header(
        "Large maps",
        &["1,000 disks on", "Ready in s", "Stuck disks", "Time", "Times real time", "Peak MB"],
    );
    let maps = [("rooms", room_map(256)), ("10% of cells blocked", random_map(256, 0.1))];
    for (name, rows) in maps {
        let (text, clock) = (on_map(&rows, 1000, 0).text(), Instant::now());
        let mut run = text.parse::<Scene>().expect("the scene is sound").simulation();
        let (ready, clock) = (clock.elapsed().as_secs_f64(), Instant::now());
        let Summary { stuck, time, .. } = run.run(None);
        let pace = time / clock.elapsed().as_secs_f64();
        println!(
            "| 256 by 256, {name} | {ready:.1} | {} | {time:.0} | {pace:.0} | {:.0} |",
            stuck.len(),
            peak_megabytes("self")
        );
    }
}
