//! The dialogs that import two formations and export a flight.

use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::egui::{Align2, Button, DragValue, Grid, Ui};

use super::dialog::{self, row};
use super::test_tags::Tagged;
use crate::app::editing::Session;
use crate::app::files::{PathField, typed_path};
use crate::app::flight_forms::{ExportForm, Flights, ImportForm};
use crate::app::requests::FlightRequest;
use crate::app::view::Viewport;
use crate::flight::MAX_PIECES;
use crate::formats::flight::FlightFormat;
use crate::formats::input;
use crate::wording::Named;

pub(super) fn show(
    mut contexts: EguiContexts,
    (flights, session, viewport): (Res<Flights>, Res<Session>, Res<Viewport>),
    mut out: Commands,
) -> Result {
    let (ctx, Some(canvas)) = (contexts.ctx_mut()?, viewport.area) else { return Ok(()) };
    if let Some(old) = &flights.import {
        let (mut new, mut open) = (old.clone(), true);
        let window = dialog::window("Import formations", canvas, Align2::LEFT_TOP);
        let shown = window.open(&mut open).show(ctx, |ui| import(ui, &mut new, &flights, &mut out));
        if new != *old || !open {
            out.trigger(FlightRequest::ImportForm(open.then_some(new)));
        }
        // Sent after the form's update, since the form may have changed in the same frame.
        if shown.and_then(|shown| shown.inner) == Some(true) {
            out.trigger(FlightRequest::Import);
        }
    }
    if let Some(old) = &flights.export {
        let (mut new, mut open) = (old.clone(), true);
        let is_2d = session.run().positions().dimension() == 2;
        dialog::window("Export a flight", canvas, Align2::RIGHT_TOP).open(&mut open).show(
            ctx,
            |ui| {
                ui.set_width(dialog::WIDTH);
                ui.add_enabled_ui(flights.job.is_none(), |ui| {
                    export_settings(ui, &mut new, is_2d, &mut out)
                });
                export(ui, old, &flights, &mut out);
            },
        );
        if new != *old || !open {
            out.trigger(FlightRequest::ExportForm(open.then_some(new)));
        }
    }
    Ok(())
}

fn number_field<'a>(value: &'a mut f64, [min, max]: [f64; 2], unit: &str) -> DragValue<'a> {
    DragValue::new(value).speed(0.01).range(min..=max).suffix(unit)
}

/// An optional number: a checkbox, and a field that is enabled while the box is checked.
fn optional_number(
    ui: &mut Ui,
    name: &str,
    value: &mut Option<f64>,
    default: f64,
    range: [f64; 2],
) {
    let (mut is_given, mut number) = (value.is_some(), value.unwrap_or(default));
    ui.checkbox(&mut is_given, name).tag(name);
    ui.add_enabled(is_given, number_field(&mut number, range, ""));
    *value = is_given.then_some(number);
}

/// Draws the import form. Returns whether the user asked to import.
fn import(ui: &mut Ui, form: &mut ImportForm, flights: &Flights, out: &mut Commands) -> bool {
    ui.set_width(dialog::WIDTH);
    let formats = input::formation_format_names().join(" or ");
    ui.weak(format!("Choose two {formats} files, or drop them on the window."));
    let mut enter_pressed = false;
    Grid::new("import").num_columns(2).show(ui, |ui| {
        for (index, name) in ["Starts", "Goals"].into_iter().enumerate() {
            row(ui, name, |ui| {
                enter_pressed |= dialog::path(
                    ui,
                    &name.to_lowercase(),
                    &mut form.paths[index],
                    PathField::Formation(index),
                    out,
                )
            });
        }
    });
    ui.horizontal(|ui| {
        optional_number(ui, "Radius", &mut form.options.radius, 0.15, [0.0, 1e9]);
        optional_number(ui, "Downwash", &mut form.options.downwash, 2.0, [1.0, 100.0]);
    });
    ui.checkbox(&mut form.options.assign, "Any disk may take any goal").tag("assign");
    flights.import_error.iter().for_each(|error| dialog::error(ui, error));
    let is_filled = form.paths.iter().all(|path| !path.is_empty());
    let button = ui.add_enabled(is_filled, Button::new("Import")).tag("Import");
    button.clicked() || (is_filled && enter_pressed)
}

fn export_settings(
    ui: &mut Ui,
    ExportForm { path, options }: &mut ExportForm,
    is_2d: bool,
    out: &mut Commands,
) {
    Grid::new("export").num_columns(2).show(ui, |ui| {
        row(ui, "Format", |ui| {
            for &format in FlightFormat::ALL {
                ui.selectable_value(&mut options.format, format, format.name()).tag(format.name());
            }
        });
        let extension = options.format.extension();
        row(ui, if extension.is_empty() { "Folder" } else { "File" }, |ui| {
            dialog::path(ui, "flight", path, PathField::Flight(extension), out);
        });
        row(ui, "Limits", |ui| {
            ui.add(number_field(&mut options.speed, [0.001, 1000.0], " m/s"));
            ui.add(number_field(&mut options.acceleration, [0.001, 1000.0], " m/s²"));
        });
        if is_2d {
            row(ui, "Height", |ui| {
                _ = ui.add(number_field(&mut options.height, [0.0, 10_000.0], " m"))
            });
        }
        if options.format == FlightFormat::Crazyswarm {
            row(ui, "Pieces", |ui| {
                _ = ui.add(DragValue::new(&mut options.pieces).range(2..=MAX_PIECES))
            });
        }
    });
}

/// Draws the Export button or the progress bar, and the result of the last export.
fn export(ui: &mut Ui, form: &ExportForm, flights: &Flights, out: &mut Commands) {
    if let Some(job) = &flights.job {
        dialog::progress(ui, job.progress());
        if ui.button("Cancel").tag("Cancel export").clicked() {
            out.trigger(FlightRequest::CancelExport);
        }
        return;
    }
    let path = typed_path(&form.path);
    let verb = if path.is_file() || path.join("1.csv").is_file() { "Replace" } else { "Export" };
    if ui
        .add_enabled(!["", "-"].contains(&form.path.as_str()), Button::new(verb))
        .tag("Export")
        .clicked()
    {
        out.trigger(FlightRequest::Export);
    }
    match &flights.outcome {
        Some(Ok((measured, notes))) => {
            ui.separator();
            let table = Grid::new("measured").min_row_height(14.0).show(ui, |ui| {
                for (name, value) in measured.rows() {
                    ui.weak(name);
                    ui.label(value);
                    ui.end_row();
                }
            });
            table.response.tag("measured");
            notes.iter().for_each(|note| _ = ui.label(note));
        }
        Some(Err(error)) => dialog::error(ui, &error.to_string()),
        None => {}
    }
}
