//! Space-time curves: the disks' plane in an oblique projection, with time running upward.

use super::time_series::samples;
use crate::geometry::Vector;
use crate::picture::primitives::axis_ticks;
use crate::picture::{Align, Moment, Picture, Point, Rect, font, point};
use crate::tick::{TICKS_PER_SECOND, seconds};
use crate::tree::Disk;
use crate::wording;

pub(in crate::picture) fn draw(picture: &mut Picture, moment: &Moment<'_>, rect: Rect) {
    let (theme, end) = (moment.theme, moment.run.ticks());
    let samples = samples(moment, end, (30_000 / moment.count()).min(600));
    let (mut low, mut high) = ([f64::MAX; 2], [f64::MIN; 2]);
    for (sample, disk) in
        samples.iter().flat_map(|sample| moment.disks().map(move |disk| (sample, disk)))
    {
        let (place, reach) = (moment.place(&sample.x, disk), moment.run.disks().0.mean_radius);
        for axis in 0..2 {
            (low[axis], high[axis]) =
                (low[axis].min(place[axis] - reach), high[axis].max(place[axis] + reach));
        }
    }
    let inner = rect.inset([44.0, 30.0, 40.0, 34.0]);
    // Oblique projection of x, y and time, each normalised to the range 0 to 1.
    let oblique = |x: f64, y: f64, t: f64| inner.at(0.76 * x + 0.24 * y, 1.0 - 0.2 * y - 0.8 * t);
    let normalized = |axis: usize, value: f64| (value - low[axis]) / (high[axis] - low[axis]);
    let at = |place: Vector<3>, tick: u64| {
        oblique(normalized(0, place[0]), normalized(1, place[1]), tick as f64 / end.max(1) as f64)
    };

    picture.text(
        rect.at(0.0, 0.0) + point(40.0, 11.0),
        Align::Left,
        12.0,
        theme.text,
        "Space-time curves",
    );
    let (grid, mut labels) = (theme.border.pen(1.0), Vec::<(Point, Align, String)>::new());
    for value in axis_ticks(low[0], high[0], inner.width() / 90.0) {
        let x = normalized(0, value);
        picture.line([oblique(x, 0.0, 0.0), oblique(x, 1.0, 0.0), oblique(x, 1.0, 1.0)], grid);
        labels.push((
            oblique(x, 0.0, 0.0) + point(0.0, 11.0),
            Align::Center,
            wording::number(value),
        ));
    }
    for value in axis_ticks(low[1], high[1], inner.height() / 75.0) {
        let y = normalized(1, value);
        picture.line([oblique(1.0, y, 0.0), oblique(0.0, y, 0.0), oblique(0.0, y, 1.0)], grid);
        labels.push((oblique(1.0, y, 0.0) + point(9.0, 5.0), Align::Left, wording::number(value)));
    }
    for time in axis_ticks(0.0, seconds(end), inner.height() / 50.0) {
        let t = time * TICKS_PER_SECOND / end as f64;
        picture.line([oblique(0.0, 0.0, t), oblique(0.0, 1.0, t), oblique(1.0, 1.0, t)], grid);
        labels.push((
            oblique(0.0, 0.0, t) - point(6.0, 0.0),
            Align::Right,
            format!("{} s", wording::number(time)),
        ));
    }
    let [across, deep] = moment.look.space.axes.unwrap_or([0, 1]).map(wording::axis);
    labels.push((oblique(0.5, 0.0, 0.0) + point(0.0, 26.0), Align::Center, across));
    labels.push((oblique(1.0, 0.45, 0.0) + point(44.0, 14.0), Align::Left, deep));
    labels.iter().for_each(|(at, align, text)| picture.text(*at, *align, 10.0, theme.muted, text));
    picture.line(
        [
            oblique(0.0, 0.0, 1.0),
            oblique(0.0, 0.0, 0.0),
            oblique(1.0, 0.0, 0.0),
            oblique(1.0, 1.0, 0.0),
        ],
        theme.muted.pen(1.0),
    );

    let (few, top) = (moment.count() <= 16, |disk: Disk| at(moment.position(disk), end));
    let apart = few
        && moment
            .disks()
            .all(|a| moment.disks().all(|b| a == b || (top(a) - top(b)).norm() > 15.0));
    for disk in moment.disks() {
        let (color, top) = (moment.color(disk), top(disk));
        let curve = Vec::from_iter(
            samples
                .iter()
                .map(|sample| at(moment.place(&sample.x, disk), sample.tick))
                .chain([top]),
        );
        picture.dot(curve[0], if few { 3.5 } else { 1.5 }, color);
        picture.line(curve, if few { color.pen(2.0) } else { color.faded(0.6).pen(0.9) });
        if apart {
            picture.dot(top, 8.0, color);
            let label = font::abridged(&moment.styles.labels[disk], 10.0, 70.0);
            let (lift, ink) = if font::width(&label, 10.0) < 15.0 {
                (0.0, color.ink())
            } else {
                (16.0, theme.text)
            };
            picture.text(top - point(0.0, lift), Align::Center, 10.0, ink, &label);
        }
    }
}
