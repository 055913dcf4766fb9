//! The paper's policy selection: each cluster's mode, and the priority of the resulting local
//! policy.

use super::attraction::Attraction;
use super::{State, Target};
use crate::tree::{Cluster, Tree};

/// What the hierarchy-preserving field does with a cluster.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mode {
    /// Its disks go straight to their targets.
    Attract,
    /// A disk is within α of the bisector, so the two children move apart as rigid bodies.
    Separate,
    /// Each child follows its own field, plus a repulsion that keeps it clear of the bisector.
    Preserve,
}

impl std::fmt::Display for Mode {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Mode::Attract => "attract",
            Mode::Separate => "separate",
            Mode::Preserve => "preserve",
        })
    }
}

/// The policy that the paper's selection algorithm picks.
#[derive(Clone, Debug, Default)]
pub(crate) struct Policy {
    attraction: Attraction,
    /// By cluster. Below one that attracts or separates, the mode is inherited.
    pub(crate) modes: Vec<Mode>,
    /// The partition: the highest clusters that attract or separate.
    pub(super) blocks: Vec<Cluster>,
    /// Σ ±|I|² over the clusters I of the partition, with plus for attract and minus for separate.
    /// It never decreases while the target is fixed.
    pub(crate) priority: i64,
}

impl Policy {
    /// Selects from scratch, which is needed when the tree or the target has changed.
    pub(super) fn restart<const D: usize>(&mut self, state: &State<D>, target: &Target<D>) {
        self.attraction.reset(state);
        self.select(state, target);
    }

    /// Selects again after the disks have followed the field.
    pub(super) fn select<const D: usize>(&mut self, state: &State<D>, target: &Target<D>) {
        self.attraction.update(state, target);
        let tree = &state.tree;
        self.modes.resize(tree.cluster_count(), Mode::Attract);
        self.blocks.clear();
        self.priority = 0;
        self.visit(state, tree.root());
        for cluster in tree.top_down() {
            for child in tree.children(cluster) {
                match self.modes[cluster] {
                    Mode::Preserve => self.visit(state, child),
                    inherited => self.modes[child] = inherited,
                }
            }
        }
    }

    fn visit<const D: usize>(&mut self, state: &State<D>, cluster: Cluster) {
        let (mode, sign) = if self.attraction.holds(cluster) {
            (Mode::Attract, 1)
        } else if state.splits.margins[cluster] < state.group.alpha {
            (Mode::Separate, -1)
        } else {
            (Mode::Preserve, 0)
        };
        self.modes[cluster] = mode;
        if mode != Mode::Preserve {
            self.blocks.push(cluster);
            self.priority += sign * (state.tree.size(cluster) as i64).pow(2);
        }
    }

    /// Whether the field's recursion reaches a cluster.
    pub(crate) fn visits(&self, tree: &Tree, cluster: Cluster) -> bool {
        tree.parent(cluster).is_none_or(|parent| self.modes[parent] == Mode::Preserve)
    }
}
