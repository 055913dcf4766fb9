//! The pointer's events in the order in which they came.
//! On a slow machine, a whole drag can fall between two frames.

use bevy_egui::egui::{self, Event, LayerId, Modifiers, PointerButton};

use super::paint::to_point;
use crate::picture::Point;

#[derive(Clone, Copy)]
pub(super) enum Pointing {
    /// Only presses on the area itself are reported.
    Press(Point, PointerButton, Modifiers),
    Move(Point),
    Release(Point),
}

/// Whether a point is on an area, and not on a menu or window above it or a panel's edge beside it.
fn is_on(ctx: &egui::Context, area: egui::Rect, at: egui::Pos2) -> bool {
    area.shrink(5.0).contains(at)
        && ctx.layer_id_at(at).is_none_or(|layer| layer == LayerId::background())
}

pub(super) fn events(ctx: &egui::Context, area: egui::Rect) -> Vec<Pointing> {
    let (raw, down) = ctx.input(|input| (input.events.clone(), input.pointer.any_down()));
    let translate = |event: Event| match event {
        Event::PointerButton { pos, button, pressed: true, modifiers } => {
            is_on(ctx, area, pos).then_some(Pointing::Press(to_point(pos), button, modifiers))
        }
        Event::PointerButton { pos, .. } => Some(Pointing::Release(to_point(pos))),
        Event::PointerMoved(pos) => Some(Pointing::Move(to_point(pos))),
        _ => None,
    };
    let mut events = Vec::from_iter(raw.into_iter().filter_map(translate));
    // Of several moves in a row, only the last counts.
    events.dedup_by(|later, earlier| {
        matches!((&later, &earlier), (Pointing::Move(_), Pointing::Move(_))) && {
            *earlier = *later;
            true
        }
    });
    if !down && events.is_empty() {
        events.extend(
            ctx.input(|input| input.pointer.latest_pos()).map(|at| Pointing::Release(to_point(at))),
        );
    }
    events
}

/// Where the pointer rests on an area, if it does.
pub(super) fn hover(ctx: &egui::Context, area: egui::Rect) -> Option<Point> {
    ctx.input(|input| input.pointer.hover_pos()).filter(|&at| is_on(ctx, area, at)).map(to_point)
}
