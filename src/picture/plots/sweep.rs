//! How strategies fare over scenes or sizes: detour, time, arrival and the smallest gap.

use std::f64::consts::{FRAC_PI_2, TAU};

use crate::picture::primitives::round_numbers;
use crate::picture::{Align, Color, Picture, Point, Rect, Theme, font, point, polar};
use crate::sim::Summary;
use crate::strategy::Strategy;
use crate::wording;

/// One strategy's runs on one scene, or on the generated scenes of one size.
pub(crate) struct SweepGroup<'a> {
    /// Of its scene or size among the others.
    pub(crate) place: usize,
    pub(crate) name: String,
    /// If they are generated.
    pub(crate) disks: Option<usize>,
    pub(crate) strategy: Strategy,
    pub(crate) tried: usize,
    /// Why the first of those that could not be run could not.
    pub(crate) error: Option<&'a str>,
    pub(crate) runs: Vec<&'a Summary>,
}

/// Of sorted values.
fn quantile(values: &[f64], share: f64) -> Option<f64> {
    let place = share * values.len().checked_sub(1)? as f64;
    Some(
        values[place as usize]
            + place.fract() * (values[place.ceil() as usize] - values[place as usize]),
    )
}

/// Of sorted values.
pub(crate) fn median(values: &[f64]) -> Option<f64> {
    quantile(values, 0.5)
}

impl SweepGroup<'_> {
    pub(crate) fn arrived(&self) -> impl Iterator<Item = &Summary> {
        self.runs.iter().copied().filter(|run| run.arrived)
    }

    /// A figure of the runs that arrived, in rising order.
    pub(crate) fn values(&self, figure: fn(&Summary) -> Option<f64>) -> Vec<f64> {
        let mut values = Vec::from_iter(self.arrived().filter_map(figure));
        values.sort_by(f64::total_cmp);
        values
    }

    /// Over all runs.
    pub(crate) fn min_clearance(&self) -> Option<f64> {
        self.runs.iter().filter_map(|run| run.min_clearance).reduce(f64::min)
    }
}

struct Chart {
    title: &'static str,
    is_logarithmic: bool,
    /// Values that the axis must hold.
    holds: &'static [f64],
    values: fn(&SweepGroup<'_>) -> Vec<f64>,
}

const CHARTS: [Chart; 4] = [
    Chart {
        title: "(a) Detour: path length over straight distance",
        is_logarithmic: true,
        holds: &[1.0],
        values: |group| group.values(|run| run.detour),
    },
    Chart {
        title: "(b) Time to arrive (s)",
        is_logarithmic: true,
        holds: &[],
        values: |group| group.values(|run| Some(run.time)),
    },
    Chart {
        title: "(c) Runs that arrived (%)",
        is_logarithmic: false,
        holds: &[0.0, 100.0],
        values: |group| {
            Vec::from_iter(
                group
                    .runs
                    .first()
                    .map(|_| 100.0 * group.arrived().count() as f64 / group.tried as f64),
            )
        },
    },
    Chart {
        title: "(d) Smallest gap in any run; below 0 is an overlap",
        is_logarithmic: false,
        holds: &[0.0],
        values: |group| Vec::from_iter(group.min_clearance()),
    },
];

/// Each strategy has a shape as well as a colour, for print in grey.
fn marker(picture: &mut Picture, theme: &Theme, strategy: Strategy, at: Point) {
    let (corners, radius, turn) =
        [(24, 4.5, 0.0), (4, 5.6, 0.5), (3, 6.2, 0.0), (4, 5.8, 0.0)][strategy as usize % 4];
    let corner =
        |k: u8| at + polar(TAU * (f64::from(k) + turn) / f64::from(corners) - FRAC_PI_2) * radius;
    picture.polygon((0..corners).map(corner), color(theme, strategy));
}

fn color(theme: &Theme, strategy: Strategy) -> Color {
    theme.disks[[0, 1, 2, 5][strategy as usize % 4]]
}

pub(crate) fn draw(picture: &mut Picture, theme: &Theme, rect: Rect, groups: &[SweepGroup<'_>]) {
    let strategies = Vec::from_iter(
        groups.iter().take_while(|group| group.place == 0).map(|group| group.strategy),
    );
    let mut at = point(rect.left + 76.0, rect.top + 24.0);
    for &strategy in &strategies {
        marker(picture, theme, strategy, at);
        picture.text(at + point(12.0, 0.0), Align::Left, 15.0, theme.text, &strategy.to_string());
        at.x += 42.0 + font::width(&strategy.to_string(), 15.0);
    }
    if let Some(tried) = groups.iter().map(|group| group.tried).max().filter(|&tried| tried > 1) {
        let note = format!(
            "Of {tried} seeds. In (a) and (b), the median and quartiles of the runs that arrived."
        );
        picture.text(
            point(rect.right - 24.0, at.y),
            Align::Right,
            13.0,
            theme.muted,
            &font::fitted(&note, 13.0, rect.right - at.x - 24.0),
        );
    }
    for (index, chart) in CHARTS.iter().enumerate() {
        let cell = rect.inset([8.0, 44.0, 8.0, 4.0]).cell(index, 2, 2);
        chart.draw(picture, theme, cell.inset([62.0, 32.0, 16.0, 46.0]), groups, &strategies);
    }
}

/// Marks at 1, 2 and 5 times the powers of ten, or at the powers alone, between two logarithms.
fn decades(low: f64, high: f64) -> Vec<f64> {
    let steps: &[f64] = if high - low > 3.0 { &[1.0] } else { &[1.0, 2.0, 5.0] };
    let all = (low.floor() as i32..=high as i32)
        .flat_map(|power| steps.iter().map(move |step| step * 10_f64.powi(power)));
    all.filter(|value| (low..=high).contains(&value.log10())).collect()
}

impl Chart {
    fn draw(
        &self,
        picture: &mut Picture,
        theme: &Theme,
        rect: Rect,
        groups: &[SweepGroup<'_>],
        strategies: &[Strategy],
    ) {
        let scaled = |value: f64| if self.is_logarithmic { value.log10() } else { value };
        let quartiles = |group: &SweepGroup<'_>| {
            let mut values = (self.values)(group);
            values.retain(|&value| scaled(value).is_finite());
            Some([quantile(&values, 0.25)?, median(&values)?, quantile(&values, 0.75)?])
        };
        let all = groups
            .iter()
            .filter_map(quartiles)
            .flatten()
            .chain(self.holds.iter().copied())
            .map(scaled);
        let (low, high) = all
            .map(|value| (value, value))
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
            .unwrap_or_default();
        let margin = if high > low { 0.07 * (high - low) } else { 0.1 };
        let (low, high) = (low - margin, high + margin);
        let y = |value: f64| rect.at(0.0, (high - scaled(value)) / (high - low)).y;
        let marks = match self.is_logarithmic {
            true if high - low > 0.8 => decades(low, high),
            true => round_numbers(10_f64.powf(low), 10_f64.powf(high), 6.0).collect(),
            false => round_numbers(low, high, 7.0).collect(),
        };
        for value in marks {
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

        let along = |group: &SweepGroup<'_>| {
            group.disks.map_or(group.place as f64, |disks| (disks as f64).ln())
        };
        let Some((first, last)) = groups.first().zip(groups.last()) else { return };
        let (places, span) = ((last.place + 1) as f64, along(last) - along(first));
        let x = |group: &SweepGroup<'_>| {
            let share = if span > 0.0 { (along(group) - along(first)) / span } else { 0.0 };
            rect.at((0.5 + share * (places - 1.0)) / places, 0.0).x
        };
        for group in groups.iter().step_by(strategies.len() * (last.place / 12 + 1)) {
            let name = group.disks.map_or_else(
                || font::abridged(&group.name, 13.0, rect.width() / places.min(12.0) - 4.0),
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
            // Side by side, so that equal values do not hide each other.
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
