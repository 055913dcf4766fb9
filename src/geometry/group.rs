//! The disks' radii and safety margins, and the tolerances that follow from them.

use std::borrow::Cow;

use super::{Configuration, Vector};
use crate::tree::Disk;

/// Disks of radius 0 must be this many times [`Group::rounding`] apart, so that a bisector between
/// them is well defined.
pub(super) const DISTINCT: f64 = 100.0;

/// The properties of a group of disks that do not change as it moves.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Group {
    pub(crate) radii: Vec<f64>,
    /// α: the clearance that a preserving split keeps between each disk and its bisector.
    pub(crate) alpha: f64,
    /// β: the clearance past which a split does not repel.
    pub(crate) beta: f64,
    /// The mean radius, or 1 if all are 0: the unit of every default and tolerance.
    pub(crate) mean_radius: f64,
    /// How many times taller than wide each body is. Strategies see only groups where this is 1.
    pub(crate) downwash: f64,
    /// How near its goal a disk has arrived, if the scene says. See [`Group::arrival_distance`].
    pub(crate) tolerance: Option<f64>,
}

impl Group {
    /// A margin that is `None` takes its default: 0.2 mean radii for α, and 1 mean radius for β.
    pub(crate) fn new(radii: Vec<f64>, alpha: Option<f64>, beta: Option<f64>) -> Self {
        let mean = radii.iter().sum::<f64>() / radii.len() as f64;
        let mean_radius = if mean > 0.0 { mean } else { 1.0 };
        Self {
            radii,
            alpha: alpha.unwrap_or(0.2 * mean_radius),
            beta: beta.unwrap_or(mean_radius),
            mean_radius,
            downwash: 1.0,
            tolerance: None,
        }
    }

    /// `x` with heights divided by `downwash`, which makes each body a sphere. Clearances and trees
    /// are computed in this space.
    pub(crate) fn height_scaled<'a>(&self, x: &'a Configuration) -> Cow<'a, Configuration> {
        if self.downwash == 1.0 {
            Cow::Borrowed(x)
        } else {
            Cow::Owned(x.clone().with_heights(|z| z / self.downwash))
        }
    }

    /// The inverse of [`Group::height_scaled`].
    pub(crate) fn height_unscaled(&self, x: Configuration) -> Configuration {
        x.with_heights(|z| z * self.downwash)
    }

    /// A disk this near its goal has arrived.
    pub(crate) fn arrival_distance(&self) -> f64 {
        self.tolerance.unwrap_or(0.01 * self.mean_radius)
    }

    /// The distance at which two centres count as touching. For points it is a little above 0.
    #[inline]
    pub(crate) fn contact<const D: usize>(&self, x: &[Vector<D>], [a, b]: [Disk; 2]) -> f64 {
        self.contact_with(self.rounding(x[a]), [a, b])
    }

    /// [`Group::contact`], given the rounding tolerance near the disks.
    #[inline]
    pub(crate) fn contact_with(&self, rounding: f64, [a, b]: [Disk; 2]) -> f64 {
        (self.radii[a] + self.radii[b]).max(4.0 * DISTINCT * rounding)
    }

    /// An upper bound on what [`Group::contact`] adds to the sum of two radii.
    pub(crate) fn max_contact_padding<const D: usize>(&self, x: &[Vector<D>]) -> f64 {
        4.0 * DISTINCT * x.iter().map(|&point| self.rounding(point)).fold(0.0, f64::max)
    }

    /// A clearance measured near the coordinates `x`, or 0 if it is within rounding error of 0.
    pub(crate) fn snap_to_zero(&self, gap: f64, x: &[f64]) -> f64 {
        let farthest = x.iter().fold(0.0, |max: f64, value| max.max(value.abs()));
        if gap.abs() <= self.rounding(Vector::<2>::repeat(farthest)) { 0.0 } else { gap }
    }

    /// The rounding tolerance near `point`: lengths below it count as zero. It lets disks touch,
    /// and lets points lie on a bisector.
    pub(crate) fn rounding<const D: usize>(&self, point: Vector<D>) -> f64 {
        let magnitude: f64 = point.iter().map(|value| value.abs()).sum();
        1e-10 * self.mean_radius + 64.0 * f64::EPSILON * magnitude
    }
}
