//! Changes to how the scene is shown, and to which panels are open.

use bevy::prelude::*;

use super::TimeRequest;
use crate::app::editing::Session;
use crate::app::preferences::{Preferences, Tab};
use crate::app::view::{LetGo, Presenting, Viewer, Viewport};
use crate::picture::{Focus, Space};
use crate::scene::{Layers, PortalStage, ThemeName};

/// Whether the list of keys is open.
#[derive(Resource, Default)]
pub(in crate::app) struct Help(pub(in crate::app) bool);

#[derive(Event, Clone, Copy, Debug, PartialEq)]
pub(in crate::app) enum ViewRequest {
    Fit,
    /// The inspector's next stage.
    Inspect,
    PortalStage(Option<PortalStage>),
    Tab(Option<Tab>),
    Plots,
    /// Both side panels.
    Panels,
    Sidebar,
    Trees,
    TreesWidth(u16),
    Theme,
    Layers(Layers),
    Space(Space),
    /// Lights a cluster in the next frame.
    Light(Focus),
    /// Starts or ends a presentation.
    Present,
    EndPresenting,
    Help,
    CloseHelp,
    DismissHint,
}

pub(super) fn carry_out(
    request: On<ViewRequest>,
    session: Res<Session>,
    mut viewer: ResMut<Viewer>,
    mut viewport: ResMut<Viewport>,
    mut preferences: ResMut<Preferences>,
    (mut help, mut presenting): (ResMut<Help>, ResMut<Presenting>),
    mut commands: Commands,
) {
    match *request {
        ViewRequest::Fit => (viewport.manual, viewport.held) = (false, false),
        ViewRequest::Inspect => {
            let mut stages = PortalStage::all(session.run()).iter().copied();
            viewer.stage = stages.find(|&stage| Some(stage) > viewer.shown_stage());
            (preferences.trees, preferences.tab) = (true, Some(Tab::Portal));
            commands.trigger(TimeRequest::Pause);
        }
        ViewRequest::PortalStage(stage) => {
            viewer.stage = stage;
            if stage.is_some() {
                commands.trigger(TimeRequest::Pause);
            }
        }
        ViewRequest::Tab(tab) => {
            (preferences.tab, viewer.is_tab_chosen) = (tab, true);
            let stage = (tab == Some(Tab::Portal)).then_some(PortalStage::Centroids);
            commands.trigger(ViewRequest::PortalStage(stage));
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
            preferences.theme = match viewer.look(session.scene(), preferences.theme).theme {
                ThemeName::Dark => ThemeName::Light,
                ThemeName::Light => ThemeName::Dark,
            };
            viewer.theme = Some(preferences.theme);
        }
        ViewRequest::Layers(layers) => viewer.layers = Some(layers),
        ViewRequest::Space(space) => {
            (viewer.space, *viewport) = (Some(space), Viewport::default());
            commands.trigger(LetGo);
        }
        ViewRequest::Light(focus) => viewer.hovered = Some(focus),
        ViewRequest::Present => presenting.0 ^= true,
        ViewRequest::EndPresenting => presenting.0 &= help.0,
        ViewRequest::Help => help.0 ^= true,
        ViewRequest::CloseHelp => help.0 = false,
        ViewRequest::DismissHint => preferences.hint = false,
    }
}
