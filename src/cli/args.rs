//! The commands and their options, as `--help` shows them.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use crate::picture::Size;
use crate::picture::frames::Layout;
use crate::picture::frames::figure::Figure;
use crate::scene::{Kind, Layer, Layers, ThemeName};
use crate::strategy::Strategy;
use crate::words::Named;

/// Watch and steer coordinated robot navigation via hierarchical clustering.
///
/// With no command, opens the app. SCENE is a RON file or a name from `hiernav list`.
#[derive(Parser)]
#[command(
    version,
    args_conflicts_with_subcommands = true,
    after_help = "\
Examples:
  hiernav                            open the app
  hiernav paper-4 --paused           open it on a scene
  hiernav run paper-16 --json
  hiernav record show -o show.mp4
  hiernav figure paper-4 -o paths.svg --view trajectories
  hiernav check my.ron
  hiernav new ring --disks 24 -o ring.ron
  hiernav import --map room.map --tasks room-random-1.scen -o room.ron
  hiernav list

Exit status: 0 done, 1 not arrived or output failed, 2 bad input."
)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub(super) command: Option<Command>,
    #[command(flatten)]
    pub(super) app: AppOptions,
}

#[derive(Args)]
pub(super) struct AppOptions {
    /// The scene to open
    pub(super) scene: Option<PathBuf>,
    /// Start paused
    #[arg(long)]
    pub(super) paused: bool,
    /// Keep a JSON file up to date with the app's state, for the window tests and benchmark
    #[arg(long, hide = true)]
    pub(super) report: Option<PathBuf>,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Simulate with no window and print a summary
    #[command(
        after_help = "Example:\n  hiernav run paper-16 --strategy compact --json --csv positions.csv"
    )]
    Run(RunOptions),
    /// Write a video: MP4 or WebM through ffmpeg, GIF, or numbered PNG files
    #[command(
        after_help = "Examples:\n  hiernav record show -o show.mp4\n  hiernav record paper-4 -o demo.gif --size 800x450 --speed 2 --layout plots"
    )]
    Record(RecordOptions),
    /// Write a figure as SVG or PNG
    #[command(
        after_help = "Examples:\n  hiernav figure paper-4 -o run.svg --view panels\n  hiernav figure welcome -o moment.png --at 2.5 --layers +hulls"
    )]
    Figure(FigureOptions),
    /// Validate scenes and report every fault
    #[command(after_help = "Example:\n  hiernav check first.ron second.ron")]
    Check {
        /// Files or built-in scenes
        #[arg(required = true, value_name = "SCENE")]
        scenes: Vec<PathBuf>,
    },
    /// Write a generated scene
    #[command(
        after_help = "Examples:\n  hiernav new random --disks 64 --seed 7 -o swarm.ron\n  hiernav new text --text HELLO -o hello.ron"
    )]
    New(NewOptions),
    /// Make a scene from a MovingAI map and its tasks
    #[command(
        after_help = "Example:\n  hiernav import --map room.map --tasks room-random-1.scen --disks 50 -o room.ron"
    )]
    Import(ImportOptions),
    /// List the built-in scenes
    #[command(after_help = "Example:\n  hiernav list")]
    List,
}

/// A scene, and the strategy to run it with.
#[derive(Args)]
pub(super) struct Source {
    /// A RON file or a built-in scene
    pub(super) scene: PathBuf,
    /// paper, compact or direct [default: the scene's]
    #[arg(long, value_parser = Strategy::from_name)]
    pub(super) strategy: Option<Strategy>,
}

#[derive(Args)]
pub(super) struct RunOptions {
    #[command(flatten)]
    pub(super) source: Source,
    /// Stop after T simulated seconds [default: go on while the group makes progress]
    #[arg(long, value_name = "T", value_parser = time, allow_negative_numbers = true)]
    pub(super) max_time: Option<f64>,
    /// Print the summary as one JSON object
    #[arg(long)]
    pub(super) json: bool,
    /// Write every tick, portal and transition as JSON Lines; - is standard output
    #[arg(long, value_name = "FILE", allow_hyphen_values = true)]
    pub(super) trace: Option<PathBuf>,
    /// Write every disk's position at every tick; - is standard output
    #[arg(long, value_name = "FILE", allow_hyphen_values = true)]
    pub(super) csv: Option<PathBuf>,
}

/// How a video or a figure looks.
#[derive(Args)]
pub(super) struct Style {
    /// In pixels [default: 1920x1080; for a GIF 960x540; for a figure 1600x1000]
    #[arg(long, value_name = "WxH", value_parser = size)]
    pub(super) size: Option<Size>,
    /// dark or light [default: the scene's, or else dark for a video and light for a figure]
    #[arg(long, value_parser = ThemeName::from_name)]
    pub(super) theme: Option<ThemeName>,
    /// Which to show, with commas, or `none`; a leading + adds them to the usual ones: goals,
    /// lines, portal, labels, trails, paths, by-controller, transitions, velocities, centroids,
    /// margins, hulls, neighbours, ways
    #[arg(long, value_name = "LIST", value_parser = layers)]
    pub(super) layers: Option<Layers>,
    /// canvas, trees or plots [default: trees for a video, canvas for a figure of a moment]
    #[arg(long, value_parser = Layout::from_name)]
    pub(super) layout: Option<Layout>,
    /// A text along the bottom, in place of the scene's captions
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub(super) caption: Option<String>,
    /// The two axes to show, such as 1,3
    #[arg(long, value_name = "A,B", value_parser = axes)]
    pub(super) axes: Option<[usize; 2]>,
}

#[derive(Args)]
pub(super) struct RecordOptions {
    #[command(flatten)]
    pub(super) source: Source,
    /// A .mp4, .webm or .gif file; a .png name or a folder gets numbered frames
    #[arg(short, long, value_name = "FILE", allow_hyphen_values = true)]
    pub(super) output: PathBuf,
    /// Frames a second [default: 30; for a GIF 25]
    #[arg(long, value_name = "N", value_parser = |text: &str| number_in(text, 1.0, 240.0), allow_negative_numbers = true)]
    pub(super) fps: Option<f64>,
    /// The video's exact length [default: to arrival, and a short rest]
    #[arg(long, value_name = "SECONDS", value_parser = |text: &str| number_in(text, 0.001, 86_400.0), allow_negative_numbers = true)]
    pub(super) duration: Option<f64>,
    /// Simulated seconds for each second of video
    #[arg(long, value_name = "X", default_value_t = 1.0, value_parser = |text: &str| number_in(text, 0.01, 1000.0), allow_negative_numbers = true)]
    pub(super) speed: f64,
    #[command(flatten)]
    pub(super) style: Style,
}

#[derive(Args)]
pub(super) struct FigureOptions {
    #[command(flatten)]
    pub(super) source: Source,
    /// A .svg or .png file
    #[arg(short, long, value_name = "FILE", allow_hyphen_values = true)]
    pub(super) output: PathBuf,
    /// The simulated time to show, or to stop at [default: 0 for a moment, or else arrival]
    #[arg(long, value_name = "T", value_parser = time, allow_negative_numbers = true)]
    pub(super) at: Option<f64>,
    /// moment, trajectories, trees, distances, space-time, or panels for the last four together
    /// [default: moment if --at is given, or else trajectories]
    #[arg(long, value_name = "NAME", value_parser = Figure::from_name)]
    pub(super) view: Option<Figure>,
    #[command(flatten)]
    pub(super) style: Style,
}

#[derive(Args)]
pub(super) struct NewOptions {
    /// random, line, ring, grid or text
    #[arg(value_parser = Kind::from_name)]
    pub(super) kind: Kind,
    /// The number of disks [default: 16, or one for each dot of the text]
    #[arg(long, value_name = "N")]
    pub(super) disks: Option<usize>,
    /// The same seed gives the same scene
    #[arg(long, value_name = "S", default_value_t = 1)]
    pub(super) seed: u64,
    /// What the disks spell, for the kind `text` [default: HI]
    #[arg(long, allow_hyphen_values = true)]
    pub(super) text: Option<String>,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE", allow_hyphen_values = true)]
    pub(super) output: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct ImportOptions {
    /// A MovingAI .map file
    #[arg(long, value_name = "FILE", allow_hyphen_values = true)]
    pub(super) map: PathBuf,
    /// A .scen file of tasks on that map [default: 50 are dealt out at random]
    #[arg(long, value_name = "FILE", allow_hyphen_values = true)]
    pub(super) tasks: Option<PathBuf>,
    /// Take the first N tasks [default: all]
    #[arg(long, value_name = "N")]
    pub(super) disks: Option<usize>,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE", allow_hyphen_values = true)]
    pub(super) output: Option<PathBuf>,
}

fn number_in(text: &str, least: f64, most: f64) -> Result<f64, String> {
    let number = text.trim().parse().ok().filter(|value| (least..=most).contains(value));
    number.ok_or(format!("give a number from {least} to {most}"))
}

fn time(text: &str) -> Result<f64, String> {
    number_in(text, 0.0, 1e12).map_err(|_| "give a number of seconds, 0 or more".to_owned())
}

fn pair(text: &str, separators: &[char], range: std::ops::RangeInclusive<u32>) -> Option<[u32; 2]> {
    let (first, second) = text.split_once(separators)?;
    let number = |text: &str| text.trim().parse().ok().filter(|value| range.contains(value));
    Some([number(first)?, number(second)?])
}

fn size(text: &str) -> Result<Size, &'static str> {
    let sides =
        pair(text, &['x', 'X', '×'], 16..=8192).map(|[width, height]| Size { width, height });
    sides.ok_or("give a width and a height from 16 to 8192, as in 1280x720")
}

fn axes(text: &str) -> Result<[usize; 2], &'static str> {
    let axes = pair(text, &[','], 1..=u32::MAX).filter(|[a, b]| a != b);
    axes.map(|axes| axes.map(|axis| axis as usize - 1)).ok_or("give two different axes, as in 1,3")
}

fn layers(text: &str) -> Result<Layers, String> {
    let names = text.split([',', '+']).filter(|name| !["", "none"].contains(&name.trim()));
    let usual = Layers::default().iter().filter(|_| text.starts_with('+'));
    names.map(Layer::from_name).chain(usual.map(Ok)).collect()
}
