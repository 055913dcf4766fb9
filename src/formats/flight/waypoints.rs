//! A single CSV file of timed waypoints for all drones, sorted by drone and then by time.
//!
//! The rows are closely spaced samples of a smooth path, to be streamed as setpoints.

use std::io::{self, Write};

use super::{Point3, TimedSeries, cells, rows};

pub(super) fn write(times: &[f64], drones: &[Vec<Point3>]) -> io::Result<Vec<u8>> {
    let mut file = b"id,x[m],y[m],z[m],t[s]\n".to_vec();
    for (points, id) in drones.iter().zip(1..) {
        points
            .iter()
            .zip(times)
            .try_for_each(|(&point, time)| writeln!(file, "{id},{},{time:.3}", cells(point)))?;
    }
    Ok(file)
}

pub(super) fn read(file: &[u8]) -> Option<Vec<TimedSeries<Point3>>> {
    let mut drones: Vec<TimedSeries<Point3>> = Vec::new();
    for row in rows::<f64, 5>(file) {
        let [id, x, y, z, time] = row?;
        if id != drones.len() as f64 {
            drones.push(TimedSeries::default());
        }
        drones.last_mut()?.extend([(time, Point3::new(x, y, z))]);
    }
    Some(drones)
}
