//! The Paper and Compact strategies: the paper's hybrid controller, integrated in fixed steps that
//! keep its guarantees.

mod progress;
mod step;
mod swept_collision;

use progress::StallDetector;
use step::Stepper;

use super::{Change, Log, Navigator, Plan, Start, StrategyState, Task};
use crate::control::{HybridController, Portals, State};
use crate::geometry::{Configuration, SplitGeometry, Vector, VectorExt};

const COMPACT_PORTAL: &str = "Compact scales only as far as the lines need, leans toward the goal, pulls the other splits in, and serves all moves under way.";

/// One integration step in progress. Under a speed limit the same step is spread over several
/// ticks, so the paths are those of the unlimited run.
#[derive(Clone, Copy)]
struct PartialStep {
    /// How many ticks it takes, at least 1, and how many of them are left.
    ticks: f64,
    left: f64,
    /// The longest distance that a disk moves in the step. Only computed under a speed limit.
    length: f64,
}

impl PartialStep {
    /// The step rescaled to a speed limit, which may have changed since the step began.
    fn limited(self, task: &Task) -> Self {
        let ticks =
            task.max_speed.map_or(1.0, |limit| (self.length / (limit * task.tick)).max(1.0));
        Self { ticks, left: self.left * (ticks / self.ticks), ..self }
    }
}

#[derive(Clone)]
pub(super) struct Hierarchy<const D: usize> {
    controller: HybridController<D>,
    stepper: Stepper<D>,
    velocities: Vec<Vector<D>>,
    /// Where the disks are: the controller's configuration, or a point on the step from it.
    shown: Vec<Vector<D>>,
    /// Where they were one tick earlier.
    before: Vec<Vector<D>>,
    /// The step in progress.
    partial_step: Option<PartialStep>,
    /// The controller's target, and where the disks were when it was chosen.
    target: Configuration,
    departure: Configuration,
    progress: StallDetector,
}

impl<const D: usize> Hierarchy<D> {
    pub(super) fn new(portals: Portals, task: &Task, start: Start<'_>, log: &mut Log) -> Self {
        let state = State::new(task.disks.0.clone(), start.tree, start.x.padded());
        let goal = task.goal.as_ref().map(Configuration::padded);
        let mut hierarchy = Self {
            stepper: Stepper::new(&state),
            velocities: vec![Vector::zeros(); state.x.len()],
            shown: state.x.clone(),
            before: state.x.clone(),
            partial_step: None,
            controller: HybridController::new(state, portals, goal, start.goal_tree),
            target: start.x.clone(),
            departure: start.x.clone(),
            progress: StallDetector::default(),
        };
        hierarchy.report(start.x, log);
        hierarchy
    }

    /// Logs the controller's changes of tree and of target.
    fn report(&mut self, x: &Configuration, log: &mut Log) {
        self.controller.switches.drain(..).for_each(|switch| log.switch(switch));
        if std::mem::take(&mut self.controller.retargeted) {
            self.target.assign(&self.controller.target.y);
            self.departure.copy_from(x);
            self.progress = StallDetector::default();
            log.targets += 1;
        }
    }

    /// `None` if no step is safe.
    fn begin_step(&mut self, task: &Task) -> Option<PartialStep> {
        self.controller.velocities(&mut self.velocities);
        let HybridController { state, policy, .. } = &self.controller;
        self.stepper.propose(state, &policy.modes, &self.velocities, task.tick).then_some(())?;
        let length = task.max_speed.map_or(0.0, |_| {
            let ends = self.stepper.next.iter().zip(&state.x);
            ends.map(|(&to, &from)| (to - from).norm()).fold(0.0, f64::max)
        });
        Some(PartialStep { ticks: 1.0, left: 1.0, length }.limited(task))
    }

    /// Advances along a step by `ticks`, which must be less than what remains of it.
    fn walk(&mut self, mut partial_step: PartialStep, ticks: f64) {
        partial_step.left -= ticks;
        let ends = self.controller.state.x.iter().zip(&self.stepper.next);
        for (shown, (from, &to)) in self.shown.iter_mut().zip(ends) {
            *shown = from.toward(to, 1.0 - partial_step.left / partial_step.ticks);
        }
        self.partial_step = Some(partial_step);
    }

    fn end_step(&mut self) {
        self.shown.copy_from_slice(&self.stepper.next);
        let state = &mut self.controller.state;
        std::mem::swap(&mut state.x, &mut self.stepper.next);
        std::mem::swap(&mut state.splits, &mut self.stepper.splits);
        self.controller.update();
        self.note_progress();
    }

    fn note_progress(&mut self) {
        let pairs = self.shown.iter().zip(&self.controller.target.y);
        let distance = pairs.map(|(x, y)| (x - y).norm()).sum();
        self.progress.observe(self.controller.policy.priority, distance);
    }

    /// A tick that covers only part of a step, because of the speed limit.
    ///
    /// If the step ends within the tick, the remaining time is spent on the next step. The straight
    /// line from tick to tick then cuts the corner between the two steps. The disks stop at the
    /// corner instead if that cut is unsafe, or if the tree changes there.
    fn limited_tick(&mut self, partial_step: PartialStep, task: &Task) {
        if partial_step.left > 1.0 {
            return self.walk(partial_step, 1.0);
        }
        self.before.copy_from_slice(&self.shown);
        self.end_step();
        if !self.controller.retargeted
            && let Some(next) = self.begin_step(task)
        {
            self.walk(next, 1.0 - partial_step.left);
            if !self.stepper.is_safe(&self.controller.state, [&self.before, &self.shown]) {
                self.walk(next, 0.0);
            }
        }
    }

    /// Abandons the rest of the step, so that the next plan starts where the disks are.
    fn interrupt(&mut self) {
        if self.partial_step.take().is_some() {
            let State { group, tree, x, splits } = &mut self.controller.state;
            x.copy_from_slice(&self.shown);
            *splits = SplitGeometry::new(tree, x, &group.radii);
        }
    }
}

impl<const D: usize> Navigator for Hierarchy<D> {
    fn step(&mut self, task: &Task, x: &mut Configuration, log: &mut Log) {
        let begun = self.partial_step.take().map(|partial_step| partial_step.limited(task));
        match begun.or_else(|| self.begin_step(task)) {
            // The disks stand still, and the run will count as stalled.
            None => self.note_progress(),
            Some(PartialStep { ticks: 1.0, left: 1.0, .. }) => self.end_step(),
            Some(partial_step) => self.limited_tick(partial_step, task),
        }
        x.assign(&self.shown);
        self.report(x, log);
    }

    fn strategy_state(&self) -> StrategyState<'_> {
        let controller = &self.controller;
        StrategyState {
            tree: &controller.state.tree,
            goal_tree: &controller.goal_tree,
            plan: Some(Plan {
                moves: &controller.moves,
                moves_left: controller.moves_left,
                policy: &controller.policy,
                margins: &controller.state.splits.margins,
                target: &self.target,
                departure: &self.departure,
                own_portal: (controller.portals == Portals::Compact).then_some(COMPACT_PORTAL),
            }),
            phase: None,
            active_constraints: &[],
            overlapping: &[],
            stalled: self.progress.stalled(),
        }
    }

    fn adapt(&mut self, change: Change, task: &Task, x: &Configuration, log: &mut Log) {
        match change {
            Change::Goal(tree) => {
                if !self.controller.holds_portal(&tree) {
                    self.interrupt();
                }
                self.controller.set_goal(task.goal.as_ref().map(Configuration::padded), tree);
            }
            Change::Positions(tree) => {
                (self.partial_step, self.shown) = (None, x.padded());
                self.controller.set_positions(x.padded(), tree);
            }
            Change::Settings => {
                self.interrupt();
                self.controller.state.group = task.disks.0.clone();
                self.controller.replan();
            }
        }
        self.progress = StallDetector::default();
        self.report(x, log);
    }

    fn correct(&mut self, task: &Task, x: &Configuration, log: &mut Log) {
        (self.partial_step, self.shown) = (None, x.padded());
        let tree = &self.controller.state.tree;
        match task.disks.check_support(tree, x) {
            Ok(()) => self.controller.correct(&self.shown),
            // A portal is safe to head for only from its own tree's stratum.
            Err(_) => self.controller.set_positions(x.padded(), x.two_means_like(Some(tree))),
        }
        self.report(x, log);
    }

    fn keeps_paths(&self) -> bool {
        true
    }

    fn boxed_clone(&self) -> Box<dyn Navigator> {
        Box::new(self.clone())
    }
}
