//! The left panel, with sections for the scene, the strategy, the drive, the disks, the walls and the layers.

pub(super) mod disks;
pub(super) mod drive;
pub(super) mod layers;
pub(super) mod recording;
pub(super) mod scenes;
pub(super) mod strategy;
pub(super) mod walls;

use crate::app::view::SceneOpened;
use bevy::prelude::{App, On, ResMut, Resource};
use bevy_egui::egui::style::ScrollAnimation;
use bevy_egui::egui::{CollapsingHeader, ScrollArea, Ui};

use super::test_tags::{Tagged, tag_area};
use crate::scene::{Generator, SceneKind};

/// Values that the sidebar remembers but that are not part of the scene.
#[derive(Resource)]
pub(super) struct SidebarState {
    pub(super) scene_list: scenes::SceneList,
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
            scene_list: scenes::SceneList::default(),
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

/// A section that starts folded. It unfolds and scrolls into view when `is_needed` becomes true, as
/// when the user selects something that it edits.
pub(super) fn section(ui: &mut Ui, title: &str, is_needed: bool, contents: impl FnOnce(&mut Ui)) {
    let id = ui.id().with((title, "is needed"));
    let was_needed =
        ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or(id, false), is_needed));
    let unfolds = is_needed && !was_needed;
    let header = CollapsingHeader::new(title).open(unfolds.then_some(true));
    let section = header.show_unindented(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        ui.add_space(2.0);
        contents(ui);
        ui.separator();
    });
    let header = section.header_response.tag(title);
    // The section grows over several frames, so scroll in each of them.
    let (id, openness) = (id.with("openness"), section.openness);
    let before =
        ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or(id, openness), openness));
    if let Some(body) = section.body_response.filter(|_| unfolds || openness > before) {
        ui.scroll_to_rect_animation(header.rect.union(body.rect), None, ScrollAnimation::none());
    }
}
