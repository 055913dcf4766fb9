//! Validates a [`Draft`] and turns it into a [`Scene`]. These checks are about meaning, such as
//! overlapping disks or unreachable goals; syntax and types are checked when a file is read.
//!
//! Checking continues after an error, so that all errors are reported at once. This file checks
//! the disks and settings, `drive` the drive and headings, `environment` the walls, `paths` the recorded
//! paths, and `events` the timed events. `work` limits what the events may cost to check.

mod drive;
mod environment;
mod events;
mod paths;
mod work;

use std::sync::Arc;

use environment::Reachability;
pub(crate) use environment::map_size_error;

use super::error::FieldPath;
use super::limits::{MAX_DISKS, MAX_LABEL, MAX_TEXT};
use super::{Draft, Points, Scene, SceneError};
use crate::control::{Disks, InputError};
use crate::geometry::{Configuration, Group, MAX_DIMENSION};
use crate::sim::{MAX_ASSIGNED, Problem, assigned};
use crate::strategy::{Drive, Requirements, Strategy};
use crate::tree::{Disk, Tree};
use crate::wording::Named;
use crate::world::World;

type Errors = Vec<(FieldPath, String)>;

impl Draft {
    /// Validates a draft that did not come from a file, so its errors have no line numbers.
    pub(crate) fn check(self) -> Result<Scene, SceneError> {
        self.into_scene()
            .map_err(|errors| SceneError::from_messages(errors.into_iter().map(|error| error.1)))
    }

    /// Validates the draft. Each error names its field, so that the caller can find it in a file.
    pub(super) fn into_scene(self) -> Result<Scene, Errors> {
        if !(1..=MAX_DISKS).contains(&self.disks.len()) {
            let message = match self.disks.len() {
                0 => "there are no `disks`; add one, as in disks: [(start: (0, 0), goal: (5, 0))]"
                    .to_owned(),
                _ => format!("a scene may have at most {MAX_DISKS} `disks`"),
            };
            return Err(vec![(FieldPath::Scene("disks"), message)]);
        }
        let mut checker = Checker::new(&self);
        match checker.problem(&self) {
            Some(problem) if checker.errors.is_empty() => Ok(Scene { draft: self, problem }),
            _ => Err(checker.errors),
        }
    }
}

/// The errors so far, and the state of the scene after the events that have been checked.
struct Checker {
    /// An invalid radius is replaced by 0, so that the other rules can still be checked.
    disks: Disks,
    dimension: usize,
    drive: Option<Drive>,
    has_paths: bool,
    /// Whether starts and goals may overlap each other and the walls, as those of recorded paths may.
    allows_overlaps: bool,
    /// The current environment.
    world: Arc<World>,
    /// The start positions, until an event moves a disk or changes the environment.
    start: Option<Configuration>,
    /// The scene's `assign` field.
    scene_assigns: bool,
    /// Whether any event changes the goals of only some disks.
    moves_some_goals: bool,
    /// The pairs counted so far against `MAX_NEAR_PAIRS`.
    near_pairs: usize,
    reachability: Reachability,
    errors: Errors,
}

impl Checker {
    fn new(draft: &Draft) -> Self {
        let radii = draft.disks.iter().map(|disk| disk.radius);
        let is_valid = |radius: &f64| (0.0..f64::INFINITY).contains(radius);
        let invalid = radii.clone().enumerate().filter(|(_, radius)| !is_valid(radius));
        let errors =
            invalid.map(|(k, _)| (FieldPath::Disk(k, "radius"), InputError::Radius(k).to_string()));
        let radii = radii.map(|radius| if is_valid(&radius) { radius } else { 0.0 }).collect();
        let mut lengths = draft.disks.iter().map(|disk| disk.start.len());
        Self {
            disks: Disks(Group {
                tolerance: draft.tolerance,
                ..Group::new(radii, draft.alpha, draft.beta)
            }),
            dimension: lengths.find(|&length| length >= 2).unwrap_or(2),
            drive: draft.drive,
            has_paths: draft.paths_file.is_some(),
            allows_overlaps: draft.paths_file.is_some()
                && draft.wanted_strategy() == Strategy::Recorded,
            world: Arc::default(),
            start: None,
            scene_assigns: draft.assign,
            moves_some_goals: draft
                .events
                .iter()
                .any(|event| matches!(event.goals, Some(Points::Subset(_)))),
            near_pairs: 0,
            reachability: Reachability::default(),
            errors: errors.collect(),
        }
    }

    /// Records an error, with the name of its field before the message.
    fn error(&mut self, path: FieldPath, message: impl std::fmt::Display) {
        self.errors.push((path, format!("{path}: {message}")));
    }

    /// Checks the whole draft and builds the simulation's input, which is valid only if no error
    /// was recorded.
    fn problem(&mut self, draft: &Draft) -> Option<Problem> {
        let field = FieldPath::Scene;
        self.check_length(field("name"), &draft.name, MAX_TEXT);
        self.check_length(field("description"), &draft.description, MAX_TEXT);
        for (k, label) in draft.labels().into_iter().enumerate() {
            self.check_length(FieldPath::Disk(k, "label"), label.unwrap_or(""), MAX_LABEL);
        }
        if draft.axes.is_some_and(|[a, b]| a == b || a.max(b) >= self.dimension) {
            self.error(
                field("axes"),
                format!("name two different axes from 1 to {}", self.dimension),
            );
        }
        self.check_settings(FieldPath::ROOT, draft.beta.is_some(), draft.max_speed);
        self.check_drive(draft);

        self.check_environment(FieldPath::ROOT, draft.environment());
        self.check_paths(draft);
        let events = if self.check_work(&draft.events) { &draft.events[..] } else { &[] };
        let (world, is_open) = (self.world.clone(), draft.environment().is_open());
        let has_goal = draft.goal_tree.is_none()
            || draft.disks.iter().any(|disk| disk.effective_goal().is_some());
        self.check_strategy(field("strategy"), draft.strategy, has_goal);
        if Strategy::ALL
            .iter()
            .any(|one| draft.compare.iter().filter(|other| *other == one).count() > 1)
        {
            self.error(field("compare"), "name each strategy once");
        } else if draft.compare.iter().filter(|&&other| other != draft.wanted_strategy()).count()
            > 3
        {
            self.error(field("compare"), "at most four strategies can run side by side");
        }

        let starts = Vec::from_iter(draft.disks.iter().map(|disk| Some(&disk.start[..])));
        let start = self.check_configuration(&starts, |k| FieldPath::Disk(k, "start"));
        self.check_support(field("start_tree"), draft.start_tree.as_ref(), start.as_ref());

        let goals = Vec::from_iter(draft.disks.iter().map(|disk| disk.effective_goal()));
        for (k, disk) in draft.disks.iter().enumerate() {
            if disk.fixed && disk.effective_goal() != Some(&disk.start) {
                self.error(
                    FieldPath::Disk(k, "goal"),
                    "the disk is fixed at its start; leave its goal out",
                );
            }
        }
        if !is_open
            && draft.goal_tree.is_some()
            && draft.disks.iter().all(|disk| disk.goal.is_none())
            && goals.contains(&None)
        {
            self.error(field("goal_tree"), InputError::NeedsOpenSpace);
        } else if draft.goal_tree.is_none() || goals.iter().any(Option::is_some) {
            for k in (0..goals.len()).filter(|&k| goals[k].is_none()) {
                let advice = "give every disk a goal, or give none and a `goal_tree`";
                self.errors.push((
                    FieldPath::Disk(k, "goal"),
                    format!("disk {} has no `goal`; {advice}", k + 1),
                ));
            }
        }
        let mut goal = self.check_configuration(&goals, |k| FieldPath::Disk(k, "goal"));
        if draft.assign
            && self.can_assign(field("assign"))
            && let Some((start, goal)) = start.as_ref().zip(goal.as_mut())
        {
            *goal = assigned((&self.disks, &self.world), start, goal);
        }
        self.check_support(field("goal_tree"), draft.goal_tree.as_ref(), goal.as_ref());

        if let Some((start, goal)) = start.as_ref().zip(goal.as_ref()) {
            self.check_reachable(|k| FieldPath::Disk(k, "goal"), start, goal);
        }
        self.start = start.clone();

        let disks = self.disks.clone();
        let script = self.script(events, goal.clone());
        if let Some((start, goal)) = start.as_ref().zip(goal.as_ref()) {
            self.report_unreachable(&world, start, goal);
        }
        let start = start?;
        let (headings, goal_headings) = drive::headings(draft, &start, goal.as_ref());
        Some(Problem {
            disks,
            start,
            start_tree: draft.start_tree.clone(),
            goal,
            goal_tree: draft.goal_tree.clone(),
            strategy: draft.wanted_strategy().suited_to(Requirements {
                environment: &world.environment,
                dimension: self.dimension,
                has_goal,
                has_paths: self.has_paths,
            }),
            world,
            max_speed: draft.max_speed,
            drive: draft.drive,
            headings,
            goal_headings,
            paths: draft.paths_file.as_ref().map(|file| file.paths.clone()),
            script: script.into(),
        })
    }

    /// Checks that the strategy supports the current environment, dimension and kind of goal.
    fn check_strategy(&mut self, path: FieldPath, strategy: Option<Strategy>, has_goal: bool) {
        let requirements = Requirements {
            environment: &self.world.environment,
            dimension: self.dimension,
            has_goal,
            has_paths: self.has_paths && path.parent() == FieldPath::ROOT,
        };
        if let Some((strategy, reason)) =
            strategy.and_then(|wanted| Some((wanted, wanted.unsupported_reason(requirements)?)))
        {
            self.error(path, format!("{strategy} {reason}; use Direct"));
        }
    }

    /// Whether to assign goals to disks. That is expensive, so it is skipped after any error.
    fn can_assign(&mut self, path: FieldPath) -> bool {
        if self.disks.radii().len() > MAX_ASSIGNED && self.errors.is_empty() {
            self.error(path, format!("goals can be assigned to at most {MAX_ASSIGNED} disks"));
        }
        self.errors.is_empty()
    }

    /// Checks that `text` has at most `max` characters.
    fn check_length(&mut self, path: FieldPath, text: &str, max: usize) {
        if text.chars().nth(max).is_some() {
            self.error(path, format!("shorten it to at most {max} characters"));
        }
    }

    /// Checks the mean radius, and the margins and speed limit of the scene or event at `path`.
    fn check_settings(&mut self, path: FieldPath, beta_given: bool, max_speed: Option<f64>) {
        for error in self.disks.errors().into_iter().chain(self.disks.check_speed(max_speed).err())
        {
            let field = match error {
                InputError::Size(_) => "disks",
                InputError::Beta { .. } if beta_given => "beta",
                InputError::MaxSpeed(_) => "max_speed",
                _ => "alpha",
            };
            self.errors.push((path.at(field), error.to_string()));
        }
    }

    /// Checks a point's dimension and range, and returns whether it is valid.
    fn check_point(&mut self, path: FieldPath, point: &[f64]) -> bool {
        let (found, expected) = (point.len(), self.dimension);
        let message = if !(2..=MAX_DIMENSION).contains(&found) {
            format!("a point needs 2 to {MAX_DIMENSION} coordinates, not {found}")
        } else if found != expected {
            format!(
                "it has {found} coordinates, but the first start has {expected}; give all points the same number"
            )
        } else if let Some(value) = point.iter().find(|value| !value.is_finite()) {
            format!("{value} is not finite; use a finite number")
        } else if !self.disks.in_range(point) {
            "it is over 1e9 mean radii from the origin; move it nearer, or use larger disks"
                .to_owned()
        } else {
            return true;
        };
        self.error(path, message);
        false
    }

    /// Checks each given point, then checks the valid ones against the walls and each other.
    /// Returns the configuration if every disk has a valid point.
    fn check_configuration(
        &mut self,
        points: &[Option<&[f64]>],
        path: impl Fn(usize) -> FieldPath,
    ) -> Option<Configuration> {
        let valid = |&k: &usize| points[k].is_some_and(|point| self.check_point(path(k), point));
        let valid: Vec<usize> = (0..points.len()).filter(valid).collect();
        if self.allows_overlaps {
            return Configuration::new(points.iter().flatten())
                .ok()
                .filter(|_| valid.len() == points.len());
        }
        for (&k, point) in valid.iter().filter_map(|k| Some((k, points[*k]?))) {
            // A fixed disk's goal is its start, which has already been checked.
            if path(k) == path(k).at("start") || !self.world.is_fixed(Disk::new(k)) {
                self.check_clear_of_walls(path(k), Disk::new(k), point);
            }
        }
        let x = Configuration::new(valid.iter().filter_map(|&k| points[k])).ok()?;
        let radii = valid.iter().map(|&k| self.disks.radii()[k]).collect();
        let valid_disks = Disks(Group { radii, ..self.disks.0.clone() });
        for error in valid_disks.placement_errors(&x, SceneError::MAX_LISTED + 1) {
            if let InputError::Overlap { disks, depth } = error {
                let disks = disks.map(|k| valid[k]);
                self.error(path(disks[1]), InputError::Overlap { disks, depth });
            }
        }
        (valid.len() == points.len()).then_some(x)
    }

    /// Checks that the configuration `x` supports `tree`, if both are given.
    fn check_support(&mut self, path: FieldPath, tree: Option<&Tree>, x: Option<&Configuration>) {
        if let Some(Err(error)) = tree.zip(x).map(|(tree, x)| self.disks.check_support(tree, x)) {
            self.error(path, format!("{error}; change the tree or leave it out"));
        }
    }
}
