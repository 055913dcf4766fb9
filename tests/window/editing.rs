//! Editing selections and the goal tree, the scene picker, and saved preferences.

use super::desktop::Desktop;
use super::*;

#[test]
#[ignore = "needs Xvfb"]
fn a_box_selection_mirrors_and_every_edit_can_be_undone() {
    let app = Desktop::with(&["welcome", "--paused"]);
    let before = app.until_idle();
    let (goals, [left, right]) =
        (positions(&before, "goals"), [2, 5].map(|disk| screen_position(&before, "goals", disk)));
    app.input("keydown shift");
    app.drag([left[0] - 45.0, left[1] - 45.0], [right[0] + 45.0, right[1] + 20.0]);
    app.input("keyup shift");
    assert_eq!(app.state()["selected"], 2);
    app.keys("m");
    assert_eq!(positions(&app.state(), "goals")[1], goals[4]);
    app.keys("x");
    assert_eq!(positions(&app.state(), "goals"), goals);
    app.keys("q Delete");
    assert_eq!(positions(&app.state(), "disks").len(), 4);
    app.keys("a Escape u");
    assert_eq!(positions(&app.state(), "disks").len(), 5);
    app.click("Paper");
    assert_eq!(app.state()["strategy"], "Paper");
    let edited = app.state();

    app.keys(&["ctrl+z"; 7].join(" "));
    let undone = app.state();
    assert_eq!((positions(&undone, "goals"), &undone["unsaved"]), (goals, &false.into()));
    app.keys(&["ctrl+shift+z"; 7].join(" "));
    assert_eq!(positions(&app.state(), "goals"), positions(&edited, "goals"));
    assert_eq!(app.state()["strategy"], "Paper");
}

#[test]
#[ignore = "needs Xvfb"]
fn the_disks_follow_a_goal_tree_that_is_dragged_or_typed() {
    let app = Desktop::with(&["paper-4", "--paused"]);
    assert_eq!(app.until_idle()["goal_tree"], "((1,3),(2,4));");
    app.drag(app.within("Goal node 1", [0.5; 2]), app.within("Goal node 4", [0.5; 2]));
    assert_eq!(app.state()["goal_tree"], "(((1,4),2),3);");

    app.click("newick");
    app.keys("ctrl+a");
    app.write("((1,2),3)");
    app.keys("Return");
    assert!(app.state()["notice"].as_str().unwrap().contains("disk 4"));
    app.keys("ctrl+a");
    app.write("((1,4), (2,3))");
    app.keys("Return");
    app.keys("Up Up Up space");
    let end = app.until("the disks settle", arrived);
    let x = hiernav::Configuration::new(positions(&end, "disks")).unwrap();
    let disks = hiernav::Disks::new([1.0; 4], 0.2, 1.0).unwrap();
    assert_eq!(disks.check_support(&"((1,4),(2,3))".parse().unwrap(), &x), Ok(()));
}

#[test]
#[ignore = "needs Xvfb"]
fn every_built_in_scene_opens_from_the_picker_and_a_generated_one_too() {
    let app = Desktop::with(&[]);
    app.keys("Up Up Up Up Up");
    let list = app.command(env!("CARGO_BIN_EXE_hiernav")).arg("list").output().unwrap().stdout;
    for name in String::from_utf8(list).unwrap().lines().filter_map(|line| line.split(' ').next()) {
        app.open_built_in(name);
        app.until("the scene arrives", |state| state["name"] == name && arrived(state));
    }
    app.click("New scene");
    app.until_idle();
    app.click("Generate");
    app.until("the scene arrives", |state| state["name"] == "random" && arrived(state));
}

#[test]
#[ignore = "needs Xvfb"]
fn the_theme_and_the_layout_are_remembered() {
    let mut app = Desktop::with(&["--paused"]);
    app.keys("t p h");
    app.start(&["--paused"]);
    let state = app.state();
    assert_eq!(state["theme"], "Light");
    assert!(state["controls"]["plots"].is_array() && state["controls"]["sidebar"].is_null());
}
