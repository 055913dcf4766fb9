//! Runs among walls, and `hiernav import` with a MovingAI map.

use super::*;

const MAP: &str = "type octile\nheight 3\nwidth 5\nmap\n..@..\n.GT.S\n.....\n";
const TASKS: &str =
    "version 1\n0\tmy room.map\t5\t3\t0\t0\t4\t0\t6.8\n0\tmy room.map\t5\t3\t4\t1\t1\t1\t4.4\n";

fn benchmark(map: &str, tasks: &str) -> Folder {
    let folder = Folder::with("a.map", map);
    std::fs::write(folder.path("a.scen"), tasks).unwrap();
    folder
}

#[test]
fn a_map_and_its_tasks_become_a_scene_that_arrives() {
    let (folder, command) = (benchmark(MAP, TASKS), "import --map a.map --tasks a.scen");
    let text = folder.run(command);
    for part in [
        "max_speed: 1.5",
        "(min: (-0.5, -2.5), max: (4.5, 0.5))",
        "\"..#..\"",
        "(start: (4, -1), goal: (1, -1), radius: 0.3)",
    ] {
        assert!(text.contains(part), "{part}: {text}");
    }
    let loose =
        benchmark(&MAP.replace('\n', " \r\n"), &format!("\u{feff}{}\n", TASKS.replace('\t', " ")));
    assert_eq!(loose.run(command), text);
    for (options, count) in [("--tasks a.scen --disks 1", 1), ("--disks 3", 3)] {
        folder.run(&format!("import --map a.map {options} -o a.ron"));
        assert_eq!(folder.read("a.ron").matches("start").count(), count);
        let summary: Value = serde_json::from_str(&folder.run("run a.ron --json")).unwrap();
        assert!(summary["strategy"] == "direct" && summary["wall_clearance"].as_f64() >= Some(0.0));
    }
}

#[test]
fn a_scene_argument_may_be_a_map_or_its_task_list() {
    let folder = benchmark(MAP, &TASKS.replace("my room.map", "a.map"));
    folder.run("import --map a.map --tasks a.scen -o a.ron");
    let expected = folder.run("run a.ron --json");
    for name in ["a.map", "a.scen"] {
        assert_eq!(folder.run(&format!("run {name} --json")), expected, "{name}");
    }
}

#[test]
fn an_error_in_either_file_names_its_line() {
    let cases: [(&str, &str, &[&str]); 8] = [
        ("..@..", "..@.", &["a.map", "line 5", "width is 5"]),
        ("..@..", "..?..", &["a.map", "line 5", "'?'"]),
        ("height 3", "height 4", &["a.map", "3 rows"]),
        ("height 3", "height 99999999", &["a.map", "4096"]),
        ("3\t0\t0", "3\t2\t0", &["a.scen", "line 2", "blocked"]),
        ("5\t3\t4", "6\t3\t4", &["a.scen", "line 3", "6 by 3"]),
        ("3\t4\t1", "3\t9\t1", &["a.scen", "line 3", "off the map"]),
        (".....", "..@..", &["cannot reach"]),
    ];
    for (good, bad, phrases) in cases {
        let folder = benchmark(&MAP.replace(good, bad), &TASKS.replace(good, bad));
        assert_fails(&mut folder.command("import --map a.map --tasks a.scen -o a.ron"), 2, phrases);
        assert_eq!(folder.names(), ["a.map", "a.scen"]);
    }
    assert_fails(
        &mut benchmark(MAP, TASKS).command("import --map a.map --tasks a.scen --disks 3"),
        2,
        &["only 2 tasks"],
    );
}

#[test]
fn a_run_that_cannot_finish_ends_with_status_1_and_names_the_stuck_disks() {
    let folder = Folder::with(
        "lane.ron",
        "(arena: (min: (0, 0), max: (40, 3)), disks: [(start: (2, 1.5), goal: (20, 1.5)), (start: (20, 1.5), goal: (2, 1.5)), (start: (38, 1.5), fixed: true)])",
    );
    assert_fails(
        &mut folder.command("run lane.ron"),
        1,
        &["Stuck: {1,2}", "no plan on the finest roadmap"],
    );
    let summary: Value =
        serde_json::from_slice(&folder.command("run lane.ron --json").output().unwrap().stdout)
            .unwrap();
    assert!(
        summary["stuck"] == serde_json::json!([1, 2]) && summary["time"].as_f64().unwrap() < 400.0,
        "{summary}"
    );
    folder
        .command("figure lane.ron -o a.svg --view moment --at 1000 --layout trees")
        .output()
        .unwrap();
    assert!(
        folder.read("a.svg").contains("Stuck: {1,2}")
            && folder.read("a.svg").matches(">!<").count() == 2
    );
}

#[test]
fn a_figure_shows_the_walls() {
    let folder = Folder::new();
    for (scene, has_walls) in [("warehouse", true), ("small-arena", true), ("welcome", false)] {
        folder.run(&format!("figure {scene} -o a.svg"));
        assert_eq!(folder.read("a.svg").contains("fill=\"#cfd6e0\""), has_walls);
    }
}

#[test]
fn lower_case_letters_a_size_of_zero_and_repeated_cells_are_accepted() {
    let command = "import --map a.map --tasks a.scen";
    let expected = benchmark(MAP, TASKS).run(command);
    let repeats = "0\ta.map\t5\t3\t0\t0\t2\t2\t1\n0\ta.map\t5\t3\t2\t2\t4\t0\t1\n";
    let folder =
        benchmark(&MAP.replace(".GT.S", "EgteS"), &(TASKS.replace("\t5\t3", "\t0\t0") + repeats));
    assert_eq!(folder.run(command), expected);
    let notes = folder.notes(command);
    for phrase in ["Read 2 robots from the 4 tasks", "5 by 3 cells", "skipped 2 tasks", "line 4"] {
        assert!(notes.contains(phrase), "{notes}");
    }
}

#[test]
fn a_map_takes_a_radius_and_a_seed() {
    let folder =
        benchmark(&format!("height 12\nwidth 12\nmap\n{}", "............\n".repeat(12)), "");
    let import =
        |seed: u64| folder.run(&format!("import --map a.map --disks 5 --radius 0.8 --seed {seed}"));
    assert_eq!(import(2).matches("radius: 0.8").count(), 5);
    assert!(import(2) == import(2) && import(2) != import(3));
    assert_fails(
        &mut folder.command("import --map a.map --radius 7"),
        2,
        &["room for only 0 robots"],
    );
}
