//! How the user is looking at the scene. A newly opened scene starts with the defaults.

mod viewport;

use std::sync::Arc;

use bevy::prelude::*;

use super::editing::{Selection, Session, Sketch, building};
use super::preferences::{Preferences, Tab};
use crate::picture::canvas::inspector::Inspection;
use crate::picture::{Focus, Space, ViewOptions, focus_on};
use crate::scene::{Layers, PortalStage, Scene, ThemeName};
use crate::sim::Simulation;
pub(super) use viewport::Viewport;

/// Ends whatever drag is under way, since what it holds may be gone.
#[derive(Event)]
pub(super) struct LetGo;

/// Another scene has taken the place of the last.
#[derive(Event)]
pub(super) struct SceneOpened;

/// Whether the window fills the screen, with only what an presentation should see.
#[derive(Resource, Default)]
pub(super) struct Presenting(pub(super) bool);

#[derive(Resource, Default)]
pub(super) struct Viewer {
    /// The user's choices, which overrule the scene's.
    pub(super) theme: Option<ThemeName>,
    pub(super) layers: Option<Layers>,
    pub(super) space: Option<Space>,
    /// The layers that the scene asked for last; when they change, they rule again.
    cued_layers: Option<Layers>,
    /// The inspector's stage, by the user's choice and by the scene's.
    pub(super) stage: Option<PortalStage>,
    cued_stage: Option<PortalStage>,
    /// The tab that the scene asks for, and whether the user has since chosen another.
    cued_tab: Option<Tab>,
    pub(super) is_tab_chosen: bool,
    cued_focus: Option<Focus>,
    /// What the pointer is on in this frame, and what it has been found on for the next.
    pub(super) focus: Option<Focus>,
    pub(super) hovered: Option<Focus>,
    /// The scene whose disks all of the above refer to.
    origin: Option<Arc<Scene>>,
}

impl Viewer {
    pub(super) fn look(&self, scene: &Scene, preferred: ThemeName) -> ViewOptions {
        let usual = ViewOptions::of(scene, preferred);
        ViewOptions {
            theme: self.theme.unwrap_or(usual.theme),
            layers: self.layers.or(self.cued_layers).unwrap_or(usual.layers),
            space: self.space(scene),
        }
    }

    pub(super) fn space(&self, scene: &Scene) -> Space {
        let usual = ViewOptions::of(scene, ThemeName::default()).space;
        self.space.filter(|space| space.dimension == usual.dimension).unwrap_or(usual)
    }

    pub(super) fn has_choices(&self) -> bool {
        self.theme.is_some() || self.layers.is_some() || self.space.is_some()
    }

    pub(super) fn inspection(&self, run: &Simulation) -> Option<Inspection> {
        Inspection::new(run, self.shown_stage()?)
    }

    pub(super) fn shown_stage(&self) -> Option<PortalStage> {
        self.stage.or(self.cued_stage)
    }

    pub(super) fn lit(&self) -> Option<Focus> {
        self.focus.or(self.cued_focus)
    }

    pub(super) fn cued_tab(&self) -> Option<Tab> {
        self.cued_tab.filter(|_| !self.is_tab_chosen)
    }

    pub(super) fn shows_tree_space(&self, preferences: &Preferences) -> bool {
        self.cued_tab().or(preferences.tab.filter(|_| preferences.trees)) == Some(Tab::TreeSpace)
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Viewer>()
        .init_resource::<Presenting>()
        .init_resource::<Viewport>()
        .init_resource::<Selection>()
        .init_resource::<Sketch>()
        .add_observer(reset);
}

fn reset(_: On<SceneOpened>, mut commands: Commands) {
    commands.insert_resource(Viewer::default());
    commands.insert_resource(Viewport::default());
    commands.insert_resource(Selection::default());
    commands.insert_resource(Sketch::default());
    commands.trigger(LetGo);
}

/// Drops what refers to disks that are gone, and takes up the scene's directives.
pub(super) fn follow_scene(
    session: Res<Session>,
    mut viewer: ResMut<Viewer>,
    mut viewport: ResMut<Viewport>,
    mut selection: ResMut<Selection>,
    mut commands: Commands,
) {
    let origin = session.origin();
    viewer.focus = viewer.hovered.take();
    let shape =
        |scene: &Scene| (scene.problem().start.disk_count(), scene.problem().start.dimension());
    if viewer.origin.replace(origin.clone()).is_some_and(|old| shape(&old) != shape(origin)) {
        viewer.focus = None;
        viewport.forget(shape(origin).1);
        selection.disks.retain(|disk| disk.index() < shape(origin).0);
        commands.trigger(LetGo);
    }
    selection
        .wall
        .take_if(|part| building::shape_of(&session.run().world().environment, *part).is_none());
    let directives = origin.directives(session.run().ticks());
    if std::mem::replace(&mut viewer.cued_layers, directives.layers) != directives.layers {
        viewer.layers = None;
    }
    let tab =
        directives.stage.map(|_| Tab::Portal).or(directives.tree_space.then_some(Tab::TreeSpace));
    viewer.is_tab_chosen &= std::mem::replace(&mut viewer.cued_tab, tab) == tab;
    (viewer.cued_stage, viewer.cued_focus) =
        (directives.stage, focus_on(session.run(), directives.light));
}
