//! Loads egui's fonts: the bundled typeface, plus system fonts for characters that it lacks.

use std::sync::Arc;

use bevy::prelude::{Commands, DetectChanges, Local, Res, Result};
use bevy_egui::EguiContexts;
use bevy_egui::egui::{Event, FontData, FontDefinitions, FontFamily};

use crate::app::editing::Session;
use crate::app::files::{BrokenFile, Document};
use crate::app::frame_pacing::KeepDrawing;
use crate::picture::{font, system_fonts};

pub(super) fn load_needed_fonts(
    mut contexts: EguiContexts,
    (session, document, broken): (Res<Session>, Res<Document>, Res<BrokenFile>),
    mut installed: Local<Option<usize>>,
    mut out: Commands,
) -> Result {
    let ctx = contexts.ctx_mut()?;
    // Measuring text loads any fallback fonts that it needs. Pictures measure their own text.
    let need = |text: &str| _ = font::width(text, 1.0);
    if document.is_changed() || broken.is_changed() {
        let scene = session.scene();
        [scene.name(), scene.description()].into_iter().for_each(need);
        scene.draft().labels().into_iter().flatten().for_each(need);
        document.path().inspect(|path| need(&path.to_string_lossy()));
        broken.0.iter().for_each(|broken| need(&broken.1));
    }
    ctx.input(|input| {
        for event in &input.events {
            if let Event::Text(text) | Event::Paste(text) = event {
                need(text);
            }
        }
    });
    let fallbacks = system_fonts::in_use();
    if installed.replace(fallbacks.len()) != Some(fallbacks.len()) {
        ctx.set_fonts(definitions(&fallbacks));
        out.trigger(KeepDrawing);
    }
    Ok(())
}

fn definitions(fallbacks: &[system_fonts::Fallback]) -> FontDefinitions {
    let mut fonts = FontDefinitions::default();
    fonts.font_data.insert("Inter".to_owned(), Arc::new(FontData::from_static(font::FILES[0])));
    fonts.families.entry(FontFamily::Proportional).or_default().insert(0, "Inter".to_owned());
    for (number, &(file, index, _)) in fallbacks.iter().enumerate() {
        let name = format!("system {number}");
        fonts.families.values_mut().for_each(|family| family.push(name.clone()));
        fonts.font_data.insert(name, Arc::new(FontData { index, ..FontData::from_static(file) }));
    }
    fonts
}
