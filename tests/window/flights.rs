//! Importing formations, assigning goals and exporting a flight.

use super::desktop::Desktop;
use super::*;

#[test]
#[ignore = "needs Xvfb"]
fn two_formations_become_a_scene_and_a_flight() {
    let app = Desktop::with(&["--paused"]);
    std::fs::write(app.path("a.csv"), "x,y,z\n0,0,0\n2,0,0\n").unwrap();
    std::fs::write(app.path("b.csv"), "x,y,z\n2,0,3\n").unwrap();
    app.keys("ctrl+i");
    for (field, name) in [("starts", "a.csv"), ("goals", "b.csv")] {
        app.click(field);
        app.write(name);
    }
    app.keys("Return");
    app.until("the count mismatch is reported", |state| state["controls"]["fault"].is_array());
    std::fs::write(app.path("b.csv"), "x,y,z\n2,0,3\n0,0,3\n").unwrap();
    app.click("Import");
    let crossed = app.until("the scene opens", |state| state["name"] == "a to b");
    assert!(crossed["notice"].as_str().unwrap().contains("radius of 0.6"));

    app.keys("d");
    assert_eq!(positions(&app.state(), "goals"), [[0.0, 0.0], [2.0, 0.0]]);
    app.keys("ctrl+z");
    assert_eq!(positions(&app.until_idle(), "goals"), [[2.0, 0.0], [0.0, 0.0]]);

    app.keys("ctrl+e");
    app.click("Waypoints");
    app.click("Export");
    app.until("the flight is measured", |state| state["controls"]["measured"].is_array());
    let flight = std::fs::read_to_string(app.path("a to b-flight-1.csv")).unwrap();
    assert!(flight.lines().last().unwrap().starts_with("2,0,0,3,"), "{flight}");
}
