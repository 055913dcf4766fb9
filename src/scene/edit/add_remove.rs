//! Adding and removing disks, with the scene's trees and events kept whole.

use crate::control::Disks;
use crate::geometry::{Configuration, Group, distance};
use crate::scene::{DiskSpec, Draft, Points};
use crate::sim::{free_places, round_to_step};
use crate::tree::{Disk, Tree};
use crate::world::World;

/// Changes each tree that stands alone. One that goes with positions is dropped, since a disk more
/// or less moves its bisectors.
fn change_trees(draft: &mut Draft, change: impl Fn(&Tree) -> Option<Tree>) {
    draft.start_tree = None;
    let own = (&mut draft.goal_tree, draft.disks.iter().all(|disk| disk.goal.is_none()));
    for (tree, alone) in draft
        .events
        .iter_mut()
        .map(|event| (&mut event.goal_tree, event.goals.is_none()))
        .chain([own])
    {
        *tree = tree.as_ref().filter(|_| alone).and_then(&change).map(|tree| tree.canonical());
    }
}

fn lists(draft: &mut Draft) -> impl Iterator<Item = &mut Points> {
    draft.events.iter_mut().flat_map(|event| [&mut event.goals, &mut event.positions]).flatten()
}

/// Adds a disk like its nearest neighbour, which starts and ends as near to `at` as there is room.
pub(crate) fn add(draft: &mut Draft, at: &[f64]) {
    let away = |disk: &Disk| distance(&draft.disks[*disk].start, at);
    let Some(nearest) = Disk::all(draft.disks.len()).min_by(|a, b| away(a).total_cmp(&away(b)))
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
    let among = |others: &[Vec<f64>]| {
        let x = Configuration::new(others.iter().chain([&at])).ok();
        let places = x.and_then(|x| {
            free_places((&disks, &world), &x, &vec![(new, at.clone())], [&[1.0], &[0.0, 1.0]])
        });
        places.and_then(|mut places| places.pop()).map_or(at.clone(), |place| place.1)
    };
    let start = among(&Vec::from_iter(draft.disks.iter().map(|disk| disk.start.clone())));
    let goals: Option<Vec<Vec<f64>>> =
        draft.disks.iter().map(|disk| disk.effective_goal().map(<[f64]>::to_vec)).collect();
    draft.disks.push(DiskSpec { radius, ..DiskSpec::new(start, goals.as_deref().map(among)) });
    for points in lists(draft) {
        if let Points::All(all) = points {
            all.push(among(all));
        }
    }
    change_trees(draft, |tree| Some(tree.with_disk(nearest)));
}

pub(crate) fn remove(draft: &mut Draft, gone: &[Disk]) {
    let mut names = vec![Some(Disk::default()); draft.disks.len()];
    gone.iter().for_each(|&disk| names[disk] = None);
    names.iter_mut().flatten().enumerate().for_each(|(index, name)| *name = Disk::new(index));
    fn keep<T>(list: &mut Vec<T>, names: &[Option<Disk>]) {
        *list = std::mem::take(list)
            .into_iter()
            .zip(names)
            .filter_map(|(item, name)| name.and(Some(item)))
            .collect();
    }
    keep(&mut draft.disks, &names);
    for points in lists(draft) {
        match points {
            Points::All(all) => keep(all, &names),
            Points::Subset(few) => {
                *few =
                    few.drain(..).filter_map(|(disk, point)| Some((names[disk]?, point))).collect()
            }
        }
    }
    for set in draft
        .events
        .iter_mut()
        .flat_map(|event| [&mut event.fixed, &mut event.directive.light])
        .flatten()
    {
        *set = set.iter().filter_map(|&disk| names[disk]).collect();
    }
    change_trees(draft, |tree| tree.renamed(&names));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::{Scene, built_in_names};

    #[test]
    fn every_built_in_scene_gains_and_loses_a_disk_and_still_saves_and_arrives() {
        for name in built_in_names() {
            let scene = Scene::built_in(name).unwrap();
            let (count, crowded) =
                (scene.draft().disks.len(), scene.draft().disks[0].start.clone());
            let larger = scene.edited(|draft| add(draft, &crowded)).unwrap();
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
