//! The paper's plots against time.

use super::axes::Axes;
use crate::geometry::distance;
use crate::picture::{Align, Color, Moment, Picture, Point, Rect, font, point};
use crate::sim::Sample;
use crate::tree::Disk;
use crate::wording;

/// With more disks, only the smallest gap is plotted.
const MOST_PAIRED: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Plot {
    Distances,
    SpaceTime,
    MovesLeft,
    Priority,
    Speed,
    Acceleration,
}

impl Plot {
    const ALL: [Self; 6] = [
        Self::Distances,
        Self::SpaceTime,
        Self::MovesLeft,
        Self::Priority,
        Self::Speed,
        Self::Acceleration,
    ];
}

/// One value for each sample, with a break where it is not finite. A curve about two disks has both their colours.
struct Curve {
    values: Vec<f64>,
    colors: Vec<Color>,
    name: String,
}

struct Chart {
    title: String,
    curves: Vec<Curve>,
    /// The value at which two disks would touch.
    contact: Option<f64>,
    /// Whether the values are whole numbers, which change in steps.
    whole: bool,
}

/// In how many rows a strip of this width has its plots.
pub(crate) fn rows_in_strip(width: f64) -> usize {
    if width < 900.0 { 2 } else { 1 }
}

fn cell(rect: Rect, index: usize) -> Rect {
    let rows = rows_in_strip(rect.width());
    rect.cell(index, Plot::ALL.len() / rows, rows)
}

/// All plots side by side, each with a line at the moment.
pub(crate) fn strip(picture: &mut Picture, moment: &Moment<'_>, rect: Rect, end: u64) {
    for (index, &plot) in Plot::ALL.iter().enumerate() {
        let axes = draw(picture, moment, cell(rect, index), plot, end);
        let x = axes.at(moment.ticks, 0.0).x;
        picture.line(
            [point(x, axes.rect.top), point(x, axes.rect.bottom)],
            moment.theme.text.pen(1.2),
        );
    }
}

/// The tick that a point of a [`strip`] stands for, as a share of its end.
pub(crate) fn share_in_strip(rect: Rect, pressed: Point, at: Point) -> f64 {
    let count = Plot::ALL.len() / rows_in_strip(rect.width());
    let index = (((pressed.x - rect.left) / rect.width() * count as f64) as usize).min(count - 1);
    let inner = cell(rect, index).inset(Axes::BORDER);
    (at.x - inner.left) / inner.width()
}

/// At most about `most` samples, evenly spread up to tick `end`.
pub(super) fn samples<'a>(moment: &Moment<'a>, end: u64, most: usize) -> Vec<&'a Sample> {
    let all = moment.player.history().samples();
    let all = &all[..all.partition_point(|sample| sample.tick <= end)];
    let every = all.len().div_ceil(most.max(2)).next_power_of_two();
    all.iter().step_by(every).chain(all.last()).collect()
}

pub(in crate::picture) fn draw(
    picture: &mut Picture,
    moment: &Moment<'_>,
    rect: Rect,
    plot: Plot,
    end: u64,
) -> Axes {
    let (theme, samples) = (moment.theme, samples(moment, end, (rect.width() / 2.0) as usize));
    let chart = Chart::new(moment, plot, &samples);
    let stepped = chart.whole;
    let values = chart.curves.iter().flat_map(|curve| curve.values.iter().copied());
    // The word "contact" goes under its line, where no curve can be.
    let (highest, height) = (
        values.clone().filter(|value| value.is_finite()).fold(0.0, f64::max),
        rect.inset(Axes::BORDER).height(),
    );
    let below = chart.contact.map(|contact| contact - (highest - contact) * 14.0 / height);
    let axes =
        Axes::new(rect, end, values.chain((plot != Plot::SpaceTime).then_some(0.0)).chain(below));
    axes.draw(picture, theme, &chart.title, stepped);
    let marks = moment.player.history().marks_around(end).0;
    for mark in marks.iter().filter(|_| (marks.len() as f64) < (axes.rect.width() / 20.0).min(12.0))
    {
        let x = axes.at(mark.tick as f64, 0.0).x;
        let pen = theme.controller(mark.controller).faded(0.6).pen(1.0);
        picture.line([point(x, axes.rect.top), point(x, axes.rect.bottom)], pen);
    }
    let width = if chart.curves.len() > 8 { 0.9 } else { 1.5 };
    for curve in &chart.curves {
        let places = samples.iter().zip(&curve.values);
        let all = Vec::from_iter(places.map(|(sample, &value)| axes.at(sample.tick as f64, value)));
        for points in all.split(|at| !at.y.is_finite()) {
            let steps = points.windows(2).filter(|_| stepped);
            let steps = Vec::from_iter(
                steps.flat_map(|pair| [pair[0], point(pair[1].x, pair[0].y), pair[1]]),
            );
            striped(picture, if stepped { &steps } else { points }, &curve.colors, width);
        }
    }
    if let Some(contact) = chart.contact {
        let ends = axes.level(contact);
        picture.line(ends, theme.danger.pen(1.2).dashed(5.0));
        picture.text(ends[1] + point(-2.0, 7.0), Align::Right, 10.0, theme.danger, "contact");
    }
    chart.legend(picture, moment, axes.rect);
    axes
}

/// A line that takes its colours in turn, for a stretch each.
fn striped(picture: &mut Picture, points: &[Point], colors: &[Color], width: f64) {
    let stretch = if colors.len() == 1 { points.len().max(1) } else { 4 };
    for (start, color) in (0..points.len()).step_by(stretch).zip(colors.iter().cycle()) {
        picture.line(points[start..].iter().take(stretch + 1).copied(), color.pen(width));
    }
}

impl Chart {
    fn new(moment: &Moment<'_>, plot: Plot, samples: &[&Sample]) -> Self {
        let unplanned = samples.iter().all(|sample| sample.moves_left.is_none());
        let whole = matches!(plot, Plot::MovesLeft | Plot::Priority);
        let single = |title: &str, contact: Option<f64>, value: fn(&Sample) -> f64| {
            let values = Vec::from_iter(samples.iter().map(|sample| value(sample)));
            let curves =
                vec![Curve { values, colors: vec![moment.theme.accent], name: String::new() }];
            Self { title: title.to_owned(), curves, contact, whole }
        };
        match plot {
            Plot::Speed => Self::peaks(moment, samples, "Top speed", 0),
            Plot::Acceleration => Self::peaks(moment, samples, "Top acceleration", 1),
            Plot::Distances if (2..=MOST_PAIRED).contains(&moment.count()) => {
                Self::pairs(moment, samples)
            }
            Plot::Distances => single("Smallest gap", Some(0.0), |sample| sample.gap),
            // Where no plan is followed at all, these two would stay empty.
            Plot::MovesLeft if unplanned => {
                Self { whole: false, ..single("Distance left", None, |sample| sample.distance) }
            }
            Plot::Priority if unplanned => {
                single("Pairs held back", None, |sample| sample.holding as f64)
            }
            Plot::MovesLeft => single("Moves left", None, |sample| {
                sample.moves_left.map_or(f64::NAN, |left| left as f64)
            }),
            Plot::Priority => single("Policy priority", None, |sample| {
                sample.priority.map_or(f64::NAN, |priority| priority as f64)
            }),
            Plot::SpaceTime => {
                let curve = |disk: Disk| Curve {
                    values: samples.iter().map(|sample| moment.place(&sample.x, disk)[0]).collect(),
                    colors: vec![moment.color(disk)],
                    name: String::new(),
                };
                let axis = wording::axis(moment.look.space.axes.map_or(0, |axes| axes[0]));
                let curves =
                    moment.disks().step_by(moment.count().div_ceil(24)).map(curve).collect();
                Self { title: format!("Space-time ({axis})"), curves, contact: None, whole }
            }
        }
    }

    /// Each value is the greatest since the sample before, so that no spike is left out.
    fn peaks(moment: &Moment<'_>, samples: &[&Sample], title: &str, figure: usize) -> Self {
        let mut all = moment.player.history().samples().iter().peekable();
        let peak = |sample: &&Sample| {
            let since = std::iter::from_fn(|| all.next_if(|other| other.tick <= sample.tick));
            since.map(|other| other.motion[figure]).fold(sample.motion[figure], f64::max)
        };
        let curve = Curve {
            values: samples.iter().map(peak).collect(),
            colors: vec![moment.theme.accent],
            name: String::new(),
        };
        Self { title: title.to_owned(), curves: vec![curve], contact: None, whole: false }
    }

    /// Between centres, as in the paper. Mixed radii have no one contact distance, so between rims.
    fn pairs(moment: &Moment<'_>, samples: &[&Sample]) -> Self {
        let radii = moment.run.disks().radii();
        let alike = radii.iter().all(|&radius| radius == radii[0]);
        let curve = |(a, b): (Disk, Disk)| {
            let rims = if alike { 0.0 } else { radii[a] + radii[b] };
            Curve {
                values: samples
                    .iter()
                    .map(|sample| moment.run.disks().0.height_scaled(&sample.x))
                    .map(|x| distance(&x[a.index()], &x[b.index()]) - rims)
                    .collect(),
                colors: vec![moment.color(a), moment.color(b)],
                name: format!("{}–{}", moment.styles.labels[a], moment.styles.labels[b]),
            }
        };
        let pairs =
            moment.disks().flat_map(|a| moment.disks().skip(a.index() + 1).map(move |b| (a, b)));
        Self {
            title: if alike { "Pairwise distances" } else { "Pairwise gaps" }.to_owned(),
            curves: pairs.map(curve).collect(),
            contact: Some(if alike { 2.0 * radii[0] } else { 0.0 }),
            whole: false,
        }
    }

    /// Names the curves beside the title, if they all fit.
    fn legend(&self, picture: &mut Picture, moment: &Moment<'_>, rect: Rect) {
        let named = self.curves.iter().filter(|curve| !curve.name.is_empty());
        let room = |curve: &Curve| 30.0 + font::width(&curve.name, 11.0);
        let mut at = point(rect.right - named.clone().map(room).sum::<f64>(), rect.top - 13.0);
        if at.x < rect.left + font::width(&self.title, 12.0) + 10.0 {
            return;
        }
        for curve in named {
            striped(
                picture,
                &Vec::from_iter((0..=8).map(|k| at + point(8.0 + 2.0 * f64::from(k), 0.0))),
                &curve.colors,
                2.5,
            );
            picture.text(at + point(28.0, 0.0), Align::Left, 11.0, moment.theme.muted, &curve.name);
            at += point(room(curve), 0.0);
        }
    }
}
