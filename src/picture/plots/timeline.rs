//! The playback timeline: a coloured span for each controller or phase, a mark for each tree
//! transition, skipped event and recorded collision, and the playhead.

use crate::picture::primitives::axis_ticks;
use crate::picture::{Align, Moment, Picture, Rect, font, point};
use crate::tick::{TICKS_PER_SECOND, seconds};
use crate::wording;

/// Transitions that are closer than this many pixels share one span.
const MIN_SPAN_WIDTH: f64 = 3.0;
/// The share of the panel's colour in the part of the bar that has not been played.
const FUTURE_FADING: f64 = 0.4;

/// Draws the timeline, with ticks 0 to `end` across `rect`.
pub(crate) fn draw(picture: &mut Picture, moment: &Moment<'_>, rect: Rect, end: u64) {
    let (theme, history) = (moment.theme, moment.player.history());
    let x = |tick: f64| rect.at((tick / end.max(1) as f64).min(1.0), 0.0).x;
    let bar = Rect { top: rect.top + 7.0, bottom: rect.top + 19.0, ..rect };
    picture.fill(bar, 0.0, theme.border);
    let mut starts = vec![(bar.left, 0)];
    for mark in history.marks().iter().filter(|_| moment.look.layers.shows_moves()) {
        let left = x(mark.tick as f64);
        if starts.last().is_some_and(|last| left - last.0 >= MIN_SPAN_WIDTH) {
            starts.push((left, mark.controller));
        }
    }
    let (now, simulated_end) = (x(moment.ticks), x(history.end() as f64));
    let crowded = starts.len() as f64 > rect.width() / 12.0;
    for (index, &(left, controller)) in starts.iter().enumerate() {
        let right = starts.get(index + 1).map_or(simulated_end, |next| next.0);
        let color =
            theme.controller(controller).mixed(theme.muted, if crowded { 0.55 } else { 0.0 });
        picture.fill(Rect { left, right, ..bar }, 0.0, color);
        if index > 0 {
            picture.line(
                [
                    point(left, bar.top - 4.0),
                    point(left, if crowded { bar.top } else { bar.bottom }),
                ],
                theme.text.faded(0.75).pen(1.0),
            );
        }
    }
    // If the strategy has phases, draw them over the controllers' spans.
    let phases = history.phases();
    let ends = phases.iter().skip(1).map(|next| x(next.0 as f64)).chain([simulated_end]);
    let spans = phases.iter().zip(ends).filter_map(|(&(tick, phase), right)| {
        Some((phase?, Rect { left: x(tick as f64), right, ..bar }))
    });
    let spans = Vec::from_iter(spans);
    for &(phase, span) in &spans {
        picture.fill(span, 0.0, theme.phase_color(phase.kind));
    }
    picture.fill(Rect { left: now, ..bar }, 0.0, theme.panel.faded(FUTURE_FADING));
    for (phase, span) in spans {
        let fading = if span.center().x > now { FUTURE_FADING } else { 0.0 };
        let ink = theme.phase_color(phase.kind).mixed(theme.panel, fading).ink();
        if font::width(phase.name, 10.0) + 8.0 < span.width() {
            picture.text(span.center(), Align::Center, 10.0, ink, phase.name);
        }
    }
    for time in axis_ticks(0.0, seconds(end), rect.width() / 70.0) {
        let at = point(x(time * TICKS_PER_SECOND), bar.bottom + 10.0);
        picture.text(at, Align::Center, 10.0, theme.muted, &wording::number(time));
    }
    let collisions = moment.all().flat_map(|moment| moment.run.recorded_collisions());
    let mut collisions =
        Vec::from_iter(collisions.map(|found| (x(found.t * TICKS_PER_SECOND) / 2.0).round() * 2.0));
    collisions.dedup();
    for at in collisions {
        picture.line([point(at, bar.top), point(at, bar.bottom)], theme.danger.pen(2.0));
        picture.polygon(
            [point(at - 4.0, bar.top - 7.0), point(at + 4.0, bar.top - 7.0), point(at, bar.top)],
            theme.danger,
        );
    }
    let mut skipped = Vec::from_iter(
        moment.run.skipped_events().iter().map(|event| x(event.time * TICKS_PER_SECOND).round()),
    );
    skipped.dedup();
    for at in skipped.into_iter().map(|x| point(x, bar.center().y)) {
        picture.dot(at, 8.5, theme.panel);
        picture.dot(at, 7.0, theme.danger);
        picture.text(at, Align::Center, 11.0, theme.danger.ink(), "!");
    }
    picture.dot(point(now, bar.center().y), 8.5, theme.panel);
    picture.dot(point(now, bar.center().y), 6.5, theme.text);
}
