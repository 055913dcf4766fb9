//! Time-series plots of a run: those of the paper, and speed and acceleration.

use super::axes::Axes;
use crate::picture::{Align, Color, Moment, Picture, Point, Rect, font, point};
use crate::sim::{Extremes, MAX_DISKS_FOR_PAIRS, Sample};
use crate::tree::Disk;
use crate::wording;

/// A curve is thinned to its least and greatest value in about this many pixels.
const THINNING_WIDTH: f64 = 4.0;

/// The height of the heading that names the plots' strategy, in pixels.
pub(crate) const HEADING_HEIGHT: f64 = 16.0;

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

/// One value per sample. A value that is not finite leaves a break in the line. The curve of a pair
/// of disks alternates their two colours.
struct Curve {
    values: Vec<f64>,
    colors: Vec<Color>,
    name: String,
}

/// The data of one plot.
struct TimeSeries {
    title: String,
    curves: Vec<Curve>,
    /// The value at which two disks would touch.
    contact: Option<f64>,
    /// Whether the values are integers, which are drawn as a step plot.
    integer: bool,
}

/// The number of rows of plots in a strip of this width.
pub(crate) fn rows_in_strip(width: f64) -> usize {
    if width < 900.0 { 2 } else { 1 }
}

fn cell(rect: Rect, index: usize) -> Rect {
    let rows = rows_in_strip(rect.width());
    rect.cell(index, Plot::ALL.len() / rows, rows)
}

/// Draws all plots side by side, each with a vertical line at the current time. If strategies
/// are compared, a heading says which of them the plots show.
pub(crate) fn strip(picture: &mut Picture, moment: &Moment<'_>, mut rect: Rect, end: u64) {
    if !moment.comparisons.is_empty() {
        let heading = format!("Plots of {} (the first pane)", moment.run.strategy());
        let at = point(rect.left + Axes::BORDER[0], rect.top + 8.0);
        picture.text(at, Align::Left, 13.0, moment.theme.accent, &heading);
        rect.top += HEADING_HEIGHT;
    }
    for (index, &plot) in Plot::ALL.iter().enumerate() {
        let axes = draw(picture, moment, cell(rect, index), plot, end);
        let x = axes.at(moment.ticks, 0.0).x;
        picture.line(
            [point(x, axes.rect.top), point(x, axes.rect.bottom)],
            moment.theme.text.pen(1.2),
        );
    }
}

/// Converts the pointer position `at` to a fraction of the time axis, in the plot of the [`strip`]
/// where the drag began (`pressed`).
pub(crate) fn time_fraction_in_strip(rect: Rect, pressed: Point, at: Point) -> f64 {
    let count = Plot::ALL.len() / rows_in_strip(rect.width());
    let index = (((pressed.x - rect.left) / rect.width() * count as f64) as usize).min(count - 1);
    let inner = cell(rect, index).inset(Axes::BORDER);
    (at.x - inner.left) / inner.width()
}

fn samples_until<'a>(moment: &Moment<'a>, end: u64) -> &'a [Sample] {
    let all = moment.player.history().samples();
    &all[..all.partition_point(|sample| sample.tick <= end)]
}

/// Evenly spaced samples up to tick `end`, about `max_count` at most.
pub(super) fn samples<'a>(moment: &Moment<'a>, end: u64, max_count: usize) -> Vec<&'a Sample> {
    let all = samples_until(moment, end);
    let every = all.len().div_ceil(max_count.max(2)).next_power_of_two();
    all.iter().step_by(every).chain(all.last()).collect()
}

/// The indices of the values to draw, in order: both ends, and in each of at most `max_groups` groups
/// the least value, the greatest, and a break if there is one.
fn thinned(values: &[f64], max_groups: usize) -> Vec<usize> {
    // With a power of two, the groups rarely change while the run grows.
    let size = values.len().div_ceil(max_groups.max(1)).next_power_of_two();
    let mut kept =
        Vec::from_iter(values.len().checked_sub(1).into_iter().flat_map(|last| [0, last]));
    for start in (0..values.len()).step_by(size) {
        let mut group = start..values.len().min(start + size);
        let finite = group.clone().filter(|&index| values[index].is_finite());
        let by_value = |a: &usize, b: &usize| values[*a].total_cmp(&values[*b]);
        kept.extend(finite.clone().min_by(by_value));
        kept.extend(finite.max_by(by_value));
        kept.extend(group.find(|&index| !values[index].is_finite()));
    }
    kept.sort_unstable();
    kept.dedup();
    kept
}

pub(in crate::picture) fn draw(
    picture: &mut Picture,
    moment: &Moment<'_>,
    rect: Rect,
    plot: Plot,
    end: u64,
) -> Axes {
    let theme = moment.theme;
    let samples = samples_until(moment, end);
    let chart = TimeSeries::new(moment, plot, samples, end);
    let stepped = chart.integer;
    let values = chart.curves.iter().flat_map(|curve| curve.values.iter().copied());
    // Leave space for the label "contact" below its line, where no curve can be.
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
        let kept = thinned(&curve.values, (rect.width() / THINNING_WIDTH) as usize);
        let place = |index: usize| axes.at(samples[index].tick as f64, curve.values[index]);
        let all = Vec::from_iter(kept.into_iter().map(place));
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

/// Draws a line whose segments cycle through `colors`.
fn striped(picture: &mut Picture, points: &[Point], colors: &[Color], width: f64) {
    let segment_length = if colors.len() == 1 { points.len().max(1) } else { 4 };
    for (start, color) in (0..points.len()).step_by(segment_length).zip(colors.iter().cycle()) {
        picture.line(points[start..].iter().take(segment_length + 1).copied(), color.pen(width));
    }
}

impl TimeSeries {
    fn new(moment: &Moment<'_>, plot: Plot, samples: &[Sample], end: u64) -> Self {
        let unplanned = samples.iter().all(|sample| sample.moves_left.is_none());
        let integer = matches!(plot, Plot::MovesLeft | Plot::Priority);
        let one_curve = |title: &str, contact: Option<f64>, values: Vec<f64>| {
            let curve = Curve { values, colors: vec![moment.theme.accent], name: String::new() };
            Self { title: title.to_owned(), curves: vec![curve], contact, integer }
        };
        let single = |title: &str, contact: Option<f64>, value: fn(&Sample) -> f64| {
            one_curve(title, contact, samples.iter().map(value).collect())
        };
        // The last sample also stands for the ticks after it.
        let history = moment.player.history();
        let mut last = samples.last().map(|sample| sample.extremes.clone());
        if let Some(last) = last.as_mut().filter(|_| end >= history.end()) {
            last.include(history.unsampled());
        }
        let earlier = samples[..samples.len().saturating_sub(1)].iter();
        let extremes = earlier.map(|sample| &sample.extremes).chain(&last);
        match plot {
            Plot::Speed => one_curve("Top speed", None, extremes.map(|span| span.speed).collect()),
            Plot::Acceleration => one_curve(
                "Top acceleration",
                None,
                extremes.map(|span| span.acceleration).collect(),
            ),
            Plot::Distances if (2..=MAX_DISKS_FOR_PAIRS).contains(&moment.count()) => {
                Self::pairs(moment, &Vec::from_iter(extremes))
            }
            Plot::Distances => {
                let values = extremes.map(|span| span.clearance).collect();
                one_curve("Minimum clearance", Some(0.0), values)
            }
            // A strategy that never plans tree moves would leave these two empty, so show other
            // data.
            Plot::MovesLeft if unplanned => {
                Self { integer: false, ..single("Distance left", None, |sample| sample.distance) }
            }
            Plot::Priority if unplanned => {
                single("Active constraints", None, |sample| sample.holding as f64)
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
                Self { title: format!("Space-time ({axis})"), curves, contact: None, integer }
            }
        }
    }

    /// Plots the distance between the centres of each pair, as in the paper. With unequal radii
    /// there is no single contact distance, so it plots clearance instead.
    fn pairs(moment: &Moment<'_>, spans: &[&Extremes]) -> Self {
        let radii = moment.run.disks().radii();
        let equal_radii = radii.iter().all(|&radius| radius == radii[0]);
        let curve = |(pair, (a, b)): (usize, (Disk, Disk))| {
            let radius_sum = if equal_radii { 0.0 } else { radii[a] + radii[b] };
            Curve {
                values: spans.iter().map(|span| span.pair_distances[pair] - radius_sum).collect(),
                colors: vec![moment.color(a), moment.color(b)],
                name: format!("{}–{}", moment.styles.labels[a], moment.styles.labels[b]),
            }
        };
        let pairs =
            moment.disks().flat_map(|a| moment.disks().skip(a.index() + 1).map(move |b| (a, b)));
        Self {
            title: if equal_radii { "Pairwise distances" } else { "Pairwise clearances" }
                .to_owned(),
            curves: pairs.enumerate().map(curve).collect(),
            contact: Some(if equal_radii { 2.0 * radii[0] } else { 0.0 }),
            integer: false,
        }
    }

    /// Draws a legend beside the title, if it fits.
    fn legend(&self, picture: &mut Picture, moment: &Moment<'_>, rect: Rect) {
        let named = self.curves.iter().filter(|curve| !curve.name.is_empty());
        let entry_width = |curve: &Curve| 30.0 + font::width(&curve.name, 11.0);
        let mut at =
            point(rect.right - named.clone().map(entry_width).sum::<f64>(), rect.top - 13.0);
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
            at += point(entry_width(curve), 0.0);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::picture::{DiskStyles, ViewOptions};
    use crate::scene::{Scene, ThemeName};
    use crate::sim::Player;

    #[test]
    fn thinning_keeps_the_ends_the_extremes_and_a_break() {
        let mut values = vec![1.0; 1000];
        (values[123], values[700], values[701]) = (-5.0, 9.0, f64::NAN);
        let kept = thinned(&values, 10);
        assert!([0, 123, 700, 701, 999].iter().all(|index| kept.contains(index)));
        assert!(kept.len() <= 23 && kept.is_sorted());
    }

    #[test]
    fn a_run_too_long_to_sample_every_tick_still_shows_its_least_clearance_and_top_speed() {
        let scene = Scene::built_in("paper-16").unwrap();
        let mut player = Player::new(scene.problem().clone(), false);
        (0..20_001).for_each(|_| player.step());
        let (styles, options) = (DiskStyles::new(&scene), ViewOptions::of(&scene, ThemeName::Dark));
        let moment = Moment::new(&player, 0.0, &styles, options);
        let drawn = |plot: Plot| {
            let samples = samples_until(&moment, 20_001);
            assert!(samples.len() < 5000);
            let values = TimeSeries::new(&moment, plot, samples, 20_001).curves.remove(0).values;
            thinned(&values, 40).into_iter().map(move |index| values[index])
        };
        let summary = player.run().summary();
        let least = drawn(Plot::Distances).fold(f64::INFINITY, f64::min);
        assert!((least - summary.min_clearance.unwrap()).abs() < 1e-9);
        assert_eq!(drawn(Plot::Speed).fold(0.0, f64::max), summary.peak_speed);
    }
}
