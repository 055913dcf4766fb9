//! Keeps the page's address and the open scene in step: `?scene=NAME` for a built-in scene, and a
//! [link](crate::app::files::link) in the fragment for any other. The address names a scene only while
//! the one on screen is exactly that.

use std::sync::Arc;

use bevy::prelude::*;

use crate::app::editing::Session;
use crate::app::files::link::{Contents, MAX_LINK_LENGTH};
use crate::app::files::{Document, Intent, Prompt, RonText, Source};
use crate::app::notice::Notice;
use crate::app::requests::Files;
use crate::app::view::SceneOpened;
use crate::formats::input::{self, GivenFiles};
use crate::platform::page;
use crate::scene::{Scene, SceneError, SceneText, built_in_names};
use crate::wording;

/// The parts of an address that name a scene.
#[derive(Clone, Default, PartialEq)]
struct Address {
    built_in: Option<String>,
    link: String,
}

impl Address {
    fn of_page() -> Self {
        Self { built_in: page::query_value("scene"), link: page::fragment() }
    }
}

/// An address, and the scene that it opens.
struct AddressedScene {
    address: Address,
    document: Document,
    scene: Arc<Scene>,
}

impl AddressedScene {
    fn new(address: Address, document: &Document) -> Self {
        Self { address, document: document.clone(), scene: document.scene().clone() }
    }

    fn is(&self, document: &Document, scene: &Arc<Scene>) -> bool {
        self.document.has_same_text(document)
            && (Arc::ptr_eq(&self.scene, scene) || self.scene.draft() == scene.draft())
    }
}

#[derive(Resource)]
pub(in crate::app) struct Addresses {
    /// The open scene, as it was when it last had an address.
    open: Option<AddressedScene>,
    /// A scene that opens unless the user keeps unsaved edits instead.
    asked_for: Option<AddressedScene>,
    /// What the page shows. `None` once the user has entered another address.
    shown: Option<Address>,
}

impl Addresses {
    /// `restored` is the scene that the page had at its present address, before a reload.
    pub(super) fn new(restored: Option<&Document>) -> Self {
        let open = restored.map(|document| AddressedScene::new(Address::of_page(), document));
        Self { open, asked_for: None, shown: None }
    }

    fn show(&mut self, address: Address) {
        if self.shown.as_ref() != Some(&address) {
            page::set_address(address.built_in.as_deref(), &address.link);
            self.shown = Some(address);
        }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_observer(note_opened_scene).add_systems(Last, follow_scene);
}

fn note_opened_scene(
    _: On<SceneOpened>,
    document: Res<Document>,
    mut addresses: ResMut<Addresses>,
) {
    let asked_for =
        addresses.asked_for.take().filter(|asked| asked.is(&document, document.scene()));
    let built_in = Address { built_in: Some(document.name().to_owned()), ..default() };
    addresses.open = asked_for
        .or_else(|| document.is_built_in().then(|| AddressedScene::new(built_in, &document)));
}

fn follow_scene(
    (document, session, prompt): (Res<Document>, Res<Session>, Res<Prompt>),
    mut addresses: ResMut<Addresses>,
) {
    // An address that the user has entered stays until it has been acted on.
    if prompt.is_open() || super::has_waiting_events() {
        return;
    }
    let open = addresses.open.as_ref().filter(|open| open.is(&document, session.scene()));
    let address = open.map(|open| open.address.clone()).unwrap_or_default();
    addresses.show(address);
}

impl Contents {
    pub(super) fn of(document: &Document, scene: &Scene) -> Self {
        let paths = match (&scene.draft().paths_file, document.source()) {
            (Some(file), Source::Given(files)) => files.bytes(&file.path).map(<[u8]>::to_vec),
            _ => None,
        };
        Self { scene: document.text_of(scene), paths }
    }

    pub(super) fn read(&self) -> Result<(Scene, SceneText, Source), SceneError> {
        let with_paths_as = |name: &str| {
            let mut files = GivenFiles::default();
            files.insert(name.as_ref(), self.paths.clone()?);
            Some(files)
        };
        let text = SceneText::decode(self.scene.clone().into())?;
        let scene = text.scene(&|name| {
            let missing = || SceneError::from_message("the link does not hold this file");
            input::read_paths(name.as_ref(), &with_paths_as(name).ok_or_else(missing)?)
        })?;
        let files = scene.draft().paths.as_deref().and_then(with_paths_as).unwrap_or_default();
        Ok((scene, text, Source::Given(files)))
    }
}

/// Opens the scene that the address names, if any.
pub(super) fn open(mut files: Files, mut addresses: ResMut<Addresses>) {
    addresses.shown = None;
    let address = Address::of_page();
    let document = match &address.built_in {
        _ if !address.link.is_empty() => from_link(&address.link),
        Some(name) => built_in(name),
        None => return,
    };
    match document {
        Ok(document) => {
            addresses.asked_for = Some(AddressedScene::new(address, &document));
            files.confirm_and_perform(Intent::Open(document));
        }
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
    mut addresses: ResMut<Addresses>,
) {
    if text.has_unapplied_edits() {
        return notice.error("The RON text has an error. Fix or revert it first.");
    }
    match Contents::of(&document, session.scene()).pack(MAX_LINK_LENGTH) {
        Ok(link) => {
            let address = Address { built_in: None, link };
            addresses.show(address.clone());
            let scene = session.scene().clone();
            addresses.open = Some(AddressedScene { address, document: document.clone(), scene });
            page::copy_address();
        }
        Err(error) => notice.error(format!("{error} Save the scene, and send the file instead.")),
    }
}
