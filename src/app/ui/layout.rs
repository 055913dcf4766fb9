//! Where the panels stand, and the one moment that they all draw.

use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::egui::{self, LayerId, Panel, Ui, UiBuilder};

use super::canvas::{self, Drag};
use super::sidebar::{self, Forms};
use super::tree_panel::{self, TreePanel};
use super::{menu, presentation, tabs, transport};
use crate::app::editing::{Selection, Session, Sketch};
use crate::app::files::{BrokenFile, Document};
use crate::app::notice::Notice;
use crate::app::pace::frame_seconds;
use crate::app::playback::Playback;
use crate::app::preferences::Preferences;
use crate::app::recording::Takes;
use crate::app::requests::ViewRequest;
use crate::app::view::{Presenting, Viewer, Viewport};
use crate::picture::Moment;
use crate::picture::frames::Aside;

/// In a narrower window the sidebar becomes a tab of the trees panel.
const NARROW: f32 = 1000.0;

pub(super) fn show(
    mut contexts: EguiContexts,
    (session, selection, document): (Res<Session>, Res<Selection>, Res<Document>),
    (playback, viewer, preferences): (Res<Playback>, Res<Viewer>, Res<Preferences>),
    (takes, notice, broken): (Res<Takes>, Res<Notice>, Res<BrokenFile>),
    (drag, sketch, time, presenting): (Res<Drag>, Res<Sketch>, Res<Time<Real>>, Res<Presenting>),
    (mut viewport, mut trees, mut forms): (ResMut<Viewport>, ResMut<TreePanel>, ResMut<Forms>),
    mut out: Commands,
) -> Result {
    let (ctx, out, seconds) = (&contexts.ctx_mut()?.clone(), &mut out, frame_seconds(&time));
    let look = viewer.look(session.scene(), preferences.theme);
    let moment = &Moment::new(&session.player, playback.behind, &session.styles, look)
        .with_focus(viewer.lit())
        .with_comparisons(&session.comparisons);
    let inspection = viewer.inspection(moment.run);
    let (inspection, directives) =
        (inspection.as_ref(), session.origin().directives(moment.run.ticks()));

    let builder = UiBuilder::new().layer_id(LayerId::background()).max_rect(ctx.viewport_rect());
    let root = &mut Ui::new(ctx.clone(), "window".into(), builder);
    let frame = |margin: i8| {
        egui::Frame::NONE
            .fill(ctx.global_style().visuals.panel_fill)
            .inner_margin(egui::Margin::symmetric(12, margin))
    };
    let extras = canvas::Extras {
        directives,
        inspection,
        selection: &selection,
        sketch: &sketch,
        drag: &drag,
        seconds,
    };
    if presenting.0 {
        if preferences.trees && !session.is_comparing() {
            let aside = Aside::of(inspection, viewer.shows_tree_space(&preferences));
            presentation::side(root, frame(14), moment, aside, seconds, &mut trees, out);
        }
        let area = root.available_rect_before_wrap();
        canvas::show(root, moment, extras, &mut viewport, out);
        canvas::banners::notice(ctx, area, directives, &notice, &playback, false, out);
        return Ok(());
    }
    let (width, tab) = (ctx.viewport_rect().width(), viewer.cued_tab().or(preferences.tab));

    Panel::top("menu").frame(frame(5)).show(root, |ui| {
        menu::show(ui, &session, &selection, &preferences, &takes, viewport.manual, out)
    });
    Panel::bottom("transport").frame(frame(6)).show(root, |ui| {
        let running = playback.is_running(&session);
        transport::show(ui, moment, &playback, running, preferences.plots, out)
    });
    if preferences.plots {
        Panel::bottom("plots")
            .frame(frame(4))
            .show(root, |ui| transport::show_plots(ui, moment, playback.end, out));
    }
    let Forms { generator, speed, is_open_tab } = &mut *forms;
    let mut settings = |ui: &mut Ui, out: &mut Commands| {
        sidebar::scroll(ui, |ui| {
            sidebar::scenes::picker(ui, session.scene(), &document, out);
            sidebar::section(ui, "New scene", false, |ui| {
                sidebar::scenes::generator(ui, generator, out)
            });
            sidebar::section(ui, "Strategy", true, |ui| {
                sidebar::settings::show(ui, moment.run, speed, out)
            });
            sidebar::section(ui, "Side by side", false, |ui| {
                sidebar::settings::compare(ui, &session, out)
            });
            sidebar::section(ui, "Disks", true, |ui| {
                sidebar::disks::show(ui, &session, &selection, look.theme, out)
            });
            sidebar::section(ui, "Walls", false, |ui| {
                sidebar::walls::show(ui, &session, &selection, &sketch, out)
            });
            sidebar::section(ui, "Layers", true, |ui| {
                sidebar::view::show(ui, session.scene(), look, viewer.has_choices(), out)
            });
        })
    };
    let merged = preferences.sidebar && preferences.trees && width < NARROW;
    *is_open_tab &= (inspection.is_none() && viewer.cued_tab().is_none()) || !merged;
    if preferences.sidebar && !merged {
        let panel = Panel::left("sidebar").frame(frame(8)).resizable(false).exact_size(236.0);
        panel.show(root, |ui| settings(ui, out));
    }
    // `height` is that of an open tab's page.
    let mut show_tabs = |ui: &mut Ui, height: f32, out: &mut Commands| {
        tabs::bar(ui, tab, merged.then_some(&mut *is_open_tab), out);
        let is_settings = merged && *is_open_tab;
        if is_settings || tab.is_some() {
            let page = ui.allocate_space(egui::vec2(ui.available_width(), height)).1;
            let ui = &mut ui.new_child(UiBuilder::new().max_rect(page));
            match tab.filter(|_| !is_settings) {
                Some(tab) => tabs::show(ui, moment, tab, inspection, out),
                None => settings(ui, out),
            }
        }
    };
    let mut show_trees = |ui: &mut Ui, side_by_side: bool, out: &mut Commands| {
        // Under the trees, the tabs get what a small tree does not need.
        let (whole, rows) = (ui.available_height(), moment.count() as f32);
        let height = (whole - 110.0 - 40.0 * rows).clamp(0.38 * whole, 0.64 * whole).min(520.0);
        if side_by_side {
            let beside = Panel::left("tabs beside").resizable(false).exact_size(290.0);
            let margin = egui::Margin { right: 12, ..default() };
            beside
                .frame(egui::Frame::NONE.inner_margin(margin))
                .show(ui, |ui| show_tabs(ui, whole - 28.0, out));
            Panel::left("gap")
                .frame(default())
                .show_separator_line(false)
                .resizable(false)
                .exact_size(12.0)
                .show(ui, |_| {});
        }
        Panel::bottom("tabs").frame(default()).show_separator_line(false).show(ui, |ui| {
            tree_panel::newick(ui, session.scene(), moment.run, &mut trees, out);
            if !side_by_side {
                ui.separator();
                show_tabs(ui, height - 50.0, out);
            }
        });
        tree_panel::show(ui, moment, seconds, &mut trees, out);
    };
    let tall = width < NARROW && ctx.viewport_rect().height() > 0.8 * width;
    if preferences.trees && tall {
        let height = (0.42 * root.available_height()).max(200.0);
        let panel =
            Panel::bottom("trees below").frame(frame(8)).resizable(false).exact_size(height);
        panel.show(root, |ui| show_trees(ui, true, out));
    } else if preferences.trees {
        let dragged = show_resizable(root, frame(8), preferences.trees_width, |ui| {
            show_trees(ui, false, out)
        });
        dragged.into_iter().for_each(|width| out.trigger(ViewRequest::TreesWidth(width)));
    }

    let area = root.available_rect_before_wrap();

    canvas::show(root, moment, extras, &mut viewport, out);
    if let Some((focus, view)) = viewer
        .focus
        .zip(viewport.panes.first().copied())
        .filter(|_| moment.lit_disks().next().is_some())
    {
        canvas::about::show(ctx, moment, focus, view);
    }
    canvas::banners::fault(ctx, area, &broken, out);
    canvas::banners::notice(
        ctx,
        area,
        directives,
        &notice,
        &playback,
        preferences.hint && viewer.focus.is_none(),
        out,
    );
    Ok(())
}

/// The right panel, as near to the preferred width as the window allows. Returns its new width if
/// the user is dragging its edge.
fn show_resizable(
    root: &mut Ui,
    frame: egui::Frame,
    preferred: u16,
    contents: impl FnOnce(&mut Ui),
) -> Option<u16> {
    let (id, widest) =
        (egui::Id::new("trees"), (0.4 * root.ctx().viewport_rect().width()).max(290.0));
    let dragging = root.input(|input| input.pointer.any_down() || input.pointer.any_released());
    if !dragging {
        // egui would remember a width that a narrow window had forced.
        root.data_mut(|data| data.remove::<egui::PanelState>(id));
    }
    let usual = f32::from(preferred).clamp(290.0, widest);
    let panel = Panel::right(id).frame(frame).resizable(true).size_range(290.0..=widest);
    let width = panel.default_size(usual).show(root, contents).response.rect.width();
    (dragging && (width - usual).abs() >= 1.0).then_some(width.round() as u16)
}
