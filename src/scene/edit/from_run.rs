//! Copies changes that the user made to a running simulation back into the scene.

use crate::scene::{Draft, Event, Points, ViewDirective};
use crate::sim::{Action, Simulation};
use crate::strategy::Strategy;
use crate::tick::{seconds, tick_at};
use crate::tree::Disk;

impl Event {
    /// The event that performs `action` at `tick`. `scene_assigns` is the scene's `assign` field,
    /// which the event overrides if necessary. It leaves out the map: see [`Draft::add_action`].
    pub(crate) fn from_action(tick: u64, action: &Action, scene_assigns: bool) -> Self {
        let mut event = Self { at: seconds(tick), ..Self::default() };
        match action.clone() {
            Action::Goals(goal, tree) => {
                event.goals = Some(Points::All(goal.points().map(<[f64]>::to_vec).collect()));
                (event.goal_tree, event.assign) = (tree, scene_assigns.then_some(false));
            }
            Action::Formation(points) => {
                event.goals = Some(Points::All(points.points().map(<[f64]>::to_vec).collect()));
                event.assign = (!scene_assigns).then_some(true);
            }
            Action::MoveGoals(points) => event.goals = Some(Points::Subset(points)),
            Action::GoalTree(tree) => event.goal_tree = Some(tree),
            Action::MoveDisks(points) => event.positions = Some(Points::Subset(points)),
            Action::Turn(headings) => {
                event.headings = Some(
                    headings.into_iter().map(|(disk, heading)| (disk, Some(heading))).collect(),
                )
            }
            Action::GoalHeadings(headings) => event.goal_headings = Some(headings),
            Action::Strategy(strategy) => event.strategy = Some(strategy),
            Action::Margins(alpha, beta) => (event.alpha, event.beta) = (Some(alpha), Some(beta)),
            Action::MaxSpeed(limit) => event.max_speed = Some(limit),
            Action::Hold(seconds) => event.hold = Some(seconds),
            Action::Environment(environment) => {
                (event.arena, event.obstacles, event.fixed) =
                    (Some(environment.arena), Some(environment.obstacles), Some(environment.fixed))
            }
        }
        event
    }

    /// A copy of this event with only its view directive, if it has one.
    pub(crate) fn directive(&self) -> Option<Self> {
        Some(Self { at: self.at, directive: self.directive.clone(), ..Self::default() })
            .filter(|event| event.directive != ViewDirective::default())
    }
}

impl Draft {
    /// Adds an event that performs `action` at `tick`, after any others at that tick. The event has
    /// a map only if the map changes: maps are large, and need version 3 of the format in an event.
    pub(crate) fn add_action(&mut self, tick: u64, action: &Action) {
        let mut event = Event::from_action(tick, action, self.assign);
        if let Action::Environment(environment) = action {
            let maps = self.events.iter().filter_map(|event| Some((event.at, event.map.as_ref()?)));
            let earlier = maps.map(|(at, map)| (tick_at(at), map)).filter(|entry| entry.0 <= tick);
            let current = earlier.max_by_key(|entry| entry.0).map_or(&self.map, |entry| entry.1);
            event.map = (*current != environment.map).then(|| environment.map.clone());
        }
        self.events.push(event);
    }

    /// Removes the last event if it only changes walls at `tick`, and `action` replaces its effect.
    /// Many edits of the walls at one instant then need one event at most. Returns whether it did.
    pub(crate) fn remove_replaced_event(&mut self, tick: u64, action: &Action) -> bool {
        let Action::Environment(environment) = action else { return false };
        let removed = self.events.pop_if(|last| {
            let walls_only = Event {
                at: seconds(tick),
                arena: last.arena.clone(),
                obstacles: last.obstacles.clone(),
                map: last.map.clone(),
                fixed: Some(environment.fixed.clone()),
                ..Event::default()
            };
            environment.has_walls() && *last == walls_only
        });
        removed.is_some()
    }

    /// Makes the setting that `action` has just changed in `run` apply from the start of the scene.
    pub(crate) fn apply_from_start(&mut self, action: &Action, run: &Simulation) {
        match *action {
            Action::Goals(_, ref tree) => self.copy_goals(run, tree.is_some()),
            Action::Formation(_) | Action::MoveGoals(_) | Action::GoalTree(_) => {
                self.copy_goals(run, self.goal_tree.is_some())
            }
            Action::MoveDisks(_) => self.copy_positions(run),
            Action::Turn(ref headings) => headings
                .iter()
                .for_each(|&(disk, heading)| self.disks[disk].heading = Some(heading)),
            Action::GoalHeadings(_) => self.copy_goals(run, self.goal_tree.is_some()),
            Action::Strategy(strategy) => self.strategy = Some(strategy),
            Action::Margins(alpha, beta) => (self.alpha, self.beta) = (Some(alpha), Some(beta)),
            Action::MaxSpeed(limit) => self.max_speed = limit,
            Action::Hold(_) => {}
            Action::Environment(_) => self.copy_environment(run),
        }
    }

    /// Copies everything that does not affect the simulation, such as labels, colours and captions,
    /// from a scene with the same number of disks.
    pub(crate) fn copy_appearance(&mut self, other: &Draft) {
        (self.name, self.description) = (other.name.clone(), other.description.clone());
        (self.theme, self.layers, self.axes) = (other.theme, other.layers, other.axes);
        self.compare = other.compare.clone();
        for (disk, source) in self.disks.iter_mut().zip(&other.disks) {
            (disk.label, disk.color) = (source.label.clone(), source.color);
        }
        for event in &mut self.events {
            event.directive = ViewDirective::default();
        }
        // Drop the events that had nothing but a view directive.
        self.events.retain(|event| *event != Event { at: event.at, ..Event::default() });
        self.events.extend(other.events.iter().filter_map(Event::directive));
    }

    /// Copies the walls and fixed disks of `run`. A disk that was fixed during the run
    /// gets its current position as its start, and one that was released gets it as its goal.
    fn copy_environment(&mut self, run: &Simulation) {
        let environment = &run.world().environment;
        if environment.is_open() && !self.environment().is_open() {
            self.strategy = Some(run.strategy());
        }
        (self.arena, self.obstacles) = (environment.arena.clone(), environment.obstacles.clone());
        self.map = environment.map.clone();
        self.strategy = self.strategy.map(|strategy| strategy.suited_to(run.requirements()));
        for (disk, spec) in Disk::all(self.disks.len()).zip(&mut self.disks) {
            let (fixed, position) =
                (run.world().is_fixed(disk), run.positions()[disk.index()].to_vec());
            match (std::mem::replace(&mut spec.fixed, fixed), fixed) {
                (false, true) => {
                    (spec.start, spec.goal, self.start_tree, self.goal_tree) =
                        (position, None, None, None)
                }
                (true, false) => spec.goal = Some(position),
                _ => {}
            }
        }
    }

    /// Copies the goals of `run`, and its goal tree if `with_tree` is set or there are no goal
    /// points.
    fn copy_goals(&mut self, run: &Simulation, with_tree: bool) {
        let mut goals = Vec::from_iter(self.disks.iter().enumerate().map(|(disk, spec)| {
            let heading = run.goal_headings().get(disk).copied().unwrap_or(spec.goal_heading);
            (run.goal().map(|goal| goal[disk].to_vec()), heading)
        }));
        // With `assign`, the order of the goals has no meaning. Keep each unchanged goal with the
        // disk that lists it, so that the file changes as little as possible.
        for (disk, spec) in self.disks.iter().enumerate().filter(|_| self.assign) {
            if let Some(other) =
                goals.iter().position(|goal| goal.0.is_some() && goal.0 == spec.goal)
            {
                goals.swap(disk, other);
            }
        }
        self.disks
            .iter_mut()
            .zip(goals)
            .filter(|(disk, _)| !disk.fixed)
            .for_each(|(disk, goal)| (disk.goal, disk.goal_heading) = goal);
        self.strategy = self.strategy.map(|strategy| strategy.suited_to(run.requirements()));
        self.goal_tree = (with_tree || run.goal().is_none()).then(|| run.goal_tree().canonical());
    }

    /// Makes the current positions of `run` the start positions.
    fn copy_positions(&mut self, run: &Simulation) {
        self.disks.iter_mut().zip(run.positions().points()).for_each(|(disk, point)| {
            disk.start = point.to_vec();
            disk.goal.take_if(|_| disk.fixed);
        });
        self.start_tree = self
            .start_tree
            .as_ref()
            .map(|_| run.tree().canonical())
            .filter(|tree| run.disks().check_support(tree, run.positions()).is_ok());
    }

    /// Makes the scene continue from the current state of `run`: it gets the same positions, goals,
    /// environment and settings, and no events.
    pub(crate) fn resume_from(&mut self, run: &Simulation) {
        (self.assign, self.paths, self.paths_file) = (false, None, None);
        self.compare.retain(|&strategy| strategy != Strategy::Recorded);
        self.copy_environment(run);
        self.copy_positions(run);
        self.copy_goals(run, true);
        let headings = run.headings().into_iter().flatten();
        self.disks
            .iter_mut()
            .zip(headings)
            .for_each(|(disk, heading)| disk.heading = Some(heading));
        self.events.clear();
        (self.strategy, self.max_speed) = (Some(run.strategy()), run.max_speed());
        (self.alpha, self.beta) = (Some(run.disks().alpha()), Some(run.disks().beta()));
    }
}
