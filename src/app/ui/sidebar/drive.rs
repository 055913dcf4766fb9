//! The sidebar's Drive section: presets of real robots, the kind of drive, and its limits. A change
//! restarts the run.

use bevy::prelude::Commands;
use bevy_egui::egui::{Button, DragValue, Ui};

use super::strategy::length_field;
use crate::app::requests::EditRequest;
use crate::app::ui::test_tags::Tagged;
use crate::sim::{Simulation, round_to_step};
use crate::strategy::{DEFAULT_SPEED, Drive, PRESETS};
use crate::wording::number;

/// A new drive reaches full speed in this many seconds, and turns at this many radians a second.
const DEFAULT_LIMITS: [f64; 2] = [0.4, 5.0];
const PLANAR_ONLY: &str = "A differential drive needs a scene in 2 dimensions";

pub(in crate::app::ui) fn show(ui: &mut Ui, run: &Simulation, out: &mut Commands) {
    let (mean_radius, is_planar) = (run.disks().0.mean_radius, run.positions().dimension() == 2);
    let speed = run.max_speed().unwrap_or(DEFAULT_SPEED * mean_radius);
    let acceleration = run.drive().and_then(Drive::max_acceleration);
    let acceleration =
        acceleration.unwrap_or(round_to_step(speed / DEFAULT_LIMITS[0], 0.01 * mean_radius));
    let kinds = [
        ("None", None, "Ideal disks, as in the paper: their velocities change at once"),
        (
            "Holonomic",
            Some(Drive::Holonomic { max_acceleration: acceleration }),
            "Robots that move in any direction, with limited acceleration",
        ),
        (
            "Differential",
            Some(Drive::Differential {
                max_turn_rate: DEFAULT_LIMITS[1],
                max_acceleration: Some(acceleration),
            }),
            "Robots on two wheels, which move only along their headings",
        ),
    ];
    ui.horizontal_wrapped(|ui| {
        (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (1.0, 6.0);
        let kind = |drive: Option<Drive>| drive.as_ref().map(std::mem::discriminant);
        for (name, drive, tip) in kinds {
            let (is_chosen, fits) = (
                kind(drive) == kind(run.drive()),
                is_planar || drive.and_then(Drive::max_turn_rate).is_none(),
            );
            let button = ui
                .add_enabled(fits, Button::selectable(is_chosen, name))
                .tag(format_args!("Drive {name}"));
            if button.on_hover_text(tip).on_disabled_hover_text(PLANAR_ONLY).clicked() && !is_chosen
            {
                out.trigger(EditRequest::Drive(drive));
            }
        }
    });
    if let Some(mut drive) = run.drive() {
        limits(ui, &mut drive, acceleration, mean_radius);
        if Some(drive) != run.drive() {
            out.trigger(EditRequest::Drive(Some(drive)));
        }
    }
    ui.horizontal(|ui| {
        let mut tolerance = run.disks().0.arrival_distance();
        ui.weak("Tolerance");
        let field = length_field(&mut tolerance, mean_radius)
            .speed(0.002 * mean_radius)
            .range(1e-3 * mean_radius..=10.0 * mean_radius);
        if ui
            .add(field)
            .tag("tolerance")
            .on_hover_text("How near its goal a disk counts as arrived")
            .changed()
        {
            out.trigger(EditRequest::Tolerance(tolerance));
        }
    });
    if is_planar {
        ui.weak("Real robots");
        ui.horizontal_wrapped(|ui| presets(ui, run, out));
    }
}

fn limits(ui: &mut Ui, drive: &mut Drive, usual_acceleration: f64, mean_radius: f64) {
    let acceleration_field = |ui: &mut Ui, value: &mut f64| {
        let field = length_field(value, mean_radius)
            .speed(0.1 * mean_radius)
            .range(0.1 * mean_radius..=1e5 * mean_radius);
        ui.add(field)
            .tag("acceleration")
            .on_hover_text("The most that the speed changes in a second");
    };
    match drive {
        Drive::Holonomic { max_acceleration } => {
            ui.horizontal(|ui| {
                ui.weak("Acceleration");
                acceleration_field(ui, max_acceleration);
            });
        }
        Drive::Differential { max_turn_rate, max_acceleration } => {
            ui.horizontal(|ui| {
                ui.weak("Turn rate");
                let field =
                    DragValue::new(max_turn_rate).speed(0.02).range(0.05..=100.0).suffix(" rad/s");
                ui.add(field.update_while_editing(false).clamp_existing_to_range(false))
                    .tag("turn rate");
            });
            ui.horizontal(|ui| {
                let mut is_limited = max_acceleration.is_some();
                if ui
                    .checkbox(&mut is_limited, "Acceleration limit")
                    .tag("Acceleration limit")
                    .changed()
                {
                    *max_acceleration = is_limited.then_some(usual_acceleration);
                }
                max_acceleration.iter_mut().for_each(|value| acceleration_field(ui, value));
            });
        }
    }
}

fn presets(ui: &mut Ui, run: &Simulation, out: &mut Commands) {
    (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (3.0, 4.0);
    for preset in PRESETS {
        let is_chosen =
            run.drive() == Some(preset.drive) && run.max_speed() == Some(preset.max_speed);
        let [radius, speed] = [preset.radius, preset.max_speed].map(number);
        let tip = format!(
            "Radius {radius} m and {speed} m/s, with its differential drive. A scene in metres keeps its walls, and any other is scaled to metres"
        );
        let button = ui.add(Button::new(preset.name).selected(is_chosen)).tag(preset.name);
        if button.on_hover_text(tip).clicked() {
            out.trigger(EditRequest::Preset(preset));
        }
    }
}
