//! Widgets shared by the dialogs that float over the canvas: the ones that render a recording (a
//! take), import formations, choose tasks and export a flight. The modal dialogs are in `prompts`.

use bevy::ecs::system::SystemParam;
use bevy::prelude::{Commands, Res};
use bevy_egui::egui::{
    self, Align, Align2, Context, Id, Key, Layout, Popup, ProgressBar, ScrollArea, TextEdit, Ui,
    vec2,
};

use super::paint;
use super::test_tags::Tagged;
use crate::app::editing::{DrawTool, WallSketch};
use crate::app::files::{PathField, Prompt};
use crate::app::requests::FileRequest;
use crate::picture::Rect;

/// A dialog's width, in logical pixels.
pub(super) fn width(ctx: &Context) -> f32 {
    (ctx.viewport_rect().width() - 44.0).min(340.0)
}

/// What the user asked a dialog to do, other than through its contents.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reply {
    /// Enter: do what the main button does.
    Accept,
    /// Escape, or the close button.
    Close,
}

/// The other users of Enter and Escape, which come before a dialog.
#[derive(SystemParam)]
pub(super) struct KeyUsers<'w> {
    prompt: Res<'w, Prompt>,
    sketch: Res<'w, WallSketch>,
}

impl KeyUsers<'_> {
    /// Whether a dialog may act on `reply`. Enter also ends a chain of segments.
    pub(super) fn allow(&self, reply: &Reply) -> bool {
        !self.prompt.is_open()
            && (*reply == Reply::Close || self.sketch.tool != Some(DrawTool::Segment))
    }
}

/// Shows a movable window, which opens in the canvas's top right corner.
pub(super) fn show(
    ctx: &Context,
    title: &'static str,
    canvas: Rect,
    contents: impl FnOnce(&mut Ui),
) -> Option<Reply> {
    let (corner, mut open) = (paint::area(canvas).shrink2(vec2(12.0, 46.0)).right_top(), true);
    let window = egui::Window::new(title).pivot(Align2::RIGHT_TOP).default_pos(corner);
    let window = window.resizable(false).collapsible(false).open(&mut open);
    let shown = window.show(ctx, |ui| {
        let height = ctx.viewport_rect().height() - 80.0;
        ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, contents);
    })?;
    super::test_tags::tag_area(ctx, format_args!("{title} dialog"), shown.response.rect);
    key_reply(ctx, shown.response.layer_id).or((!open).then_some(Reply::Close))
}

/// Reads Enter and Escape, unless they are meant for a prompt, a menu or another widget. Those give
/// up the keyboard as soon as they see the key, so what counts is who had it in the previous pass.
fn key_reply(ctx: &Context, layer: egui::LayerId) -> Option<Reply> {
    let focused = ctx.memory(|memory| memory.focused());
    let has_focus =
        focused.and_then(|id| ctx.read_response(id)).is_some_and(|widget| widget.layer_id == layer);
    let is_covered =
        ctx.memory(|memory| memory.top_modal_layer().is_some()) || Popup::is_any_open(ctx);
    let takes_escape = !is_covered && (focused.is_none() || has_focus);
    // Enter on a focused button presses that button.
    let takes_enter = takes_escape && (focused.is_none() || ctx.text_edit_focused());
    let (id, pass) = (Id::new((layer, "keys")), ctx.cumulative_pass_nr());
    let previous = ctx.data(|data| data.get_temp::<(u64, bool, bool)>(id));
    ctx.data_mut(|data| data.insert_temp(id, (pass, takes_escape, takes_enter)));
    let (_, took_escape, took_enter) = previous.filter(|previous| previous.0 + 1 == pass)?;
    let pressed = |key: Key| ctx.input(|input| input.key_pressed(key));
    (took_escape && pressed(Key::Escape))
        .then_some(Reply::Close)
        .or((took_enter && pressed(Key::Enter)).then_some(Reply::Accept))
}

/// A labelled row of a two-column grid.
pub(super) fn row(ui: &mut Ui, name: &str, contents: impl FnOnce(&mut Ui)) {
    ui.weak(name);
    ui.horizontal(contents);
    ui.end_row();
}

/// A text field for a path, with a button that opens the file dialog.
pub(super) fn path(
    ui: &mut Ui,
    tag: &str,
    path: &mut String,
    blank: PathField,
    out: &mut Commands,
) {
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        if ui.button("…").on_hover_text("Choose").tag(format_args!("Choose {tag}")).clicked() {
            out.trigger(FileRequest::Browse(blank));
        }
        let whole = path.clone();
        let field =
            TextEdit::singleline(path).horizontal_align(Align::Max).desired_width(f32::INFINITY);
        ui.add(field).on_hover_text(whole).tag(tag);
    });
}

pub(super) fn progress(ui: &mut Ui, (stage, fraction): (&str, f64)) {
    ui.add(ProgressBar::new(fraction as f32).text(format!("{stage} {:.0}%", 100.0 * fraction)));
}

/// Shows an error message.
pub(super) fn error(ui: &mut Ui, message: &str) {
    let text = crate::wording::shortened(message, 900);
    ui.colored_label(ui.visuals().error_fg_color, text).tag("fault");
}
