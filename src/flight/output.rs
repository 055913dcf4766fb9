//! Writes a verified flight to disk, and reports its measurements.

use std::io::Write;
use std::path::Path;

use super::check::{Clearances, Peaks};
use super::{DEFAULT_PIECES, FlightError, FlightOptions, ProgressCallback, plan, warnings};
use crate::export::{ExportError, Output, StagedFiles};
use crate::formats::flight::{FlightFiles, FlightFormat};
use crate::scene::Scene;
use crate::wording;

/// A flight that has passed the checks, encoded but not yet written.
pub(super) struct Flight {
    pub(super) files: FlightFiles,
    pub(super) measured: FlightMeasurements,
    pub(super) warnings: Vec<String>,
}

/// The measurements of a flight. `hiernav export --json` prints them.
#[derive(Clone, Debug, serde::Serialize)]
pub(crate) struct FlightMeasurements {
    duration: f64,
    peak_speed: f64,
    peak_vertical_speed: f64,
    peak_acceleration: f64,
    min_clearance: Option<f64>,
    wall_clearance: Option<f64>,
    floor_clearance: Option<f64>,
}

impl FlightMeasurements {
    pub(super) fn new(peaks: Peaks, clearances: &Clearances) -> Self {
        let [min_clearance, wall_clearance, floor_clearance] =
            clearances.min.map(|clearance| clearance.is_finite().then_some(clearance));
        let Peaks { duration, speed: peak_speed, vertical_speed, acceleration: peak_acceleration } =
            peaks;
        Self {
            duration,
            peak_speed,
            peak_vertical_speed: vertical_speed,
            peak_acceleration,
            min_clearance,
            wall_clearance,
            floor_clearance,
        }
    }

    /// Each measurement's name, and its value with a unit.
    pub(crate) fn rows(&self) -> impl Iterator<Item = (&'static str, String)> {
        let rows = [
            ("duration", Some(self.duration), "s"),
            ("peak speed", Some(self.peak_speed), "m/s"),
            ("peak vertical", Some(self.peak_vertical_speed).filter(|&speed| speed > 0.0), "m/s"),
            ("peak accel.", Some(self.peak_acceleration), "m/s²"),
            ("min clearance", self.min_clearance, "m"),
            ("wall clearance", self.wall_clearance, "m"),
            ("above floor", self.floor_clearance, "m"),
        ];
        rows.into_iter().filter_map(|(name, value, unit)| {
            Some((name, format!("{} {unit}", wording::number(value?))))
        })
    }
}

/// The destination of a flight. It is opened before planning, so that a bad path is reported at
/// once.
pub(crate) enum FlightOutput {
    File(Output),
    Folder(StagedFiles),
}

impl FlightOutput {
    pub(crate) fn open(path: &Path, format: FlightFormat) -> Result<Self, ExportError> {
        match format {
            FlightFormat::Crazyswarm => StagedFiles::new(path, path).map(Self::Folder),
            _ => Output::create(path).map(Self::File),
        }
    }
}

/// Plans a scene's flight, and writes it if it passes the checks. Returns its measurements and the
/// messages for the user.
pub(crate) fn export(
    scene: &Scene,
    options: FlightOptions,
    target: FlightOutput,
    on_progress: ProgressCallback<'_>,
) -> Result<(FlightMeasurements, Vec<String>), FlightError> {
    let Flight { files, measured, warnings } = plan(scene, options, on_progress)?;
    let drones = wording::count(scene.draft().disks.len(), "drone");
    let wrote = |path: &Path| {
        format!(
            "Wrote {} ({drones}). The plan is checked; a real drone's tracking is not.",
            path.display()
        )
    };
    let mut messages = Vec::new();
    match target {
        FlightOutput::File(mut output) => {
            messages.push(wrote(output.path()));
            messages.extend(warnings::wrong_extension(output.path(), options.format));
            output.write_all(&files.concat()).map_err(ExportError::writing(output.path()))?;
            output.finish()?;
        }
        FlightOutput::Folder(mut staged) => {
            let folder = staged.folder().to_owned();
            let name = |number: usize| folder.join(format!("{number}.csv"));
            files.iter().zip(1..).try_for_each(|(file, number)| {
                staged.add(name(number), |out| out.write_all(file))
            })?;
            staged.finish()?;
            messages.push(wrote(&folder));
            let older = name(files.len() + 1);
            messages.extend(older.exists().then(|| format!("{} and any later files are from an older flight. Do not fly them with this one.", older.display())));
            messages.extend((options.pieces > DEFAULT_PIECES).then(|| {
                format!(
                    "A Crazyflie with the standard firmware holds only {DEFAULT_PIECES} pieces."
                )
            }));
        }
    }
    messages.extend(warnings::how_to_fly(options.format).map(str::to_owned));
    Ok((measured, [messages, warnings].concat()))
}
