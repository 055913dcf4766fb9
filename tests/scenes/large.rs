//! Texts of very large scenes, which the tests and the benchmark of the limits share.
#![allow(dead_code, reason = "the tests and the benchmark each use some of these")]

use std::f64::consts::TAU;

/// A disk that passes around all the walls below.
pub const ONE_DISK: &str = "disks:[(start:(-3000,0),goal:(3000,0))]";

/// `count` entries, separated by commas.
pub fn entries(count: usize, entry: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(entry)).join(",")
}

/// A scene with one disk and these other fields.
pub fn with(fields: &str) -> String {
    format!("({ONE_DISK},{fields})")
}

/// The `k`th point of a grid that is clear of all the walls below.
pub fn point(k: usize) -> String {
    format!("({},{})", 3000 + 3 * (k % 100), 3 * (k / 100))
}

/// Disks that stand at their goals.
pub fn disks(count: usize) -> String {
    format!("disks:[{}]", entries(count, |k| format!("(start:{0},goal:{0})", point(k))))
}

/// `count` events with the same fields.
pub fn events(count: usize, fields: &str) -> String {
    format!("events:[{}]", entries(count, |_| format!("(at:1,{fields})")))
}

/// Long boxes, `spacing` apart. Each half crosses the other half.
pub fn bars(count: usize, spacing: f64) -> String {
    let bar = |k: usize| {
        let [low, high] = [0.0, 0.2].map(|side| (k / 2) as f64 * spacing + side - 1000.0);
        match k % 2 {
            0 => format!("Box(min:({low},-1001),max:({high},1001))"),
            _ => format!("Box(min:(-1001,{low}),max:(1001,{high}))"),
        }
    };
    format!("obstacles:[{}]", entries(count, bar))
}

/// Long, slanted segments. They are parallel, or else each half crosses the other half.
pub fn segments(count: usize, cross: bool) -> String {
    let segment = |k: usize| {
        let (x, y) = (k as f64 / 16.0, if cross && k % 2 == 1 { -900 } else { 900 });
        format!("Segment(from:({},{}),to:({},{y}))", x - 900.0, -y, x + 900.0)
    };
    format!("obstacles:[{}]", entries(count, segment))
}

/// Overlapping stars.
pub fn stars(count: usize, corners: usize) -> String {
    let corner = |star: usize, k: usize| {
        let (shift, radius) = (star as f64, [100.0, 1000.0][k % 2]);
        let (sin, cos) = (TAU * (k as f64 + shift / 5.0) / corners as f64).sin_cos();
        format!("({:.4},{:.4})", radius * cos + 3.0 * shift, radius * sin + shift)
    };
    let star = |star| format!("Polygon(points:[{}])", entries(corners, |k| corner(star, k)));
    format!("obstacles:[{}]", entries(count, star))
}

/// A square map, in which every `period`th cell of a row or column is blocked.
pub fn map(side: usize, period: usize) -> String {
    let cell = |sum: usize| if sum.is_multiple_of(period) { '#' } else { '.' };
    let row = |row| format!("{:?}", String::from_iter((0..side).map(|column| cell(row + column))));
    format!("map:(origin:(-1000,1000),cell:1,rows:[{}])", entries(side, row))
}
