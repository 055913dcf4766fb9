//! Keyboard shortcuts, modifier keys and keyboard focus.

use super::desktop::Desktop;

#[test]
#[ignore = "needs Xvfb"]
fn shortcuts_work_after_modifiers_are_released_in_any_order() {
    let (app, mut looping) = (Desktop::with(&["--paused"]), false);
    // Use key codes, so that xdotool presses no extra keys: 50 is Shift and 64 is Alt.
    for [a, b, c, d] in [[64, 50, 64, 50], [50, 64, 50, 64], [50, 64, 64, 50], [64, 50, 50, 64]] {
        app.input(&format!("keydown {a} keydown {b} keyup {c} keyup {d}"));
        app.keys("l");
        looping = !looping;
        assert_eq!(app.state()["looping"], looping);
    }
}

#[test]
#[ignore = "needs Xvfb"]
fn space_plays_only_if_no_control_has_the_focus() {
    let app = Desktop::with(&["--paused"]);
    app.keys("Tab space");
    assert!(app.state()["playing"] == false && app.state()["controls"]["Quit"].is_array());
    app.keys("Escape Escape space");
    assert_eq!(app.state()["playing"], true);
}

#[test]
#[ignore = "needs Xvfb"]
fn switching_the_speed_limit_back_on_restores_its_value() {
    let app = Desktop::with(&["welcome", "--paused"]);
    app.click("Margins and speed");
    for wanted in [None, Some(3.0)] {
        app.click("Speed limit");
        assert_eq!(app.state()["max_speed"].as_f64(), wanted);
    }
}
