//! Configurations of disks in any dimension: bisectors, strata, 2-means and Napoleon triangles.

mod broad_phase;
mod configuration;
mod contact;
mod conversions;
mod group;
mod napoleon;
mod split;
mod stratum;
mod two_means;
mod vector;

pub(crate) use broad_phase::{BroadPhase, tree_of_segments};
pub use configuration::{Configuration, ShapeError};
pub(crate) use configuration::{distance, extent};
pub(crate) use contact::{overlaps, slide, smallest_gap};
pub(crate) use group::Group;
pub(crate) use napoleon::double_napoleon;
pub(crate) use split::{
    Bisector, Body, SplitGeometry, centroid, fill_centroids, push_apart, translate,
};
pub(crate) use stratum::{
    Unsupported, cluster_radius, first_unsupported, is_narrow, strictly_supports,
};
pub(crate) use two_means::two_means;
pub(crate) use vector::{MAX_DIMENSION, Vector, VectorExt, segment_distance, with_width};
