//! Shows the scale of the canvas: a scale bar, or numbered axes along two edges of a 2D view.

use crate::geometry::Vector;
use crate::picture::primitives::axis_ticks;
use crate::picture::{Align, Moment, Picture, Projection, Rect, point};
use crate::wording;

/// The smallest length of at least `min` that is 1, 2 or 5 times a power of ten.
pub(crate) fn round_length(min: f64) -> f64 {
    let length = axis_ticks(0.0, 4.0 * min, 4.0).nth(1).unwrap_or(min);
    crate::sim::round_to_step(length, 0.1 * length)
}

/// Draws a scale bar of a round length in the lower left corner of `rect`.
pub(crate) fn bar(picture: &mut Picture, moment: &Moment<'_>, view: Projection, rect: Rect) {
    let length = round_length(160.0 / 3.0 / view.scale);
    let (from, ink) = (rect.at(0.0, 1.0) + point(20.0, -16.0), moment.theme.muted);
    let (to, tick) = (from + point(length * view.scale, 0.0), point(0.0, -5.0));
    picture.line([from + tick, from, to, to + tick], ink.pen(1.3));
    let unit = if moment.player.problem().is_in_metres() { " m" } else { "" };
    let label = format!("{}{unit}", wording::number(length));
    picture.text((from + to) / 2.0 + point(0.0, -11.0), Align::Center, 11.0, ink, &label);
}

/// The space that [`axes`] needs around the view, in pixels: left, top, right and bottom.
pub(crate) const BORDER: [f64; 4] = [48.0, 22.0, 26.0, 28.0];

pub(crate) fn axes(
    picture: &mut Picture,
    moment: &Moment<'_>,
    view: Projection,
    shown: [usize; 2],
) {
    let (rect, ink) = (view.rect, moment.theme.muted);
    let (corner, ends) = (rect.at(0.0, 1.0), [rect.at(1.0, 1.0), rect.at(0.0, 0.0)]);
    picture.line([ends[0], corner, ends[1]], ink.faded(0.7).pen(1.0));
    for (axis, outward, align) in
        [(0, point(0.0, 1.0), Align::Center), (1, point(-1.0, 0.0), Align::Right)]
    {
        let (low, high) = (view.world(corner), view.world(ends[axis]));
        let max_ticks = (ends[axis] - corner).norm() / 45.0;
        for value in axis_ticks(low[axis], high[axis], max_ticks.max(2.0)) {
            let at = view.screen(Vector::from_fn(|k, _| if k == axis { value } else { low[k] }));
            picture.line([at, at + outward * 4.0], ink.pen(1.0));
            // Far from the origin, three significant digits would not distinguish the ticks.
            let text =
                crate::sim::round_to_step(value, (high[axis] - low[axis]) / 100.0).to_string();
            let text = if text.len() > 8 { wording::number(value) } else { text };
            picture.text(at + outward * [13.0, 7.0][axis], align, 10.0, ink, &text);
        }
        let unit = if moment.player.problem().is_in_metres() { " (m)" } else { "" };
        let label = format!("{}{unit}", wording::axis(shown[axis]));
        // Beyond the end of the horizontal axis there is room for one letter, so a longer label
        // goes above that end.
        let beyond = match (axis, unit) {
            (0, "") => point(12.0, 0.0),
            (0, _) => point(8.0, -10.0),
            _ => point(0.0, -11.0),
        };
        picture.text(ends[axis] + beyond, Align::Center, 11.0, ink, &label);
    }
}
