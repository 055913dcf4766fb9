//! Fixed-width vectors, and the choice of a width for a dimension known only at run time.

use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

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
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Vector<const D: usize>(pub(crate) [f64; D]);

impl<const D: usize> Vector<D> {
    pub(crate) const ZERO: Self = Self([0.0; D]);

    /// The first `D` coordinates, padded with zeros.
    pub(crate) fn padded(coordinates: &[f64]) -> Self {
        Self(std::array::from_fn(|axis| coordinates.get(axis).copied().unwrap_or(0.0)))
    }

    pub(crate) fn axis(axis: usize) -> Self {
        Self(std::array::from_fn(|other| f64::from(other == axis)))
    }

    #[inline(always)]
    fn zip(mut self, other: Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        for axis in 0..D {
            self.0[axis] = combine(self.0[axis], other.0[axis]);
        }
        self
    }

    #[inline(always)]
    pub(crate) fn dot(self, other: Self) -> f64 {
        (1..D).fold(self.0[0] * other.0[0], |sum, axis| sum + self.0[axis] * other.0[axis])
    }

    #[inline(always)]
    pub(crate) fn norm_squared(self) -> f64 {
        self.dot(self)
    }

    #[inline(always)]
    pub(crate) fn norm(self) -> f64 {
        self.norm_squared().sqrt()
    }

    /// The unit vector along this one, if it is longer than `shortest`.
    pub(crate) fn direction(self, shortest: f64) -> Option<Self> {
        let norm = self.norm();
        (norm > shortest).then(|| self / norm)
    }

    #[inline(always)]
    pub(crate) fn lerp(self, other: Self, fraction: f64) -> Self {
        self + (other - self) * fraction
    }

    /// The part of this vector at right angles to the unit vector `unit`.
    pub(crate) fn across(self, unit: Self) -> Self {
        self - unit * self.dot(unit)
    }

    /// For a unit vector, the one at right angles to it on the side of `toward`.
    ///
    /// If `toward` is parallel the choice is free. It is then a left turn in the first two axes,
    /// so that a flat scene stays flat.
    pub(crate) fn turn_toward(self, toward: Self) -> Self {
        let left = || Self::padded(&[-self.0[1], self.0[0]]).direction(1e-6);
        let side = toward.across(self).direction(1e-9 * toward.norm()).or_else(left);
        let side = side.unwrap_or(Self::axis(0)).across(self);
        side / side.norm()
    }

    /// The least length of a vector that moves straight from this one to `end`.
    pub(crate) fn closest_approach(self, end: Self) -> f64 {
        let travel = end - self;
        let closing = -self.dot(travel);
        if closing <= 0.0 {
            return self.norm();
        }
        self.lerp(end, (closing / travel.norm_squared()).min(1.0)).norm()
    }
}

impl<const D: usize> Default for Vector<D> {
    fn default() -> Self {
        Self::ZERO
    }
}

impl<const D: usize> Add for Vector<D> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.zip(other, |a, b| a + b)
    }
}

impl<const D: usize> AddAssign for Vector<D> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl<const D: usize> Sub for Vector<D> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.zip(other, |a, b| a - b)
    }
}

impl<const D: usize> Neg for Vector<D> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        self * -1.0
    }
}

impl<const D: usize> Mul<f64> for Vector<D> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        self.zip(self, |a, _| a * factor)
    }
}

impl<const D: usize> Div<f64> for Vector<D> {
    type Output = Self;

    #[inline(always)]
    fn div(self, divisor: f64) -> Self {
        self.zip(self, |a, _| a / divisor)
    }
}

impl<const D: usize> std::iter::Sum for Vector<D> {
    fn sum<I: Iterator<Item = Self>>(vectors: I) -> Self {
        vectors.fold(Self::ZERO, Add::add)
    }
}
