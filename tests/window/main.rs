//! End-to-end tests of the real window, with real mouse and keyboard input. They need Xvfb,
//! xdotool, a Vulkan driver and ffmpeg. Run them with
//!
//! `cargo test --release --test window -- --ignored --test-threads 1`

mod clicks;
#[path = "../support/desktop.rs"]
mod desktop;
mod dragging;
mod drives;
mod editing;
mod files;
mod flights;
mod keys;
mod layout;
mod monkey;
mod presenting;
mod recorded;
mod recording;
mod recovery;
mod rendering;
mod ron_text;
mod walls;

use desktop::{Point, as_point};
use serde_json::Value;

fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// The window position of a disk or a goal, numbered from 1. `list` is "disks" or "goals".
fn screen_position(state: &Value, list: &str, disk: usize) -> Point {
    as_point(&state[list][disk - 1]["screen"])
}

/// The scene coordinates of all disks or all goals.
fn positions(state: &Value, list: &str) -> Vec<Point> {
    state[list].as_array().unwrap().iter().map(|entry| as_point(&entry["at"])).collect()
}

fn arrived(state: &Value) -> bool {
    state["summary"]["arrived"] == true
}
