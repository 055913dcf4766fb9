//! Saving, reopening and reloading scenes, and the prompts that protect unsaved work.

use std::fs;

use super::desktop::Desktop;
use super::*;

pub const PAIR: &str =
    "(disks: [\n    (start: (0, 0), goal: (9, 5)),\n    (start: (4, 0), goal: (-5, 5)),\n])\n";

pub fn open(text: &str) -> Desktop {
    let mut app = Desktop::new();
    fs::write(app.path("my scene.ron"), text).unwrap();
    app.start(&["my scene.ron", "--paused"]);
    app
}

pub fn move_a_goal(app: &Desktop, to: Point) {
    app.drag(screen_position(&app.until_idle(), "goals", 1), app.within("canvas", to));
}

#[test]
#[ignore = "needs Xvfb"]
fn an_edit_survives_undo_saving_and_reopening() {
    let mut app = open(PAIR);
    move_a_goal(&app, [0.8, 0.15]);
    app.click("label");
    app.write("lead \"1\"");
    app.keys("Return");
    let kept = positions(&app.state(), "goals");
    move_a_goal(&app, [0.5, 0.2]);
    app.keys("ctrl+z ctrl+s");
    app.until("it is saved", |state| state["unsaved"] == false);
    assert!(
        fs::read_to_string(app.path("my scene.ron")).unwrap().contains(r#"label: "lead \"1\"""#)
    );
    app.start(&["my scene.ron", "--paused"]);
    assert_eq!(positions(&app.state(), "goals"), kept);
    assert_ne!(kept[0], [9.0, 5.0]);
}

#[test]
#[ignore = "needs Xvfb"]
fn save_as_and_open_go_through_the_dialog() {
    let app = Desktop::with(&["three", "--paused"]);
    move_a_goal(&app, [0.5, 0.15]);
    let goals = positions(&app.state(), "goals");
    app.keys("ctrl+s Return");
    app.until("it is saved", |state| state["unsaved"] == false);
    assert!(app.path("three.ron").is_file());
    app.keys("ctrl+shift+s ctrl+a");
    app.write("take 1.5");
    app.keys("Return");
    app.until("the name gets its extension", |_| app.path("take 1.5.ron").is_file());
    app.open_built_in("ring");
    app.keys("ctrl+o");
    app.write("three");
    app.keys("Return Return");
    let state =
        app.until("the file opens", |state| state["name"] == "three" && state["goals"].is_array());
    assert_eq!(positions(&state, "goals"), goals);
}

#[test]
#[ignore = "needs Xvfb"]
fn the_file_reloads_and_a_broken_one_leaves_the_last_good_scene() {
    let app = open(PAIR);
    let path = app.path("my scene.ron");
    app.until_idle();
    fs::write(&path, PAIR.replace("(9, 5)", "(9, 7)")).unwrap();
    app.until("it reloads", |state| {
        positions(state, "goals")[0] == [9.0, 7.0] && state["end"] != 0
    });

    fs::write(&path, PAIR.replace("goal: (-5", "gaol: (-5")).unwrap();
    let broken = app.until("the error shows", |state| state["broken"].is_string());
    assert!(broken["broken"].as_str().unwrap().starts_with("my scene.ron:3:"), "{broken}");
    assert_eq!(positions(&broken, "goals")[0], [9.0, 7.0]);

    fs::write(app.path("draft"), PAIR.replace("(9, 5)", "(9, 8)")).unwrap();
    fs::rename(app.path("draft"), &path).unwrap();
    app.until("it reloads after a rename", |state| {
        positions(state, "goals")[0] == [9.0, 8.0] && state["broken"].is_null()
    });

    move_a_goal(&app, [0.5, 0.15]);
    let mine = positions(&app.state(), "goals");
    fs::write(&path, PAIR).unwrap();
    app.click("Keep mine");
    assert_eq!(positions(&app.state(), "goals"), mine);
    fs::write(&path, format!("{PAIR}// Later.")).unwrap();
    app.click("Keep mine");
    app.keys("ctrl+s");
    app.click("Overwrite");
    assert!(fs::read_to_string(&path).unwrap().ends_with("// Later."));
    assert_eq!(hiernav::Scene::load(&path).unwrap().simulation().goal().unwrap()[0], mine[0]);
}

#[test]
#[ignore = "needs Xvfb"]
fn a_save_changes_only_the_numbers_of_a_dragged_goal() {
    let text = include_str!("../data/commented.ron").replace('\n', "\r\n");
    let mut app = open(&text);
    let path = app.path("my scene.ron");
    app.keys("ctrl+s");
    assert_eq!(app.state()["asking"], false);
    app.drag(screen_position(&app.until_idle(), "goals", 3), app.within("canvas", [0.8, 0.15]));
    let [x, y] = positions(&app.state(), "goals")[2];
    // A comment added in a text editor meanwhile causes no prompt, and survives the save.
    let text = text.replace("waits", "waits here");
    fs::write(&path, &text).unwrap();
    app.until_idle();
    app.keys("ctrl+q");
    app.click("Cancel");
    assert_eq!(fs::read_to_string(&path).unwrap(), text);
    app.keys("ctrl+q");
    assert!(app.click_to_exit("Save").success());
    assert_eq!(
        fs::read_to_string(&path).unwrap(),
        text.replace("( 8.0, 0)", &format!("( {x:?}, {y})"))
    );
}

#[test]
#[ignore = "needs Xvfb"]
fn a_reload_keeps_the_time_the_camera_and_the_selection() {
    let app = open(PAIR);
    app.drag(app.within("timeline", [0.1, 0.5]), app.within("timeline", [0.3, 0.5]));
    app.drag(app.within("canvas", [0.05, 0.2]), app.within("canvas", [0.1, 0.2]));
    app.keys("ctrl+a");
    let before = app.until_idle();
    assert_ne!(before["tick"], 0);
    for (old, new, disks) in
        [("(9, 5)", "(9, 5), color: \"#f00\"", 2), ("[\n", "[(start: (0, 9), goal: (0, -9)),", 3)]
    {
        fs::write(app.path("my scene.ron"), PAIR.replace(old, new)).unwrap();
        app.until("it reloads", |state| {
            state["notice"].is_string() && positions(state, "disks").len() == disks
        });
        let after = app.until_idle();
        for key in ["tick", "camera", "selected", "playing"] {
            assert_eq!(after[key], before[key], "{key}");
        }
    }
}

#[test]
#[ignore = "needs Xvfb"]
fn a_missing_graphics_adapter_gets_one_clear_message() {
    let desktop = Desktop::new();
    let mut command = desktop.command(env!("CARGO_BIN_EXE_hiernav"));
    let drivers = ["VK_DRIVER_FILES", "VK_ICD_FILENAMES", "__EGL_VENDOR_LIBRARY_FILENAMES"];
    let output = command.envs(drivers.map(|name| (name, "none"))).output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!((output.status.code(), message.lines().count()), (Some(1), 2), "{message}");
    assert!(message.contains("no graphics adapter") && message.contains("hiernav run"));
}
