//! The state that the panels share.

use std::collections::BTreeMap;
use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui;

use super::canvas::Viewport;
use super::command::{self, Command};
use super::filing::Filing;
use super::style;
use crate::app::editing::{Selection, Session};
use crate::app::files::{Document, Watcher};
use crate::app::notice::Notice;
use crate::app::pace::Pace;
use crate::app::playback::Playback;
use crate::app::preferences::Preferences;
use crate::app::recording::Studio;
use crate::picture::canvas::inspector::Stage;
use crate::picture::trees::TreePair;
use crate::picture::{Focus, Look, Moment, Space, Theme};
use crate::scene::{Kind, Layers, Random, Recipe, Scene, ThemeName};
use crate::sim::Action;
use crate::tree::Cluster;

/// How the user is looking at the scene. A newly opened scene starts with the default.
#[derive(Resource, Default)]
pub(in crate::app) struct Viewer {
    pub(in crate::app) viewport: Viewport,
    pub(super) trees: Option<TreePair>,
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
    /// The subtree of the goal tree that is being dragged.
    pub(super) grafting: Option<Cluster>,
    /// The scene whose disks all of the above refer to.
    origin: Option<Arc<Scene>>,
}

/// What is typed or chosen in the panels, but not yet acted on.
#[derive(Resource)]
pub(in crate::app) struct Forms {
    pub(super) commands: Vec<Command>,
    pub(super) recipe: Recipe,
    pub(super) newick: String,
    pub(super) random: Random,
    pub(in crate::app) help: bool,
    styled: Option<ThemeName>,
}

impl Default for Forms {
    fn default() -> Self {
        let recipe =
            Recipe { kind: Kind::Random, disks: Some(16), seed: 1, text: "HELLO".to_owned() };
        Self {
            commands: Vec::new(),
            recipe,
            newick: String::new(),
            random: Random(1),
            help: false,
            styled: None,
        }
    }
}

/// Where the main controls are, by name, for the window tests to click on.
#[derive(Resource, Default)]
pub(in crate::app) struct Landmarks(pub(in crate::app) BTreeMap<String, egui::Rect>);

#[derive(SystemParam)]
pub(in crate::app) struct Workspace<'w> {
    pub(in crate::app) session: ResMut<'w, Session>,
    pub(in crate::app) document: ResMut<'w, Document>,
    pub(in crate::app) playback: ResMut<'w, Playback>,
    pub(in crate::app) selection: ResMut<'w, Selection>,
    pub(in crate::app) viewer: ResMut<'w, Viewer>,
    pub(in crate::app) filing: ResMut<'w, Filing>,
    pub(in crate::app) studio: ResMut<'w, Studio>,
    pub(in crate::app) notice: ResMut<'w, Notice>,
    pub(in crate::app) landmarks: ResMut<'w, Landmarks>,
    pub(in crate::app) forms: ResMut<'w, Forms>,
    pub(super) preferences: ResMut<'w, Preferences>,
    pub(super) pace: ResMut<'w, Pace>,
    pub(super) watcher: Res<'w, Watcher>,
    pub(super) exit: MessageWriter<'w, AppExit>,
    time: Res<'w, Time<Real>>,
}

impl Workspace<'_> {
    pub(in crate::app) fn look(&self) -> Look {
        let (viewer, usual) =
            (&self.viewer, Look::of(self.session.scene(), self.preferences.theme));
        Look {
            theme: viewer.theme.unwrap_or(usual.theme),
            layers: viewer.layers.or(viewer.cued_layers).unwrap_or(usual.layers),
            space: viewer
                .space
                .filter(|space| space.dimension == usual.space.dimension)
                .unwrap_or(usual.space),
        }
    }

    pub(super) fn theme(&self) -> &'static Theme {
        Theme::named(self.look().theme)
    }

    pub(super) fn moment(&self) -> Moment<'_> {
        Moment::new(&self.session.player, self.playback.behind, &self.session.styles, self.look())
            .with_focus(self.viewer.focus)
    }

    /// The time since the last frame, but not a whole spell of rest.
    pub(super) fn seconds(&self) -> f64 {
        self.time.delta_secs_f64().min(0.25)
    }

    pub(in crate::app) fn is_unsaved(&self) -> bool {
        self.document.differs_from(self.session.scene())
    }

    pub(super) fn ask(&mut self, command: Command) {
        self.forms.commands.push(command);
    }

    pub(super) fn act(&mut self, action: Action) {
        let done = self.session.act(action);
        self.notice.check(done);
    }

    pub(super) fn commit(&mut self) {
        let done = self.session.commit();
        self.notice.check(done.map_err(|error| {
            format!("The run has this change, but the scene cannot take it: {error}")
        }));
    }

    /// Notes where a control is, and passes it on.
    pub(super) fn mark(&mut self, name: &str, response: egui::Response) -> egui::Response {
        self.landmarks.0.insert(name.to_owned(), response.rect);
        response
    }

    pub(super) fn prepare(&mut self, ctx: &egui::Context) {
        self.landmarks.0.clear();
        let (origin, viewer) = (self.session.origin(), &mut *self.viewer);
        viewer.focus = viewer.hovered.take();
        let shape =
            |scene: &Scene| (scene.problem().start.disk_count(), scene.problem().start.dimension());
        if viewer.origin.replace(origin.clone()).is_some_and(|old| shape(&old) != shape(origin)) {
            (viewer.focus, viewer.grafting) = (None, None);
            viewer.viewport.forget(shape(origin).1);
            self.selection.disks.retain(|disk| disk.index() < shape(origin).0);
        }
        let cued = origin.cues(self.session.run().ticks()).layers;
        if std::mem::replace(&mut viewer.cued_layers, cued) != cued {
            viewer.layers = None;
        }
        let theme = self.look().theme;
        match self.forms.styled.replace(theme) {
            None => style::install(ctx, theme),
            Some(old) if old != theme => style::apply(ctx, theme),
            Some(_) => {}
        }
        if !self.filing.is_open() {
            let while_typing = [Command::Open, Command::Save, Command::SaveAs, Command::Quit];
            self.forms.commands.extend(
                command::pressed(ctx)
                    .into_iter()
                    .filter(|command| !ctx.text_edit_focused() || while_typing.contains(command)),
            );
        }
    }

    pub(super) fn conclude(&mut self, ctx: &egui::Context) {
        // A slider's drag or the typing of a label is one step for undo.
        if !ctx.input(|input| input.pointer.any_down()) && !ctx.text_edit_focused() {
            self.commit();
        }
        let commands = std::mem::take(&mut self.forms.commands);
        self.pace.keep_up(!commands.is_empty() || self.viewer.hovered != self.viewer.focus);
        commands.into_iter().for_each(|command| self.perform(command));
    }
}
