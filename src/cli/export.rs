//! `hiernav export`.

use super::args::ExportOptions;
use super::progress::Progress;
use super::{Failure, check_distinct, note, print_beside};
use crate::flight::{self, FlightError, FlightOptions, FlightOutput};
use crate::formats::flight::FlightFormat;

pub(super) fn export(given: &ExportOptions) -> Result<(), Failure> {
    let (scene, output) = (given.source.load()?, given.output.as_path());
    check_distinct(&[given.source.file(), Some(output)])?;
    if given.format == FlightFormat::Crazyswarm && output.as_os_str() == "-" {
        return Err(Failure::Usage(
            "crazyswarm has a file for each drone; name a folder".to_owned(),
        ));
    }
    if given.pieces.is_some() && given.format != FlightFormat::Crazyswarm {
        note("--pieces is not used: only crazyswarm has pieces.");
    }
    if given.height.is_some() && scene.problem().start.dimension() > 2 {
        note("--height is not used: the scene has its own heights.");
    }
    let usual = FlightOptions::defaults_for(&scene, given.format);
    let options = FlightOptions {
        speed: given.max_speed.unwrap_or(usual.speed),
        acceleration: given.max_acceleration.unwrap_or(usual.acceleration),
        height: given.height.unwrap_or(usual.height),
        pieces: given.pieces.unwrap_or(usual.pieces),
        ..usual
    };
    let progress = Progress::new();
    let done = flight::export(
        &scene,
        options,
        FlightOutput::open(output, given.format)?,
        &|stage, share| progress.report(stage, share),
    );
    drop(progress);
    let (measured, remarks) = done.map_err(|error| match error {
        FlightError::Unsuited(message) => Failure::Usage(message),
        FlightError::Output(error) => error.into(),
        other => Failure::NotDone(other.to_string()),
    })?;
    remarks.iter().for_each(note);
    let table = || {
        Vec::from_iter(measured.rows().map(|(name, value)| format!("{name:<14} {value}")))
            .join("\n")
    };
    print_beside(
        &[Some(output)],
        serde_json::to_string(&measured).ok().filter(|_| given.json).unwrap_or_else(table),
    )
}
