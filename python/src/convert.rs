//! Converts between Python's values and the library's. NumPy has a row for each robot, and the library a
//! column.

use hiernav::nalgebra::{DMatrix, DMatrixView};
use hiernav::{Configuration, Status};
use numpy::ndarray::Array2;
use numpy::{AllowTypeChange, IntoPyArray, PyArray2, PyArrayLikeDyn};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

pub type Rows<'py> = Bound<'py, PyArray2<f64>>;

pub fn value_error(error: impl ToString) -> PyErr {
    PyValueError::new_err(error.to_string())
}

/// The shape of anything that NumPy can read as numbers, and those numbers row by row.
pub fn numbers(name: &str, value: &Bound<'_, PyAny>) -> PyResult<(Vec<usize>, Vec<f64>)> {
    let array = value.extract::<PyArrayLikeDyn<'_, f64, AllowTypeChange>>();
    let array = array
        .map_err(|error| value_error(format!("{name} must be an array of numbers: {error}")))?;
    let view = array.as_array();
    Ok((view.shape().to_vec(), view.iter().copied().collect()))
}

pub fn shape_error(name: &str, wanted: &str, shape: &[usize]) -> PyErr {
    value_error(format!("{name} must have {wanted}, but its shape is {shape:?}"))
}

/// A matrix with a column for each row of a 2D array.
pub fn columns(name: &str, value: &Bound<'_, PyAny>) -> PyResult<DMatrix<f64>> {
    match numbers(name, value)? {
        (shape, numbers) if shape.len() == 2 => Ok(DMatrix::from_vec(shape[1], shape[0], numbers)),
        (shape, _) => {
            Err(shape_error(name, "two axes, with a row for each robot or point", &shape))
        }
    }
}

pub fn points(name: &str, value: &Bound<'_, PyAny>) -> PyResult<Configuration> {
    Configuration::from_matrix(&columns(name, value)?)
        .map_err(|error| value_error(format!("{name}: {error}")))
}

/// A new array with a row for each column of a matrix.
pub fn rows<'py>(py: Python<'py>, matrix: DMatrixView<'_, f64>) -> Rows<'py> {
    Array2::from_shape_fn((matrix.ncols(), matrix.nrows()), |(robot, axis)| matrix[(axis, robot)])
        .into_pyarray(py)
}

/// The status as `hiernav run --json` spells it.
pub fn status_name(status: Status) -> String {
    format!("{status:?}").to_lowercase()
}
