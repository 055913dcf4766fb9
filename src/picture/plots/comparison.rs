//! The figure of `hiernav compare`: each strategy's detour, time, arrival rate and minimum
//! clearance, by scene or by number of disks.

use std::f64::consts::{FRAC_PI_2, TAU};

use crate::picture::primitives::axis_ticks;
use crate::picture::{Align, Color, Picture, Point, Rect, Theme, font, point, polar};
use crate::sim::Summary;
use crate::strategy::Strategy;
use crate::wording;

/// One strategy's runs on one scene, or on all generated scenes with the same number of disks.
pub(crate) struct RunGroup<'a> {
    /// The index of its scene, or of its number of disks, along the horizontal axis.
    pub(crate) scene_index: usize,
    pub(crate) name: String,
    /// The number of disks, if the scenes are generated.
    pub(crate) disks: Option<usize>,
    pub(crate) strategy: Strategy,
    /// The number of runs attempted, including those that could not start.
    pub(crate) attempts: usize,
    /// The error of the first run that could not start.
    pub(crate) error: Option<&'a str>,
    pub(crate) runs: Vec<&'a Summary>,
}

/// A quantile of sorted values, by linear interpolation.
fn quantile(values: &[f64], fraction: f64) -> Option<f64> {
    let position = fraction * values.len().checked_sub(1)? as f64;
    Some(
        values[position as usize]
            + position.fract() * (values[position.ceil() as usize] - values[position as usize]),
    )
}

/// The median of sorted values.
pub(crate) fn median(values: &[f64]) -> Option<f64> {
    quantile(values, 0.5)
}

impl RunGroup<'_> {
    pub(crate) fn arrived(&self) -> impl Iterator<Item = &Summary> {
        self.runs.iter().copied().filter(|run| run.arrived)
    }

    /// One metric of the runs that arrived, in ascending order.
    pub(crate) fn values(&self, metric: fn(&Summary) -> Option<f64>) -> Vec<f64> {
        let mut values = Vec::from_iter(self.arrived().filter_map(metric));
        values.sort_by(f64::total_cmp);
        values
    }

    /// The minimum clearance over all runs, whether or not they arrived.
    pub(crate) fn min_clearance(&self) -> Option<f64> {
        self.runs.iter().filter_map(|run| run.min_clearance).reduce(f64::min)
    }
}

/// One of the figure's four plots.
struct MetricPlot {
    title: &'static str,
    is_logarithmic: bool,
    /// Values that the vertical axis must include.
    must_include: &'static [f64],
    values: fn(&RunGroup<'_>) -> Vec<f64>,
}

const PLOTS: [MetricPlot; 4] = [
    MetricPlot {
        title: "(a) Detour: path length over straight distance",
        is_logarithmic: true,
        must_include: &[1.0],
        values: |group| group.values(|run| run.detour),
    },
    MetricPlot {
        title: "(b) Time to arrive (s)",
        is_logarithmic: true,
        must_include: &[],
        values: |group| group.values(|run| Some(run.time)),
    },
    MetricPlot {
        title: "(c) Runs that arrived (%)",
        is_logarithmic: false,
        must_include: &[0.0, 100.0],
        values: |group| {
            Vec::from_iter(
                group
                    .runs
                    .first()
                    .map(|_| 100.0 * group.arrived().count() as f64 / group.attempts as f64),
            )
        },
    },
    MetricPlot {
        title: "(d) Minimum clearance in any run; below 0 is an overlap",
        is_logarithmic: false,
        must_include: &[0.0],
        values: |group| Vec::from_iter(group.min_clearance()),
    },
];

/// Draws a strategy's marker. Markers differ in shape as well as colour, for greyscale printing.
fn marker(picture: &mut Picture, theme: &Theme, strategy: Strategy, at: Point) {
    let (corners, radius, turn) =
        [(24, 4.5, 0.0), (4, 5.6, 0.5), (3, 6.2, 0.0), (4, 5.8, 0.0), (3, 6.2, 0.5)]
            [strategy as usize];
    let corner =
        |k: u8| at + polar(TAU * (f64::from(k) + turn) / f64::from(corners) - FRAC_PI_2) * radius;
    picture.polygon((0..corners).map(corner), color(theme, strategy));
}

fn color(theme: &Theme, strategy: Strategy) -> Color {
    theme.disks[[0, 1, 2, 5, 4][strategy as usize]]
}

pub(crate) fn draw(picture: &mut Picture, theme: &Theme, rect: Rect, groups: &[RunGroup<'_>]) {
    let strategies = Vec::from_iter(
        groups.iter().take_while(|group| group.scene_index == 0).map(|group| group.strategy),
    );
    let mut at = point(rect.left + 76.0, rect.top + 24.0);
    for &strategy in &strategies {
        marker(picture, theme, strategy, at);
        picture.text(at + point(12.0, 0.0), Align::Left, 15.0, theme.text, &strategy.to_string());
        at.x += 42.0 + font::width(&strategy.to_string(), 15.0);
    }
    if let Some(attempts) =
        groups.iter().map(|group| group.attempts).max().filter(|&attempts| attempts > 1)
    {
        let note = format!(
            "Of {attempts} seeds. In (a) and (b), the median and quartiles of the runs that arrived."
        );
        picture.text(
            point(rect.right - 24.0, at.y),
            Align::Right,
            13.0,
            theme.muted,
            &font::fitted(&note, 13.0, rect.right - at.x - 24.0),
        );
    }
    for (index, plot) in PLOTS.iter().enumerate() {
        let cell = rect.inset([8.0, 44.0, 8.0, 4.0]).cell(index, 2, 2);
        plot.draw(picture, theme, cell.inset([62.0, 32.0, 16.0, 46.0]), groups, &strategies);
    }
}

/// Ticks for a logarithmic axis from 10^`low` to 10^`high`: at 1, 2 and 5 times each power of ten,
/// or only at the powers if the range is wide.
fn log_ticks(low: f64, high: f64) -> Vec<f64> {
    let steps: &[f64] = if high - low > 3.0 { &[1.0] } else { &[1.0, 2.0, 5.0] };
    let all = (low.floor() as i32..=high as i32)
        .flat_map(|power| steps.iter().map(move |step| step * 10_f64.powi(power)));
    all.filter(|value| (low..=high).contains(&value.log10())).collect()
}

impl MetricPlot {
    fn draw(
        &self,
        picture: &mut Picture,
        theme: &Theme,
        rect: Rect,
        groups: &[RunGroup<'_>],
        strategies: &[Strategy],
    ) {
        let scaled = |value: f64| if self.is_logarithmic { value.log10() } else { value };
        let quartiles = |group: &RunGroup<'_>| {
            let mut values = (self.values)(group);
            values.retain(|&value| scaled(value).is_finite());
            Some([quantile(&values, 0.25)?, median(&values)?, quantile(&values, 0.75)?])
        };
        let all = groups
            .iter()
            .filter_map(quartiles)
            .flatten()
            .chain(self.must_include.iter().copied())
            .map(scaled);
        let (low, high) = all
            .map(|value| (value, value))
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
            .unwrap_or_default();
        let margin = if high > low { 0.07 * (high - low) } else { 0.1 };
        let (low, high) = (low - margin, high + margin);
        let y = |value: f64| rect.at(0.0, (high - scaled(value)) / (high - low)).y;
        let ticks = match self.is_logarithmic {
            true if high - low > 0.8 => log_ticks(low, high),
            true => axis_ticks(10_f64.powf(low), 10_f64.powf(high), 6.0).collect(),
            false => axis_ticks(low, high, 7.0).collect(),
        };
        for value in ticks {
            let pen = if value == 0.0 { theme.muted } else { theme.border }.pen(1.0);
            picture.line([point(rect.left, y(value)), point(rect.right, y(value))], pen);
            picture.text(
                point(rect.left - 7.0, y(value)),
                Align::Right,
                13.0,
                theme.muted,
                &wording::number(value),
            );
        }
        picture.text(
            rect.at(0.0, 0.0) - point(0.0, 16.0),
            Align::Left,
            15.0,
            theme.text,
            &font::fitted(self.title, 15.0, rect.width()),
        );
        picture
            .line([rect.at(0.0, 0.0), rect.at(0.0, 1.0), rect.at(1.0, 1.0)], theme.muted.pen(1.2));

        let along = |group: &RunGroup<'_>| {
            group.disks.map_or(group.scene_index as f64, |disks| (disks as f64).ln())
        };
        let Some((first, last)) = groups.first().zip(groups.last()) else { return };
        let (scene_count, span) = ((last.scene_index + 1) as f64, along(last) - along(first));
        let x = |group: &RunGroup<'_>| {
            let fraction = if span > 0.0 { (along(group) - along(first)) / span } else { 0.0 };
            rect.at((0.5 + fraction * (scene_count - 1.0)) / scene_count, 0.0).x
        };
        for group in groups.iter().step_by(strategies.len() * (last.scene_index / 12 + 1)) {
            let name = group.disks.map_or_else(
                || font::abridged(&group.name, 13.0, rect.width() / scene_count.min(12.0) - 4.0),
                |disks| disks.to_string(),
            );
            picture.text(
                point(x(group), rect.bottom + 14.0),
                Align::Center,
                13.0,
                theme.muted,
                &name,
            );
        }
        if first.disks.is_some() {
            picture.text(
                rect.at(0.5, 1.0) + point(0.0, 33.0),
                Align::Center,
                13.0,
                theme.muted,
                "Disks",
            );
        }
        for (index, &strategy) in strategies.iter().enumerate() {
            // Offset the strategies horizontally, so that equal values do not hide each other.
            let shift = 9.0 * (index as f64 - 0.5 * (strategies.len() - 1) as f64);
            let own = groups.iter().filter(|group| group.strategy == strategy);
            let spots = Vec::from_iter(own.filter_map(|group| {
                Some(quartiles(group)?.map(|value| point(x(group) + shift, y(value))))
            }));
            let pen = color(theme, strategy).pen(1.8);
            picture.line(spots.iter().map(|spot| spot[1]).filter(|_| first.disks.is_some()), pen);
            for [low, middle, high] in spots {
                picture.line([low, high], pen);
                marker(picture, theme, strategy, middle);
            }
        }
    }
}
