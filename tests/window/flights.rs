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
    assert!(crossed["notice"].as_str().unwrap().starts_with("Read 2 robots"));

    app.keys("d");
    assert_eq!(positions(&app.state(), "goals"), [[0.0, 0.0], [2.0, 0.0]]);
    app.keys("ctrl+z");
    assert_eq!(positions(&app.until_idle(), "goals"), [[2.0, 0.0], [0.0, 0.0]]);

    let dialogs =
        |state: &Value| ["Import", "Export"].map(|name| state["controls"][name].is_array());
    app.keys("ctrl+e ctrl+i");
    app.until("Import replaces Export", |state| dialogs(state) == [true, false]);
    app.keys("Escape");
    app.until("Escape closes it", |state| dialogs(state) == [false, false]);

    app.keys("ctrl+e");
    app.click("Waypoints");
    app.keys("Return");
    app.until("the flight is measured", |state| state["controls"]["measured"].is_array());
    let flight = std::fs::read_to_string(app.path("a to b-flight-1.csv")).unwrap();
    assert!(flight.lines().last().unwrap().starts_with("2,0,0,3,"), "{flight}");
}

#[test]
#[ignore = "needs Xvfb"]
fn opening_a_task_list_offers_a_choice_of_how_many_tasks() {
    let mut app = Desktop::new();
    let row = ".".repeat(60);
    std::fs::write(app.path("a.map"), format!("height 2\nwidth 60\nmap\n{row}\n{row}\n")).unwrap();
    let tasks = String::from_iter((0..60).map(|x| format!("0\ta.map\t60\t2\t{x}\t0\t{x}\t1\t1\n")));
    std::fs::write(app.path("a.scen"), tasks).unwrap();
    app.start(&["a.scen", "--paused"]);
    assert_eq!(positions(&app.state(), "disks").len(), 50);
    app.point(app.within("task count", [0.9, 0.5]));
    app.press();
    app.write("55");
    app.keys("Return");
    let state = app.until("the dialog closes", |state| state["controls"]["Open tasks"].is_null());
    assert_eq!(positions(&state, "disks").len(), 55);
}
