//! The left panel, with sections for the scene, the strategy, the drive, the disks, the walls and the layers.

mod disks;
mod drive;
mod layers;
mod recording;
mod scenes;
mod strategy;
mod walls;

use crate::app::view::SceneOpened;
use bevy::prelude::{App, Commands, On, ResMut, Resource};
use bevy_egui::egui::style::ScrollAnimation;
use bevy_egui::egui::{CollapsingHeader, ScrollArea, Ui};

use super::layout::AppState;
use super::test_tags::{Tagged, tag_area};
use crate::picture::Moment;
use crate::scene::{Generator, SceneKind};

/// Values that the sidebar remembers but that are not part of the scene.
#[derive(Resource)]
pub(super) struct SidebarState {
    scene_list: scenes::SceneList,
    generator: Generator,
    /// The last speed limit, for when it is switched on again.
    speed: Option<f64>,
}

impl Default for SidebarState {
    fn default() -> Self {
        let text = "HELLO".to_owned();
        Self {
            generator: Generator { kind: SceneKind::Random, disks: Some(16), seed: 1, text },
            scene_list: scenes::SceneList::default(),
            speed: None,
        }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<SidebarState>().add_observer(
        |_: On<SceneOpened>, mut sidebar_state: ResMut<SidebarState>| sidebar_state.speed = None,
    );
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Panel,
    Tab,
}

pub(super) fn show(
    ui: &mut Ui,
    app: &AppState<'_>,
    moment: &Moment<'_>,
    place: Place,
    state: &mut SidebarState,
    out: &mut Commands,
) {
    let AppState { session, selection, document, sketch, view_state, .. } = app;
    tag_area(ui.ctx(), "sidebar", ui.max_rect());
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        // As a tab, the sidebar is short, so the list starts folded.
        if place == Place::Tab {
            section(ui, "Scenes", false, |ui| state.scene_list.show(ui, document, out));
        } else {
            ui.weak("Scenes");
            ui.scope(|ui| state.scene_list.show(ui, document, out));
            ui.separator();
        }
        scenes::about(ui, session.scene(), document);
        ui.separator();
        ui.weak("Strategy");
        strategy::choice(ui, session, out);
        recording::show(ui, session, out);
        ui.separator();
        ui.spacing_mut().item_spacing.y = 1.0;
        section(ui, "Margins and speed", false, |ui| {
            strategy::margins_and_speed(ui, moment.run, &mut state.speed, out)
        });
        section(ui, "Drive", false, |ui| drive::show(ui, moment.run, out));
        section(ui, "Layers", false, |ui| {
            layers::show(ui, session.scene(), moment, view_state.has_user_choices(), out)
        });
        section(ui, "Side by side", false, |ui| strategy::compare(ui, session, out));
        section(ui, "Disks", !selection.disks.is_empty(), |ui| {
            disks::show(ui, session, selection, moment.look.theme, out)
        });
        let is_editing_walls = selection.wall.is_some() || sketch.tool.is_some();
        section(ui, "Walls", is_editing_walls, |ui| {
            walls::show(ui, session, selection, sketch, out)
        });
        section(ui, "New scene", false, |ui| scenes::generator(ui, &mut state.generator, out));
    });
}

/// A section that starts folded. It unfolds and scrolls into view when `is_needed` becomes true, as
/// when the user selects something that it edits.
fn section(ui: &mut Ui, title: &str, is_needed: bool, contents: impl FnOnce(&mut Ui)) {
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
