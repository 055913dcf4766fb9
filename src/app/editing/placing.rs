//! A selection of disks or goals, and moving it without ever making an overlap.

use std::borrow::Cow;
use std::collections::HashSet;

use nalgebra::Matrix2;

use crate::geometry::{Configuration, Vector, VectorExt};
use crate::picture::{Projection, Space};
use crate::random::Random;
use crate::scene::Scene;
use crate::sim::{Action, Simulation, free_places, with_places};
use crate::tree::{Disk, Tree};
use crate::world::WorldPart;

/// Which of a disk's two places is meant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::app) enum Handle {
    #[default]
    Goal,
    Disk,
}

#[derive(bevy::prelude::Resource, Clone, Debug, Default)]
pub(in crate::app) struct Selection {
    pub(in crate::app) handle: Handle,
    pub(in crate::app) disks: Vec<Disk>,
    /// An obstacle or the arena, in place of any disks.
    pub(in crate::app) wall: Option<WorldPart>,
}

impl Selection {
    pub(in crate::app) fn of(handle: Handle, disks: Vec<Disk>) -> Self {
        Self { handle, disks, wall: None }
    }

    /// Where the goals are, or the disks. Without goal positions it is always the disks.
    pub(in crate::app) fn configuration<'a>(
        &self,
        run: &'a Simulation,
    ) -> (Handle, &'a Configuration) {
        match run.goal().filter(|_| self.handle == Handle::Goal) {
            Some(goal) => (Handle::Goal, goal),
            None => (Handle::Disk, run.positions()),
        }
    }

    /// Goes on selecting the same disks in another version of the scene.
    pub(in crate::app) fn carry_over(&mut self, old: &Scene, new: &Scene) {
        let keys = HashSet::<u64>::from_iter(
            self.disks.iter().map(|&disk| old.draft().disks[disk].id.key()),
        );
        let disks = &new.draft().disks;
        self.disks =
            Disk::all(disks.len()).filter(|&disk| keys.contains(&disks[disk].id.key())).collect();
    }

    /// In the space shown.
    pub(in crate::app) fn places(&self, run: &Simulation, space: Space) -> Vec<Vector<3>> {
        let x = self.configuration(run).1;
        self.disks.iter().map(|disk| space.show(&x[disk.index()])).collect()
    }

    /// The action that puts the selection at, or near, some places. `None` if there is no room.
    pub(in crate::app) fn put(
        &self,
        run: &Simulation,
        space: Space,
        view: &Projection,
        places: impl Iterator<Item = Vector<3>>,
    ) -> Option<Action> {
        let (handle, x) = self.configuration(run);
        let x =
            &*if handle == Handle::Disk { run.overlap_free_positions() } else { Cow::Borrowed(x) };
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
        Some(if handle == Handle::Goal {
            Action::MoveGoals(places)
        } else {
            Action::MoveDisks(places)
        })
    }

    /// Applies a linear map of the view's plane, given by its rows, around the selection's centre.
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
        self.put(run, space, view, places.iter().map(image))
    }

    /// Deals the goals out anew, among the selection if it has several disks, or else among all.
    /// So two selected disks swap. `None` if there are no goal positions, or no room.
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

/// The action that makes `tree` the goal tree. Goal positions stay if they support it.
pub(in crate::app) fn aim_at(run: &Simulation, tree: &Tree) -> Action {
    match run.goal().filter(|goal| run.disks().check_support(tree, goal).is_ok()) {
        Some(goal) => Action::Goals(goal.clone(), Some(tree.canonical())),
        None => Action::GoalTree(tree.canonical()),
    }
}

/// The action that gives each disk a goal where it stands.
pub(in crate::app) fn pin_goals(run: &Simulation) -> Option<Action> {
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

    fn flat() -> (Space, Projection) {
        let view = View { center: [0.0; 3], size: [1.0; 2], orbit: [0.0; 2] };
        (Space::new(2, None), Projection::new(view, Rect::sized(100.0, 100.0)))
    }

    #[test]
    fn a_selection_dragged_through_a_tight_grid_never_overlaps() {
        let (run, (space, view)) = (Scene::built_in("tight-grid").unwrap().simulation(), flat());
        let selection = Selection::of(Handle::Goal, Disk::all(5).collect());
        for k in 0..60 {
            let places = selection
                .places(&run, space)
                .into_iter()
                .map(|place| place + Vector::from([0.31, 0.17, 0.0]) * f64::from(k));
            let Some(Action::MoveGoals(places)) = selection.put(&run, space, &view, places) else {
                panic!("no room at step {k}")
            };
            assert_eq!(
                run.disks().placement_faults(&with_places(run.goal().unwrap(), &places), 1),
                []
            );
        }
    }

    #[test]
    fn a_disk_can_be_dragged_while_others_overlap() {
        let scene =
            Scene::built_in("ring").unwrap().edited(|draft| draft.strategy = Some(Strategy::Orca));
        let (mut player, (space, view)) =
            (Player::new(scene.unwrap().problem().clone(), false), flat());
        while player.run().strategy_state().overlapping.is_empty() {
            player.step();
        }
        let (selection, far) =
            (Selection::of(Handle::Disk, vec![Disk::new(0)]), Vector::from([99.0, 0.0, 0.0]));
        player
            .act(selection.put(player.run(), space, &view, [far].into_iter()).unwrap(), &[])
            .unwrap();
        assert_eq!(player.run().positions()[0], [99.0, 0.0]);
    }

    #[test]
    fn two_goals_mirror_turn_and_swap() {
        let scene: Scene =
            "(disks: [(start: (0, 0), goal: (-3, 1)), (start: (5, 0), goal: (3, 1))])"
                .parse()
                .unwrap();
        let (run, (space, view)) = (scene.simulation(), flat());
        let selection = Selection::of(Handle::Goal, Disk::all(2).collect());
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
