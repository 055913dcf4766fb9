//! Everything in the window. The pictures come from `picture`; this lays them out and takes input.
//!
//! A panel is a function. It is given what it reads, its own scratch state if it has any, and `out`
//! for the requests that it sends.

mod canvas;
mod commands;
mod flight_windows;
mod fonts;
mod form;
mod help;
mod layout;
mod menu;
mod modifiers;
mod paint;
mod pointer;
mod presentation;
mod prompts;
mod sidebar;
mod style;
mod tabs;
mod tags;
mod take_window;
mod transport;
mod tree_panel;
mod trim;

use bevy::prelude::*;
use bevy::window::PrimaryWindow;
use bevy_egui::{EguiContexts, EguiPostUpdateSet, EguiPrimaryContextPass};

use super::editing::Session;
use super::files::Document;
use super::pace::Pace;
use super::requests::{self, Editor};
use super::view::{self, Viewer};
pub(super) use tags::Tags;

pub(super) fn plugin(app: &mut App) {
    let frame = (
        commands::take_keys,
        view::follow_scene,
        presentation::follow_screen,
        style::follow_theme,
        fonts::follow_text,
        canvas::follow_pointer,
        layout::show,
        take_window::show,
        flight_windows::show,
        help::show,
        prompts::show,
        end_gesture,
    );
    let after =
        (requests::keep_recording, requests::collect_flight, requests::watch_files, set_title);
    app.add_plugins((modifiers::plugin, canvas::plugin, sidebar::plugin, tree_panel::plugin))
        .add_systems(EguiPrimaryContextPass, frame.chain())
        .add_systems(PostUpdate, after.chain().after(EguiPostUpdateSet::EndPass));
}

/// A slider's drag or the typing of a label is one step for undo.
fn end_gesture(
    mut contexts: EguiContexts,
    viewer: Res<Viewer>,
    mut editor: Editor,
    mut pace: ResMut<Pace>,
) -> Result {
    let ctx = contexts.ctx_mut()?;
    if !ctx.input(|input| input.pointer.any_down()) && !ctx.text_edit_focused() {
        editor.commit();
    }
    pace.keep_up(viewer.hovered != viewer.focus);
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
        window.title = title;
    }
}
