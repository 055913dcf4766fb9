//! The Python module `hiernav._hiernav`. Doc comments on classes and methods become their docstrings, and
//! hiernav/_hiernav.pyi holds their types.

mod controller;
mod convert;
mod scene;
mod simulation;

use pyo3::prelude::*;

#[pymodule]
fn _hiernav(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("TICK", hiernav::TICK)?;
    module.add_class::<controller::Controller>()?;
    module.add_class::<scene::Scene>()?;
    module.add_class::<simulation::Simulation>()
}
