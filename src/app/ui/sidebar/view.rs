//! The layers, and the axes of a scene with more than two.

use bevy_egui::egui::{ComboBox, Grid, Ui};

use crate::app::ui::Workspace;
use crate::picture::{Look, Space};
use crate::scene::Layer;
use crate::words::{self, Named};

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
        Layer::Hulls => "An outline around each cluster",
    }
}

pub(super) fn show(ui: &mut Ui, space: &mut Workspace<'_>) {
    let look = space.look();
    Grid::new("layers").num_columns(2).spacing([8.0, 1.0]).show(ui, |ui| {
        for (index, &layer) in Layer::ALL.iter().enumerate() {
            let name = if layer == Layer::ByController {
                "By controller".to_owned()
            } else {
                layer.name()
            };
            let mut on = look.layers.has(layer);
            if space.mark(&name, ui.checkbox(&mut on, &name).on_hover_text(tip(layer))).changed() {
                // Colouring by controller shows only on a trail or a path.
                let trails = look.layers.has(Layer::Trails) || (on && layer == Layer::ByController);
                space.viewer.layers = Some(look.layers.with(Layer::Trails, trails).with(layer, on));
            }
            if index % 2 == 1 {
                ui.end_row();
            }
        }
    });
    if look.space.dimension > 2 {
        ui.horizontal(|ui| axes(ui, space, look.space));
    }
    let own = Look::of(space.session.scene(), look.theme);
    if own != look
        && space.viewer.layers.is_some()
            | space.viewer.space.is_some()
            | space.viewer.theme.is_some()
    {
        let keep = ui
            .button("Keep this look in the scene")
            .on_hover_text("Write the layers, theme and axes into the scene");
        if keep.clicked() {
            let done = space.session.decorate(|draft| look.write_to(draft));
            space.notice.check(done);
        }
    }
}

fn axes(ui: &mut Ui, space: &mut Workspace<'_>, shown: Space) {
    let mut chosen = shown;
    if shown.dimension == 3
        && ui
            .checkbox(&mut shown.is_solid(), "3D view")
            .on_hover_text("Turn it off to see a pair of axes")
            .clicked()
    {
        chosen.axes = shown.is_solid().then_some([0, 1]);
    }
    if let Some(axes) = &mut chosen.axes {
        ui.weak("Axes");
        for slot in 0..2 {
            let before = axes[slot];
            ComboBox::from_id_salt(("axis", slot))
                .width(48.0)
                .selected_text(words::axis(before))
                .show_ui(ui, |ui| {
                    (0..shown.dimension).for_each(|axis| {
                        _ = ui.selectable_value(&mut axes[slot], axis, words::axis(axis))
                    });
                });
            if axes[0] == axes[1] {
                axes[1 - slot] = before;
            }
        }
    }
    if chosen != shown {
        (space.viewer.space, space.viewer.viewport) = (Some(chosen), Default::default());
    }
}
