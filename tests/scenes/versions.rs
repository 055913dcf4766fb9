//! A scene is written in the lowest format version that can hold it.

use hiernav::Scene;

/// Asserts the version of a 3D scene with one disk and one event, each with these extra fields.
fn assert_version(version: usize, scene: &str, disk: &str, event: &str) {
    let disks = format!("[(start: (0, 0, 0), goal: (0, 0, 0), {disk})]");
    let text = format!("(disks: {disks}, events: [(at: 1, {event})], {scene})");
    let printed = text.parse::<Scene>().unwrap_or_else(|error| panic!("{error}")).to_string();
    assert!(printed.contains(&format!("version: {version},")), "{text}");
}

#[test]
fn each_field_and_value_of_version_2_needs_version_2() {
    let in_scene_or_event = [
        "strategy: Direct",
        "strategy: Orca",
        "layers: [Goals, Ways]",
        "layers: [Neighbours]",
        "arena: (min: (-5, -5, -5), max: (5, 5, 5))",
        "obstacles: [Circle(center: (9, 9), radius: 1)]",
        "assign: true",
    ];
    let in_scene = [
        "compare: [Paper]",
        "map: (origin: (9, 9), cell: 1, rows: [\"#\"])",
        "floor: -5",
        "downwash: 2",
    ];
    let in_event = [
        "arena: None",
        "obstacles: []",
        "fixed: []",
        "assign: false",
        "inspect: None",
        "inspect: Balls",
        "light: []",
        "tree_space: false",
    ];
    in_scene_or_event.iter().chain(&in_scene).for_each(|field| assert_version(2, field, "", ""));
    in_scene_or_event.iter().chain(&in_event).for_each(|field| assert_version(2, "", "", field));
    assert_version(2, "", "fixed: true", "");
}

#[test]
fn each_field_and_value_of_version_3_needs_version_3() {
    let segment = "obstacles: [Segment(from: (9, 9), to: (9, 12))]";
    assert_version(3, segment, "", "");
    assert_version(3, "", "", segment);
    assert_version(3, "", "", "hold: 2");
    assert_version(3, "", "", "map: None");
    for field in [
        "max_speed: 1, drive: Holonomic(max_acceleration: 1)",
        "tolerance: 0.1",
        "layers: [StoppingPaths]",
    ] {
        assert_version(3, field, "", "");
    }
    for field in ["heading", "goal_heading"] {
        assert_version(3, "", &format!("{field}: 1"), "");
        assert_version(3, "", "", &format!("{field}s: {{1: 1}}"));
    }
}

#[test]
fn newer_fields_with_their_default_values_do_not_raise_the_version() {
    let scene = "version: 2, compare: [], obstacles: [], arena: None, assign: false";
    assert_version(1, scene, "fixed: false", "light: None, hold: None, max_speed: None");
}

#[test]
fn a_scene_of_version_3_opens_with_its_recorded_paths() {
    let scene = hiernav::Scene::load(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/data/version-3-paths.ron"
    ))
    .unwrap();
    assert_eq!(scene.to_string(), include_str!("../data/version-3-paths.ron"));
    let summary = scene.simulation().run(None);
    assert_eq!((summary.arrived, summary.ticks), (true, 90));
}
