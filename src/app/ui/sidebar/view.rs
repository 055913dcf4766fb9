//! The layers, and the axes of a scene with more than two.

use bevy::prelude::Commands;
use bevy_egui::egui::{ComboBox, Grid, Ui};

use crate::app::requests::{EditRequest, ViewRequest};
use crate::app::ui::tags::Tagged;
use crate::picture::{Space, ViewOptions};
use crate::scene::{Layer, Scene};
use crate::wording::{self, Named};

fn tip(layer: Layer) -> &'static str {
    match layer {
        Layer::Goals => "A ring where each disk is to go",
        Layer::Lines => "The line that keeps each cluster's two halves apart",
        Layer::Portal => "Dashed ghosts where the coming move will be possible",
        Layer::Labels => "Each disk's label, where it fits",
        Layer::Trails => "The last few seconds of each path",
        Layer::Paths => "The whole paths",
        Layer::ByController => "Colour trails and paths by controller, as on the timeline",
        Layer::Transitions => "Dots where the tree changed",
        Layer::Velocities => "An arrow for a quarter of a second's travel",
        Layer::Centroids => "Each cluster's centroid",
        Layer::Margins => "The bands α and β along each line, in the plane",
        Layer::Neighbours => "Under Direct, the lines between neighbours that hold a disk back",
        Layer::Ways => "The way that each disk means to take",
        Layer::Hulls => "An outline around each cluster",
    }
}

/// `chosen` is whether the user has changed the look.
pub(in crate::app::ui) fn show(
    ui: &mut Ui,
    scene: &Scene,
    look: ViewOptions,
    chosen: bool,
    out: &mut Commands,
) {
    Grid::new("layers").num_columns(2).spacing([8.0, 1.0]).show(ui, |ui| {
        for (index, &layer) in Layer::ALL.iter().enumerate() {
            let name = if layer == Layer::ByController {
                "By controller".to_owned()
            } else {
                layer.name()
            };
            let mut on = look.layers.has(layer);
            if ui.checkbox(&mut on, &name).on_hover_text(tip(layer)).tag(&name).changed() {
                // Colouring by controller shows only on a trail or a path.
                let trails = look.layers.has(Layer::Trails) || (on && layer == Layer::ByController);
                let layers = look.layers.with(Layer::Trails, trails).with(layer, on);
                out.trigger(ViewRequest::Layers(layers));
            }
            if index % 2 == 1 {
                ui.end_row();
            }
        }
    });
    if look.space.dimension > 2 {
        ui.horizontal(|ui| axes(ui, look.space, out));
    }
    if chosen && ViewOptions::of(scene, look.theme) != look {
        let keep = ui
            .button("Keep this look in the scene")
            .on_hover_text("Write the layers, theme and axes into the scene");
        if keep.clicked() {
            out.trigger(EditRequest::KeepLook(look));
        }
    }
}

fn axes(ui: &mut Ui, shown: Space, out: &mut Commands) {
    let mut chosen = shown;
    if shown.dimension == 3
        && ui
            .checkbox(&mut shown.is_3d(), "3D view")
            .on_hover_text("Turn it off to see a pair of axes")
            .clicked()
    {
        chosen.axes = shown.is_3d().then_some([0, 1]);
    }
    if let Some(axes) = &mut chosen.axes {
        ui.weak("Axes");
        for slot in 0..2 {
            let before = axes[slot];
            ComboBox::from_id_salt(("axis", slot))
                .width(48.0)
                .selected_text(wording::axis(before))
                .show_ui(ui, |ui| {
                    (0..shown.dimension).for_each(|axis| {
                        _ = ui.selectable_value(&mut axes[slot], axis, wording::axis(axis))
                    });
                });
            if axes[0] == axes[1] {
                axes[1 - slot] = before;
            }
        }
    }
    if chosen != shown {
        out.trigger(ViewRequest::Space(chosen));
    }
}
