//! The commands and their options, as `--help` shows them.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use crate::control::Strategy;
use crate::scene::Kind;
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
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Simulate with no window and print a summary
    #[command(
        after_help = "Example:\n  hiernav run paper-16 --strategy compact --json --csv positions.csv"
    )]
    Run(RunOptions),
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
    /// List the built-in scenes
    #[command(after_help = "Example:\n  hiernav list")]
    List,
}

/// A scene, and the strategy to run it with.
#[derive(Args)]
pub(super) struct Source {
    /// A RON file or a built-in scene
    pub(super) scene: PathBuf,
    /// paper or compact [default: the scene's]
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
    /// Write every tick, portal and transition as JSON Lines
    #[arg(long, value_name = "FILE", allow_hyphen_values = true)]
    pub(super) trace: Option<PathBuf>,
    /// Write every disk's position at every tick
    #[arg(long, value_name = "FILE", allow_hyphen_values = true)]
    pub(super) csv: Option<PathBuf>,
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

fn number_in(text: &str, least: f64, most: f64) -> Result<f64, String> {
    let number = text.trim().parse().ok().filter(|value| (least..=most).contains(value));
    number.ok_or(format!("give a number from {least} to {most}"))
}

fn time(text: &str) -> Result<f64, String> {
    number_in(text, 0.0, 1e12).map_err(|_| "give a number of seconds, 0 or more".to_owned())
}
