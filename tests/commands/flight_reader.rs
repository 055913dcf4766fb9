//! An independent reader for each flight format, with which the tests measure exported flights.
//! It shares no code with hiernav.

use std::io::Read;
use std::path::Path;

pub type Point = [f64; 3];

/// Each drone's points, at the same times.
pub struct Flight {
    pub times: Vec<f64>,
    pub drones: Vec<Vec<Point>>,
}

fn table(text: &str, header: &str) -> Vec<Vec<f64>> {
    assert!(text.is_ascii() && text.starts_with(header), "{text:.80}");
    text.lines()
        .skip(1)
        .map(|row| row.split(',').map(|cell| cell.parse().unwrap()).collect())
        .collect()
}

pub fn length(point: Point) -> f64 {
    point.iter().map(|value| value * value).sum::<f64>().sqrt()
}

pub fn minus(a: Point, b: Point) -> Point {
    [0, 1, 2].map(|axis| a[axis] - b[axis])
}

/// The names and texts in a ZIP file.
pub fn unzip(path: &Path) -> Vec<(String, String)> {
    let bytes = std::fs::read(path).unwrap();
    let (archive, mut files) = (rawzip::ZipArchive::from_slice(&bytes).unwrap(), Vec::new());
    let mut entries = archive.entries();
    while let Some(entry) = entries.next_entry().unwrap() {
        let (data, mut text) = (archive.get_entry(entry.wayfinder()).unwrap(), String::new());
        flate2::read::DeflateDecoder::new(data.data()).read_to_string(&mut text).unwrap();
        files.push((String::from_utf8_lossy(entry.file_path().as_ref()).into_owned(), text));
    }
    files
}

impl Flight {
    pub fn read(format: &str, path: &Path) -> Self {
        let text = |path: &Path| std::fs::read_to_string(path).unwrap();
        let tracks: Vec<Vec<(f64, Point)>> = match format {
            "waypoints" => {
                let rows = table(&text(path), "id,x[m],y[m],z[m],t[s]\n");
                assert!(rows.is_sorted_by(|a, b| (a[0], a[4]) < (b[0], b[4])));
                let track = |rows: &[Vec<f64>]| {
                    rows.iter().map(|row| (row[4], [row[1], row[2], row[3]])).collect()
                };
                rows.chunk_by(|a, b| a[0] == b[0]).map(track).collect()
            }
            "skybrush" => {
                let point = |row: &Vec<f64>| {
                    assert!(
                        row[0].fract() == 0.0
                            && row[4..].iter().all(|part| (0.0..=255.0).contains(part))
                    );
                    (row[0] / 1000.0, [row[1], row[2], row[3]])
                };
                let header = "Time_msec,x_m,y_m,z_m,Red,Green,Blue\n";
                unzip(path)
                    .iter()
                    .map(|file| table(&file.1, header).iter().map(point).collect())
                    .collect()
            }
            _ => {
                let files = (1..=path.read_dir().unwrap().count())
                    .map(|number| path.join(format!("{number}.csv")));
                files.map(|file| polynomials(&table(&text(&file), "duration"))).collect()
            }
        };
        let times = Vec::from_iter(tracks[0].iter().map(|entry| entry.0));
        assert!(
            tracks.iter().all(|track| track.iter().map(|entry| entry.0).eq(times.iter().copied()))
        );
        Self {
            times,
            drones: tracks
                .iter()
                .map(|track| track.iter().map(|entry| entry.1).collect())
                .collect(),
        }
    }

    /// The peak speed and acceleration, given that the drones start and end at rest.
    pub fn peaks(&self) -> [f64; 2] {
        let (step, mut peaks) = (self.times[1] - self.times[0], [0.0_f64; 2]);
        for points in &self.drones {
            let velocities = points
                .windows(2)
                .map(|pair| minus(pair[1], pair[0]).map(|displacement| displacement / step));
            let velocities =
                Vec::from_iter([[0.0; 3]].into_iter().chain(velocities).chain([[0.0; 3]]));
            for pair in velocities.windows(2) {
                peaks = [
                    peaks[0].max(length(pair[1])),
                    peaks[1].max(length(minus(pair[1], pair[0])) / step),
                ];
            }
        }
        peaks
    }

    /// All drones' points at the samples, and at three evenly spaced times between consecutive samples.
    pub fn moments(&self) -> impl Iterator<Item = Vec<Point>> {
        (0..4 * (self.times.len() - 1)).map(|k| {
            let between = |points: &Vec<Point>| {
                let (from, displacement) = (points[k / 4], minus(points[k / 4 + 1], points[k / 4]));
                [0, 1, 2].map(|axis| from[axis] + displacement[axis] * (k % 4) as f64 / 4.0)
            };
            self.drones.iter().map(between).collect()
        })
    }

    /// The smallest distance between any two drones' centres, with heights divided by `downwash`.
    pub fn min_distance(&self, downwash: f64) -> f64 {
        let scaled_length = |[x, y, z]: Point| length([x, y, z / downwash]);
        let min_of_pairs = |x: Vec<Point>| {
            let pairs = (0..x.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
            pairs.map(|(a, b)| scaled_length(minus(x[a], x[b]))).fold(f64::MAX, f64::min)
        };
        self.moments().map(min_of_pairs).fold(f64::MAX, f64::min)
    }
}

/// Samples each polynomial piece 20 times, from the 32-bit floats that a Crazyflie would hold.
fn polynomials(pieces: &[Vec<f64>]) -> Vec<(f64, Point)> {
    assert!((2..=31).contains(&pieces.len()) && pieces.iter().all(|piece| piece.len() == 33));
    let (mut start, mut track) = (0.0, Vec::new());
    for (index, piece) in pieces.iter().enumerate() {
        let piece = Vec::from_iter(piece.iter().map(|&value| f64::from(value as f32)));
        for step in 0..20 + usize::from(index + 1 == pieces.len()) {
            let time = piece[0] * step as f64 / 20.0;
            let along = |axis: usize| {
                (0..8).map(|power| piece[1 + 8 * axis + power] * time.powi(power as i32)).sum()
            };
            track.push((start + time, [0, 1, 2].map(along)));
        }
        start += piece[0];
    }
    track
}
