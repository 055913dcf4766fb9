//! [`Configuration`]: one point for each disk, in a dimension that is known only at run time.

use nalgebra::DMatrixView;

use super::{
    Body, Group, MAX_DIMENSION, Vector, VectorExt, centroid, cluster_radius, slide, smallest_gap,
    two_means, with_width,
};
use crate::tree::{Disk, Tree};

/// Why some points are not a [`Configuration`]. Points are counted from 0, and printed from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ShapeError {
    /// There are no points.
    #[error("there are no points")]
    Empty,
    /// The first point has this many coordinates, which is too few or too many.
    #[error("a point needs 2 to {MAX_DIMENSION} coordinates, not {0}")]
    Dimension(usize),
    /// This point and the first differ in their number of coordinates.
    #[error("point {} and point 1 differ in their number of coordinates", .0 + 1)]
    Mixed(usize),
    /// This point has a coordinate that is infinite or not a number.
    #[error("point {} is not finite", .0 + 1)]
    NotFinite(usize),
    /// The points were asked for with another number of coordinates than they have.
    #[error("the points have {found} coordinates, not {wanted}")]
    #[non_exhaustive]
    Wanted {
        /// The dimension asked for.
        wanted: usize,
        /// The configuration's.
        found: usize,
    },
}

/// One finite point for each disk, all of one dimension. Indexing from 0 gives a point.
#[derive(Clone, Debug, PartialEq)]
pub struct Configuration {
    dimension: usize,
    coordinates: Vec<f64>,
}

impl Configuration {
    /// Collects points, such as `[[0.0, 0.0], [3.0, 0.0]]`.
    pub fn new(points: impl IntoIterator<Item = impl AsRef<[f64]>>) -> Result<Self, ShapeError> {
        let mut points = points.into_iter().peekable();
        let dimension = points.peek().ok_or(ShapeError::Empty)?.as_ref().len();
        if !(2..=MAX_DIMENSION).contains(&dimension) {
            return Err(ShapeError::Dimension(dimension));
        }
        let mut coordinates = Vec::new();
        for (index, point) in points.enumerate() {
            let point = point.as_ref();
            if point.len() != dimension {
                return Err(ShapeError::Mixed(index));
            }
            if !point.iter().all(|value| value.is_finite()) {
                return Err(ShapeError::NotFinite(index));
            }
            coordinates.extend_from_slice(point);
        }
        Ok(Self { dimension, coordinates })
    }

    /// The number of coordinates in each point.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The number of points, which is at least 1.
    pub fn disk_count(&self) -> usize {
        self.coordinates.len() / self.dimension
    }

    /// The points, in disk order.
    pub fn points(&self) -> impl ExactSizeIterator<Item = &[f64]> + Clone {
        self.coordinates.chunks_exact(self.dimension)
    }

    /// The points as a matrix with a column for each disk. Nothing is copied.
    pub fn as_matrix(&self) -> DMatrixView<'_, f64> {
        DMatrixView::from_slice(&self.coordinates, self.dimension, self.disk_count())
    }

    /// The hierarchy that bisecting 2-means finds: the same on every run, and one that these
    /// points support if they are distinct.
    pub fn two_means(&self) -> Tree {
        self.two_means_like(None)
    }

    /// Bisecting 2-means that keeps each split of `hint` that still holds.
    pub(crate) fn two_means_like(&self, hint: Option<&Tree>) -> Tree {
        with_width!(self.dimension, D => two_means(&self.padded::<D>(), hint))
    }

    /// The group's radius: the greatest distance from its centroid to a disk's surface.
    pub(crate) fn radius(&self, radii: &[f64]) -> f64 {
        let members: Vec<Disk> = Disk::all(self.disk_count()).collect();
        with_width!(self.dimension, D => {
            let x = self.padded::<D>();
            cluster_radius(&x, radii, &Body { members: &members, centroid: centroid(&x, &members) })
        })
    }

    /// The smallest clearance between two disks, or infinity for one disk.
    pub(crate) fn clearance(&self, group: &Group) -> f64 {
        let gap = with_width!(self.dimension, D => smallest_gap(&group.radii, &group.height_scaled(self).padded::<D>()));
        group.snap_to_zero(gap, &self.coordinates)
    }

    /// Each point's distance to its counterpart in `other`.
    pub(crate) fn distances(&self, other: &Self) -> impl Iterator<Item = f64> {
        self.points().zip(other.points()).map(|(a, b)| distance(a, b))
    }

    /// Moves `disk` to the free place nearest `wanted`, in the plane of two orthonormal vectors.
    pub(crate) fn slide(&mut self, group: &Group, disk: Disk, wanted: &[f64], plane: [&[f64]; 2]) {
        with_width!(self.dimension, D => {
                    let scaled = |point: &[f64], by: f64| Vector::<D>::padded(point).map_with_location(|axis, _, value| if axis == 2 { value * by } else { value });
                    let (x, by) = (group.height_scaled(self).padded::<D>(), group.downwash.recip());
                    let plane = plane.map(|axis| scaled(axis, by).normalize());
                    let free = scaled(slide(group, &x, disk, scaled(wanted, by), plane).as_slice(), group.downwash);
                    self.point_mut(disk).copy_from_slice(&free.as_slice()[..wanted.len()]);
        })
    }

    /// Applies `change` to each point's height, which is its third coordinate. 2D points are
    /// unchanged.
    pub(crate) fn with_heights(mut self, change: impl Fn(f64) -> f64) -> Self {
        let heights =
            self.coordinates.chunks_exact_mut(self.dimension).filter_map(|point| point.get_mut(2));
        heights.for_each(|height| *height = change(*height));
        self
    }

    /// All points, one after another.
    pub(crate) fn coordinates(&self) -> &[f64] {
        &self.coordinates
    }

    pub(crate) fn coordinates_mut(&mut self) -> &mut [f64] {
        &mut self.coordinates
    }

    pub(crate) fn point_mut(&mut self, disk: Disk) -> &mut [f64] {
        &mut self.coordinates[disk.index() * self.dimension..][..self.dimension]
    }

    /// The points as vectors of width `D`, padded with zeros.
    pub(crate) fn padded<const D: usize>(&self) -> Vec<Vector<D>> {
        self.points().map(Vector::padded).collect()
    }

    /// [`padded`](Self::padded), without allocating.
    pub(crate) fn write_to<const D: usize>(&self, points: &mut [Vector<D>]) {
        if self.dimension == D {
            let slots = self.coordinates.as_chunks::<D>().0;
            return points.iter_mut().zip(slots).for_each(|(point, &slot)| *point = slot.into());
        }
        points.iter_mut().zip(self.points()).for_each(|(to, from)| *to = Vector::padded(from));
    }

    pub(crate) fn from_padded<const D: usize>(dimension: usize, points: &[Vector<D>]) -> Self {
        let mut configuration =
            Self { dimension, coordinates: vec![0.0; dimension * points.len()] };
        configuration.assign(points);
        configuration
    }

    /// Copies the points of a configuration of the same shape.
    pub(crate) fn copy_from(&mut self, other: &Self) {
        self.coordinates.copy_from_slice(&other.coordinates);
    }

    /// Overwrites the points without allocating.
    pub(crate) fn assign<const D: usize>(&mut self, points: &[Vector<D>]) {
        self.assign_from(points.iter().copied());
    }

    pub(crate) fn assign_from<const D: usize>(&mut self, points: impl Iterator<Item = Vector<D>>) {
        if self.dimension == D {
            let slots = self.coordinates.as_chunks_mut::<D>().0;
            return slots.iter_mut().zip(points).for_each(|(slot, point)| *slot = point.into());
        }
        for (slot, point) in self.coordinates.chunks_exact_mut(self.dimension).zip(points) {
            slot.iter_mut().zip(point.as_slice()).for_each(|(to, from)| *to = *from);
        }
    }
}

/// The lowest and the highest corner of the box around all points of some configurations.
pub(crate) fn extent<'a>(
    all: impl IntoIterator<Item = &'a Configuration> + Clone,
) -> [Vec<f64>; 2] {
    [f64::min, f64::max].map(|pick| {
        let mut points = all.clone().into_iter().flat_map(Configuration::points);
        let mut corner = points.next().unwrap_or_default().to_vec();
        points.for_each(|point| {
            corner.iter_mut().zip(point).for_each(|(end, &value)| *end = pick(*end, value))
        });
        corner
    })
}

#[inline(always)]
pub(crate) fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt()
}

impl std::ops::Index<usize> for Configuration {
    type Output = [f64];

    fn index(&self, disk: usize) -> &[f64] {
        &self.coordinates[disk * self.dimension..][..self.dimension]
    }
}

impl serde::Serialize for Configuration {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.points())
    }
}
