//! When output fails, the message says why, nothing is half written, and an existing file is kept.
#![cfg(unix)]

use std::os::unix::fs::PermissionsExt;
use std::process::Stdio;

use super::*;

const SMALL: &str = "--size 320x180 --duration 2";

fn assert_untouched(folder: &Folder, name: &str) {
    assert_eq!((folder.names(), folder.read(name)), (vec![name.to_owned()], "older".to_owned()));
}

#[test]
fn a_missing_or_failing_ffmpeg_is_reported() {
    let folder = Folder::with("a.mp4", "older");
    let record = || folder.command(&format!("record welcome -o a.mp4 {SMALL}"));
    assert_fails(record().env("PATH", ""), 1, &["install", ".gif"]);
    for (script, phrase) in [
        ("echo Unknown encoder >&2; exit 1", "Unknown encoder"),
        ("/bin/cat >/dev/null", "stopped early"),
    ] {
        let tools = Folder::with("script", &format!("#!/bin/sh\n{script}\n"));
        std::fs::set_permissions(tools.path("script"), PermissionsExt::from_mode(0o755)).unwrap();
        // Copy with `cp`: running a file that this process wrote can fail with "text file busy".
        assert!(
            Command::new("cp")
                .args([tools.path("script"), tools.path("ffmpeg")])
                .status()
                .unwrap()
                .success()
        );
        assert_fails(record().env("PATH", tools.path("")), 1, &["a.mp4", phrase]);
    }
    assert_untouched(&folder, "a.mp4");
}

#[test]
fn an_unwritable_path_is_reported() {
    let folder = Folder::with("file", "older");
    for command in [
        "record welcome -o file/a.gif",
        "record welcome -o no/such/a.png",
        "figure welcome -o no/a.svg",
        "run welcome --csv no/a.csv",
        "new ring -o file/a.ron",
    ] {
        assert_fails(
            &mut folder.command(command),
            1,
            &["cannot write", command.rsplit(' ').next().unwrap()],
        );
    }
    assert_untouched(&folder, "file");
}

/// Simulates a full disk with a file size limit, which makes a write fail in the same way.
fn assert_fails_on_full_disk(name: &str, arguments: &str) {
    let folder = Folder::with(name, "older");
    let mut command = Command::new("sh");
    command.args([
        "-c",
        "trap '' XFSZ; ulimit -f 2; exec \"$0\" \"$@\"",
        env!("CARGO_BIN_EXE_hiernav"),
    ]);
    assert_fails(
        command.args(arguments.split(' ')).current_dir(folder.path("")),
        1,
        &[name, "too large"],
    );
    assert_untouched(&folder, name);
}

#[test]
fn a_full_disk_keeps_the_existing_file() {
    assert_fails_on_full_disk("a.gif", &format!("record welcome -o a.gif {SMALL}"));
    assert_fails_on_full_disk("a-00001.png", &format!("record welcome -o a.png {SMALL}"));
    assert_fails_on_full_disk("a.svg", "figure welcome -o a.svg");
    assert_fails_on_full_disk("a.png", "figure welcome -o a.png");
    assert_fails_on_full_disk("a.jsonl", "run welcome --trace a.jsonl");
}

#[test]
#[ignore = "needs ffmpeg"]
fn a_full_disk_keeps_the_existing_file_with_ffmpeg() {
    assert_fails_on_full_disk("a.mp4", &format!("record welcome -o a.mp4 {SMALL}"));
    assert_fails_on_full_disk("a.webm", &format!("record welcome -o a.webm {SMALL}"));
}

fn interrupt(name: &str) {
    let folder = Folder::with(name, "older");
    let child = folder
        .command(&format!("record welcome -o {name} --duration 3000"))
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    while folder.names().len() == 1 {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    let output = child.wait_with_output().unwrap();
    assert!(
        output.status.code() == Some(1)
            && String::from_utf8_lossy(&output.stderr).contains("cancelled")
    );
    assert_untouched(&folder, name);
}

#[test]
fn ctrl_c_keeps_the_existing_file() {
    ["a.gif", "a.png"].into_iter().for_each(interrupt);
}

#[test]
#[ignore = "needs ffmpeg"]
fn ctrl_c_keeps_the_existing_file_with_ffmpeg() {
    interrupt("a.mp4");
}
