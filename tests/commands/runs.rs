//! `hiernav run`, `check`, `new` and `list`.

use hiernav::{Configuration, Disks, Scene, Tree};

use super::*;

#[test]
fn every_listed_scene_is_a_file_with_a_description_and_arrives_on_every_strategy() {
    let (folder, scenes) =
        (Folder::new(), std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("scenes"));
    let list = folder.run("list");
    assert!(
        list.lines().count() >= 12 && list.lines().count() == scenes.read_dir().unwrap().count()
    );
    for (name, description) in list.lines().map(|line| line.split_once(' ').unwrap()) {
        assert_eq!(
            Scene::load(scenes.join(format!("{name}.ron"))).unwrap().description(),
            description.trim()
        );
        for strategy in ["compact", "paper", "direct"] {
            if strategy != "direct"
                && ["doorway", "passing-bay", "warehouse", "small-arena", "robotarium"]
                    .contains(&name)
            {
                assert_fails(
                    &mut folder.command(&format!("run {name} --strategy {strategy}")),
                    2,
                    &["open space"],
                );
                continue;
            }
            let summary: Value = serde_json::from_str(
                &folder.run(&format!("run {name} --json --strategy {strategy}")),
            )
            .unwrap();
            assert!(
                summary["arrived"] == true && summary["min_clearance"].as_f64() > Some(0.0),
                "{name}: {summary}"
            );
        }
    }
}

#[test]
fn a_trace_can_be_checked_against_the_equations() {
    for scene in ["paper-6", "mixed-radii", "show"] {
        let (folder, tree) =
            (Folder::new(), |value: &Value| value.as_str().unwrap().parse::<Tree>().unwrap());
        let (trace, at) =
            (folder.trace(scene), |value: &Value| Configuration::new(points(value)).unwrap());
        assert_eq!(trace, folder.trace(scene));
        let [alpha, beta] = ["alpha", "beta"].map(|key| trace[0][key].as_f64().unwrap());
        let disks = Disks::new(
            serde_json::from_value::<Vec<f64>>(trace[0]["radii"].clone()).unwrap(),
            alpha,
            beta,
        )
        .unwrap();
        let mut current = tree(&trace[0]["start_tree"]);
        for line in &trace[1..] {
            match line["kind"].as_str().unwrap() {
                "tick" => {
                    assert_eq!(tree(&line["tree"]), current);
                    let field = disks
                        .field(&current, &at(&line["x"]), &at(&line["target"]))
                        .unwrap()
                        .velocities;
                    assert!(
                        field
                            .points()
                            .flatten()
                            .zip(points(&line["field"]).concat())
                            .all(|(a, b)| (a - b).abs() < 1e-9)
                    );
                }
                "portal" => {
                    for next in line["to"].as_array().unwrap().iter().map(tree) {
                        assert!(current.neighbours().contains(&next));
                        disks.check_support(&next, &at(&line["target"])).unwrap();
                    }
                }
                "transition" => {
                    assert_eq!(
                        std::mem::replace(&mut current, tree(&line["to"])),
                        tree(&line["from"])
                    );
                    disks.check_support(&current, &at(&line["x"])).unwrap();
                }
                other => assert_eq!(other, "event"),
            }
        }
    }
}

#[test]
fn the_summary_the_csv_and_the_trace_agree() {
    let folder = Folder::new();
    let summary: Value =
        serde_json::from_str(&folder.run("run cube --json --csv -out~put.csv")).unwrap();
    let keys = Vec::from_iter(summary.as_object().unwrap().keys());
    assert_eq!(
        keys,
        [
            "arrived",
            "collisions",
            "deadlocks",
            "detour",
            "extent",
            "fallbacks",
            "min_clearance",
            "no_plan",
            "peak_acceleration",
            "peak_speed",
            "skipped_events",
            "spread",
            "status",
            "strategy",
            "stuck",
            "ticks",
            "time",
            "transitions",
            "wall_clearance"
        ]
    );
    let (trace, csv) = (folder.trace("cube"), folder.read("-out put.csv"));
    assert_eq!(summary["ticks"], ticks(&trace).len() - 1);
    assert_eq!(
        summary["transitions"],
        trace.iter().filter(|line| line["kind"] == "transition").count()
    );
    assert_eq!(csv.lines().next(), Some("t,disk,x,y,z"));
    let rows = csv
        .lines()
        .skip(1)
        .map(|row| Vec::from_iter(row.split(',').skip(2).map(|cell| cell.parse::<f64>().unwrap())));
    assert_eq!(Vec::from_iter(rows), ticks(&trace).concat());
}

#[test]
fn running_out_of_time_is_status_1_with_a_summary() {
    let output = Folder::new().command("run paper-16 --max-time 1 --json").output().unwrap();
    let summary: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(
        (output.status.code(), &summary["arrived"], &summary["ticks"]),
        (Some(1), &false.into(), &60.into())
    );
}

#[test]
fn bad_input_is_status_2_and_names_its_cause() {
    let folder = Folder::with(
        "bad.ron",
        "(disks: [(start: (0, 0), goal: (0, 0)), (start: (1, 0), goal: (5, 0))])",
    );
    for command in [
        "run bad.ron",
        "check welcome bad.ron",
        "bad.ron",
        "record bad.ron -o a.gif",
        "figure bad.ron -o a.svg",
    ] {
        assert_fails(&mut folder.command(command), 2, &["bad.ron:1:49:", "disks 1 and 2"]);
    }
    let cases = [
        ("run missing.ron", "missing.ron"),
        ("run welcom", "`welcome`"),
        ("run bad", "`bad.ron`"),
        ("recrod welcome", "`record`"),
        ("run welcome --max-time -1", "--max-time"),
        ("run welcome --strategy papr", "Paper"),
        ("run welcome --csv a --trace a", "twice"),
        ("new ring --disks 0", "1 to 10000"),
        ("record welcome -o a.avi", ".mp4"),
        ("record welcome -o a.gif --size 0x9", "--size"),
        ("record welcome -o a.gif --fps nan", "--fps"),
        ("figure welcome -o a.svg --layers hull", "Hulls"),
        ("figure welcome -o a.svg --axes 1,3", "--axes"),
    ];
    cases
        .into_iter()
        .for_each(|(command, phrase)| assert_fails(&mut folder.command(command), 2, &[phrase]));
    assert_eq!(folder.names(), ["bad.ron"]);
}

#[test]
fn generated_scenes_depend_on_the_seed_alone_and_arrive() {
    let folder = Folder::new();
    for (kind, count) in ["random", "line", "ring", "grid"]
        .into_iter()
        .flat_map(|kind| [(kind, 1), (kind, 23)])
        .chain([("text", 40)])
    {
        let [text, again, other] =
            [5, 5, 6].map(|seed| folder.run(&format!("new {kind} --disks {count} --seed {seed}")));
        let [mut run, other] =
            [&text, &other].map(|text| text.parse::<Scene>().unwrap().simulation());
        assert_eq!(text, again);
        assert!(count == 1 || (run.goal(), run.positions()) != (other.goal(), other.positions()));
        assert!(run.positions().disk_count() == count && run.run(None).arrived, "{kind}");
    }
}

#[test]
fn each_command_has_an_example_in_its_help() {
    let folder = Folder::new();
    for command in
        ["run", "record", "figure", "compare", "check", "new", "import", "export", "list"]
    {
        for help in [folder.run("--help"), folder.run(&format!("{command} --help"))] {
            assert!(help.split("Example").nth(1).unwrap().contains(&format!("hiernav {command}")));
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn with_no_display_the_app_suggests_the_run_command() {
    assert_fails(&mut Folder::new().command(""), 1, &["hiernav run"]);
}

#[test]
fn the_papers_small_examples_are_slow_enough_to_follow() {
    for scene in ["paper-4", "paper-6", "paper-8"] {
        let trace = Folder::new().trace(scene);
        let moves = Vec::from_iter(trace.iter().filter(|line| line["kind"] == "transition"));
        let last = moves.last().unwrap()["t"].as_f64().unwrap();
        assert!(last > 1.2 * moves.len() as f64, "{scene}: {last}");
    }
}

#[test]
fn under_direct_a_trace_has_no_field_and_a_tree_that_the_positions_support() {
    let (folder, disks) = (Folder::new(), Disks::new([1.0; 16], 0.2, 1.0).unwrap());
    let trace = folder.trace("paper-16 --strategy direct");
    let mut current = &trace[0]["start_tree"];
    for line in &trace[1..] {
        if line["kind"] == "transition" {
            assert_eq!(std::mem::replace(&mut current, &line["to"]), &line["from"]);
            assert_ne!(line["to"], line["from"]);
            continue;
        }
        assert_eq!((line.get("field"), &line["tree"]), (Some(&Value::Null), current));
        let x = Configuration::new(points(&line["x"])).unwrap();
        disks.check_support(&current.as_str().unwrap().parse().unwrap(), &x).unwrap();
    }
    let summary: Value = serde_json::from_str(&folder.run("run crossing --json")).unwrap();
    assert_eq!((&summary["strategy"], &summary["fallbacks"]), (&"direct".into(), &0.into()));
}

#[test]
fn the_peaks_and_the_extent_follow_from_the_ticks() {
    let folder = Folder::new();
    let summary: Value = serde_json::from_str(&folder.run("run cube --json")).unwrap();
    let ticks = ticks(&folder.trace("cube"));
    let peak = |weights: &[f64]| {
        let norm = |near: &[Vec<Vec<f64>>], disk: usize| {
            let along =
                |axis: usize| near.iter().zip(weights).map(|(x, w)| w * x[disk][axis]).sum::<f64>();
            (0..3).map(|axis| along(axis).powi(2)).sum::<f64>().sqrt()
        };
        let all = ticks
            .windows(weights.len())
            .flat_map(|near| (0..near[0].len()).map(move |disk| norm(near, disk)));
        all.fold(0.0, f64::max)
    };
    for (key, weights) in
        [("peak_speed", &[-60.0, 60.0][..]), ("peak_acceleration", &[3600.0, -7200.0, 3600.0])]
    {
        assert!((summary[key].as_f64().unwrap() / peak(weights) - 1.0).abs() < 1e-6, "{key}");
    }
    let lowest = ticks.concat().iter().map(|point| point[2]).fold(f64::MAX, f64::min);
    assert_eq!(summary["extent"]["min"][2], lowest);
}

#[test]
fn a_rate_downsamples_the_csv_and_keeps_the_last_tick() {
    let folder = Folder::new();
    let [all, few] = ["", "--rate 2"].map(|rate| folder.run(&format!("run three --csv - {rate}")));
    let (all, few) = (Vec::from_iter(all.lines()), Vec::from_iter(few.lines()));
    let halves = all[1..].chunks(3).step_by(30).flatten();
    assert!(halves.clone().eq(&few[1..=halves.count()]) && few.len() < all.len() / 20);
    assert_eq!(all[all.len() - 3..], few[few.len() - 3..]);
}
