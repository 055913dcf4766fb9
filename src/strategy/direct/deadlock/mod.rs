//! Resolves deadlocks among walls: it runs a joint search for each, and then its plan, while the other
//! disks steer on. See docs/deadlocks.md.
//!
//! Times are distances at full speed in mean radii: 5 is a second at the default speed.

mod detection;
mod grouping;
mod stalls;

use detection::{Escalation, LAST_RESORT};
use grouping::point;
use stalls::Stall;

use crate::geometry::{Vector, VectorExt};
use crate::strategy::joint::{Execution, NoPlan, Search};
use crate::strategy::{DeadlockStage, DeadlockState, Log, Task, Waypoint};
use crate::tick::TICK;
use crate::tree::Disk;
use crate::world::Vector2;
pub(super) use grouping::Snapshot;

/// The work that all searches together may do in one tick: 5 to 10 ms. See `WorkMeter`.
const WORK_PER_TICK: u64 = 5_000_000;
/// A plan is dropped when disks from outside have held it up for this long.
const MAX_HELD_UP: f64 = 4.0;
/// The same when none of its disks gets anywhere, as when a real robot does not obey.
const MAX_IDLE: f64 = 30.0;
/// A disk is parked within this fraction of the tolerance from its goal. A robot with a drive stops
/// farther off.
const PARKED: f64 = 0.5;
const PARKED_ROBOT: f64 = 0.8;
/// The time constant with which dropped plans are forgotten.
const INTERFERENCE_MEMORY: f64 = 15.0;
/// The pause after the last resort has failed. It doubles each time.
const RETRY_PAUSE: f64 = 30.0;

#[derive(Clone)]
enum Stage {
    /// The disks stand still meanwhile.
    Searching(Search),
    Running {
        plan: Execution,
        held_up: f64,
        idle: f64,
    },
    /// The disks stand still until one of them, or its goal, is moved from outside.
    Unsolvable(NoPlan),
}

#[derive(Clone)]
struct Deadlock {
    /// The disks that do not steer because of it.
    disks: Vec<Disk>,
    /// The size of its search, from 0 to `LAST_RESORT`.
    level: usize,
    /// Whether a failed search ends all attempts, because it covers all of a small closed space.
    is_final: bool,
    stage: Stage,
    /// Who was blocked by whom when it was noticed.
    blockers: Vec<[Disk; 2]>,
}

impl Deadlock {
    fn verdict(&self) -> Option<NoPlan> {
        if let Stage::Unsolvable(reason) = self.stage { Some(reason) } else { None }
    }

    fn plan(&self) -> Option<&Execution> {
        if let Stage::Running { plan, .. } = &self.stage { Some(plan) } else { None }
    }
}

#[derive(Clone, Default)]
pub(super) struct Resolver {
    /// These four are per disk. `distances` are the remaining paths' lengths, in mean radii, and a disk is
    /// held if it belongs to a deadlock.
    stalls: Vec<Stall>,
    escalations: Vec<Escalation>,
    pub(super) distances: Vec<f64>,
    is_held: Vec<bool>,
    deadlocks: Vec<Deadlock>,
    /// The distance from its goal within which a disk is parked, in mean radii.
    parked: f64,
    clock: f64,
    next_check: f64,
    /// The number of plans that were dropped recently.
    interference: f64,
    /// How often the last resort has failed, and when it may be tried again.
    failures: i32,
    next_last_resort: f64,
    /// The disks that have gone back to steering. The caller takes them, to plan their paths again.
    pub(super) released: Vec<Disk>,
}

impl Resolver {
    pub(super) fn new(task: &Task) -> Self {
        let (group, count) = (&task.disks.0, task.disks.radii().len());
        let parked = if task.drive.is_some() { PARKED_ROBOT } else { PARKED };
        Self {
            parked: parked * (group.arrival_distance() / group.mean_radius),
            stalls: vec![Stall::default(); count],
            escalations: vec![Escalation::NONE; count],
            distances: vec![0.0; count],
            is_held: vec![false; count],
            ..Self::default()
        }
    }

    /// Forgets what it knows of disks that were moved from outside, or whose goals were. The searches
    /// and plans of the other disks go on.
    pub(super) fn forget(&mut self, has_changed: impl Fn(Disk) -> bool) {
        for disk in Disk::all(self.stalls.len()).filter(|&disk| has_changed(disk)) {
            (self.stalls[disk], self.escalations[disk]) = (Stall::default(), Escalation::NONE);
            (self.failures, self.next_last_resort) = (0, 0.0);
        }
        self.deadlocks.retain(|deadlock| !deadlock.disks.iter().any(|&disk| has_changed(disk)));
        self.update_held();
    }

    /// Brings `is_held` and `released` up to date with `deadlocks`.
    fn update_held(&mut self) {
        let was_held = std::mem::replace(&mut self.is_held, vec![false; self.stalls.len()]);
        self.deadlocks
            .iter()
            .flat_map(|deadlock| &deadlock.disks)
            .for_each(|&disk| self.is_held[disk] = true);
        for disk in Disk::all(was_held.len()).filter(|&disk| was_held[disk] && !self.is_held[disk])
        {
            self.stalls[disk].restart();
            self.released.push(disk);
        }
    }

    pub(super) fn is_held(&self, disk: Disk) -> bool {
        self.is_held[disk]
    }

    /// Whether a disk has been at its goal, and so lets others push past it.
    pub(super) fn yields(&self, disk: Disk) -> bool {
        self.stalls[disk].has_reached_goal && !self.stalls[disk].is_stalled()
    }

    /// How many disks have been at their goals.
    pub(super) fn arrivals(&self) -> usize {
        self.stalls.iter().filter(|stall| stall.has_reached_goal).count()
    }

    /// Whether a search or a plan is running.
    pub(super) fn is_busy(&self) -> bool {
        self.deadlocks.iter().any(|deadlock| deadlock.verdict().is_none())
    }

    /// Whether the search or the plan of a last resort is running.
    pub(super) fn is_in_last_resort(&self) -> bool {
        self.deadlocks
            .iter()
            .any(|deadlock| deadlock.level == LAST_RESORT && deadlock.verdict().is_none())
    }

    pub(super) fn is_following_plan(&self) -> bool {
        self.deadlocks.iter().any(|deadlock| deadlock.plan().is_some())
    }

    /// Why no plan was found, if every disk is either parked or in a deadlock that cannot be resolved.
    pub(super) fn verdict(&self, any_is_cut_off: impl FnOnce() -> bool) -> Option<NoPlan> {
        let is_settled = |disk: Disk| self.is_held[disk] || self.stalls[disk].is_parked;
        (!self.is_busy() && Disk::all(self.stalls.len()).all(is_settled)).then_some(())?;
        let verdict = self.deadlocks.iter().find_map(Deadlock::verdict);
        verdict.or_else(|| any_is_cut_off().then_some(NoPlan::FinestRoadmap))
    }

    /// Advances the searches, and sets the step of each disk that a deadlock holds. `stride` is the
    /// longest step.
    pub(super) fn prescribe<const D: usize>(
        &mut self,
        task: &Task,
        x: &[Vector<D>],
        stride: f64,
        steps: &mut [Option<Vector<D>>],
    ) {
        let searches = self
            .deadlocks
            .iter()
            .filter(|deadlock| matches!(deadlock.stage, Stage::Searching(_)))
            .count();
        let (work, mut failed) = ((WORK_PER_TICK as f64 * (task.tick / TICK)) as u64, Vec::new());
        self.deadlocks.retain_mut(|deadlock| {
            deadlock.disks.iter().for_each(|&disk| steps[disk] = Some(Vector::zeros()));
            if let Stage::Searching(search) = &mut deadlock.stage {
                match search.advance(work / searches as u64) {
                    None => {}
                    Some(Ok(plan)) => {
                        deadlock.stage =
                            Stage::Running { plan: Execution::new(plan), held_up: 0.0, idle: 0.0 }
                    }
                    Some(Err(reason)) if deadlock.is_final || reason == NoPlan::FinestRoadmap => {
                        deadlock.stage = Stage::Unsolvable(reason)
                    }
                    Some(Err(_)) => {
                        failed.push((deadlock.level, std::mem::take(&mut deadlock.disks)));
                        return false;
                    }
                }
            }
            if let Stage::Running { plan, .. } = &mut deadlock.stage {
                let position = |disk: Disk| point(&x[disk]);
                for (disk, step) in plan.propose(stride, position, task.drive.is_some()) {
                    steps[disk] = Some(Vector::padded(step.as_slice()));
                }
            }
            true
        });
        for (level, disks) in failed {
            // They stay stalled, so that the next level starts at once.
            disks.into_iter().for_each(|disk| self.is_held[disk] = false);
            self.next_check = self.clock;
            if level == LAST_RESORT {
                self.next_last_resort = self.clock + RETRY_PAUSE * 2_f64.powi(self.failures);
                self.failures += 1;
            }
        }
    }

    /// Records the tick's motion in the plans, and ends those that are finished or held up. `stride`
    /// is in mean radii.
    pub(super) fn confirm(
        &mut self,
        task: &Task,
        was_stopped: impl Fn(Disk) -> bool,
        stride: f64,
        log: &mut Log,
    ) {
        let (mut has_changed, mut blocked) = (false, Vec::new());
        self.deadlocks.retain_mut(|deadlock| {
            let Stage::Running { plan, held_up, idle } = &mut deadlock.stage else { return true };
            // A drive's steps count only once `track` has seen them made.
            plan.confirm(|disk| task.drive.is_some() || was_stopped(disk));
            *idle = if plan.has_advanced(0.1 * task.disks.0.mean_radius) {
                0.0
            } else {
                *idle + stride
            };
            let is_held_up = deadlock.disks.iter().any(|&disk| was_stopped(disk));
            *held_up = (*held_up + if is_held_up { stride } else { -0.5 * stride }).max(0.0);
            if plan.disks().count() < deadlock.disks.len() {
                (deadlock.disks, has_changed) = (plan.disks().collect(), true);
            }
            if plan.is_finished() {
                log.deadlocks += 1;
            } else if *held_up > MAX_HELD_UP || *idle > MAX_IDLE {
                self.interference += 1.0;
                blocked.extend(deadlock.disks.iter().copied().filter(|&disk| was_stopped(disk)));
            } else {
                return true;
            }
            has_changed = true;
            false
        });
        if has_changed {
            self.update_held();
        }
        blocked.into_iter().for_each(|disk| self.stalls[disk].mark_stalled());
    }

    /// Brings the plans up to date with where their disks really are.
    pub(super) fn track<const D: usize>(&mut self, task: &Task, x: &[Vector<D>]) {
        for deadlock in &mut self.deadlocks {
            if let Stage::Running { plan, .. } = &mut deadlock.stage {
                plan.track(|disk| (point(&x[disk]), task.waypoint_tolerance(x[disk])));
            }
        }
    }

    /// The end of each planned disk's current move.
    pub(super) fn waypoints(&self) -> Vec<Waypoint> {
        self.deadlocks.iter().filter_map(Deadlock::plan).flat_map(Execution::waypoints).collect()
    }

    /// Updates each free disk's progress from the length of its remaining path, in mean radii.
    pub(super) fn observe(&mut self, distances: impl Iterator<Item = f64>, stride: f64) {
        self.clock += stride;
        self.interference *= 1.0 - stride / INTERFERENCE_MEMORY;
        for (disk, distance) in Disk::all(self.stalls.len()).zip(distances) {
            self.distances[disk] = distance;
            if !self.is_held[disk] {
                self.stalls[disk].update(distance, self.parked, stride);
            }
        }
    }

    /// The waypoints that a plan has left for a disk.
    pub(super) fn path(&self, disk: Disk) -> Option<Vec<Vector2>> {
        let plans = self.deadlocks.iter().filter(|_| self.is_held[disk]).filter_map(Deadlock::plan);
        plans.into_iter().find_map(|plan| plan.path(disk))
    }

    pub(super) fn states(&self) -> Vec<DeadlockState> {
        let state = |deadlock: &Deadlock| DeadlockState {
            disks: deadlock.disks.clone(),
            stage: match deadlock.stage {
                Stage::Searching(_) => DeadlockStage::Searching,
                Stage::Running { .. } => DeadlockStage::Running,
                Stage::Unsolvable(reason) => DeadlockStage::Unsolvable(reason),
            },
            waits: deadlock
                .plan()
                .map_or_else(|| deadlock.blockers.clone(), |plan| plan.waits().collect()),
        };
        self.deadlocks.iter().map(state).collect()
    }
}
