//! Widgets shared by the dialogs that float over the canvas: the ones that render a recording (a
//! take), import formations and export a flight. The modal dialogs are in `prompts`.

use bevy::prelude::Commands;
use bevy_egui::egui::{self, Align, Align2, Key, Layout, ProgressBar, TextEdit, Ui, vec2};

use super::paint;
use super::test_tags::Tagged;
use crate::app::files::PathField;
use crate::app::requests::FileRequest;
use crate::picture::Rect;

/// A dialog's width, in logical pixels.
pub(super) const WIDTH: f32 = 340.0;

/// A movable window that opens in a corner of the canvas.
pub(super) fn window<'a>(title: &'static str, canvas: Rect, corner: Align2) -> egui::Window<'a> {
    let bounds = paint::area(canvas).shrink2(vec2(12.0, 46.0));
    egui::Window::new(title).pivot(corner).default_pos(corner.pos_in_rect(&bounds)).resizable(false)
}

/// A labelled row of a two-column grid.
pub(super) fn row(ui: &mut Ui, name: &str, contents: impl FnOnce(&mut Ui)) {
    ui.weak(name);
    ui.horizontal(contents);
    ui.end_row();
}

/// A text field for a path, with a button that opens the file dialog. Returns whether the user
/// pressed Enter in it.
pub(super) fn path(
    ui: &mut Ui,
    tag: &str,
    path: &mut String,
    blank: PathField,
    out: &mut Commands,
) -> bool {
    let row = ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        if ui.button("…").on_hover_text("Choose").tag(format_args!("Choose {tag}")).clicked() {
            out.trigger(FileRequest::Browse(blank));
        }
        let whole = path.clone();
        let field =
            TextEdit::singleline(path).horizontal_align(Align::Max).desired_width(f32::INFINITY);
        ui.add(field).on_hover_text(whole).tag(tag)
    });
    row.inner.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter))
}

pub(super) fn progress(ui: &mut Ui, (stage, fraction): (&str, f64)) {
    ui.add(ProgressBar::new(fraction as f32).text(format!("{stage} {:.0}%", 100.0 * fraction)));
}

/// Shows an error message.
pub(super) fn error(ui: &mut Ui, message: &str) {
    let text = crate::wording::shortened(message, 900);
    ui.colored_label(ui.visuals().error_fg_color, text).tag("fault");
}
