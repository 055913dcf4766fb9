//! Where the panels stand, and the one moment that they all draw.

use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::egui::{self, LayerId, Panel, Ui, UiBuilder};

use super::canvas::{self, Drag};
use super::sidebar::{self, Forms};
use super::tree_panel::{self, TreePanel};
use super::{menu, tabs, transport};
use crate::app::editing::{Selection, Session};
use crate::app::files::{BrokenFile, Document};
use crate::app::notice::Notice;
use crate::app::pace::frame_seconds;
use crate::app::playback::Playback;
use crate::app::preferences::Preferences;
use crate::app::recording::Takes;
use crate::app::requests::ViewRequest;
use crate::app::view::{Viewer, Viewport};
use crate::picture::Moment;

pub(super) fn show(
    mut contexts: EguiContexts,
    (session, selection, document): (Res<Session>, Res<Selection>, Res<Document>),
    (playback, viewer, preferences): (Res<Playback>, Res<Viewer>, Res<Preferences>),
    (takes, notice, broken): (Res<Takes>, Res<Notice>, Res<BrokenFile>),
    (drag, time): (Res<Drag>, Res<Time<Real>>),
    (mut viewport, mut trees, mut forms): (ResMut<Viewport>, ResMut<TreePanel>, Local<Forms>),
    mut out: Commands,
) -> Result {
    let (ctx, out, seconds) = (&contexts.ctx_mut()?.clone(), &mut out, frame_seconds(&time));
    let look = viewer.look(session.scene(), preferences.theme);
    let moment = &Moment::new(&session.player, playback.behind, &session.styles, look)
        .with_focus(viewer.focus);
    let inspection = viewer.inspection(moment.run);
    let (inspection, cues) = (inspection.as_ref(), session.origin().cues(moment.run.ticks()));

    let builder = UiBuilder::new().layer_id(LayerId::background()).max_rect(ctx.viewport_rect());
    let root = &mut Ui::new(ctx.clone(), "window".into(), builder);
    let frame = |margin: i8| {
        egui::Frame::NONE
            .fill(ctx.global_style().visuals.panel_fill)
            .inner_margin(egui::Margin::symmetric(12, margin))
    };
    let width = ctx.viewport_rect().width();

    Panel::top("menu").frame(frame(5)).show(root, |ui| {
        menu::show(ui, &session, &selection, &preferences, &takes, viewport.manual, out)
    });
    Panel::bottom("transport").frame(frame(6)).show(root, |ui| {
        let running = playback.is_running(&session);
        transport::show(ui, moment, &playback, running, preferences.plots, out)
    });
    // The plots go under the canvas, or under the side panels too if the canvas is narrow.
    let plots = |root: &mut Ui, wide: bool, out: &mut Commands| {
        if preferences.plots && wide == (width >= 1240.0) {
            Panel::bottom("plots")
                .frame(frame(4))
                .show(root, |ui| transport::show_plots(ui, moment, playback.end, out));
        }
    };
    plots(root, false, out);
    if preferences.sidebar {
        let panel = Panel::left("sidebar").frame(frame(8)).resizable(false).exact_size(236.0);
        panel.show(root, |ui| {
            sidebar::scroll(ui, |ui| {
                sidebar::scenes::picker(ui, session.scene(), &document, out);
                sidebar::section(ui, "New scene", false, |ui| {
                    sidebar::scenes::generator(ui, &mut forms.recipe, out)
                });
                sidebar::section(ui, "Controller", true, |ui| {
                    sidebar::settings::show(ui, moment.run, out)
                });
                sidebar::section(ui, "Disks", true, |ui| {
                    sidebar::disks::show(ui, &session, &selection, look.theme, out)
                });
                sidebar::section(ui, "Layers", true, |ui| {
                    sidebar::view::show(ui, session.scene(), look, viewer.has_choices(), out)
                });
            })
        });
    }
    if preferences.trees {
        let panel = Panel::right("trees")
            .frame(frame(8))
            .resizable(true)
            .size_range(290.0..=(0.4 * width).max(290.0))
            .default_size(preferences.trees_width.into());
        let panel = panel.show(root, |ui| {
            // The tabs get what a small tree does not need.
            let (whole, rows) = (ui.available_height(), moment.count() as f32);
            let height = (whole - 110.0 - 40.0 * rows).clamp(0.38 * whole, 0.64 * whole).min(520.0);
            let foot = Panel::bottom("tabs").frame(default()).show_separator_line(false);
            foot.show(ui, |ui| {
                tree_panel::newick(ui, session.scene(), moment.run, &mut trees, out);
                ui.separator();
                tabs::show(ui, moment, preferences.tab, inspection, height, out);
            });
            tree_panel::show(ui, moment, seconds, &mut trees, out);
        });
        out.trigger(ViewRequest::TreesWidth(panel.response.rect.width().round() as u16));
    }
    plots(root, true, out);

    let area = root.available_rect_before_wrap();
    let extras = canvas::Extras { cues, inspection, selection: &selection, drag: &drag, seconds };
    canvas::show(root, moment, extras, &mut viewport, out);
    canvas::banners::fault(ctx, area, &broken, out);
    canvas::banners::notice(ctx, area, cues, &notice, &playback, preferences.hint, out);
    Ok(())
}
