//! Stands in for the file dialog: files are read through the browser's picker, and written as downloads.

use std::path::PathBuf;

use bevy::prelude::*;
use wasm_bindgen::prelude::wasm_bindgen;

use super::{PageEvent, post};
use crate::app::files::{Document, PathField, Prompt, Purpose};
use crate::app::requests::FileRequest;
use crate::formats::input::MAX_LARGE_BYTES;
use crate::platform::{chosen_files, page};

/// The most bytes that may be chosen or dropped at once.
#[wasm_bindgen(js_name = maxBytes)]
pub fn max_bytes() -> f64 {
    MAX_LARGE_BYTES as f64
}

/// Hands over one file, before [`open_files`].
#[wasm_bindgen(js_name = addFile)]
pub fn add_file(name: &str, bytes: Vec<u8>) {
    chosen_files::add(name.as_ref(), bytes);
}

/// Opens files that have been added. `formation` is what the picker was opened with.
#[wasm_bindgen(js_name = openFiles)]
pub fn open_files(names: Vec<String>, formation: Option<usize>) {
    let files = Vec::from_iter(names.into_iter().map(PathBuf::from));
    post(match (files.first(), formation) {
        (Some(file), Some(end @ (0 | 1))) => PageEvent::Formation(file.clone(), end),
        _ => PageEvent::Files(files),
    });
}

pub(super) fn answer_prompt(prompt: Res<Prompt>, document: Res<Document>, mut commands: Commands) {
    let Prompt::File(purpose) = &*prompt else { return };
    if let Some((_, extensions)) = purpose.filter() {
        let formation = match *purpose {
            Purpose::Fill(PathField::Formation(end)) => Some(end),
            _ => None,
        };
        page::choose_files(&extensions.join(","), formation);
    }
    // The picker may never answer, so the app does not wait for it.
    commands.trigger(match purpose.suggestion(&document) {
        Some((name, _)) => FileRequest::Picked(name.into()),
        None => FileRequest::Cancel,
    });
}
