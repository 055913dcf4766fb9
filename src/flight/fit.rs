//! Converts a [`Schedule`] to what flight files store: timed waypoints, or piecewise polynomials.

use nalgebra::{DMatrix, SVector};

use super::MAX_POINTS;
use super::timing::Schedule;
use crate::formats::flight::{Paths, Piece, Point3};

/// Samples a waypoint every `interval` seconds, with the flight slowed down by the factor
/// `time_scale` and heights clamped to `min_height`. `None` if that takes too many points.
pub(super) fn waypoints(
    schedule: &Schedule,
    time_scale: f64,
    interval: f64,
    min_height: f64,
) -> Option<Paths> {
    // Add one step at rest at each end.
    let steps = (schedule.duration() * time_scale / interval).ceil() + 2.0;
    (steps * schedule.drones() as f64 <= MAX_POINTS as f64).then_some(())?;
    let times = Vec::from_iter((0..=steps as usize).map(|step| step as f64 * interval));
    let mut drones =
        Vec::from_iter(schedule.sample(times.iter().map(|time| (time - interval) / time_scale)));
    drones.iter_mut().flatten().for_each(|point| point.z = point.z.max(min_height));
    Some(Paths::Lines(times, drones))
}

/// A piece lasts a multiple of this many seconds. Sums of such durations are exact in floating point,
/// so a loader that adds them up finds the flight's last moment inside the last piece.
const DURATION_STEP: f64 = 1.0 / 1024.0;

/// Coefficients in ascending powers of a parameter that runs from 0 to 1 over one piece.
type Polynomial = SVector<f64, 8>;

/// The eight B-spline basis functions of degree 7 that are non-zero on one piece, by the Cox-de
/// Boor recursion. Each inner knot has multiplicity four, so position, velocity, acceleration and
/// jerk are continuous.
fn basis(piece: usize, pieces: usize) -> [Polynomial; 8] {
    let knot =
        |index: usize| (piece + index / 4).saturating_sub(1).min(pieces) as f64 - piece as f64;
    let mut splines = [Polynomial::zeros(); 9];
    splines[7][0] = 1.0;
    for degree in 1..8 {
        for k in 0..8 {
            // Multiplies `spline` by the linear function that is 0 at knot `zero` and 1 at knot
            // `one`.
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

/// Fits `pieces` polynomials of equal duration by least squares, starting and ending at rest. A
/// B-spline stays in the convex hull of its control points, so clamping those to `min_height` keeps
/// the whole curve above it.
pub(super) fn polynomials(
    schedule: &Schedule,
    time_scale: f64,
    pieces: usize,
    min_height: f64,
) -> Option<Paths> {
    let (samples_per_piece, controls) =
        ((schedule.control_point_count() / pieces).clamp(16, 256), 4 * pieces + 4);
    let bases = Vec::from_iter((0..pieces).map(|piece| basis(piece, pieces)));
    let parameter = |sample: usize| (sample as f64 + 0.5) / samples_per_piece as f64;
    let basis_weights = |sample: usize| {
        let powers = Polynomial::from_fn(|power, _| {
            parameter(sample % samples_per_piece).powi(power as i32)
        });
        (
            4 * (sample / samples_per_piece),
            Polynomial::from(bases[sample / samples_per_piece].map(|spline| spline.dot(&powers))),
        )
    };
    let weights = Vec::from_iter((0..samples_per_piece * pieces).map(basis_weights));
    let mut normal = DMatrix::zeros(controls, controls);
    for (first, weights) in &weights {
        let mut block = normal.fixed_view_mut::<8, 8>(*first, *first);
        block += weights * weights.transpose();
    }
    // The first four control points are fixed at the start, and the last four at the end.
    let free = controls - 8;
    let (solver, end_coupling) = (
        normal.view((4, 4), (free, free)).cholesky()?,
        normal.view((4, controls - 4), (free, 4)).column_sum(),
    );
    let duration = schedule.duration() / pieces as f64;
    let flown_duration = (duration * time_scale / DURATION_STEP).ceil() * DURATION_STEP;
    let times = (0..samples_per_piece * pieces)
        .map(|sample| parameter(sample) * duration)
        .chain([0.0, f64::INFINITY]);
    let fit = |points: Vec<Point3>| {
        let [start, end] = [2, 1].map(|back| points[points.len() - back]);
        let mut sums = DMatrix::zeros(controls, 3);
        for ((first, weights), point) in weights.iter().zip(&points) {
            let mut block = sums.fixed_view_mut::<8, 3>(*first, 0);
            block += weights * (point - start).transpose();
        }
        let inner = solver.solve(&(sums.rows(4, free) - &end_coupling * (end - start).transpose()));
        let control = |index: usize| {
            let point = match index.checked_sub(4) {
                None => start,
                Some(row) if row < free => start + Point3::from_fn(|axis, _| inner[(row, axis)]),
                Some(_) => end,
            };
            Point3::new(point.x, point.y, point.z.max(min_height))
        };
        let piece = |(index, splines): (usize, &[Polynomial; 8])| -> Piece {
            let first = control(4 * index);
            let term = |power: usize| {
                (0..8).map(|k| (control(4 * index + k) - first) * splines[k][power]).sum::<Point3>()
            };
            std::array::from_fn(|power| {
                if power == 0 {
                    first + term(0)
                } else {
                    term(power) / flown_duration.powi(power as i32)
                }
            })
        };
        bases.iter().enumerate().map(piece).collect()
    };
    Some(Paths::Curves(vec![flown_duration; pieces], schedule.sample(times).map(fit).collect()))
}
