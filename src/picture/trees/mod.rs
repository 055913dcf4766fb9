//! Pictures of trees: the current one facing the goal's, and the space of all of them.

mod dendrogram;
mod layout;
mod pair;
pub(crate) mod space;
mod strata_map;

pub(super) use dendrogram::Dendrogram;
pub(super) use layout::TreeLayout;
pub(crate) use pair::TreePair;
