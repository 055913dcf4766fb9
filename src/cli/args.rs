//! The commands and their options, as `--help` shows them.

use std::path::PathBuf;

use clap::builder::RangedU64ValueParser;
use clap::{ArgGroup, Args, Parser, Subcommand};

use super::value_parsers::{Strategies, axes, layers, number_in, size, strategies, time};
use crate::flight::MAX_PIECES;
use crate::formats::flight::FlightFormat;
use crate::formats::input::RESOLUTIONS;
use crate::picture::Size;
use crate::picture::frames::Layout;
use crate::picture::frames::figure::Figure;
use crate::scene::{Layers, MAX_DISKS, PortalStage, SceneKind, ThemeName};
use crate::strategy::Strategy;
use crate::wording::Named;

/// Watch and steer coordinated robot navigation via hierarchical clustering.
///
/// With no command, opens the app. SCENE is a scene file (RON), a map (ROS, MovingAI,
/// libMultiRobotPlanning or an image), or the name of a built-in scene from `hiernav list`.
#[derive(Parser)]
#[command(
    version,
    args_conflicts_with_subcommands = true,
    after_help = "\
Examples:
  hiernav                            open the app
  hiernav paper-4 --paused           open a built-in scene, paused
  hiernav run paper-16 --json
  hiernav record show -o show.mp4
  hiernav figure paper-4 -o paths.svg --view trajectories
  hiernav compare paper-16 ring
  hiernav check my.ron
  hiernav new ring --disks 24 -o ring.ron
  hiernav import --map room.map --tasks room-random-1.scen -o room.ron
  hiernav lab.yaml                   open a ROS map
  hiernav run room.map --paths result.txt    check a planner's paths
  hiernav export drone-show --format skybrush -o show.zip
  hiernav list

Exit status: 0 on success, 1 if the disks did not arrive, recorded paths collide or output failed,
2 for bad input."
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
    #[command(flatten)]
    pub(super) recording: PathsArgs,
    /// Start paused
    #[arg(long)]
    pub(super) paused: bool,
    /// Keep a JSON file up to date with the app's state, for the window tests and benchmark
    #[arg(long, hide = true)]
    pub(super) report: Option<PathBuf>,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Simulate a scene without a window, and print a summary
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
    /// Run several strategies on given or generated scenes, and print a table of the results
    #[command(
        after_help = "Examples:\n  hiernav compare paper-16 ring --strategies direct,orca\n  hiernav compare --generate random --disks 16,32,64 --seeds 10 --max-speed 5 -o plot.svg"
    )]
    Compare(CompareOptions),
    /// Validate scenes and report every error
    #[command(after_help = "Example:\n  hiernav check first.ron second.ron")]
    Check {
        /// Scene files, or names of built-in scenes
        #[arg(required = true, value_name = "SCENE")]
        scenes: Vec<PathBuf>,
    },
    /// Generate a scene file
    #[command(
        after_help = "Examples:\n  hiernav new random --disks 64 --seed 7 -o swarm.ron\n  hiernav new text --text HELLO -o hello.ron"
    )]
    New(NewOptions),
    /// Make a scene from two formations, or from a map
    #[command(
        after_help = "Examples:\n  hiernav import --start ground.csv --goal heart.csv --radius 0.15 --assign -o heart.ron\n  hiernav import --map room.map --tasks room-random-1.scen --disks 50 -o room.ron\n  hiernav import --map lab.yaml --disks 20 --radius 0.17 -o lab.ron\n  hiernav import --map plan.png --resolution 0.02 -o plan.ron"
    )]
    Import(ImportOptions),
    /// Write smooth trajectories for drones, checked for collisions and speed limits
    #[command(
        after_help = "Examples:\n  hiernav export drone-show --format skybrush -o show.zip\n  hiernav export my.ron --format crazyswarm -o flight --max-speed 0.6 --max-acceleration 2"
    )]
    Export(ExportOptions),
    /// List the built-in scenes
    #[command(after_help = "Example:\n  hiernav list")]
    List,
}

/// Recorded paths to play in a scene.
#[derive(Args, Default)]
pub(super) struct PathsArgs {
    /// Play recorded paths: CSV, or the output of LaCAM, PIBT, EECBS, LNS2 or libMultiRobotPlanning
    #[arg(long, value_name = "FILE", allow_hyphen_values = true)]
    pub(super) paths: Option<PathBuf>,
    /// The radius of every recorded robot [default: the scene's; on a grid 0.3 cells; on a ROS map 0.2 m]
    #[arg(long, value_name = "R", value_parser = |text: &str| number_in(text, 0.0, 1e9), allow_negative_numbers = true)]
    pub(super) radius: Option<f64>,
}

/// A scene, and the strategy to run it with.
#[derive(Args)]
pub(super) struct SceneArgs {
    /// A scene file, a map, or the name of a built-in scene
    pub(super) scene: PathBuf,
    #[command(flatten)]
    pub(super) recording: PathsArgs,
    /// The strategy: paper, compact, direct, orca or recorded [default: the scene's]
    #[arg(long, value_parser = Strategy::from_name)]
    pub(super) strategy: Option<Strategy>,
}

#[derive(Args)]
pub(super) struct RunOptions {
    #[command(flatten)]
    pub(super) source: SceneArgs,
    /// Stop after T simulated seconds [default: continue while the disks make progress]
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
    /// Samples per second in the CSV; the last tick is always included [default: 60, every tick]
    #[arg(long, value_name = "HZ", requires = "csv", value_parser = |text: &str| number_in(text, 1e-6, 1e6), allow_negative_numbers = true)]
    pub(super) rate: Option<f64>,
}

/// How a video or a figure looks.
#[derive(Args)]
pub(super) struct StyleOptions {
    /// Image size in pixels [default: 1920x1080; for a GIF 960x540; for a figure 1600x1000]
    #[arg(long, value_name = "WxH", value_parser = size)]
    pub(super) size: Option<Size>,
    /// Colour theme: dark or light [default: the scene's, or else dark for a video and light for a figure]
    #[arg(long, value_parser = ThemeName::from_name)]
    pub(super) theme: Option<ThemeName>,
    /// Layers to show, separated by commas, or `none`; a leading + adds them to the default layers.
    /// The layers are goals,
    /// lines, portal, labels, trails, paths, by-controller, transitions, velocities, centroids,
    /// margins, hulls, neighbours, ways (the planned paths), stopping-paths
    #[arg(long, value_name = "LIST", value_parser = layers)]
    pub(super) layers: Option<Layers>,
    /// What the frame shows: canvas alone, or with trees or plots [default: trees for a video,
    /// canvas for a figure of a moment]
    #[arg(long, value_parser = Layout::from_name)]
    pub(super) layout: Option<Layout>,
    /// A caption along the bottom, which replaces the scene's captions
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub(super) caption: Option<String>,
    /// The two coordinate axes to project onto, such as 1,3
    #[arg(long, value_name = "A,B", value_parser = axes)]
    pub(super) axes: Option<[usize; 2]>,
    /// Two to four strategies to show side by side, such as compact,direct,orca
    #[arg(long, value_name = "LIST", value_parser = strategies, conflicts_with = "strategy")]
    pub(super) compare: Option<Strategies>,
    /// Show one stage in the construction of the next portal: centroids, napoleon, balls, scaling, merging or target
    #[arg(long, value_name = "STAGE", value_parser = PortalStage::from_name)]
    pub(super) inspect: Option<PortalStage>,
    /// Show tree space (the graph of trees and NNI moves) below the trees
    #[arg(long)]
    pub(super) tree_space: bool,
}

#[derive(Args)]
pub(super) struct RecordOptions {
    #[command(flatten)]
    pub(super) source: SceneArgs,
    /// A .mp4, .webm or .gif file; a .png name or a folder gets numbered frames
    #[arg(short, long, value_name = "FILE", allow_hyphen_values = true)]
    pub(super) output: PathBuf,
    /// Frames per second [default: 30; for a GIF 25]
    #[arg(long, value_name = "N", value_parser = |text: &str| number_in(text, 1.0, 240.0), allow_negative_numbers = true)]
    pub(super) fps: Option<f64>,
    /// The video's exact length [default: until arrival, plus a short pause]
    #[arg(long, value_name = "SECONDS", value_parser = |text: &str| number_in(text, 0.001, 86_400.0), allow_negative_numbers = true)]
    pub(super) duration: Option<f64>,
    /// Playback speed, in simulated seconds per second of video
    #[arg(long, value_name = "X", default_value_t = 1.0, value_parser = |text: &str| number_in(text, 0.01, 1000.0), allow_negative_numbers = true)]
    pub(super) speed: f64,
    #[command(flatten)]
    pub(super) style: StyleOptions,
}

#[derive(Args)]
pub(super) struct FigureOptions {
    #[command(flatten)]
    pub(super) source: SceneArgs,
    /// A .svg or .png file
    #[arg(short, long, value_name = "FILE", allow_hyphen_values = true)]
    pub(super) output: PathBuf,
    /// The simulated time to show, or to stop at [default: 0 for a moment, or else arrival]
    #[arg(long, value_name = "T", value_parser = time, allow_negative_numbers = true)]
    pub(super) at: Option<f64>,
    /// What to draw: moment, trajectories, trees, distances, space-time, panels (the previous four
    /// together) or motion
    /// [default: moment if --at is given, or else trajectories]
    #[arg(long, value_name = "NAME", value_parser = Figure::from_name)]
    pub(super) view: Option<Figure>,
    #[command(flatten)]
    pub(super) style: StyleOptions,
}

#[derive(Args)]
pub(super) struct NewOptions {
    /// The kind of scene: random, line, ring, grid or text
    #[arg(value_parser = SceneKind::from_name)]
    pub(super) kind: SceneKind,
    /// The number of disks [default: 16, or one for each dot of the text]
    #[arg(long, value_name = "N")]
    pub(super) disks: Option<usize>,
    /// The random seed; the same seed gives the same scene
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
#[command(group(ArgGroup::new("kind").required(true).args(["start", "map"])))]
pub(super) struct ImportOptions {
    /// The start formation: a CSV file, or Crazyswarm's YAML
    #[arg(long, value_name = "FILE", allow_hyphen_values = true, requires = "goal")]
    pub(super) start: Option<PathBuf>,
    /// The goal formation; if both files name their points, they are matched by name
    #[arg(long, value_name = "FILE", allow_hyphen_values = true, conflicts_with = "map")]
    pub(super) goal: Option<PathBuf>,
    /// The radius of every disk [default: one that fits both formations; on a grid 0.3 cells; on an image 0.2 m]
    #[arg(long, value_name = "R", value_parser = |text: &str| number_in(text, 0.0, 1e9), allow_negative_numbers = true)]
    pub(super) radius: Option<f64>,
    /// Let any disk take any goal
    #[arg(long, conflicts_with = "map")]
    pub(super) assign: bool,
    /// Make each body K times taller than wide, to keep drones out of each other's downwash
    #[arg(long, value_name = "K", conflicts_with = "map", value_parser = |text: &str| number_in(text, 1.0, 100.0), allow_negative_numbers = true)]
    pub(super) downwash: Option<f64>,
    /// A map: a ROS map's YAML, a MovingAI .map, a libMultiRobotPlanning problem, or a PNG or PGM floor plan
    #[arg(long, value_name = "FILE", allow_hyphen_values = true)]
    pub(super) map: Option<PathBuf>,
    /// The metres per pixel of a floor plan, in which dark is wall
    #[arg(long, value_name = "M", conflicts_with = "start", value_parser = |text: &str| number_in(text, *RESOLUTIONS.start(), *RESOLUTIONS.end()), allow_negative_numbers = true)]
    pub(super) resolution: Option<f64>,
    /// A .scen file of tasks on a MovingAI map [default: random tasks]
    #[arg(long, value_name = "FILE", allow_hyphen_values = true, conflicts_with = "start")]
    pub(super) tasks: Option<PathBuf>,
    /// How many tasks to use or deal out [default: all that are listed, or else 50; on an image 20]
    #[arg(long, value_name = "N", conflicts_with = "start")]
    pub(super) disks: Option<usize>,
    /// The seed for a map's random tasks [default: 1]
    #[arg(long, value_name = "S", conflicts_with = "start")]
    pub(super) seed: Option<u64>,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE", allow_hyphen_values = true)]
    pub(super) output: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct ExportOptions {
    #[command(flatten)]
    pub(super) source: SceneArgs,
    /// The output format: crazyswarm, skybrush or waypoints (closely spaced samples, to stream)
    #[arg(long, value_parser = FlightFormat::from_name)]
    pub(super) format: FlightFormat,
    /// A folder for crazyswarm, a ZIP file for skybrush, or a CSV file for waypoints
    #[arg(short, long, value_name = "PATH", allow_hyphen_values = true)]
    pub(super) output: PathBuf,
    /// Speed limit in m/s [default: the scene's, or else 5 mean radii per second, up to 3 m/s]
    #[arg(long, value_name = "V", value_parser = |text: &str| number_in(text, 0.001, 1000.0), allow_negative_numbers = true)]
    pub(super) max_speed: Option<f64>,
    /// Limit on climbing and descending, in m/s [default: 2 for skybrush; otherwise only the speed limit]
    #[arg(long, value_name = "V", value_parser = |text: &str| number_in(text, 0.001, 1000.0), allow_negative_numbers = true)]
    pub(super) max_vertical_speed: Option<f64>,
    /// Acceleration limit in m/s² [default: 2]
    #[arg(long, value_name = "A", value_parser = |text: &str| number_in(text, 0.001, 1000.0), allow_negative_numbers = true)]
    pub(super) max_acceleration: Option<f64>,
    /// Flight height for a 2D scene, in m [default: 1]
    #[arg(long, value_name = "H", value_parser = |text: &str| number_in(text, 0.0, 10_000.0), allow_negative_numbers = true)]
    pub(super) height: Option<f64>,
    /// Polynomial pieces per drone, for crazyswarm [default: 31, which fits a Crazyflie's memory]
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(2..=MAX_PIECES as u64))]
    pub(super) pieces: Option<usize>,
    /// Print the flight's measurements as one JSON object
    #[arg(long)]
    pub(super) json: bool,
}

#[derive(Args)]
#[command(group(ArgGroup::new("subject").required(true).args(["scenes", "generate"])))]
pub(super) struct CompareOptions {
    /// Scene files, or names of built-in scenes
    #[arg(value_name = "SCENE")]
    pub(super) scenes: Vec<PathBuf>,
    #[command(flatten)]
    pub(super) recording: PathsArgs,
    /// Generate the scenes, as `hiernav new` does: random, line, ring, grid or text
    #[arg(long, value_name = "KIND", conflicts_with = "paths", value_parser = SceneKind::from_name)]
    pub(super) generate: Option<SceneKind>,
    /// The numbers of disks in the generated scenes, separated by commas [default: 16,32,64]
    #[arg(long, value_name = "LIST", value_delimiter = ',', conflicts_with = "scenes", value_parser = RangedU64ValueParser::<usize>::new().range(1..=MAX_DISKS as u64))]
    pub(super) disks: Vec<usize>,
    /// Generate a scene with each seed from 1 to N, for each number of disks [default: 10]
    #[arg(long, value_name = "N", conflicts_with = "scenes", value_parser = RangedU64ValueParser::<u64>::new().range(1..=10_000))]
    pub(super) seeds: Option<u64>,
    /// The strategies to compare, separated by commas [default: paper,compact,direct,orca; with recorded
    /// paths, recorded,direct]
    #[arg(long, value_name = "LIST", value_parser = strategies)]
    pub(super) strategies: Option<Strategies>,
    /// A speed limit for every run, which replaces the scenes' own
    #[arg(long, value_name = "V", value_parser = |text: &str| number_in(text, 1e-30, 1e30), allow_negative_numbers = true)]
    pub(super) max_speed: Option<f64>,
    /// Stop each run after T simulated seconds [default: continue while it makes progress]
    #[arg(long, value_name = "T", value_parser = time, allow_negative_numbers = true)]
    pub(super) max_time: Option<f64>,
    /// Print every run's summary, as one JSON list
    #[arg(long)]
    pub(super) json: bool,
    /// Write a CSV file with one row per run; - is standard output
    #[arg(long, value_name = "FILE", allow_hyphen_values = true)]
    pub(super) csv: Option<PathBuf>,
    /// Write a plot, as a .svg or .png file
    #[arg(short, long, value_name = "PLOT", allow_hyphen_values = true)]
    pub(super) output: Option<PathBuf>,
    /// The plot's size in pixels
    #[arg(long, value_name = "WxH", value_parser = size, default_value = "1600x1000")]
    pub(super) size: Size,
    /// The plot's colour theme: dark or light
    #[arg(long, value_parser = ThemeName::from_name, default_value = "light")]
    pub(super) theme: ThemeName,
    /// How many runs to simulate in parallel; the results do not depend on it [default: one per core]
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..=1024))]
    pub(super) threads: Option<usize>,
}
