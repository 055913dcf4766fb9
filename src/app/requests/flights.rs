//! Handles the requests of the dialogs that import formations, choose tasks and export a flight.

use std::path::{Path, PathBuf};
use std::task::Poll;

use bevy::prelude::*;

use super::FileRequest;
use crate::app::background_job::Job;
use crate::app::editing::Session;
use crate::app::files::{Document, Source, typed_path};
use crate::app::flight_forms::{ExportForm, Flights, ImportForm, TasksForm};
use crate::app::frame_pacing::FramePacing;
use crate::app::notice::Notice;
use crate::app::view::SceneOpened;
use crate::flight::{self, FlightOptions, FlightOutput};
use crate::formats::flight::FlightFormat;
use crate::formats::input::{self, Choices, MapOptions};
use crate::platform::IS_BROWSER;

#[derive(Event, Clone, Debug, PartialEq)]
pub(in crate::app) enum FlightRequest {
    /// Replaces the task form's contents. `None` closes the dialog.
    TasksForm(Option<TasksForm>),
    /// Opens the map or the task list again, with the chosen robots.
    OpenTasks,
    OpenImport,
    /// Replaces the import form's contents. `None` closes the panel.
    ImportForm(Option<ImportForm>),
    /// Sets the file of the starts (0) or of the goals (1). With `None`, it sets the starts if they
    /// are empty, and otherwise the goals.
    Formation(PathBuf, Source, Option<usize>),
    Import,
    OpenExport,
    /// Replaces the export form's contents. `None` closes the panel and cancels the export.
    ExportForm(Option<ExportForm>),
    /// Sets the path to export to.
    Destination(PathBuf),
    Export,
    CancelExport,
}

fn unused_path(document: &Document, format: FlightFormat) -> String {
    document.unused_path("flight", format.extension()).display().to_string()
}

pub(super) fn handle(
    request: On<FlightRequest>,
    (session, document): (Res<Session>, Res<Document>),
    mut flights: ResMut<Flights>,
    mut notice: ResMut<Notice>,
    mut commands: Commands,
) {
    // A dialog that opens replaces the one that was open.
    match *request {
        FlightRequest::OpenImport | FlightRequest::Formation(..) if flights.import.is_none() => {
            flights.close_dialogs()
        }
        FlightRequest::OpenExport => {
            (flights.tasks, flights.import, flights.import_error) = (None, None, None)
        }
        _ => {}
    }
    match request.clone() {
        FlightRequest::TasksForm(form) => flights.tasks = form,
        FlightRequest::OpenTasks => {
            let Some(&TasksForm { ref path, ref source, count, radius, choices }) =
                flights.tasks.as_ref()
            else {
                return;
            };
            let options = match choices {
                Choices::Tasks { .. } => MapOptions { max_tasks: Some(count), ..default() },
                Choices::Robots { resolution } => {
                    MapOptions { disks: Some(count), radius: Some(radius), resolution, ..default() }
                }
            };
            if let Some(opened) = notice.check(input::open(path, options, source.files())) {
                commands
                    .trigger(FileRequest::Imported(opened.scene.into(), opened.notes.join(" ")));
            }
        }
        FlightRequest::OpenImport => _ = flights.import.get_or_insert_default(),
        FlightRequest::ImportForm(form) => (flights.import, flights.import_error) = (form, None),
        FlightRequest::Formation(path, source, index) => {
            let form = flights.import.get_or_insert_default();
            let index = index.unwrap_or(usize::from(!form.paths[0].is_empty()));
            form.paths[index] = path.display().to_string();
            form.sources[index] = source;
            flights.import_error = None;
        }
        FlightRequest::Import => {
            let Some(form) = &flights.import else { return };
            let paths = form.paths.each_ref().map(|path| typed_path(path));
            let files = [0, 1].map(|index| (paths[index].as_path(), form.sources[index].files()));
            match input::import_formations(files, form.options) {
                Ok((scene, notes)) => {
                    flights.import = None;
                    commands.trigger(FileRequest::Imported(scene.into(), notes.join(" ")));
                }
                Err(error) => flights.import_error = Some(error.to_string()),
            }
        }
        FlightRequest::OpenExport if flights.export.is_none() => {
            let options = FlightOptions::defaults_for(session.scene(), FlightFormat::Skybrush);
            flights.export =
                Some(ExportForm { path: unused_path(&document, options.format), options });
        }
        FlightRequest::OpenExport => {}
        FlightRequest::ExportForm(mut form) => {
            if let Some((new, old)) = form.as_mut().zip(flights.export.as_ref())
                && new.options.format != old.options.format
            {
                if old.options.vertical_speed == old.options.format.max_vertical_speed() {
                    new.options.vertical_speed = new.options.format.max_vertical_speed();
                }
                new.path = Path::new(&old.path)
                    .with_extension(new.options.format.extension())
                    .display()
                    .to_string();
            }
            flights.job.take_if(|_| form.is_none());
            (flights.export, flights.outcome) = (form, None);
        }
        FlightRequest::Destination(path) => {
            flights.export.iter_mut().for_each(|form| form.path = path.display().to_string())
        }
        // A browser does not offer this, and so need not download its code.
        FlightRequest::Export if IS_BROWSER => {}
        FlightRequest::Export => {
            let (Some(ExportForm { path, options }), scene) =
                (flights.export.clone(), session.scene().clone())
            else {
                return;
            };
            flights.outcome = None;
            flights.job = Some(Job::start(move |watch| {
                let target = FlightOutput::open(&typed_path(&path), options.format)?;
                flight::export(&scene, options, target, &|stage, fraction| {
                    watch.report(stage, fraction)
                })
                .map(Poll::Ready)
            }));
        }
        FlightRequest::CancelExport => flights.job.iter().for_each(Job::cancel),
    }
}

/// Keeps the window drawing while an export runs, and stores its result when it finishes.
pub(in crate::app) fn poll_export(mut flights: ResMut<Flights>, mut pace: ResMut<FramePacing>) {
    pace.request_frame_if(flights.job.is_some());
    if let Some(outcome) = flights.job.as_mut().and_then(Job::outcome) {
        (flights.job, flights.outcome) = (None, Some(outcome));
    }
}

/// Closes the dialogs when another scene opens, since their values were chosen for the old one.
pub(super) fn close_export(_: On<SceneOpened>, mut flights: ResMut<Flights>) {
    flights.close_dialogs();
}
