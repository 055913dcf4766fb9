//! The controller and the stepper at one vector width, behind an interface that hides the width.

use super::TICK;
use super::step::Stepper;
use crate::control::{Controller, Policy, State, Strategy, Switch};
use crate::geometry::{Body, Configuration, Group, Survey, Vector, VectorExt, cluster_radius};
use crate::tree::{Move, Tree};

/// What the controller is doing.
#[derive(Clone, Copy)]
pub(crate) struct Plan<'a> {
    pub(crate) tree: &'a Tree,
    pub(crate) goal_tree: &'a Tree,
    /// The moves whose portal is the target.
    pub(crate) moves: &'a [Move],
    pub(crate) moves_left: usize,
    pub(crate) policy: &'a Policy,
    /// By cluster: the least distance from a rim to the split's bisector.
    pub(crate) margins: &'a [f64],
    /// Changes whenever the target does.
    pub(crate) serial: u64,
}

impl Plan<'_> {
    /// The move to name and explain when several are under way: the largest.
    pub(crate) fn lead(&self) -> Option<Move> {
        self.moves.iter().copied().max_by_key(|step| self.tree.size(step.grandparent))
    }
}

/// What one tick measured.
pub(super) struct Tick {
    /// The sum of the disks' path lengths.
    pub(super) travel: f64,
    /// The smallest gap between two rims so far.
    pub(super) least_gap: f64,
    /// The group's radius at the end.
    pub(super) radius: f64,
    /// Whether a whole step of the controller ended here. A speed limit spreads one over several.
    pub(super) completes_step: bool,
}

pub(super) trait Engine: Send + Sync {
    fn plan(&self) -> Plan<'_>;
    /// Moves the disks by one tick and writes them to `positions`.
    fn tick(
        &mut self,
        max_speed: Option<f64>,
        least_gap: f64,
        positions: &mut Configuration,
    ) -> Tick;
    fn write_target(&self, target: &mut Configuration);
    /// Moves the changes of tree since the last call to the end of `switches`.
    fn take_switches(&mut self, switches: &mut Vec<Switch>);
    fn set_goal(&mut self, goal: Option<&Configuration>, tree: Tree);
    fn set_positions(&mut self, x: &Configuration, tree: Tree);
    /// The radii must be the same as before.
    fn configure(&mut self, group: &Group, strategy: Strategy);
    fn boxed_clone(&self) -> Box<dyn Engine>;
}

impl Clone for Box<dyn Engine> {
    fn clone(&self) -> Self {
        self.boxed_clone()
    }
}

#[derive(Clone)]
pub(super) struct Fixed<const D: usize> {
    controller: Controller<D>,
    stepper: Stepper<D>,
    velocities: Vec<Vector<D>>,
    /// Where the disks are: the controller's configuration, or a point on the step from it.
    shown: Vec<Vector<D>>,
    /// How many ticks the present step still takes.
    ticks_left: u64,
}

impl<const D: usize> Fixed<D> {
    pub(super) fn new(controller: Controller<D>) -> Self {
        let x = &controller.state.x;
        Self {
            stepper: Stepper::new(&controller.state),
            velocities: vec![Vector::zeros(); x.len()],
            shown: x.clone(),
            ticks_left: 0,
            controller,
        }
    }

    /// Under a speed limit the step is the same, but is walked in several equal ticks. So the
    /// paths are exactly those of the unlimited run.
    fn begin_step(&mut self, max_speed: Option<f64>, least_gap: f64) -> Option<f64> {
        self.controller.velocities(&mut self.velocities);
        let Controller { state, policy, .. } = &self.controller;
        let least_gap =
            self.stepper.propose(state, &policy.modes, &self.velocities, TICK, least_gap)?;
        self.ticks_left = max_speed.map_or(1, |limit| {
            let lengths =
                self.stepper.next.iter().zip(&state.x).map(|(&to, &from)| (to - from).norm());
            (lengths.fold(0.0, f64::max) / (limit * TICK)).ceil().max(1.0) as u64
        });
        Some(least_gap)
    }

    /// Gives up the rest of a step, so that the next plan starts where the disks are.
    fn interrupt(&mut self) {
        if std::mem::take(&mut self.ticks_left) > 0 {
            let State { group, tree, x, survey } = &mut self.controller.state;
            x.copy_from_slice(&self.shown);
            *survey = Survey::new(tree, x, &group.radii);
        }
    }
}

impl<const D: usize> Engine for Fixed<D> {
    fn plan(&self) -> Plan<'_> {
        let controller = &self.controller;
        Plan {
            tree: &controller.state.tree,
            goal_tree: &controller.goal_tree,
            moves: &controller.moves,
            moves_left: controller.moves_left,
            policy: &controller.policy,
            margins: &controller.state.survey.margins,
            serial: controller.plans,
        }
    }

    fn tick(
        &mut self,
        max_speed: Option<f64>,
        mut least_gap: f64,
        positions: &mut Configuration,
    ) -> Tick {
        if self.ticks_left == 0 {
            least_gap = self.begin_step(max_speed, least_gap).unwrap_or(least_gap);
        }
        let (mut travel, mut centroid) = (0.0, Vector::zeros());
        for (shown, &end) in self.shown.iter_mut().zip(&self.stepper.next) {
            let next = match self.ticks_left {
                // No step is safe: the disks stand still, and the run counts as stalled.
                0 => *shown,
                1 => end,
                left => shown.toward(end, 1.0 / left as f64),
            };
            travel += (next - *shown).norm();
            centroid += next;
            *shown = next;
        }
        if self.ticks_left == 1 {
            let state = &mut self.controller.state;
            std::mem::swap(&mut state.x, &mut self.stepper.next);
            std::mem::swap(&mut state.survey, &mut self.stepper.survey);
            self.controller.update();
        }
        self.ticks_left = self.ticks_left.saturating_sub(1);
        positions.assign(&self.shown);
        let State { group, tree, x, .. } = &self.controller.state;
        let all = Body { members: tree.members(tree.root()), centroid: centroid / x.len() as f64 };
        let radius = cluster_radius(&self.shown, &group.radii, &all);
        Tick { travel, least_gap, radius, completes_step: self.ticks_left == 0 }
    }

    fn write_target(&self, target: &mut Configuration) {
        target.assign(&self.controller.target.y);
    }

    fn take_switches(&mut self, switches: &mut Vec<Switch>) {
        switches.append(&mut self.controller.switches);
    }

    fn set_goal(&mut self, goal: Option<&Configuration>, tree: Tree) {
        if !self.controller.holds_portal(&tree) {
            self.interrupt();
        }
        self.controller.set_goal(goal.map(Configuration::padded), tree);
    }

    fn set_positions(&mut self, x: &Configuration, tree: Tree) {
        self.ticks_left = 0;
        self.shown = x.padded();
        self.controller.set_positions(x.padded(), tree);
    }

    fn configure(&mut self, group: &Group, strategy: Strategy) {
        self.interrupt();
        self.controller.state.group = group.clone();
        self.controller.strategy = strategy;
        self.controller.replan();
    }

    fn boxed_clone(&self) -> Box<dyn Engine> {
        Box::new(self.clone())
    }
}
