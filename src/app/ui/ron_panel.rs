//! The panel in which the scene's RON text is edited.

use bevy::prelude::Commands;
use bevy_egui::egui::text::LayoutJob;
use bevy_egui::egui::{
    self, Align, Align2, Layout, Panel, ScrollArea, TextBuffer, TextEdit, TextFormat, TextStyle, Ui,
};

use super::test_tags::Tagged;
use crate::app::files::{MAX_EDITED_BYTES, RonText};
use crate::app::requests::FileRequest;
use crate::scene::SceneError;

pub(super) fn show(ui: &mut Ui, ron: &mut RonText, out: &mut Commands) {
    ui.horizontal(|ui| {
        ui.weak("The scene as RON");
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if ui.button("Close").tag("Close text").clicked() {
                out.trigger(FileRequest::ToggleText);
            }
        });
    });
    if let Some(error) = &ron.error {
        let height = 0.35 * ui.available_height();
        let panel = Panel::bottom("text errors").resizable(false);
        let frame = egui::Frame::NONE.inner_margin(egui::Margin { top: 8, ..Default::default() });
        panel.frame(frame).show(ui, |ui| errors(ui, error, height, out));
    }
    if ron.is_too_long() {
        let [length, limit] = [ron.text.len(), MAX_EDITED_BYTES].map(|bytes| bytes.div_ceil(1000));
        ui.label(format!(
            "The text has {length} kB, and this panel shows at most {limit} kB. Save the scene, and use a text editor."
        ))
        .tag("text too long");
        return;
    }
    let background = egui::Frame::NONE.fill(ui.visuals().extreme_bg_color).corner_radius(4);
    background.inner_margin(6).show(ui, |ui| {
        super::test_tags::tag_area(ui.ctx(), "RON text", ui.max_rect());
        let height = ui.available_height();
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| editor(ui, ron, height));
    });
}

/// The text with its line numbers. The field is at least `height` high, so that a click anywhere starts typing.
fn editor(ui: &mut Ui, ron: &mut RonText, height: f32) {
    let (font, visuals) = (TextStyle::Monospace.resolve(ui.style()), ui.visuals());
    let [plain, weak, wrong] =
        [visuals.text_color(), visuals.weak_text_color(), visuals.error_fg_color];
    let places = ron.error.iter().flat_map(SceneError::listed).filter_map(|error| error.0);
    let wrong_lines = Vec::from_iter(places.map(|[line, _]| line));
    let mut layouter = |ui: &Ui, text: &dyn TextBuffer, width: f32| {
        let mut job = LayoutJob::simple(String::new(), font.clone(), plain, width);
        for (number, line) in (1..).zip(text.as_str().split_inclusive('\n')) {
            let color = if line.trim_start().starts_with("//") { weak } else { plain };
            let mut format = TextFormat::simple(font.clone(), color);
            if wrong_lines.contains(&number) {
                format.background = wrong.gamma_multiply(0.2);
            }
            job.append(line, 0.0, format);
        }
        ui.fonts_mut(|fonts| fonts.layout_job(job))
    };
    let digits = ron.text.split('\n').count().to_string().len().max(2);
    let digit_width = ui.fonts_mut(|fonts| fonts.glyph_width(&font, '0'));
    let field = TextEdit::multiline(&mut ron.text)
        .id_salt("RON text")
        .code_editor()
        .frame(egui::Frame::NONE)
        .desired_width(f32::INFINITY)
        .min_size(egui::vec2(0.0, height))
        .layouter(&mut layouter);
    let row = ui.horizontal_top(|ui| {
        ui.add_space((digits as f32 + 1.5) * digit_width);
        field.show(ui)
    });
    let shown = row.inner;
    // A long line takes several rows, and only the first has a number.
    let lines = shown.galley.rows.split_inclusive(|row| row.ends_with_newline);
    for (number, rows) in (1..).zip(lines) {
        let at = shown.galley_pos + egui::vec2(-1.5 * digit_width, rows[0].pos.y);
        if ui.clip_rect().expand(font.size * 2.0).contains(at) {
            let color = if wrong_lines.contains(&number) { wrong } else { weak };
            ui.painter().text(at, Align2::RIGHT_TOP, number, font.clone(), color);
        }
    }
    if shown.response.changed() {
        ron.note_typing();
    }
}

fn errors(ui: &mut Ui, error: &SceneError, height: f32, out: &mut Commands) {
    ui.horizontal_wrapped(|ui| {
        ui.colored_label(ui.visuals().error_fg_color, "The last valid scene stays open.");
        let revert = ui.button("Revert").tag("Revert text");
        if revert.on_hover_text("Go back to the text of that scene").clicked() {
            out.trigger(FileRequest::RevertText);
        }
    });
    let area = ScrollArea::vertical().auto_shrink([false, true]);
    area.max_height(height).min_scrolled_height(height).show(ui, |ui| {
        for (place, cause) in error.listed() {
            ui.label(match place {
                Some([line, column]) => format!("Line {line}, column {column}: {cause}"),
                None => cause.to_owned(),
            });
        }
    });
}
