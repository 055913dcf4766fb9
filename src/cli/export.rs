//! `hiernav export`: writes a scene's run as trajectories for drones, and prints their measurements.

use super::args::ExportOptions;
use super::progress::Progress;
use super::scenes::check_outputs;
use super::{Failure, note, print_summary};
use crate::flight::{self, FlightError, FlightOptions, FlightOutput};
use crate::formats::flight::FlightFormat;

pub(super) fn export(arguments: &ExportOptions) -> Result<(), Failure> {
    let (scene, output) = (arguments.source.load()?, arguments.output.as_path());
    check_outputs(&arguments.source.scene, &scene, &[Some(output)])?;
    if arguments.format == FlightFormat::Crazyswarm && output.as_os_str() == "-" {
        return Err(Failure::Usage(
            "crazyswarm writes one file per drone; name a folder".to_owned(),
        ));
    }
    if arguments.pieces.is_some() && arguments.format != FlightFormat::Crazyswarm {
        note("--pieces is not used: only crazyswarm has pieces.");
    }
    if arguments.height.is_some() && scene.problem().start.dimension() > 2 {
        note("--height is not used: the scene has its own heights.");
    }
    let defaults = FlightOptions::defaults_for(&scene, arguments.format);
    let options = FlightOptions {
        speed: arguments.max_speed.unwrap_or(defaults.speed),
        vertical_speed: arguments.max_vertical_speed.or(defaults.vertical_speed),
        acceleration: arguments.max_acceleration.unwrap_or(defaults.acceleration),
        height: arguments.height.unwrap_or(defaults.height),
        pieces: arguments.pieces.unwrap_or(defaults.pieces),
        ..defaults
    };
    let progress = Progress::new();
    let result = flight::export(
        &scene,
        options,
        FlightOutput::open(output, arguments.format)?,
        &|stage, fraction| progress.report(stage, fraction),
    );
    drop(progress);
    let (measured, notes) = result.map_err(|error| match error {
        FlightError::Unsuited(message) => Failure::Usage(message),
        FlightError::Output(error) => error.into(),
        other => Failure::NotDone(other.to_string()),
    })?;
    notes.iter().for_each(note);
    let table = || {
        Vec::from_iter(measured.rows().map(|(name, value)| format!("{name:<14} {value}")))
            .join("\n")
    };
    print_summary(
        &[Some(output)],
        serde_json::to_string(&measured).ok().filter(|_| arguments.json).unwrap_or_else(table),
    )
}
