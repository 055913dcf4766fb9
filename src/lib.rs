//! Coordinated robot navigation via hierarchical clustering.

#[cfg(feature = "app")]
mod app;
#[doc(hidden)]
pub mod cli;
mod control;
mod export;
mod geometry;
mod picture;
mod scene;
mod sim;
mod tree;
mod words;

pub use control::{Disks, Field, InputError, Mode, PortalStages, Strategy};
pub use geometry::{Configuration, ShapeError};
pub use scene::{Scene, SceneError};
pub use sim::{Simulation, Summary, TICK};
pub use tree::{NewickError, Tree};
