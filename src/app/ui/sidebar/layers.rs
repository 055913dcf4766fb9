//! The sidebar's Layers section: what the canvas draws, and which axes it shows in more than two
//! dimensions.

use bevy::prelude::Commands;
use bevy_egui::egui::{ComboBox, Grid, Ui};

use crate::app::requests::{EditRequest, ViewRequest};
use crate::app::ui::test_tags::Tagged;
use crate::picture::{Moment, Space, ViewOptions};
use crate::scene::{Layer, Scene};
use crate::wording::{self, Named};

/// A layer's name in the window. Scene files and the command line use the variant's own name.
fn label(layer: Layer) -> String {
    match layer {
        Layer::Trails => "Fading trails",
        Layer::Paths => "Path so far",
        Layer::Ways => "Planned path",
        Layer::StoppingPaths => "Stopping paths",
        Layer::ByController => "By controller",
        Layer::Transitions => "Dots at moves",
        Layer::Margins => "Margin bands",
        _ => return layer.name(),
    }
    .to_owned()
}

fn tip(layer: Layer) -> &'static str {
    match layer {
        Layer::Goals => "A ring at each disk's goal",
        Layer::Lines => {
            "The line that keeps each cluster's two halves apart. Off by default under Orca and among walls, where it steers nothing"
        }
        Layer::Portal => {
            "The move under way, and dashed outlines of the configuration at which it is possible"
        }
        Layer::Labels => "Each disk's label, where it fits",
        Layer::Trails => "The last few seconds of each path",
        Layer::Paths => "The whole path that each disk has travelled",
        Layer::ByController => "Colour trails and paths by controller, as on the timeline",
        Layer::Transitions => "Dots where the tree changed",
        Layer::Velocities => "An arrow for a quarter of a second's travel",
        Layer::Centroids => "Each cluster's centroid",
        Layer::Margins => "The bands α and β along each line, in the plane",
        Layer::Neighbours => {
            "Under Direct, the half-plane constraints between neighbours that limit a disk's velocity"
        }
        Layer::Ways => "The path that each disk plans to follow",
        Layer::StoppingPaths => {
            "What each robot would sweep if it braked now, and the ideal disk that it tracks (dotted)"
        }
        Layer::Hulls => "An outline around each cluster",
    }
}

/// `chosen` is whether the user has changed the theme, layers or axes.
pub(in crate::app::ui) fn show(
    ui: &mut Ui,
    scene: &Scene,
    moment: &Moment<'_>,
    chosen: bool,
    out: &mut Commands,
) {
    let options = moment.look;
    Grid::new("layers").num_columns(2).spacing([4.0, 1.0]).show(ui, |ui| {
        let applies =
            |&&layer: &&Layer| layer != Layer::StoppingPaths || moment.run.drive().is_some();
        for (index, &layer) in Layer::ALL.iter().filter(applies).enumerate() {
            let (name, mut on) = (label(layer), moment.shows(layer));
            let tip = format!("{}. In a scene file: {}", tip(layer), layer.name());
            if ui.checkbox(&mut on, &name).on_hover_text(tip).tag(&name).changed() {
                // Colouring by controller is visible only on trails and paths, so turn trails on
                // with it.
                let trails =
                    options.layers.has(Layer::Trails) || (on && layer == Layer::ByController);
                let layers = options.layers.with(Layer::Trails, trails).with(layer, on);
                out.trigger(ViewRequest::Layers(layers));
            }
            if index % 2 == 1 {
                ui.end_row();
            }
        }
    });
    if options.space.dimension > 2 {
        ui.horizontal(|ui| axes(ui, options.space, out));
    }
    if chosen && ViewOptions::of(scene, options.theme) != options {
        let keep = ui
            .button("Keep this look in the scene")
            .on_hover_text("Write the layers, theme and axes into the scene");
        if keep.clicked() {
            let layers = Layer::ALL.iter().copied().filter(|&layer| moment.shows(layer)).collect();
            out.trigger(EditRequest::SaveViewOptions(ViewOptions { layers, ..options }));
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
