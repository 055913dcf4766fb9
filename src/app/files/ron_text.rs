//! The scene's RON text, as the panel "Edit as RON" shows it.
//!
//! The text follows the scene, and typing changes the scene after a pause. While the text has an
//! error, it stays as typed, and the last valid scene stays open.

use std::sync::Arc;
use std::time::Duration;

use bevy::prelude::*;

use super::document::{Document, MAX_EDITED_BYTES};
use crate::app::editing::Session;
use crate::platform::Stopwatch;
use crate::scene::{Scene, SceneError};

/// How long typing must pause before the text is read.
const PAUSE: Duration = Duration::from_millis(500);

#[derive(Resource, Default)]
pub(in crate::app) struct RonText {
    pub(in crate::app) is_open: bool,
    pub(in crate::app) text: String,
    /// When the text was last changed, if it has not been read since.
    typed: Option<Stopwatch>,
    /// Why the text was not accepted when it was last read.
    pub(in crate::app) error: Option<SceneError>,
    /// The document and the scene that the text was made from.
    shown: Option<(Document, Arc<Scene>)>,
}

impl RonText {
    pub(in crate::app) fn is_too_long(&self) -> bool {
        self.text.len() > MAX_EDITED_BYTES
    }

    /// Whether the text has changes that the scene lacks.
    pub(in crate::app) fn has_unapplied_edits(&self) -> bool {
        self.typed.is_some() || self.error.is_some()
    }

    pub(in crate::app) fn note_typing(&mut self) {
        self.typed = Some(Stopwatch::start());
    }

    /// While typed text waits to be read, whether the pause is over.
    pub(in crate::app) fn is_due(&self) -> Option<bool> {
        self.typed.map(|typed| typed.elapsed() >= PAUSE)
    }

    /// Reads the text if it has changed, and returns it as a new version of `document` if it is valid.
    pub(in crate::app) fn read(&mut self, document: &Document) -> Option<Document> {
        self.typed.take()?;
        let read = document.retyped(&self.text);
        self.error = read.as_ref().err().cloned();
        read.ok()
    }

    /// Drops the changes that the scene lacks.
    pub(in crate::app) fn revert(&mut self) {
        (self.typed, self.error, self.shown) = (None, None, None);
    }

    /// Notes that the text describes `scene`, so that it is left as it is.
    pub(in crate::app) fn mark_shown(&mut self, document: &Document, scene: &Arc<Scene>) {
        self.shown = Some((document.clone(), scene.clone()));
    }

    fn follow(&mut self, document: &Document, scene: &Arc<Scene>) {
        let is_current = (self.shown.as_ref())
            .is_some_and(|shown| shown.0.has_same_text(document) && Arc::ptr_eq(&shown.1, scene));
        if self.is_open && !self.has_unapplied_edits() && !is_current {
            self.text = document.text_of(scene);
            self.mark_shown(document, scene);
        }
    }
}

pub(in crate::app) fn follow_scene(
    mut text: ResMut<RonText>,
    document: Res<Document>,
    session: Res<Session>,
) {
    text.follow(&document, session.scene());
}

#[cfg(test)]
mod tests {
    use super::*;

    fn opened(document: &Document) -> RonText {
        let mut text = RonText { is_open: true, ..default() };
        text.follow(document, document.scene());
        text
    }

    fn retype(text: &mut RonText, document: &Document, from: &str, to: &str) -> Option<Document> {
        assert!(text.text.contains(from), "{}", text.text);
        text.text = text.text.replace(from, to);
        text.note_typing();
        text.read(document)
    }

    #[test]
    fn typed_comments_survive_later_edits_and_are_saved_in_the_files_own_encoding() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.ron");
        std::fs::write(&path, b"// caf\xe9\r\n(disks: [(start: (0, 0), goal: (5, 0))])\r\n")
            .unwrap();
        let document = Document::open(&path, &default()).unwrap();
        let mut text = opened(&document);
        let typed = retype(&mut text, &document, "café\n", "café\n// new\n").unwrap();
        assert!(typed.differs_from(typed.scene()));

        let moved = typed.scene().edited(|draft| draft.disks[0].goal = Some(vec![7.0, 0.0]));
        let moved = Arc::new(moved.unwrap());
        text.follow(&typed, &moved);
        assert_eq!(text.text, "// café\n// new\n(disks: [(start: (0, 0), goal: (7, 0))])\n");
        typed.write(&path, &moved).unwrap();
        let saved = b"// caf\xe9\r\n// new\r\n(disks: [(start: (0, 0), goal: (7, 0))])\r\n";
        assert_eq!(std::fs::read(&path).unwrap(), saved);
    }

    #[test]
    fn a_text_with_an_error_stays_until_it_is_reverted() {
        let document = Document::built_in("welcome").unwrap();
        let mut text = opened(&document);
        assert!(retype(&mut text, &document, "max_speed", "max_sped").is_none());
        let error = text.error.clone().unwrap();
        assert!(error.to_string().contains("did you mean `max_speed`"), "{error}");
        assert_eq!(Vec::from_iter(error.listed().map(|error| error.0)), [Some([5, 5])]);

        let edited =
            Arc::new(document.scene().edited(|draft| draft.max_speed = Some(9.0)).unwrap());
        text.follow(&document, &edited);
        assert!(text.text.contains("max_sped: 3"));
        text.revert();
        text.follow(&document, &edited);
        assert!(text.text.contains("max_speed: 9"));
    }

    #[test]
    fn a_renamed_scene_is_saved_under_its_new_name() {
        let document = Document::built_in("welcome").unwrap();
        let typed = retype(&mut opened(&document), &document, "\"Welcome\"", "\"Lab 2: a/b\"");
        assert_eq!(typed.unwrap().name(), "Lab 2- a-b");
    }

    #[test]
    fn every_built_in_scene_reads_back_from_the_panel() {
        for name in crate::scene::built_in_names() {
            let document = Document::built_in(name).unwrap();
            let typed = retype(&mut opened(&document), &document, "disks", "disks").unwrap();
            assert_eq!(typed.scene().to_string(), document.scene().to_string(), "{name}");
        }
    }
}
