//! A run that can be stepped, steered and disturbed.

mod changes;
mod positions;
mod recorded;

use super::wall_clearance::WallClearance;
use crate::world::{Vector2, World};
pub(crate) use changes::pinned;
use std::sync::Arc;

use super::action::SkippedEvent;
use super::clearance::DiskClearance;
use super::collisions::{Collisions, MAX_LISTED};
use super::metrics::{Metrics, Status, Summary};
use super::{Problem, TimedAction};
use crate::control::{Disks, InputError, Switch};
use crate::geometry::{Configuration, with_width};
use crate::strategy::{
    DeadlockStage, DeadlockState, Drive, Guide, Log, Navigator, Rest, Robots, Start, Strategy,
    StrategyState, Task, robots,
};
use crate::tick::{TICK, seconds, tick_at};
use crate::tree::{Disk, Tree};

/// Disks on their way to their goals, in fixed steps of [`TICK`](crate::TICK) seconds.
///
/// Unless the strategy is Orca or Recorded, no two disks overlap at a tick, or on the straight
/// lines from one tick to the next. The same calls give the same run,
/// bit for bit, and a clone carries on exactly as the original would.
#[derive(Clone)]
pub struct Simulation {
    navigator: Box<dyn Navigator>,
    strategy: Strategy,
    task: Task,
    /// `None` without a drive.
    robots: Option<Box<dyn Robots>>,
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
    collisions: Arc<Collisions>,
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
            drive: None,
            headings: Vec::new(),
            goal_headings: Vec::new(),
            paths: None,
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
        Self::with_task(problem, problem.task())
    }

    /// The same, with a task that may differ from the problem's own in its drive and its tick.
    pub(super) fn with_task(problem: &Problem, task: Task) -> Self {
        let Problem { disks, start, goal, strategy, .. } = problem;
        let [tree, goal_tree] = problem.trees();
        let mut log = Log::default();
        let mut simulation = Self {
            navigator: strategy.start(&task, Start { x: start, tree, goal_tree }, &mut log),
            strategy: *strategy,
            robots: task
                .drive
                .filter(|_| *strategy != Strategy::Recorded)
                .map(|_| robots(&task, start, &problem.headings)),
            collisions: Arc::default(),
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
        simulation.find_recorded_collisions();
        simulation
    }

    /// Advances by one tick.
    pub fn step(&mut self) {
        self.advance();
        self.follow_script();
    }

    /// The first half of a step: the motion, without the events that fall on the new tick.
    pub(crate) fn advance(&mut self) {
        if !self.is_holding() && !self.at_goal() && !self.has_given_up() {
            self.metrics.travel_ticks += 1;
        }
        self.move_disks_on();
        let tree = self.navigator.strategy_state().tree;
        self.clearance.add(&self.task.disks.0, tree, [&self.metrics.last, &self.positions]);
        self.ticks += 1;
        self.wall_clearance.add(&self.task, &self.metrics.last, &self.positions);
        self.note_collisions();
        self.metrics.add(self.task.disks.radii(), &self.positions);
        self.note_transitions();
    }

    /// The motion of one step, without its metrics.
    fn move_disks_on(&mut self) {
        self.log.switches.clear();
        let (is_holding, is_safe) = (self.is_holding(), self.strategy.profile().is_safe);
        let Self { navigator, task, positions, log, .. } = self;
        match &mut self.robots {
            None if is_holding => {}
            None => navigator.step(task, positions, log),
            Some(robots) if is_holding => robots.hold(task, positions),
            Some(robots) => {
                robots.step(Guide { navigator: &mut **navigator, task, is_safe, log }, positions)
            }
        }
    }

    /// One step of real robots, after which `time` seconds have passed. Their next measurement replaces
    /// the positions, so there are no metrics to take.
    pub(super) fn step_measured(&mut self, time: f64) {
        self.move_disks_on();
        self.ticks = (time / TICK + 1e-6) as u64;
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

    fn has_given_up(&self) -> bool {
        match &self.robots {
            Some(robots) => robots.rest() == Rest::GivenUp,
            None => self.strategy_state().stalled,
        }
    }

    pub(crate) fn stalled(&self) -> bool {
        self.has_given_up() && self.is_script_done() && !self.at_goal()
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

    /// The limits on the robots' acceleration and turning, if the scene has any.
    pub fn drive(&self) -> Option<Drive> {
        self.task.drive
    }

    /// Each disk's velocity in the last tick. It is zero at the start.
    pub fn velocities(&self) -> Configuration {
        self.robots.as_ref().map_or_else(|| self.metrics.velocities(), |robots| robots.velocities())
    }

    /// Each robot's heading in radians, from -π to π, anticlockwise from the x axis. `None` unless the
    /// drive is [`Drive::Differential`], or the recorded paths have headings.
    pub fn headings(&self) -> Option<Vec<f64>> {
        Disk::all(self.positions.disk_count()).map(|disk| self.heading(disk, 0.0)).collect()
    }

    /// A robot's heading, a fraction of a tick ago.
    pub(crate) fn heading(&self, disk: Disk, ticks_ago: f64) -> Option<f64> {
        if let Some(paths) = self.recorded_paths() {
            return paths.heading(disk, self.time() - ticks_ago * TICK);
        }
        let motion = self.robots().filter(|_| self.has_headings())?.motion(disk);
        Some(motion.heading - motion.turn_rate * TICK * ticks_ago)
    }

    pub(crate) fn has_headings(&self) -> bool {
        self.recorded_paths()
            .map_or(!self.task.goal_headings.is_empty(), |placed| placed.paths.has_headings)
    }

    /// Per robot: the heading that it must have at its goal, if any. Empty if they have no headings.
    pub(crate) fn goal_headings(&self) -> &[Option<f64>] {
        &self.task.goal_headings
    }

    /// `None` without a drive.
    pub(crate) fn robots(&self) -> Option<&dyn Robots> {
        self.robots.as_deref()
    }

    /// Whether the robots now track ideal disks, and are not steered themselves.
    pub(crate) fn has_ideal_disks(&self) -> bool {
        self.robots.is_some() && self.navigator.keeps_paths()
    }

    /// Where the strategy has its disks. Under a drive, the robots are near these.
    pub(crate) fn ideal_positions(&self) -> &Configuration {
        self.robots().map_or(&self.positions, Robots::ideal)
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

    /// A tree that the positions support. The hierarchical controller keeps them in its stratum. Under a
    /// drive, it is the tree of the ideal disks, which are a little ahead of the robots.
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

    /// Whether every disk is within the tolerance of its goal, with no event still to come. The tolerance
    /// is 0.01 mean radii unless the scene sets it. Robots with a drive must also be at rest, with the
    /// headings that their goals have.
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
        if self.recorded_paths().is_some() && !self.strategy_state().stalled {
            return false;
        }
        if let Some(robots) = &self.robots {
            return robots.rest() == Rest::AtGoals;
        }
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
            detour: self.metrics.detour(),
            spread: self.metrics.spread(),
            strategy: self.strategy,
            fallbacks: self.log.fallbacks,
            wall_clearance: self.wall_clearance().map(|min| self.corrected_clearance(min, true)),
            stuck: self.disks_away().map(|disk| disk.index() + 1).collect(),
            peak_speed: self.metrics.peaks[0],
            peak_acceleration: self.metrics.peaks[1],
            extent: self.metrics.extent.clone(),
            status: self.status(),
            deadlocks: self.resolved_deadlocks(),
            no_plan: self.navigator.no_plan().filter(|_| self.stalled()),
            skipped_events: self.skipped.iter().map(|event| event.time).collect(),
            collisions: self.collisions_so_far().iter().take(MAX_LISTED).cloned().collect(),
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
        let per_disk = (200 * width + 500) * if self.robots.is_some() { 2 } else { 1 };
        2000 + self.navigator.memory_bytes() + self.positions.disk_count() * per_disk
    }

    /// The ticks so far, without those in which the disks were held, at their goals or stuck.
    pub(crate) fn travel_ticks(&self) -> u64 {
        self.metrics.travel_ticks
    }

    /// The detour that the run would have if all disks went straight to their goals from here. Unlike
    /// the summary's, it is still measured after a goal or a disk has been moved.
    pub(crate) fn least_detour(&self) -> Option<f64> {
        self.metrics.detour_by_legs(if self.at_goal() { 0.0 } else { self.distance_left() })
    }

    pub(crate) fn min_clearance(&self) -> Option<f64> {
        Some(self.clearance.min)
            .filter(|min| min.is_finite())
            .map(|min| self.corrected_clearance(min, false))
    }

    fn wall_clearance(&self) -> Option<f64> {
        self.wall_clearance
            .min
            .map(|min| self.disks().0.snap_to_zero(min, self.positions.coordinates()))
    }

    /// The sum of the distances from the disks to their goals, or to where they will settle.
    pub(crate) fn distance_left(&self) -> f64 {
        self.positions.distances(self.goal().unwrap_or(self.target())).sum()
    }

    /// A rough fraction of the run that is done: by NNI moves under the hierarchy, or else by
    /// distance.
    pub(crate) fn fraction_done(&self) -> f64 {
        if let Some(paths) = self.recorded_paths() {
            return self.time() / paths.duration().max(TICK);
        }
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
