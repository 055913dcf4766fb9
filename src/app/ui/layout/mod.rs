//! Lays out the panels for the window's size. All of them draw the same `Moment` of the run.

mod desktop;
mod phone;
mod presenting;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::egui::{self, LayerId, Ui, UiBuilder};

use super::canvas::{self, Drag};
use super::sidebar::{self, SidebarState};
use super::tree_panel::TreePanel;
use super::{screen, tabs};
use crate::app::editing::{Selection, Session, WallSketch};
use crate::app::files::{BrokenFile, Document, RonText};
use crate::app::frame_pacing::frame_seconds;
use crate::app::notice::Notice;
use crate::app::playback::Playback;
use crate::app::preferences::{Preferences, Tab};
use crate::app::recording::Takes;
use crate::app::view::{PresentationMode, ViewState, Viewport};
use crate::picture::Moment;
use crate::picture::canvas::inspector::Inspection;

/// How far notices move up to leave the scale bar visible, in logical pixels.
const SCALE_BAR_HEIGHT: f32 = 24.0;

/// What the panels show. They change it only through requests.
#[derive(SystemParam)]
pub(super) struct AppState<'w> {
    pub(super) session: Res<'w, Session>,
    pub(super) selection: Res<'w, Selection>,
    pub(super) document: Res<'w, Document>,
    pub(super) playback: Res<'w, Playback>,
    pub(super) view_state: Res<'w, ViewState>,
    pub(super) preferences: Res<'w, Preferences>,
    pub(super) takes: Res<'w, Takes>,
    pub(super) sketch: Res<'w, WallSketch>,
    pub(super) presenting: Res<'w, PresentationMode>,
    notice: Res<'w, Notice>,
    broken: Res<'w, BrokenFile>,
    drag: Res<'w, Drag>,
    time: Res<'w, Time<Real>>,
}

/// What the panels keep for themselves between frames.
#[derive(SystemParam)]
pub(super) struct PanelStates<'w> {
    viewport: ResMut<'w, Viewport>,
    trees: ResMut<'w, TreePanel>,
    sidebar: ResMut<'w, SidebarState>,
    ron: ResMut<'w, RonText>,
}

/// All that is needed to draw one frame's panels. Each submodule adds one way to arrange them.
struct Panels<'a, 'w> {
    app: &'a AppState<'a>,
    moment: &'a Moment<'a>,
    inspection: Option<&'a Inspection>,
    own: PanelStates<'w>,
    out: Commands<'a, 'a>,
}

pub(super) fn show(
    mut contexts: EguiContexts,
    app: AppState,
    own: PanelStates,
    mut out: Commands,
) -> Result {
    let ctx = contexts.ctx_mut()?.clone();
    let AppState { session, view_state, .. } = &app;
    let options = view_state.options(session.scene(), app.preferences.theme);
    let moment = &Moment::new(&session.player, app.playback.lag, &session.styles, options)
        .with_focus(view_state.highlighted())
        .with_inspector(view_state.shown_stage().is_some())
        .with_comparisons(&session.comparisons);
    let inspection = view_state.inspection(moment.run);
    let mut panels =
        Panels { app: &app, moment, inspection: inspection.as_ref(), own, out: out.reborrow() };

    let builder = UiBuilder::new().layer_id(LayerId::background()).max_rect(ctx.viewport_rect());
    let root = &mut Ui::new(ctx.clone(), "window".into(), builder);
    if app.presenting.0 {
        panels.arrange_for_presenting(root);
    } else if screen::is_small(&ctx) {
        panels.arrange_for_phone(root);
    } else {
        panels.arrange_for_desktop(root);
    }
    panels.canvas(root);
    Ok(())
}

/// A panel's background, with `margin` above and below its contents.
fn frame(ui: &Ui, margin: i8) -> egui::Frame {
    let sides = if screen::is_small(ui.ctx()) { 8 } else { 12 };
    egui::Frame::NONE
        .fill(ui.visuals().panel_fill)
        .inner_margin(egui::Margin::symmetric(sides, margin))
}

impl Panels<'_, '_> {
    fn seconds(&self) -> f64 {
        frame_seconds(&self.app.time)
    }

    fn has_trees(&self) -> bool {
        self.app.preferences.trees && self.moment.look.layers.shows_trees()
    }

    /// Whether a lesson is withholding topics that it introduces later.
    fn is_withholding(&self) -> bool {
        self.moment.look.layers.withholds_anything()
    }

    /// The open tab. While a lesson withholds topics, that is only one that it or the user has opened.
    fn tab(&self) -> Option<Tab> {
        let view_state = &self.app.view_state;
        let is_wanted =
            !self.is_withholding() || view_state.is_tab_chosen || view_state.stage.is_some();
        view_state.scripted_tab().or(self.app.preferences.tab.filter(|_| is_wanted))
    }

    fn sidebar(&mut self, ui: &mut Ui, place: sidebar::Place) {
        sidebar::show(ui, self.app, self.moment, place, &mut self.own.sidebar, &mut self.out);
    }

    fn trees(&mut self, ui: &mut Ui) {
        let seconds = self.seconds();
        super::tree_panel::show(ui, self.moment, seconds, &mut self.own.trees, &mut self.out);
    }

    fn tab_contents(&mut self, ui: &mut Ui, tab: Tab) {
        tabs::show(ui, self.moment, tab, self.inspection, &mut self.out);
    }

    /// Fills what the panels have left with the canvas, and shows the banners over it.
    fn canvas(&mut self, root: &mut Ui) {
        let seconds = self.seconds();
        let Self { app, moment, inspection, ref mut own, ref mut out } = *self;
        let directives = app.session.origin().directives(moment.run.ticks());
        let mut overlays = canvas::Overlays {
            directives,
            inspection,
            selection: &app.selection,
            sketch: &app.sketch,
            drag: &app.drag,
            makes_room_for_hint: false,
            seconds,
        };
        // The hint takes clicks, so it must not cover walls, other panes or a scene with captions.
        let has_hint = app.preferences.hint
            && !app.presenting.0
            && !overlays.has_scale_bar(moment)
            && !app.session.is_comparing()
            && !app.session.has_paths()
            && app.session.origin().caption_ticks().next().is_none();
        overlays.makes_room_for_hint = has_hint && screen::is_small(root.ctx());
        let area = root.available_rect_before_wrap();
        canvas::show(root, moment, overlays, &mut own.viewport, out);

        let ctx = root.ctx();
        if !app.presenting.0 {
            if let Some((focus, view)) = app.view_state.focus.zip(own.viewport.panes.first())
                && moment.highlighted_disks().next().is_some()
            {
                canvas::cluster_card::show(ctx, moment, focus, *view);
            }
            canvas::banners::file_error(ctx, area, &app.broken, out);
        }
        let has_hint = has_hint && app.view_state.focus.is_none();
        let reserved = if overlays.has_scale_bar(moment) { SCALE_BAR_HEIGHT } else { 0.0 };
        let area = area.with_max_y(area.max.y - reserved);
        canvas::banners::notice(ctx, area, directives, &app.notice, &app.playback, has_hint, out);
    }
}
