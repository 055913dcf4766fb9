//! Keeps a copy of the open scene in the tab's storage, so that it survives a reload.
//!
//! Each tab has its own storage. If a reload would still lose something, the browser asks first.

use std::sync::Arc;
use std::time::Duration;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::app::editing::Session;
use crate::app::files::link::Contents;
use crate::app::files::{Document, RonText};
use crate::app::frame_pacing::FramePacing;
use crate::app::notice::Notice;
use crate::app::recording::Takes;
use crate::platform::{Stopwatch, page};
use crate::scene::Scene;

const KEY: &str = "scene";
/// The time between copies while a gesture goes on.
const INTERVAL: Duration = Duration::from_millis(500);

#[derive(Serialize, Deserialize)]
struct TabCopy {
    name: String,
    is_unsaved: bool,
    /// The scene, packed as for a link.
    packed: String,
    /// RON text that is not yet part of the scene.
    typed: Option<String>,
}

/// What a reload brings back.
#[derive(Default)]
pub(super) struct Restored {
    pub(super) document: Option<Document>,
    /// RON text that is not part of the scene.
    typed: Option<String>,
    /// What to tell the user, if a stored scene did not open.
    failure: Option<&'static str>,
}

/// The stored scene and any typed text. At a new address, they are wanted only if they are unsaved.
pub(super) fn restore(is_new_address: bool) -> Restored {
    let Some(json) = page::stored(KEY, true) else { return Restored::default() };
    let unpacked = serde_json::from_str(&json)
        .ok()
        .and_then(|copy: TabCopy| Some((Contents::unpack(&copy.packed, usize::MAX).ok()?, copy)));
    let Some((contents, copy)) = unpacked else {
        return Restored {
            failure: Some("The browser's copy of your scene is damaged."),
            ..default()
        };
    };
    if is_new_address && !copy.is_unsaved && copy.typed.is_none() {
        return Restored::default();
    }
    match contents.read() {
        Ok(read) => Restored {
            document: Some(Document::from_text(Some(&copy.name), read, copy.is_unsaved)),
            typed: copy.typed,
            failure: None,
        },
        Err(_) => Restored {
            document: None,
            typed: Some(copy.typed.unwrap_or(contents.scene)),
            failure: Some(
                "Your scene did not open again. Its text is in the panel, with the cause.",
            ),
        },
    }
}

pub(super) fn plugin(restored: Restored) -> impl Plugin {
    move |app: &mut App| {
        if let Some(failure) = restored.failure {
            app.world_mut().resource_mut::<Notice>().error(failure);
        }
        if let Some(typed) = &restored.typed {
            let mut text = app.world_mut().resource_mut::<RonText>();
            (text.is_open, text.text) = (true, typed.clone());
            text.note_typing();
        }
        if app
            .world()
            .resource::<Document>()
            .differs_from(app.world().resource::<Session>().scene())
        {
            app.world_mut().resource_mut::<Notice>().info("Restored your unsaved edits.");
        }
        app.add_systems(PostUpdate, update.after(bevy_egui::EguiPostUpdateSet::EndPass));
    }
}

/// What was last given to the storage.
struct Written {
    document: Document,
    scene: Arc<Scene>,
    typed: Option<String>,
    when: Stopwatch,
    /// Whether it had unsaved edits that the storage did not take.
    is_at_risk: bool,
}

fn update(
    (document, session, text, takes): (Res<Document>, Res<Session>, Res<RonText>, Res<Takes>),
    (mut notice, mut pace): (ResMut<Notice>, ResMut<FramePacing>),
    mut written: Local<Option<Written>>,
) {
    let (scene, typed) = (session.scene(), text.has_unapplied_edits().then_some(&text.text));
    let is_current = written.as_ref().is_some_and(|old| {
        old.document.has_same_text(&document)
            && Arc::ptr_eq(&old.scene, scene)
            && old.typed.as_ref() == typed
    });
    let is_busy = session.is_editing() || text.is_due().is_some();
    let must_wait = is_busy && written.as_ref().is_some_and(|old| old.when.elapsed() < INTERVAL);
    let was_at_risk = written.as_ref().is_some_and(|old| old.is_at_risk);
    page::ask_before_leaving(was_at_risk || takes.has_unsaved_work() || (!is_current && must_wait));
    pace.request_frame_if(!is_current);
    if is_current || must_wait {
        return;
    }
    let is_unsaved = document.differs_from(scene);
    let has_edits = is_unsaved || typed.is_some();
    // The address is enough to bring back a built-in scene.
    let json = (has_edits || !document.is_built_in()).then(|| {
        let packed = Contents::of(&document, scene).pack(usize::MAX).ok()?;
        let name = document.name().to_owned();
        serde_json::to_string(&TabCopy { name, is_unsaved, packed, typed: typed.cloned() }).ok()
    });
    let json = json.flatten();
    let is_stored = page::store(KEY, true, json.as_deref()) && json.is_some();
    let is_at_risk = has_edits && !is_stored;
    if is_at_risk && !was_at_risk {
        notice.error("The browser cannot keep a copy of this scene, so save it before you reload.");
    }
    let (document, scene, when) = (document.clone(), scene.clone(), Stopwatch::start());
    *written = Some(Written { document, scene, typed: typed.cloned(), when, is_at_risk });
}
