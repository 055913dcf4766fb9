//! Coordinated robot navigation via hierarchical clustering.

mod control;
mod geometry;
mod sim;
mod tree;
mod words;

pub use control::{Disks, Field, InputError, Mode, PortalStages, Strategy};
pub use geometry::{Configuration, ShapeError};
pub use sim::{Simulation, Summary, TICK};
pub use tree::{NewickError, Tree};
