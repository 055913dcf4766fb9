//! The dialogs that import two formations, choose the tasks on a map, and export a flight.

use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::egui::{Button, DragValue, Grid, Slider, Ui};

use super::dialog_widgets::{self, KeyUsers, Reply, row};
use super::test_tags::Tagged;
use crate::app::editing::Session;
use crate::app::files::{PathField, typed_path};
use crate::app::flight_forms::{ExportForm, Flights, ImportForm, TasksForm};
use crate::app::requests::FlightRequest;
use crate::app::view::{PresentationMode, Viewport};
use crate::flight::MAX_PIECES;
use crate::formats::flight::FlightFormat;
use crate::formats::input::{self, Choices, RESOLUTIONS};
use crate::scene::MAX_DISKS;
use crate::wording::Named;

pub(super) fn show(
    mut contexts: EguiContexts,
    (flights, session, viewport): (Res<Flights>, Res<Session>, Res<Viewport>),
    (presenting, key_users): (Res<PresentationMode>, KeyUsers),
    mut out: Commands,
) -> Result {
    let ctx = contexts.ctx_mut()?;
    let Some(canvas) = viewport.area.filter(|_| !presenting.0) else { return Ok(()) };
    let is_active = |reply: &Reply| key_users.allow(reply);
    // A form's update is sent before its action, since it may have changed in the same frame.
    if let Some(old) = &flights.tasks {
        let (mut new, mut clicked) = (old.clone(), false);
        let reply = dialog_widgets::show(ctx, "Tasks", canvas, |ui| clicked = tasks(ui, &mut new))
            .filter(is_active);
        if new != *old || reply == Some(Reply::Close) {
            out.trigger(FlightRequest::TasksForm((reply != Some(Reply::Close)).then_some(new)));
        }
        if clicked || reply == Some(Reply::Accept) {
            out.trigger(FlightRequest::OpenTasks);
        }
    } else if let Some(old) = &flights.import {
        let (mut new, mut clicked) = (old.clone(), false);
        let contents = |ui: &mut Ui| clicked = import(ui, &mut new, &flights, &mut out);
        let reply =
            dialog_widgets::show(ctx, "Import formations", canvas, contents).filter(is_active);
        let entered = reply == Some(Reply::Accept) && is_filled(&new);
        if new != *old || reply == Some(Reply::Close) {
            out.trigger(FlightRequest::ImportForm((reply != Some(Reply::Close)).then_some(new)));
        }
        if clicked || entered {
            out.trigger(FlightRequest::Import);
        }
    } else if let Some(old) = &flights.export {
        let (mut new, is_idle) = (old.clone(), flights.job.is_none());
        let is_2d = session.run().positions().dimension() == 2;
        let contents = |ui: &mut Ui| {
            ui.set_width(dialog_widgets::width(ui.ctx()));
            ui.add_enabled_ui(is_idle, |ui| export_settings(ui, &mut new, is_2d, &mut out));
            export(ui, old, &flights, &mut out);
        };
        let reply =
            dialog_widgets::show(ctx, "Export a flight", canvas, contents).filter(is_active);
        // Replacing a file takes a click on the button, which then says so.
        let entered =
            reply == Some(Reply::Accept) && is_idle && has_path(&new) && !would_replace(&new);
        if new != *old || reply == Some(Reply::Close) {
            out.trigger(FlightRequest::ExportForm((reply != Some(Reply::Close)).then_some(new)));
        }
        if entered {
            out.trigger(FlightRequest::Export);
        }
    }
    Ok(())
}

/// Draws the task form. Returns whether the user clicked Open.
fn tasks(ui: &mut Ui, form: &mut TasksForm) -> bool {
    let most = match &mut form.choices {
        &mut Choices::Tasks { listed } => {
            ui.label(format!("The list has {listed} tasks. How many robots?"));
            listed.min(MAX_DISKS)
        }
        Choices::Robots { resolution } => {
            ui.horizontal(|ui| {
                if let Some(resolution) = resolution {
                    ui.label("A pixel is");
                    let range = [*RESOLUTIONS.start(), *RESOLUTIONS.end()];
                    ui.add(number_field(resolution, range, " m").speed(0.001)).tag("resolution");
                }
                ui.label("Radius");
                ui.add(number_field(&mut form.radius, [0.001, 1000.0], " m")).tag("task radius");
            });
            ui.label("How many robots?");
            MAX_DISKS
        }
    };
    let row = ui.horizontal(|ui| {
        ui.add(Slider::new(&mut form.count, 1..=most).logarithmic(true)).tag("task count");
        ui.button("Open").tag("Open tasks").clicked()
    });
    row.inner
}

fn is_filled(form: &ImportForm) -> bool {
    form.paths.iter().all(|path| !path.is_empty())
}

fn has_path(form: &ExportForm) -> bool {
    !["", "-"].contains(&form.path.as_str())
}

fn would_replace(form: &ExportForm) -> bool {
    let path = typed_path(&form.path);
    path.is_file() || path.join("1.csv").is_file()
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

/// Draws the import form. Returns whether the user clicked Import.
fn import(ui: &mut Ui, form: &mut ImportForm, flights: &Flights, out: &mut Commands) -> bool {
    ui.set_width(dialog_widgets::width(ui.ctx()));
    let formats = input::formation_format_names().join(" or ");
    ui.weak(format!("Choose two {formats} files, or drop them on the window."));
    Grid::new("import").num_columns(2).show(ui, |ui| {
        for (index, name) in ["Starts", "Goals"].into_iter().enumerate() {
            row(ui, name, |ui| {
                dialog_widgets::path(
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
    flights.import_error.iter().for_each(|error| dialog_widgets::error(ui, error));
    ui.add_enabled(is_filled(form), Button::new("Import")).tag("Import").clicked()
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
            dialog_widgets::path(ui, "flight", path, PathField::Flight(extension), out);
        });
        row(ui, "Limits", |ui| {
            ui.add(number_field(&mut options.speed, [0.001, 1000.0], " m/s"));
            ui.add(number_field(&mut options.acceleration, [0.001, 1000.0], " m/s²"));
        });
        if is_2d {
            row(ui, "Height", |ui| {
                _ = ui.add(number_field(&mut options.height, [0.0, 10_000.0], " m"))
            });
        } else {
            row(ui, "", |ui| {
                optional_number(
                    ui,
                    "Vertical limit, m/s",
                    &mut options.vertical_speed,
                    2.0,
                    [0.001, 1000.0],
                )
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
        dialog_widgets::progress(ui, job.progress());
        if ui.button("Cancel").tag("Cancel export").clicked() {
            out.trigger(FlightRequest::CancelExport);
        }
        return;
    }
    let verb = if would_replace(form) { "Replace" } else { "Export" };
    if ui.add_enabled(has_path(form), Button::new(verb)).tag("Export").clicked() {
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
        Some(Err(error)) => dialog_widgets::error(ui, &error.to_string()),
        None => {}
    }
}
