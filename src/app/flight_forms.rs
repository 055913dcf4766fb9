//! The state of the two drone dialogs: importing formations, and exporting a flight.

use super::background_job::Job;
use crate::flight::{self, FlightError, FlightMeasurements};
use crate::formats::input::FormationOptions;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct ImportForm {
    /// The paths of the start formation and of the goal formation, as typed.
    pub(super) paths: [String; 2],
    pub(super) options: FormationOptions,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct ExportForm {
    pub(super) path: String,
    pub(super) options: flight::FlightOptions,
}

/// An exported flight's measurements, and notes for the user.
pub(super) type FlightReport = (FlightMeasurements, Vec<String>);

/// Each form is `Some` while its panel is open.
#[derive(bevy::prelude::Resource, Default)]
pub(super) struct Flights {
    pub(super) import: Option<ImportForm>,
    pub(super) import_error: Option<String>,
    pub(super) export: Option<ExportForm>,
    /// The export that is running in the background.
    pub(super) job: Option<Job<FlightReport, FlightError>>,
    /// The result of the last export.
    pub(super) outcome: Option<Result<FlightReport, FlightError>>,
}
