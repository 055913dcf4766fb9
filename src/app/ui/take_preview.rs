//! The take window's video preview, with a bar for scrubbing and trimming.

use bevy_egui::egui::{self, Button, CursorIcon, Sense, Ui, pos2, vec2};

use super::paint;
use super::test_tags::Tagged;
use crate::app::recording::Preview;

/// `span` is the part of the take to keep and `length` is its whole duration, both in seconds.
pub(super) fn show(ui: &mut Ui, preview: &mut Preview, span: &mut [f64; 2], length: f64) {
    // In a short window, shrink the preview so that most of the canvas stays in view.
    let height =
        (ui.available_width() * 9.0 / 16.0).min(ui.ctx().viewport_rect().height() / 6.0).max(54.0);
    let space = ui.allocate_space(vec2(ui.available_width(), height)).1;
    let screen = egui::Rect::from_center_size(space.center(), vec2(height * 16.0 / 9.0, height));
    if let Some((picture, background)) = &preview.frame {
        let (mut small, scale) =
            (picture.clone(), f64::from(height) / f64::from(Preview::SIZE.height));
        small.shapes.iter_mut().for_each(|shape| shape.place(scale, paint::to_point(screen.min)));
        ui.painter().rect_filled(screen, 0.0, paint::color(*background));
        paint::paint(ui, screen, &small);
    }
    ui.horizontal(|ui| {
        let play = Button::new(if preview.playing { "⏸" } else { "⏵" }).min_size(vec2(28.0, 22.0));
        if ui.add(play).on_hover_text("Preview").tag("Preview").clicked() {
            preview.playing ^= true;
            preview.time = if preview.time < span[1] { preview.time } else { span[0] };
        }
        bar(ui, preview, span, length.max(1e-3));
    });
}

fn bar(ui: &mut Ui, preview: &mut Preview, span: &mut [f64; 2], length: f64) {
    let (area, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), 22.0), Sense::CLICK | Sense::DRAG);
    let track = area.shrink2(vec2(9.0, 7.0));
    let x = |time: f64| track.left() + track.width() * (time / length) as f32;
    let time_at =
        |at: egui::Pos2| f64::from((at.x - track.left()) / track.width()).clamp(0.0, 1.0) * length;
    if let Some(at) = response
        .tag("trim")
        .on_hover_text("Drag to scrub. Drag an end to trim.")
        .interact_pointer_pos()
    {
        (preview.time, preview.playing) = (time_at(at), false);
    }
    let (visuals, painter) = (ui.visuals().clone(), ui.painter().clone());
    painter.rect_filled(track, 2.0, visuals.widgets.inactive.bg_fill);
    painter.rect_filled(
        track.with_min_x(x(span[0])).with_max_x(x(span[1])),
        0.0,
        visuals.selection.bg_fill,
    );
    for (end, (name, outward)) in [("trim start", -4.5), ("trim end", 4.5)].into_iter().enumerate()
    {
        let handle = egui::Rect::from_center_size(
            pos2(x(span[end]) + outward, area.center().y),
            vec2(9.0, 20.0),
        );
        let response = ui
            .interact(handle, ui.id().with(name), Sense::DRAG)
            .on_hover_cursor(CursorIcon::ResizeHorizontal);
        if let Some(at) = response.tag(name).interact_pointer_pos() {
            let time = time_at(at - vec2(outward, 0.0));
            span[end] = if end == 0 { time.min(span[1]) } else { time.max(span[0]) };
            (preview.time, preview.playing) = (span[end], false);
        }
        painter.rect_filled(handle, 3.0, visuals.weak_text_color());
    }
    painter.circle_filled(
        pos2(x(preview.time.clamp(span[0], span[1])), area.center().y),
        5.0,
        visuals.text_color(),
    );
}
