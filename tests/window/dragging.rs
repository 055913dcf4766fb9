//! Dragging goals and disks, the timeline and the camera.

use super::desktop::Desktop;
use super::*;

fn drag_a_goal_and_see_the_disk_arrive(scale: f64, renderer: &'static str) {
    let mut app = Desktop::new();
    (app.scale, app.renderer) = (scale, Some(renderer));
    app.start(&["welcome", "--paused"]);
    let (before, to) = (app.until_idle(), app.within("canvas", [0.9, 0.15]));
    // Convert the target pixel to scene coordinates, using the screen positions of two goals.
    let (goals, origin) = (positions(&before, "goals"), screen_position(&before, "goals", 4));
    let pixels =
        distance(origin, screen_position(&before, "goals", 6)) / distance(goals[3], goals[5]);
    let wanted =
        [goals[3][0] + (to[0] - origin[0]) / pixels, goals[3][1] - (to[1] - origin[1]) / pixels];

    app.drag(screen_position(&before, "goals", 2), to);
    app.keys("Up Up Up space");
    let end = app.until("the disks arrive", arrived);
    assert!(distance(positions(&end, "disks")[1], wanted) < 2.0 / pixels, "{end}");
    assert!(end["summary"]["min_clearance"].as_f64() > Some(0.0));
}

#[test]
#[ignore = "needs Xvfb"]
fn a_disk_arrives_where_its_goal_was_dragged() {
    for renderer in ["gpu", "cpu"] {
        drag_a_goal_and_see_the_disk_arrive(1.0, renderer);
    }
}

#[test]
#[ignore = "needs Xvfb"]
fn a_drag_lands_right_at_scale_factor_2() {
    for renderer in ["gpu", "cpu"] {
        drag_a_goal_and_see_the_disk_arrive(2.0, renderer);
    }
}

#[test]
#[ignore = "needs Xvfb"]
fn a_goal_dropped_on_another_stops_at_its_surface() {
    let app = Desktop::with(&["welcome", "--paused"]);
    let before = app.until_idle();
    app.drag(screen_position(&before, "goals", 2), screen_position(&before, "goals", 5));
    let goals = positions(&app.state(), "goals");
    assert!((2.0..2.05).contains(&distance(goals[1], goals[4])), "{goals:?}");
    assert_eq!(goals[4], positions(&before, "goals")[4]);
}

#[test]
#[ignore = "needs Xvfb"]
fn a_disturbed_disk_comes_back() {
    let app = Desktop::with(&["head-on"]);
    app.keys("Up Up");
    app.until("the disks arrive", arrived);
    let before = app.until_idle();
    app.input("keydown ctrl");
    app.point(screen_position(&before, "disks", 1));
    app.input("mousedown 1");
    app.point(app.within("canvas", [0.5, 0.15]));
    assert!(distance(positions(&app.state(), "disks")[0], positions(&before, "goals")[0]) > 3.0);
    app.input("mouseup 1 keyup ctrl");
    let end = app.until("the disks arrive again", arrived);
    assert_eq!(
        (positions(&end, "goals"), &end["unsaved"]),
        (positions(&before, "goals"), &false.into())
    );
}

#[test]
#[ignore = "needs Xvfb"]
fn scrubbing_and_stepping_give_the_states_of_a_plain_run() {
    let app = Desktop::with(&["welcome", "--paused"]);
    let mut run = hiernav::Scene::built_in("welcome").unwrap().simulation();
    let mut trace = vec![];
    while !run.arrived() {
        trace.push((
            Vec::from_iter(run.positions().points().map(|p| [p[0], p[1]])),
            run.summary().transitions,
        ));
        run.step();
    }
    app.until("the timeline is complete", |state| state["end"] == trace.len());
    let tick = || {
        let state = app.until_idle();
        let tick = state["tick"].as_u64().unwrap() as usize;
        assert_eq!(positions(&state, "disks"), trace[tick].0);
        tick
    };
    for share in [0.8, 0.3] {
        app.drag(app.within("timeline", [0.5; 2]), app.within("timeline", [share, 0.5]));
        assert!((tick() as f64 / trace.len() as f64 - share).abs() < 0.01);
    }
    let before = tick();
    app.keys("Left Left Right");
    assert_eq!(tick(), before - 1);
    let transitions = Vec::from_iter((1..trace.len()).filter(|&t| trace[t].1 > trace[t - 1].1));
    app.keys("r shift+Right shift+Right shift+Right shift+Left");
    assert_eq!(tick(), transitions[1]);
    app.click("Stop at moves");
    app.keys("space");
    app.until("it pauses at the next transition", |state| state["playing"] == false);
    assert_eq!(tick(), transitions[2]);
}

#[test]
#[ignore = "needs Xvfb"]
fn a_drag_or_a_scroll_moves_the_camera_only_on_the_canvas() {
    let app = Desktop::with(&["welcome", "--paused"]);
    let before = app.until_idle();
    for panel in ["sidebar", "trees"] {
        app.drag(app.within(panel, [0.5, 0.99]), screen_position(&before, "goals", 1));
        app.point(app.within(panel, [0.5, 0.9]));
        app.input("click --repeat 3 4");
    }
    app.click("newick");
    app.keys("u space Escape");
    let after = app.until_idle();
    assert!(
        distance(screen_position(&after, "goals", 1), screen_position(&before, "goals", 1)) < 0.01
    );
    assert_eq!([&after["manual"], &after["unsaved"], &after["playing"]], [false; 3]);

    let corner = app.within("canvas", [0.05, 0.2]);
    app.drag(corner, [corner[0] + 60.0, corner[1]]);
    let panned = app.until_idle();
    assert!(
        (screen_position(&panned, "goals", 1)[0] - screen_position(&before, "goals", 1)[0] - 60.0)
            .abs()
            < 2.0
    );
    app.point(screen_position(&panned, "goals", 1));
    app.input("click --repeat 3 4");
    let zoomed = app.until_idle();
    assert!(
        distance(screen_position(&zoomed, "goals", 1), screen_position(&panned, "goals", 1)) < 3.0
    );
    assert!(
        distance(screen_position(&zoomed, "goals", 2), screen_position(&panned, "goals", 2)) > 20.0
    );
    app.keys("f");
    assert!(
        distance(
            screen_position(&app.until_idle(), "goals", 2),
            screen_position(&before, "goals", 2)
        ) < 10.0
    );
}

#[test]
#[ignore = "needs Xvfb"]
fn a_3d_scene_orbits_and_its_goals_drag_in_the_view_plane() {
    let desktop = &mut Desktop::new();
    let scene =
        "(disks: [(start: (0, 0, 0), goal: (9, 2, 7)), (start: (3, 0, 0), goal: (-8, 1, -3))])";
    std::fs::write(desktop.path("solid.ron"), scene).unwrap();
    desktop.start(&["solid.ron", "--paused"]);
    let before = desktop.until_idle();
    desktop.drag(desktop.within("canvas", [0.1, 0.15]), desktop.within("canvas", [0.2, 0.2]));
    let turned = desktop.until_idle();
    assert_ne!(turned["camera"][2], before["camera"][2]);
    let (from, to) = (screen_position(&turned, "goals", 1), desktop.within("canvas", [0.5, 0.2]));
    desktop.point(from);
    desktop.input("mousedown 1");
    desktop.point(to);
    assert!(distance(screen_position(&desktop.state(), "goals", 1), to) < 2.0);
    desktop.input("mouseup 1");
    desktop.keys("Up Up Up space");
    desktop.until("the spheres arrive", arrived);
}
