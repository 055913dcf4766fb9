//! Stands in for the file dialog: files are read through the browser's picker, and written as downloads.

use std::cell::RefCell;
use std::path::PathBuf;

use bevy::prelude::*;
use wasm_bindgen::prelude::wasm_bindgen;

use super::{PageEvent, post};
use crate::app::files::{ChosenFiles, Document, Prompt, Purpose, Source};
use crate::app::requests::FileRequest;
use crate::formats::input::{GivenFiles, MAX_LARGE_BYTES};
use crate::platform::page;

thread_local! {
    /// The files that have been added, and not yet opened.
    static ADDED: RefCell<GivenFiles> = RefCell::default();
    /// What the picker was last opened for.
    static PURPOSE: RefCell<Option<Purpose>> = RefCell::default();
}

/// The most bytes that may be chosen or dropped at once.
#[wasm_bindgen(js_name = maxBytes)]
pub fn max_bytes() -> f64 {
    MAX_LARGE_BYTES as f64
}

/// Hands over one file, before [`open_files`].
#[wasm_bindgen(js_name = addFile)]
pub fn add_file(name: &str, bytes: Vec<u8>) {
    ADDED.with_borrow_mut(|files| files.insert(name.as_ref(), bytes));
}

/// Opens the files that have just been added. They were dropped, unless `is_from_picker`.
#[wasm_bindgen(js_name = openFiles)]
pub fn open_files(names: Vec<String>, is_from_picker: bool) {
    let paths = names.into_iter().map(PathBuf::from).collect();
    let purpose = if is_from_picker { PURPOSE.take() } else { None };
    let chosen = ChosenFiles { paths, source: Source::Given(ADDED.take()) };
    post(PageEvent::Files(chosen, Box::new(purpose.unwrap_or(Purpose::Open))));
}

pub(super) fn answer_prompt(prompt: Res<Prompt>, document: Res<Document>, mut commands: Commands) {
    let Prompt::File(purpose) = &*prompt else { return };
    if purpose.filter().is_some() {
        PURPOSE.set(Some(purpose.clone()));
        page::choose_files(!matches!(purpose, Purpose::Fill(_)));
    }
    // The picker may never answer, so the app does not wait for it.
    commands.trigger(match purpose.suggestion(&document) {
        Some((name, _)) => FileRequest::Picked(PathBuf::from(name).into()),
        None => FileRequest::Cancel,
    });
}
