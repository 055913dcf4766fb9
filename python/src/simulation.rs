//! `hiernav.Simulation`.

use hiernav::{Status, TICK};
use numpy::PyArray1;
use pyo3::prelude::*;

use crate::convert::{Rows, points, rows, status_name, value_error};

/// A long run looks for Ctrl+C after this many ticks times disks, which take a few milliseconds.
const WORK_BETWEEN_CHECKS: usize = 20_000;

/// A run of a scene, in steps of `TICK` seconds. Each array that it gives is a copy.
#[pyclass(module = "hiernav")]
pub struct Simulation(pub hiernav::Simulation);

#[pymethods]
impl Simulation {
    /// Advances by one tick.
    fn step(&mut self) {
        self.0.step();
    }

    /// Steps until the run ends or `time` reaches `max_time`, and returns the summary. Other threads can
    /// run meanwhile, and Ctrl+C interrupts it.
    #[pyo3(signature = (max_time = None))]
    fn run<'py>(&mut self, py: Python<'py>, max_time: Option<f64>) -> PyResult<Bound<'py, PyAny>> {
        let (run, end) = (&mut self.0, max_time.unwrap_or(f64::INFINITY));
        if end.is_nan() || end < 0.0 {
            return Err(value_error(format!("max_time must be 0 or more, not {end}")));
        }
        let stretch = TICK * (1 + WORK_BETWEEN_CHECKS / run.positions().disk_count()) as f64;
        loop {
            let until = end.min(run.time() + stretch);
            if py.detach(|| run.run(Some(until)).status) != Status::Moving || until == end {
                return self.summary(py);
            }
            py.check_signals()?;
        }
    }

    /// The results so far, with the keys of `hiernav run --json`.
    fn summary<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let text = serde_json::to_string(&self.0.summary()).map_err(value_error)?;
        py.import("json")?.call_method1("loads", (text,))
    }

    /// Sends the robots to new goals.
    fn set_goals(&mut self, goals: &Bound<'_, PyAny>) -> PyResult<()> {
        self.0.set_goal(points("goals", goals)?).map_err(value_error)
    }

    /// Moves the robots. Up to half a mean radius is a correction, and more is a push.
    fn set_positions(&mut self, positions: &Bound<'_, PyAny>) -> PyResult<()> {
        self.0.set_positions(points("positions", positions)?).map_err(value_error)
    }

    /// Where the robots are.
    #[getter]
    fn positions<'py>(&self, py: Python<'py>) -> Rows<'py> {
        rows(py, self.0.positions().as_matrix())
    }

    /// Their velocities in the last tick.
    #[getter]
    fn velocities<'py>(&self, py: Python<'py>) -> Rows<'py> {
        rows(py, self.0.velocities().as_matrix())
    }

    /// Their headings in radians, or None unless the drive is differential.
    #[getter]
    fn headings<'py>(&self, py: Python<'py>) -> Option<Bound<'py, PyArray1<f64>>> {
        self.0.headings().map(|headings| PyArray1::from_vec(py, headings))
    }

    /// Their goals, or None if the goal is only a tree.
    #[getter]
    fn goals<'py>(&self, py: Python<'py>) -> Option<Rows<'py>> {
        self.0.goal().map(|goal| rows(py, goal.as_matrix()))
    }

    /// Their radii.
    #[getter]
    fn radii<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        PyArray1::from_slice(py, self.0.disks().radii())
    }

    /// Simulated seconds.
    #[getter]
    fn time(&self) -> f64 {
        self.0.time()
    }

    /// The current cluster tree in Newick notation, which numbers the robots from 1.
    #[getter]
    fn tree(&self) -> String {
        self.0.tree().to_string()
    }

    /// "moving", "arrived" or "stuck".
    #[getter]
    fn status(&self) -> String {
        status_name(self.0.status())
    }
}
