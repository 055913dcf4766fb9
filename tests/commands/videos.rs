//! `hiernav record`. The tests decode the frames, and compare the disks' positions with the trace.

use std::fs::File;
use std::io::BufReader;

use super::*;

/// Under this camera, a unit is 10 pixels of a 320x180 frame, and the origin is its centre.
const SCENE: &str = r##"(layers: [], events: [(at: 0, camera: (center: (0, 0), size: (32, 18)))], disks: [
    (start: (-9, 0), goal: (9, 2), color: "#ff0000"),
    (start: (-5, 1), goal: (-9, -3), color: "#00ff00"),
    (start: (6, -1), goal: (5, 3), color: "#0000ff"),
])"##;
const OPTIONS: &str = "--size 320x180 --layout canvas --fps 10 --speed 2";
const TICKS_PER_FRAME: usize = 12;

/// A frame's RGB bytes, row by row.
type Frame = Vec<u8>;

fn assert_follows_the_trace(folder: &Folder, frames: &[Frame]) {
    let trace = ticks(&folder.trace("scene.ron"));
    for (index, frame) in frames.iter().enumerate() {
        assert_eq!(frame.len(), 320 * 180 * 3);
        for (disk, x) in trace[(index * TICKS_PER_FRAME).min(trace.len() - 1)].iter().enumerate() {
            let pixels =
                Vec::from_iter((0..320 * 180).filter(|pixel| frame[3 * pixel + disk] > 140));
            let mean = |part: fn(&usize) -> usize| {
                pixels.iter().map(part).sum::<usize>() as f64 / pixels.len() as f64 + 0.5
            };
            let off = (mean(|pixel| pixel % 320) - 160.0 - 10.0 * x[0])
                .hypot(mean(|pixel| pixel / 320) - 90.0 + 10.0 * x[1]);
            assert!(
                off < 1.0 && (270..350).contains(&pixels.len()),
                "disk {disk} in frame {index} is off by {off}"
            );
        }
    }
}

pub fn decode_png(path: PathBuf) -> (u32, u32, Frame) {
    let mut reader =
        png::Decoder::new(BufReader::new(File::open(path).unwrap())).read_info().unwrap();
    let mut frame = vec![0; reader.output_buffer_size().unwrap()];
    let info = reader.next_frame(&mut frame).unwrap();
    (info.width, info.height, frame)
}

#[test]
fn a_png_sequence_runs_to_arrival_and_holds_the_last_frame() {
    let folder = Folder::with("scene.ron", SCENE);
    folder.run(&format!("record scene.ron -o my~frames/ {OPTIONS}"));
    let count = folder.path("my frames").read_dir().unwrap().count();
    let frames = Vec::from_iter(
        (1..=count).map(|k| decode_png(folder.path(&format!("my frames/frame-{k:05}.png"))).2),
    );
    assert_follows_the_trace(&folder, &frames);
    assert_eq!(count, (ticks(&folder.trace("scene.ron")).len() - 1).div_ceil(TICKS_PER_FRAME) + 15);
}

#[test]
fn frames_take_their_names_from_the_output() {
    let folder = Folder::new();
    for name in ["a.png", "b%03d.png"] {
        folder.run(&format!("record welcome -o {name} --size 64x36 --fps 2 --duration 1"));
    }
    assert_eq!(folder.names(), ["a-00001.png", "a-00002.png", "b001.png", "b002.png"]);
}

#[test]
fn a_gif_has_its_exact_length_and_needs_no_other_program() {
    let folder = Folder::with("scene.ron", SCENE);
    let status = folder
        .command(&format!("record scene.ron -o -a~b.gif --duration 3 {OPTIONS}"))
        .env("PATH", "")
        .output()
        .unwrap()
        .status;
    assert!(status.success());
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let (mut screen, mut frames, mut hundredths) = (vec![0; 320 * 180 * 3], Vec::new(), 0);
    for frame in options.read_info(File::open(folder.path("-a b.gif")).unwrap()).unwrap() {
        let frame = frame.unwrap();
        let width = usize::from(frame.width);
        for (index, new) in frame.buffer.chunks(4).enumerate().filter(|(_, new)| new[3] > 0) {
            let pixel = (usize::from(frame.top) + index / width) * 320
                + usize::from(frame.left)
                + index % width;
            screen[3 * pixel..][..3].copy_from_slice(&new[..3]);
        }
        frames.push(screen.clone());
        hundredths += frame.delay;
    }
    assert_eq!((frames.len(), hundredths), (30, 300));
    assert_follows_the_trace(&folder, &frames);
}

fn run_tool(program: &str, arguments: &str, input: PathBuf, rest: &str) -> Vec<u8> {
    let output = Command::new(program)
        .args(arguments.split(' '))
        .arg(input)
        .args(rest.split_whitespace())
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

fn probe(path: PathBuf) -> String {
    let facts = "-v error -count_frames -show_entries stream=codec_name,width,height,pix_fmt,nb_read_frames -of csv=p=0";
    String::from_utf8(run_tool("ffprobe", facts, path, "")).unwrap()
}

#[test]
#[ignore = "needs ffmpeg"]
fn mp4_and_webm_show_the_trace() {
    for (name, codec) in [("-a b.mp4", "h264"), ("c%d.webm", "vp9")] {
        let folder = Folder::with("scene.ron", SCENE);
        folder
            .run(&format!("record scene.ron -o {} --duration 3 {OPTIONS}", name.replace(' ', "~")));
        assert_eq!(probe(folder.path(name)).trim(), format!("{codec},320,180,yuv420p,30"));
        let pixels =
            run_tool("ffmpeg", "-v error -i", folder.path(name), "-f rawvideo -pix_fmt rgb24 -");
        assert_follows_the_trace(
            &folder,
            &Vec::from_iter(pixels.chunks(320 * 180 * 3).map(<[u8]>::to_vec)),
        );
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn an_odd_size_is_rounded_up_for_mp4() {
    let folder = Folder::new();
    folder.run("record cube -o odd.mp4 --size 321x181 --duration 0.2 --layout plots");
    assert_eq!(probe(folder.path("odd.mp4")).trim(), "h264,322,182,yuv420p,6");
}

#[test]
fn the_camera_keeps_every_disk_in_view() {
    let folder = Folder::new();
    folder.run("record paper-16 -o f.png --size 160x90 --fps 2 --layout canvas --layers none --theme light");
    for name in folder.names() {
        let frame = decode_png(folder.path(&name)).2;
        let edge =
            |pixel: &usize| [0, 159].contains(&(pixel % 160)) || [0, 89].contains(&(pixel / 160));
        assert!(
            (0..160 * 90).filter(edge).all(|pixel| frame[3 * pixel..][..3] == [255; 3]),
            "{name}"
        );
        assert!(frame.iter().any(|&value| value < 128));
    }
}
