//! The sidebar's list of built-in scenes, the open scene's description, and the scene generator.

use std::collections::BTreeMap;

use bevy::prelude::Commands;
use bevy_egui::egui::{
    Align, CollapsingHeader, DragValue, Grid, Label, Layout, RichText, TextEdit, Ui,
};

use crate::app::files::Document;
use crate::app::requests::FileRequest;
use crate::app::ui::test_tags::Tagged;
use crate::scene::{Generator, MAX_DISKS, Scene, SceneKind};
use crate::wording::{self, Named};

/// The list of built-in scenes. One group is unfolded at a time, so that the list stays short.
#[derive(Default)]
pub(in crate::app::ui) struct SceneList {
    /// The title of the unfolded group.
    unfolded: Option<&'static str>,
    /// The built-in scene that was open in the previous frame.
    open_scene: Option<String>,
    /// The title and description of each scene listed so far, so that it is read only once.
    texts: BTreeMap<&'static str, [String; 2]>,
}

impl SceneList {
    pub(in crate::app::ui) fn show(
        &mut self,
        ui: &mut Ui,
        document: &Document,
        out: &mut Commands,
    ) {
        let open_scene = document.is_built_in().then(|| document.name());
        if open_scene != self.open_scene.as_deref() {
            self.open_scene = open_scene.map(str::to_owned);
            self.unfolded = Scene::built_in_groups()
                .find(|(_, names)| open_scene.is_some_and(|name| names.contains(&name)))
                .map(|(title, _)| title);
        }
        (ui.spacing_mut().item_spacing.y, ui.style_mut().animation_time) = (0.0, 0.0);
        for (title, names) in Scene::built_in_groups() {
            let is_unfolded = self.unfolded == Some(title);
            let group = CollapsingHeader::new(title).open(Some(is_unfolded)).show(ui, |ui| {
                ui.with_layout(Layout::top_down_justified(Align::LEFT), |ui| {
                    for name in names {
                        self.row(ui, name, open_scene == Some(name), out);
                    }
                })
            });
            if group.header_response.tag(format_args!("Group {title}")).clicked() {
                self.unfolded = (!is_unfolded).then_some(title);
            }
        }
    }

    fn row(&mut self, ui: &mut Ui, name: &'static str, is_open: bool, out: &mut Commands) {
        let [title, description] = self.texts.entry(name).or_insert_with(|| {
            Scene::built_in(name).map_or_else(
                |error| [name.to_owned(), error.to_string()],
                |scene| [scene.name(), scene.description()].map(str::to_owned),
            )
        });
        let row = ui.selectable_label(is_open, title.as_str()).tag(name);
        let tip =
            format!("{description}{}", wording::on_the_command_line(&format!("hiernav {name}")));
        if row.on_hover_text(tip).clicked() {
            out.trigger(FileRequest::BuiltIn(name));
        }
    }
}

/// The open scene's title and description.
pub(in crate::app::ui) fn about(ui: &mut Ui, scene: &Scene, document: &Document) {
    let title = if scene.name().is_empty() { document.name() } else { scene.name() };
    ui.add(Label::new(RichText::new(wording::shortened(title, 80)).size(14.0)).truncate());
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
