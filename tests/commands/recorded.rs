//! Recorded paths on the command line.

use serde_json::json;

use super::*;

/// A lane with a bay below its second cell.
const MAP: &str = "type octile\nheight 2\nwidth 4\nmap\n....\n@.@@\n";
const LACAM: &str = "agents=2\nmap_file=maps/lane.map\nsolved=1\nmakespan=3\nsolution=\n0:(1,0),(0,0),\n1:(1,1),(1,0),\n2:(1,0),(2,0),\n3:(0,0),(3,0),\n";

fn lane(paths: &str) -> Folder {
    let folder = Folder::with("lane.map", MAP);
    std::fs::write(folder.path("paths.txt"), paths).unwrap();
    folder
}

/// The exit status, the summary and the notes of `run`.
fn outcome(folder: &Folder, arguments: &str) -> (i32, Value, String) {
    let output = folder.command(&format!("run {arguments} --json")).output().unwrap();
    let notes = String::from_utf8(output.stderr).unwrap();
    (output.status.code().unwrap(), serde_json::from_slice(&output.stdout).expect(&notes), notes)
}

#[test]
fn every_format_of_the_same_plan_plays_the_same_run() {
    let expected = ticks(&lane(LACAM).trace("lane.map --paths paths.txt"));
    assert_eq!(
        (expected.len(), &expected[20], &expected[40][0]),
        (121, &vec![vec![1.0, -0.5], vec![0.5, 0.0]], &vec![1.0, -1.0])
    );
    assert_eq!(ticks(&lane(LACAM).trace("paths.txt")), expected);
    for text in [
        "0:(1,0),(0,0)\r\n1:(1,1),(1,0)\r\n2:(1,0),(2,0)\r\n3:(0,0),(3,0)",
        "task=\n0:3->5,appear=0\nsolution=\n0:(1,0)->(0,0):-1,(0,0)->(3,0):7,\n1:(1,1)->(0,0):2,(1,0)->(3,0):7,\n2:(1,0)->(0,0):2,(2,0)->(3,0):7,\n3:(0,0)->(0,0):2,(3,0)->(3,0):7,\n",
        "Agent 0: (0,1)->(1,1)->(0,1)->(0,0)->\nAgent 1: (0,0)->(0,1)->(0,2)->(0,3)->\n",
        "Agent 1:(0,0)->(0,1)->(0,2)->(0,3)->\nAgent 0:(0,1)->(1,1)->(0,1)->(0,0)->\n",
        "statistics: {cost: 6}\nschedule:\n  agent10: [{x: 0, y: 1, t: 0}, {t: 3, x: 3, y: 1}]\n  agent9:\n  - {x: 1, y: 1, t: 0}\n  - {x: 1, y: 0, t: 1}\n  - {x: 1, y: 1, t: 2}\n  - {x: 0, y: 1, t: 3}\n",
        "Run 7\ntime (ms);agent;x (cm);y (cm)\n7000;b;300;0\n5000;b;0;0\n5000;a;100;0\n5666,66666667;a;100;-100\n6333,33333333;a;100;0\n7000;a;0;0\n",
    ] {
        let played = ticks(&lane(text).trace("lane.map --paths paths.txt"));
        let mut pairs = played.iter().flatten().zip(expected.iter().flatten());
        assert!(
            played.len() == 121 && pairs.all(|(a, b)| layouts::distance(a, b) < 1e-9),
            "{text}"
        );
    }
}

#[test]
fn our_own_csv_plays_back_as_the_run_that_wrote_it() {
    let folder = Folder::new();
    for scene in ["paper-4", "errands", "turtlebots", "cube", "passing-bay", "drone-show"] {
        let (_, written, _) = outcome(&folder, &format!("{scene} --csv a.csv"));
        let (status, played, notes) =
            outcome(&folder, &format!("{scene} --paths a.csv --csv b.csv"));
        assert_eq!(
            (status, &played["strategy"], &played["collisions"]),
            (0, &json!("recorded"), &json!([])),
            "{scene}: {notes}"
        );
        assert!(folder.read("a.csv") == folder.read("b.csv"), "{scene}");
        for key in ["ticks", "min_clearance", "wall_clearance", "peak_speed", "extent"] {
            assert_eq!(played[key], written[key], "{scene}: {key}");
        }
    }
}

#[test]
fn collisions_between_samples_are_listed_with_their_times() {
    // Agents 1 and 2 swap cells. Agent 3 cuts a corner later, and ends in a wall.
    let folder = lane("0:(0,0),(1,0),(3,0)\n1:(1,0),(0,0),(3,0)\n2:(1,0),(0,0),(3,1)\n");
    let (status, summary, notes) = outcome(&folder, "lane.map --paths paths.txt");
    let found = summary["collisions"].as_array().unwrap();
    assert_eq!(
        (status, found.len(), &found[0]["disks"], &found[1]["disks"]),
        (1, 2, &json!([1, 2]), &json!([3]))
    );
    for (collision, steps) in found.iter().zip([0.2, 1.2]) {
        assert!((collision["t"].as_f64().unwrap() - steps / 1.5).abs() < 1e-8);
    }
    assert!(
        notes.contains("at 0.133 s, disk 1 and disk 2 collide")
            && notes.contains("disk 3 hits a wall")
    );
    assert!((summary["min_clearance"].as_f64().unwrap() + 0.6).abs() < 1e-8);

    folder.run("figure lane.map --paths paths.txt --at 0.3 -o a.svg --layout trees");
    assert!(folder.read("a.svg").contains("At 0.13 s, disk 1 and disk 2 collide"));
    let rows: Vec<Value> =
        serde_json::from_str(&folder.run("compare lane.map --paths paths.txt --json")).unwrap();
    assert!(rows[1]["error"].as_str().unwrap().contains("Direct needs clear goals"));
}

#[test]
fn likely_causes_of_collisions_are_named() {
    let (status, _, notes) = outcome(&lane(LACAM), "lane.map --paths paths.txt --radius 0.36");
    assert!(status == 1 && notes.contains("0.707 cells") && !notes.contains("swapped"), "{notes}");
    assert_eq!(outcome(&lane(LACAM), "lane.map --paths paths.txt --radius 0.353").0, 0);
    let (status, _, notes) =
        outcome(&lane("Agent 0: (0,0)->(1,0)->(2,0)->\n"), "lane.map --paths paths.txt");
    assert!(status == 1 && notes.contains("axes swapped") && !notes.contains("0.707"), "{notes}");
}

#[test]
fn a_scene_names_its_paths_and_judges_them_by_its_own_goals() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("lab")).unwrap();
    let log = "time,robot,x,y,yaw\n1700000000.5,left,0,0,3\n1700000001.5,left,0,3,-3\n1700000001,right,5,0,0\n1700000002.5,right,5,3,0\n";
    std::fs::write(folder.path("lab/log.csv"), log).unwrap();
    let scene = "(paths: \"log.csv\", disks: [(start: (5, 0), goal: (5, 4)), (start: (0, 0), goal: (0, 3))])";
    std::fs::write(folder.path("lab/a.ron"), scene).unwrap();
    let (status, summary, notes) = outcome(&folder, "lab/a.ron --csv out.csv");
    assert_eq!(
        (status, &summary["stuck"], &summary["ticks"]),
        (1, &json!([1]), &json!(120)),
        "{notes}"
    );
    // Halfway, the second robot has turned the short way round.
    assert!(folder.read("out.csv").contains("0.5,1,5.0,0.0,0.0\n0.5,2,0.0,1.5,3.14159"));
    assert_eq!(outcome(&folder, "lab/a.ron --strategy direct").0, 0);
    assert_fails(&mut folder.command("run lab/a.ron --csv lab/log.csv"), 2, &["named twice"]);
    assert_fails(&mut folder.command("run three --paths lab/log.csv"), 2, &["2 robots", "3 disks"]);
    assert_fails(
        &mut folder.command("run three --strategy recorded"),
        2,
        &["needs a file of `paths`"],
    );
    std::fs::remove_file(folder.path("lab/log.csv")).unwrap();
    assert_fails(
        &mut folder.command("check lab/a.ron"),
        2,
        &["a.ron:1:", "log.csv", "no such file"],
    );
}

#[test]
fn a_schedule_is_matched_to_its_problem_by_name() {
    let folder = Folder::with("swap.yaml", &maps::PROBLEM.replace("agent0", "zed"));
    let path = |cells: &[[u8; 2]]| {
        Vec::from_iter(cells.iter().enumerate().map(|(t, [x, y])| json!({"x": x, "y": y, "t": t})))
    };
    let schedule = json!({"schedule": {
        "agent1": path(&[[2, 0], [1, 0], [1, 1], [1, 0], [0, 0]]),
        "zed": path(&[[0, 0], [0, 0], [1, 0], [2, 0]]),
    }});
    std::fs::write(folder.path("out.yaml"), schedule.to_string()).unwrap();
    assert_eq!(outcome(&folder, "swap.yaml --paths out.yaml").0, 0);
    let rows: Vec<Value> =
        serde_json::from_str(&folder.run("compare swap.yaml --paths out.yaml --json")).unwrap();
    assert_eq!(
        Vec::from_iter(rows.iter().map(|row| (&row["strategy"], row["arrived"] == true))),
        [(&json!("recorded"), true), (&json!("direct"), true)]
    );
    folder.run("record swap.yaml --paths out.yaml --compare recorded,direct --size 320x180 --fps 2 -o both.gif");
}

#[test]
fn a_bad_file_gets_its_line_and_the_cause() {
    for (text, phrases) in [
        (&LACAM[..LACAM.len() - 4], ["line 9", "expected a cell"]),
        (&LACAM[..LACAM.len() - 7], ["line 9", "has 1 agent, but there are 2"]),
        (&LACAM[..LACAM.len() - 15], ["line 8", "makespan is 3"]),
        ("agents=2\nsolved=0\nsolution=\n", ["line 2", "no solution"]),
        ("0:(0,0)\n0:(1,0)\n", ["line 2", "comes after"]),
        ("Agent 0: (0,0)->\nAgent 0: (0,1)->\n", ["line 2", "has a path already"]),
        ("Agent 0: (0,0)->(0,NaN)\n", ["line 1", "expected a cell"]),
        ("schedule:\n  a:\n  - x: 0\n    y: 0\n", ["line 3", "expected a state"]),
        ("schedule:\n  a:\n  - {x: 0, y: 0\n", ["line 4", "not valid YAML"]),
        ("t,disk,x,y\n0,1,0,0\n1,1,inf,0\n", ["line 3", "not a finite number"]),
        ("t,disk,x,y\n0,1,0,0\n1,1,0\n", ["line 3", "\"y\" is empty"]),
        ("t,disk,x,y\n0,1,0,0\n1e12,1,0,0\n", ["limit is 86400 s", "in seconds"]),
        ("t,disk,x,y\n0,1,0,0\n1,1,1e300,0\n2,1,0,0\n", ["paths.txt", "1e9 mean radii"]),
        ("t,disk,x,y\n0,1,0,0\n#N/A,1,1,0\n", ["line 3", "#N/A"]),
        ("t,disk,x,y\n", ["paths.txt", "no positions"]),
        ("", ["is empty", "LaCAM"]),
        (MAP, ["a MovingAI map", "recorded paths must be"]),
    ] {
        assert_fails(&mut lane(text).command("run lane.map --paths paths.txt"), 2, &phrases);
    }
    let crowd = format!("0:{}\n", "(0,0),".repeat(10_001));
    assert_fails(
        &mut lane(&crowd).command("check paths.txt"),
        2,
        &["line 1", "at most 10000 robots"],
    );
}

#[test]
fn robots_at_one_point_still_have_a_tree_and_a_picture() {
    let folder =
        lane("0:(0,0),(0,0),(0,0),(1,0)\n1:(1,0),(1,0),(1,0),(1,0)\n2:(1,0),(1,0),(2,0),(1,0)\n");
    assert_eq!(
        outcome(&folder, "lane.map --paths paths.txt --trace t.jsonl").1["collisions"]
            .as_array()
            .unwrap()
            .len(),
        6
    );
    for view in ["--at 0.67 --layout trees --layers +lines,hulls", "--view panels"] {
        folder.run(&format!("figure lane.map --paths paths.txt {view} -o a.svg"));
        assert!(!folder.read("a.svg").contains("NaN"));
    }
}

#[test]
fn orca_lists_its_overlaps_and_a_safe_strategy_has_none() {
    let folder = Folder::new();
    let (_, summary, _) = outcome(&folder, "ring --strategy orca --csv a.csv --max-time 10");
    let (_, played, _) = outcome(&folder, "ring --paths a.csv");
    assert!(summary["collisions"][0]["t"].as_f64() > Some(0.0));
    assert_eq!(summary["collisions"][0], played["collisions"][0]);
    assert_eq!(outcome(&folder, "ring --strategy direct").1["collisions"], json!([]));
}

#[test]
fn a_log_whose_columns_could_be_misread_never_passes_a_collision() {
    for (log, status, phrase) in [
        (
            "t,id,goal_x,goal_y,odom_x,odom_y\n0,1,4,0,0,0\n1,1,4,0,4,0\n0,2,0,0,4,0\n1,2,0,0,0,0\n",
            1,
            "\"odom_x\"",
        ),
        ("t,uav,x,y\n0,a,0,0\n0,b,4,0\n1,a,4,0\n1,b,0,0\n", 1, "Read 2 paths"),
        ("t,who,x,y\n0,a,0,0\n0,b,4,0\n1,a,4,0\n1,b,0,0\n", 2, "no column names the robots"),
        ("t,x1,y1,x2,y2\n0,0,0,4,0\n1,4,0,0,0\n", 2, "several columns hold an x"),
        ("t,id,goal_x,goal_y\n0,1,4,0\n", 2, "t,disk,x,y"),
    ] {
        let output = Folder::with("log.csv", log).command("run log.csv").output().unwrap();
        let notes = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.code() == Some(status) && notes.contains(phrase), "{log}{notes}");
    }
}

#[test]
fn a_radius_applies_to_paths_that_are_opened_alone() {
    let folder = Folder::with("log.csv", "t,id,x,y\n0,1,0,0\n1,1,4,0\n0,2,4,1\n1,2,0,1\n");
    let statuses =
        ["0.4", "0.6"].map(|radius| outcome(&folder, &format!("log.csv --radius {radius}")).0);
    assert_eq!(statuses, [0, 1]);
    assert_eq!(folder.command("run ring --radius 1").output().unwrap().status.code(), Some(2));
}

#[test]
fn what_a_run_leaves_unchecked_is_said() {
    for (paths, phrase) in [
        ("goals=(3,0),\nsolution=\n0:(0,0),\n1:(1,0),\n", "do not end at the file's own `goals`"),
        ("t,x,y,z\n0,0,0,1\n1,1,0,2\n", "Only the first 2 coordinates"),
    ] {
        let notes = outcome(&lane(paths), "lane.map --paths paths.txt").2;
        assert!(notes.contains(phrase), "{notes}");
    }
}
