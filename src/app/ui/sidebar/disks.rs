//! The sidebar's Disks section: the selected disks' label, radius, colour and heading, and commands that
//! rearrange them.

use bevy::prelude::Commands;
use bevy_egui::egui::{Button, DragValue, TextEdit, Ui};

use super::strategy::length_field;
use crate::app::editing::{Selection, SelectionTarget, Session};
use crate::app::requests::{Edit, EditRequest};
use crate::app::ui::commands::Command;
use crate::app::ui::screen;
use crate::app::ui::test_tags::Tagged;
use crate::scene::{MAX_LABEL, Rgb, ThemeName};
use crate::sim::{Action, Simulation};
use crate::tree::Disk;

pub(in crate::app::ui) fn show(
    ui: &mut Ui,
    session: &Session,
    selection: &Selection,
    theme: ThemeName,
    out: &mut Commands,
) {
    if selection.disks.is_empty() {
        ui.weak(match screen::is_for_fingers(ui.ctx()) {
            true => "Tap a disk, a line or a tree node to select.",
            false => "Click a disk, a line or a tree node to select, or Shift-drag a box.",
        });
    } else {
        ui.horizontal(|ui| target_selector(ui, selection, out));
        ui.horizontal(|ui| properties(ui, session, &selection.disks, theme, out));
        if session.run().has_headings() {
            ui.horizontal(|ui| heading(ui, session.run(), selection, out));
        }
    }
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        let allowed = |edit: Edit| edit.unsupported_reason(session, selection).is_none();
        Command::Edit(Edit::Add).button(ui, true, out);
        if session.run().goal().is_some() {
            for (edit, name) in [(Edit::Shuffle, "Shuffle"), (Edit::Assign, "Assign")] {
                Command::Edit(edit).control(ui, Button::new(name), allowed(edit), out);
            }
        } else {
            let pin = ui.button("Set goals here").tag("Set goals here");
            if pin.on_hover_text("Give each disk a goal at its current position").clicked() {
                out.trigger(EditRequest::Discrete(Edit::SetGoalsHere));
            }
        }
        let is_pinned = selection.disks.iter().all(|&disk| session.run().world().is_fixed(disk));
        let edits = [
            (Edit::Pin, if is_pinned { "Unpin" } else { "Pin" }),
            (Edit::Remove, "Remove"),
            (Edit::Swap, "Swap"),
            (Edit::RotateLeft, "⟲"),
            (Edit::RotateRight, "⟳"),
            (Edit::Mirror, "Mirror"),
        ];
        for (edit, name) in
            edits.into_iter().filter(|&(edit, _)| allowed(edit) && !selection.disks.is_empty())
        {
            Command::Edit(edit).control(ui, Button::new(name), true, out);
        }
    });
}

fn target_selector(ui: &mut Ui, selection: &Selection, out: &mut Commands) {
    ui.weak(format!("{} selected", selection.disks.len()));
    for (target, name, tip) in [
        (SelectionTarget::Goal, "Goals", "Rotate and mirror their goals"),
        (
            SelectionTarget::Disk,
            "Disks",
            "Rotate and mirror the disks: their starts at time 0, and later as a disturbance",
        ),
    ] {
        if ui.selectable_label(selection.target == target, name).on_hover_text(tip).clicked() {
            out.trigger(EditRequest::Select(Selection { target, ..selection.clone() }));
        }
    }
}

fn properties(
    ui: &mut Ui,
    session: &Session,
    selected: &[Disk],
    theme: ThemeName,
    out: &mut Commands,
) {
    let first = &session.scene().draft().disks[selected[0]];
    let mut color = first.color.unwrap_or(session.styles.color(theme, selected[0]).rgb()).0;
    if ui.color_edit_button_srgb(&mut color).on_hover_text("Colour").changed() {
        out.trigger(EditRequest::Color(Rgb(color)));
    }
    let (mut radius, mean_radius) = (first.radius, session.run().disks().0.mean_radius);
    let field = ui.add(length_field(&mut radius, mean_radius).prefix("r ").range(0.0..=f64::MAX));
    if field.on_hover_text("Radius").tag("radius").changed() {
        out.trigger(EditRequest::Radius(radius));
    }
    if selected.len() == 1 {
        let mut label = first.label.clone().unwrap_or_default();
        let field = TextEdit::singleline(&mut label).hint_text("label").char_limit(MAX_LABEL);
        if ui.add(field.desired_width(f32::INFINITY)).tag("label").changed() {
            out.trigger(EditRequest::Label(label));
        }
    }
}

/// The heading of the selected robots, or of their goals, which may have none.
fn heading(ui: &mut Ui, run: &Simulation, selection: &Selection, out: &mut Commands) {
    let heading = selection.heading(run);
    if selection.configuration(run).0 == SelectionTarget::Disk {
        ui.weak("Heading");
    } else if ui
        .checkbox(&mut heading.is_some(), "Heading at the goal")
        .tag("Heading at the goal")
        .clicked()
    {
        let any = Action::GoalHeadings(selection.disks.iter().map(|&disk| (disk, None)).collect());
        out.trigger(EditRequest::Act(if heading.is_some() {
            any
        } else {
            selection.turn_to(run, 0.0)
        }));
    }
    let Some(mut degrees) = heading.map(f64::to_degrees) else { return };
    let field =
        DragValue::new(&mut degrees).max_decimals(1).suffix("°").update_while_editing(false);
    if ui.add(field).tag("heading").on_hover_text("Anticlockwise from the x axis").changed()
        && degrees.is_finite()
    {
        out.trigger(EditRequest::Act(selection.turn_to(run, degrees)));
    }
}
