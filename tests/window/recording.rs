//! Recording takes and saving still images.

use super::desktop::Desktop;
use super::*;

#[test]
#[ignore = "needs Xvfb"]
fn a_take_becomes_a_video_and_a_scene_that_replays_it() {
    let app = Desktop::with(&["three", "--paused"]);
    app.click("Record");
    app.keys("Up Up space");
    app.point(screen_position(&app.state(), "goals", 2));
    app.keys("space");
    app.point(screen_position(&app.until_camera_stops(), "goals", 2));
    app.input("mousedown 1");
    app.keys("space");
    app.point(app.within("canvas", [0.3, 0.85]));
    app.input("mouseup 1");
    let live = app.until("the disks arrive", |state| arrived(state) && state["unsaved"] == true);
    app.keys("v");

    app.click("Render");
    app.click("Cancel render");
    app.until("it is cancelled", |state| {
        state["notice"].as_str().is_some_and(|text| text.contains("cancelled"))
    });
    let names = || {
        Vec::from_iter(
            app.path("")
                .read_dir()
                .unwrap()
                .map(|entry| entry.unwrap().file_name().into_string().unwrap()),
        )
    };
    assert!(
        names().iter().all(|name| !name.contains("hiernav") && !name.ends_with("mp4")),
        "{:?}",
        names()
    );
    app.keys("Escape");
    app.click("Show take");
    app.click("Video settings");
    app.click("540p");
    app.keys("Return");
    app.until("the video is written", |_| app.path("three-take-1.mp4").is_file());
    let probe =
        "-v error -show_entries stream=width,height,codec_name -of csv=p=0 three-take-1.mp4";
    assert_eq!(
        app.command("ffprobe").args(probe.split(' ')).output().unwrap().stdout,
        b"h264,960,540\n"
    );

    app.click("Show take");
    app.keys("F11");
    app.until("presenting hides the take", |state| state["controls"]["Render"].is_null());
    app.keys("Escape");
    app.click("Save take");
    app.keys("Return");
    app.until("the scene is written", |_| app.path("three-take.ron").is_file());
    let mut run = hiernav::Scene::load(app.path("three-take.ron")).unwrap().simulation();
    assert_eq!(serde_json::to_value(run.run(None)).unwrap(), live["summary"]);
    assert_eq!(
        Vec::from_iter(run.positions().points().map(|p| [p[0], p[1]])),
        positions(&live, "disks")
    );

    app.keys("s s");
    app.until("both stills are written", |_| {
        [1, 2].iter().all(|k| app.path(&format!("three-still-{k}.png")).is_file())
    });
}

impl Desktop {
    /// Waits until the camera is still. `until_idle` would never return, because recording draws
    /// continuously.
    fn until_camera_stops(&self) -> Value {
        self.until("the camera stops", |state| {
            std::thread::sleep(std::time::Duration::from_millis(400));
            distance(screen_position(state, "goals", 2), screen_position(&self.state(), "goals", 2))
                < 2.0
        })
    }
}

#[test]
#[ignore = "needs Xvfb"]
fn a_figure_of_the_paths_is_saved() {
    let app = Desktop::with(&["three"]);
    app.until("the disks move", |state| state["tick"].as_u64() > Some(30));
    app.keys("shift+s");
    app.until("it is saved", |state| {
        state["notice"].as_str().is_some_and(|text| text.contains("figure"))
    });
    let text = std::fs::read_to_string(app.path("three-figure-1.svg")).unwrap();
    let figure = roxmltree::Document::parse(&text).unwrap();
    assert!(figure.root_element().has_tag_name("svg") && figure.descendants().count() > 10);
}
