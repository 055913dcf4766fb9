//! Configurations from nalgebra's points, vectors and matrices, and back.

use nalgebra::{Dim, Matrix, Point, SVector, Storage};

use super::{Configuration, ShapeError};

impl Configuration {
    /// Takes a point for each disk.
    ///
    /// ```
    /// use hiernav::Configuration;
    /// use hiernav::nalgebra::{Matrix2x3, Point2};
    ///
    /// let points = [Point2::new(0.0, 1.0), Point2::new(3.0, 4.0), Point2::new(6.0, 7.0)];
    /// let x = Configuration::from_points(&points)?;
    /// assert_eq!(x, Configuration::from_matrix(&Matrix2x3::new(0.0, 3.0, 6.0, 1.0, 4.0, 7.0))?);
    /// assert_eq!(x.to_points::<2>()?, points);
    /// assert_eq!(x.as_matrix().column_sum().as_slice(), [9.0, 12.0]);
    /// # Ok::<(), hiernav::ShapeError>(())
    /// ```
    pub fn from_points<const D: usize>(points: &[Point<f64, D>]) -> Result<Self, ShapeError> {
        Self::new(points.iter().map(|point| point.coords.as_slice()))
    }

    /// Takes a vector for each disk.
    pub fn from_vectors<const D: usize>(vectors: &[SVector<f64, D>]) -> Result<Self, ShapeError> {
        Self::new(vectors.iter().map(SVector::as_slice))
    }

    /// Takes a matrix, or a view of one, with a column for each disk.
    pub fn from_matrix<R: Dim, C: Dim, S: Storage<f64, R, C>>(
        matrix: &Matrix<f64, R, C, S>,
    ) -> Result<Self, ShapeError> {
        Self::new(matrix.column_iter().map(|column| Vec::from_iter(column.iter().copied())))
    }

    /// A point for each disk. Fails unless `D` is the [`dimension`](Self::dimension).
    pub fn to_points<const D: usize>(&self) -> Result<Vec<Point<f64, D>>, ShapeError> {
        Ok(self.to_vectors()?.into_iter().map(Point::from).collect())
    }

    /// A vector for each disk. Fails unless `D` is the [`dimension`](Self::dimension).
    pub fn to_vectors<const D: usize>(&self) -> Result<Vec<SVector<f64, D>>, ShapeError> {
        match self.dimension() {
            found if found == D => Ok(self.padded()),
            found => Err(ShapeError::Wanted { wanted: D, found }),
        }
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::{DMatrix, vector};

    use super::*;

    #[test]
    fn vectors_and_matrix_views_round_trip() {
        let vectors = [vector![1.0, 2.0, 3.0], vector![4.0, 5.0, 6.0]];
        let x = Configuration::from_vectors(&vectors).unwrap();
        assert_eq!(x.to_vectors::<3>().unwrap(), vectors);
        assert_eq!(Configuration::from_matrix(&x.as_matrix()).as_ref(), Ok(&x));
        let planar = Configuration::from_matrix(&x.as_matrix().rows(1, 2));
        assert_eq!(planar, Configuration::new([[2.0, 3.0], [5.0, 6.0]]));
    }

    #[test]
    fn a_wrong_shape_gives_the_matching_error() {
        let x = Configuration::new([[1.0, 2.0]]).unwrap();
        assert_eq!(x.to_points::<3>(), Err(ShapeError::Wanted { wanted: 3, found: 2 }));
        let shaped = |rows, columns| Configuration::from_matrix(&DMatrix::zeros(rows, columns));
        assert_eq!(shaped(2, 0), Err(ShapeError::Empty));
        assert_eq!(shaped(1, 4), Err(ShapeError::Dimension(1)));
        let not_finite = Configuration::from_vectors(&[vector![0.0, f64::NAN]]);
        assert_eq!(not_finite, Err(ShapeError::NotFinite(0)));
    }
}
