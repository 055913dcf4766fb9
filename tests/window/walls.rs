//! Drawing and dragging walls, pinning disks, and opening a map.

use super::desktop::Desktop;
use super::*;

const SCENE: &str =
    "(disks: [(start: (-12, 0), goal: (12, 0)), (start: (12, 9), goal: (-12, -9))])\n";

/// The window position of a point in the scene.
fn on_screen(app: &Desktop, [x, y]: Point) -> Point {
    let state = app.state();
    let [left, right] = [2, 1].map(|disk| screen_position(&state, "goals", disk));
    let scale = (right[0] - left[0]) / 24.0;
    [right[0] + (x - 12.0) * scale, right[1] - y * scale]
}

fn assert_box(corners: &Value, wanted: [Point; 2]) {
    assert!((0..2).all(|k| distance(as_point(&corners[k]), wanted[k]) < 0.2), "{corners}");
}

#[test]
#[ignore = "needs Xvfb"]
fn walls_are_drawn_dragged_removed_undone_and_saved() {
    let mut app = Desktop::new();
    std::fs::write(app.path("a.ron"), SCENE).unwrap();
    app.start(&["a.ron", "--paused"]);
    app.until_idle();
    let drag = |from: Point, to: Point| {
        app.drag(on_screen(&app, from), on_screen(&app, to));
        app.until_idle()
    };
    app.keys("b");
    let drawn = drag([-2.0, -2.0], [2.0, 2.0]);
    assert_box(&drawn["obstacles"][0], [[-2.0, -2.0], [2.0, 2.0]]);
    assert_eq!(drawn["strategy"], "Direct");
    assert_box(&drag([0.0, 0.0], [1.0, 1.0])["obstacles"][0], [[-1.0, -1.0], [3.0, 3.0]]);
    assert_box(&drag([3.0, 3.0], [4.0, 6.0])["obstacles"][0], [[-1.0, -1.0], [4.0, 6.0]]);
    assert!(drag([1.0, 1.0], [11.0, 1.0])["notice"].as_str().unwrap().contains("in the way"));
    app.keys("ctrl+z c");
    assert_box(&drag([-6.0, 5.0], [-4.0, 5.0])["obstacles"][1], [[-8.0, 3.0], [-4.0, 7.0]]);
    app.keys("Delete g");
    for corner in [[0.0, -8.0], [6.0, -8.0], [3.0, -4.0], [0.0, -8.0]] {
        app.point(on_screen(&app, corner));
        app.input("click 1");
    }
    assert_box(&app.until_idle()["obstacles"][1], [[0.0, -8.0], [6.0, -4.0]]);
    app.keys("n");
    assert_box(&drag([-14.0, -11.0], [14.0, 11.0])["arena"], [[-14.0, -11.0], [14.0, 11.0]]);
    app.point(on_screen(&app, [12.0, 9.0]));
    app.input("click 1");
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
    assert_eq!(
        (&undone["obstacles"], &undone["strategy"]),
        (&serde_json::json!([]), &"Compact".into())
    );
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
