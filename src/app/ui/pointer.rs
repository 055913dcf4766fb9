//! Pointer events in their original order. On a slow machine a whole drag can happen between two
//! frames, so the pointer's final state is not enough.

use bevy_egui::egui::{self, Event, LayerId, Modifiers, PointerButton, TouchPhase};

use super::paint::to_point;
use crate::picture::Point;

#[derive(Clone, Copy)]
pub(super) enum PointerEvent {
    /// Reported only for presses inside the area. Moves and releases are reported anywhere.
    Press(Point, PointerButton, Modifiers),
    Move(Point),
    Release(Point),
}

/// Whether a point is in `area`, and not on a menu or window above it or on an adjacent panel's
/// resize edge.
fn is_on(ctx: &egui::Context, area: egui::Rect, at: egui::Pos2) -> bool {
    area.shrink(5.0).contains(at)
        && ctx.layer_id_at(at).is_none_or(|layer| layer == LayerId::background())
}

pub(super) fn events(ctx: &egui::Context, area: egui::Rect) -> Vec<PointerEvent> {
    let (raw, down) = ctx.input(|input| (input.events.clone(), input.pointer.any_down()));
    let translate = |event: Event| match event {
        Event::PointerButton { pos, button, pressed: true, modifiers } => {
            is_on(ctx, area, pos).then_some(PointerEvent::Press(to_point(pos), button, modifiers))
        }
        Event::PointerButton { pos, .. } => Some(PointerEvent::Release(to_point(pos))),
        // The system has taken the touch for a gesture of its own.
        Event::Touch { phase: TouchPhase::Cancel, pos, .. } => {
            Some(PointerEvent::Release(to_point(pos)))
        }
        Event::PointerMoved(pos) => Some(PointerEvent::Move(to_point(pos))),
        _ => None,
    };
    let mut events = Vec::from_iter(raw.into_iter().filter_map(translate));
    // Merge consecutive moves into the last one.
    events.dedup_by(|later, earlier| {
        matches!((&later, &earlier), (PointerEvent::Move(_), PointerEvent::Move(_))) && {
            *earlier = *later;
            true
        }
    });
    if !down && events.is_empty() {
        events.extend(
            ctx.input(|input| input.pointer.latest_pos())
                .map(|at| PointerEvent::Release(to_point(at))),
        );
    }
    events
}

/// The pointer's position, if it is over `area`.
pub(super) fn hover(ctx: &egui::Context, area: egui::Rect) -> Option<Point> {
    ctx.input(|input| input.pointer.hover_pos()).filter(|&at| is_on(ctx, area, at)).map(to_point)
}
