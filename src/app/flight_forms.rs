//! The state of the dialogs that import formations, choose the tasks on a map, and export a flight.

use std::path::PathBuf;

use bevy::prelude::*;

use super::background_job::Job;
use super::files::{Document, Prompt, Question, Source};
use super::notice::Notice;
use crate::flight::{self, FlightError, FlightMeasurements};
use crate::formats::input::{Choices, FormationOptions};

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct ImportForm {
    /// The paths of the start formation and of the goal formation, as typed.
    pub(super) paths: [String; 2],
    pub(super) sources: [Source; 2],
    pub(super) options: FormationOptions,
}

/// Which robots to open a map with.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct TasksForm {
    /// The map, or its task list.
    pub(super) path: PathBuf,
    pub(super) source: Source,
    pub(super) count: usize,
    pub(super) radius: f64,
    pub(super) choices: Choices,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct ExportForm {
    pub(super) path: String,
    pub(super) options: flight::FlightOptions,
}

/// An exported flight's measurements, and notes for the user.
pub(super) type FlightReport = (FlightMeasurements, Vec<String>);

/// Each form is `Some` while its dialog is open. Only the first of those is shown.
#[derive(Resource, Default)]
pub(super) struct Flights {
    pub(super) tasks: Option<TasksForm>,
    pub(super) import: Option<ImportForm>,
    pub(super) import_error: Option<String>,
    pub(super) export: Option<ExportForm>,
    /// The export that is running in the background.
    pub(super) job: Option<Job<FlightReport, FlightError>>,
    /// The result of the last export.
    pub(super) outcome: Option<Result<FlightReport, FlightError>>,
}

impl Flights {
    pub(super) fn has_open_dialog(&self) -> bool {
        self.tasks.is_some() || self.import.is_some() || self.export.is_some()
    }

    /// Closes every dialog, except that of an export that is running.
    pub(super) fn close_dialogs(&mut self) {
        (self.tasks, self.import, self.import_error) = (None, None, None);
        if self.job.is_none() {
            (self.export, self.outcome) = (None, None);
        }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Flights>()
        .add_systems(Update, introduce_scene.run_if(resource_changed::<Document>));
}

/// Shows the notes of the scene that has opened. If it was converted from another tool's file, also
/// offers a choice of its robots, or to find its map.
fn introduce_scene(
    document: Res<Document>,
    mut flights: ResMut<Flights>,
    mut notice: ResMut<Notice>,
    mut prompt: ResMut<Prompt>,
) {
    if document.notes().is_empty() {
        return;
    }
    notice.info(document.notes().join(" "));
    let draft = document.scene().draft();
    flights.tasks = document.map_choices().cloned().map(|(path, choices)| TasksForm {
        path,
        source: document.source().clone(),
        count: draft.disks.len(),
        radius: draft.disks[0].radius,
        choices,
    });
    if let Some(name) = draft.missing_map().filter(|_| !prompt.is_open()) {
        *prompt = Prompt::Question(Question::MissingMap(name.to_owned()));
    }
}
