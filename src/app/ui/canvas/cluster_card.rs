//! The card that describes the highlighted cluster. It appears in the corner of the canvas where it
//! covers the fewest of that cluster's disks and goals, and stays behind any dialog.

use bevy_egui::egui::{self, Align2, Area, Order, RichText, vec2};

use super::banners::card;
use crate::app::ui::paint;
use crate::app::ui::test_tags::Tagged;
use crate::picture::{Focus, Moment, Projection, status};

/// The card's largest size, in logical pixels.
const MAX_SIZE: egui::Vec2 = vec2(300.0, 140.0);

pub(in crate::app::ui) fn show(
    ctx: &egui::Context,
    moment: &Moment<'_>,
    focus: Focus,
    view: Projection,
) {
    let bounds = paint::area(view.rect.inset([10.0, 44.0, 10.0, 10.0]));
    let hidden = |corner: &Align2| {
        let card = paint::to_rect(corner.align_size_within_rect(MAX_SIZE, bounds));
        let goals = moment.run.goal().into_iter();
        let goals = goals.flat_map(|goal| {
            moment.highlighted_disks().map(|disk| (moment.place(goal, disk), disk))
        });
        let circles =
            moment.highlighted_disks().map(|disk| (moment.position(disk), disk)).chain(goals);
        let pointer =
            ctx.pointer_latest_pos().is_some_and(|at| card.touches(paint::to_point(at), 10.0));
        let covered = circles
            .filter(|&(at, disk)| card.touches(view.screen(at), moment.radius(disk) * view.scale));
        let is_under_dialog = card.corners().into_iter().chain([card.center()]).any(|at| {
            ctx.layer_id_at(paint::position(at))
                .is_some_and(|layer| layer.order != Order::Background)
        });
        (is_under_dialog, pointer, covered.count())
    };
    let corners = [Align2::RIGHT_TOP, Align2::LEFT_TOP, Align2::RIGHT_BOTTOM, Align2::LEFT_BOTTOM];
    let corner = corners.into_iter().min_by_key(hidden).unwrap_or(Align2::RIGHT_TOP);
    let area = Area::new("about".into()).pivot(corner).fixed_pos(corner.pos_in_rect(&bounds));
    let shown = area.order(Order::Background).interactable(false).fade_in(false).show(ctx, |ui| {
        card(ui, false, |ui| {
            ui.set_width(MAX_SIZE.x - 26.0);
            ui.spacing_mut().item_spacing.y = 2.0;
            for (index, line) in status::about(moment, focus).into_iter().enumerate() {
                ui.label(if index == 0 {
                    RichText::new(line)
                } else {
                    RichText::new(line).small().weak()
                });
            }
        })
    });
    shown.response.tag("about");
}
