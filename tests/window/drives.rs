//! Presets of real robots, and turning headings by hand.

use super::desktop::Desktop;
use super::*;

#[test]
#[ignore = "needs Xvfb"]
fn a_preset_gives_headings_that_can_be_turned_and_undone() {
    let app = Desktop::with(&["three", "--paused"]);
    assert!(app.until_idle()["headings"].is_null());
    app.click("Drive");
    app.click("TurtleBot3");
    let before = app.until_idle();
    assert_eq!(before["max_speed"], 0.22);
    for (list, key) in [("disks", "headings"), ("goals", "goal_headings")] {
        let [x, y] = screen_position(&app.until_idle(), list, 1);
        app.point([x, y]);
        app.press();
        app.drag(as_point(&app.until_idle()["heading_handle"]), [x - 70.0, y - 70.0]);
        let heading = app.state()[key][0].as_f64().unwrap();
        assert!((heading.to_degrees() - 135.0).abs() < 0.01, "{key}: {heading}");
    }
    app.keys("Up Up Up space");
    let end = app.until("the robots arrive", arrived);
    assert!((end["headings"][0].as_f64().unwrap().to_degrees() - 135.0).abs() < 0.01);

    app.keys("Left ctrl+z ctrl+z");
    let undone = app.until_idle();
    assert_eq!(
        [&undone["headings"], &undone["goal_headings"]],
        [&before["headings"], &before["goal_headings"]]
    );
    app.keys("ctrl+z");
    assert!(app.until_idle()["drive"].is_null());
}
