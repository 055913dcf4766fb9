//! A run of the controller that can be stepped, steered and disturbed.

use std::sync::Arc;

use super::engine::{Engine, Fixed, Plan};
use super::metrics::{Metrics, Progress, Summary};
use super::{Problem, Timed, seconds, tick_at};
use crate::control::{Controller, Disks, InputError, State, Strategy, Switch};
use crate::geometry::{Configuration, with_width};
use crate::tree::Tree;

/// Disks on their way to their goals, in fixed steps of [`TICK`](crate::TICK) seconds.
///
/// No two disks overlap at a tick, or on the straight lines from one tick to the next. The same
/// calls give the same run, bit for bit, and a clone carries on exactly as the original would.
#[derive(Clone)]
pub struct Simulation {
    engine: Box<dyn Engine>,
    pub(super) disks: Disks,
    strategy: Strategy,
    max_speed: Option<f64>,
    positions: Configuration,
    goal: Option<Configuration>,
    target: Configuration,
    /// Where the disks were when `target` was chosen.
    departure: Configuration,
    /// The plan that `target` is a copy of.
    target_serial: u64,
    ticks: u64,
    pub(super) script: Arc<[Timed]>,
    /// How many entries of the script have been applied.
    pub(super) scripted: usize,
    /// The changes of tree at this tick.
    switches: Vec<Switch>,
    metrics: Metrics,
    progress: Progress,
}

impl Simulation {
    /// Starts a run with the default strategy, and trees from bisecting 2-means.
    pub fn new(
        disks: Disks,
        start: Configuration,
        goal: Configuration,
    ) -> Result<Self, InputError> {
        disks.check_placement(&start, start.dimension())?;
        disks.check_placement(&goal, start.dimension())?;
        Ok(Self::start(&Problem {
            disks,
            start,
            start_tree: None,
            goal: Some(goal),
            goal_tree: None,
            strategy: Strategy::default(),
            max_speed: None,
            script: Arc::default(),
        }))
    }

    pub(crate) fn start(problem: &Problem) -> Self {
        let mut simulation = Self::before_events(problem);
        simulation.follow_script();
        simulation
    }

    /// The start, before the events at time 0.
    pub(crate) fn before_events(problem: &Problem) -> Self {
        let Problem { disks, start, goal, strategy, .. } = problem;
        let [tree, goal_tree] = problem.trees();
        let engine: Box<dyn Engine> = with_width!(start.dimension(), D => {
            let state = State::<D>::new(disks.0.clone(), tree, start.padded());
            let goal = goal.as_ref().map(Configuration::padded);
            Box::new(Fixed::new(Controller::new(state, *strategy, goal, goal_tree)))
        });
        let mut simulation = Self {
            engine,
            disks: disks.clone(),
            strategy: *strategy,
            max_speed: problem.max_speed,
            positions: start.clone(),
            goal: goal.clone(),
            target: start.clone(),
            departure: start.clone(),
            target_serial: 0,
            ticks: 0,
            script: problem.script.clone(),
            scripted: 0,
            switches: Vec::new(),
            metrics: Metrics::new(disks.radii(), start, goal.as_ref()),
            progress: Progress::default(),
        };
        simulation.catch_up();
        simulation
    }

    /// Advances by one tick.
    pub fn step(&mut self) {
        self.advance();
        self.follow_script();
    }

    /// The first half of a step: the motion, without the events that fall on the new tick.
    pub(crate) fn advance(&mut self) {
        let tick = self.engine.tick(self.max_speed, self.metrics.least_gap, &mut self.positions);
        self.ticks += 1;
        self.metrics.add(&tick);
        self.switches.clear();
        self.catch_up();
        if tick.completes_step && !self.at_goal() {
            self.progress
                .observe(&self.engine.plan(), self.positions.distances(&self.target).sum());
        }
    }

    /// Copies what the engine has changed.
    fn catch_up(&mut self) {
        let before = self.switches.len();
        self.engine.take_switches(&mut self.switches);
        self.metrics.transitions += (self.switches.len() - before) as u64;
        if self.moves_left() == 0 {
            self.metrics.earlier_legs = self.metrics.transitions;
        }
        let serial = self.plan().serial;
        if std::mem::replace(&mut self.target_serial, serial) != serial {
            self.engine.write_target(&mut self.target);
            self.departure.copy_from(&self.positions);
        }
    }

    /// Steps until the disks arrive, or stop making progress, or [`time`](Self::time) reaches
    /// `max_time`.
    pub fn run(&mut self, max_time: Option<f64>) -> Summary {
        while !self.is_over(max_time) {
            self.step();
        }
        self.summary()
    }

    /// Whether [`run`](Self::run) would stop here.
    pub(crate) fn is_over(&self, max_time: Option<f64>) -> bool {
        self.arrived()
            || self.stalled()
            || max_time.is_some_and(|limit| self.ticks >= tick_at(limit))
    }

    pub(crate) fn stalled(&self) -> bool {
        self.progress.stalled() && self.scripted == self.script.len()
    }

    /// Sends the disks to new goals. The goal tree keeps each split that they still support.
    pub fn set_goal(&mut self, goal: Configuration) -> Result<(), InputError> {
        self.steer_to(goal, None)
    }

    pub(super) fn steer_to(
        &mut self,
        goal: Configuration,
        tree: Option<Tree>,
    ) -> Result<(), InputError> {
        self.disks.check_placement(&goal, self.positions.dimension())?;
        tree.iter().try_for_each(|tree| self.disks.check_support(tree, &goal))?;
        let tree = tree.unwrap_or_else(|| self.tree_for(&goal, self.goal_tree()));
        self.engine.set_goal(Some(&goal), tree);
        self.goal = Some(goal);
        self.interfered();
        Ok(())
    }

    /// Drops the goal positions. The disks will settle near where they stand, in a configuration
    /// that supports `tree` with the margin α at every split.
    pub fn set_goal_tree(&mut self, tree: Tree) -> Result<(), InputError> {
        self.disks.check_count(tree.disk_count())?;
        self.engine.set_goal(None, tree);
        self.goal = None;
        self.interfered();
        Ok(())
    }

    /// Puts the disks at `positions`, as after a push or a measurement, and plans again.
    pub fn set_positions(&mut self, positions: Configuration) -> Result<(), InputError> {
        self.disks.check_placement(&positions, self.positions.dimension())?;
        self.engine.set_positions(&positions, self.tree_for(&positions, self.tree()));
        self.positions = positions;
        self.metrics.disturbances += 1;
        self.interfered();
        Ok(())
    }

    /// `old` if `x` supports it, or else a tree that keeps as many of its splits as it can.
    fn tree_for(&self, x: &Configuration, old: &Tree) -> Tree {
        match self.disks.check_support(old, x) {
            Ok(()) => old.clone(),
            Err(_) => x.two_means_like(Some(old)),
        }
    }

    fn interfered(&mut self) {
        self.metrics.interfere(self.disks.radii(), &self.positions, self.goal.as_ref());
        self.progress = Progress::default();
        self.catch_up();
    }

    /// Changes how portals are chosen, from now on.
    pub fn set_strategy(&mut self, strategy: Strategy) {
        if std::mem::replace(&mut self.strategy, strategy) != strategy {
            self.reconfigure();
        }
    }

    /// Limits every disk's speed by slowing the whole group's clock, which keeps the paths.
    pub fn set_max_speed(&mut self, limit: Option<f64>) -> Result<(), InputError> {
        self.disks.check_speed(limit)?;
        if std::mem::replace(&mut self.max_speed, limit) != limit && self.ticks > 0 {
            self.reconfigure();
        }
        Ok(())
    }

    pub(super) fn reconfigure(&mut self) {
        self.engine.configure(&self.disks.0, self.strategy);
        self.catch_up();
    }

    /// The radii and margins.
    pub fn disks(&self) -> &Disks {
        &self.disks
    }

    /// How portals are chosen.
    pub fn strategy(&self) -> Strategy {
        self.strategy
    }

    /// The limit on every disk's speed, if there is one.
    pub fn max_speed(&self) -> Option<f64> {
        self.max_speed
    }

    /// Where the disks are.
    pub fn positions(&self) -> &Configuration {
        &self.positions
    }

    /// Where they are to go, or `None` if the goal is only a tree.
    pub fn goal(&self) -> Option<&Configuration> {
        self.goal.as_ref()
    }

    /// What the field steers to: a portal while moves are left, and then the goal.
    pub fn target(&self) -> &Configuration {
        &self.target
    }

    /// The tree whose stratum the disks are kept in.
    pub fn tree(&self) -> &Tree {
        self.plan().tree
    }

    /// The goal's tree.
    pub fn goal_tree(&self) -> &Tree {
        self.plan().goal_tree
    }

    /// The number of NNI moves from the current tree to the goal's.
    pub fn moves_left(&self) -> usize {
        self.plan().moves_left
    }

    /// The active policy's priority, from -n² to n². It never falls while the target stands.
    pub fn priority(&self) -> i64 {
        self.plan().policy.priority
    }

    /// The number of steps made.
    pub fn ticks(&self) -> u64 {
        self.ticks
    }

    /// Simulated seconds.
    pub fn time(&self) -> f64 {
        seconds(self.ticks)
    }

    /// Whether every disk is within 0.01 mean radii of its goal, with no event still to come.
    pub fn arrived(&self) -> bool {
        self.scripted == self.script.len() && self.at_goal()
    }

    pub(crate) fn at_goal(&self) -> bool {
        let plan = self.plan();
        let settled =
            || plan.moves_left == 0 && plan.margins.iter().all(|&m| m >= self.disks.alpha());
        let mut distances = self.positions.distances(self.goal().unwrap_or(&self.target));
        let near = self.disks.0.arrival_distance();
        distances.all(|distance| distance <= near) && (self.goal.is_some() || settled())
    }

    /// The figures of the run so far.
    pub fn summary(&self) -> Summary {
        self.metrics.summary(self.arrived(), self.ticks)
    }

    pub(crate) fn plan(&self) -> Plan<'_> {
        self.engine.plan()
    }

    pub(crate) fn transitions(&self) -> u64 {
        self.metrics.transitions
    }

    /// The transitions since the disks last had their goal's tree.
    pub(crate) fn moves_made(&self) -> u64 {
        self.metrics.transitions - self.metrics.earlier_legs
    }

    /// How often the disks have been put somewhere else.
    pub(super) fn disturbances(&self) -> u64 {
        self.metrics.disturbances
    }

    /// Where the disks were when the target was chosen.
    pub(crate) fn departure(&self) -> &Configuration {
        &self.departure
    }

    /// An upper estimate of the bytes that a clone takes.
    pub(super) fn footprint(&self) -> usize {
        let width = with_width!(self.positions.dimension(), D => D);
        2000 + self.positions.disk_count() * (200 * width + 500)
    }

    /// A rough share of the work that is done, by moves made and left.
    pub(crate) fn fraction_done(&self) -> f64 {
        self.transitions() as f64 / (self.transitions() as f64 + self.moves_left() as f64 + 1.0)
    }

    /// The changes of tree at this tick, in order.
    pub(crate) fn switches(&self) -> &[Switch] {
        &self.switches
    }
}

impl std::fmt::Debug for Simulation {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = f.debug_struct("Simulation");
        fields.field("ticks", &self.ticks).field("tree", self.tree()).finish_non_exhaustive()
    }
}
