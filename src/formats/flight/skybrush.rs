//! Skybrush's zipped CSV: a ZIP archive with one table of times, positions and colours per drone.

use std::io::{self, Read, Write};

use flate2::Compression;
use flate2::bufread::DeflateDecoder;
use flate2::write::DeflateEncoder;
use rawzip::time::UtcDateTime;
use rawzip::{CompressionMethod, ZipArchive, ZipArchiveWriter};

use super::{Point3, TimedSeries, cells, rows};
use crate::scene::Rgb;

/// The date of every entry, 2020-01-01 12:00 UTC, in Unix time. It is fixed so that the same scene
/// gives the same file.
const ENTRY_DATE: i64 = 1_577_880_000;

/// A drone's file name: its number, then the ASCII letters and digits of its label. The number comes
/// first so that names are distinct and sort in the scene's order.
fn file_name(number: usize, digits: usize, label: Option<&str>) -> String {
    let words = label
        .unwrap_or_default()
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty());
    words.fold(format!("{number:0digits$}"), |name, word| format!("{name}-{word}")) + ".csv"
}

pub(super) fn write(
    times: &[f64],
    paths: &[Vec<Point3>],
    drones: &[(Option<&str>, Rgb)],
) -> io::Result<Vec<u8>> {
    let (mut file, digits) = (Vec::new(), drones.len().to_string().len());
    let mut archive = ZipArchiveWriter::new(&mut file);
    for ((points, &(label, Rgb([red, green, blue]))), number) in paths.iter().zip(drones).zip(1..) {
        let mut table = b"Time_msec,x_m,y_m,z_m,Red,Green,Blue\n".to_vec();
        for (&point, time) in points.iter().zip(times) {
            writeln!(table, "{:.0},{},{red},{green},{blue}", 1000.0 * time, cells(point))?;
        }
        let name = file_name(number, digits, label);
        let (mut entry, config) = archive
            .new_file(&name)
            .compression_method(CompressionMethod::DEFLATE)
            .last_modified(UtcDateTime::from_unix(ENTRY_DATE))
            .start()
            .map_err(io::Error::other)?;
        let mut writer = config.wrap(DeflateEncoder::new(&mut entry, Compression::fast()));
        writer.write_all(&table)?;
        let (encoder, descriptor) = writer.finish().map_err(io::Error::other)?;
        encoder.finish()?;
        entry.finish(descriptor).map_err(io::Error::other)?;
    }
    archive.finish().map_err(io::Error::other)?;
    Ok(file)
}

pub(super) fn read(file: &[u8]) -> Option<Vec<TimedSeries<Point3>>> {
    let (archive, mut drones) = (ZipArchive::from_slice(file).ok()?, Vec::new());
    let mut entries = archive.entries();
    while let Some(entry) = entries.next_entry().ok()? {
        let (entry, mut table) = (archive.get_entry(entry.wayfinder()).ok()?, Vec::new());
        entry.verifying_reader(DeflateDecoder::new(entry.data())).read_to_end(&mut table).ok()?;
        let point = |[time, x, y, z, ..]: [f64; 7]| (time / 1000.0, Point3::new(x, y, z));
        drones.push(rows(&table).map(|row| row.map(point)).collect::<Option<_>>()?);
    }
    Some(drones)
}
