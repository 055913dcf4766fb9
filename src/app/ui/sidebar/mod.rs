//! The left panel: the scene, the controller's settings, the selection and the layers.

mod disks;
mod scenes;
mod settings;
mod view;

use bevy_egui::egui::{CollapsingHeader, ScrollArea, Ui};

use super::Workspace;

type Section = fn(&mut Ui, &mut Workspace<'_>);

pub(super) fn show(ui: &mut Ui, space: &mut Workspace<'_>) {
    let sections: [(&str, bool, Section); 4] = [
        ("New scene", false, scenes::generator),
        ("Controller", true, settings::show),
        ("Disks", true, disks::show),
        ("Layers", true, view::show),
    ];
    space.landmarks.0.insert("sidebar".to_owned(), ui.max_rect());
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        scenes::picker(ui, space);
        for (title, open, section) in sections {
            ui.separator();
            let header = CollapsingHeader::new(title)
                .default_open(open)
                .show_unindented(ui, |ui| section(ui, space));
            space.mark(title, header.header_response);
        }
    });
}
