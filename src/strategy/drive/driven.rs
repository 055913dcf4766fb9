//! The wrapper itself: each tick it steps the strategy, turns the result into commands, and filters
//! those.

use super::commands::{Commands, Setpoint};
use super::governor::Governor;
use super::lockstep::Lockstep;
use super::margins::Margins;
use super::robot::{Limits, Robot};
use super::safety_filter::SafetyFilter;
use super::{Guide, Motion, Poses, Rest, Robots};
use crate::geometry::{Configuration, Vector, VectorExt};
use crate::strategy::{Change, Task};
use crate::tree::Disk;
use crate::world::separate_overlaps;

/// After jam number k the robots make 4ᵏ moves in lockstep, and after this many jams they stay in it.
const MAX_JAMS: u32 = 4;
/// Real robots cannot keep lockstep. After this many jams, the run gives up.
const MAX_MEASURED_JAMS: u32 = 20;
/// Real robots at their goals may take this many full turns' time to find their headings.
const MAX_SETTLING_TURNS: f64 = 10.0;

/// How the robots follow ideal disks.
#[derive(Clone)]
enum Tracking<const D: usize> {
    Governed,
    /// After a jam the robots stop, so that the ideal disks can start again from where they stand.
    Stopping,
    /// The current move, and how many more follow it.
    Lockstep(Box<Lockstep<D>>, u32),
}

#[derive(Clone)]
pub(super) struct Driven<const D: usize> {
    robots: Vec<Robot<D>>,
    /// Per robot: its state after this tick, and whether it stays at its goal.
    next: Vec<Robot<D>>,
    is_parked: Vec<bool>,
    /// Per robot: the direction in which it leaves an overlap, or zero. Empty if none overlaps.
    parting: Vec<Vector<D>>,
    /// Empty while there are no goal positions.
    goal: Vec<Vector<D>>,
    /// The strategy's positions, and the same at the start and the end of its last step.
    ideal: Configuration,
    step: [Vec<Vector<D>>; 2],
    /// Per robot: the end of its move, while it follows a joint plan.
    waypoints: Vec<Option<Vector<D>>>,
    filter: SafetyFilter<D>,
    governor: Governor,
    tracking: Tracking<D>,
    jams: u32,
    /// The seconds that the robots have spent at their goals without coming to rest.
    settling: f64,
    rest: Rest,
}

impl<const D: usize> Driven<D> {
    pub(super) fn new(task: &Task, x: &Configuration, headings: &[f64]) -> Self {
        let heading = |robot: usize| headings.get(robot).copied().unwrap_or(0.0);
        let points = x.padded();
        let robots =
            Vec::from_iter(points.iter().zip(0..).map(|(&at, k)| Robot::at_rest(at, heading(k))));
        let mut driven = Self {
            next: robots.clone(),
            is_parked: vec![false; robots.len()],
            robots,
            parting: Vec::new(),
            goal: Vec::new(),
            ideal: x.clone(),
            step: [points.clone(), points],
            waypoints: Vec::new(),
            filter: SafetyFilter::default(),
            governor: Governor::default(),
            tracking: Tracking::Governed,
            jams: 0,
            settling: 0.0,
            rest: Rest::No,
        };
        driven.retarget(task);
        driven
    }

    /// Whether every point is near enough to its goal for a parked robot to stay. A fixed robot's is
    /// wherever it is measured.
    fn are_at_goals(&self, task: &Task, points: impl Iterator<Item = Vector<D>>) -> bool {
        let commands = Commands::new(task, &self.goal);
        Disk::all(self.robots.len()).zip(points).all(|(disk, point)| {
            commands.is_near_goal(disk, point, true) || task.world.is_fixed(disk)
        })
    }

    fn stand_still(&self) -> bool {
        self.robots.iter().all(Robot::is_still)
    }

    /// Puts the strategy's disks at some points, without ending its plans.
    fn correct(&mut self, guide: &mut Guide<'_>, point: impl Fn(&Robot<D>) -> Vector<D>) {
        self.step[1].iter_mut().zip(&self.robots).for_each(|(at, robot)| *at = point(robot));
        self.ideal.assign(&self.step[1]);
        let task = &*guide.task;
        if task.is_measured
            && let Some(apart) = separate_overlaps((&task.disks, &task.world), &self.ideal)
        {
            (self.step[1], self.ideal) = (apart.padded(), apart);
        }
        guide.navigator.correct(task, &self.ideal, guide.log);
    }

    /// Steps the strategy at a fraction of the speed limit, which may be 0.
    fn step_strategy(&mut self, guide: &mut Guide<'_>, rate: f64) {
        let [from, to] = &mut self.step;
        from.copy_from_slice(to);
        if rate > 0.0 {
            let slowed = Some(rate * Limits::of(guide.task).speed);
            let limit = std::mem::replace(&mut guide.task.max_speed, slowed);
            guide.navigator.step(guide.task, &mut self.ideal, guide.log);
            guide.task.max_speed = limit;
            self.ideal.write_to(to);
        }
    }

    /// Lets the strategy steer the stopping points, or the positions if it is not safe. They respond as
    /// its disks would: a step of zero keeps a stopping point still.
    fn steer(&mut self, guide: &mut Guide<'_>) {
        let (is_safe, tick) = (guide.is_safe, guide.task.tick);
        self.correct(guide, |robot| if is_safe { robot.stop } else { robot.x });
        self.step_strategy(guide, 1.0);
        if guide.navigator.keeps_paths() {
            return self.follow_ideal_disks(guide);
        }
        self.waypoints.clear();
        for (disk, end) in guide.navigator.waypoints() {
            self.waypoints.resize(self.robots.len(), None);
            let mut point = self.step[0][disk];
            point.iter_mut().zip(&end).for_each(|(value, end)| *value = *end);
            self.waypoints[disk] = Some(point);
        }
        self.command(guide, |driven, disk| {
            let [from, to] = [driven.step[0][disk], driven.step[1][disk]];
            match driven.waypoints.get(disk.index()) {
                Some(&Some(end)) => Setpoint::Move([to, end]),
                _ => Setpoint::Velocity((to - from) / tick),
            }
        });
        // The step only gave the setpoints, so the strategy's disks are still where they were.
        self.step.swap(0, 1);
        self.ideal.assign(&self.step[1]);
    }

    fn follow_ideal_disks(&mut self, guide: &Guide<'_>) {
        let margins = Margins { task: guide.task, goal: &self.goal, waypoints: &[] };
        let offsets =
            guide.task.is_measured.then(|| margins.offsets(&self.step[1], &self.filter.pairs));
        self.command(guide, |driven, disk| {
            let offset = offsets.as_ref().map_or(Vector::zeros(), |offsets| offsets[disk]);
            Setpoint::Track([driven.step[0][disk] + offset, driven.step[1][disk] + offset])
        });
    }

    fn track(&mut self, guide: &mut Guide<'_>) {
        let (ends, is_parked) = ((&self.robots[..], &self.step[1][..]), &self.is_parked);
        let rate =
            self.governor.rate(guide.task, ends, &self.filter.pairs, |disk| !is_parked[disk]);
        self.step_strategy(guide, rate);
        self.follow_ideal_disks(guide);
        let has_ideal_arrived = self.are_at_goals(guide.task, self.step[1].iter().copied());
        if self.governor.has_jammed(guide.task, has_ideal_arrived) {
            (self.tracking, self.jams) = (Tracking::Stopping, self.jams + 1);
        }
    }

    /// Stops the robots after a jam, and then starts the ideal disks again from where they stand.
    fn recover(&mut self, guide: &mut Guide<'_>) {
        self.brake(guide.task);
        if self.stand_still() {
            self.correct(guide, |robot| robot.x);
            self.tracking = match guide.task.is_measured {
                true => Tracking::Governed,
                false => {
                    let moves = if self.jams < MAX_JAMS { 4_u32.pow(self.jams) } else { u32::MAX };
                    Tracking::Lockstep(Box::new(Lockstep::new(&self.robots, &self.step[1])), moves)
                }
            };
        }
    }

    fn keep_lockstep(&mut self, guide: &mut Guide<'_>) {
        let Tracking::Lockstep(mut lockstep, moves) =
            std::mem::replace(&mut self.tracking, Tracking::Governed)
        else {
            return;
        };
        if lockstep.is_looking_ahead() {
            self.brake(guide.task);
            self.step_strategy(guide, 1.0);
            lockstep.extend(&guide.task.disks.0, &self.step[1]);
        } else if lockstep.step(&Limits::of(guide.task), false, &self.robots, &mut self.next) {
            let has_arrived = self.are_at_goals(guide.task, self.next.iter().map(|robot| robot.x));
            if moves > 1 && guide.navigator.keeps_paths() && !has_arrived {
                let next = Box::new(Lockstep::new(&self.next, &self.step[1]));
                self.tracking = Tracking::Lockstep(next, moves - u32::from(moves < u32::MAX));
            }
            return;
        }
        self.tracking = Tracking::Lockstep(lockstep, moves);
    }

    /// Writes `next` from a setpoint for each robot, and applies the safety filter.
    #[inline]
    fn command(&mut self, guide: &Guide<'_>, setpoint: impl Fn(&Self, Disk) -> Setpoint<D>) {
        let task = &*guide.task;
        let commands = Commands::new(task, &self.goal);
        let has_fixed = !task.world.environment.fixed.is_empty();
        for disk in Disk::all(self.robots.len()) {
            let (robot, mut setpoint) = (&self.robots[disk], setpoint(self, disk));
            let is_fixed = has_fixed && task.world.is_fixed(disk);
            self.is_parked[disk] =
                is_fixed || commands.parks(disk, robot, setpoint, self.is_parked[disk]);
            if self.is_parked[disk] {
                setpoint = Setpoint::Settle;
            }
            self.next[disk] = match self.parting.get(disk.index()) {
                Some(&away) if away != Vector::<D>::zeros() => commands.parting(robot, away),
                _ if is_fixed => robot.braked(&commands.limits, 0.0),
                _ => commands.next(disk, robot, setpoint),
            };
        }
        if guide.is_safe {
            let margins = Margins { task, goal: &self.goal, waypoints: &self.waypoints };
            let tree = guide.navigator.strategy_state().tree;
            self.filter.apply(tree, (&commands.limits, margins), &self.robots, &mut self.next);
        }
    }

    /// Writes `next` for robots that all brake, which is always safe.
    fn brake(&mut self, task: &Task) {
        let limits = Limits::of(task);
        self.next
            .iter_mut()
            .zip(&self.robots)
            .for_each(|(next, robot)| *next = robot.braked(&limits, 0.0));
    }

    fn commit(&mut self, x: &mut Configuration) {
        std::mem::swap(&mut self.robots, &mut self.next);
        x.assign_from(self.robots.iter().map(|robot| robot.x));
    }

    /// Whether real robots have failed for too long to do as they are told.
    fn has_lost_control(&self, task: &Task) -> bool {
        let turn =
            Limits::of(task).turn_rate.map_or(f64::INFINITY, |rate| std::f64::consts::TAU / rate);
        task.is_measured
            && (self.jams > MAX_MEASURED_JAMS || self.settling > MAX_SETTLING_TURNS * turn)
    }

    /// The points that a strategy with only a goal tree settles at, once it knows them.
    fn adopt_target(&mut self, guide: &Guide<'_>) {
        let plan = guide.navigator.strategy_state().plan.filter(|plan| plan.moves_left == 0);
        self.goal = plan.map_or(Vec::new(), |plan| plan.target.padded());
    }
}

impl<const D: usize> Robots for Driven<D> {
    fn step(&mut self, mut guide: Guide<'_>, x: &mut Configuration) {
        let guide = &mut guide;
        if guide.task.goal.is_none() {
            self.adopt_target(guide);
        }
        let is_done = self.parting.is_empty()
            && !self.is_in_lockstep()
            && self.are_at_goals(guide.task, self.robots.iter().map(|robot| robot.stop))
            && (!guide.navigator.keeps_paths()
                || self.are_at_goals(guide.task, self.step[1].iter().copied()));
        if self.rest == Rest::AtGoals && !is_done {
            // Drift after an arrival is a new journey, with new timeouts.
            let goal_tree = guide.navigator.strategy_state().goal_tree.clone();
            guide.navigator.adapt(Change::Goal(goal_tree), guide.task, &self.ideal, guide.log);
            self.retarget(guide.task);
        }
        let has_given_up =
            self.has_lost_control(guide.task) || guide.navigator.strategy_state().stalled;
        match self.tracking {
            Tracking::Lockstep(..) => self.keep_lockstep(guide),
            _ if is_done && !self.has_lost_control(guide.task) => {
                self.settling += guide.task.tick;
                self.command(guide, |_, _| Setpoint::Settle)
            }
            _ if has_given_up => self.command(guide, |_, _| Setpoint::Velocity(Vector::zeros())),
            Tracking::Stopping => self.recover(guide),
            Tracking::Governed if guide.navigator.keeps_paths() => self.track(guide),
            Tracking::Governed => self.steer(guide),
        }
        if self.has_lost_control(guide.task) && self.parting.is_empty() {
            self.brake(guide.task);
        }
        self.commit(x);
        self.rest = match (is_done || has_given_up) && !self.is_in_lockstep() && self.stand_still()
        {
            true if is_done && !self.has_lost_control(guide.task) => Rest::AtGoals,
            true => Rest::GivenUp,
            false => Rest::No,
        };
        if self.rest == Rest::AtGoals {
            self.settling = 0.0;
        }
    }

    fn hold(&mut self, task: &Task, x: &mut Configuration) {
        match &mut self.tracking {
            Tracking::Lockstep(lockstep, _) => {
                _ = lockstep.step(&Limits::of(task), true, &self.robots, &mut self.next)
            }
            _ => self.brake(task),
        }
        self.governor = Governor::default();
        self.commit(x);
    }

    fn ideal(&self) -> &Configuration {
        &self.ideal
    }

    fn stops(&self) -> Configuration {
        let mut stops = self.ideal.clone();
        match &self.tracking {
            Tracking::Lockstep(lockstep, _) => stops.assign(&lockstep.to),
            _ => stops.assign_from(self.robots.iter().map(|robot| robot.stop)),
        }
        stops
    }

    fn restart(&mut self, ideal: &Configuration) {
        self.ideal.copy_from(ideal);
        self.ideal.write_to(&mut self.step[1]);
        self.filter.forget_walls();
        match &mut self.tracking {
            Tracking::Lockstep(lockstep, moves) => (_, *moves) = (lockstep.stop_looking_ahead(), 0),
            tracking => *tracking = Tracking::Governed,
        }
        (self.governor, self.jams, self.settling, self.rest) =
            (Governor::default(), 0, 0.0, Rest::No);
    }

    fn retarget(&mut self, task: &Task) {
        self.goal = task.goal.as_ref().map_or(Vec::new(), Configuration::padded);
        (self.jams, self.settling, self.rest) = (0, 0.0, Rest::No);
        if let Tracking::Lockstep(lockstep, moves) = &mut self.tracking {
            (_, *moves) = (lockstep.stop_looking_ahead(), 0);
        }
    }

    fn place(&mut self, disk: Disk, point: &[f64], heading: Option<f64>) {
        let at = Vector::padded(point);
        self.robots[disk] = Robot::at_rest(at, heading.unwrap_or(self.robots[disk].heading));
        if let Tracking::Lockstep(lockstep, _) = &mut self.tracking {
            lockstep.release(disk.index(), at);
        }
    }

    fn measure(&mut self, task: &Task, Poses { x, apart, headings }: Poses<'_>) {
        let limits = Limits::of(task);
        for ((robot, point), index) in self.robots.iter_mut().zip(x.points()).zip(0..) {
            *robot = robot.measured(&limits, Vector::padded(point), headings.get(index).copied());
        }
        let apart = apart.into_iter().flat_map(Configuration::points).zip(&self.robots);
        self.parting = apart.map(|(point, robot)| Vector::padded(point) - robot.x).collect();
    }

    fn motion(&self, disk: Disk) -> Motion {
        let Robot { heading, speed, turn_rate, .. } = self.robots[disk];
        Motion { heading, speed, turn_rate }
    }

    fn velocities(&self) -> Configuration {
        let mut velocities = self.ideal.clone();
        velocities.assign_from(self.robots.iter().map(|robot| robot.velocity));
        velocities
    }

    fn rest(&self) -> Rest {
        self.rest
    }

    fn is_in_lockstep(&self) -> bool {
        matches!(self.tracking, Tracking::Lockstep(..))
    }

    fn boxed_clone(&self) -> Box<dyn Robots> {
        Box::new(self.clone())
    }
}
