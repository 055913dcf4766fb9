//! Runs the real app on a private X server, sends it input with xdotool, and reads its state from
//! the `--report` file.
//!
//! The input is a person's: a click is held for a moment, and nothing wakes the app beforehand.
#![allow(dead_code, reason = "each test program and the benchmark use a part")]

use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use serde_json::Value;
use tempfile::TempDir;

/// Long enough that only a hang reaches it, even on a slow machine.
const TIMEOUT: Duration = Duration::from_secs(90);

/// How long a person may rest the pointer on a button, and long enough for the app to go idle.
pub const REST: Duration = Duration::from_secs(2);

/// A click as xdotool commands.
pub const CLICK: &str = "mousedown 1 sleep 0.1 mouseup 1";

pub type Point = [f64; 2];

/// A child process that is killed when dropped.
pub struct Process(pub Child);

impl Drop for Process {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}

pub struct Desktop {
    pub app: Option<Process>,
    _server: Process,
    display: String,
    folder: TempDir,
    pub scale: f64,
    pub renderer: Option<&'static str>,
    /// Where the app's top left corner is on the screen.
    origin: Point,
}

pub fn as_point(value: &Value) -> Point {
    [0, 1].map(|k| value[k].as_f64().unwrap_or_else(|| panic!("{value} is not a point")))
}

impl Desktop {
    pub fn new() -> Self {
        let mut server = Command::new("Xvfb");
        server.args([
            "-displayfd",
            "1",
            "-screen",
            "0",
            "2600x1500x24",
            "-nolisten",
            "tcp",
            "-noreset",
        ]);
        let mut server = server
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .map(Process)
            .expect("Xvfb is installed");
        let mut number = String::new();
        BufReader::new(server.0.stdout.as_mut().unwrap()).read_line(&mut number).unwrap();
        Self {
            app: None,
            _server: server,
            display: format!(":{}", number.trim()),
            folder: TempDir::new().unwrap(),
            scale: 1.0,
            renderer: None,
            origin: [0.0; 2],
        }
    }

    pub fn with(arguments: &[&str]) -> Self {
        let mut desktop = Self::new();
        desktop.start(arguments);
        desktop
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn command(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(self.folder.path())
            .env("DISPLAY", &self.display)
            .env_remove("WAYLAND_DISPLAY");
        command
            .env("XDG_RUNTIME_DIR", self.folder.path())
            .env("HIERNAV_CONFIG_DIR", self.path("config"));
        command.env("WINIT_X11_SCALE_FACTOR", self.scale.to_string());
        command.envs(self.renderer.map(|renderer| ("HIERNAV_RENDERER", renderer)));
        command
    }

    pub fn start(&mut self, arguments: &[&str]) {
        let mut command = self.command(env!("CARGO_BIN_EXE_hiernav"));
        self.launch(command.args(arguments).args(["--report", "report.json"]));
        self.focus("--class hiernav");
    }

    /// Starts a program that makes `report.json` appear, and waits for its first frames.
    pub fn launch(&mut self, command: &mut Command) {
        self.app = None;
        std::fs::remove_file(self.path("report.json")).ok();
        self.app = Some(Process(command.spawn().unwrap()));
        self.until("the window opens", |state| state["frames"].as_u64() > Some(3));
    }

    /// Puts the newest window that `xdotool search` finds in the corner, and gives it the keyboard.
    pub fn focus(&self, search: &str) {
        let find = || {
            let mut command = self.command("xdotool");
            let found = command.args(["search", "--onlyvisible"]).args(search.split(' ')).output();
            String::from_utf8(found.unwrap().stdout).unwrap()
        };
        self.until("the window is on the screen", |_| !find().is_empty());
        let found = find();
        let window = found.lines().max_by_key(|id| id.parse::<u64>().unwrap()).unwrap();
        self.xdo(&format!("windowmove {window} 0 0 windowfocus {window}"));
        self.point([640.0, 15.0]);
    }

    /// Finds where the app is on the screen, for one that is inside another program's window.
    pub fn find_origin(&mut self) {
        self.xdo("mousemove 490 400 sleep 0.3");
        self.input("mousemove 500 400 sleep 0.5");
        let state = self.until("the app sees the pointer", |state| state["pointer"].is_array());
        let [x, y] = as_point(&state["pointer"]);
        self.origin = [500.0 - x * self.scale, 400.0 - y * self.scale];
    }

    /// The top left of the screen, as RGB bytes in row-major order.
    pub fn screenshot(&self, [width, height]: [usize; 2]) -> Vec<u8> {
        let grab = format!(
            "-v error -f x11grab -draw_mouse 0 -s {width}x{height} -i {} -frames:v 1 -f rawvideo -pix_fmt rgb24 -",
            self.display
        );
        let pixels = self.command("ffmpeg").args(grab.split(' ')).output().unwrap().stdout;
        assert_eq!(pixels.len(), width * height * 3);
        pixels
    }

    /// The colour on the screen at a position in logical pixels.
    pub fn pixel(&self, at: Point) -> [u8; 3] {
        let size = [0, 1].map(|k| (self.origin[k] + at[k] * self.scale) as usize + 1);
        *self.screenshot(size).last_chunk().unwrap()
    }

    pub fn state(&self) -> Value {
        let text = std::fs::read(self.path("report.json")).unwrap_or_default();
        serde_json::from_slice(&text).unwrap_or_default()
    }

    /// Waits until the report satisfies `holds`, and returns it. `what` describes the condition.
    pub fn until(&self, what: &str, holds: impl Fn(&Value) -> bool) -> Value {
        let started = Instant::now();
        loop {
            let state = self.state();
            if holds(&state) {
                return state;
            }
            assert!(started.elapsed() < TIMEOUT, "timed out waiting until {what}: {state}");
            sleep(Duration::from_millis(15));
        }
    }

    /// Waits until the app stops drawing frames.
    pub fn until_idle(&self) -> Value {
        self.until("the app is idle", |state| {
            sleep(Duration::from_millis(500));
            self.state()["frames"] == state["frames"]
        })
    }

    pub fn xdo(&self, words: &str) {
        assert!(
            self.command("xdotool").args(words.split(' ')).status().unwrap().success(),
            "xdotool {words}"
        );
    }

    /// Sends xdotool commands, and waits until the app has acted on them.
    pub fn input(&self, words: &str) {
        self.acting(|| self.xdo(words));
    }

    /// Runs `send`, and waits until the app has drawn a few frames after it, or has gone idle again.
    fn acting(&self, send: impl FnOnce()) {
        let frames = |state: &Value| state["frames"].as_u64().unwrap_or(0);
        let before = frames(&self.state());
        send();
        let sent = Instant::now();
        sleep(Duration::from_millis(50));
        let after = frames(&self.state());
        self.until("the input has been handled", |state| {
            // Some input makes no event, such as a move to where the pointer already is.
            // Any other makes two frames.
            let has_reacted =
                frames(state) >= before + 2 || sent.elapsed() > Duration::from_secs(1);
            frames(state) >= after + 3 || (has_reacted && state["idle"] == true)
        });
    }

    pub fn keys(&self, keys: &str) {
        keys.split(' ').for_each(|key| self.input(&format!("key {key}")));
    }

    pub fn write(&self, text: &str) {
        let mut command = self.command("xdotool");
        self.acting(|| assert!(command.args(["type", "--", text]).status().unwrap().success()));
    }

    /// Moves the pointer to a position in logical pixels.
    pub fn point(&self, [x, y]: Point) {
        let [left, top] = self.origin;
        self.input(&format!("mousemove {:.0} {:.0}", left + x * self.scale, top + y * self.scale));
    }

    pub fn drag(&self, from: Point, to: Point) {
        self.point(from);
        self.input("mousedown 1");
        self.point([0, 1].map(|k| (from[k] + to[k]) / 2.0));
        self.point(to);
        self.input("mouseup 1");
    }

    /// A point in the named control, given as fractions of its width and height.
    pub fn within(&self, name: &str, fractions: Point) -> Point {
        let state =
            self.until(&format!("{name} shows"), |state| state["controls"][name].is_array());
        let edge = |k: usize| state["controls"][name][k].as_f64().unwrap();
        [0, 1].map(|k| edge(k) + fractions[k] * (edge(k + 2) - edge(k)))
    }

    /// Moves the pointer to the middle of the named control.
    pub fn point_at(&self, name: &str) {
        // A dialog that has just opened may still be finding its place.
        let mut reached = None;
        while let target = self.within(name, [0.5; 2])
            && reached.replace(target) != Some(target)
        {
            self.point(target);
        }
    }

    /// Clicks where the pointer is.
    pub fn press(&self) {
        self.xdo("mousedown 1 sleep 0.1");
        // Apart from the press, so that its frames are not taken for those of the release.
        self.input("mouseup 1");
    }

    pub fn click(&self, name: &str) {
        self.point_at(name);
        self.press();
    }

    pub fn rest_and_click(&self, name: &str) {
        self.point_at(name);
        self.until_idle();
        sleep(REST);
        self.press();
    }

    /// Clicks a built-in scene in the sidebar's list, after unfolding its group.
    pub fn open_built_in(&self, name: &str) {
        let controls = self.state()["controls"].clone();
        for group in controls.as_object().unwrap().keys().filter(|key| key.starts_with("Group ")) {
            if self.state()["controls"][name].is_null() {
                self.click(group);
            }
        }
        self.click(name);
    }

    pub fn click_to_exit(&mut self, name: &str) -> std::process::ExitStatus {
        self.point_at(name);
        self.xdo(CLICK);
        self.app.as_mut().unwrap().0.wait().unwrap()
    }

    /// Resizes the window, in physical pixels.
    pub fn resize(&self, [width, height]: [u32; 2]) {
        self.xdo(&format!("mousemove 300 15 search --class hiernav windowsize {width} {height}"));
        self.until_idle();
    }

    pub fn has_exited(&mut self) -> Option<std::process::ExitStatus> {
        self.app.as_mut()?.0.try_wait().unwrap()
    }
}
