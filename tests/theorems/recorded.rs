//! The collisions of recorded paths, against dense sampling.

use hiernav::{Scene, Strategy};

use crate::layouts::{Random, distance};

const RADIUS: f64 = 0.4;
const WALLS: &str = "arena: (min: (-1, -1), max: (9, 9)), obstacles: [Box(min: (2, 2), max: (5, 4)), Circle(center: (7, 7), radius: 0.5)]";

fn position(path: &[[f64; 3]], time: f64) -> [f64; 2] {
    let after = path.partition_point(|sample| sample[0] <= time);
    let [a, b] = [path[after.saturating_sub(1)], path[after.min(path.len() - 1)]];
    let share = if b[0] > a[0] { (time - a[0]) / (b[0] - a[0]) } else { 0.0 };
    [1, 2].map(|axis| a[axis] + (b[axis] - a[axis]) * share)
}

/// The clearance of one disk from the walls, or of two from each other.
fn clearance(paths: &[Vec<[f64; 3]>], disks: &[usize], time: f64) -> f64 {
    let at @ [x, y] = position(&paths[disks[0] - 1], time);
    if let Some(other) = disks.get(1) {
        return distance(&at, &position(&paths[other - 1], time)) - 2.0 * RADIUS;
    }
    let to_box = ((x - 3.5).abs() - 1.5).max(0.0).hypot(((y - 3.0).abs() - 1.0).max(0.0));
    let to_arena = 5.0 - (x - 4.0).abs().max((y - 4.0).abs());
    to_box.min(to_arena).min(distance(&at, &[7.0, 7.0]) - 0.5) - RADIUS
}

fn load(fields: &str, rows: &str) -> Scene {
    let folder = tempfile::tempdir().unwrap();
    let [scene, log] = ["a.ron", "log.csv"].map(|name| folder.path().join(name));
    std::fs::write(&scene, format!("(paths: \"log.csv\", {fields})")).unwrap();
    std::fs::write(&log, format!("t,disk,x,y\n{rows}")).unwrap();
    Scene::load_with_paths(scene, log, Some(RADIUS)).unwrap()
}

#[test]
fn every_collision_is_found_once_and_at_its_start() {
    let mut total = 0;
    for seed in 0..150 {
        let mut random = Random(seed);
        let count = 1 + random.below(5);
        let mut paths = Vec::from_iter((0..count).map(|_| {
            let (mut time, mut at) = (0.0, [0.0; 2]);
            Vec::from_iter((0..1 + random.below(6)).map(|index| {
                // Some moves take far less than a tick, and some are waits.
                time += random.unit().powi(4) + 1e-3;
                if index == 0 || random.unit() < 0.8 {
                    at = [(); 2].map(|()| 11.0 * random.unit() - 1.5);
                }
                [time, at[0], at[1]]
            }))
        }));
        paths[0][0][0] = 0.0;
        let rows = (1..).zip(&paths).flat_map(|(disk, path)| {
            path.iter().map(move |[t, x, y]| format!("{t},{disk},{x},{y}\n"))
        });
        let summary = load(WALLS, &String::from_iter(rows)).simulation().run(None);
        assert!(
            summary.arrived && summary.collisions.is_sorted_by(|a, b| a.t <= b.t),
            "seed {seed}"
        );
        total += summary.collisions.len();

        let pairs = (1..=count)
            .flat_map(|a| (a..=count).map(move |b| if a == b { vec![a] } else { vec![a, b] }));
        for disks in pairs {
            let gap = |time: f64| clearance(&paths, &disks, time);
            let found = Vec::from_iter(
                summary.collisions.iter().filter(|found| found.disks == disks).map(|found| found.t),
            );
            for &t in &found {
                assert!(
                    gap(t + 1e-9) < 0.0 && (t == 0.0 || gap(t - 1e-9) > -1e-9),
                    "seed {seed}: {disks:?} at {t}"
                );
            }
            let mut last_clear = -1.0;
            for time in (0..=4000).map(|step| summary.time * f64::from(step) / 4000.0) {
                if gap(time) >= -1e-9 {
                    last_clear = time;
                } else {
                    assert!(
                        found.iter().any(|t| (last_clear..=time).contains(t)),
                        "seed {seed}: {disks:?} at {time}"
                    );
                }
            }
        }
        for (least, size) in [(summary.min_clearance, 2), (summary.wall_clearance, 1)] {
            assert_eq!(
                least.is_some_and(|least| least < 0.0),
                summary.collisions.iter().any(|found| found.disks.len() == size)
            );
        }
    }
    assert!(total > 300, "{total}");
}

#[test]
fn touching_is_no_collision_and_a_later_wall_counts_from_its_time() {
    let rows = "0,1,0,0\n0,2,0.8,0\n3,1,0,3\n3,2,0.8,3\n";
    assert_eq!(load("", rows).simulation().run(None).collisions, []);
    let wall = "events: [(at: 1, obstacles: [Box(min: (-3, -3), max: (0.2, 2))])]";
    let found = load(wall, "0,1,-1,-1\n3,1,-1,4\n").simulation().run(None).collisions;
    assert_eq!(Vec::from_iter(found.iter().map(|found| (found.t, found.disks.len()))), [(1.0, 1)]);
}

#[test]
fn direct_takes_over_from_a_recording_in_the_middle_of_a_collision() {
    let mut run = load("max_speed: 2", "0,1,0,0\n0,2,4,0.1\n2,1,4,0\n2,2,0,0.1\n").simulation();
    run.run(Some(1.0));
    assert!(run.set_positions(run.goal().unwrap().clone()).is_err());
    run.set_strategy(Strategy::Direct);
    let summary = run.run(None);
    assert!(
        summary.arrived && summary.strategy == Strategy::Direct && summary.collisions.len() == 1
    );
}
