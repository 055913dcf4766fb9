//! One short visit on each other platform that a Linux machine can run: open the app, drag a goal, see the
//! disks arrive, and save. `.ci/try-platforms` installs and builds what they need, and runs them.

#[path = "../support/desktop.rs"]
mod desktop;
mod site;

use std::path::Path;
use std::process::{Command, Stdio};

use desktop::{Desktop, Process, as_point};
use hiernav::Scene;

/// The colour of the first disk, in the dark theme.
const FIRST_DISK: [u8; 3] = [0xe6, 0x9f, 0x00];

/// Uses the scene `welcome`, which must be open.
fn drag_arrive_and_save(app: &mut Desktop) {
    app.find_origin();
    for control in ["Not now", "Restart", "Play or pause", "Restart"] {
        app.click(control);
    }
    let before = app.until_idle();
    let [x, y] = as_point(&before["goals"][0]["screen"]);
    app.drag([x, y], [x - 50.0, y + 30.0]);
    let goal =
        as_point(&app.until("the goal moves", |state| state["unsaved"] == true)["goals"][0]["at"]);
    assert!(goal[0] < as_point(&before["goals"][0]["at"])[0] - 0.5);

    app.keys("Up Up Up");
    app.rest_and_click("Play or pause");
    app.until("the disks arrive", |state| state["summary"]["arrived"] == true);
    let end = app.until_idle();
    assert!(end["summary"]["min_clearance"].as_f64() > Some(0.0));
    let [x, y] = as_point(&end["disks"][0]["screen"]);
    let shown = app.pixel([x + 12.0, y]);
    assert!((0..3).all(|k| shown[k].abs_diff(FIRST_DISK[k]) < 4), "the disk is drawn as {shown:?}");

    app.click("File");
    app.click("Save");
    app.until("the file has the new goal", |_| {
        let saved = Scene::load(app.path("welcome.ron"));
        saved.is_ok_and(|scene| scene.simulation().goal().unwrap()[0] == goal)
    });
}

/// A command that opens a copy of the scene `welcome`.
fn on_a_file(app: &Desktop, mut command: Command) -> Command {
    let scene = Path::new(env!("CARGO_MANIFEST_DIR")).join("scenes/welcome.ron");
    std::fs::copy(scene, app.path("welcome.ron")).unwrap();
    command.args(["welcome.ron", "--report", "report.json"]);
    command
}

fn quietly(command: &mut Command) -> &mut Command {
    command.stdout(Stdio::null()).stderr(Stdio::null())
}

#[test]
#[ignore = "needs weston"]
fn wayland() {
    let mut app = Desktop::new();
    let mut weston = app.command("weston");
    weston.args(["--backend=x11-backend.so", "--use-pixman", "--shell=kiosk-shell.so"]);
    weston.args(["--socket=wayland", "--width=1280", "--height=720", "--no-config"]);
    let _weston = Process(quietly(&mut weston).spawn().unwrap());
    app.until("the compositor listens", |_| app.path("wayland").exists());
    let mut command = on_a_file(&app, app.command(env!("CARGO_BIN_EXE_hiernav")));
    app.launch(command.env_remove("DISPLAY").env("WAYLAND_DISPLAY", "wayland"));
    app.focus("--class weston");
    drag_arrive_and_save(&mut app);
}

#[test]
#[ignore = "needs Mesa's OpenGL driver"]
fn opengl_without_vulkan() {
    for renderer in ["gpu", "cpu"] {
        let mut app = Desktop::new();
        app.renderer = Some(renderer);
        let mut command = on_a_file(&app, app.command(env!("CARGO_BIN_EXE_hiernav")));
        app.launch(command.env("VK_ICD_FILENAMES", "no-such-driver.json"));
        app.focus("--class hiernav");
        drag_arrive_and_save(&mut app);
    }
}

#[test]
#[ignore = "needs Firefox and the built site"]
fn firefox() {
    let mut app = Desktop::new();
    let folder = app.path("");
    let preferences = format!(
        r#"user_pref("webgl.force-enabled", true);
        user_pref("browser.download.folderList", 2);
        user_pref("browser.download.dir", {folder:?});
        user_pref("browser.aboutwelcome.enabled", false);
        user_pref("termsofuse.bypassNotification", true);
        user_pref("datareporting.policy.dataSubmissionEnabled", false);"#
    );
    std::fs::create_dir(app.path("profile")).unwrap();
    std::fs::write(app.path("profile/user.js"), preferences).unwrap();
    let mut command = app.command("firefox-esr");
    command.args(["--offline", "--profile", "profile", "--width", "1280", "--height", "820"]);
    app.launch(quietly(command.arg(site::serve(app.path("report.json"))).env("HOME", &folder)));
    app.focus("--name hiernav");
    drag_arrive_and_save(&mut app);
}

#[test]
#[ignore = "needs WebKitGTK's MiniBrowser and the built site"]
fn webkit() {
    let mut app = Desktop::new();
    let mut command = app.command("/usr/lib/x86_64-linux-gnu/webkit2gtk-4.1/MiniBrowser");
    // It downloads to the home folder.
    command.arg(site::serve(app.path("report.json")));
    app.launch(quietly(command.env("HOME", app.path(""))));
    app.focus("--name hiernav");
    drag_arrive_and_save(&mut app);
}

#[test]
#[ignore = "needs Wine and the Windows build"]
fn windows_under_wine() {
    let program = std::env::var_os("WINDOWS_PROGRAM").expect("WINDOWS_PROGRAM names hiernav.exe");
    let mut app = Desktop::new();
    let wine = |app: &Desktop| {
        let mut command = app.command("wine");
        // The overrides keep Wine from downloading .NET and Gecko.
        command.env("WINEDLLOVERRIDES", "mscoree,mshtml=").env("WINEDEBUG", "-all");
        // Wine's DirectX 12 cannot compile the shaders.
        command.env("WGPU_BACKEND", "vulkan");
        command.env("WINEPREFIX", app.path("wine"));
        command
    };
    // Xvfb's video mode has no refresh rate, which Windows programs expect. Without these, Wine makes one up.
    for setting in ["UseXRandR", "UseXVidMode"] {
        let key = r"HKCU\Software\Wine\X11 Driver";
        let mut command = wine(&app);
        command.args(["reg", "add", key, "/v", setting, "/d", "N", "/f"]);
        assert!(quietly(&mut command).status().unwrap().success());
    }
    let mut wait_for_wine_to_stop = app.command("wineserver");
    wait_for_wine_to_stop.arg("--wait").env("WINEPREFIX", app.path("wine")).status().unwrap();
    let printed =
        wine(&app).arg(&program).args(["run", "welcome", "--json"]).output().unwrap().stdout;
    assert_eq!(serde_json::from_slice::<serde_json::Value>(&printed).unwrap()["arrived"], true);
    let mut command = wine(&app);
    command.arg(&program);
    app.launch(&mut on_a_file(&app, command));
    app.focus("--name hiernav");
    drag_arrive_and_save(&mut app);
}
