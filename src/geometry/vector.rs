//! nalgebra's fixed-width vectors, and the choice of a width for a dimension known only at run time.

use nalgebra::SVector;

/// The most coordinates that a point may have.
pub(crate) const MAX_DIMENSION: usize = 64;

/// Evaluates `$body` with the constant `$width` set to a vector width that holds `$dimension`.
/// Spare coordinates are zero and stay zero.
macro_rules! with_width {
    ($dimension:expr, $width:ident => $body:expr) => {
        match $dimension {
            ..=2 => with_width!(@ 2, $width, $body),
            3 => with_width!(@ 3, $width, $body),
            4..=6 => with_width!(@ 6, $width, $body),
            _ => with_width!(@ $crate::geometry::MAX_DIMENSION, $width, $body),
        }
    };
    (@ $value:expr, $width:ident, $body:expr) => {{
        const $width: usize = $value;
        $body
    }};
}
pub(crate) use with_width;

/// A point or a displacement.
pub(crate) type Vector<const D: usize> = SVector<f64, D>;

/// What the method needs of a vector besides nalgebra's own operations.
pub(crate) trait VectorExt: Sized {
    /// The first coordinates, padded with zeros.
    fn padded(coordinates: &[f64]) -> Self;

    /// The unit vector along an axis.
    fn axis(axis: usize) -> Self;

    /// The unit vector along this one, if it is longer than `shortest`.
    fn direction(self, shortest: f64) -> Option<Self>;

    /// The point at `fraction` along the segment to `other`. Unlike `lerp`, it leaves a point that is
    /// already there exactly where it is.
    fn toward(self, other: Self, fraction: f64) -> Self;

    /// The part of this vector at right angles to the unit vector `unit`.
    fn across(self, unit: Self) -> Self;

    /// For a unit vector, the one at right angles to it on the side of `toward`.
    ///
    /// If `toward` is parallel the choice is free. It is then a left turn in the first two axes,
    /// so that a scene that lies in their plane stays in it.
    fn turn_toward(self, toward: Self) -> Self;

    /// The distance from the origin to the segment between this vector and `end`.
    fn closest_approach(self, end: Self) -> f64;
}

impl<const D: usize> VectorExt for Vector<D> {
    fn padded(coordinates: &[f64]) -> Self {
        Self::from_fn(|axis, _| coordinates.get(axis).copied().unwrap_or(0.0))
    }

    fn axis(axis: usize) -> Self {
        Self::from_fn(|other, _| f64::from(other == axis))
    }

    #[inline]
    fn direction(self, shortest: f64) -> Option<Self> {
        let norm = self.norm();
        (norm > shortest).then(|| self / norm)
    }

    #[inline(always)]
    fn toward(self, other: Self, fraction: f64) -> Self {
        self + (other - self) * fraction
    }

    #[inline]
    fn across(self, unit: Self) -> Self {
        self - unit * self.dot(&unit)
    }

    fn turn_toward(self, toward: Self) -> Self {
        let left = || Self::padded(&[-self[1], self[0]]).direction(1e-6);
        let side = toward.across(self).direction(1e-9 * toward.norm()).or_else(left);
        side.unwrap_or(Self::axis(0)).across(self).normalize()
    }

    #[inline]
    fn closest_approach(self, end: Self) -> f64 {
        let travel = end - self;
        let closing = -self.dot(&travel);
        if closing <= 0.0 {
            return self.norm();
        }
        self.toward(end, (closing / travel.norm_squared()).min(1.0)).norm()
    }
}

/// The least distance between two segments.
pub(crate) fn segment_distance<const D: usize>(a: [Vector<D>; 2], b: [Vector<D>; 2]) -> f64 {
    let to_point =
        |[from, to]: [Vector<D>; 2], at: Vector<D>| (from - at).closest_approach(to - at);
    let at_ends =
        to_point(a, b[0]).min(to_point(a, b[1])).min(to_point(b, a[0])).min(to_point(b, a[1]));
    // Otherwise the nearest points are inside both segments, on their common perpendicular.
    let Some(along) = (b[1] - b[0]).direction(0.0) else { return at_ends };
    let across = (a[1] - a[0]).across(along);
    let fraction = (b[0] - a[0]).across(along).dot(&across) / across.norm_squared();
    match (0.0..1.0).contains(&fraction) {
        true => at_ends.min(to_point(b, a[0].toward(a[1], fraction))),
        false => at_ends,
    }
}
