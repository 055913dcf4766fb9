//! A checked flight's files, and what was measured on them.

use std::io::Write;
use std::path::Path;

use super::check::{Gaps, Limits};
use super::{DEFAULT_PIECES, FlightError, FlightOptions, ProgressCallback, plan, remarks};
use crate::export::{ExportError, Output, Staging};
use crate::formats::flight::{FlightFiles, FlightFormat};
use crate::scene::Scene;
use crate::wording;

pub(super) struct Flight {
    pub(super) files: FlightFiles,
    pub(super) measured: Measured,
    pub(super) warnings: Vec<String>,
}

/// It serialises to what `hiernav export --json` prints.
#[derive(Clone, Debug, serde::Serialize)]
pub(crate) struct Measured {
    duration: f64,
    peak_speed: f64,
    peak_acceleration: f64,
    min_clearance: Option<f64>,
    wall_clearance: Option<f64>,
    floor_clearance: Option<f64>,
}

impl Measured {
    pub(super) fn new(limits: Limits, gaps: &Gaps) -> Self {
        let [min_clearance, wall_clearance, floor_clearance] =
            gaps.least.map(|gap| gap.is_finite().then_some(gap));
        let Limits { duration, speed: peak_speed, acceleration: peak_acceleration } = limits;
        Self {
            duration,
            peak_speed,
            peak_acceleration,
            min_clearance,
            wall_clearance,
            floor_clearance,
        }
    }

    /// Each figure's name, and its value with a unit.
    pub(crate) fn rows(&self) -> impl Iterator<Item = (&'static str, String)> {
        let rows = [
            ("duration", Some(self.duration), "s"),
            ("peak speed", Some(self.peak_speed), "m/s"),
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

/// Where a flight goes. It is opened first, so that a bad path shows before any long work.
pub(crate) enum FlightOutput {
    File(Output),
    Folder(Staging),
}

impl FlightOutput {
    pub(crate) fn open(path: &Path, format: FlightFormat) -> Result<Self, ExportError> {
        match format {
            FlightFormat::Crazyswarm => Staging::new(path, path).map(Self::Folder),
            _ => Output::create(path).map(Self::File),
        }
    }
}

/// Writes a scene's flight if it passes the checks. Returns its figures, and what the user should know.
pub(crate) fn export(
    scene: &Scene,
    options: FlightOptions,
    target: FlightOutput,
    watcher: ProgressCallback<'_>,
) -> Result<(Measured, Vec<String>), FlightError> {
    let Flight { files, measured, warnings } = plan(scene, options, watcher)?;
    let drones = wording::count(scene.draft().disks.len(), "drone");
    let wrote = |path: &Path| {
        format!(
            "Wrote {} ({drones}). The plan is checked; a real drone's tracking is not.",
            path.display()
        )
    };
    let mut remarks = Vec::new();
    match target {
        FlightOutput::File(mut output) => {
            remarks.push(wrote(output.path()));
            remarks.extend(remarks::ending(output.path(), options.format));
            output.write_all(&files.concat()).map_err(ExportError::writing(output.path()))?;
            output.finish()?;
        }
        FlightOutput::Folder(mut staging) => {
            let folder = staging.folder().to_owned();
            let name = |number: usize| folder.join(format!("{number}.csv"));
            files.iter().zip(1..).try_for_each(|(file, number)| {
                staging.add(name(number), |out| out.write_all(file))
            })?;
            staging.finish()?;
            remarks.push(wrote(&folder));
            let older = name(files.len() + 1);
            remarks.extend(older.exists().then(|| format!("{} and any later files are from an older flight. Do not fly them with this one.", older.display())));
            remarks.extend((options.pieces > DEFAULT_PIECES).then(|| {
                format!("A Crazyflie with the usual firmware holds only {DEFAULT_PIECES} pieces.")
            }));
        }
    }
    Ok((measured, [remarks, warnings].concat()))
}
