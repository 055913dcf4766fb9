//! Draws the modal questions and the file dialog, and receives files dropped on the window.

use std::path::PathBuf;

use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::egui::{self, Key};
use egui_file_dialog::{DialogState, FileDialog};

use super::test_tags::Tagged;
use crate::app::files::{Document, PathField, Prompt, Purpose, Question};
use crate::app::requests::FileRequest;
use crate::formats::input::{self, FileSystem};
use crate::wording;

pub(super) fn show(
    mut contexts: EguiContexts,
    prompt: Res<Prompt>,
    document: Res<Document>,
    mut dialog: Local<Option<FileDialog>>,
    mut out: Commands,
) -> Result {
    let ctx = contexts.ctx_mut()?;
    let request = match &*prompt {
        Prompt::Question(question) => ask(ctx, &question.title(&document), question),
        Prompt::File(purpose) => {
            let size =
                (ctx.viewport_rect().size() - egui::vec2(40.0, 90.0)).min(egui::vec2(650.0, 370.0));
            match dialog
                .get_or_insert_with(|| file_dialog(&document, purpose, size))
                .update(ctx)
                .state()
            {
                // Escape is handled here, since the dialog would use the first press to leave its
                // text field.
                DialogState::Open if !ctx.input(|state| state.key_pressed(Key::Escape)) => {
                    return Ok(());
                }
                DialogState::Picked(path) => Some(FileRequest::Picked(path.clone())),
                _ => Some(FileRequest::Cancel),
            }
        }
        Prompt::None => {
            let dropped = ctx.input(|state| {
                Vec::from_iter(state.raw.dropped_files.iter().map(|file| file.path().to_owned()))
            });
            requests_for_drop(dropped).into_iter().for_each(|request| out.trigger(request));
            None
        }
    };
    *dialog = None;
    request.into_iter().for_each(|request| out.trigger(request));
    Ok(())
}

/// Two formations go to the import dialog, and recorded paths play on a map or a scene that comes with them.
/// Of any other files, only the first is opened.
fn requests_for_drop(files: Vec<PathBuf>) -> Vec<FileRequest> {
    let (paths, mut others): (Vec<_>, Vec<_>) =
        files.into_iter().partition(|file| input::is_paths_file(file, &FileSystem));
    let are_formations = others.iter().all(|file| input::is_formation(file, &FileSystem));
    // A ROS map may come with its image.
    others.sort_by_key(|file| {
        !are_formations && file.extension().is_none_or(|extension| extension != "yaml")
    });
    match (&others[..], paths.first()) {
        ([scene, ..], Some(paths)) => {
            vec![FileRequest::LoadWithPaths(scene.clone(), paths.clone())]
        }
        (_, Some(paths)) => vec![FileRequest::Load(paths.clone())],
        _ => others
            .into_iter()
            .take(if are_formations { 2 } else { 1 })
            .map(FileRequest::Load)
            .collect(),
    }
}

/// Shows a question. Enter chooses the first answer, and Escape cancels.
fn ask(ctx: &egui::Context, title: &str, question: &Question) -> Option<FileRequest> {
    let ((text, answers), mut answer) = (question.wording(), None);
    let modal = super::style::modal(ctx, "question").show(ctx, |ui| {
        ui.set_width(340.0);
        ui.heading(wording::shortened(title, 36));
        ui.label(text);
        ui.add_space(8.0);
        ui.horizontal(|ui| {
            for (index, &name) in answers.iter().enumerate() {
                let entered = index == 0
                    && ui.input(|state| state.key_pressed(Key::Enter))
                    && ui.memory(|memory| memory.focused().is_none());
                let button = ui.add(egui::Button::new(name).selected(index == 0)).tag(name);
                if button.clicked() || entered {
                    answer = Some(FileRequest::Answer(index));
                }
            }
        });
    });
    answer.or_else(|| modal.should_close().then_some(FileRequest::Cancel))
}

/// A file dialog that starts in the scene's folder, with the filter or default name for `purpose`.
fn file_dialog(document: &Document, purpose: &Purpose, size: egui::Vec2) -> FileDialog {
    let dialog = FileDialog::new()
        .initial_directory(document.folder())
        .anchor(egui::Align2::CENTER_CENTER, [0.0; 2])
        .min_size([340.0, 170.0])
        .default_size(size);
    let to_read = |dialog: FileDialog, kind: &str, extensions: &[&'static str]| {
        let mut dialog =
            dialog.add_file_filter_extensions(kind, extensions.to_vec()).default_file_filter(kind);
        dialog.pick_file();
        dialog
    };
    let to_write = |dialog: FileDialog, suffix: &str, extension: &str| {
        let (name, kind) =
            (format!("{}{suffix}.{extension}", document.name()), extension.to_uppercase());
        let mut dialog = dialog
            .default_file_name(&name)
            .add_save_extension(&kind, extension)
            .default_save_extension(&kind);
        dialog.save_file();
        dialog
    };
    match *purpose {
        Purpose::Open => to_read(dialog, "Scenes, maps and paths", &input::scene_extensions()),
        Purpose::Save(_) => to_write(dialog, "", "ron"),
        Purpose::SaveTake(_) => to_write(dialog, "-take", "ron"),
        Purpose::Fill(PathField::Formation(_)) => {
            to_read(dialog, "Formations", &input::formation_extensions())
        }
        Purpose::Fill(PathField::Flight("")) => {
            let mut dialog = dialog;
            dialog.pick_directory();
            dialog
        }
        Purpose::Fill(PathField::Video(extension)) => to_write(dialog, "-take", extension),
        Purpose::Fill(PathField::Flight(extension)) => to_write(dialog, "-flight", extension),
    }
}
