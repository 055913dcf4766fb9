//! Crazyswarm's trajectory CSV for one Crazyflie. Each row is one polynomial piece: its duration,
//! then 8 coefficients each for x, y, z and yaw, as 32-bit floats.

use std::io::{self, Write};

use super::{Piece, Point3, TimedSeries, rows};

pub(super) fn write(durations: &[f64], pieces: &[Piece]) -> io::Result<Vec<u8>> {
    let mut file = b"duration".to_vec();
    for axis in ["x", "y", "z", "yaw"] {
        (0..8).try_for_each(|power| write!(file, ",{axis}^{power}"))?;
    }
    for (&duration, piece) in durations.iter().zip(pieces) {
        // All digits are written, so that the value is the same when it is read with 64 bits.
        write!(file, "\n{:?}", f64::from(duration as f32))?;
        for axis in 0..4 {
            piece.iter().try_for_each(|term| {
                write!(file, ",{:?}", term.get(axis).map_or(0.0, |&value| value as f32) + 0.0)
            })?;
        }
    }
    writeln!(file).map(|()| file)
}

pub(super) fn read(file: &[u8]) -> Option<TimedSeries<Piece>> {
    let piece = |row: [f32; 33]| {
        let term = |power: usize| Point3::from_fn(|axis, _| row[1 + 8 * axis + power].into());
        row.iter()
            .all(|value| value.is_finite())
            .then(|| (f64::from(row[0]), std::array::from_fn(term)))
    };
    rows(file).map(|row| piece(row?)).collect()
}
