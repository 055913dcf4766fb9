//! Coordinated robot navigation via hierarchical clustering: disks of any radii, in two or more
//! dimensions, reach their goals with no collision by moving through a sequence of cluster trees.
//!
//! ```
//! use hiernav::{Configuration, Disks, Simulation};
//!
//! fn main() -> Result<(), Box<dyn std::error::Error>> {
//!     let start = Configuration::new([[0.0, 0.0], [3.0, 0.0], [9.0, 0.0]])?;
//!     let goal = Configuration::new([[9.0, 0.0], [0.0, 0.0], [6.0, 0.0]])?;
//!     let disks = Disks::new([1.0, 1.0, 0.5], 0.2, 1.0)?; // The radii, α and β.
//!     let summary = Simulation::new(disks, start, goal)?.run(None);
//!     assert!(summary.arrived && summary.min_clearance > Some(0.0));
//!     Ok(())
//! }
//! ```
//!
//! - [`Simulation`] runs a strategy, and takes new goals and positions at any tick.
//! - [`Controller`] steers real robots in your own loop, within the limits of their [`Drive`].
//! - [`Configuration`] holds the points, from plain arrays or from [`nalgebra`]'s types.
//! - [`Scene`] reads and writes the app's RON files. [`SceneBuilder`] makes a scene in code.
//! - [`Disks`] offers the paper's constructions one call at a time, and [`Tree`] its NNI law.
//!
//! With `default-features = false` the crate builds without Bevy.
//!
//! The method is from Arslan, Guralnik and Koditschek, "Coordinated Robot Navigation via
//! Hierarchical Clustering", IEEE Transactions on Robotics 32(2), 2016.

#![warn(clippy::disallowed_methods)]
#![cfg_attr(
    any(not(feature = "app"), target_family = "wasm"),
    allow(dead_code, unused_imports, reason = "the desktop app uses the rest")
)]

#[cfg(feature = "app")]
mod app;
#[cfg(not(target_family = "wasm"))]
#[doc(hidden)]
pub mod cli;
mod compare;
mod control;
mod export;
mod flight;
mod formats;
mod geometry;
mod picture;
mod platform;
mod random;
mod scene;
mod sim;
mod strategy;
mod tick;
mod tree;
mod wording;
mod world;

pub use control::{Disks, Field, InputError, Mode, PortalStages};
pub use geometry::{Configuration, ShapeError};
/// The version of nalgebra whose types [`Configuration`] takes and gives.
pub use nalgebra;
pub use scene::{Scene, SceneBuilder, SceneError};
pub use sim::{Collision, Controller, Extent, Simulation, Status, Summary};
pub use strategy::{Drive, NoPlan, Strategy};
pub use tick::TICK;
pub use tree::{NewickError, Tree};
pub use world::Obstacle;
