//! Unsaved work survives a crash, a signal or quitting.

use std::fs;

use super::desktop::Desktop;
use super::files::{PAIR, move_a_goal, open};
use super::*;

fn copies(app: &Desktop) -> Vec<String> {
    let files = app.path("config/recovery").read_dir().into_iter().flatten();
    let paths = files.map(|file| file.unwrap().path());
    let scenes = paths.filter(|path| path.extension().is_some_and(|extension| extension == "ron"));
    scenes.filter_map(|path| fs::read_to_string(path).ok()).collect()
}

#[test]
#[ignore = "needs Xvfb"]
fn after_a_kill_the_edits_are_offered_and_save_to_their_file() {
    let mut app = open(&format!("// Mine.\n{PAIR}"));
    move_a_goal(&app, [0.8, 0.15]);
    let goals = positions(&app.until_idle(), "goals");
    app.start(&["--paused"]);
    app.click("Later");
    app.start(&["--paused"]);
    app.click("Restore");
    let state = app.until_idle();
    assert_eq!((positions(&state, "goals"), &state["unsaved"]), (goals, &true.into()));
    let copy = copies(&app);
    assert!(copy.len() == 1 && copy[0].starts_with("// Mine.\n(disks"));
    app.keys("ctrl+s");
    app.until("the copy is gone", |_| copies(&app).is_empty());
    assert_eq!(fs::read_to_string(app.path("my scene.ron")).unwrap(), copy[0]);
}

#[test]
#[ignore = "needs Xvfb"]
fn a_recovery_copy_survives_a_second_window_and_a_signal() {
    let mut app = open(PAIR);
    move_a_goal(&app, [0.8, 0.15]);
    app.until_idle();
    let (mut first, copy) = (app.app.take().unwrap(), copies(&app));
    let signal = |name: &str, id: u32| {
        assert!(
            std::process::Command::new("sh")
                .args(["-c", &format!("kill -{name} {id}")])
                .status()
                .unwrap()
                .success()
        )
    };
    // A stopped process keeps its lock on the recovery copy, but does not overwrite the report.
    signal("STOP", first.0.id());
    app.start(&["three", "--paused"]);
    assert_eq!(app.until_idle()["asking"], false);
    app.app = None;
    signal("CONT", first.0.id());
    signal("TERM", first.0.id());
    assert_eq!((first.0.wait().unwrap().code(), copies(&app)), (Some(1), copy));

    app.start(&["--paused"]);
    app.click("Discard");
    move_a_goal(&app, [0.8, 0.15]);
    app.until("there is a copy", |_| copies(&app).len() == 1);
    app.keys("ctrl+q");
    assert!(app.click_to_exit("Discard").success());
    assert_eq!(app.path("config/recovery").read_dir().unwrap().count(), 0);
}

#[test]
#[ignore = "needs Xvfb"]
fn a_window_too_wide_for_the_adapter_keeps_running() {
    for renderer in ["gpu", "cpu"] {
        let mut app = Desktop::new();
        app.renderer = Some(renderer);
        app.start(&["--paused"]);
        app.input("search --class hiernav windowsize 17000 500");
        app.resize([1280, 720]);
        move_a_goal(&app, [0.8, 0.15]);
        assert_eq!((app.has_exited(), &app.state()["unsaved"]), (None, &true.into()));
    }
}

#[test]
#[ignore = "needs Xvfb"]
fn quitting_can_wait_for_a_render() {
    let mut app = Desktop::with(&[]);
    app.keys("v");
    app.until("the take is long", |state| state["tick"].as_u64() > Some(240));
    app.keys("v space");
    app.until("the take has a copy", |_| copies(&app).len() == 1);
    app.click("Video settings");
    app.click("2160p");
    app.click("Render");
    app.keys("ctrl+q");
    assert!(app.click_to_exit("Finish, then quit").success());
    assert!(app.path("welcome-take-1.mp4").is_file() && copies(&app).is_empty());
}

#[test]
#[ignore = "needs Xvfb"]
fn a_take_that_is_still_rolling_survives_a_kill() {
    let mut app = Desktop::with(&["three", "--paused"]);
    app.keys("v space");
    app.until("the run has begun", |state| state["tick"].as_u64() > Some(5));
    app.keys("space u");
    app.until("the copy has the shuffle", |_| {
        copies(&app).iter().any(|copy| copy.contains("events"))
    });
    app.start(&["--paused"]);
    // The take's copy is the newest, so it is offered before that of the edited scene.
    app.click("Restore");
    assert_eq!(app.until_idle()["name"], "three-take");
}
