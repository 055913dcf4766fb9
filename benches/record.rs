//! Measures the speed of `hiernav record`, and shows that its memory use does not grow with the
//! length of the video. Needs ffmpeg.

#[path = "support/measure.rs"]
mod measure;

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use measure::{header, peak_megabytes};

/// Records 16 disks, slowed down so that they move throughout the video. Returns the elapsed time
/// in seconds and the peak memory in megabytes.
fn record(output: &Path, seconds: f64) -> (f64, f64) {
    let options = format!(
        "record paper-16 --size 1920x1080 --fps 30 --duration {seconds} --speed {}",
        30.0 / seconds
    );
    let mut command = Command::new(env!("CARGO_BIN_EXE_hiernav"));
    command
        .args(options.split(' '))
        .arg("-o")
        .arg(output)
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    let (started, mut child, mut peak) = (Instant::now(), command.spawn().unwrap(), 0.0_f64);
    while child.try_wait().unwrap().is_none() {
        peak = peak.max(peak_megabytes(&child.id().to_string()));
        std::thread::sleep(Duration::from_millis(20));
    }
    assert!(child.wait().unwrap().success(), "recording {} failed", output.display());
    (started.elapsed().as_secs_f64(), peak)
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    header(
        "Recording 16 disks at 1920x1080 and 30 frames a second",
        &["Format", "Video (s)", "Times real time", "Peak memory (MB)"],
    );
    for (format, seconds) in
        [("mp4", 30.0), ("mp4", 150.0), ("webm", 30.0), ("gif", 30.0), ("png", 30.0)]
    {
        let (taken, peak) = record(&folder.path().join("video").with_extension(format), seconds);
        println!("| {} | {seconds} | {:.2} | {peak:.0} |", format.to_uppercase(), seconds / taken);
    }
}
