//! The selected disks, goals or wall, and actions that move disks and goals without creating
//! overlaps.

use std::borrow::Cow;
use std::collections::HashSet;

use nalgebra::Matrix2;

use crate::geometry::{Configuration, Vector, VectorExt};
use crate::picture::{Projection, Space};
use crate::random::Random;
use crate::scene::Scene;
use crate::sim::{Action, Simulation, free_places, round_to_step, with_places};
use crate::strategy::wrapped;
use crate::tree::{Disk, Tree};
use crate::world::WorldPart;

/// Whether a selection refers to the disks themselves or to their goals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::app) enum SelectionTarget {
    #[default]
    Goal,
    Disk,
}

#[derive(bevy::prelude::Resource, Clone, Debug, Default)]
pub(in crate::app) struct Selection {
    pub(in crate::app) target: SelectionTarget,
    pub(in crate::app) disks: Vec<Disk>,
    /// The selected obstacle or arena. Either a wall or disks are selected, never both.
    pub(in crate::app) wall: Option<WorldPart>,
}

impl Selection {
    pub(in crate::app) fn of(target: SelectionTarget, disks: Vec<Disk>) -> Self {
        Self { target, disks, wall: None }
    }

    /// The positions that the selection refers to: the goals' or the disks'. If the run has no goal
    /// positions, always the disks'.
    pub(in crate::app) fn configuration<'a>(
        &self,
        run: &'a Simulation,
    ) -> (SelectionTarget, &'a Configuration) {
        match run.goal().filter(|_| self.target == SelectionTarget::Goal) {
            Some(goal) => (SelectionTarget::Goal, goal),
            None => (SelectionTarget::Disk, run.positions()),
        }
    }

    /// Keeps the same disks selected in a new version of the scene, where their indices may differ.
    pub(in crate::app) fn remap(&mut self, old: &Scene, new: &Scene) {
        let keys = HashSet::<u64>::from_iter(
            self.disks.iter().map(|&disk| old.draft().disks[disk].id.key()),
        );
        let disks = &new.draft().disks;
        self.disks =
            Disk::all(disks.len()).filter(|&disk| keys.contains(&disks[disk].id.key())).collect();
    }

    /// The selected positions, in the displayed axes.
    pub(in crate::app) fn places(&self, run: &Simulation, space: Space) -> Vec<Vector<3>> {
        let x = self.configuration(run).1;
        self.disks.iter().map(|disk| space.show(&x[disk.index()])).collect()
    }

    /// The action that moves the selection to `places`, or to free positions nearby. `None` if
    /// there is no room.
    pub(in crate::app) fn move_to(
        &self,
        run: &Simulation,
        space: Space,
        view: &Projection,
        places: impl Iterator<Item = Vector<3>>,
    ) -> Option<Action> {
        let (target, x) = self.configuration(run);
        let x = &*if target == SelectionTarget::Disk {
            run.overlap_free_positions()
        } else {
            Cow::Borrowed(x)
        };
        let wanted = self
            .disks
            .iter()
            .zip(places)
            .map(|(&disk, place)| (disk, space.lift(&x[disk.index()], place)))
            .collect();
        let [right, up] = [0, 1].map(|axis| {
            space.lift(&vec![0.0; x.dimension()], view.rotation * Vector::<3>::axis(axis))
        });
        let places = free_places((run.disks(), run.world()), x, &wanted, [&right, &up])?;
        Some(if target == SelectionTarget::Goal {
            Action::MoveGoals(places)
        } else {
            Action::MoveDisks(places)
        })
    }

    /// The first selected robot's heading, or its goal's. `None` if it has none.
    pub(in crate::app) fn heading(&self, run: &Simulation) -> Option<f64> {
        let disk = self.disks.first()?.index();
        match self.configuration(run).0 {
            SelectionTarget::Goal => run.goal_headings().get(disk).copied().flatten(),
            SelectionTarget::Disk => Some(run.headings()?[disk]),
        }
    }

    /// The action that gives the selected robots, or their goals, a heading in degrees.
    pub(in crate::app) fn turn_to(&self, run: &Simulation, degrees: f64) -> Action {
        let heading = round_to_step(wrapped(degrees.to_radians()), 1e-4);
        let disks = self.disks.iter().copied();
        match self.configuration(run).0 {
            SelectionTarget::Goal => {
                Action::GoalHeadings(disks.map(|disk| (disk, Some(heading))).collect())
            }
            SelectionTarget::Disk => Action::Turn(disks.map(|disk| (disk, heading)).collect()),
        }
    }

    /// The action that turns the selection to face a point, in steps of 5° if it `snaps`. `None` if that
    /// changes nothing.
    pub(in crate::app) fn turn_toward(
        &self,
        run: &Simulation,
        point: &[f64],
        snaps: bool,
    ) -> Option<Action> {
        let at = &self.configuration(run).1[self.disks.first()?.index()];
        let (degrees, step) = (
            (point[1] - at[1]).atan2(point[0] - at[0]).to_degrees(),
            if snaps { 5.0 } else { 0.1 },
        );
        let degrees = (degrees / step).round() * step;
        let is_new =
            self.heading(run).is_none_or(|old| wrapped(old - degrees.to_radians()).abs() > 2e-4);
        is_new.then(|| self.turn_to(run, degrees))
    }

    /// Applies a linear map in the view plane about the selection's centroid. `map` lists its rows.
    pub(in crate::app) fn transformed(
        &self,
        run: &Simulation,
        space: Space,
        view: &Projection,
        map: [[f64; 2]; 2],
    ) -> Option<Action> {
        let places = self.places(run, space);
        let center = places.iter().copied().sum::<Vector<3>>() / places.len() as f64;
        let (map, rotation) = (Matrix2::from(map).transpose().to_homogeneous(), view.rotation);
        let image = |&place: &Vector<3>| {
            center + rotation * (map * (rotation.inverse() * (place - center)))
        };
        self.move_to(run, space, view, places.iter().map(image))
    }

    /// Randomly permutes the goals of the selected disks, or of all disks if fewer than two are
    /// selected. Two selected disks swap goals. `None` if there are no goal positions, or no room.
    pub(in crate::app) fn shuffled(&self, run: &Simulation, random: &mut Random) -> Option<Action> {
        let goal = run.goal()?;
        let mut disks = if self.disks.len() > 1 {
            self.disks.clone()
        } else {
            Disk::all(goal.disk_count()).collect()
        };
        disks.retain(|&disk| !run.world().is_fixed(disk));
        let mut points = Vec::from_iter(disks.iter().map(|disk| goal[disk.index()].to_vec()));
        random.shuffle(&mut points);
        let wanted = disks.into_iter().zip(points).collect();
        let fits = run.check_placement(&with_places(goal, &wanted)).is_ok();
        if fits {
            Some(wanted)
        } else {
            free_places((run.disks(), run.world()), goal, &wanted, [&[1.0], &[0.0, 1.0]])
        }
        .map(Action::MoveGoals)
    }
}

/// The action that makes `tree` the goal tree. It keeps the goal positions if they support that
/// tree.
pub(in crate::app) fn set_goal_tree(run: &Simulation, tree: &Tree) -> Action {
    match run.goal().filter(|goal| run.disks().check_support(tree, goal).is_ok()) {
        Some(goal) => Action::Goals(goal.clone(), Some(tree.canonical())),
        None => Action::GoalTree(tree.canonical()),
    }
}

/// The action that sets each disk's goal to its current position.
pub(in crate::app) fn set_goals_here(run: &Simulation) -> Option<Action> {
    let x = run.positions();
    let here = Disk::all(x.disk_count()).zip(x.points().map(<[f64]>::to_vec)).collect();
    Some(Action::Goals(
        with_places(x, &free_places((run.disks(), run.world()), x, &here, [&[1.0], &[0.0, 1.0]])?),
        None,
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::picture::Rect;
    use crate::scene::View;
    use crate::sim::Player;
    use crate::strategy::Strategy;

    fn view_2d() -> (Space, Projection) {
        let view = View { center: [0.0; 3], size: [1.0; 2], orbit: [0.0; 2] };
        (Space::new(2, None), Projection::new(view, Rect::sized(100.0, 100.0)))
    }

    #[test]
    fn a_selection_dragged_through_a_tight_grid_never_overlaps() {
        let (run, (space, view)) = (Scene::built_in("tight-grid").unwrap().simulation(), view_2d());
        let selection = Selection::of(SelectionTarget::Goal, Disk::all(5).collect());
        for k in 0..60 {
            let places = selection
                .places(&run, space)
                .into_iter()
                .map(|place| place + Vector::from([0.31, 0.17, 0.0]) * f64::from(k));
            let Some(Action::MoveGoals(places)) = selection.move_to(&run, space, &view, places)
            else {
                panic!("no room at step {k}")
            };
            assert_eq!(
                run.disks().placement_errors(&with_places(run.goal().unwrap(), &places), 1),
                []
            );
        }
    }

    #[test]
    fn a_disk_can_be_dragged_while_others_overlap() {
        let scene =
            Scene::built_in("ring").unwrap().edited(|draft| draft.strategy = Some(Strategy::Orca));
        let (mut player, (space, view)) =
            (Player::new(scene.unwrap().problem().clone(), false), view_2d());
        while player.run().strategy_state().overlapping.is_empty() {
            player.step();
        }
        let (selection, far) = (
            Selection::of(SelectionTarget::Disk, vec![Disk::new(0)]),
            Vector::from([99.0, 0.0, 0.0]),
        );
        player
            .act(selection.move_to(player.run(), space, &view, [far].into_iter()).unwrap(), &[])
            .unwrap();
        assert_eq!(player.run().positions()[0], [99.0, 0.0]);
    }

    #[test]
    fn two_goals_mirror_rotate_and_swap() {
        let scene: Scene =
            "(disks: [(start: (0, 0), goal: (-3, 1)), (start: (5, 0), goal: (3, 1))])"
                .parse()
                .unwrap();
        let (run, (space, view)) = (scene.simulation(), view_2d());
        let selection = Selection::of(SelectionTarget::Goal, Disk::all(2).collect());
        let goals = |a: [f64; 2], b: [f64; 2]| {
            Some(Action::MoveGoals(Disk::all(2).zip([a.to_vec(), b.to_vec()]).collect()))
        };
        assert_eq!(
            selection.transformed(&run, space, &view, [[-1.0, 0.0], [0.0, 1.0]]),
            goals([3.0, 1.0], [-3.0, 1.0])
        );
        assert_eq!(
            selection.transformed(&run, space, &view, [[0.0, -1.0], [1.0, 0.0]]),
            goals([0.0, -2.0], [0.0, 4.0])
        );
        assert_eq!(selection.shuffled(&run, &mut Random(1)), goals([3.0, 1.0], [-3.0, 1.0]));
    }
}
