//! Flight paths in other tools' files: written, and read back as those tools would.

mod crazyswarm;
mod skybrush;
mod waypoints;

use std::io;

use crate::geometry::Vector;
use crate::scene::Rgb;
use crate::wording::Named;

pub(crate) type Point = Vector<3>;
/// A polynomial of degree 7 in a piece's own time, by rising powers.
pub(crate) type Piece = [Point; 8];

/// Files give a coordinate to so many decimals of a metre.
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

/// Every drone's path, on one clock.
pub(crate) enum Paths {
    /// Straight from point to point: the times, and the points by drone.
    Lines(Vec<f64>, Vec<Vec<Point>>),
    /// The pieces' durations, and the pieces by drone.
    Curves(Vec<f64>, Vec<Vec<Piece>>),
}

/// One file for each drone of a Crazyswarm, and one in all for the others.
pub(crate) type FlightFiles = Vec<Vec<u8>>;

impl FlightFormat {
    /// Empty for a folder.
    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Crazyswarm => "",
            Self::Skybrush => "zip",
            Self::Waypoints => "csv",
        }
    }

    /// Crazyswarm takes curves, and the others lines. A drone has a label or none, and a colour.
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

    pub(crate) fn read(self, files: &FlightFiles) -> Option<Paths> {
        match self {
            Self::Crazyswarm => on_one_clock(
                files.iter().map(|file| crazyswarm::read(file)).collect::<Option<_>>()?,
                Paths::Curves,
            ),
            Self::Skybrush => on_one_clock(skybrush::read(files.first()?)?, Paths::Lines),
            Self::Waypoints => on_one_clock(waypoints::read(files.first()?)?, Paths::Lines),
        }
    }
}

/// One drone's times or durations, and what goes with each.
type TimedSeries<T> = (Vec<f64>, Vec<T>);

fn on_one_clock<T>(
    drones: Vec<TimedSeries<T>>,
    paths: fn(Vec<f64>, Vec<Vec<T>>) -> Paths,
) -> Option<Paths> {
    let clock = drones.first()?.0.clone();
    let all = drones
        .into_iter()
        .map(|(times, parts)| (times == clock).then_some(parts))
        .collect::<Option<_>>()?;
    Some(paths(clock, all))
}

/// The numbers of each line after the header.
fn rows<T: std::str::FromStr, const WIDTH: usize>(
    file: &[u8],
) -> impl Iterator<Item = Option<[T; WIDTH]>> {
    let row = |line: &str| {
        line.split(',').map(|cell| cell.parse().ok()).collect::<Option<Vec<T>>>()?.try_into().ok()
    };
    str::from_utf8(file).unwrap_or_default().lines().skip(1).map(row)
}

/// As the three cells of a row, with no "-0".
fn cells(point: Point) -> String {
    let scale = 10_f64.powi(DECIMALS as i32);
    let [x, y, z] = [0, 1, 2].map(|axis| (point[axis] * scale).round() / scale + 0.0);
    format!("{x},{y},{z}")
}
