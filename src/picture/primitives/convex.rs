//! Convex polygons: clipping, approximating circles and ellipses, and convex hulls.

use std::f64::consts::TAU;

use super::{Point, polar};
use crate::geometry::{Vector, VectorExt};

/// Clips a polygon to the half-space through `on` that `normal` points into. Also returns the ends
/// of the new edge, if there is one.
pub(in crate::picture) fn cut<const D: usize>(
    polygon: &[Vector<D>],
    on: Vector<D>,
    normal: Vector<D>,
) -> (Vec<Vector<D>>, Option<[Vector<D>; 2]>) {
    let mut kept = Vec::with_capacity(polygon.len() + 1);
    let (mut first, mut ends) = (None, None);
    for (&from, &to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let (a, b) = ((from - on).dot(&normal), (to - on).dot(&normal));
        if a >= 0.0 {
            kept.push(from);
        }
        if (a >= 0.0) != (b >= 0.0) {
            let crossing = from.toward(to, a / (a - b));
            kept.push(crossing);
            ends = first.replace(crossing).map(|first| [first, crossing]);
        }
    }
    (kept, ends)
}

pub(crate) fn circle(center: Point, radius: f64, corners: usize) -> impl Iterator<Item = Point> {
    oval(center, Point::repeat(radius), corners)
}

pub(crate) fn oval(center: Point, radii: Point, corners: usize) -> impl Iterator<Item = Point> {
    (0..corners).map(move |k| center + polar(TAU * k as f64 / corners as f64).component_mul(&radii))
}

/// Approximates the convex hull of circles by their support points in 96 directions.
pub(in crate::picture) fn hull(circles: &[(Point, f64)]) -> Vec<Point> {
    let farthest = |direction: Point| {
        let reach = |circle: &&(Point, f64)| circle.0.dot(&direction) + circle.1;
        let (center, radius) = circles.iter().max_by(|a, b| reach(a).total_cmp(&reach(b)))?;
        Some(*center + direction * *radius)
    };
    circle(Point::zeros(), 1.0, 96).filter_map(farthest).collect()
}
