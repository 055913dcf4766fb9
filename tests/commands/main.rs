//! Tests of the command line. Each runs the real binary in a temporary folder.

#[path = "../support/layouts.rs"]
mod layouts;

mod compare;
mod drives;
mod export;
mod figures;
mod flight_reader;
mod import;
mod maps;
mod output_failures;
mod output_paths;
mod recorded;
mod runs;
mod skipped_events;
mod videos;
mod walls;

use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;

/// A temporary folder in which commands run.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn with(name: &str, text: &str) -> Self {
        let folder = Self::new();
        std::fs::write(folder.path(name), text).unwrap();
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn names(&self) -> Vec<String> {
        let mut names = Vec::from_iter(
            self.path("")
                .read_dir()
                .unwrap()
                .map(|entry| entry.unwrap().file_name().into_string().unwrap()),
        );
        names.sort();
        names
    }

    /// A `hiernav` command with no display. Spaces separate the arguments, and `~` stands for a space
    /// within an argument.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_hiernav"));
        command
            .args(arguments.split_whitespace().map(|word| word.replace('~', " ")))
            .current_dir(self.0.path());
        command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET");
        command
    }

    /// Runs a command, checks that it succeeds, and returns its standard output.
    fn run(&self, arguments: &str) -> String {
        let output = self.command(arguments).output().unwrap();
        assert!(
            output.status.success(),
            "{arguments}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    }

    /// Runs a command, checks that it succeeds, and returns its standard error.
    fn notes(&self, arguments: &str) -> String {
        let output = self.command(arguments).output().unwrap();
        let notes = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success(), "{arguments}: {notes}");
        notes
    }

    fn trace(&self, scene: &str) -> Vec<Value> {
        self.run(&format!("run {scene} --trace trace.jsonl"));
        self.read("trace.jsonl").lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

/// Checks that a command exits with `status`, prints every phrase to standard error, and does not
/// panic.
fn assert_fails(command: &mut Command, status: i32, phrases: &[&str]) {
    let output = command.output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(status), "{command:?}: {message}");
    assert!(
        phrases.iter().all(|phrase| message.contains(phrase)) && !message.contains("panic"),
        "{command:?}: {message}"
    );
}

fn points(value: &Value) -> Vec<Vec<f64>> {
    serde_json::from_value(value.clone()).unwrap()
}

/// The disks' positions at each tick of a trace.
fn ticks(trace: &[Value]) -> Vec<Vec<Vec<f64>>> {
    trace.iter().filter(|line| line["kind"] == "tick").map(|line| points(&line["x"])).collect()
}
