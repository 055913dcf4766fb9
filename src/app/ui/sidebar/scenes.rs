//! Choosing a built-in scene, or generating one.

use bevy_egui::egui::{ComboBox, DragValue, Grid, RichText, TextEdit, Ui};

use crate::app::files::Document;
use crate::app::ui::Workspace;
use crate::app::ui::filing::Intent;
use crate::scene::{Kind, MAX_DISKS, Recipe, Scene, built_in_names};
use crate::words::{self, Named};

pub(super) fn picker(ui: &mut Ui, space: &mut Workspace<'_>) {
    let scene = space.session.scene().clone();
    let title = words::shortened(
        if scene.name().is_empty() { space.document.name() } else { scene.name() },
        24,
    );
    let picker = ComboBox::from_id_salt("scene").width(ui.available_width()).truncate();
    let picker = picker.selected_text(RichText::new(title).size(14.0)).show_ui(ui, |ui| {
        for name in built_in_names() {
            let open = space.document.path().is_none() && space.document.name() == name;
            let about =
                |ui: &mut Ui| _ = Scene::built_in(name).map(|scene| ui.label(scene.description()));
            if space.mark(name, ui.selectable_label(open, name).on_hover_ui(about)).clicked() {
                space.filing.wanted =
                    space.notice.check(Document::built_in(name)).map(Intent::Open);
            }
        }
    });
    space.mark("scene", picker.response.on_hover_text("The built-in scenes"));
    if !scene.description().is_empty() {
        ui.weak(words::shortened(scene.description(), 400));
    }
}

pub(super) fn generator(ui: &mut Ui, space: &mut Workspace<'_>) {
    let recipe = &mut space.forms.recipe;
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 1.0;
        ui.spacing_mut().button_padding.x = 5.0;
        Kind::ALL
            .iter()
            .for_each(|&kind| _ = ui.selectable_value(&mut recipe.kind, kind, kind.name()));
    });
    Grid::new("recipe").num_columns(2).show(ui, |ui| {
        if recipe.kind == Kind::Text {
            ui.weak("Text");
            ui.add(TextEdit::singleline(&mut recipe.text).char_limit(40));
        } else {
            ui.weak("Disks");
            ui.add(DragValue::new(recipe.disks.get_or_insert(16)).range(1..=MAX_DISKS));
        }
        ui.end_row();
        ui.weak("Seed");
        ui.add(DragValue::new(&mut recipe.seed).range(0..=u32::MAX));
        ui.end_row();
    });
    let recipe =
        Recipe { disks: recipe.disks.filter(|_| recipe.kind != Kind::Text), ..recipe.clone() };
    if space.mark("Generate", ui.button("Generate")).clicked() {
        let document = recipe
            .scene()
            .map(|scene| Document::unsaved(&recipe.kind.name().to_lowercase(), scene));
        space.filing.wanted = space.notice.check(document).map(Intent::Open);
    }
}
