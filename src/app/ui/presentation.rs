//! Presentation mode's side panel and UI scale.

use bevy::prelude::*;
use bevy::window::PrimaryWindow;
use bevy_egui::EguiContexts;
use bevy_egui::egui::{self, Panel, Sense, Ui};

use super::paint;
use super::tree_panel::{self, TreePanel};
use crate::app::view::PresentationMode;
use crate::app::window::MIN_SIZE;
use crate::picture::frames::ExplanationPanel;
use crate::picture::{Moment, Picture};

/// Scales the UI as if the screen were a 1280 by 720 video, so that text is readable from the back
/// of a room at any resolution. Outside presentation mode, shrinks it to fit a phone's screen.
pub(super) fn scale_to_screen(
    mut contexts: EguiContexts,
    presenting: Res<PresentationMode>,
    window: Single<&Window, With<PrimaryWindow>>,
    mut applied: Local<Option<f32>>,
) -> Result {
    let to_fit = |size: Vec2| (window.size() / size).min_element();
    let zoom = match presenting.0 {
        true => to_fit(Vec2::new(1280.0, 720.0)).max(1.0),
        false => 1.0,
    };
    let zoom = zoom.min(to_fit(MIN_SIZE)).max(0.25);
    // Setting it in every frame would undo the user's own zoom, with Ctrl and + or -.
    if applied.replace(zoom) != Some(zoom) || presenting.0 {
        contexts.ctx_mut()?.set_zoom_factor(zoom);
    }
    Ok(())
}

pub(super) fn side_panel(
    root: &mut Ui,
    frame: egui::Frame,
    moment: &Moment<'_>,
    aside: Option<ExplanationPanel<'_>>,
    seconds: f64,
    trees: &mut TreePanel,
    out: &mut Commands,
) {
    let width = (0.26 * root.available_width()).clamp(240.0, 340.0);
    Panel::right("presentation").frame(frame).resizable(false).exact_size(width).show(root, |ui| {
        if let Some(aside) = aside {
            let height = aside.height(ui.available_height().into()) as f32;
            Panel::bottom("aside").frame(default()).resizable(false).exact_size(height + 8.0).show(
                ui,
                |ui| {
                    let (area, mut picture) =
                        (ui.allocate_rect(ui.max_rect(), Sense::hover()).rect, Picture::default());
                    aside.draw(
                        &mut picture,
                        moment,
                        paint::to_rect(area).inset([0.0, 8.0, 0.0, 0.0]),
                    );
                    paint::paint(ui, area, &picture);
                },
            );
        }
        tree_panel::show(ui, moment, seconds, trees, out);
    });
}
