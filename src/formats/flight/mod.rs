//! Writes flight paths in the formats of drone tools, and reads them back as those tools would, so
//! that the safety checks see the rounded numbers that will be flown.

mod crazyswarm;
mod skybrush;
mod waypoints;

use std::io;

use crate::geometry::Vector;
use crate::scene::Rgb;
use crate::wording::Named;

pub(crate) type Point3 = Vector<3>;
/// One piece of a trajectory: a polynomial of degree 7 in the time since the piece began, as
/// coefficients in order of rising power.
pub(crate) type Piece = [Point3; 8];

/// The number of decimals written for a coordinate in metres.
pub(crate) const DECIMALS: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(crate) enum FlightFormat {
    Crazyswarm,
    Skybrush,
    Waypoints,
}

impl Named for FlightFormat {
    const KIND: &'static str = "format";
    const ALL: &'static [Self] = &[Self::Crazyswarm, Self::Skybrush, Self::Waypoints];
}

/// Every drone's path. All drones share the same times.
pub(crate) enum Paths {
    /// Straight segments: the times in seconds, and each drone's points at those times.
    Lines(Vec<f64>, Vec<Vec<Point3>>),
    /// Polynomial pieces: their durations in seconds, and each drone's pieces.
    Curves(Vec<f64>, Vec<Vec<Piece>>),
}

/// The contents of a flight's files: one per drone for Crazyswarm, and a single one otherwise.
pub(crate) type FlightFiles = Vec<Vec<u8>>;

impl FlightFormat {
    /// The output's file extension. It is empty if the output is a folder.
    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Crazyswarm => "",
            Self::Skybrush => "zip",
            Self::Waypoints => "csv",
        }
    }

    /// The vertical speed, in m/s, above which the format's own tool warns.
    pub(crate) fn max_vertical_speed(self) -> Option<f64> {
        (self == Self::Skybrush).then_some(2.0)
    }

    /// Crazyswarm needs [`Paths::Curves`], and the other formats [`Paths::Lines`]. `drones` holds
    /// each drone's label, if it has one, and its colour.
    pub(crate) fn write(
        self,
        paths: &Paths,
        drones: &[(Option<&str>, Rgb)],
    ) -> io::Result<FlightFiles> {
        match (self, paths) {
            (Self::Crazyswarm, Paths::Curves(durations, all)) => {
                all.iter().map(|pieces| crazyswarm::write(durations, pieces)).collect()
            }
            (Self::Skybrush, Paths::Lines(times, all)) => {
                Ok(vec![skybrush::write(times, all, drones)?])
            }
            (Self::Waypoints, Paths::Lines(times, all)) => Ok(vec![waypoints::write(times, all)?]),
            _ => Err(io::ErrorKind::InvalidInput.into()),
        }
    }

    /// Parses what [`Self::write`] wrote. Returns `None` if the files are malformed.
    pub(crate) fn read(self, files: &FlightFiles) -> Option<Paths> {
        match self {
            Self::Crazyswarm => with_shared_times(
                files.iter().map(|file| crazyswarm::read(file)).collect::<Option<_>>()?,
                Paths::Curves,
            ),
            Self::Skybrush => with_shared_times(skybrush::read(files.first()?)?, Paths::Lines),
            Self::Waypoints => with_shared_times(waypoints::read(files.first()?)?, Paths::Lines),
        }
    }
}

/// One drone's times and points, or its durations and pieces.
type TimedSeries<T> = (Vec<f64>, Vec<T>);

/// Combines the drones' series, or returns `None` unless all have the same times.
fn with_shared_times<T>(
    drones: Vec<TimedSeries<T>>,
    paths: fn(Vec<f64>, Vec<Vec<T>>) -> Paths,
) -> Option<Paths> {
    let shared_times = drones.first()?.0.clone();
    let all = drones
        .into_iter()
        .map(|(times, parts)| (times == shared_times).then_some(parts))
        .collect::<Option<_>>()?;
    Some(paths(shared_times, all))
}

/// The numbers in each CSV row after the header; `None` for a row that is malformed.
fn rows<T: std::str::FromStr, const WIDTH: usize>(
    file: &[u8],
) -> impl Iterator<Item = Option<[T; WIDTH]>> {
    let row = |line: &str| {
        line.split(',').map(|cell| cell.parse().ok()).collect::<Option<Vec<T>>>()?.try_into().ok()
    };
    str::from_utf8(file).unwrap_or_default().lines().skip(1).map(row)
}

/// A point as three CSV cells. Adding 0.0 turns "-0" into "0".
fn cells(point: Point3) -> String {
    let scale = 10_f64.powi(DECIMALS as i32);
    let [x, y, z] = [0, 1, 2].map(|axis| (point[axis] * scale).round() / scale + 0.0);
    format!("{x},{y},{z}")
}
