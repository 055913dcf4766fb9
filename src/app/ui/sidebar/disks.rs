//! The selected disks: their label, radius and colour, and the commands that rearrange them.

use bevy_egui::egui::{Button, TextEdit, Ui};

use super::settings::length;
use crate::app::editing::{Handle, placing};
use crate::app::ui::Workspace;
use crate::app::ui::command::Command;
use crate::scene::{MAX_LABEL, Rgb};
use crate::tree::Disk;

pub(super) fn show(ui: &mut Ui, space: &mut Workspace<'_>) {
    let selected = space.selection.disks.clone();
    if selected.is_empty() {
        ui.weak("Click a disk, a line or a tree node to select, or Shift-drag a box.");
    } else {
        ui.horizontal(|ui| {
            ui.weak(format!("{} selected", selected.len()));
            let handle = &mut space.selection.handle;
            ui.selectable_value(handle, Handle::Goal, "Goals")
                .on_hover_text("Rotate and mirror their goals");
            ui.selectable_value(handle, Handle::Disk, "Disks").on_hover_text(
                "Rotate and mirror the disks: their starts at time 0, and later as a disturbance",
            );
        });
        properties(ui, space, &selected);
    }
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        space.button(ui, Command::Add);
        if space.session.run().goal().is_some() {
            space.button(ui, Command::Shuffle);
        } else if space
            .mark(
                "Pin",
                ui.button("Set goals here").on_hover_text("Give each disk a goal where it stands"),
            )
            .clicked()
        {
            space.act_if_room(placing::pin_goals(space.session.run()));
        }
        let commands = [
            (Command::Remove, "Remove"),
            (Command::Swap, "Swap"),
            (Command::TurnLeft, "⟲"),
            (Command::TurnRight, "⟳"),
            (Command::Mirror, "Mirror"),
        ];
        for (command, name) in commands {
            if space.allows(command) {
                space.control(ui, command, Button::new(name));
            }
        }
    });
}

fn properties(ui: &mut Ui, space: &mut Workspace<'_>, selected: &[Disk]) {
    let first = space.session.scene().draft().disks[selected[0]].clone();
    ui.horizontal(|ui| {
        let mut done = Ok(());
        let mut color = first
            .color
            .unwrap_or(space.session.styles.color(space.look().theme, selected[0]).rgb())
            .0;
        if ui.color_edit_button_srgb(&mut color).on_hover_text("Colour").changed() {
            done = space.session.decorate(|draft| {
                selected.iter().for_each(|&disk| draft.disks[disk].color = Some(Rgb(color)))
            });
        }
        let (mut radius, size) = (first.radius, space.session.run().disks().0.size);
        let field = ui
            .add(length(&mut radius, size).prefix("r ").range(0.0..=f64::MAX))
            .on_hover_text("Radius");
        if space.mark("radius", field).changed() {
            done = space.session.rebuild(|draft| {
                selected.iter().for_each(|&disk| draft.disks[disk].radius = radius)
            });
        }
        if let &[disk] = selected {
            let mut label = first.label.unwrap_or_default();
            let field = ui.add(
                TextEdit::singleline(&mut label)
                    .hint_text("label")
                    .char_limit(MAX_LABEL)
                    .desired_width(f32::INFINITY),
            );
            if space.mark("label", field).changed() {
                done = space.session.decorate(|draft| {
                    draft.disks[disk].label = Some(label.clone()).filter(|label| !label.is_empty())
                });
            }
        }
        space.notice.check(done.map_err(|error| {
            format!("That does not fit the scene. {}", error.to_string().replace('`', ""))
        }));
    });
}
