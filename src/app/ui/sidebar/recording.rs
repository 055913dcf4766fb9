//! The sidebar's part on recorded paths: their file, their collisions, and the robots' radius.

use bevy::prelude::Commands;
use bevy_egui::egui::{Button, Label, Ui};

use super::strategy::length_field;
use crate::app::editing::Session;
use crate::app::requests::{EditRequest, FileRequest, TimeRequest};
use crate::app::ui::commands::Command;
use crate::app::ui::test_tags::Tagged;
use crate::platform::IS_BROWSER;
use crate::wording;

/// Shows nothing unless the scene has recorded paths.
pub(in crate::app::ui) fn show(ui: &mut Ui, session: &Session, out: &mut Commands) {
    let Some(file) = &session.scene().draft().paths_file else { return };
    let name = file.path.file_name().unwrap_or_default().to_string_lossy();
    let label = ui.add(Label::new(format!("Paths: {name}")).truncate());
    if !IS_BROWSER {
        label.on_hover_text(format!(
            "{}\n\nIt is read again whenever it changes.",
            file.path.display()
        ));
    }
    if let Some(map) = session.scene().draft().missing_map() {
        let text = format!("Walls are not checked: {} is missing.", wording::shortened(map, 60));
        ui.colored_label(ui.visuals().error_fg_color, text);
    }
    // Robots that come from the paths can play on any map.
    if file.gives_disks {
        let has_walls = session.run().world().environment.has_walls();
        let name = if has_walls { "Choose another map…" } else { "Find the map…" };
        if ui.button(name).tag("Choose a map").clicked() {
            out.trigger(FileRequest::FindMap);
        }
    }
    ui.horizontal(|ui| {
        let mean_radius = session.run().disks().0.mean_radius;
        let mut radius = mean_radius;
        ui.weak("Radius");
        let field = ui.add(length_field(&mut radius, mean_radius).range(1e-6..=f64::MAX));
        if field.on_hover_text("Of every robot").tag("recorded radius").changed() {
            out.trigger(EditRequest::RadiusOfAll(radius));
        }
    });
    let Some(run) = session.recorded_run() else { return };
    ui.horizontal(|ui| match run.recorded_collisions().len() {
        0 if !run.world().environment.has_walls() => _ = ui.label("No collisions between robots"),
        0 => _ = ui.label("No collisions"),
        count => {
            ui.colored_label(ui.visuals().error_fg_color, wording::count(count, "collision"));
            Command::Time(TimeRequest::NextCollision).control(ui, Button::new("Next"), true, out);
        }
    });
    run.collision_hints().iter().for_each(|hint| _ = ui.weak(hint));
}
