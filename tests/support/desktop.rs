//! Runs the real app on a private X server, sends it input with xdotool, and reads its state from
//! the `--report` file.
#![allow(dead_code, reason = "the window tests and the benchmark each use a part")]

use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use serde_json::Value;
use tempfile::TempDir;

/// Long enough that only a hang reaches it, even on a slow machine.
const TIMEOUT: Duration = Duration::from_secs(90);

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
        self.app = None;
        std::fs::remove_file(self.path("report.json")).ok();
        let app = self
            .command(env!("CARGO_BIN_EXE_hiernav"))
            .args(arguments)
            .args(["--report", "report.json"])
            .spawn();
        self.app = Some(Process(app.unwrap()));
        self.until("the window opens", |state| state["frames"].as_u64() > Some(3));
        // If there are several windows, use the newest.
        let found =
            self.command("xdotool").args(["search", "--sync", "--class", "hiernav"]).output();
        let found = String::from_utf8(found.unwrap().stdout).unwrap();
        let window = found.lines().max_by_key(|id| id.parse::<u64>().unwrap()).unwrap();
        self.xdo(&format!("windowmove {window} 0 0 windowfocus {window}"));
        self.point([640.0, 15.0]);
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

    /// Sends xdotool commands and waits until the app has processed them. Each small pointer
    /// movement forces one frame.
    pub fn input(&self, words: &str) {
        self.xdo(words);
        for _ in 0..2 {
            let frames = self.state()["frames"].as_u64();
            self.xdo("mousemove_relative 1 0 mousemove_relative -- -1 0");
            self.until("a frame is drawn", |state| state["frames"].as_u64() > frames);
        }
    }

    pub fn keys(&self, keys: &str) {
        keys.split(' ').for_each(|key| self.input(&format!("key {key}")));
    }

    pub fn write(&self, text: &str) {
        assert!(self.command("xdotool").args(["type", "--", text]).status().unwrap().success());
        self.input("sleep 0");
    }

    /// Moves the pointer to a position in logical pixels.
    pub fn point(&self, [x, y]: Point) {
        self.input(&format!("mousemove {:.0} {:.0}", x * self.scale, y * self.scale));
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

    pub fn click(&self, name: &str) {
        self.point(self.within(name, [0.5; 2]));
        // A dialog that has just opened may have moved since its position was read.
        self.point(self.within(name, [0.5; 2]));
        self.input("click 1");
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
        (0..2).for_each(|_| self.point(self.within(name, [0.5; 2])));
        self.xdo("click 1");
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
