//! The command line on scenes with a drive.

use super::*;

#[test]
fn the_csv_and_the_trace_of_a_differential_drive_have_headings() {
    let folder = Folder::new();
    folder.run("run turtlebots --csv run.csv");
    let csv = folder.read("run.csv");
    assert_eq!(Vec::from_iter(csv.lines().take(2)), ["t,disk,x,y,heading", "0.0,1,0.9,0.9,3.0"]);
    let last: f64 = csv.trim().rsplit(',').next().unwrap().parse().unwrap();
    assert!((last - std::f64::consts::FRAC_PI_2).abs() < 1e-4);
    let disks = hiernav::Disks::new([0.171; 6], 0.1, 0.2).unwrap();
    for line in folder.trace("turtlebots").iter().filter(|line| line["kind"] == "tick") {
        let ideal = hiernav::Configuration::new(points(&line["ideal"])).unwrap();
        assert_eq!(
            disks.check_support(&line["tree"].as_str().unwrap().parse().unwrap(), &ideal),
            Ok(())
        );
        assert_eq!(line["headings"].as_array().unwrap().len(), 6);
    }
}

#[test]
fn figures_comparisons_and_flights_take_a_drive() {
    let text =
        "(max_speed: 1, drive: Holonomic(max_acceleration: 0.5), layers: [StoppingPaths], disks: [
        (start: (0, 0), goal: (3, 0), radius: 0.15), (start: (3, 0), goal: (0, 0), radius: 0.15)])";
    let folder = Folder::with("slow.ron", text);
    let rows: Vec<Value> = serde_json::from_str(&folder.run("compare slow.ron --json")).unwrap();
    assert!(
        rows.len() == 4
            && rows.iter().all(|row| row["arrived"] == true && row["time"].as_f64() > Some(4.5))
    );
    folder.run("run slow.ron --csv run.csv");
    assert!(folder.read("run.csv").starts_with("t,disk,x,y\n"));
    folder.run("export slow.ron --format skybrush -o slow.zip");
    // Each robot's heading is a triangle.
    for (scene, has_headings) in [("slow.ron", false), ("turtlebots", true)] {
        folder.run(&format!("figure {scene} --at 1 --layers none -o run.svg"));
        assert_eq!(folder.read("run.svg").contains("<polygon"), has_headings);
    }
}

#[test]
fn a_drive_that_does_not_suit_its_scene_is_refused_with_the_cause() {
    for (fields, disk, phrase) in [
        ("drive: Holonomic(max_acceleration: 1)", "", "a drive needs a speed limit"),
        ("max_speed: 1, drive: Holonomic(max_acceleration: 0)", "", "`max_acceleration` must be"),
        ("max_speed: 1, drive: Holonomic", "", "Holonomic(max_acceleration: 2)"),
        ("max_speed: 1, drive: Diferential(max_turn_rate: 1)", "", "`Differential`"),
        ("max_speed: 1, drive: Differential(max_turn_rate: NaN)", "", "`max_turn_rate` must be"),
        ("max_speed: 1, drive: Differential(max_turn_rate: 1)", "", "needs 2 dimensions"),
        (
            "max_speed: 1, drive: Holonomic(max_acceleration: 1), events: [(at: 1, max_speed: None)]",
            "",
            "event 1: a drive needs",
        ),
        ("tolerance: 0", "", "`tolerance`"),
        ("events: [(at: 1, headings: [1])]", "", "headings such as"),
        ("events: [(at: 1, headings: {1: None})]", "", "give a number for disk 1"),
        ("", "heading: 90", "give radians"),
    ] {
        let folder = Folder::with(
            "bad.ron",
            &format!("(disks: [(start: (0, 0, 0), goal: (5, 0, 0), {disk})], {fields})"),
        );
        assert_fails(&mut folder.command("run bad.ron"), 2, &["bad.ron:1:", phrase]);
    }
}
