//! Smooths a route, and gives it one clock for all drones: slow where any of them turns sharply.
//! A change of the common clock changes no distance between them.

use std::ops::{Add, Div, Sub};

use super::route::Route;
use super::{FlightOptions, MAX_POINTS};
use crate::formats::flight::Point;
use crate::geometry::VectorExt;

/// Points for each width of the smoothing. A blur reaches three widths to either side.
const DENSITY: usize = 5;
/// The shares of the acceleration that go to turning, and to changing the clock's rate.
const TURNING: f64 = 0.85;
const PACING: f64 = 0.3;
/// In seconds. A shorter flight would be mostly rounding.
const SHORTEST: f64 = 1.0;

pub(super) struct Schedule {
    /// By drone: the control points of a uniform cubic B-spline.
    points: Vec<Vec<Point>>,
    /// When each is passed, and how many a second are passed then.
    times: Vec<f64>,
    rates: Vec<f64>,
}

/// Three running means, which come close to a Gaussian filter. The ends are held.
fn blurred<T>(mut values: Vec<T>) -> Vec<T>
where
    T: Copy + Add<Output = T> + Sub<Output = T> + Div<f64, Output = T>,
{
    for _ in 0..3 {
        // Summed as offsets, so that what stands still stays exactly where it is.
        let mean = |(index, &middle): (usize, &T)| {
            let offsets = (0..=2 * DENSITY).map(|k| {
                values[(index + k).saturating_sub(DENSITY).min(values.len() - 1)] - middle
            });
            offsets.reduce(T::add).map_or(middle, |sum| middle + sum / (2 * DENSITY + 1) as f64)
        };
        values = values.iter().enumerate().map(mean).collect();
    }
    values
}

/// The squares of the fastest rates that keep to the limits, made smooth from below.
fn squared_rates(points: &[Vec<Point>], most: f64, options: FlightOptions) -> Vec<f64> {
    let count = points[0].len();
    let (mut steps, mut bends) = (vec![0.0_f64; count], vec![0.0_f64; count]);
    for (index, near) in points.iter().flat_map(|points| (1..).zip(points.windows(3))) {
        steps[index] = steps[index].max(0.5 * (near[2] - near[0]).norm());
        bends[index] = bends[index].max(((near[2] - near[1]) - (near[1] - near[0])).norm());
    }
    let allowed = |k: usize| {
        (options.speed / steps[k]).min(most).powi(2).min(TURNING * options.acceleration / bends[k])
    };
    let mut squares = Vec::from_iter((0..count).map(allowed));
    let onward = (1..count).map(|k| (k, k - 1));
    for (k, from) in onward.clone().chain(onward.rev().map(|(k, from)| (from, k))) {
        squares[k] = squares[k].min(squares[from] + 2.0 * PACING * options.acceleration / steps[k]);
    }
    let least_near = |k: usize| {
        squares[k.saturating_sub(2 * DENSITY)..count.min(k + 2 * DENSITY + 1)]
            .iter()
            .copied()
            .fold(f64::INFINITY, f64::min)
    };
    blurred((0..count).map(least_near).collect())
}

impl Schedule {
    /// `None` if it would take too many points.
    pub(super) fn new(route: &Route, width: f64, options: FlightOptions) -> Option<Self> {
        let (step, rest) = (width / DENSITY as f64, 3 * DENSITY + 2);
        let steps = (route.ways.last()? / step).ceil();
        (steps * route.points.len() as f64 <= MAX_POINTS as f64).then_some(())?;
        let place = |index: usize| {
            let way = index.saturating_sub(rest) as f64 * step;
            let next = route.ways.partition_point(|&other| other <= way).min(route.ways.len() - 1);
            (
                next,
                ((way - route.ways[next - 1]) / (route.ways[next] - route.ways[next - 1])).min(1.0),
            )
        };
        let places = Vec::from_iter((0..=steps as usize + 2 * rest).map(place));
        let smooth = |points: &Vec<Point>| {
            blurred(
                places
                    .iter()
                    .map(|&(next, share)| points[next - 1].toward(points[next], share))
                    .collect(),
            )
        };
        let points = Vec::from_iter(route.points.iter().map(smooth));
        let most = options.speed / step * if route.is_timed { 1.0 } else { 1.5 };
        let rates = Vec::from_iter(
            squared_rates(&points, most.min(places.len() as f64 / SHORTEST), options)
                .into_iter()
                .map(f64::sqrt),
        );
        let mut times = vec![0.0];
        rates
            .windows(2)
            .for_each(|pair| times.push(times[times.len() - 1] + 2.0 / (pair[0] + pair[1])));
        Some(Self { points, times, rates })
    }

    pub(super) fn duration(&self) -> f64 {
        self.times[self.times.len() - 1]
    }

    pub(super) fn drones(&self) -> usize {
        self.points.len()
    }

    /// How many control points each drone has.
    pub(super) fn detail(&self) -> usize {
        self.times.len()
    }

    /// By drone, its points at some times. Before the start and after the end it is at rest.
    pub(super) fn sample(
        &self,
        times: impl Iterator<Item = f64>,
    ) -> impl Iterator<Item = Vec<Point>> {
        let last = self.times.len() - 1;
        let weights = |time: f64| {
            let index = self.times.partition_point(|&other| other <= time).clamp(1, last) - 1;
            let (span, rate) = (self.times[index + 1] - self.times[index], self.rates[index]);
            let elapsed = (time - self.times[index]).clamp(0.0, span);
            let u = elapsed * (rate + 0.5 * (self.rates[index + 1] - rate) * elapsed / span);
            (
                index,
                [(1.0 - u).powi(3), 1.0 + 3.0 * u * (1.0 + u - u * u), u.powi(3)]
                    .map(|weight| weight / 6.0),
            )
        };
        let places = Vec::from_iter(times.map(weights));
        self.points.iter().map(move |points| {
            let point = |&(index, weights): &(usize, [f64; 3])| {
                let others = [index.saturating_sub(1), index + 1, last.min(index + 2)];
                others.into_iter().zip(weights).fold(points[index], |sum, (other, weight)| {
                    sum + (points[other] - points[index]) * weight
                })
            };
            places.iter().map(point).collect()
        })
    }
}
