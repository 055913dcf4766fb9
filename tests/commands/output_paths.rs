//! Output to special paths (standard streams, pipes and links), under `nohup`, and with limited
//! video encoders.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::{MetadataExt, chown, symlink};

use super::*;

impl Folder {
    /// A shell command line in which `$0` is the `hiernav` binary.
    fn shell(&self, line: &str) -> Command {
        let mut command = Command::new("sh");
        command.args(["-c", line, env!("CARGO_BIN_EXE_hiernav")]).current_dir(self.path(""));
        command
    }
}

#[test]
fn data_on_standard_output_is_not_mixed_with_the_summary() {
    let folder = Folder::new();
    folder.run("run three --csv rows");
    for name in ["-", "/dev/stdout", "/dev/fd/1", "out"] {
        let output =
            folder.shell(&format!("$0 run three --json --csv {name} >out")).output().unwrap();
        assert_eq!(folder.read("out"), folder.read("rows"), "{name}");
        assert_eq!(serde_json::from_slice::<Value>(&output.stderr).unwrap()["arrived"], true);
    }
    assert_eq!(folder.run("new ring -o -"), folder.run("new ring"));
    assert_fails(&mut folder.command("run three --csv - --trace /dev/stdout"), 2, &["twice"]);
    let cut_short = folder.shell("$0 run paper-16 --csv - | head -1").output().unwrap();
    assert_eq!((&cut_short.stdout[..], &cut_short.stderr[..]), (&b"t,disk,x,y\n"[..], &b""[..]));
    assert_eq!(folder.names(), ["out", "rows"]);
}

#[test]
fn appending_to_a_stream_keeps_its_contents() {
    for (name, number) in [("/dev/stderr", 2), ("/dev/stdout", 1), ("/dev/fd/3", 3)] {
        let folder = Folder::with("log", "older\n");
        let line = format!("$0 run three --csv {name} {number}>>log");
        assert!(folder.shell(&line).output().unwrap().status.success());
        assert!(folder.read("log").starts_with("older\nt,disk,x,y\n"), "{name}");
    }
}

#[test]
fn overwriting_keeps_links_owner_and_permissions() {
    let folder = Folder::with("first.ron", &"older ".repeat(500));
    fs::hard_link(folder.path("first.ron"), folder.path("second.ron")).unwrap();
    for disks in [2, 200] {
        folder.run(&format!("new ring --disks {disks} -o first.ron"));
        assert_eq!(folder.read("second.ron"), folder.run(&format!("new ring --disks {disks}")));
    }
    for (link, command) in [
        ("link.ron", "new ring -o link.ron"),
        ("f-00001.png", "record three -o f.png --size 16x16 --duration 0.01"),
    ] {
        symlink(format!("behind {link}"), folder.path(link)).unwrap();
        folder.run(command);
        assert!(folder.path(link).is_symlink() && folder.path(&format!("behind {link}")).is_file());
    }
    // Only root can change a file's owner. For other users, the test checks the original owner.
    let path = folder.path("behind link.ron");
    chown(&path, Some(4321), Some(4321)).ok();
    let owner = || path.metadata().map(|file| (file.uid(), file.gid(), file.mode())).unwrap();
    let before = owner();
    folder.run("new line -o link.ron");
    assert_eq!((owner(), folder.read("behind link.ron")), (before, folder.run("new line")));
    assert!(folder.names().iter().all(|name| !name.starts_with('.')));
}

#[test]
fn under_nohup_a_hang_up_does_not_end_a_recording() {
    let folder = Folder::new();
    let mut child = folder
        .shell("exec nohup $0 record welcome -o a.gif --size 320x180 --duration 8 >/dev/null")
        .spawn()
        .unwrap();
    while folder.names().is_empty() {
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    assert!(folder.shell(&format!("kill -HUP {}", child.id())).status().unwrap().success());
    assert!(child.wait().unwrap().success());
    assert_eq!(folder.names(), ["a.gif"]);
}

#[test]
#[ignore = "needs ffmpeg"]
fn an_ffmpeg_without_the_default_encoders_uses_another_or_says_what_to_install() {
    let script = r#"#!/bin/sh
case "$*" in *libx264*|*libvpx*|*av1*) echo "Unknown encoder" >&2; exit 1;; esac
PATH=${PATH#*:} exec ffmpeg "$@""#;
    let folder = Folder::with("script", script);
    let record = |name: &str| {
        folder.shell(&format!("install script ffmpeg; PATH=$PWD:$PATH $0 record three -o {name} --size 320x180 --duration 1"))
    };
    assert_fails(&mut record("a.mp4"), 0, &["no libx264"]);
    assert!(folder.shell("ffmpeg -v error -xerror -i a.mp4 -f null -").status().unwrap().success());
    assert_fails(&mut record("a.webm"), 1, &["Install an ffmpeg built with libvpx-vp9", ".gif"]);
}

#[test]
#[ignore = "needs ffmpeg"]
fn a_frame_too_large_for_h264_gets_a_warning_before_rendering() {
    let record = |size: &str| {
        let output =
            Folder::new().command(&format!("record three -o no/a.mp4 --size {size}")).output();
        String::from_utf8(output.unwrap().stderr).unwrap().contains("players may refuse")
    };
    assert_eq!([record("8192x8192"), record("7680x4320")], [true, false]);
}
