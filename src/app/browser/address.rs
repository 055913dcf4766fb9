//! Keeps the page's address and the open scene in step: `?scene=NAME` for a built-in scene, and a
//! [link](crate::app::files::link) in the fragment for any other.

use std::sync::Arc;

use bevy::prelude::*;

use crate::app::editing::Session;
use crate::app::files::link::{Contents, MAX_LINK_LENGTH};
use crate::app::files::{Document, Intent, RonText};
use crate::app::notice::Notice;
use crate::app::requests::Files;
use crate::app::view::SceneOpened;
use crate::formats::input::{self, FileSystem};
use crate::platform::{chosen_files, page};
use crate::scene::{Scene, SceneError, SceneText, built_in_names};
use crate::wording;

/// The scene of the link that was last opened. While that is open, the link stays in the address.
#[derive(Resource, Default)]
pub(super) struct Linked(Option<Arc<Scene>>);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Linked>().add_observer(
        |_: On<SceneOpened>, document: Res<Document>, mut linked: ResMut<Linked>| {
            if !linked.0.take().is_some_and(|scene| Arc::ptr_eq(&scene, document.scene())) {
                page::set_address(document.is_built_in().then(|| document.name()), "");
            }
        },
    );
}

impl Contents {
    pub(super) fn of(document: &Document, scene: &Scene) -> Self {
        let file = scene.draft().paths_file.as_ref();
        let paths = file.and_then(|file| chosen_files::with(&file.path, <[u8]>::to_vec));
        Self { scene: document.text_of(scene), paths }
    }

    pub(super) fn read(&self) -> Result<(Scene, SceneText), SceneError> {
        let text = SceneText::decode(self.scene.clone().into())?;
        let scene = text.scene(&|name| {
            // A link never reads a file that the user has opened.
            let missing = || SceneError::from_message("the link does not hold this file");
            chosen_files::add(name.as_ref(), self.paths.clone().ok_or_else(missing)?);
            input::read_paths(name.as_ref(), &FileSystem)
        })?;
        Ok((scene, text))
    }
}

/// Opens the scene that the address names, if any.
pub(super) fn open(mut files: Files, mut linked: ResMut<Linked>) {
    let document = match (page::fragment(), page::query_value("scene")) {
        (link, _) if !link.is_empty() => {
            from_link(&link).inspect(|document| linked.0 = Some(document.scene().clone()))
        }
        (_, Some(name)) => built_in(&name),
        _ => return,
    };
    match document {
        Ok(document) => files.confirm_and_perform(Intent::Open(document)),
        Err(message) => page::show_message("This link cannot be opened", &message),
    }
}

fn from_link(link: &str) -> Result<Document, String> {
    let contents = Contents::unpack(link, MAX_LINK_LENGTH)
        .map_err(|error| format!("{error} Ask for it again, or for the scene as a file."))?;
    let read = contents.read().map_err(|error| format!("Its scene has an error.\n\n{error}"))?;
    Ok(Document::from_text(None, read, false))
}

fn built_in(name: &str) -> Result<Document, String> {
    Document::built_in(name).map_err(|_| {
        let advice = wording::suggestion(name, &Vec::from_iter(built_in_names()));
        format!("There is no built-in scene {}; {advice}", wording::quoted(name))
    })
}

pub(in crate::app) fn copy_link(
    (document, session, text): (Res<Document>, Res<Session>, Res<RonText>),
    mut notice: ResMut<Notice>,
) {
    if text.has_unapplied_edits() {
        return notice.error("The RON text has an error. Fix or revert it first.");
    }
    match Contents::of(&document, session.scene()).pack(MAX_LINK_LENGTH) {
        Ok(link) => {
            page::set_address(None, &link);
            page::copy_address();
            notice.info("Copied a link that holds this scene. It is also in the address bar.");
        }
        Err(error) => notice.error(format!("{error} Save the scene, and send the file instead.")),
    }
}
