//! The user interface: lays out the panels and handles input. The `picture` module decides what the
//! canvas, trees and plots contain.
//!
//! Each panel is a function. Its arguments are the state that it reads, any temporary state of its
//! own, and `out`, through which it sends requests.

mod canvas;
mod commands;
mod dialog_widgets;
#[cfg(not(target_family = "wasm"))]
mod file_dialog;
mod flight_windows;
mod fonts;
mod help;
mod layout;
mod menu;
mod modifier_keys;
mod paint;
mod playback_bar;
mod pointer;
mod presentation;
mod prompts;
mod ron_panel;
mod screen;
mod sidebar;
mod step_bar;
mod style;
mod tabs;
mod take_preview;
mod take_window;
mod test_tags;
mod tree_panel;

use bevy::prelude::*;
use bevy::window::PrimaryWindow;
use bevy_egui::{EguiContexts, EguiPostUpdateSet, EguiPrimaryContextPass};

use super::editing::Session;
use super::files::{self, Document};
use super::frame_pacing::FramePacing;
use super::requests::{self, Editor};
use super::view::{self, ViewState};
pub(super) use test_tags::Tags;

pub(super) fn plugin(app: &mut App) {
    let frame = (
        commands::handle_keys,
        view::sync_with_scene,
        presentation::scale_to_screen,
        style::sync_sizes,
        style::sync_theme,
        fonts::load_needed_fonts,
        canvas::handle_pointer,
        files::follow_scene,
        layout::show,
        take_window::show,
        flight_windows::show,
        help::show,
        #[cfg(not(target_family = "wasm"))]
        file_dialog::show,
        prompts::show,
        end_gesture,
    );
    let after = (
        requests::update_recording,
        requests::poll_export,
        requests::watch_files,
        requests::watch_typing,
        requests::offer_direct,
        set_title,
    );
    app.add_plugins((modifier_keys::plugin, canvas::plugin, sidebar::plugin, tree_panel::plugin))
        .add_systems(EguiPrimaryContextPass, frame.chain())
        .add_systems(PostUpdate, after.chain().after(EguiPostUpdateSet::EndPass));
}

/// Commits the current edit once no button is down and no text field has focus, so that a slider
/// drag or a typed label is one undo step.
fn end_gesture(
    mut contexts: EguiContexts,
    view_state: Res<ViewState>,
    mut editor: Editor,
    mut pace: ResMut<FramePacing>,
) -> Result {
    let ctx = contexts.ctx_mut()?;
    if !ctx.input(|input| input.pointer.any_down()) && !ctx.text_edit_focused() {
        editor.commit();
    }
    pace.request_frame_if(view_state.hovered != view_state.focus);
    Ok(())
}

fn set_title(
    session: Res<Session>,
    document: Res<Document>,
    mut window: Single<&mut Window, With<PrimaryWindow>>,
) {
    let mark = if document.differs_from(session.scene()) { "*" } else { "" };
    let title = format!("{}{mark} - hiernav", document.title());
    if window.title != title {
        #[cfg(target_family = "wasm")]
        crate::platform::page::set_title(&title);
        window.title = title;
    }
}
