//! Drawing, dragging and typing walls, painting cells, pinning disks, and opening a map.

use super::desktop::Desktop;
use super::*;
use serde_json::json;

const SCENE: &str =
    "(disks: [(start: (-12, 0), goal: (12, 0)), (start: (12, 9), goal: (-12, -9))])\n";

/// The window position of a point in the scene.
fn on_screen(app: &Desktop, [x, y]: Point) -> Point {
    let state = app.state();
    let [left, right] = [2, 1].map(|disk| screen_position(&state, "goals", disk));
    let scale = (right[0] - left[0]) / 24.0;
    [right[0] + (x - 12.0) * scale, right[1] - y * scale]
}

fn open() -> Desktop {
    let mut app = Desktop::new();
    std::fs::write(app.path("a.ron"), SCENE).unwrap();
    app.start(&["a.ron", "--paused"]);
    app.until_idle();
    app
}

fn drag(app: &Desktop, from: Point, to: Point) -> Value {
    app.drag(on_screen(app, from), on_screen(app, to));
    app.until_idle()
}

fn click(app: &Desktop, points: &[Point]) -> Value {
    for &at in points {
        app.point(on_screen(app, at));
        app.press();
    }
    app.until_idle()
}

fn type_into(app: &Desktop, field: &str, text: &str) -> Value {
    app.click(field);
    app.write(text);
    app.keys("Return");
    app.until_idle()
}

fn notice(state: &Value) -> &str {
    state["notice"].as_str().unwrap_or_default()
}

fn saved(app: &Desktop) -> String {
    app.keys("ctrl+s");
    app.until("the scene is saved", |state| state["unsaved"] == false);
    std::fs::read_to_string(app.path("a.ron")).unwrap()
}

fn assert_box(corners: &Value, wanted: [Point; 2]) {
    assert!((0..2).all(|k| distance(as_point(&corners[k]), wanted[k]) < 0.2), "{corners}");
}

#[test]
#[ignore = "needs Xvfb"]
fn walls_are_drawn_dragged_removed_undone_and_saved() {
    let app = open();
    let drag = |from: Point, to: Point| drag(&app, from, to);
    app.keys("b");
    let drawn = drag([-2.0, -2.0], [2.0, 2.0]);
    assert_box(&drawn["obstacles"][0], [[-2.0, -2.0], [2.0, 2.0]]);
    assert_eq!(drawn["strategy"], "Direct");
    app.keys("Escape");
    assert_box(&drag([0.0, 0.0], [1.0, 1.0])["obstacles"][0], [[-1.0, -1.0], [3.0, 3.0]]);
    assert_box(&drag([3.0, 3.0], [4.0, 6.0])["obstacles"][0], [[-1.0, -1.0], [4.0, 6.0]]);
    assert!(drag([1.0, 1.0], [11.0, 1.0])["notice"].as_str().unwrap().contains("in the way"));
    app.keys("ctrl+z c");
    assert_box(&drag([-6.0, 5.0], [-4.0, 5.0])["obstacles"][1], [[-8.0, 3.0], [-4.0, 7.0]]);
    app.keys("Delete g");
    let polygon = click(&app, &[[0.0, -8.0], [6.0, -8.0], [3.0, -4.0], [0.0, -8.0]]);
    assert_box(&polygon["obstacles"][1], [[0.0, -8.0], [6.0, -4.0]]);
    app.keys("n");
    assert_box(&drag([-14.0, -11.0], [14.0, 11.0])["arena"], [[-14.0, -11.0], [14.0, 11.0]]);
    app.keys("Escape");
    click(&app, &[[12.0, 9.0]]);
    app.keys("k ctrl+s Up Up space");
    let end = app.until("the disks arrive", arrived);
    assert!(
        end["summary"]["wall_clearance"].as_f64() >= Some(0.0)
            && positions(&end, "disks")[1] == [12.0, 9.0]
    );
    let text = std::fs::read_to_string(app.path("a.ron")).unwrap();
    assert!(
        ["arena", "Box", "Polygon", "fixed: true"].iter().all(|part| text.contains(part)),
        "{text}"
    );
    app.keys(&["ctrl+z"; 8].join(" "));
    let undone = app.until_idle();
    assert_eq!((&undone["obstacles"], &undone["strategy"]), (&json!([]), &"Compact".into()));
}

#[test]
#[ignore = "needs Xvfb"]
fn the_tool_stays_on_and_the_camera_holds_still() {
    let app = open();
    let camera = app.state()["camera"].clone();
    app.keys("b");
    let first = drag(&app, [-2.0, 2.0], [2.0, 4.0]);
    assert!(notice(&first).contains("to Direct, because Compact needs open space"), "{first}");
    let refused = drag(&app, [9.0, -2.0], [13.0, 2.0]);
    assert!(notice(&refused).contains("in the way"), "{refused}");
    assert_eq!((&refused["tool"], &refused["obstacles"]), (&json!("Box"), &first["obstacles"]));
    // This box lies outside the disks' bounds, so a refit would show.
    let second = drag(&app, [0.0, -11.0], [4.0, -13.0]);
    assert_eq!((&second["tool"], &second["notice"]), (&json!("Box"), &Value::Null));
    assert!(second["controls"]["wall bar"].is_array());
    for (keys, tool, count) in
        [("ctrl+z", json!("Box"), 1), ("b", Value::Null, 1), ("ctrl+y", Value::Null, 2)]
    {
        app.keys(keys);
        let state = app.until_idle();
        assert_eq!((&state["tool"], &state["camera"]), (&tool, &camera), "after {keys}");
        assert_eq!(state["obstacles"].as_array().unwrap().len(), count);
    }
    assert_eq!(drag(&app, [2.0, -12.0], [5.0, -12.0])["camera"], camera);
    app.keys("Delete");
    let removed = app.until_idle();
    assert_eq!((&removed["camera"], &removed["obstacles"]), (&camera, &first["obstacles"]));
    app.keys("ctrl+z f");
    assert_ne!(app.until_idle()["camera"], camera);
}

#[test]
#[ignore = "needs Xvfb"]
fn sizes_are_typed_and_edges_snap_unless_ctrl_is_held() {
    let app = open();
    app.keys("b");
    assert_eq!(
        drag(&app, [-4.1, 1.9], [0.1, 6.1])["obstacles"][0],
        json!([[-4.0, 2.0], [0.0, 6.0]])
    );
    let typed = json!([[-4.0, 2.0], [0.37, 6.0]]);
    assert_eq!(type_into(&app, "Wall width", "4.37")["obstacles"][0], typed);
    for text in ["-1", "nan", "1e300"] {
        assert_eq!(type_into(&app, "Wall width", text)["obstacles"][0], typed);
    }
    assert_eq!(
        drag(&app, [0.5, 4.0], [3.0, 5.0])["obstacles"][1],
        json!([[0.37, 4.0], [3.0, 5.0]])
    );
    app.keys("Escape");
    let moved = drag(&app, [1.0, 4.5], [-6.1, 4.5]);
    assert_eq!(moved["obstacles"][1], json!([[-6.63, 4.0], [-4.0, 5.0]]));
    app.input("keydown ctrl");
    let free = as_point(&drag(&app, [-5.0, 4.5], [-5.2, 4.5])["obstacles"][1][1]);
    app.input("keyup ctrl");
    assert!((-4.3..-4.1).contains(&free[0]), "{free:?}");
}

#[test]
#[ignore = "needs Xvfb"]
fn segments_are_chained_dragged_and_typed() {
    let app = open();
    app.keys("z");
    click(&app, &[[-4.0, 2.0], [-4.0, 6.0], [2.0, 6.0], [5.0, 8.0]]);
    app.keys("BackSpace");
    click(&app, &[[2.0, 2.0]]);
    app.keys("Return");
    drag(&app, [-2.0, -4.0], [4.0, -4.0]);
    type_into(&app, "Wall thickness", "0.5");
    type_into(&app, "Wall length", "5.5");
    app.keys("Escape");
    click(&app, &[[2.0, 4.0]]);
    drag(&app, [2.0, 2.0], [4.0, 3.0]);
    let text = saved(&app);
    let segments = Vec::from_iter(text.split("Segment").skip(1));
    let wanted = [
        "(from: (-4, 2), to: (-4, 6))",
        "(from: (-4, 6), to: (2, 6))",
        "(from: (2, 6), to: (4, 3))",
        "(from: (-2, -4), to: (3.5, -4), thickness: 0.5)",
    ];
    assert!(segments.len() == 4 && text.contains("version: 3"), "{text}");
    assert!(segments.iter().zip(wanted).all(|(text, wanted)| text.starts_with(wanted)), "{text}");
}

#[test]
#[ignore = "needs Xvfb"]
fn cells_are_painted_and_erased_in_one_undo_step_a_stroke() {
    let app = open();
    let blocked = |state: Value| state["map"]["rows"].to_string().matches('#').count();
    app.keys("o");
    type_into(&app, "Cell size", "3");
    app.click("Wall bar: New empty map");
    assert_eq!(app.until_idle()["map"]["cell"], 3.0);
    assert_eq!(blocked(drag(&app, [-7.0, 4.0], [7.0, 4.0])), 6);
    app.keys("shift+o");
    assert_eq!(blocked(drag(&app, [-1.0, 4.0], [1.0, 4.0])), 4);
    app.keys("ctrl+z");
    assert_eq!(blocked(app.until_idle()), 6);
    app.keys("o");
    assert!(notice(&click(&app, &[[-11.0, 1.0]])).contains("1 cell stayed free"));
    assert!(saved(&app).contains("version: 2"));

    // A cell over a disk's start can be blocked only after the disk has left.
    app.keys("Up Up space");
    app.until("the disks arrive", arrived);
    assert_eq!(blocked(click(&app, &[[-11.0, 1.0]])), 7);
    let text = saved(&app);
    assert!(text.contains("version: 3") && text.matches("map:").count() == 2, "{text}");
}

#[test]
#[ignore = "needs Xvfb"]
fn a_movingai_scenario_opens_with_the_map_in_its_folder() {
    let mut app = Desktop::new();
    std::fs::write(app.path("a.map"), "type octile\nheight 2\nwidth 3\nmap\n.@.\n...\n").unwrap();
    std::fs::write(app.path("b.scen"), "version 1\n0\ta.map\t3\t2\t0\t0\t2\t0\t4\n").unwrap();
    for file in ["b.scen", "a.map"] {
        app.start(&[file]);
        assert_eq!(positions(&app.until("the disk arrives", arrived), "goals"), [[2.0, 0.0]]);
    }
}
