//! A run that can be stepped, steered and disturbed.

mod changes;

use super::wall_clearance::WallClearance;
use crate::world::{Vector2, World};
pub(crate) use changes::pinned;
use std::sync::Arc;

use super::action::SkippedEvent;
use super::clearance::DiskClearance;
use super::metrics::{Metrics, Status, Summary};
use super::{Problem, TimedAction};
use crate::control::{Disks, InputError, Switch};
use crate::geometry::{Configuration, with_width};
use crate::strategy::{
    DeadlockStage, DeadlockState, Log, Navigator, Start, Strategy, StrategyState, Task,
};
use crate::tick::{seconds, tick_at};
use crate::tree::{Disk, Tree};

/// Disks on their way to their goals, in fixed steps of [`TICK`](crate::TICK) seconds.
///
/// Unless the strategy is [`Strategy::Orca`], no two disks overlap at a tick, or on the straight
/// lines from one tick to the next. The same
/// calls give the same run, bit for bit, and a clone carries on exactly as the original would.
#[derive(Clone)]
pub struct Simulation {
    navigator: Box<dyn Navigator>,
    strategy: Strategy,
    task: Task,
    positions: Configuration,
    ticks: u64,
    pub(super) script: Arc<[TimedAction]>,
    /// How many entries of the script have been applied.
    pub(super) scripted: usize,
    pub(super) skipped: Arc<Vec<SkippedEvent>>,
    /// The disks stand still until this tick.
    pub(super) hold_until: u64,
    log: Log,
    metrics: Metrics,
    clearance: DiskClearance,
    wall_clearance: WallClearance,
    /// The number of transitions when no move was last in progress.
    earlier_transitions: u64,
    disturbances: u64,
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
            world: Arc::default(),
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
        let task = Task {
            disks: disks.clone(),
            goal: goal.clone(),
            max_speed: problem.max_speed,
            world: problem.world.clone(),
        };
        let mut log = Log::default();
        let mut simulation = Self {
            navigator: strategy.start(&task, Start { x: start, tree, goal_tree }, &mut log),
            strategy: *strategy,
            task,
            positions: start.clone(),
            ticks: 0,
            script: problem.script.clone(),
            scripted: 0,
            skipped: Arc::default(),
            hold_until: 0,
            log,
            metrics: Metrics::new(disks.radii(), start, goal.as_ref()),
            clearance: DiskClearance::new(&disks.0, start),
            wall_clearance: WallClearance::default(),
            earlier_transitions: 0,
            disturbances: 0,
        };
        simulation.note_transitions();
        simulation.wall_clearance.restart(&simulation.task, start);
        simulation
    }

    /// Advances by one tick.
    pub fn step(&mut self) {
        self.advance();
        self.follow_script();
    }

    /// The first half of a step: the motion, without the events that fall on the new tick.
    pub(crate) fn advance(&mut self) {
        self.log.switches.clear();
        if !self.is_holding() {
            self.navigator.step(&self.task, &mut self.positions, &mut self.log);
        }
        let tree = self.navigator.strategy_state().tree;
        self.clearance.add(&self.task.disks.0, tree, [&self.metrics.last, &self.positions]);
        self.ticks += 1;
        self.wall_clearance.add(&self.task, &self.metrics.last, &self.positions);
        self.metrics.add(self.task.disks.radii(), &self.positions);
        self.note_transitions();
    }

    fn note_transitions(&mut self) {
        if self.strategy_state().moves().is_empty() {
            self.earlier_transitions = self.log.transitions;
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

    /// Whether a `hold` event keeps the disks still.
    pub(crate) fn is_holding(&self) -> bool {
        self.ticks < self.hold_until
    }

    /// Whether no event is still to come, and no hold is in effect.
    pub(crate) fn is_script_done(&self) -> bool {
        self.scripted == self.script.len() && !self.is_holding()
    }

    pub(crate) fn stalled(&self) -> bool {
        self.strategy_state().stalled && self.is_script_done() && !self.at_goal()
    }

    /// The radii and margins.
    pub fn disks(&self) -> &Disks {
        &self.task.disks
    }

    /// The strategy in use.
    pub fn strategy(&self) -> Strategy {
        self.strategy
    }

    /// The limit on every disk's speed, if there is one.
    pub fn max_speed(&self) -> Option<f64> {
        self.task.max_speed
    }

    /// Where the disks are.
    pub fn positions(&self) -> &Configuration {
        &self.positions
    }

    /// Where they are to go, or `None` if the goal is only a tree.
    pub fn goal(&self) -> Option<&Configuration> {
        self.task.goal.as_ref()
    }

    /// The configuration that the disks steer toward: a portal while moves are left, and then the
    /// goal. Under Direct it is the goal, unless the hierarchy has taken over.
    pub fn target(&self) -> &Configuration {
        self.strategy_state()
            .plan
            .map(|plan| plan.target)
            .or(self.goal())
            .unwrap_or(&self.positions)
    }

    /// A tree that the positions support. The hierarchical controller keeps them in its stratum.
    pub fn tree(&self) -> &Tree {
        self.strategy_state().tree
    }

    /// The goal's tree.
    pub fn goal_tree(&self) -> &Tree {
        self.strategy_state().goal_tree
    }

    /// The number of NNI moves from the current tree to the goal's.
    pub fn moves_left(&self) -> usize {
        let StrategyState { tree, goal_tree, plan, .. } = self.strategy_state();
        plan.map_or_else(|| tree.distance(goal_tree), |plan| plan.moves_left)
    }

    /// The active policy's priority, from -n² to n². It never falls while the target stays the
    /// same. It is 0 while the disks do not follow the hierarchy.
    pub fn priority(&self) -> i64 {
        self.strategy_state().plan.map_or(0, |plan| plan.policy.priority)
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
        self.is_script_done() && self.at_goal()
    }

    /// Whether the disks have arrived, are stuck, or are still moving. A loop that steps while this is
    /// [`Status::Moving`] ends.
    pub fn status(&self) -> Status {
        match (self.arrived(), self.stalled()) {
            (true, _) => Status::Arrived,
            (_, true) => Status::Stuck,
            _ => Status::Moving,
        }
    }

    /// The disks can count as arrived a tick before their plan ends.
    fn resolved_deadlocks(&self) -> u64 {
        let is_ending =
            |deadlock: &&DeadlockState| deadlock.stage == DeadlockStage::Running && self.at_goal();
        self.log.deadlocks + self.deadlocks().iter().filter(is_ending).count() as u64
    }

    /// Why the strategy has given up, as a sentence without its full stop.
    pub(crate) fn stall_reason(&self) -> String {
        let about = || self.strategy.profile().about_stalls.to_owned();
        self.navigator.no_plan().map_or_else(about, |reason| format!("Joint search: {reason}"))
    }

    /// The deadlocks that the strategy is resolving, or has found that it cannot.
    pub(crate) fn deadlocks(&self) -> Vec<DeadlockState> {
        self.navigator.deadlocks()
    }

    pub(crate) fn at_goal(&self) -> bool {
        let near = |y: &Configuration| {
            let reach = self.disks().0.arrival_distance();
            self.positions.distances(y).all(|distance| distance <= reach)
        };
        let settled = || {
            self.strategy_state().plan.is_some_and(|plan| {
                let open = |&margin: &f64| margin >= self.disks().alpha();
                plan.moves_left == 0 && near(plan.target) && plan.margins.iter().all(open)
            })
        };
        self.goal().map_or_else(settled, near)
    }

    /// The disks that are not at their goals or, if the goal is only a tree, at the target.
    pub(crate) fn disks_away(&self) -> impl Iterator<Item = Disk> {
        let distances = self.positions.distances(self.goal().unwrap_or(self.target()));
        let away =
            distances.enumerate().filter(|entry| entry.1 > self.disks().0.arrival_distance());
        away.map(|entry| Disk::new(entry.0))
    }

    /// The metrics of the run so far.
    pub fn summary(&self) -> Summary {
        Summary {
            arrived: self.arrived(),
            time: self.time(),
            ticks: self.ticks,
            transitions: self.log.transitions,
            min_clearance: self.min_clearance(),
            detour: self.metrics.detour(0.0),
            spread: self.metrics.spread(),
            strategy: self.strategy,
            fallbacks: self.log.fallbacks,
            wall_clearance: self.wall_clearance.min.map(|clearance| {
                self.disks().0.snap_to_zero(clearance, self.positions.coordinates())
            }),
            stuck: self.disks_away().map(|disk| disk.index() + 1).collect(),
            peak_speed: self.metrics.peaks[0],
            peak_acceleration: self.metrics.peaks[1],
            extent: self.metrics.extent.clone(),
            status: self.status(),
            deadlocks: self.resolved_deadlocks(),
            no_plan: self.navigator.no_plan().filter(|_| self.stalled()),
            skipped_events: self.skipped.iter().map(|event| event.time).collect(),
        }
    }

    pub(crate) fn strategy_state(&self) -> StrategyState<'_> {
        self.navigator.strategy_state()
    }

    pub(crate) fn world(&self) -> &World {
        &self.task.world
    }

    /// The waypoints of a disk's planned path. `None` if it heads straight for its goal.
    pub(crate) fn planned_path(&self, disk: Disk) -> Option<Vec<Vector2>> {
        self.navigator.planned_path(&self.task, disk)
    }

    /// The greatest speed and acceleration of any disk in the last tick.
    pub(super) fn motion(&self) -> [f64; 2] {
        self.metrics.motion
    }

    pub(crate) fn transitions(&self) -> u64 {
        self.log.transitions
    }

    /// How many targets have been chosen.
    pub(crate) fn targets(&self) -> u64 {
        self.log.targets
    }

    /// The transitions made toward the current goal tree.
    pub(crate) fn moves_made(&self) -> u64 {
        self.log.transitions - self.earlier_transitions
    }

    /// How often the disks have been moved from outside.
    pub(crate) fn disturbances(&self) -> u64 {
        self.disturbances
    }

    /// An upper estimate of the bytes that a clone takes.
    pub(super) fn memory_bytes(&self) -> usize {
        let width = with_width!(self.positions.dimension(), D => D);
        2000 + self.navigator.memory_bytes() + self.positions.disk_count() * (200 * width + 500)
    }

    /// The detour that the run would have if all disks went straight to their goals from here.
    pub(crate) fn least_detour(&self) -> Option<f64> {
        self.metrics.detour(if self.at_goal() { 0.0 } else { self.distance_left() })
    }

    pub(crate) fn min_clearance(&self) -> Option<f64> {
        Some(self.clearance.min).filter(|min| min.is_finite())
    }

    /// The sum of the distances from the disks to their goals, or to where they will settle.
    pub(crate) fn distance_left(&self) -> f64 {
        self.positions.distances(self.goal().unwrap_or(self.target())).sum()
    }

    /// A rough fraction of the run that is done: by NNI moves under the hierarchy, or else by
    /// distance.
    pub(crate) fn fraction_done(&self) -> f64 {
        let (done, left) = match self.strategy_state().plan {
            Some(plan) => (self.transitions() as f64, plan.moves_left as f64 + 1.0),
            None => (self.metrics.travel, self.distance_left() + self.disks().0.mean_radius),
        };
        done / (done + left)
    }

    /// The changes of tree at this tick, in order.
    pub(crate) fn switches(&self) -> &[Switch] {
        &self.log.switches
    }
}

impl std::fmt::Debug for Simulation {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = f.debug_struct("Simulation");
        fields.field("ticks", &self.ticks).field("tree", self.tree()).finish_non_exhaustive()
    }
}
