//! The sidebar's Walls section: the tools that draw walls, and a 3D scene's floor and downwash.

use bevy::prelude::Commands;
use bevy_egui::egui::{Button, DragValue, Ui};

use super::strategy::length_field;
use crate::app::editing::{DrawTool, Selection, Session, WallSketch};
use crate::app::requests::{Edit, EditRequest};
use crate::app::ui::commands::Command;
use crate::app::ui::test_tags::Tagged;
use crate::geometry::extent;

pub(in crate::app::ui) fn show(
    ui: &mut Ui,
    session: &Session,
    selection: &Selection,
    sketch: &WallSketch,
    out: &mut Commands,
) {
    use DrawTool::*;
    for tools in [&[Segment, Box, Circle, Polygon][..], &[Arena, Paint, Erase]] {
        ui.horizontal_wrapped(|ui| {
            (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (3.0, 4.0);
            for &tool in tools {
                let name = format!("{tool:?}{}", if tool.edits_cells() { " cells" } else { "" });
                let (command, button) = (Command::Edit(Edit::Draw(tool)), Button::new(name));
                let allowed = command.is_allowed(session, selection);
                command.control(ui, button.selected(sketch.tool == Some(tool)), allowed, out);
            }
        });
    }
    ui.weak(match session.run().strategy() {
        strategy if strategy.profile().is_safe => {
            "Among walls nothing collides, but disks may get stuck.".to_owned()
        }
        strategy => format!("Under {strategy}, disks may collide or get stuck."),
    });
    if session.run().positions().dimension() == 3 {
        ui.horizontal(|ui| floor_and_downwash(ui, session, out));
    }
}

fn floor_and_downwash(ui: &mut Ui, session: &Session, out: &mut Commands) {
    let (draft, problem) = (session.scene().draft(), session.scene().problem());
    let lowest = extent([&problem.start, problem.goal.as_ref().unwrap_or(&problem.start)])[0][2];
    let (mut has_floor, mut floor) = (draft.floor.is_some(), draft.floor.unwrap_or(lowest));
    let mut downwash = draft.downwash.unwrap_or(1.0);
    ui.checkbox(&mut has_floor, "Floor")
        .on_hover_text("No disk's centre goes below this height")
        .tag("Floor");
    ui.add_enabled(
        has_floor,
        length_field(&mut floor, problem.disks.0.mean_radius).range(f64::MIN..=lowest),
    );
    let field =
        DragValue::new(&mut downwash).speed(0.02).range(1.0..=100.0).update_while_editing(false);
    ui.add(field.prefix("tall ×"))
        .on_hover_text("Downwash: the ratio of each robot's height to its width");
    if (has_floor.then_some(floor), downwash) != (draft.floor, draft.downwash.unwrap_or(1.0)) {
        out.trigger(EditRequest::FloorAndDownwash(
            has_floor.then_some(floor),
            (downwash > 1.0).then_some(downwash),
        ));
    }
}
