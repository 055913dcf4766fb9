//! Requests that change how the scene is shown and which panels are open.

use bevy::prelude::*;

use super::TimeRequest;
use crate::app::editing::Session;
use crate::app::preferences::{Preferences, Tab};
use crate::app::view::{CancelDrag, PresentationMode, ViewState, Viewport};
use crate::picture::{Focus, Space};
use crate::scene::{Layers, PortalStage, ThemeName};

/// Whether the help overlay is open.
#[derive(Resource, Default)]
pub(in crate::app) struct HelpOpen(pub(in crate::app) bool);

#[derive(Event, Clone, Copy, Debug, PartialEq)]
pub(in crate::app) enum ViewRequest {
    /// Makes the camera follow the disks again.
    Fit,
    /// Advances the portal inspector to its next stage.
    Inspect,
    PortalStage(Option<PortalStage>),
    Tab(Option<Tab>),
    /// Opens the sidebar, where it is a tab.
    SidebarTab,
    Plots,
    /// Shows or hides both side panels.
    Panels,
    Sidebar,
    Trees,
    TreesWidth(u16),
    Theme,
    Layers(Layers),
    Space(Space),
    /// Highlights a cluster in the next frame.
    Highlight(Focus),
    /// Toggles presentation mode.
    Present,
    /// Leaves presentation mode, unless the help overlay is open: Esc closes that first.
    EndPresenting,
    Help,
    CloseHelp,
    DismissHint,
}

pub(super) fn handle(
    request: On<ViewRequest>,
    session: Res<Session>,
    mut view_state: ResMut<ViewState>,
    mut viewport: ResMut<Viewport>,
    mut preferences: ResMut<Preferences>,
    (mut help, mut presenting): (ResMut<HelpOpen>, ResMut<PresentationMode>),
    mut commands: Commands,
) {
    match *request {
        ViewRequest::Fit => (viewport.manual, viewport.frozen) = (false, false),
        ViewRequest::Inspect => {
            let mut stages = PortalStage::all(session.run()).iter().copied();
            view_state.stage = stages.find(|&stage| Some(stage) > view_state.shown_stage());
            (preferences.trees, preferences.tab) = (true, Some(Tab::Portal));
            view_state.is_sidebar_tab_open = Some(false);
            commands.trigger(TimeRequest::Pause);
        }
        ViewRequest::PortalStage(stage) => {
            view_state.stage = stage;
            if stage.is_some() {
                commands.trigger(TimeRequest::Pause);
            }
        }
        ViewRequest::Tab(tab) => {
            (preferences.tab, view_state.is_tab_chosen) = (tab, true);
            view_state.is_sidebar_tab_open = Some(false);
            let stage = (tab == Some(Tab::Portal)).then_some(PortalStage::Centroids);
            commands.trigger(ViewRequest::PortalStage(stage));
        }
        ViewRequest::SidebarTab => {
            view_state.is_sidebar_tab_open = Some(true);
            view_state.stage = None;
        }
        ViewRequest::Plots => preferences.plots ^= true,
        ViewRequest::Panels => {
            let shown = !(preferences.sidebar || preferences.trees);
            (preferences.sidebar, preferences.trees) = (shown, shown);
        }
        ViewRequest::Sidebar => preferences.sidebar ^= true,
        ViewRequest::Trees => preferences.trees ^= true,
        ViewRequest::TreesWidth(width) => preferences.trees_width = width,
        ViewRequest::Theme => {
            preferences.theme = match view_state.options(session.scene(), preferences.theme).theme {
                ThemeName::Dark => ThemeName::Light,
                ThemeName::Light => ThemeName::Dark,
            };
            view_state.theme = Some(preferences.theme);
        }
        ViewRequest::Layers(layers) => view_state.layers = Some(layers),
        ViewRequest::Space(space) => {
            (view_state.space, *viewport) = (Some(space), Viewport::default());
            commands.trigger(CancelDrag);
        }
        ViewRequest::Highlight(focus) => view_state.hovered = Some(focus),
        ViewRequest::Present => presenting.0 ^= true,
        ViewRequest::EndPresenting => presenting.0 &= help.0,
        ViewRequest::Help => help.0 ^= true,
        ViewRequest::CloseHelp => help.0 = false,
        ViewRequest::DismissHint => preferences.hint = false,
    }
}
