//! View state: the theme, layers, axes, highlighted cluster and camera. Opening a scene resets it.

mod viewport;

use std::sync::Arc;

use bevy::prelude::*;

use super::editing::{Selection, Session, WallSketch, walls};
use super::preferences::{Preferences, Tab};
use crate::picture::canvas::inspector::Inspection;
use crate::picture::{Focus, Space, ViewOptions, focus_on};
use crate::scene::{Layers, PortalStage, Scene, ThemeName};
use crate::sim::Simulation;
pub(super) use viewport::Viewport;

/// Cancels any drag in progress, because the dragged object may no longer exist.
#[derive(Event)]
pub(super) struct CancelDrag;

/// Sent when another scene has replaced the open one.
#[derive(Event)]
pub(super) struct SceneOpened;

/// Whether the window is full screen and shows only the canvas, the trees and the caption.
#[derive(Resource, Default)]
pub(super) struct PresentationMode(pub(super) bool);

/// The user's view choices, and those of the scene's view directives (the `scripted_` fields). The
/// user's take precedence.
#[derive(Resource, Default)]
pub(super) struct ViewState {
    /// The user's choices of theme, layers and axes. `None` leaves the choice to the scene.
    pub(super) theme: Option<ThemeName>,
    pub(super) layers: Option<Layers>,
    pub(super) space: Option<Space>,
    /// The layers that the scene last requested. A new request clears the user's choice.
    scripted_layers: Option<Layers>,
    /// The portal inspector's stage, as chosen by the user and by the scene.
    pub(super) stage: Option<PortalStage>,
    scripted_stage: Option<PortalStage>,
    /// The tab that the scene requests, and whether the user has since chosen another.
    pub(super) scripted_tab: Option<Tab>,
    pub(super) is_tab_chosen: bool,
    /// Where the sidebar is a tab, whether the user has opened it, or another one. `None` until the user
    /// chooses, and again when the scene requests a tab.
    pub(super) is_sidebar_tab_open: Option<bool>,
    pub(super) scripted_focus: Option<Focus>,
    /// The cluster under the pointer, which this frame highlights.
    pub(super) focus: Option<Focus>,
    /// The cluster found under the pointer while drawing this frame. It is the next frame's
    /// `focus`.
    pub(super) hovered: Option<Focus>,
    /// The scene that the disk and cluster indices above refer to.
    origin: Option<Arc<Scene>>,
}

impl ViewState {
    /// The view options in effect. `preferred` is the theme from the user's preferences.
    pub(super) fn options(&self, scene: &Scene, preferred: ThemeName) -> ViewOptions {
        let defaults = ViewOptions::of(scene, preferred);
        ViewOptions {
            theme: self.theme.unwrap_or(defaults.theme),
            layers: self.layers.or(self.scripted_layers).unwrap_or(defaults.layers),
            space: self.space(scene),
        }
    }

    /// The axes or 3D view in effect.
    pub(super) fn space(&self, scene: &Scene) -> Space {
        let defaults = ViewOptions::of(scene, ThemeName::default()).space;
        self.space.filter(|space| space.dimension == defaults.dimension).unwrap_or(defaults)
    }

    pub(super) fn has_user_choices(&self) -> bool {
        self.theme.is_some() || self.layers.is_some() || self.space.is_some()
    }

    pub(super) fn inspection(&self, run: &Simulation) -> Option<Inspection> {
        Inspection::new(run, self.shown_stage()?)
    }

    pub(super) fn shown_stage(&self) -> Option<PortalStage> {
        self.stage.or(self.scripted_stage)
    }

    /// The highlighted cluster: the one under the pointer, or else the scene's choice.
    pub(super) fn highlighted(&self) -> Option<Focus> {
        self.focus.or(self.scripted_focus)
    }

    pub(super) fn scripted_tab(&self) -> Option<Tab> {
        self.scripted_tab.filter(|_| !self.is_tab_chosen)
    }

    pub(super) fn shows_tree_space(&self, preferences: &Preferences) -> bool {
        self.scripted_tab().or(preferences.tab.filter(|_| preferences.trees))
            == Some(Tab::TreeSpace)
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<ViewState>()
        .init_resource::<PresentationMode>()
        .init_resource::<Viewport>()
        .init_resource::<Selection>()
        .init_resource::<WallSketch>()
        .add_observer(reset);
}

fn reset(_: On<SceneOpened>, mut commands: Commands) {
    commands.insert_resource(ViewState::default());
    commands.insert_resource(Viewport::default());
    commands.insert_resource(Selection::default());
    commands.insert_resource(WallSketch::default());
    commands.trigger(CancelDrag);
}

/// Drops references to disks and walls that were removed, and applies the scene's view directives.
/// Drawing ends when the view leaves the xy plane.
pub(super) fn sync_with_scene(
    session: Res<Session>,
    mut view_state: ResMut<ViewState>,
    mut viewport: ResMut<Viewport>,
    (mut selection, mut sketch): (ResMut<Selection>, ResMut<WallSketch>),
    mut commands: Commands,
) {
    let origin = session.origin();
    view_state.focus = view_state.hovered.take();
    let shape =
        |scene: &Scene| (scene.problem().start.disk_count(), scene.problem().start.dimension());
    if view_state.origin.replace(origin.clone()).is_some_and(|old| shape(&old) != shape(origin)) {
        view_state.focus = None;
        viewport.forget_disks(shape(origin).1);
        selection.disks.retain(|disk| disk.index() < shape(origin).0);
        commands.trigger(CancelDrag);
    }
    selection
        .wall
        .take_if(|part| walls::shape_of(&session.run().world().environment, *part).is_none());
    if sketch.tool.is_some() && !view_state.space(session.scene()).is_from_above() {
        (sketch.tool, sketch.corners) = (None, Vec::new());
    }
    let directives = origin.directives(session.run().ticks());
    if std::mem::replace(&mut view_state.scripted_layers, directives.layers) != directives.layers {
        view_state.layers = None;
    }
    let tab =
        directives.stage.map(|_| Tab::Portal).or(directives.tree_space.then_some(Tab::TreeSpace));
    if std::mem::replace(&mut view_state.scripted_tab, tab) != tab {
        view_state.is_tab_chosen = false;
        view_state.is_sidebar_tab_open.take_if(|_| tab.is_some());
    }
    (view_state.scripted_stage, view_state.scripted_focus) =
        (directives.stage, focus_on(session.run(), directives.light));
}
