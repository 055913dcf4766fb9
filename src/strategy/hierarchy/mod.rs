//! Paper and Compact: the hybrid controller, in fixed steps that keep its guarantees.

mod clearance;
mod progress;
mod step;

use super::{Change, Log, Navigator, Outlook, Plan, Start, Task};
use crate::clock::TICK;
use crate::control::{Controller, Portals, State};
use crate::geometry::{Configuration, Survey, Vector, VectorExt};
use progress::Progress;
use step::Stepper;

const COMPACT_PORTAL: &str = "Compact scales only as far as the lines need, leans toward the goal, pulls the other splits in, and serves all moves under way.";

#[derive(Clone)]
pub(super) struct Hierarchy<const D: usize> {
    controller: Controller<D>,
    stepper: Stepper<D>,
    velocities: Vec<Vector<D>>,
    /// Where the disks are: the controller's configuration, or a point on the step from it.
    shown: Vec<Vector<D>>,
    /// How many ticks the present step still takes.
    ticks_left: u64,
    /// The controller's target, and where the disks were when it was chosen.
    target: Configuration,
    departure: Configuration,
    progress: Progress,
}

impl<const D: usize> Hierarchy<D> {
    pub(super) fn new(portals: Portals, task: &Task, start: Start<'_>, log: &mut Log) -> Self {
        let state = State::new(task.disks.0.clone(), start.tree, start.x.padded());
        let goal = task.goal.as_ref().map(Configuration::padded);
        let mut hierarchy = Self {
            stepper: Stepper::new(&state),
            velocities: vec![Vector::zeros(); state.x.len()],
            shown: state.x.clone(),
            ticks_left: 0,
            controller: Controller::new(state, portals, goal, start.goal_tree),
            target: start.x.clone(),
            departure: start.x.clone(),
            progress: Progress::default(),
        };
        hierarchy.report(start.x, log);
        hierarchy
    }

    /// Passes on what the controller has decided.
    fn report(&mut self, x: &Configuration, log: &mut Log) {
        self.controller.switches.drain(..).for_each(|switch| log.switch(switch));
        if std::mem::take(&mut self.controller.retargeted) {
            self.target.assign(&self.controller.target.y);
            self.departure.copy_from(x);
            self.progress = Progress::default();
            log.targets += 1;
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

impl<const D: usize> Navigator for Hierarchy<D> {
    fn step(&mut self, task: &Task, x: &mut Configuration, log: &mut Log) {
        if self.ticks_left == 0 {
            log.least_gap = self.begin_step(task.max_speed, log.least_gap).unwrap_or(log.least_gap);
        }
        match self.ticks_left {
            // No step is safe: the disks stand still, and the run counts as stalled.
            0 => {}
            1 => {
                self.shown.copy_from_slice(&self.stepper.next);
                let state = &mut self.controller.state;
                std::mem::swap(&mut state.x, &mut self.stepper.next);
                std::mem::swap(&mut state.survey, &mut self.stepper.survey);
                self.controller.update();
            }
            left => {
                for (shown, &end) in self.shown.iter_mut().zip(&self.stepper.next) {
                    *shown = shown.toward(end, 1.0 / left as f64);
                }
            }
        }
        self.ticks_left = self.ticks_left.saturating_sub(1);
        x.assign(&self.shown);
        self.report(x, log);
        if self.ticks_left == 0 {
            let ways = self.shown.iter().zip(&self.controller.target.y);
            let distance = ways.map(|(x, y)| (x - y).norm()).sum();
            self.progress.observe(self.controller.policy.priority, distance);
        }
    }

    fn outlook(&self) -> Outlook<'_> {
        let controller = &self.controller;
        Outlook {
            tree: &controller.state.tree,
            goal_tree: &controller.goal_tree,
            plan: Some(Plan {
                moves: &controller.moves,
                moves_left: controller.moves_left,
                policy: &controller.policy,
                margins: &controller.state.survey.margins,
                target: &self.target,
                departure: &self.departure,
                own_portal: (controller.portals == Portals::Compact).then_some(COMPACT_PORTAL),
            }),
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
                (self.ticks_left, self.shown) = (0, x.padded());
                self.controller.set_positions(x.padded(), tree);
            }
            Change::Settings => {
                self.interrupt();
                self.controller.state.group = task.disks.0.clone();
                self.controller.replan();
            }
        }
        self.progress = Progress::default();
        self.report(x, log);
    }

    fn boxed_clone(&self) -> Box<dyn Navigator> {
        Box::new(self.clone())
    }
}
