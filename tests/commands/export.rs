//! `hiernav export`. The files are measured with the independent reader in `flight_reader`.

use super::flight_reader::{Flight, length, minus, unzip};
use super::layouts::{Points, Random};
use super::*;

const FORMATS: [&str; 3] = ["crazyswarm", "skybrush", "waypoints"];
const RADIUS: f64 = 0.15;

fn scene(fields: &str, start: &Points, goal: &Points) -> Folder {
    let disks = start
        .iter()
        .zip(goal)
        .map(|(a, b)| format!("(start: {a:?}, goal: {b:?}, radius: {RADIUS}),"));
    Folder::with("a.ron", &format!("({fields} disks: [{}])", String::from_iter(disks)))
}

/// Exports at 0.6 m/s and 2 m/s², and checks the limits and what was printed.
fn export_and_check(folder: &Folder, format: &str) -> Flight {
    let command = format!(
        "export a.ron --format {format} -o {format} --max-speed 0.6 --max-acceleration 2 --json"
    );
    let printed: Value = serde_json::from_str(&folder.run(&command)).unwrap();
    let flight = Flight::read(format, &folder.path(format));
    let [speed, acceleration] = flight.peaks();
    assert!(speed <= 0.6 && acceleration <= 2.0, "{format}: {speed}, {acceleration}");
    for (key, value) in [
        ("duration", *flight.times.last().unwrap()),
        ("peak_speed", speed),
        ("peak_acceleration", acceleration),
    ] {
        assert!(
            (printed[key].as_f64().unwrap() / value - 1.0).abs() < 0.03,
            "{format}: {value} in {printed}"
        );
    }
    assert!(printed["min_clearance"].as_f64() >= Some(0.0));
    flight
}

#[test]
fn seeded_flights_keep_their_limits_and_clearance_and_last_at_most_20_s() {
    for (seed, dimension) in (0..4).flat_map(|seed| [(seed, 2), (seed, 3)]) {
        let (mut random, side) = (Random(seed), if dimension == 2 { 2.06 } else { 1.5 });
        let [start, goal] = [(); 2].map(|()| random.in_cube(&[1.02 * RADIUS; 12], dimension, side));
        let folder = scene("strategy: Direct,", &start, &goal);
        for format in FORMATS {
            let flight = export_and_check(&folder, format);
            assert!(flight.min_distance(1.0) >= 2.0 * RADIUS, "{format}, seed {seed}");
            assert!(
                *flight.times.last().unwrap() <= 20.0,
                "{format}, seed {seed}: {:?}",
                flight.times.last()
            );
            for (points, ends) in flight.drones.iter().zip(start.iter().zip(&goal)) {
                for (point, end) in [(points[0], ends.0), (points[points.len() - 1], ends.1)] {
                    assert!(
                        length(minus(point, [end[0], end[1], *end.get(2).unwrap_or(&1.0)])) < 1e-4
                    );
                }
            }
        }
    }
}

#[test]
fn a_landing_stays_above_the_floor_and_out_of_the_downwash_on_every_strategy() {
    let grid = |height: f64| {
        Vec::from_iter((0..6).map(|k| vec![f64::from(k % 3) * 0.6, f64::from(k / 3) * 0.6, height]))
    };
    for (strategy, format) in ["Paper", "Compact", "Direct"]
        .into_iter()
        .flat_map(|strategy| FORMATS.map(|format| (strategy, format)))
    {
        let fields = format!("strategy: {strategy}, floor: 0, downwash: 2,");
        let flight =
            export_and_check(&scene(&fields, &Random(3).shuffled(grid(1.0)), &grid(0.0)), format);
        assert!(flight.min_distance(2.0) >= 2.0 * RADIUS, "{strategy}, {format}");
        assert!(flight.moments().flatten().all(|point| point[2] >= 0.0), "{strategy}, {format}");
    }
}

#[test]
fn a_flight_keeps_clear_of_walls() {
    let start = vec![vec![-1.5, 0.1], vec![1.5, 0.0], vec![0.0, 0.8]];
    let fields =
        "arena: (min: (-2, -1), max: (2, 1)), obstacles: [Circle(center: (0, 0), radius: 0.4)],";
    for format in FORMATS {
        let flight = export_and_check(&scene(fields, &start, &layouts::opposite(&start)), format);
        let is_clear = |[x, y, _]: [f64; 3]| {
            x.hypot(y) >= 0.4 + RADIUS && x.abs() <= 2.0 - RADIUS && y.abs() <= 1.0 - RADIUS
        };
        assert!(
            flight.moments().flatten().all(is_clear) && flight.min_distance(1.0) >= 2.0 * RADIUS
        );
    }
}

#[test]
fn what_cannot_be_flown_is_refused_and_nothing_is_written() {
    let lane = "arena: (min: (0, 0), max: (9, 3)), disks: [(start: (2, 1.5), goal: (7, 1.5)), (start: (7, 1.5), goal: (2, 1.5))]";
    let gust = "disks: [(start: (0, 0), goal: (5, 0))], events: [(at: 1, positions: [(9, 9)])]";
    let ring = layouts::ring(16, 2.02);
    let crowd = String::from_iter(
        ring.iter()
            .zip(Random(1).shuffled(ring.clone()))
            .map(|(a, b)| format!("(start: {a:?}, goal: {b:?}),")),
    );
    let cases: [(&str, &str, i32, &[&str]); 3] = [
        (lane, "", 1, &["does not arrive", "{1,2}"]),
        (gust, "", 2, &["teleports {1}", "1 s"]),
        (&format!("disks: [{crowd}]"), "--pieces 2", 1, &["overlap by", " s, disks", "--pieces"]),
    ];
    for (fields, options, status, phrases) in cases {
        let folder = Folder::with("a.ron", &format!("({fields})"));
        assert_fails(
            &mut folder.command(&format!("export a.ron --format crazyswarm -o out {options}")),
            status,
            phrases,
        );
        assert_eq!(folder.names(), ["a.ron"]);
    }
}

#[test]
fn export_warns_of_renumbered_drones_a_dip_in_height_and_a_wrong_extension() {
    let warnings = |fields: &str, labels: [&str; 2], options: &str| {
        let text = format!(
            "({fields} disks: [(start: (0, 0, 0), goal: (9, 0, 0), label: {:?}), (start: (9, 0, 0.5), goal: (0, 0, 0.5), label: {:?})])",
            labels[0], labels[1]
        );
        let folder = Folder::with("a.ron", &text);
        let output = folder.command(&format!("export a.ron --format {options}")).output().unwrap();
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stderr).unwrap()
    };
    let plain = warnings("floor: 0,", ["cf1", "scout"], "waypoints -o a.csv");
    assert!(plain.lines().count() == 2 && plain.contains("samples to stream"), "{plain}");
    assert!(warnings("floor: 0,", ["a", "b"], "crazyswarm -o a").contains("relative=False"));
    let odd = warnings("strategy: Direct,", ["cf7", "2"], "waypoints -o a.zip");
    for phrase in ["not by name: 1 is \"cf7\".", "below its lowest start", "it is a CSV file"] {
        assert!(odd.contains(phrase), "{odd}");
    }
}

#[test]
fn the_default_speed_is_the_highest_limit_among_the_scenes_events() {
    let text = "(max_speed: 0.001, disks: [(start: (0, 0), goal: (9, 0))], events: [(at: 1, max_speed: 2)])";
    let printed =
        Folder::with("a.ron", text).run("export a.ron --format waypoints -o a.csv --json");
    let printed: Value = serde_json::from_str(&printed).unwrap();
    let speed = printed["peak_speed"].as_f64().unwrap();
    assert!((1.5..=2.0).contains(&speed), "{printed}");
}

#[test]
fn a_label_becomes_a_safe_file_name_in_the_zip() {
    let folder = Folder::with(
        "a.ron",
        "(disks: [(start: (0, 0), goal: (5, 0), label: \"../é b\", color: \"#ff0010\")])",
    );
    folder.run("export a.ron --format skybrush -o a.zip --height 2.5");
    let files = unzip(&folder.path("a.zip"));
    assert_eq!(
        (files[0].0.as_str(), files[0].1.lines().nth(1)),
        ("1-b.csv", Some("0,0,0,2.5,255,0,16"))
    );
}

#[test]
fn the_commands_in_the_drone_docs_make_a_video_and_a_flight() {
    let (page, folder) =
        (include_str!("../../docs/drones.md").replace("\r\n", "\n"), Folder::new());
    let blocks = |kind: &str| {
        Vec::from_iter(
            page.split(&format!("```{kind}\n"))
                .skip(1)
                .map(|rest| rest.split("```").next().unwrap()),
        )
    };
    for (name, text) in ["ground.csv", "arrow.csv"].into_iter().zip(blocks("csv")) {
        std::fs::write(folder.path(name), text).unwrap();
    }
    for command in blocks("sh").concat().lines() {
        folder.run(command.strip_prefix("hiernav ").unwrap());
    }
    assert!(std::fs::read(folder.path("arrow.gif")).unwrap().starts_with(b"GIF89a"));
    for (format, name) in [("crazyswarm", "flight"), ("skybrush", "arrow.zip")] {
        let flight = Flight::read(format, &folder.path(name));
        assert!(flight.drones.len() == 5 && flight.min_distance(2.0) >= 2.0 * RADIUS);
    }
}

#[test]
fn crazyswarm_durations_add_up_exactly() {
    let folder = scene("", &vec![vec![0.0, 0.0]], &vec![vec![1.7, 0.3]]);
    folder.run("export a.ron --format crazyswarm -o out");
    let file = folder.read("out/1.csv");
    let durations = file.lines().skip(1).map(|row| row.split(',').next().unwrap().parse().unwrap());
    assert_eq!(Vec::from_iter(durations.map(|seconds: f64| (1024.0 * seconds).fract())), [0.0; 31]);
}

#[test]
fn the_vertical_speed_is_limited_and_by_default_to_2_for_skybrush() {
    let text = "(strategy: Direct, floor: 0, disks: [(start: (0, 0, 30), goal: (0, 0, 0))])";
    let folder = Folder::with("a.ron", text);
    for (format, option, limit) in [
        ("skybrush", "", 2.0),
        ("waypoints", "", 3.0),
        ("crazyswarm", "--max-vertical-speed 0.5", 0.5),
    ] {
        folder.run(&format!("export a.ron --format {format} -o {format} {option}"));
        let [speed, _] = Flight::read(format, &folder.path(format)).peaks();
        assert!((0.9 * limit..=limit).contains(&speed), "{format}: {speed}");
    }
    // A ZIP entry's date is at byte 12: 7 bits of years since 1980, 4 of the month and 5 of the day.
    let zip = std::fs::read(folder.path("skybrush")).unwrap();
    assert_eq!(u16::from_le_bytes([zip[12], zip[13]]), (40 << 9) + (1 << 5) + 1);
}

#[test]
fn drones_hover_for_the_duration_of_a_hold() {
    let fields = "strategy: Direct, max_speed: 0.6, events: [(at: 2.5, hold: 3)],";
    let folder =
        scene(fields, &vec![vec![0.0, 0.0], vec![0.0, 1.0]], &vec![vec![3.0, 0.0], vec![3.0, 1.0]]);
    for format in FORMATS {
        let flight = export_and_check(&folder, format);
        let track = &flight.drones[0];
        let hover = |from: usize| {
            let still =
                track[from..].iter().take_while(|&&at| length(minus(at, track[from])) < 0.002);
            flight.times[from + still.count() - 1] - flight.times[from]
        };
        let midway = (0..track.len()).filter(|&k| (0.5..2.5).contains(&track[k][0]));
        let longest = midway.map(hover).fold(0.0, f64::max);
        assert!((3.0..4.5).contains(&longest), "{format}: {longest}");
    }
}

#[test]
fn a_flight_goes_around_a_segment_and_measures_its_clearance() {
    let fields = "obstacles: [Segment(from: (0, -1), to: (0, 1))],";
    let folder = scene(
        fields,
        &vec![vec![-1.0, 0.2], vec![1.0, 3.0]],
        &vec![vec![1.0, 0.2], vec![2.0, 3.0]],
    );
    for format in FORMATS {
        let printed = folder.run(&format!("export a.ron --format {format} -o {format} --json"));
        let printed: Value = serde_json::from_str(&printed).unwrap();
        let clearance = |[x, y, _]: [f64; 3]| x.hypot((y.abs() - 1.0).max(0.0)) - RADIUS;
        let flight = Flight::read(format, &folder.path(format));
        let min = flight.moments().flatten().map(clearance).fold(f64::MAX, f64::min);
        assert!(
            min >= 0.0 && (printed["wall_clearance"].as_f64().unwrap() - min).abs() < 0.002,
            "{min}: {printed}"
        );
    }
}
