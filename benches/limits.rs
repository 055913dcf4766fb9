//! Measures the time and memory that `hiernav check` takes for scenes at and beyond the limits.
//! A scene beyond them should be refused within 3 s and 500 MB. With the argument `files`, it measures
//! how long recorded paths and maps take to open instead.

#[path = "../tests/scenes/large.rs"]
mod large;
#[path = "support/measure.rs"]
mod measure;

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use large::{bars, disks, entries, events, map, point, segments, stars, with};
use measure::{header, peak_megabytes};

fn hiernav(subcommand: &str, file: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_hiernav"));
    command.arg(subcommand).arg(file).stdout(Stdio::null()).stderr(Stdio::null());
    command
}

/// Runs a command that must exit with `status`. Returns the elapsed time in seconds and the peak memory in
/// megabytes.
fn measure_command(command: &mut Command, status: i32) -> (f64, f64) {
    let (started, mut child, mut peak) = (Instant::now(), command.spawn().unwrap(), 0.0_f64);
    while child.try_wait().unwrap().is_none() {
        peak = peak.max(peak_megabytes(&child.id().to_string()));
        std::thread::sleep(Duration::from_millis(5));
    }
    assert_eq!(child.wait().unwrap().code(), Some(status), "{command:?}");
    (started.elapsed().as_secs_f64(), peak)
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

/// The cell of one of 1,000 robots at a step. They stand in every other row, and move along it in step.
fn cell(robot: usize, step: usize) -> [usize; 2] {
    [robot % 40 + (step % 40).abs_diff(20), robot / 40 * 2]
}

/// 1,000 robots over 1,000 steps, in each format.
const RECORDINGS: &[Case] = &[
    ("LaCAM", || {
        lines(|step| {
            format!(
                "{step}:{}\n",
                lines(|robot| format!("({},{}),", cell(robot, step)[0], cell(robot, step)[1]))
            )
        })
    }),
    ("EECBS", || {
        lines(|robot| {
            format!(
                "Agent {robot}: {}\n",
                lines(|step| format!("({},{})->", cell(robot, step)[1], cell(robot, step)[0]))
            )
        })
    }),
    ("libMultiRobotPlanning", || {
        let state = |[x, y]: [usize; 2], step: usize| {
            format!("    - x: {x}\n      y: {}\n      t: {step}\n", 63 - y)
        };
        format!(
            "schedule:\n{}",
            lines(|robot| format!(
                "  agent{robot}:\n{}",
                lines(|step| state(cell(robot, step), step))
            ))
        )
    }),
    ("CSV with all digits", || {
        let row = |robot: usize, step: usize| {
            let [x, y] = cell(robot, step).map(|value| value as f64 + 1.0 / 30.0);
            format!("{},{},{x},{}\n", step as f64 / 1.5, robot + 1, -y)
        };
        format!("t,disk,x,y\n{}", lines(|step| lines(|robot| row(robot, step))))
    }),
];

fn lines(part: impl Fn(usize) -> String) -> String {
    (0..1000).map(part).collect()
}

/// Opening recorded paths includes finding all their collisions.
fn recordings(folder: &Path) {
    header(
        "1,000 robots over 1,000 steps",
        &["Format", "File (MB)", "Time (s)", "Peak memory (MB)"],
    );
    let [map, paths] = ["lanes.map", "paths.txt"].map(|name| folder.join(name));
    let lanes = format!("{}\n{}\n", ".".repeat(64), ".@".repeat(32)).repeat(32);
    std::fs::write(&map, format!("type octile\nheight 64\nwidth 64\nmap\n{lanes}")).unwrap();
    for (name, text) in RECORDINGS {
        std::fs::write(&paths, text()).unwrap();
        let mut command = hiernav("run", &map);
        let (seconds, peak) =
            measure_command(command.arg("--paths").arg(&paths).args(["--max-time", "0"]), 1);
        println!(
            "| {name} | {} | {seconds:.2} | {peak:.0} |",
            paths.metadata().unwrap().len() >> 20
        );
    }
}

/// Other people's maps, from the command line: `cargo bench --bench limits -- files MAP…`.
fn maps(files: &[String]) {
    header("Maps with 20 robots", &["Map", "Ready (s)", "Peak memory (MB)", "Whole run (s)"]);
    for file in files {
        let (ready, _) =
            measure_command(hiernav("run", file.as_ref()).args(["--max-time", "0"]), 1);
        let (whole, peak) = measure_command(&mut hiernav("run", file.as_ref()), 0);
        println!("| {file} | {ready:.2} | {peak:.0} | {whole:.2} |");
    }
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let arguments = Vec::from_iter(std::env::args().skip(1).filter(|word| word != "--bench"));
    if arguments.first().is_some_and(|word| word == "files") {
        recordings(folder.path());
        return maps(&arguments[1..]);
    }
    let file = folder.path().join("scene.ron");
    for (title, cases, is_valid) in
        [("Scenes beyond the limits", BEYOND, false), ("Scenes within the limits", WITHIN, true)]
    {
        header(title, &["Scene", "Time (s)", "Peak memory (MB)"]);
        for (name, text) in cases {
            std::fs::write(&file, text()).unwrap();
            let (seconds, peak) =
                measure_command(&mut hiernav("check", &file), if is_valid { 0 } else { 2 });
            println!("| {name} | {seconds:.2} | {peak:.0} |");
        }
    }
}
