//! The left panel, with sections for the scene, the strategy, the disks, the walls and the layers.

pub(super) mod disks;
pub(super) mod layers;
pub(super) mod scenes;
pub(super) mod strategy;
pub(super) mod walls;

use crate::app::view::SceneOpened;
use bevy::prelude::{App, On, ResMut, Resource};
use bevy_egui::egui::{CollapsingHeader, ScrollArea, Ui};

use super::test_tags::{Tagged, tag_area};
use crate::scene::{Generator, SceneKind};

/// Values that the sidebar remembers but that are not part of the scene.
#[derive(Resource)]
pub(super) struct SidebarState {
    pub(super) generator: Generator,
    /// The last speed limit, for when it is switched on again.
    pub(super) speed: Option<f64>,
    /// Whether the sidebar is the open tab. Used when the window is too narrow for a separate
    /// panel.
    pub(super) is_open_tab: bool,
}

impl Default for SidebarState {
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
    app.init_resource::<SidebarState>().add_observer(
        |_: On<SceneOpened>, mut sidebar_state: ResMut<SidebarState>| sidebar_state.speed = None,
    );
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
