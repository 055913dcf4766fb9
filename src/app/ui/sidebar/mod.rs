//! The left panel: the scene, the controller's settings, the selection and the layers.

pub(super) mod disks;
pub(super) mod scenes;
pub(super) mod settings;
pub(super) mod view;
pub(super) mod walls;

use crate::app::view::SceneOpened;
use bevy::prelude::{App, On, ResMut, Resource};
use bevy_egui::egui::{CollapsingHeader, ScrollArea, Ui};

use super::tags::{Tagged, tag_area};
use crate::scene::{Generator, SceneKind};

/// What is typed or chosen here, but not in force.
#[derive(Resource)]
pub(super) struct Forms {
    pub(super) generator: Generator,
    /// The last speed limit, for when it is switched on again.
    pub(super) speed: Option<f64>,
    /// Whether this panel is the open tab, in a window too narrow to give it a place of its own.
    pub(super) is_open_tab: bool,
}

impl Default for Forms {
    fn default() -> Self {
        let text = "HELLO".to_owned();
        Self {
            generator: Generator { kind: SceneKind::Random, disks: Some(16), seed: 1, text },
            speed: None,
            is_open_tab: true,
        }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Forms>()
        .add_observer(|_: On<SceneOpened>, mut forms: ResMut<Forms>| forms.speed = None);
}

pub(super) fn scroll(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    tag_area(ui.ctx(), "sidebar", ui.max_rect());
    ScrollArea::vertical().auto_shrink(false).show(ui, contents);
}

pub(super) fn section(ui: &mut Ui, title: &str, open: bool, contents: impl FnOnce(&mut Ui)) {
    ui.separator();
    let header = CollapsingHeader::new(title).default_open(open).show_unindented(ui, contents);
    header.header_response.tag(title);
}
