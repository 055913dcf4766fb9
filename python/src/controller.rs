//! `hiernav.Controller`.

use pyo3::prelude::*;

use crate::convert::{Rows, columns, points, rows, status_name, value_error};
use crate::scene::Scene;

/// Steers real robots through a scene: measured poses in, commands out, every `dt` seconds.
///
/// `dt` is from 0.005 to 0.1. Set the scene's tolerance to several times your measurement noise, or the
/// robots never count as arrived.
#[pyclass(module = "hiernav")]
pub struct Controller(hiernav::Controller);

#[pymethods]
impl Controller {
    #[new]
    fn new(py: Python<'_>, scene: &Scene, dt: f64) -> PyResult<Self> {
        py.detach(|| hiernav::Controller::new(&scene.0, dt)).map(Self).map_err(value_error)
    }

    /// Takes a row for each robot, and returns a row of commands for each.
    ///
    /// Under a differential drive, rows of x, y and heading give rows of forward speed and turn rate.
    /// Otherwise positions give velocities. A ValueError leaves the controller as it was.
    fn step<'py>(&mut self, measured: &Bound<'py, PyAny>) -> PyResult<Rows<'py>> {
        let (py, measured) = (measured.py(), columns("measured", measured)?);
        let commands = py.detach(|| self.0.step(&measured)).map_err(value_error)?;
        Ok(rows(py, commands.as_view()))
    }

    /// Sends the robots to new goals.
    fn set_goals(&mut self, goals: &Bound<'_, PyAny>) -> PyResult<()> {
        self.0.set_goals(points("goals", goals)?).map_err(value_error)
    }

    /// "moving", "arrived" or "stuck". Unless it is "moving", the last commands were all zero.
    #[getter]
    fn status(&self) -> String {
        status_name(self.0.status())
    }

    /// The number of steps so far, times `dt`.
    #[getter]
    fn time(&self) -> f64 {
        self.0.time()
    }

    /// The current cluster tree in Newick notation, which numbers the robots from 1.
    #[getter]
    fn tree(&self) -> String {
        self.0.tree().to_string()
    }
}
