//! The panel in which the scene's RON text is edited.

use std::fs;

use super::desktop::Desktop;
use super::files::{PAIR, move_a_goal, open};
use super::*;

fn replace_text(app: &Desktop, text: &str) {
    app.click("RON text");
    app.keys("ctrl+a");
    app.write(text);
}

#[test]
#[ignore = "needs Xvfb"]
fn typed_text_becomes_the_scene_follows_drags_and_is_undone_and_saved() {
    let app = open(PAIR);
    app.keys("F2");
    assert_eq!(app.state()["text"], PAIR);
    replace_text(&app, "/* mine */ (disks: [(start: (0, 0), goal: (7, 7))])");
    app.until("the text is read", |state| positions(state, "goals") == [[7.0, 7.0]]);

    move_a_goal(&app, [0.5, 0.2]);
    let text = app.state()["text"].as_str().unwrap().to_owned();
    assert!(text.starts_with("/* mine */") && !text.contains("(7, 7)"), "{text}");
    app.keys("ctrl+z ctrl+s");
    app.until("it is saved", |state| state["unsaved"] == false);
    let saved = fs::read_to_string(app.path("my scene.ron")).unwrap();
    assert_eq!(saved, "/* mine */ (disks: [(start: (0, 0), goal: (7, 7))])");
    app.keys("ctrl+z");
    app.until("the typing is undone", |state| positions(state, "goals").len() == 2);
}

#[test]
#[ignore = "needs Xvfb"]
fn a_text_with_an_error_keeps_the_scene_and_is_not_lost_without_a_question() {
    let mut app = open(PAIR);
    app.keys("F2");
    replace_text(&app, "(disks: [(start: (0, 0), gaol: (7, 7))])");
    let is_reported = |state: &Value| {
        state["text_error"].as_str().is_some_and(|error| error.contains("did you mean `goal`"))
    };
    assert_eq!(positions(&app.until("the error shows", is_reported), "goals").len(), 2);

    app.keys("F2 ctrl+q");
    app.click("Go back");
    assert!(app.state()["text"].as_str().unwrap().contains("gaol"));
    app.keys("ctrl+q");
    assert!(app.click_to_exit("Discard the text").success());
    assert_eq!(fs::read_to_string(app.path("my scene.ron")).unwrap(), PAIR);
}
