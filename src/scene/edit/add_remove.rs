//! Adds and removes disks, and updates the scene's trees and events to match.

use crate::control::Disks;
use crate::geometry::{Configuration, Group, distance};
use crate::scene::{DiskSpec, Draft, Points};
use crate::sim::{free_places, round_to_step};
use crate::tree::{Disk, Tree};
use crate::world::World;

/// How far from the requested point a free position for a new disk is looked for, in mean radii.
const MAX_SHIFT: u32 = 6;

/// Applies `change` to each goal tree that has no goal points. A tree that comes with points is
/// dropped: adding or removing a disk moves its separating hyperplanes, so the points might not
/// support it any more.
fn change_trees(draft: &mut Draft, change: impl Fn(&Tree) -> Option<Tree>) {
    draft.start_tree = None;
    let scene_tree = (&mut draft.goal_tree, draft.disks.iter().all(|disk| disk.goal.is_none()));
    for (tree, has_no_points) in draft
        .events
        .iter_mut()
        .map(|event| (&mut event.goal_tree, event.goals.is_none()))
        .chain([scene_tree])
    {
        *tree =
            tree.as_ref().filter(|_| has_no_points).and_then(&change).map(|tree| tree.canonical());
    }
}

/// The `goals` and `positions` of all events.
fn event_points(draft: &mut Draft) -> impl Iterator<Item = &mut Points> {
    draft.events.iter_mut().flat_map(|event| [&mut event.goals, &mut event.positions]).flatten()
}

/// Adds a disk with the radius of the disk nearest to `at`, and makes the two siblings in goal
/// trees. Its start and its goals are the free positions nearest to `at`.
pub(crate) fn add(draft: &mut Draft, at: &[f64]) {
    let distance_to = |disk: &Disk| distance(&draft.disks[*disk].start, at);
    let Some(nearest) =
        Disk::all(draft.disks.len()).min_by(|a, b| distance_to(a).total_cmp(&distance_to(b)))
    else {
        return;
    };
    let (new, radius) = (Disk::new(draft.disks.len()), draft.disks[nearest].radius);
    let radii = draft.disks.iter().map(|disk| disk.radius).chain([radius]).collect();
    let disks =
        Disks(Group { downwash: draft.downwash.unwrap_or(1.0), ..Group::new(radii, None, None) });
    let world = World::new(draft.environment());
    let at =
        Vec::from_iter(at.iter().map(|&value| round_to_step(value, 0.1 * disks.0.mean_radius)));
    // The position nearest to `at` that is clear of the walls and of disks at `others`.
    let free_position = |others: &[Vec<f64>]| {
        let x = Configuration::new(others.iter().chain([&at])).ok();
        // In a narrow lane the disk cannot slide around another, so points farther away are tried too.
        let nearby = (1..=MAX_SHIFT).flat_map(|ring| (0..8).map(move |eighth| (ring, eighth)));
        let nearby = nearby.map(|(ring, eighth)| {
            let (sin, cos) = (f64::from(eighth) * std::f64::consts::FRAC_PI_4).sin_cos();
            let (mut point, shift) = (at.clone(), f64::from(ring) * disks.0.mean_radius);
            point.iter_mut().zip([cos, sin]).for_each(|(value, along)| *value += along * shift);
            point
        });
        let places = x.and_then(|x| {
            std::iter::once(at.clone()).chain(nearby).find_map(|point| {
                free_places((&disks, &world), &x, &vec![(new, point)], [&[1.0], &[0.0, 1.0]])
            })
        });
        places.and_then(|mut places| places.pop()).map_or(at.clone(), |place| place.1)
    };
    let start = free_position(&Vec::from_iter(draft.disks.iter().map(|disk| disk.start.clone())));
    let goals: Option<Vec<Vec<f64>>> =
        draft.disks.iter().map(|disk| disk.effective_goal().map(<[f64]>::to_vec)).collect();
    draft
        .disks
        .push(DiskSpec { radius, ..DiskSpec::new(start, goals.as_deref().map(free_position)) });
    for points in event_points(draft) {
        if let Points::All(all) = points {
            all.push(free_position(all));
        }
    }
    change_trees(draft, |tree| Some(tree.with_disk(nearest)));
}

/// Removes some disks and renumbers the rest.
pub(crate) fn remove(draft: &mut Draft, removed: &[Disk]) {
    // Each disk's new number, or `None` if it is removed.
    let mut new_numbers = vec![Some(Disk::default()); draft.disks.len()];
    removed.iter().for_each(|&disk| new_numbers[disk] = None);
    new_numbers
        .iter_mut()
        .flatten()
        .enumerate()
        .for_each(|(index, number)| *number = Disk::new(index));
    fn retain_remaining<T>(list: &mut Vec<T>, new_numbers: &[Option<Disk>]) {
        *list = std::mem::take(list)
            .into_iter()
            .zip(new_numbers)
            .filter_map(|(item, number)| number.and(Some(item)))
            .collect();
    }
    retain_remaining(&mut draft.disks, &new_numbers);
    for points in event_points(draft) {
        match points {
            Points::All(all) => retain_remaining(all, &new_numbers),
            Points::Subset(subset) => {
                *subset = subset
                    .drain(..)
                    .filter_map(|(disk, point)| Some((new_numbers[disk]?, point)))
                    .collect()
            }
        }
    }
    for set in draft
        .events
        .iter_mut()
        .flat_map(|event| [&mut event.fixed, &mut event.directive.light])
        .flatten()
    {
        *set = set.iter().filter_map(|&disk| new_numbers[disk]).collect();
    }
    let headings =
        draft.events.iter_mut().flat_map(|event| [&mut event.headings, &mut event.goal_headings]);
    for list in headings.flatten() {
        *list = list
            .iter()
            .filter_map(|&(disk, heading)| Some((new_numbers[disk]?, heading)))
            .collect();
    }
    change_trees(draft, |tree| tree.renamed(&new_numbers));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::{Scene, built_in_names};

    #[test]
    fn built_in_scenes_still_save_and_arrive_after_adding_and_removing_a_disk() {
        for name in built_in_names() {
            let scene = Scene::built_in(name).unwrap();
            let (count, occupied) =
                (scene.draft().disks.len(), scene.draft().disks[0].start.clone());
            let larger = scene.edited(|draft| add(draft, &occupied)).unwrap();
            let other = larger.edited(|draft| remove(draft, &[Disk::new(1)])).unwrap();
            assert_eq!(
                [&larger, &other].map(|scene| scene.draft().disks.len()),
                [count + 1, count]
            );
            assert_eq!(other.to_string().parse::<Scene>().unwrap(), other);
            assert!(other.simulation().run(None).arrived, "{name}");
        }
    }
}
