//! How large things are: a scale bar, or axes along two edges of a flat view.

use crate::geometry::Vector;
use crate::picture::primitives::round_numbers;
use crate::picture::{Align, Moment, Picture, Projection, Rect, point};
use crate::wording;

/// A round length, in the lower left corner of `rect`.
pub(crate) fn bar(picture: &mut Picture, moment: &Moment<'_>, view: Projection, rect: Rect) {
    let Some(length) = round_numbers(0.0, 160.0 / view.scale, 3.0).nth(1) else { return };
    let (from, ink) = (rect.at(0.0, 1.0) + point(20.0, -16.0), moment.theme.muted);
    let (to, tick) = (from + point(length * view.scale, 0.0), point(0.0, -5.0));
    picture.line([from + tick, from, to, to + tick], ink.pen(1.3));
    picture.text(
        (from + to) / 2.0 + point(0.0, -11.0),
        Align::Center,
        11.0,
        ink,
        &wording::number(length),
    );
}

/// The room that [`axes`] takes outside the view: left, top, right and bottom.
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
        let most = (ends[axis] - corner).norm() / 45.0;
        for value in round_numbers(low[axis], high[axis], most.max(2.0)) {
            let at = view.screen(Vector::from_fn(|k, _| if k == axis { value } else { low[k] }));
            picture.line([at, at + outward * 4.0], ink.pen(1.0));
            // Three digits would not tell the marks apart far from the origin.
            let text =
                crate::sim::round_to_step(value, (high[axis] - low[axis]) / 100.0).to_string();
            let text = if text.len() > 8 { wording::number(value) } else { text };
            picture.text(at + outward * [13.0, 7.0][axis], align, 10.0, ink, &text);
        }
        let beyond = [point(12.0, 0.0), point(0.0, -11.0)][axis];
        picture.text(ends[axis] + beyond, Align::Center, 11.0, ink, &wording::axis(shown[axis]));
    }
}
