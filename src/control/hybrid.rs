//! The hybrid controller. It steers to one fixed target in the stratum of the current tree, and
//! switches to the next tree as soon as the disks support it.

use super::compact::Compact;
use super::field::{self, break_symmetry};
use super::portal::{Triplet, open_split, paper_portal};
use super::{Policy, State, Target};
use crate::geometry::{SplitGeometry, Vector, fill_centroids, strictly_supports};
use crate::tree::{Disk, Move, NniLaw, Tree};

/// How portals are chosen. Both choices have the same guarantees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Portals {
    /// One move at a time, through portals that only push apart.
    Paper,
    /// Many moves at once, through portals that also pull the group together.
    Compact,
}

/// A change of the current tree.
#[derive(Clone, Debug)]
pub(crate) enum Switch {
    /// A planned NNI move.
    Move(Move),
    /// A change straight to another tree that the disks support.
    Jump(Tree),
    /// A new clustering, made because this disk crossed a bisector under a local strategy.
    Recluster(Tree, Disk),
}

/// The paper's hierarchical navigation control (HNC) algorithm.
#[derive(Clone, Debug)]
pub(crate) struct HybridController<const D: usize> {
    pub(crate) state: State<D>,
    pub(crate) portals: Portals,
    /// `None` if only the tree is prescribed.
    goal: Option<Vec<Vector<D>>>,
    pub(crate) goal_tree: Tree,
    /// The portal of `moves`, or the goal if there are none. It is fixed between plans.
    pub(crate) target: Target<D>,
    pub(crate) moves: Vec<Move>,
    pub(crate) moves_left: usize,
    pub(crate) policy: Policy,
    /// Whether a target has been chosen since the caller last cleared this.
    pub(crate) retargeted: bool,
    /// The changes of tree since the caller last took them.
    pub(crate) switches: Vec<Switch>,
    law: NniLaw,
    compact: Compact<D>,
    scratch: Vec<Vector<D>>,
}

impl<const D: usize> HybridController<D> {
    /// `goal`, if given, must support `goal_tree`.
    pub(crate) fn new(
        state: State<D>,
        portals: Portals,
        goal: Option<Vec<Vector<D>>>,
        goal_tree: Tree,
    ) -> Self {
        let mut controller = Self {
            target: Target { y: state.x.clone(), centroids: Vec::new() },
            moves_left: state.tree.distance(&goal_tree),
            state,
            portals,
            goal,
            goal_tree,
            moves: Vec::new(),
            policy: Policy::default(),
            retargeted: false,
            switches: Vec::new(),
            law: NniLaw::default(),
            compact: Compact::default(),
            scratch: Vec::new(),
        };
        controller.replan();
        controller
    }

    /// Whether the current portal stays the target if the goal changes to one with this tree.
    pub(crate) fn holds_portal(&self, goal_tree: &Tree) -> bool {
        self.moves_left > 0 && *goal_tree == self.goal_tree
    }

    pub(crate) fn set_goal(&mut self, goal: Option<Vec<Vector<D>>>, goal_tree: Tree) {
        self.goal = goal;
        if !self.holds_portal(&goal_tree) {
            self.goal_tree = goal_tree;
            self.moves_left = self.state.tree.distance(&self.goal_tree);
            self.replan();
        }
    }

    /// Continues from positions `x` that were set from outside. They must support `tree`.
    pub(crate) fn set_positions(&mut self, x: Vec<Vector<D>>, tree: Tree) {
        self.state.x = x;
        self.jump_to(tree);
        self.replan();
    }

    /// Continues toward the same target from positions `x`, which must support the current tree.
    pub(crate) fn correct(&mut self, positions: &[Vector<D>]) {
        let State { group, tree, x, splits } = &mut self.state;
        x.copy_from_slice(positions);
        *splits = SplitGeometry::new(tree, x, &group.radii);
        // A cluster stays in its attracting domain only while it follows the field.
        self.policy.restart(&self.state, &self.target);
        self.update();
    }

    /// Chooses a new target after something has changed from outside.
    pub(crate) fn replan(&mut self) {
        if self.moves_left > 0 && self.supports_goal_tree() {
            self.jump_to(self.goal_tree.clone());
        }
        self.plan();
    }

    /// After a step: switches trees if a portal has been entered, and selects the policy.
    pub(crate) fn update(&mut self) {
        if self.moves_left > 1 && self.supports_goal_tree() {
            self.jump_to(self.goal_tree.clone());
        } else if !self.make_moves() {
            return self.policy.select(&self.state, &self.target);
        }
        self.plan();
    }

    fn supports_goal_tree(&mut self) -> bool {
        strictly_supports(&self.state.group, &self.goal_tree, &self.state.x, &mut self.scratch)
    }

    /// Makes each planned move whose next tree the disks support. Returns whether there was one.
    fn make_moves(&mut self) -> bool {
        let entered = |step: &Move| Triplet::of(&self.state, *step).supports_next(&self.state);
        if !self.moves.iter().any(entered) {
            return false;
        }
        self.moves.retain(entered);
        self.switches.extend(self.moves.iter().copied().map(Switch::Move));
        self.moves_left -= self.moves.len();
        let State { group, tree, x, splits } = &mut self.state;
        tree.apply(&self.moves);
        let changed = self.moves.iter().flat_map(|step| [step.parent, step.grandparent]);
        splits.update(tree, x, &group.radii, changed);
        true
    }

    fn jump_to(&mut self, tree: Tree) {
        if tree != self.state.tree {
            self.switches.push(Switch::Jump(tree.clone()));
        }
        self.moves_left = tree.distance(&self.goal_tree);
        self.state.splits = SplitGeometry::new(&tree, &self.state.x, &self.state.group.radii);
        self.state.tree = tree;
    }

    /// Chooses the next moves and their target.
    fn plan(&mut self) {
        let (state, y) = (&self.state, &mut self.target.y);
        self.moves.clear();
        let (goal, goal_tree) = (self.goal.as_deref(), &self.goal_tree);
        match (self.moves_left, self.portals, goal) {
            (0, _, Some(goal)) => y.copy_from_slice(goal),
            (0, _, None) => tree_goal_target(state, y),
            (_, Portals::Paper, _) => {
                self.moves.push(self.law.allowed(&state.tree, goal_tree)[0]);
                paper_portal(state, self.moves[0], y);
            }
            (_, Portals::Compact, _) => {
                self.compact.choose(state, self.law.ready(&state.tree, goal_tree), &mut self.moves);
                self.compact.build(state, &self.law, goal_tree, goal, y);
            }
        }
        fill_centroids(&state.tree, y, &mut self.target.centroids);
        self.policy.restart(state, &self.target);
        self.retargeted = true;
    }

    /// The velocities to follow: the paper's field, with its saddles removed.
    pub(crate) fn velocities(&self, u: &mut [Vector<D>]) {
        field::evaluate(&self.state, &self.target, &self.policy, break_symmetry, u);
    }
}

/// Writes the target for a goal that is only a tree: the current positions, with every split opened
/// to a little over α. The excess ensures that disks which count as arrived have the margin α.
fn tree_goal_target<const D: usize>(state: &State<D>, y: &mut [Vector<D>]) {
    y.copy_from_slice(&state.x);
    let margin = state.group.alpha + 5.0 * state.group.arrival_distance();
    state.tree.bottom_up().for_each(|cluster| open_split(state, cluster, margin, y));
}
