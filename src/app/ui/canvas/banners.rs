//! Banners over the canvas: an error in the scene file, notices, and the hint for first-time users.

use bevy::prelude::Commands;
use bevy_egui::egui::{
    self, Align2, Area, Button, Frame, Order, RichText, ScrollArea, Stroke, Ui, vec2,
};

use crate::app::files::BrokenFile;
use crate::app::notice::Notice;
use crate::app::playback::Playback;
use crate::app::requests::{FileRequest, TimeRequest, ViewRequest};
use crate::app::ui::test_tags::Tagged;
use crate::app::ui::{paint, screen};
use crate::picture::canvas::caption;
use crate::platform::IS_BROWSER;
use crate::scene::ActiveDirectives;
use crate::wording;

pub(super) fn card(ui: &mut Ui, is_error: bool, contents: impl FnOnce(&mut Ui)) {
    let stroke = if is_error {
        Stroke::new(1.0, ui.visuals().error_fg_color)
    } else {
        ui.visuals().window_stroke
    };
    Frame::NONE
        .fill(ui.visuals().panel_fill)
        .stroke(stroke)
        .corner_radius(8)
        .inner_margin(vec2(12.0, 8.0))
        .show(ui, contents);
}

fn floating(name: &'static str, area: egui::Rect, pivot: Align2, offset: f32) -> Area {
    Area::new(name.into())
        .pivot(pivot)
        .fixed_pos(pivot.pos_in_rect(&area) + vec2(0.0, offset))
        .fade_in(false)
}

fn width(area: egui::Rect) -> f32 {
    (area.width() - 60.0).max(120.0)
}

pub(in crate::app::ui) fn file_error(
    ctx: &egui::Context,
    area: egui::Rect,
    broken: &BrokenFile,
    out: &mut Commands,
) {
    if let Some((_, message)) = &broken.0 {
        floating("broken", area, Align2::CENTER_TOP, 46.0).show(ctx, |ui| {
            card(ui, true, |ui| {
                ui.set_width(width(area));
                ui.horizontal_wrapped(|ui| {
                    ui.colored_label(
                        ui.visuals().error_fg_color,
                        if IS_BROWSER {
                            "The file cannot be opened. If it names other files, choose or drop them all at once."
                        } else {
                            "The file has an error. The last valid scene stays open until it is fixed."
                        },
                    );
                    if ui.button("Dismiss").clicked() {
                        out.trigger(FileRequest::DismissError);
                    }
                });
                let height = 0.4 * area.height();
                ScrollArea::vertical()
                    .max_height(height)
                    .min_scrolled_height(height)
                    .show(ui, |ui| ui.label(RichText::new(message).monospace()));
            });
        });
    }
}

/// Shows the first that applies: the latest notice, a warning that playback is slowed, or the hint.
pub(in crate::app::ui) fn notice(
    ctx: &egui::Context,
    area: egui::Rect,
    directives: ActiveDirectives<'_>,
    notice: &Notice,
    playback: &Playback,
    hint: bool,
    out: &mut Commands,
) {
    let (width, above_caption) =
        (width(area), -14.0 - caption::height(paint::to_rect(area), directives.caption) as f32);
    let slowed = playback.slowed_to().map(|speed| {
        let speed = if speed < 0.1 { wording::number(speed) } else { format!("{speed:.1}") };
        (format!("The simulation cannot keep up, and runs at {speed}×."), false)
    });
    if let Some((text, is_error)) =
        notice.current().map(|notice| (notice.text.clone(), notice.is_error)).or(slowed)
    {
        floating("notice", area, Align2::CENTER_BOTTOM, above_caption).interactable(false).show(
            ctx,
            |ui| {
                ui.set_max_width(width.min(text.len() as f32 * 7.0 + 30.0));
                card(ui, is_error, |ui| _ = ui.label(wording::shortened(&text, 600)));
            },
        );
    } else if hint {
        let is_small = screen::is_small(ctx);
        let banner =
            floating("hint", area, Align2::CENTER_BOTTOM, if is_small { -4.0 } else { -14.0 });
        banner.order(Order::Background).show(ctx, |ui| {
            card(ui, false, |ui| {
                ui.set_max_width((area.width() - 30.0).min(460.0));
                first_hint(ui, is_small, out);
            });
        });
    }
}

/// On a phone it is one row, so that it fits in the space of a caption.
fn first_hint(ui: &mut Ui, is_small: bool, out: &mut Commands) {
    if !is_small {
        ui.label(match screen::is_for_fingers(ui.ctx()) {
            true => "Drag a ring to move that disk's goal.",
            false => "Drag a ring to move that disk's goal. Space pauses. F1 lists all keys.",
        });
    }
    ui.horizontal_wrapped(|ui| {
        ui.label(if is_small { "Drag a ring, or" } else { "New here?" });
        let tour = if is_small { "Take the tour" } else { "Take the two-minute tour" };
        if ui.add(Button::new(tour).selected(true)).tag("Take the tour").clicked() {
            out.trigger(FileRequest::BuiltIn("tour"));
            out.trigger(TimeRequest::Resume);
            out.trigger(ViewRequest::DismissHint);
        }
        if ui.button("Not now").tag("Not now").clicked() {
            out.trigger(ViewRequest::DismissHint);
        }
    });
}
