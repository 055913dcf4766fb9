//! The real window, with real mouse and keys. They need Xvfb, xdotool, a Vulkan driver and ffmpeg:
//! `cargo test --release --test window -- --ignored --test-threads 1`.

#[path = "../support/desktop.rs"]
mod desktop;
mod drawing;
mod editing;
mod files;
mod flights;
mod keys;
mod layout;
mod monkey;
mod presenting;
mod recording;
mod recovery;
mod steering;
mod walls;

use desktop::{Spot, spot};
use serde_json::Value;

fn distance(a: Spot, b: Spot) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// Where a disk or a goal, counted from 1, shows in the window.
fn shown(state: &Value, list: &str, disk: usize) -> Spot {
    spot(&state[list][disk - 1]["screen"])
}

/// Where all disks or goals are in the scene.
fn places(state: &Value, list: &str) -> Vec<Spot> {
    state[list].as_array().unwrap().iter().map(|entry| spot(&entry["at"])).collect()
}

fn arrived(state: &Value) -> bool {
    state["summary"]["arrived"] == true
}
