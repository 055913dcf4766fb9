//! Smooths the paths and times them. All drones share one time parameterisation, which slows down
//! wherever any of them turns sharply. Because it is shared, retiming does not change the distances
//! between drones.

use std::ops::{Add, Div, Sub};

use super::route::Route;
use super::{FlightOptions, MAX_POINTS};
use crate::formats::flight::Point3;
use crate::geometry::VectorExt;

/// The number of samples per smoothing width. The filter extends three widths to each side.
const SAMPLES_PER_WIDTH: usize = 5;
/// The fraction of the acceleration limit that is allowed for turning.
const TURNING_FRACTION: f64 = 0.85;
/// The fraction of the acceleration limit that is allowed for speeding up and slowing down.
const TANGENTIAL_FRACTION: f64 = 0.3;
/// The minimum duration of a flight, in seconds. Rounding errors would dominate a shorter one.
const MIN_DURATION: f64 = 1.0;

/// Smooth, timed trajectories for all drones.
pub(super) struct Schedule {
    /// For each drone, the control points of a uniform cubic B-spline.
    points: Vec<Vec<Point3>>,
    /// The time at each control point, in seconds.
    times: Vec<f64>,
    /// The rate at each control point, in control points per second.
    rates: Vec<f64>,
}

/// Three passes of a moving average, which approximate a Gaussian filter. The end values are
/// repeated as padding.
fn smoothed<T>(mut values: Vec<T>) -> Vec<T>
where
    T: Copy + Add<Output = T> + Sub<Output = T> + Div<f64, Output = T>,
{
    for _ in 0..3 {
        // Average the offsets from the middle value, so that a stationary drone stays exactly in
        // place.
        let mean = |(index, &middle): (usize, &T)| {
            let offsets = (0..=2 * SAMPLES_PER_WIDTH).map(|k| {
                values[(index + k).saturating_sub(SAMPLES_PER_WIDTH).min(values.len() - 1)] - middle
            });
            offsets
                .reduce(T::add)
                .map_or(middle, |sum| middle + sum / (2 * SAMPLES_PER_WIDTH + 1) as f64)
        };
        values = values.iter().enumerate().map(mean).collect();
    }
    values
}

/// The square of the highest rate at each control point that respects the speed and acceleration
/// limits. A minimum filter comes before the smoothing, so that the result is smoothed from below.
fn squared_rates(points: &[Vec<Point3>], max_rate: f64, options: FlightOptions) -> Vec<f64> {
    let count = points[0].len();
    let (mut steps, mut second_differences) = (vec![0.0_f64; count], vec![0.0_f64; count]);
    let mut vertical_steps = vec![0.0_f64; count];
    for (index, near) in points.iter().flat_map(|points| (1..).zip(points.windows(3))) {
        steps[index] = steps[index].max(0.5 * (near[2] - near[0]).norm());
        vertical_steps[index] = vertical_steps[index].max(0.5 * (near[2].z - near[0].z).abs());
        second_differences[index] =
            second_differences[index].max(((near[2] - near[1]) - (near[1] - near[0])).norm());
    }
    let allowed = |k: usize| {
        (options.speed / steps[k])
            .min(options.vertical_speed.map_or(f64::INFINITY, |limit| limit / vertical_steps[k]))
            .min(max_rate)
            .powi(2)
            .min(TURNING_FRACTION * options.acceleration / second_differences[k])
    };
    let mut squares = Vec::from_iter((0..count).map(allowed));
    let forward = (1..count).map(|k| (k, k - 1));
    for (k, from) in forward.clone().chain(forward.rev().map(|(k, from)| (from, k))) {
        squares[k] = squares[k]
            .min(squares[from] + 2.0 * TANGENTIAL_FRACTION * options.acceleration / steps[k]);
    }
    let local_min = |k: usize| {
        squares[k.saturating_sub(2 * SAMPLES_PER_WIDTH)..count.min(k + 2 * SAMPLES_PER_WIDTH + 1)]
            .iter()
            .copied()
            .fold(f64::INFINITY, f64::min)
    };
    smoothed((0..count).map(local_min).collect())
}

impl Schedule {
    /// Smooths `route` with a filter of this `width`, and times it. `None` if that takes too many
    /// points.
    pub(super) fn new(route: &Route, width: f64, options: FlightOptions) -> Option<Self> {
        let (step, rest_samples) = (width / SAMPLES_PER_WIDTH as f64, 3 * SAMPLES_PER_WIDTH + 2);
        let steps = (route.arc_lengths.last()? / step).ceil();
        // The filter blurs motion into both ends of a hold. Extra samples at rest make up for that.
        let hold_samples =
            route.hold_ends.iter().flat_map(|&end| std::iter::repeat_n(end, 2 * rest_samples));
        let count = steps + (2 * rest_samples * route.hold_ends.len()) as f64;
        (count * route.points.len() as f64 <= MAX_POINTS as f64).then_some(())?;
        let even = (0..=steps as usize + 2 * rest_samples)
            .map(|index| index.saturating_sub(rest_samples) as f64 * step);
        let mut arc_lengths = Vec::from_iter(even.chain(hold_samples));
        arc_lengths.sort_by(f64::total_cmp);
        let locate = |arc_length: f64| {
            let next = route
                .arc_lengths
                .partition_point(|&other| other <= arc_length)
                .min(route.arc_lengths.len() - 1);
            (
                next,
                ((arc_length - route.arc_lengths[next - 1])
                    / (route.arc_lengths[next] - route.arc_lengths[next - 1]))
                    .min(1.0),
            )
        };
        let locations = Vec::from_iter(arc_lengths.into_iter().map(locate));
        let smooth = |points: &Vec<Point3>| {
            smoothed(
                locations
                    .iter()
                    .map(|&(next, fraction)| points[next - 1].toward(points[next], fraction))
                    .collect(),
            )
        };
        let points = Vec::from_iter(route.points.iter().map(smooth));
        let max_rate = options.speed / step * if route.is_timed { 1.0 } else { 1.5 };
        let rates = Vec::from_iter(
            squared_rates(&points, max_rate.min(locations.len() as f64 / MIN_DURATION), options)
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

    /// The number of control points per drone.
    pub(super) fn control_point_count(&self) -> usize {
        self.times.len()
    }

    /// For each drone, its positions at `times`. It is at rest before the start and after the end.
    pub(super) fn sample(
        &self,
        times: impl Iterator<Item = f64>,
    ) -> impl Iterator<Item = Vec<Point3>> {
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
        let locations = Vec::from_iter(times.map(weights));
        self.points.iter().map(move |points| {
            let point = |&(index, weights): &(usize, [f64; 3])| {
                let others = [index.saturating_sub(1), index + 1, last.min(index + 2)];
                others.into_iter().zip(weights).fold(points[index], |sum, (other, weight)| {
                    sum + (points[other] - points[index]) * weight
                })
            };
            locations.iter().map(point).collect()
        })
    }
}
