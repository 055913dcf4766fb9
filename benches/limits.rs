//! Measures the time and memory that `hiernav check` takes for scenes at and beyond the limits.
//! A scene beyond them should be refused within 3 s and 500 MB.

#[path = "../tests/scenes/large.rs"]
mod large;
#[path = "support/measure.rs"]
mod measure;

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use large::{bars, disks, entries, events, map, point, segments, stars, with};
use measure::{header, peak_megabytes};

/// Returns whether the scene is valid, the elapsed time in seconds and the peak memory in megabytes.
fn check(file: &Path) -> (bool, f64, f64) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_hiernav"));
    command.arg("check").arg(file).stdout(Stdio::null()).stderr(Stdio::null());
    let (started, mut child, mut peak) = (Instant::now(), command.spawn().unwrap(), 0.0_f64);
    while child.try_wait().unwrap().is_none() {
        peak = peak.max(peak_megabytes(&child.id().to_string()));
        std::thread::sleep(Duration::from_millis(5));
    }
    (child.wait().unwrap().success(), started.elapsed().as_secs_f64(), peak)
}

/// A scene's description, and a function that makes its text.
type Case = (&'static str, fn() -> String);

const WITHIN: &[Case] = &[
    ("600 crossing bars", || with(&bars(600, 0.4))),
    ("1,000 crossing bars", || with(&bars(1000, 0.4))),
    ("1,000 bars around 250,000 rooms", || with(&bars(1000, 4.0))),
    ("10 overlapping stars of 1,000 corners", || with(&stars(10, 1000))),
    ("1,000 long, parallel segments", || with(&segments(1000, false))),
    ("A map with 980,000 corners", || with(&map(1400, 8))),
    ("100,000 captions", || with(&events(100_000, "caption:\"Hello\""))),
    ("4,000 new goals among 10,000 disks", || {
        format!("({},{})", disks(10_000), events(4000, "goals:{1:(0,0)}"))
    }),
    ("100,000 new goals around a map", || {
        let event = |k: usize| format!("(at:1,goals:{{1:({},0)}})", 3000 + k);
        with(&format!("{},events:[{}]", map(500, 8), entries(100_000, event)))
    }),
];

const BEYOND: &[Case] = &[
    ("A polygon of 600,000 corners", || with(&stars(1, 600_000))),
    ("400,000 disks", || format!("({})", disks(400_000))),
    ("2 million events", || with(&format!("events:[{}]", "(at:0),".repeat(2_000_000)))),
    ("A list of 8 million numbers", || with(&format!("alpha:[{}]", "0,".repeat(8_000_000)))),
    ("3 million unknown fields", || with(&events(100_000, &"a:0,".repeat(30)))),
    ("A tree of 16 million brackets", || with(&format!("goal_tree:{:?}", "(".repeat(16_000_000)))),
    ("10,000 heaped disks", || format!("(disks:[{}])", "(start:(0,0),goal:(0,0)),".repeat(10_000))),
    ("2,000 crossing bars", || with(&bars(2000, 0.4))),
    ("10,000 crossing segments", || with(&segments(10_000, true))),
    ("10,000 long, parallel segments", || with(&segments(10_000, false))),
    ("100 overlapping stars", || with(&stars(100, 1000))),
    ("2,000 bars over a map", || with(&format!("{},{}", map(1000, 8), bars(2000, 1.0)))),
    ("A chequered map", || with(&map(1400, 2))),
    ("100,000 changes of a map's obstacles", || {
        with(&format!("{},{}", map(500, 8), events(100_000, "obstacles:[]")))
    }),
    ("500 assignments of 2,000 disks", || {
        let all = format!("(at:1,assign:true,goals:[{}]),", entries(2000, point));
        format!("({},events:[{}(at:2,goals:{{1:(0,0)}})])", disks(2000), all.repeat(500))
    }),
];

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("scene.ron");
    for (title, cases, is_valid) in
        [("Scenes beyond the limits", BEYOND, false), ("Scenes within the limits", WITHIN, true)]
    {
        header(title, &["Scene", "Time (s)", "Peak memory (MB)"]);
        for (name, text) in cases {
            std::fs::write(&file, text()).unwrap();
            let (was_accepted, seconds, peak) = check(&file);
            assert_eq!(was_accepted, is_valid, "{name}");
            println!("| {name} | {seconds:.2} | {peak:.0} |");
        }
    }
}
