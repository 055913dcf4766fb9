//! Every command that simulates warns of an event that could not act.

use super::*;

/// At 5 s, the new wall would cover the robot.
const WALL: &str =
    "(max_speed: 1, strategy: Direct, disks: [(start: (0, 0), goal: (10, 0), radius: 0.3)],
    events: [(at: 5, obstacles: [Box(min: (4, -1), max: (8, 1))])])";
const WARNING: &str = "The event at 5 s was skipped";

#[test]
fn a_skipped_event_is_in_the_summary_and_not_in_the_trace() {
    let folder = Folder::with("a.ron", WALL);
    let summary: Value = serde_json::from_str(&folder.run("run a.ron --json")).unwrap();
    assert_eq!(summary["skipped_events"], serde_json::json!([5.0]));
    assert!(folder.trace("a.ron").iter().all(|line| line["kind"] != "event"));
}

#[test]
fn each_command_warns_once() {
    let folder = Folder::with("a.ron", WALL);
    for command in [
        "run a.ron",
        "record a.ron -o a.gif --size 64x64 --fps 1",
        "figure a.ron -o a.svg",
        "compare a.ron --strategies direct",
    ] {
        assert_eq!(folder.notes(command).matches(WARNING).count(), 1, "{command}");
    }
}
