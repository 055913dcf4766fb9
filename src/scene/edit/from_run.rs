//! From a run back to a scene: writing down what the user has done.

use crate::scene::{Draft, Event, Points, ViewDirective};
use crate::sim::{Action, Simulation};
use crate::tick::seconds;
use crate::tree::Disk;

impl Event {
    /// The event that checks into this very action, in a scene whose `assign` is `assigns`.
    pub(crate) fn of(tick: u64, action: &Action, assigns: bool) -> Self {
        let mut event = Self { at: seconds(tick), ..Self::default() };
        match action.clone() {
            Action::Goals(goal, tree) => {
                event.goals = Some(Points::All(goal.points().map(<[f64]>::to_vec).collect()));
                (event.goal_tree, event.assign) = (tree, assigns.then_some(false));
            }
            Action::Formation(places) => {
                event.goals = Some(Points::All(places.points().map(<[f64]>::to_vec).collect()));
                event.assign = (!assigns).then_some(true);
            }
            Action::MoveGoals(places) => event.goals = Some(Points::Subset(places)),
            Action::GoalTree(tree) => event.goal_tree = Some(tree),
            Action::MoveDisks(places) => event.positions = Some(Points::Subset(places)),
            Action::Strategy(strategy) => event.strategy = Some(strategy),
            Action::Margins(alpha, beta) => (event.alpha, event.beta) = (Some(alpha), Some(beta)),
            Action::MaxSpeed(limit) => event.max_speed = Some(limit),
            Action::Environment(environment) => {
                (event.arena, event.obstacles, event.fixed) =
                    (Some(environment.arena), Some(environment.obstacles), Some(environment.fixed))
            }
        }
        event
    }

    /// The part that is only about the picture, if there is one.
    pub(crate) fn directive(&self) -> Option<Self> {
        Some(Self { at: self.at, directive: self.directive.clone(), ..Self::default() })
            .filter(|event| event.directive != ViewDirective::default())
    }
}

impl Draft {
    /// Makes what an action has just set in `run` hold from the start.
    pub(crate) fn adopt(&mut self, action: &Action, run: &Simulation) {
        match *action {
            Action::Goals(_, ref tree) => self.aim_like(run, tree.is_some()),
            Action::Formation(_) | Action::MoveGoals(_) | Action::GoalTree(_) => {
                self.aim_like(run, self.goal_tree.is_some())
            }
            Action::MoveDisks(_) => self.start_at(run),
            Action::Strategy(strategy) => self.strategy = Some(strategy),
            Action::Margins(alpha, beta) => (self.alpha, self.beta) = (Some(alpha), Some(beta)),
            Action::MaxSpeed(limit) => self.max_speed = limit,
            Action::Environment(_) => self.build_like(run),
        }
    }

    /// Takes from a scene with as many disks all that has no bearing on the run.
    pub(crate) fn look_like(&mut self, other: &Draft) {
        (self.name, self.description) = (other.name.clone(), other.description.clone());
        (self.theme, self.layers, self.axes) = (other.theme, other.layers, other.axes);
        self.compare = other.compare.clone();
        for (disk, like) in self.disks.iter_mut().zip(&other.disks) {
            (disk.label, disk.color) = (like.label.clone(), like.color);
        }
        for event in &mut self.events {
            event.directive = ViewDirective::default();
        }
        self.events.retain(|event| *event != Event { at: event.at, ..Event::default() });
        self.events.extend(other.events.iter().filter_map(Event::directive));
    }

    /// A disk that is fixed on its way starts there from now on.
    fn build_like(&mut self, run: &Simulation) {
        let environment = &run.world().environment;
        if environment.is_open() && !self.environment().is_open() {
            self.strategy = Some(run.strategy());
        }
        (self.arena, self.obstacles) = (environment.arena.clone(), environment.obstacles.clone());
        self.strategy = self.strategy.map(|strategy| strategy.suited_to(run.requirements()));
        for (disk, spec) in Disk::all(self.disks.len()).zip(&mut self.disks) {
            let (fixed, here) =
                (run.world().is_fixed(disk), run.positions()[disk.index()].to_vec());
            match (std::mem::replace(&mut spec.fixed, fixed), fixed) {
                (false, true) => {
                    (spec.start, spec.goal, self.start_tree, self.goal_tree) =
                        (here, None, None, None)
                }
                (true, false) => spec.goal = Some(here),
                _ => {}
            }
        }
    }

    fn aim_like(&mut self, run: &Simulation, with_tree: bool) {
        let mut goals = Vec::from_iter(
            (0..self.disks.len()).map(|disk| run.goal().map(|goal| goal[disk].to_vec())),
        );
        // Where goals are assigned, their order means nothing, so each stays where it is written.
        for (disk, spec) in self.disks.iter().enumerate().filter(|_| self.assign) {
            if let Some(other) = goals.iter().position(|goal| goal.is_some() && *goal == spec.goal)
            {
                goals.swap(disk, other);
            }
        }
        self.disks
            .iter_mut()
            .zip(goals)
            .filter(|(disk, _)| !disk.fixed)
            .for_each(|(disk, goal)| disk.goal = goal);
        self.strategy = self.strategy.map(|strategy| strategy.suited_to(run.requirements()));
        self.goal_tree = (with_tree || run.goal().is_none()).then(|| run.goal_tree().canonical());
    }

    fn start_at(&mut self, run: &Simulation) {
        self.disks.iter_mut().zip(run.positions().points()).for_each(|(disk, point)| {
            disk.start = point.to_vec();
            disk.goal.take_if(|_| disk.fixed);
        });
        self.start_tree = self.start_tree.as_ref().map(|_| run.tree().canonical());
    }

    /// Starts where `run` is and aims where it does, with no events.
    pub(crate) fn resume_from(&mut self, run: &Simulation) {
        self.assign = false;
        self.build_like(run);
        self.start_at(run);
        self.aim_like(run, true);
        self.events.clear();
        (self.strategy, self.max_speed) = (Some(run.strategy()), run.max_speed());
        (self.alpha, self.beta) = (Some(run.disks().alpha()), Some(run.disks().beta()));
    }
}
