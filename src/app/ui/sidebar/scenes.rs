//! The sidebar's scene picker and scene generator.

use crate::app::requests::FileRequest;
use crate::app::ui::test_tags::Tagged;
use bevy::prelude::Commands;
use bevy_egui::egui::{ComboBox, DragValue, Grid, RichText, TextEdit, Ui};

use crate::app::files::Document;
use crate::scene::{Generator, MAX_DISKS, Scene, SceneKind, built_in_names};
use crate::wording::{self, Named};

pub(in crate::app::ui) fn picker(
    ui: &mut Ui,
    scene: &Scene,
    document: &Document,
    out: &mut Commands,
) {
    let title = wording::shortened(
        if scene.name().is_empty() { document.name() } else { scene.name() },
        24,
    );
    let picker = ComboBox::from_id_salt("scene").width(ui.available_width()).truncate();
    let picker = picker.selected_text(RichText::new(title).size(14.0)).show_ui(ui, |ui| {
        // Use two columns, so that all scenes are visible without scrolling.
        let names = Vec::from_iter(built_in_names());
        ui.columns(2, |columns| {
            for (index, &name) in names.iter().enumerate() {
                let ui = &mut columns[2 * index / names.len()];
                let open = document.path().is_none() && document.name() == name;
                let about = |ui: &mut Ui| {
                    _ = Scene::built_in(name).map(|scene| ui.label(scene.description()))
                };
                if ui.selectable_label(open, name).on_hover_ui(about).tag(name).clicked() {
                    out.trigger(FileRequest::BuiltIn(name));
                }
            }
        });
    });
    picker.response.on_hover_text("The built-in scenes").tag("scene");
    if !scene.description().is_empty() {
        ui.weak(wording::shortened(scene.description(), 400));
    }
}

pub(in crate::app::ui) fn generator(ui: &mut Ui, generator: &mut Generator, out: &mut Commands) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 1.0;
        ui.spacing_mut().button_padding.x = 5.0;
        SceneKind::ALL
            .iter()
            .for_each(|&kind| _ = ui.selectable_value(&mut generator.kind, kind, kind.name()));
    });
    Grid::new("generator").num_columns(2).show(ui, |ui| {
        if generator.kind == SceneKind::Text {
            ui.weak("Text");
            ui.add(TextEdit::singleline(&mut generator.text).char_limit(40));
        } else {
            ui.weak("Disks");
            ui.add(DragValue::new(generator.disks.get_or_insert(16)).range(1..=MAX_DISKS));
        }
        ui.end_row();
        ui.weak("Seed");
        ui.add(DragValue::new(&mut generator.seed).range(0..=u32::MAX));
        ui.end_row();
    });
    if ui.button("Generate").tag("Generate").clicked() {
        let disks = generator.disks.filter(|_| generator.kind != SceneKind::Text);
        out.trigger(FileRequest::Generate(Generator { disks, ..generator.clone() }));
    }
}
