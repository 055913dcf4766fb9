//! A schedule as timed points, or as polynomials.

use nalgebra::{DMatrix, SVector};

use super::MAX_POINTS;
use super::timing::Schedule;
use crate::formats::flight::{Paths, Piece, Point};

/// A point every `interval` seconds, on a clock that is `stretch` times slower.
pub(super) fn lines(
    schedule: &Schedule,
    stretch: f64,
    interval: f64,
    lowest: f64,
) -> Option<Paths> {
    // One more step at each end is spent at rest.
    let steps = (schedule.duration() * stretch / interval).ceil() + 2.0;
    (steps * schedule.drones() as f64 <= MAX_POINTS as f64).then_some(())?;
    let times = Vec::from_iter((0..=steps as usize).map(|step| step as f64 * interval));
    let mut drones =
        Vec::from_iter(schedule.sample(times.iter().map(|time| (time - interval) / stretch)));
    drones.iter_mut().flatten().for_each(|point| point.z = point.z.max(lowest));
    Some(Paths::Lines(times, drones))
}

/// By rising powers of a piece's share from 0 to 1.
type Polynomial = SVector<f64, 8>;

/// The eight B-splines of degree 7 that shape one piece, by the Cox-de Boor recursion. Each inner
/// knot counts four times, so the position and three derivatives are continuous there.
fn basis(piece: usize, pieces: usize) -> [Polynomial; 8] {
    let knot =
        |index: usize| (piece + index / 4).saturating_sub(1).min(pieces) as f64 - piece as f64;
    let mut splines = [Polynomial::zeros(); 9];
    splines[7][0] = 1.0;
    for degree in 1..8 {
        for k in 0..8 {
            // Times the line that is 0 at one knot and 1 at another.
            let ramp = |spline: Polynomial, zero: f64, one: f64| {
                let raised = Polynomial::from_fn(|power, _| {
                    power.checked_sub(1).map_or(0.0, |lower| spline[lower])
                });
                if zero == one {
                    Polynomial::zeros()
                } else {
                    (raised - spline * zero) / (one - zero)
                }
            };
            splines[k] = ramp(splines[k], knot(k), knot(k + degree))
                + ramp(splines[k + 1], knot(k + degree + 1), knot(k + 1));
        }
    }
    std::array::from_fn(|k| splines[k])
}

/// The least-squares fit of equal pieces that starts and ends at rest. A B-spline stays within its
/// control points' hull, so holding these above `lowest` holds the curve there.
pub(super) fn curves(
    schedule: &Schedule,
    stretch: f64,
    pieces: usize,
    lowest: f64,
) -> Option<Paths> {
    let (each, controls) = ((schedule.detail() / pieces).clamp(16, 256), 4 * pieces + 4);
    let bases = Vec::from_iter((0..pieces).map(|piece| basis(piece, pieces)));
    let share = |sample: usize| (sample as f64 + 0.5) / each as f64;
    let weigh = |sample: usize| {
        let powers = Polynomial::from_fn(|power, _| share(sample % each).powi(power as i32));
        (
            4 * (sample / each),
            Polynomial::from(bases[sample / each].map(|spline| spline.dot(&powers))),
        )
    };
    let weights = Vec::from_iter((0..each * pieces).map(weigh));
    let mut normal = DMatrix::zeros(controls, controls);
    for (first, weights) in &weights {
        let mut block = normal.fixed_view_mut::<8, 8>(*first, *first);
        block += weights * weights.transpose();
    }
    // The first four control points are the start, and the last four the end.
    let free = controls - 8;
    let (solver, pull) = (
        normal.view((4, 4), (free, free)).cholesky()?,
        normal.view((4, controls - 4), (free, 4)).column_sum(),
    );
    let duration = schedule.duration() / pieces as f64;
    let times =
        (0..each * pieces).map(|sample| share(sample) * duration).chain([0.0, f64::INFINITY]);
    let fit = |points: Vec<Point>| {
        let [start, end] = [2, 1].map(|back| points[points.len() - back]);
        let mut sums = DMatrix::zeros(controls, 3);
        for ((first, weights), point) in weights.iter().zip(&points) {
            let mut block = sums.fixed_view_mut::<8, 3>(*first, 0);
            block += weights * (point - start).transpose();
        }
        let inner = solver.solve(&(sums.rows(4, free) - &pull * (end - start).transpose()));
        let control = |index: usize| {
            let point = match index.checked_sub(4) {
                None => start,
                Some(row) if row < free => start + Point::from_fn(|axis, _| inner[(row, axis)]),
                Some(_) => end,
            };
            Point::new(point.x, point.y, point.z.max(lowest))
        };
        let piece = |(index, splines): (usize, &[Polynomial; 8])| -> Piece {
            let first = control(4 * index);
            let term = |power: usize| {
                (0..8).map(|k| (control(4 * index + k) - first) * splines[k][power]).sum::<Point>()
            };
            std::array::from_fn(|power| {
                if power == 0 {
                    first + term(0)
                } else {
                    term(power) / (duration * stretch).powi(power as i32)
                }
            })
        };
        bases.iter().enumerate().map(piece).collect()
    };
    Some(Paths::Curves(vec![duration * stretch; pieces], schedule.sample(times).map(fit).collect()))
}
