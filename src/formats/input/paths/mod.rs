//! Files of recorded paths. Each submodule reads one format into a [`Samples`], which checks the limits and
//! puts robots and samples in order.

mod agent_lines;
mod csv;
mod plain_schedule;
mod schedule;
mod step_lines;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::file::InputFile;
use super::{InputFormat, MAX_LARGE_BYTES, with_paths};
use crate::scene::{MAX_DISKS, MAX_LABEL, SceneError, trailing_number};
use crate::strategy::{RecordedPath, RecordedPaths, Units};
use crate::wording;

/// The most samples of all robots together. Each takes 24 bytes in 2D.
const MAX_SAMPLES: usize = crate::platform::limit(5_000_000, 1_100_000);

pub(super) const CSV_FORMAT: InputFormat =
    format("CSV log", &["csv", "tsv"], csv::recognizes, csv::read);
pub(super) const LACAM_FORMAT: InputFormat =
    format("LaCAM or PIBT solution", &["txt"], step_lines::recognizes, step_lines::read);
pub(super) const EECBS_FORMAT: InputFormat =
    format("EECBS or LNS2 solution", &["txt", "paths"], agent_lines::recognizes, agent_lines::read);
pub(super) const SCHEDULE_FORMAT: InputFormat = format(
    "libMultiRobotPlanning schedule",
    &["yaml", "yml"],
    schedule::recognizes,
    schedule::read,
);

const fn format(
    name: &'static str,
    extensions: &'static [&'static str],
    recognizes: fn(&InputFile) -> bool,
    read: fn(&InputFile) -> Result<ParsedPaths, SceneError>,
) -> InputFormat {
    InputFormat {
        open: Some(with_paths::open_alone),
        read_paths: Some(read),
        max_bytes: MAX_LARGE_BYTES,
        ..InputFormat::new(name, extensions, recognizes)
    }
}

/// What a format's reader found in a file.
pub(super) struct ParsedPaths {
    pub(super) paths: Arc<RecordedPaths>,
    /// How the numbers were read, for example "as (row, column)".
    pub(super) reading: String,
    pub(super) notes: Vec<String>,
    /// The map that the file says it is for.
    pub(super) map_name: Option<String>,
}

/// The samples of a file, as they are read.
struct Samples {
    paths: RecordedPaths,
    by_name: FxHashMap<String, usize>,
    count: usize,
}

impl Samples {
    fn new(units: Units, dimension: usize, has_headings: bool) -> Self {
        let paths = RecordedPaths { units, dimension, has_headings, robots: Vec::new() };
        Self { paths, by_name: FxHashMap::default(), count: 0 }
    }

    /// Adds a robot, and returns its index.
    fn add_robot(&mut self, name: Option<&str>) -> Result<usize, String> {
        if self.paths.robots.len() == MAX_DISKS {
            return Err(format!("a file may have at most {MAX_DISKS} robots"));
        }
        self.by_name.extend(name.map(|name| (name.to_owned(), self.paths.robots.len())));
        let name = name.map(|name| wording::shortened(name, MAX_LABEL));
        self.paths.robots.push(RecordedPath { name, ..RecordedPath::default() });
        Ok(self.paths.robots.len() - 1)
    }

    /// The index of the robot with this name, which is added if it is new.
    fn robot(&mut self, name: &str) -> Result<usize, String> {
        self.by_name.get(name).copied().map_or_else(|| self.add_robot(Some(name)), Ok)
    }

    /// Adds a robot that must be new.
    fn new_robot(&mut self, name: &str) -> Result<usize, String> {
        match self.by_name.contains_key(name) {
            true => Err(format!("agent {} has a path already", wording::quoted(name))),
            false => self.add_robot(Some(name)),
        }
    }

    /// `values` are the coordinates, and then the heading if the file has headings.
    fn add(&mut self, robot: usize, time: f64, values: &[f64]) -> Result<(), String> {
        self.count += 1;
        if self.count > MAX_SAMPLES {
            return Err(format!("a file may have at most {MAX_SAMPLES} samples"));
        }
        let path = &mut self.paths.robots[robot];
        path.times.push(time);
        path.values.extend(values);
        Ok(())
    }

    /// Sorts the robots by name, with any number at its end taken as a number, and their samples by time.
    /// Names that only count the robots, from `first_number` on, are dropped.
    fn finish(self, first_number: u64, reading: &str) -> Result<ParsedPaths, String> {
        let (mut paths, mut repeated) = (self.paths, 0);
        let stride = paths.stride();
        if self.count == 0 {
            return Err("it has no positions".to_owned());
        }
        if let Some(empty) = paths.robots.iter().find(|path| path.times.is_empty()) {
            return Err(format!(
                "agent {} has no positions",
                wording::quoted(empty.name.as_deref().unwrap_or(""))
            ));
        }
        paths.robots.sort_by_cached_key(|path| {
            let name = path.name.clone().unwrap_or_default();
            (
                name.trim_end_matches(|letter: char| letter.is_ascii_digit()).to_owned(),
                trailing_number(&name),
                name,
            )
        });
        let counts = |(path, number): (&RecordedPath, u64)| path.name == Some(number.to_string());
        if paths.robots.iter().zip(first_number..).all(counts) {
            paths.robots.iter_mut().for_each(|path| path.name = None);
        }
        for path in &mut paths.robots {
            if !path.times.is_sorted_by(|a, b| a < b) {
                let mut order = Vec::from_iter((0..path.times.len()).rev());
                order.sort_by(|&a, &b| path.times[a].total_cmp(&path.times[b]));
                order.dedup_by_key(|index| path.times[*index]);
                repeated += path.times.len() - order.len();
                path.values = order
                    .iter()
                    .flat_map(|index| &path.values[index * stride..][..stride])
                    .copied()
                    .collect();
                path.times = order.iter().map(|&index| path.times[index]).collect();
            }
            path.times.shrink_to_fit();
            path.values.shrink_to_fit();
        }
        let note = (repeated > 0).then(|| {
            format!(
                "Skipped {} whose robot has a later one for the same time.",
                wording::count(repeated, "sample")
            )
        });
        Ok(ParsedPaths {
            paths: Arc::new(paths),
            reading: reading.to_owned(),
            notes: Vec::from_iter(note),
            map_name: None,
        })
    }
}

fn finite(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|value: &f64| value.is_finite())
}

/// Takes `(a,b)` or `(a,b,word)` off the start of `rest`.
fn take_pair<'a>(rest: &mut &'a str) -> Result<([f64; 2], Option<&'a str>), String> {
    let read = || {
        let (inside, after) = rest.strip_prefix('(')?.split_once(')')?;
        let mut parts = inside.splitn(3, ',');
        Some(([finite(parts.next()?)?, finite(parts.next()?)?], parts.next().map(str::trim), after))
    };
    let (pair, word, after) = read()
        .ok_or_else(|| format!("expected a cell such as (3,4), found {}", wording::quoted(rest)))?;
    *rest = after.trim_start();
    Ok((pair, word))
}
