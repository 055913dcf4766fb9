//! Draws cluster trees: the current tree beside the goal tree, and the NNI graph of all trees.

mod current_and_goal;
mod dendrogram;
mod layout;
pub(crate) mod nni_graph;
mod strata_map;

pub(crate) use current_and_goal::TreePair;
pub(super) use dendrogram::Dendrogram;
pub(super) use layout::TreeLayout;
