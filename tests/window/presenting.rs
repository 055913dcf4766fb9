//! Side-by-side comparison, presentation mode and its keys, and settings kept between sessions.

use super::desktop::Desktop;
use super::*;

#[test]
#[ignore = "needs Xvfb"]
fn a_goal_dragged_in_any_pane_moves_in_all() {
    let app = Desktop::with(&["welcome", "--paused"]);
    app.keys("w");
    let before = app.until_idle();
    assert_eq!(
        Vec::from_iter(
            before["rivals"].as_array().unwrap().iter().map(|run| &run["summary"]["strategy"])
        ),
        ["direct", "orca"]
    );
    // The report gives screen positions in the pane under the pointer.
    app.point(app.within("canvas", [0.9, 0.2]));
    let [x, y] = screen_position(&app.until_idle(), "goals", 6);
    assert!(x > app.within("canvas", [0.5; 2])[0]);
    app.drag([x, y], [x, y - 30.0]);
    app.keys("Up Up Up space");
    let end = app.until("all arrive", |state| {
        arrived(state) && (0..2).all(|k| arrived(&state["rivals"][k]))
    });
    assert!(positions(&end, "goals")[5][1] > 1.0);
    assert!((0..2).all(|k| positions(&end["rivals"][k], "goals") == positions(&end, "goals")));
    app.keys("ctrl+z ctrl+z");
    app.until("the comparison is closed", |state| {
        state["rivals"][0].is_null() && state["unsaved"] == false
    });
}

#[test]
#[ignore = "needs Xvfb"]
fn page_keys_step_through_the_tour_in_presentation_mode() {
    let mut app = Desktop::with(&["tour", "--paused"]);
    app.keys("F11 Next");
    let state = app.until_idle();
    // The second step comes before the one that explains the trees.
    assert!(state["controls"]["timeline"].is_null() && state["controls"]["trees"].is_null());
    assert_eq!((&state["tick"], &state["lit"]), (&360.into(), &true.into()));
    app.keys(&["Next"; 9].join(" "));
    app.keys("Prior");
    assert_eq!(app.until_idle()["stage"], "Napoleon");
    assert!(app.state()["controls"]["trees"].is_array());
    // During playback, each presentation step waits at its last tick.
    app.keys("space Next Up Up Up");
    assert_eq!(app.until_idle()["tick"], 85 * 60 - 1);
    app.keys("Escape");
    app.until("the panels are back", |state| state["controls"]["timeline"].is_array());

    app.start(&["paper-4", "--paused"]);
    app.until_idle();
    app.keys("Next Next");
    assert_eq!(app.until_idle()["summary"]["transitions"], 2);
}

#[test]
#[ignore = "needs Xvfb"]
fn the_first_screen_offers_the_tour_and_its_buttons_step_through_it() {
    let app = Desktop::with(&["--paused"]);
    let shows = |name: &str| app.state()["controls"][name].is_array();
    app.click("Take the tour");
    app.until("the tour plays", |state| state["name"] == "tour" && state["playing"] == true);
    app.keys("space r");
    app.until_idle();
    assert!(shows("Step 1 of 17") && !shows("trees") && !shows("Take the tour"));
    ["Next step", "Next step"].into_iter().for_each(|button| app.click(button));
    app.keys("Up Up Up");
    assert_eq!(app.until_idle()["tick"], 20 * 60 - 1);
    assert!(shows("Step 3 of 17") && shows("trees") && !shows("newick") && !shows("Guide"));
    app.click("Previous step");
    app.until_idle();
    assert!(shows("Step 2 of 17") && !shows("trees"));
}

#[test]
#[ignore = "needs Xvfb"]
fn a_skipped_event_gets_a_warning_when_the_playhead_passes_it() {
    let mut app = Desktop::new();
    let scene =
        "(version: 2, strategy: Direct, max_speed: 2, disks: [(start: (0, 0), goal: (6, 0))],
        events: [(at: 1, obstacles: [Box(min: (1.5, -1), max: (3, 1))])])";
    std::fs::write(app.path("skip.ron"), scene).unwrap();
    app.start(&["skip.ron", "--paused"]);
    assert!(app.until_idle()["notice"].is_null());
    app.keys("space");
    let state = app.until("it warns", |state| state["notice"].is_string());
    assert!(state["notice"].as_str().unwrap().starts_with("The event at 1 s was skipped"));
}

#[test]
#[ignore = "needs Xvfb"]
fn recent_files_and_the_size_are_remembered() {
    let mut app = Desktop::new();
    std::fs::write(app.path("mine.ron"), "(disks: [(start: (0, 0), goal: (5, 0))])").unwrap();
    app.start(&["mine.ron"]);
    app.resize([1100, 640]);
    app.start(&["--paused"]);
    assert!((1060.0..1100.0).contains(&app.within("Help", [1.0, 0.5])[0]));
    ["File", "Open recent", "Recent mine.ron"].into_iter().for_each(|control| app.click(control));
    app.until("the file opens", |state| state["name"] == "mine");
}

#[test]
#[ignore = "needs Xvfb"]
fn a_take_is_trimmed_and_its_format_and_folder_are_remembered() {
    let mut app = Desktop::with(&["three"]);
    std::fs::create_dir(app.path("talk")).unwrap();
    let take = |app: &Desktop| {
        app.keys("v");
        let first = app.state()["tick"].as_u64().unwrap();
        app.until("time passes", |state| state["tick"].as_u64() > Some(first + 60));
        app.keys("v space");
    };
    take(&app);
    for control in ["Video settings", "PNG frames", "540p", "video"] {
        app.click(control);
    }
    app.keys("ctrl+a");
    app.write("talk/a.png");
    let render = |app: &Desktop| {
        let before = app.path("talk").read_dir().unwrap().count();
        app.click("Render");
        app.until("it is written", |state| {
            state["controls"]["Show take"].is_array()
                && app.path("talk").read_dir().unwrap().count() > before
        });
        app.click("Show take");
        app.until_idle();
        app.path("talk").read_dir().unwrap().count() - before
    };
    let whole = render(&app);
    app.drag(app.within("trim end", [0.5; 2]), app.within("trim", [0.5; 2]));
    app.click("video");
    app.keys("ctrl+a");
    app.write("talk/b.png");
    assert!(render(&app).abs_diff(whole / 2) <= 2 && whole > 20);
    app.click("Close take");

    app.start(&["three"]);
    take(&app);
    render(&app);
    assert!(app.path("talk/three-take-1-00001.png").is_file());
}
