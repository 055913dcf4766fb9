//! The panels fit the window at any size, and the camera does not move unexpectedly.

use super::desktop::Desktop;
use super::*;

fn width(app: &Desktop, name: &str) -> f64 {
    app.until_idle();
    app.within(name, [1.0; 2])[0] - app.within(name, [0.0; 2])[0]
}

#[test]
#[ignore = "needs Xvfb"]
fn a_narrow_window_shows_every_panel_and_widening_restores_the_layout() {
    let app = Desktop::with(&["--paused"]);
    let [x, y] = app.within("trees", [0.0, 0.3]);
    app.drag([x - 12.0, y], [x - 150.0, y]);
    let chosen = width(&app, "trees");
    assert!(chosen > 400.0);
    app.resize([700, 800]);
    assert_eq!(width(&app, "canvas"), 700.0);
    assert!(width(&app, "trees") > 300.0 && width(&app, "timeline") > 600.0);
    app.click("Paper");
    assert_eq!(app.state()["strategy"], "Paper");
    app.resize([820, 500]);
    assert!(width(&app, "canvas") > 480.0);
    app.resize([1280, 720]);
    assert_eq!(width(&app, "trees"), chosen);
}

#[test]
#[ignore = "needs Xvfb"]
fn the_first_view_lists_the_scenes_and_keeps_the_settings_one_click_away() {
    let app = Desktop::with(&["--paused"]);
    app.resize([1024, 640]);
    let is_in_view =
        |name: &str| app.within(name, [1.0; 2])[1] <= app.within("sidebar", [1.0; 2])[1];
    assert!(["tour", "Group 3D and drones", "Paper", "New scene"].into_iter().all(is_in_view));
    for (section, control) in [("Layers", "Planned path"), ("Margins and speed", "alpha")] {
        assert!(app.state()["controls"][control].is_null());
        app.click(section);
        app.until_idle();
        assert!(is_in_view(control));
    }
    app.resize([1280, 1000]);
    app.open_built_in("doorway");
    app.until("the scene opens", |state| state["name"] == "doorway");
}

#[test]
#[ignore = "needs Xvfb"]
fn the_window_opens_within_the_screen() {
    let mut app = Desktop::new();
    app.scale = 3.0;
    app.start(&["--paused"]);
    app.until_idle();
    let [right, bottom] = app.within("Plots", [1.0; 2]);
    assert!(3.0 * right < 2600.0 && 3.0 * bottom < 1500.0);
}

#[test]
#[ignore = "needs Xvfb"]
fn adding_or_removing_a_disk_keeps_the_camera_and_the_card_covers_no_highlighted_disk() {
    let app = Desktop::with(&["welcome", "--paused"]);
    let before = app.until_idle();
    app.point(app.within("canvas", [0.9, 0.85]));
    for (key, count) in [("a", 7), ("Delete", 6)] {
        app.keys(key);
        let after = app.until_idle();
        assert_eq!(
            (&after["camera"], positions(&after, "disks").len()),
            (&before["camera"], count)
        );
    }
    app.point(app.within("Goal node 11", [0.5; 2]));
    let ([left, top], [right, bottom]) =
        (app.within("about", [0.0; 2]), app.within("about", [1.0; 2]));
    for [x, y] in (1..=6).map(|disk| screen_position(&before, "disks", disk)) {
        assert!(!((left..right).contains(&x) && (top..bottom).contains(&y)));
    }
}

#[test]
#[ignore = "needs Xvfb"]
fn the_tours_buttons_stay_put_and_its_tab_gives_way_to_the_scenes() {
    for size in [[1280, 720], [820, 560], [390, 720]] {
        let app = Desktop::with(&["tour", "--paused"]);
        app.resize(size);
        let next = app.until_idle()["controls"]["Next step"].clone();
        app.point_at("Next step");
        app.keys(&["Next"; 9].join(" "));
        let state = app.until_idle();
        assert_eq!((&state["controls"]["Next step"], &state["stage"]), (&next, &"Napoleon".into()));
        if size[0] < 1000 {
            assert!(state["controls"]["sidebar"].is_null());
            app.rest_and_click("Scene");
            assert!(app.until_idle()["controls"]["sidebar"].is_array());
        }
    }
}
