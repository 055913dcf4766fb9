//! The paper's controller: local policies and their vector field, the portal maps, and the hybrid
//! loop that switches between trees.

mod attraction;
mod compact;
mod constructions;
mod error;
mod field;
mod hybrid;
mod policy;
mod portal;

pub use constructions::{Disks, Field, PortalStages};
pub use error::InputError;
pub(crate) use hybrid::{HybridController, Portals, Switch};
pub use policy::Mode;
pub(crate) use policy::Policy;

use crate::geometry::{Group, SplitGeometry, Vector};
use crate::tree::Tree;

/// A configuration x in the stratum of a tree τ, with the centroids and margins of its splits.
#[derive(Clone, Debug)]
pub(crate) struct State<const D: usize> {
    pub(crate) group: Group,
    pub(crate) tree: Tree,
    pub(crate) x: Vec<Vector<D>>,
    pub(crate) splits: SplitGeometry<D>,
}

impl<const D: usize> State<D> {
    pub(crate) fn new(group: Group, tree: Tree, x: Vec<Vector<D>>) -> Self {
        let splits = SplitGeometry::new(&tree, &x, &group.radii);
        Self { group, tree, x, splits }
    }
}

/// The configuration y that the field steers to, with its centroids under the current tree.
#[derive(Clone, Debug, Default)]
pub(crate) struct Target<const D: usize> {
    pub(crate) y: Vec<Vector<D>>,
    pub(crate) centroids: Vec<Vector<D>>,
}
