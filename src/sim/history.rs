//! A run's recorded history, in bounded memory: the longer the run, the wider the spacing of its
//! samples.

use super::move_log::{LoggedMove, MoveLog};
use super::{Extremes, Simulation};
use crate::control::Switch;
use crate::geometry::Configuration;
use crate::strategy::Phase;
use crate::tree::Tree;

/// The memory budget in bytes, for the samples and again for the keyframes.
const BUDGET: usize = 40 << 20;
const MAX_SAMPLES: usize = 4096;
const MAX_KEYFRAMES: usize = 128;
const MAX_MARKS: usize = 30_000;
/// A mark stores its tree and positions only in a scene with at most this many coordinates, and
/// only the first `DETAILED_MARKS` marks do.
const DETAILED_COORDINATES: usize = 192;
const DETAILED_MARKS: usize = 1000;
/// Between samples, the clearance is measured for about this many disks a tick: a scene of four times
/// as many is measured every fourth tick.
const MEASURED_DISKS_PER_TICK: usize = 256;

/// What trails and plots need of one tick.
#[derive(Clone, Debug)]
pub(crate) struct Sample {
    pub(crate) tick: u64,
    pub(crate) x: Configuration,
    /// `None` where the disks do not follow the hierarchy.
    pub(crate) moves_left: Option<usize>,
    pub(crate) priority: Option<i64>,
    /// The number of active half-plane constraints.
    pub(crate) holding: usize,
    /// The sum of the distances to the goals.
    pub(crate) distance: f64,
    /// Over the ticks after the previous sample, up to this one.
    pub(crate) extremes: Extremes,
    /// The least clearance of the whole run so far, also between ticks.
    least_clearance: f64,
}

/// A tick at which the tree changed, and so another controller took over.
#[derive(Clone, Debug)]
pub(crate) struct TransitionMark {
    pub(crate) tick: u64,
    /// The number of the controller that takes over; the run starts with number 0.
    pub(crate) controller: usize,
    /// The transitions so far, of which one tick may have several.
    pub(crate) transitions: u64,
    /// The position of a disk that changed its cluster.
    pub(crate) position: Vec<f64>,
    pub(crate) detail: Option<Box<(Configuration, Tree)>>,
}

/// Values recorded every `stride` ticks. When the list is full, every other value is dropped and
/// the stride doubles.
struct Decimated<T> {
    items: Vec<T>,
    stride: u64,
    first_stride: u64,
    capacity: usize,
}

impl<T> Decimated<T> {
    fn new(stride: u64, capacity: usize, bytes_each: usize) -> Self {
        Self {
            items: Vec::new(),
            stride,
            first_stride: stride,
            capacity: (BUDGET / bytes_each).clamp(1, capacity),
        }
    }

    /// Whether an offer at this tick drops every other value.
    fn is_thinned_at(&self, tick: u64) -> bool {
        tick.is_multiple_of(self.stride) && self.items.len() == self.capacity
    }

    fn offer(&mut self, tick: u64, make: impl FnOnce() -> T) {
        if self.is_thinned_at(tick) {
            self.stride *= 2;
            self.items = std::mem::take(&mut self.items).into_iter().step_by(2).collect();
        }
        if tick.is_multiple_of(self.stride) && self.items.len() < self.capacity {
            self.items.push(make());
        }
    }

    fn forget_from(&mut self, tick: u64) {
        self.items.truncate(tick.div_ceil(self.stride) as usize);
        if self.items.is_empty() {
            self.stride = self.first_stride;
        }
    }
}

pub(crate) struct History {
    samples: Decimated<Sample>,
    /// Over the ticks after the last sample.
    unsampled: Extremes,
    keyframes: Decimated<Simulation>,
    marks: Vec<TransitionMark>,
    moves: MoveLog,
    /// The ticks at which the phase changed, and what to.
    phases: Vec<(u64, Option<&'static Phase>)>,
    /// How many ticks have been recorded, from tick 0 on.
    length: u64,
    /// The tick at which the run ended, if it has been simulated that far.
    finish: Option<u64>,
}

impl History {
    /// Without `keyframes`, going back means starting again.
    pub(super) fn new(run: &Simulation, keyframes: bool) -> Self {
        let x = run.positions();
        let sample_bytes = 8 * x.disk_count() * x.dimension() + 150;
        let capacity = if keyframes { MAX_KEYFRAMES } else { 1 };
        Self {
            samples: Decimated::new(1, MAX_SAMPLES, sample_bytes),
            unsampled: Extremes::default(),
            keyframes: Decimated::new(30, capacity, run.memory_bytes()),
            marks: Vec::new(),
            moves: MoveLog::default(),
            phases: Vec::new(),
            length: 0,
            finish: None,
        }
    }

    /// Records the run's current tick if it is the next one in the history. Returns whether it was.
    pub(super) fn record(&mut self, run: &Simulation) -> bool {
        let (tick, x) = (run.ticks(), run.positions());
        if tick != self.length {
            return false;
        }
        self.length += 1;
        self.finish = self.finish.or(Some(tick)).filter(|_| run.is_over(None));
        self.sample(run);
        self.moves.record(run);
        self.keyframes.offer(tick, || run.without_script());
        let phase = run.strategy_state().phase;
        if self.phases.last().is_none_or(|last| last.1 != phase) {
            self.phases.push((tick, phase));
        }
        if let Some(switch) = run.switches().last() {
            let moved = match switch {
                Switch::Move(step) => step.crossing,
                Switch::Jump(_) => run.tree().root(),
                Switch::Recluster(_, disk) => disk.leaf(),
            };
            let detailed = x.disk_count() * x.dimension() <= DETAILED_COORDINATES
                && self.marks.len() < DETAILED_MARKS;
            self.marks.push(TransitionMark {
                tick,
                controller: self.controller_at(tick) + 1,
                transitions: run.transitions(),
                position: x[run.tree().members(moved)[0].index()].to_vec(),
                detail: detailed.then(|| Box::new((x.clone(), run.tree().clone()))),
            });
            if self.marks.len() > MAX_MARKS {
                self.marks.drain(..MAX_MARKS / 4);
            }
        }
        true
    }

    /// Adds the run's current tick to the extremes, and takes a sample if one is due.
    fn sample(&mut self, run: &Simulation) {
        let (tick, x) = (run.ticks(), run.positions());
        let [speed, acceleration] = run.motion();
        let least_clearance = run.min_clearance().unwrap_or(f64::INFINITY);
        let mut now = Extremes { speed, acceleration, ..Extremes::default() };
        if self.samples.items.last().is_some_and(|last| least_clearance < last.least_clearance) {
            now.clearance = least_clearance;
        }
        let interval = x.disk_count().div_ceil(MEASURED_DISKS_PER_TICK) as u64;
        if tick.is_multiple_of(self.samples.stride) || tick.is_multiple_of(interval) {
            now.include_positions(&run.disks().0, x);
        }
        self.unsampled.include(&now);

        if self.samples.is_thinned_at(tick) {
            for pair in self.samples.items[1..].chunks_mut(2) {
                if let [dropped, rest @ ..] = pair {
                    let next =
                        rest.first_mut().map_or(&mut self.unsampled, |next| &mut next.extremes);
                    next.include(&dropped.extremes);
                }
            }
        }
        let plan = run.strategy_state().plan;
        self.samples.offer(tick, || Sample {
            tick,
            x: x.clone(),
            moves_left: plan.map(|plan| plan.moves_left),
            priority: plan.map(|plan| plan.policy.priority),
            holding: run.strategy_state().active_constraints.len(),
            distance: run.distance_left(),
            extremes: std::mem::take(&mut self.unsampled),
            least_clearance,
        });
    }

    pub(super) fn forget_from(&mut self, tick: u64) {
        if tick < self.length {
            self.unsampled = Extremes::default();
        }
        self.length = self.length.min(tick);
        self.finish.take_if(|finish| *finish >= tick);
        self.samples.forget_from(tick);
        self.keyframes.forget_from(tick);
        self.moves.forget_from(tick);
        self.phases.truncate(self.phases.partition_point(|phase| phase.0 < tick));
        self.marks.truncate(self.marks.partition_point(|mark| mark.tick < tick));
    }

    /// The last keyframe at or before `tick`.
    pub(super) fn keyframe(&self, tick: u64) -> Option<&Simulation> {
        self.keyframes.items.iter().rfind(|run| run.ticks() <= tick)
    }

    /// The tree at tick 0.
    pub(crate) fn first_tree(&self) -> Option<&Tree> {
        self.keyframe(0).map(Simulation::tree)
    }

    /// The last recorded tick.
    pub(crate) fn end(&self) -> u64 {
        self.length.saturating_sub(1)
    }

    /// The tick at which the disks arrived for good, or the strategy gave up.
    pub(crate) fn finish(&self) -> Option<u64> {
        self.finish
    }

    /// Evenly spaced, from tick 0.
    pub(crate) fn samples(&self) -> &[Sample] {
        &self.samples.items
    }

    /// The extremes after the last sample.
    pub(crate) fn unsampled(&self) -> &Extremes {
        &self.unsampled
    }

    /// The tick at which each phase began, from tick 0 on.
    pub(crate) fn phases(&self) -> &[(u64, Option<&'static Phase>)] {
        &self.phases
    }

    /// The NNI moves that were planned at or before `tick`, in that order.
    pub(crate) fn moves_planned_until(&self, tick: u64) -> &[LoggedMove] {
        self.moves.planned_until(tick)
    }

    pub(crate) fn marks(&self) -> &[TransitionMark] {
        &self.marks
    }

    /// The marks at or before `tick`, and those after it.
    pub(crate) fn marks_around(&self, tick: u64) -> (&[TransitionMark], &[TransitionMark]) {
        self.marks.split_at(self.marks.partition_point(|mark| mark.tick <= tick))
    }

    pub(crate) fn controller_at(&self, tick: u64) -> usize {
        self.marks_around(tick).0.last().map_or(0, |mark| mark.controller)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_decimated_list_stays_evenly_spaced_and_within_its_budget() {
        let mut list = Decimated::new(3, 1000, BUDGET / 9);
        for tick in 0..100_000 {
            list.offer(tick, || tick);
            assert!(list.items.len() <= 9);
        }
        list.forget_from(30_000);
        (30_000..50_000).for_each(|tick| list.offer(tick, || tick));
        assert_eq!(list.items, [0, 1, 2, 3, 4].map(|k| k * list.stride));
    }
}
