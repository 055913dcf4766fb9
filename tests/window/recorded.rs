//! Opening maps and recorded paths, jumping to collisions, reloading, and leaving a recording.

use super::desktop::Desktop;
use super::*;

const MAP: &str = "type octile\nheight 3\nwidth 6\nmap\n......\n......\n......\n";
/// The agents swap cells in the third step.
const PLAN: &str =
    "0:(0,1),(5,1),\n1:(1,1),(4,1),\n2:(2,1),(3,1),\n3:(3,1),(2,1),\n4:(4,1),(1,1),\n";

fn collisions(state: &Value) -> usize {
    state["summary"]["collisions"].as_array().unwrap().len()
}

#[test]
#[ignore = "needs Xvfb"]
fn a_recording_shows_its_collisions_reloads_saves_and_hands_over_to_direct() {
    let mut app = Desktop::new();
    let (file, write) = (app.path("plan.txt"), |path: &std::path::Path, text: &str| {
        std::fs::write(path, text).unwrap()
    });
    write(&app.path("room.map"), MAP);
    write(&file, PLAN);
    app.start(&["room.map", "--paths", "plan.txt", "--paused"]);
    assert_eq!(app.until_idle()["strategy"], "Recorded");
    app.keys("j");
    let state = app.until("the playhead is at the collision", |state| state["tick"] == 89);
    assert_eq!(collisions(&state), 1);

    write(&file, &PLAN[..30 - 7]);
    app.until("the error is shown", |state| !state["broken"].is_null());
    assert_eq!(collisions(&app.state()), 1);
    write(&file, &PLAN.replace("(3,1),\n", "(3,0),\n").replace("(2,1),\n", "(2,0),\n"));
    let state = app.until("the new plan plays", |state| {
        state["broken"].is_null() && state["tick"] == 89 && collisions(state) == 0
    });
    assert_eq!(state["unsaved"], false);

    app.keys("w");
    app.until("Direct runs beside it", |state| {
        state["rivals"][0]["summary"]["strategy"] == "direct"
    });
    app.keys("w ctrl+s");
    app.until("the file dialog opens", |state| state["asking"] == true);
    app.until_idle();
    app.keys("Return");
    app.until("the scene is saved", |_| app.path("room.ron").exists());
    assert!(std::fs::read_to_string(app.path("room.ron")).unwrap().contains("paths: \"plan.txt\""));

    let before = app.until_idle();
    let [x, y] = screen_position(&before, "goals", 1);
    app.drag([x, y], [x, y - 60.0]);
    app.click("Keep the recording");
    assert_eq!(positions(&app.until_idle(), "goals"), positions(&before, "goals"));
    app.keys("a");
    app.click("Go on under Direct");
    assert_eq!(app.until("the robots arrive", arrived)["strategy"], "Direct");
    app.keys("ctrl+z");
    app.until("the recording is back", |state| state["strategy"] == "Recorded");
}

#[test]
#[ignore = "needs Xvfb"]
fn a_floor_plan_opens_at_once_and_its_robots_can_be_chosen() {
    let mut app = Desktop::new();
    image::GrayImage::from_pixel(200, 100, [255].into()).save(app.path("plan.png")).unwrap();
    app.start(&["plan.png", "--paused"]);
    assert_eq!(positions(&app.until_idle(), "disks").len(), 20);
    app.click("resolution");
    app.write("0.1");
    app.keys("Return");
    let state = app.until("the dialog closes", |state| state["controls"]["Open tasks"].is_null());
    assert!((state["arena"][1][0].as_f64().unwrap() - 20.1).abs() < 1e-9);
}

#[test]
#[ignore = "needs Xvfb"]
fn a_plan_without_its_map_offers_to_find_it() {
    let mut app = Desktop::new();
    let plan = "agents=1\nmap_file=room.map\nsolution=\n0:(0,0),\n1:(1,0),\n2:(2,0),\n";
    std::fs::write(app.path("plan.txt"), plan).unwrap();
    std::fs::write(app.path("moved.map"), "type octile\nheight 2\nwidth 3\nmap\n.@.\n...\n")
        .unwrap();
    app.start(&["plan.txt"]);
    app.click("Go on without it");
    app.click("Choose a map");
    app.until_idle();
    app.write("moved");
    app.keys("Return Return");
    app.until("the robot hits the wall", |state| state["summary"]["collisions"][0].is_object());
}
