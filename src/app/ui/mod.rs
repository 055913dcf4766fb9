//! Everything in the window. The pictures come from `picture`; this lays them out and takes input.

mod canvas;
mod command;
mod explain;
mod filing;
mod help;
mod menu;
mod modifiers;
mod paint;
mod perform;
mod pointer;
mod sidebar;
mod studio;
mod style;
mod transport;
mod tree_panel;
mod workspace;

use bevy::prelude::*;
use bevy::window::{PrimaryWindow, WindowCloseRequested};
use bevy_egui::egui::{self, LayerId, Panel, Ui, UiBuilder};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};

use super::editing::Selection;
use crate::picture::Theme;
use command::Command;
pub(super) use workspace::{Landmarks, Workspace};

pub(super) fn plugin(app: &mut App) {
    app.add_plugins(modifiers::plugin)
        .init_resource::<Selection>()
        .init_resource::<Landmarks>()
        .init_resource::<workspace::Viewer>()
        .init_resource::<filing::Filing>()
        .init_resource::<workspace::Forms>()
        .add_systems(EguiPrimaryContextPass, (show, dress_window).chain());
}

/// One frame. Commands wait until the panels are drawn, so the scene does not change under them.
fn show(
    mut contexts: EguiContexts,
    mut space: Workspace,
    mut closing: MessageReader<WindowCloseRequested>,
) -> Result {
    let (ctx, space) = (&contexts.ctx_mut()?.clone(), &mut space);
    space.prepare(ctx);
    let builder = UiBuilder::new().layer_id(LayerId::background()).max_rect(ctx.viewport_rect());
    let root = &mut Ui::new(ctx.clone(), "window".into(), builder);
    let frame = |margin: i8| {
        egui::Frame::NONE
            .fill(ctx.global_style().visuals.panel_fill)
            .inner_margin(egui::Margin::symmetric(12, margin))
    };
    let widest = 0.4 * ctx.viewport_rect().width();

    Panel::top("menu").frame(frame(5)).show(root, |ui| menu::show(ui, space));
    Panel::bottom("transport").frame(frame(6)).show(root, |ui| transport::show(ui, space));
    // The plots go under the canvas, or under the side panels too if the canvas is narrow.
    let plots = |root: &mut Ui, space: &mut Workspace<'_>, wide: bool| {
        if space.preferences.plots && wide == (ctx.viewport_rect().width() >= 1240.0) {
            Panel::bottom("plots")
                .frame(frame(4))
                .show(root, |ui| transport::show_plots(ui, space));
        }
    };
    plots(root, space, false);
    if space.preferences.sidebar {
        Panel::left("sidebar")
            .frame(frame(8))
            .resizable(false)
            .exact_size(236.0)
            .show(root, |ui| sidebar::show(ui, space));
    }
    if space.preferences.trees {
        let panel = Panel::right("trees")
            .frame(frame(8))
            .resizable(true)
            .size_range(290.0..=widest.max(290.0));
        let panel = panel
            .default_size(space.preferences.trees_width.into())
            .show(root, |ui| tree_panel::show(ui, space));
        space.preferences.trees_width = panel.response.rect.width().round() as u16;
    }
    plots(root, space, true);
    canvas::show(root, space);
    studio::show(ctx, space);
    help::show(ctx, space);
    filing::show(ctx, space);

    if closing.read().count() > 0 {
        space.ask(Command::Quit);
    }
    space.conclude(ctx);
    Ok(())
}

fn dress_window(
    space: Workspace,
    mut window: Single<&mut Window, With<PrimaryWindow>>,
    mut clear: ResMut<ClearColor>,
) {
    let title = format!(
        "{}{} - hiernav",
        space.document.title(),
        if space.is_unsaved() { "*" } else { "" }
    );
    if window.title != title {
        window.title = title;
    }
    let [r, g, b, _] = Theme::named(space.look().theme).background.0;
    clear.0 = Color::srgb_u8(r, g, b);
}
