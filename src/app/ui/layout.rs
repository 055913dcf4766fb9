//! Lays out the panels for the window's size. All of them draw the same `Moment` of the run.

use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::egui::{self, LayerId, Panel, Ui, UiBuilder};

use super::canvas::{self, Drag};
use super::sidebar::{self, SidebarState};
use super::tree_panel::{self, TreePanel};
use super::{menu, playback_bar, presentation, ron_panel, step_bar, tabs};
use crate::app::editing::{Selection, Session, WallSketch};
use crate::app::files::{BrokenFile, Document, RonText};
use crate::app::frame_pacing::frame_seconds;
use crate::app::notice::Notice;
use crate::app::playback::Playback;
use crate::app::preferences::Preferences;
use crate::app::recording::Takes;
use crate::app::requests::ViewRequest;
use crate::app::view::{PresentationMode, ViewState, Viewport};
use crate::picture::Moment;
use crate::picture::frames::ExplanationPanel;

/// Below this window width, in logical pixels, the sidebar becomes a tab of the trees panel.
const NARROW_WIDTH: f32 = 1000.0;
/// How far notices move up to leave the scale bar visible, in logical pixels.
const SCALE_BAR_HEIGHT: f32 = 24.0;

pub(super) fn show(
    mut contexts: EguiContexts,
    (session, selection, document): (Res<Session>, Res<Selection>, Res<Document>),
    (playback, view_state, preferences): (Res<Playback>, Res<ViewState>, Res<Preferences>),
    (takes, notice, broken): (Res<Takes>, Res<Notice>, Res<BrokenFile>),
    (drag, sketch, time, presenting): (
        Res<Drag>,
        Res<WallSketch>,
        Res<Time<Real>>,
        Res<PresentationMode>,
    ),
    (mut viewport, mut trees, mut sidebar_state, mut ron): (
        ResMut<Viewport>,
        ResMut<TreePanel>,
        ResMut<SidebarState>,
        ResMut<RonText>,
    ),
    mut out: Commands,
) -> Result {
    let (ctx, out, seconds) = (&contexts.ctx_mut()?.clone(), &mut out, frame_seconds(&time));
    let options = view_state.options(session.scene(), preferences.theme);
    let moment = &Moment::new(&session.player, playback.lag, &session.styles, options)
        .with_focus(view_state.highlighted())
        .with_comparisons(&session.comparisons);
    let inspection = view_state.inspection(moment.run);
    let (inspection, directives) =
        (inspection.as_ref(), session.origin().directives(moment.run.ticks()));

    let builder = UiBuilder::new().layer_id(LayerId::background()).max_rect(ctx.viewport_rect());
    let root = &mut Ui::new(ctx.clone(), "window".into(), builder);
    let frame = |margin: i8| {
        egui::Frame::NONE
            .fill(ctx.global_style().visuals.panel_fill)
            .inner_margin(egui::Margin::symmetric(12, margin))
    };
    let overlays = canvas::Overlays {
        directives,
        inspection,
        selection: &selection,
        sketch: &sketch,
        drag: &drag,
        seconds,
    };
    let has_trees = preferences.trees && options.layers.shows_trees();
    if presenting.0 {
        if has_trees && !session.is_comparing() {
            let aside = ExplanationPanel::of(inspection, view_state.shows_tree_space(&preferences));
            presentation::side_panel(root, frame(14), moment, aside, seconds, &mut trees, out);
        }
        if session.origin().is_lesson() {
            step_bar::show(root, frame(5), &session, &playback, out);
        }
        let area = root.available_rect_before_wrap();
        canvas::show(root, moment, overlays, &mut viewport, out);
        canvas::banners::notice(ctx, area, directives, &notice, &playback, false, out);
        return Ok(());
    }
    let width = ctx.viewport_rect().width();
    // The text takes the sidebar's place, and that of the trees too if the canvas would get too small.
    let has_sidebar = preferences.sidebar && !ron.is_open;
    let has_trees = has_trees && !(ron.is_open && width < NARROW_WIDTH + 200.0);
    let merged = has_sidebar && has_trees && width < NARROW_WIDTH;
    // While a lesson withholds topics, only what it or the user opens is shown below the trees.
    let is_withholding = options.layers.withholds_anything();
    let is_tab_wanted = !is_withholding || view_state.is_tab_chosen || view_state.stage.is_some();
    let tab = view_state.scripted_tab().or(preferences.tab.filter(|_| is_tab_wanted));

    Panel::top("menu").frame(frame(5)).show(root, |ui| {
        menu::show(ui, &session, &selection, &preferences, &takes, viewport.manual, out)
    });
    Panel::bottom("transport").frame(frame(6)).show(root, |ui| {
        let running = playback.is_running(&session);
        playback_bar::show(ui, moment, &playback, running, preferences.plots, out)
    });
    if preferences.plots {
        Panel::bottom("plots")
            .frame(frame(4))
            .show(root, |ui| playback_bar::show_plots(ui, moment, playback.end, out));
    }
    let SidebarState { scene_list, generator, speed, is_open_tab } = &mut *sidebar_state;
    let mut settings = |ui: &mut Ui, out: &mut Commands| {
        sidebar::scroll(ui, |ui| {
            // As a tab, the sidebar is short, so the list starts folded.
            if merged {
                sidebar::section(ui, "Scenes", false, |ui| scene_list.show(ui, &document, out));
            } else {
                ui.weak("Scenes");
                ui.scope(|ui| scene_list.show(ui, &document, out));
                ui.separator();
            }
            sidebar::scenes::about(ui, session.scene(), &document);
            ui.separator();
            ui.weak("Strategy");
            sidebar::strategy::choice(ui, &session, out);
            sidebar::recording::show(ui, &session, out);
            ui.separator();
            ui.spacing_mut().item_spacing.y = 1.0;
            sidebar::section(ui, "Margins and speed", false, |ui| {
                sidebar::strategy::margins_and_speed(ui, moment.run, speed, out)
            });
            sidebar::section(ui, "Drive", false, |ui| sidebar::drive::show(ui, moment.run, out));
            sidebar::section(ui, "Layers", false, |ui| {
                let chosen = view_state.has_user_choices();
                sidebar::layers::show(ui, session.scene(), moment, chosen, out)
            });
            sidebar::section(ui, "Side by side", false, |ui| {
                sidebar::strategy::compare(ui, &session, out)
            });
            sidebar::section(ui, "Disks", !selection.disks.is_empty(), |ui| {
                sidebar::disks::show(ui, &session, &selection, options.theme, out)
            });
            sidebar::section(
                ui,
                "Walls",
                selection.wall.is_some() || sketch.tool.is_some(),
                |ui| sidebar::walls::show(ui, &session, &selection, &sketch, out),
            );
            sidebar::section(ui, "New scene", false, |ui| {
                sidebar::scenes::generator(ui, generator, out)
            });
        })
    };
    *is_open_tab &= (inspection.is_none() && view_state.scripted_tab().is_none()) || !merged;
    if ron.is_open {
        let panel = Panel::left("RON").frame(frame(8)).size_range(260.0..=0.6 * width.max(600.0));
        panel
            .resizable(true)
            .default_size(440.0)
            .show(root, |ui| ron_panel::show(ui, &mut ron, out));
    } else if has_sidebar && !merged {
        let panel = Panel::left("sidebar").frame(frame(8)).resizable(false).exact_size(236.0);
        panel.show(root, |ui| settings(ui, out));
    }
    // `height` is the height of the open tab's contents.
    let mut show_tabs = |ui: &mut Ui, height: f32, out: &mut Commands| {
        if merged || !is_withholding {
            tabs::bar(ui, tab, merged.then_some(&mut *is_open_tab), out);
        }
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
        // Below the trees, the tabs get the height that a small tree does not need.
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
            if !is_withholding {
                tree_panel::newick(ui, session.scene(), moment.run, &mut trees, out);
            }
            if !side_by_side {
                ui.separator();
                show_tabs(ui, height - 68.0, out);
            }
        });
        tree_panel::show(ui, moment, seconds, &mut trees, out);
    };
    let tall = width < NARROW_WIDTH && ctx.viewport_rect().height() > 0.8 * width;
    if has_trees && tall {
        let height = (0.42 * root.available_height()).max(200.0);
        let panel =
            Panel::bottom("trees below").frame(frame(8)).resizable(false).exact_size(height);
        panel.show(root, |ui| show_trees(ui, true, out));
    } else if has_trees {
        let dragged = show_resizable(root, frame(8), preferences.trees_width, |ui| {
            show_trees(ui, false, out)
        });
        dragged.into_iter().for_each(|width| out.trigger(ViewRequest::TreesWidth(width)));
    }
    step_bar::show(root, frame(5), &session, &playback, out);

    let area = root.available_rect_before_wrap();
    canvas::show(root, moment, overlays, &mut viewport, out);
    if let Some((focus, view)) = view_state
        .focus
        .zip(viewport.panes.first().copied())
        .filter(|_| moment.highlighted_disks().next().is_some())
    {
        canvas::cluster_card::show(ctx, moment, focus, view);
    }
    canvas::banners::file_error(ctx, area, &broken, out);
    // The hint takes clicks, so it must not cover walls, other panes or a scene with captions.
    let has_room_for_hint = !overlays.has_scale_bar(moment)
        && !session.is_comparing()
        && session.origin().caption_ticks().next().is_none();
    let reserved = if overlays.has_scale_bar(moment) { SCALE_BAR_HEIGHT } else { 0.0 };
    canvas::banners::notice(
        ctx,
        area.with_max_y(area.max.y - reserved),
        directives,
        &notice,
        &playback,
        preferences.hint && has_room_for_hint && view_state.focus.is_none(),
        out,
    );
    Ok(())
}

/// Shows the right panel, as close to the `preferred` width as the window allows. Returns the new
/// width while the user drags its edge.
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
        // Otherwise egui would remember a width that was forced by a narrow window.
        root.data_mut(|data| data.remove::<egui::PanelState>(id));
    }
    let default_width = f32::from(preferred).clamp(290.0, widest);
    let panel = Panel::right(id).frame(frame).resizable(true).size_range(290.0..=widest);
    let width = panel.default_size(default_width).show(root, contents).response.rect.width();
    (dragging && (width - default_width).abs() >= 1.0).then_some(width.round() as u16)
}
