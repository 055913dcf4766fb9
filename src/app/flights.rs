//! Formations on their way in, and a flight on its way out.

use super::job::Job;
use crate::flight::{self, FlightError, Measured};
use crate::formats::formation;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct ImportForm {
    /// Of the starts and of the goals.
    pub(super) paths: [String; 2],
    pub(super) options: formation::FormationOptions,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct ExportForm {
    pub(super) path: String,
    pub(super) options: flight::FlightOptions,
}

/// A flight's figures, and what the user should know.
pub(super) type Flown = (Measured, Vec<String>);

/// A form is there while its panel is open.
#[derive(bevy::prelude::Resource, Default)]
pub(super) struct Flights {
    pub(super) import: Option<ImportForm>,
    pub(super) import_fault: Option<String>,
    pub(super) export: Option<ExportForm>,
    pub(super) job: Option<Job<Flown, FlightError>>,
    pub(super) outcome: Option<Result<Flown, FlightError>>,
}
