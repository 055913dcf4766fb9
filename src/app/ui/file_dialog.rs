//! The desktop's dialog for choosing a file or a folder.

use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::egui::{self, Key};
use egui_file_dialog::{DialogState, FileDialog};

use crate::app::files::{Document, Prompt, Purpose};
use crate::app::requests::FileRequest;

pub(super) fn show(
    mut contexts: EguiContexts,
    prompt: Res<Prompt>,
    document: Res<Document>,
    mut dialog: Local<Option<FileDialog>>,
    mut out: Commands,
) -> Result {
    let ctx = contexts.ctx_mut()?;
    if let Prompt::File(purpose) = &*prompt {
        let size =
            (ctx.viewport_rect().size() - egui::vec2(40.0, 90.0)).min(egui::vec2(650.0, 370.0));
        match dialog.get_or_insert_with(|| new_dialog(&document, purpose, size)).update(ctx).state()
        {
            // Escape is handled here, since the dialog would use the first press to leave its text field.
            DialogState::Open if !ctx.input(|state| state.key_pressed(Key::Escape)) => {
                return Ok(());
            }
            DialogState::Picked(path) => out.trigger(FileRequest::Picked(path.clone().into())),
            _ => out.trigger(FileRequest::Cancel),
        }
    }
    *dialog = None;
    Ok(())
}

/// A dialog that starts in the scene's folder, with the filter or default name for `purpose`.
fn new_dialog(document: &Document, purpose: &Purpose, size: egui::Vec2) -> FileDialog {
    let mut dialog = FileDialog::new()
        .initial_directory(document.folder())
        .anchor(egui::Align2::CENTER_CENTER, [0.0; 2])
        .min_size(size.min(egui::vec2(340.0, 170.0)))
        .default_size(size);
    if let Some((kind, extensions)) = purpose.filter() {
        dialog = dialog.add_file_filter_extensions(kind, extensions).default_file_filter(kind);
        dialog.pick_file();
    } else if let Some((name, extension)) = purpose.suggestion(document) {
        let kind = extension.to_uppercase();
        dialog = dialog
            .default_file_name(&name)
            .add_save_extension(&kind, extension)
            .default_save_extension(&kind);
        dialog.save_file();
    } else {
        dialog.pick_directory();
    }
    dialog
}
