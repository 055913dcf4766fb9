//! From a draft to a scene: every rule of meaning.

mod environment;
mod events;

use std::sync::Arc;

pub(crate) use environment::map_size_fault;

use super::error::FieldPath;
use super::limits::{MAX_DISKS, MAX_LABEL, MAX_TEXT};
use super::{Draft, Points, Scene, SceneError};
use crate::control::{Disks, InputError};
use crate::geometry::{Configuration, Group, MAX_DIMENSION};
use crate::sim::{MAX_ASSIGNED, Problem, assigned};
use crate::strategy::{Requirements, Strategy};
use crate::tree::{Disk, Tree};
use crate::wording::Named;
use crate::world::World;

type Faults = Vec<(FieldPath, String)>;

impl Draft {
    pub(crate) fn check(self) -> Result<Scene, SceneError> {
        self.into_scene()
            .map_err(|faults| SceneError::listing(faults.into_iter().map(|fault| fault.1)))
    }

    pub(super) fn into_scene(self) -> Result<Scene, Faults> {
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
            Some(problem) if checker.faults.is_empty() => Ok(Scene { draft: self, problem }),
            _ => Err(checker.faults),
        }
    }
}

struct Checker {
    /// With 0 for a radius that is at fault, so that the other rules can still be checked.
    disks: Disks,
    dimension: usize,
    /// As the events so far have left it.
    world: Arc<World>,
    /// The start, for as long as no event has moved a disk or a wall.
    start: Option<Configuration>,
    /// The scene's `assign`, and whether any event moves only some goals.
    assigns: bool,
    moves_some_goals: bool,
    faults: Faults,
}

impl Checker {
    fn new(draft: &Draft) -> Self {
        let radii = draft.disks.iter().map(|disk| disk.radius);
        let usable = |radius: &f64| (0.0..f64::INFINITY).contains(radius);
        let bad = radii.clone().enumerate().filter(|(_, radius)| !usable(radius));
        let faults =
            bad.map(|(k, _)| (FieldPath::Disk(k, "radius"), InputError::Radius(k).to_string()));
        let radii = radii.map(|radius| if usable(&radius) { radius } else { 0.0 }).collect();
        let mut lengths = draft.disks.iter().map(|disk| disk.start.len());
        Self {
            disks: Disks(Group::new(radii, draft.alpha, draft.beta)),
            dimension: lengths.find(|&length| length >= 2).unwrap_or(2),
            world: Arc::default(),
            start: None,
            assigns: draft.assign,
            moves_some_goals: draft
                .events
                .iter()
                .any(|event| matches!(event.goals, Some(Points::Subset(_)))),
            faults: faults.collect(),
        }
    }

    fn fault(&mut self, place: FieldPath, message: impl std::fmt::Display) {
        self.faults.push((place, format!("{place}: {message}")));
    }

    fn problem(&mut self, draft: &Draft) -> Option<Problem> {
        let field = FieldPath::Scene;
        self.words(field("name"), &draft.name, MAX_TEXT);
        self.words(field("description"), &draft.description, MAX_TEXT);
        for (k, label) in draft.labels().into_iter().enumerate() {
            self.words(FieldPath::Disk(k, "label"), label.unwrap_or(""), MAX_LABEL);
        }
        if draft.axes.is_some_and(|[a, b]| a == b || a.max(b) >= self.dimension) {
            self.fault(
                field("axes"),
                format!("name two different axes from 1 to {}", self.dimension),
            );
        }
        self.settings(FieldPath::ROOT, draft.beta.is_some(), draft.max_speed);

        self.environment(FieldPath::ROOT, draft.environment());
        let (world, is_open) = (self.world.clone(), draft.environment().is_open());
        let has_goal = draft.goal_tree.is_none()
            || draft.disks.iter().any(|disk| disk.effective_goal().is_some());
        self.strategy(field("strategy"), draft.strategy, has_goal);
        if Strategy::ALL
            .iter()
            .any(|one| draft.compare.iter().filter(|other| *other == one).count() > 1)
        {
            self.fault(field("compare"), "name each strategy once");
        }

        let starts = Vec::from_iter(draft.disks.iter().map(|disk| Some(&disk.start[..])));
        let start = self.configuration(&starts, |k| FieldPath::Disk(k, "start"));
        self.support(field("start_tree"), draft.start_tree.as_ref(), start.as_ref());

        let goals = Vec::from_iter(draft.disks.iter().map(|disk| disk.effective_goal()));
        for (k, disk) in draft.disks.iter().enumerate() {
            if disk.fixed && disk.effective_goal() != Some(&disk.start) {
                self.fault(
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
            self.fault(field("goal_tree"), InputError::NeedsOpenSpace);
        } else if draft.goal_tree.is_none() || goals.iter().any(Option::is_some) {
            for k in (0..goals.len()).filter(|&k| goals[k].is_none()) {
                let advice = "give every disk a goal, or give none and a `goal_tree`";
                self.faults.push((
                    FieldPath::Disk(k, "goal"),
                    format!("disk {} has no `goal`; {advice}", k + 1),
                ));
            }
        }
        let mut goal = self.configuration(&goals, |k| FieldPath::Disk(k, "goal"));
        if draft.assign
            && self.can_assign(field("assign"))
            && let Some((start, goal)) = start.as_ref().zip(goal.as_mut())
        {
            *goal = assigned((&self.disks, &self.world), start, goal);
        }
        self.support(field("goal_tree"), draft.goal_tree.as_ref(), goal.as_ref());

        if let Some((start, goal)) = start.as_ref().zip(goal.as_ref()) {
            self.reachable(|k| FieldPath::Disk(k, "goal"), start, goal);
        }
        self.start = start.clone();

        let disks = self.disks.clone();
        let script = self.script(&draft.events, goal.clone());
        Some(Problem {
            disks,
            start: start?,
            start_tree: draft.start_tree.clone(),
            goal,
            goal_tree: draft.goal_tree.clone(),
            strategy: draft.strategy.unwrap_or_default().suited_to(Requirements {
                environment: &world.environment,
                dimension: self.dimension,
                has_goal,
            }),
            world,
            max_speed: draft.max_speed,
            script: script.into(),
        })
    }

    fn strategy(&mut self, place: FieldPath, strategy: Option<Strategy>, has_goal: bool) {
        let requirements = Requirements {
            environment: &self.world.environment,
            dimension: self.dimension,
            has_goal,
        };
        if let Some((strategy, reason)) =
            strategy.and_then(|wanted| Some((wanted, wanted.unsupported_reason(requirements)?)))
        {
            self.fault(place, format!("{strategy} {reason}; use Direct"));
        }
    }

    /// Whether goals can be dealt out, which is only worth doing if all else is sound.
    fn can_assign(&mut self, place: FieldPath) -> bool {
        if self.disks.radii().len() > MAX_ASSIGNED && self.faults.is_empty() {
            self.fault(place, format!("goals can be assigned to at most {MAX_ASSIGNED} disks"));
        }
        self.faults.is_empty()
    }

    fn words(&mut self, place: FieldPath, text: &str, most: usize) {
        if text.chars().nth(most).is_some() {
            self.fault(place, format!("shorten it to at most {most} characters"));
        }
    }

    /// The size, margins and speed limit, as set in the struct at `place`.
    fn settings(&mut self, place: FieldPath, beta_given: bool, max_speed: Option<f64>) {
        for error in self.disks.faults().into_iter().chain(self.disks.check_speed(max_speed).err())
        {
            let field = match error {
                InputError::Size(_) => "disks",
                InputError::Beta { .. } if beta_given => "beta",
                InputError::MaxSpeed(_) => "max_speed",
                _ => "alpha",
            };
            self.faults.push((place.at(field), error.to_string()));
        }
    }

    fn point(&mut self, place: FieldPath, point: &[f64]) -> bool {
        let (found, expected) = (point.len(), self.dimension);
        let message = if !(2..=MAX_DIMENSION).contains(&found) {
            format!("a point needs 2 to {MAX_DIMENSION} coordinates, not {found}")
        } else if found != expected {
            format!(
                "it has {found} coordinates, but the first start has {expected}; use one number throughout"
            )
        } else if let Some(value) = point.iter().find(|value| !value.is_finite()) {
            format!("{value} is not finite; use an ordinary number")
        } else if !self.disks.in_range(point) {
            "it is over 1e9 mean radii from the origin; move it nearer, or use larger disks"
                .to_owned()
        } else {
            return true;
        };
        self.fault(place, message);
        false
    }

    /// Checks each point that is given, and the sound ones for overlaps. `Some` if all are there.
    fn configuration(
        &mut self,
        points: &[Option<&[f64]>],
        place: impl Fn(usize) -> FieldPath,
    ) -> Option<Configuration> {
        let sound = |&k: &usize| points[k].is_some_and(|point| self.point(place(k), point));
        let sound: Vec<usize> = (0..points.len()).filter(sound).collect();
        for (&k, point) in sound.iter().filter_map(|k| Some((k, points[*k]?))) {
            // A fixed disk's goal is its start, which has been checked.
            if place(k) == place(k).at("start") || !self.world.is_fixed(Disk::new(k)) {
                self.clear_of_walls(place(k), Disk::new(k), point);
            }
        }
        let x = Configuration::new(sound.iter().filter_map(|&k| points[k])).ok()?;
        let radii = sound.iter().map(|&k| self.disks.radii()[k]).collect();
        let those = Disks(Group { radii, ..self.disks.0.clone() });
        for error in those.placement_faults(&x, SceneError::MAX_LISTED + 1) {
            if let InputError::Overlap { disks, depth } = error {
                let disks = disks.map(|k| sound[k]);
                self.fault(place(disks[1]), InputError::Overlap { disks, depth });
            }
        }
        (sound.len() == points.len()).then_some(x)
    }

    fn support(&mut self, place: FieldPath, tree: Option<&Tree>, x: Option<&Configuration>) {
        if let Some(Err(error)) = tree.zip(x).map(|(tree, x)| self.disks.check_support(tree, x)) {
            self.fault(place, format!("{error}; change the tree or leave it out"));
        }
    }
}
