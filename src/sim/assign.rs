//! Goal assignment: matches disks to a formation's points so that the sum of squared distances is
//! least.

use std::sync::{Mutex, PoisonError};

use super::with_places;
use crate::control::Disks;
use crate::geometry::{Configuration, distance};
use crate::tree::Disk;
use crate::world::World;

/// The most disks that can be assigned. Memory grows quadratically with their number, and time
/// cubically.
pub(crate) const MAX_ASSIGNED: usize = 2000;

/// `goal`, with the points of the given disks reassigned among them.
fn reassigned(from: &Configuration, goal: &Configuration, disks: &[Disk]) -> Configuration {
    /// A cache of recent results, since every edit of a scene and every replay of an event repeats
    /// them.
    static CACHE: Mutex<Vec<(Vec<f64>, Vec<usize>)>> = Mutex::new(Vec::new());
    const CACHE_SIZE: usize = 32;
    let cache = || CACHE.lock().unwrap_or_else(PoisonError::into_inner);
    let ends = disks.iter().flat_map(|disk| from[disk.index()].iter().chain(&goal[disk.index()]));
    let key = Vec::from_iter(ends.copied().chain([disks.len() as f64]));
    let answer = cache().iter().find(|entry| entry.0 == key).map(|entry| entry.1.clone());
    let order = answer.unwrap_or_else(|| {
        let order = best_order(from, goal, disks);
        let mut cache = cache();
        cache.truncate(CACHE_SIZE - 1);
        cache.insert(0, (key, order.clone()));
        order
    });
    with_places(
        goal,
        &disks
            .iter()
            .zip(order)
            .map(|(&disk, k)| (disk, goal[disks[k].index()].to_vec()))
            .collect(),
    )
}

fn best_order(from: &Configuration, goal: &Configuration, disks: &[Disk]) -> Vec<usize> {
    // Translating or scaling either point set does not change the best assignment, and the solver
    // is many times faster when the two are centred and normalised.
    let [from, goal] = [from, goal].map(|x| {
        let mut points =
            x.as_matrix().select_columns(&Vec::from_iter(disks.iter().map(|disk| disk.index())));
        let centroid = points.column_mean();
        points.column_iter_mut().for_each(|mut point| point -= &centroid);
        points.try_normalize(0.0).unwrap_or(points)
    });
    let row =
        |a: &[f64]| Vec::from_iter(goal.as_slice().chunks(a.len()).map(|b| distance(a, b).powi(2)));
    let costs = Vec::from_iter(from.as_slice().chunks(from.nrows()).flat_map(row));
    let solved = lsap::solve(disks.len(), disks.len(), &costs, false);
    solved.map_or_else(|_| (0..disks.len()).collect(), |(_, order)| order)
}

/// `goal`, which must be free of overlaps, with its points assigned to the disks at `from`. Fixed
/// disks keep theirs. If a large disk would not fit at a small one's point, only disks of equal
/// radius swap.
pub(crate) fn assigned(
    (disks, world): (&Disks, &World),
    from: &Configuration,
    goal: &Configuration,
) -> Configuration {
    let mut movers =
        Vec::from_iter(Disk::all(goal.disk_count()).filter(|&disk| !world.is_fixed(disk)));
    if movers.len() < 2 {
        return goal.clone();
    }
    let (best, radii) = (reassigned(from, goal, &movers), disks.radii());
    if disks.placement_errors(&best, 1).is_empty() && world.check(&disks.0, &best).is_ok() {
        return best;
    }
    movers.sort_by(|&a, &b| radii[a].total_cmp(&radii[b]));
    let classes = movers.chunk_by(|&a, &b| radii[a] == radii[b]).filter(|class| class.len() > 1);
    classes.fold(goal.clone(), |goal, class| reassigned(from, &goal, class))
}
