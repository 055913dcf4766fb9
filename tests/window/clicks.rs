//! Every click acts, however long the pointer has rested, and the app is idle meanwhile.

use std::thread::sleep;

use super::desktop::{Desktop, REST};

#[test]
#[ignore = "needs Xvfb"]
fn a_click_after_a_rest_acts_on_every_kind_of_control() {
    let app = Desktop::with(&["--paused"]);
    app.rest_and_click("Direct");
    assert_eq!(app.state()["strategy"], "Direct");
    app.rest_and_click("Side by side");
    app.until_idle();
    let offers = |name: &str| app.state()["controls"][name].is_array();
    assert!(offers("Beside Compact") && !offers("Beside Direct"));
    app.rest_and_click("Time");
    app.rest_and_click("Next tick");
    assert_eq!(app.state()["tick"], 1);
    app.rest_and_click("Take the tour");
    app.rest_and_click("Discard");
    app.keys("Up Up Up");
    app.click("Next step");
    app.rest_and_click("Next step");
    assert!(offers("Step 3 of 17"));
}

#[test]
#[ignore = "needs Xvfb"]
fn a_slow_or_shaky_click_acts() {
    let app = Desktop::with(&["--paused"]);
    app.point_at("Loop");
    app.input("mousedown 1 sleep 1.5 mouseup 1");
    assert_eq!(app.state()["looping"], true);
    app.input("mousedown 1 sleep 0.05 mousemove_relative 7 2 sleep 0.05 mouseup 1");
    assert_eq!(app.state()["looping"], false);
}

#[test]
#[ignore = "needs Xvfb"]
fn an_idle_app_draws_nothing_even_under_a_tooltip() {
    let app = Desktop::with(&["--paused"]);
    app.point_at("Direct");
    sleep(REST);
    let frames = app.until_idle()["frames"].clone();
    sleep(REST);
    assert_eq!(app.state()["frames"], frames);
}
