//! Draws the modal questions, and receives files dropped on the window.

use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::egui::{self, Key};

use super::test_tags::Tagged;
use crate::app::files::{ChosenFiles, Document, Prompt, Question};
use crate::app::requests::FileRequest;
use crate::wording;

pub(super) fn show(
    mut contexts: EguiContexts,
    prompt: Res<Prompt>,
    document: Res<Document>,
    mut out: Commands,
) -> Result {
    let ctx = contexts.ctx_mut()?;
    if let Prompt::Question(question) = &*prompt
        && let Some(answer) = ask(ctx, &question.title(&document), question)
    {
        out.trigger(answer);
    }
    let paths: Vec<_> = ctx
        .input(|state| state.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect());
    if !paths.is_empty() {
        out.trigger(FileRequest::Load(ChosenFiles { paths, source: default() }));
    }
    Ok(())
}

/// Shows a question. Enter chooses the first answer, and Escape cancels.
fn ask(ctx: &egui::Context, title: &str, question: &Question) -> Option<FileRequest> {
    let ((text, answers), mut answer) = (question.wording(), None);
    let modal = super::style::modal(ctx, "question").show(ctx, |ui| {
        ui.set_width(super::dialog_widgets::width(ctx));
        ui.heading(wording::shortened(title, 36));
        ui.label(text);
        ui.add_space(8.0);
        ui.horizontal_wrapped(|ui| {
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
