//! The app, on the desktop and in a browser: Bevy plugins for playback, editing, files, recording and the egui panels.
//!
//! The panels (`ui`) read the app's state and send `requests`, which change it. The open scene and
//! its simulation live in `editing::Session`.

mod background_job;
#[cfg(target_family = "wasm")]
mod browser;
mod editing;
mod files;
mod flight_forms;
mod frame_pacing;
mod icon;
#[cfg(target_os = "macos")]
mod macos;
mod notice;
mod playback;
mod preferences;
mod prefetch;
mod recording;
mod render;
mod requests;
mod shutdown;
#[cfg(not(target_family = "wasm"))]
mod startup_errors;
mod test_report;
mod ui;
mod view;
mod window;

use std::path::PathBuf;

use bevy::log::{Level, LogPlugin};
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use editing::Session;
use files::Document;

use crate::platform::console;
use crate::scene::{SceneError, built_in_names};

/// Opens the window on a scene and blocks until it closes. Returns a message for the user if an
/// error closed it.
#[cfg(not(target_family = "wasm"))]
pub(crate) fn run(
    scene: Option<PathBuf>,
    paths_and_radius: Option<(PathBuf, Option<f64>)>,
    paused: bool,
    report: Option<PathBuf>,
) -> Result<Option<String>, SceneError> {
    let document = match (scene, paths_and_radius) {
        (scene, Some((paths, radius))) => {
            Document::with_paths(scene.as_deref(), &paths, radius, &default())?
        }
        (Some(argument), None) => Document::find(&argument)?,
        (None, None) => first_document()?,
    };
    let mut app = App::new();
    app.add_plugins(startup_errors::plugin);
    add_plugins(&mut app, document, paused, report);
    Ok(app.run().is_error().then(shutdown::explanation))
}

/// The scene that opens if no other is asked for.
fn first_document() -> Result<Document, SceneError> {
    Document::built_in(built_in_names().next().unwrap_or_default())
}

/// Adds all that the desktop and the browser share.
fn add_plugins(app: &mut App, document: Document, paused: bool, report: Option<PathBuf>) {
    let engine = DefaultPlugins
        .set(WindowPlugin {
            primary_window: Some(window::primary(preferences::load().size)),
            close_when_requested: false,
            ..default()
        })
        .set(LogPlugin {
            level: Level::ERROR,
            filter: "wgpu_hal=off,sctk_adwaita=off".to_owned(),
            ..default()
        })
        .add_before::<RenderPlugin>(render::AdapterPlugin)
        .disable::<RenderPlugin>();
    // `shutdown` handles Ctrl-C, and the other signals too.
    #[cfg(not(target_family = "wasm"))]
    let engine = engine.disable::<bevy::app::TerminalCtrlCHandlerPlugin>();
    let engine = if console::is_closed() { engine.disable::<LogPlugin>() } else { engine };
    app.add_plugins((engine, render::DrawingPlugin))
        .insert_resource(Session::new(document.scene().clone()))
        .insert_resource(document)
        .init_resource::<recording::Takes>()
        .add_plugins(flight_forms::plugin)
        .add_plugins((
            icon::plugin,
            window::plugin,
            #[cfg(target_os = "macos")]
            macos::plugin,
            shutdown::plugin,
            preferences::plugin,
            playback::plugin(paused),
            files::plugin,
            notice::plugin,
            view::plugin,
            requests::plugin,
            ui::plugin,
            frame_pacing::plugin,
            test_report::plugin(report),
        ));
}
