//! Draws the modal questions, and receives files dropped on the window.

use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::egui::{self, Key};

use super::test_tags::Tagged;
use crate::app::files::{Document, Prompt, Question, requests_for_drop};
use crate::app::requests::FileRequest;
use crate::wording;

pub(super) fn show(
    mut contexts: EguiContexts,
    prompt: Res<Prompt>,
    document: Res<Document>,
    mut out: Commands,
) -> Result {
    let ctx = contexts.ctx_mut()?;
    let requests = match &*prompt {
        Prompt::Question(question) => {
            Vec::from_iter(ask(ctx, &question.title(&document), question))
        }
        Prompt::File(_) => Vec::new(),
        Prompt::None => requests_for_drop(ctx.input(|state| {
            state.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect()
        })),
    };
    requests.into_iter().for_each(|request| out.trigger(request));
    Ok(())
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
