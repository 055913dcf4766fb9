//! How the user is looking at the scene. A newly opened scene starts with the defaults.

mod viewport;

use std::sync::Arc;

use bevy::prelude::*;

use super::editing::{Selection, Session, Sketch, building};
use crate::picture::canvas::inspector::{Inspection, Stage};
use crate::picture::{Focus, Look, Space};
use crate::scene::{Layers, Scene, ThemeName};
use crate::sim::Simulation;
pub(super) use viewport::Viewport;

/// Ends whatever drag is under way, since what it holds may be gone.
#[derive(Event)]
pub(super) struct LetGo;

/// Another scene has taken the place of the last.
#[derive(Event)]
pub(super) struct SceneOpened;

#[derive(Resource, Default)]
pub(super) struct Viewer {
    /// The user's choices, which overrule the scene's.
    pub(super) theme: Option<ThemeName>,
    pub(super) layers: Option<Layers>,
    pub(super) space: Option<Space>,
    /// The layers that the scene asked for last; when they change, they rule again.
    cued_layers: Option<Layers>,
    pub(super) stage: Option<Stage>,
    /// What is lit in this frame, and what the pointer has been found on for the next.
    pub(super) focus: Option<Focus>,
    pub(super) hovered: Option<Focus>,
    /// The scene whose disks all of the above refer to.
    origin: Option<Arc<Scene>>,
}

impl Viewer {
    pub(super) fn look(&self, scene: &Scene, preferred: ThemeName) -> Look {
        let usual = Look::of(scene, preferred);
        Look {
            theme: self.theme.unwrap_or(usual.theme),
            layers: self.layers.or(self.cued_layers).unwrap_or(usual.layers),
            space: self.space(scene),
        }
    }

    pub(super) fn space(&self, scene: &Scene) -> Space {
        let usual = Look::of(scene, ThemeName::default()).space;
        self.space.filter(|space| space.dimension == usual.dimension).unwrap_or(usual)
    }

    pub(super) fn has_choices(&self) -> bool {
        self.theme.is_some() || self.layers.is_some() || self.space.is_some()
    }

    pub(super) fn inspection(&self, run: &Simulation) -> Option<Inspection> {
        Inspection::new(run, self.stage?)
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Viewer>()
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

/// Drops what refers to disks that are gone, and takes up the scene's cues.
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
    selection.wall.take_if(|part| building::shape_of(&session.run().world().site, *part).is_none());
    let cued = origin.cues(session.run().ticks()).layers;
    if std::mem::replace(&mut viewer.cued_layers, cued) != cued {
        viewer.layers = None;
    }
}
