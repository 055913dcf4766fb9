//! The axes of a time-series plot: title, grid lines and tick labels.

use crate::picture::primitives::axis_ticks;
use crate::picture::{Align, Picture, Point, Rect, Theme, font, point};
use crate::tick::{TICKS_PER_SECOND, seconds};
use crate::wording;

pub(in crate::picture) struct Axes {
    /// The plot area.
    pub(super) rect: Rect,
    /// The tick at the right edge.
    end: f64,
    range: [f64; 2],
}

impl Axes {
    /// The space for the tick labels and the title, in pixels: left, top, right and bottom.
    pub(super) const BORDER: [f64; 4] = [40.0, 24.0, 12.0, 20.0];

    pub(super) fn new(rect: Rect, end: u64, values: impl Iterator<Item = f64>) -> Self {
        let finite = values.filter(|value| value.is_finite());
        let (low, high) = finite
            .map(|value| (value, value))
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
            .unwrap_or_default();
        let span = if high > low { high - low } else { high.abs().max(1.0) };
        Self {
            rect: rect.inset(Self::BORDER),
            end: end.max(1) as f64,
            range: [low - 0.04 * span, low + 1.06 * span],
        }
    }

    pub(super) fn at(&self, tick: f64, value: f64) -> Point {
        let [low, high] = self.range;
        self.rect.at((tick / self.end).min(1.0), (high - value) / (high - low))
    }

    /// The ends of the horizontal line at `value`.
    pub(super) fn level(&self, value: f64) -> [Point; 2] {
        [0.0, self.end].map(|tick| self.at(tick, value))
    }

    /// If `integer` is set, the vertical axis has ticks only at integers.
    pub(super) fn draw(&self, picture: &mut Picture, theme: &Theme, title: &str, integer: bool) {
        let (rect, [low, high]) = (self.rect, self.range);
        picture.text(
            point(rect.left, rect.top - 13.0),
            Align::Left,
            12.0,
            theme.text,
            &font::fitted(title, 12.0, rect.width()),
        );
        for value in axis_ticks(low, high, (rect.height() / 20.0).clamp(3.0, 8.0))
            .filter(|value| !integer || value.fract() == 0.0)
        {
            let ends = self.level(value);
            picture.line(ends, theme.border.pen(1.0));
            let text = if value.abs() >= 1e4 && value.abs() < 1e7 {
                format!("{}k", wording::number(value / 1e3))
            } else {
                wording::number(value)
            };
            picture.text(ends[0] - point(5.0, 0.0), Align::Right, 10.0, theme.muted, &text);
        }
        for time in axis_ticks(0.0, seconds(self.end as u64), (rect.width() / 55.0).max(3.0)) {
            let foot = self.at(time * TICKS_PER_SECOND, low);
            picture.line([foot, foot + point(0.0, 3.0)], theme.muted.pen(1.0));
            picture.text(
                foot + point(0.0, 11.0),
                Align::Center,
                10.0,
                theme.muted,
                &format!("{} s", wording::number(time)),
            );
        }
        picture.line(
            [rect.at(0.0, 0.0), rect.at(0.0, 1.0), rect.at(1.0, 1.0)],
            theme.muted.faded(0.7).pen(1.0),
        );
    }
}
