//! Goal assignment: matches disks to a formation's points so that the sum of squared path lengths is
//! least. In open space and in an empty arena the paths are straight.

use std::sync::{Arc, Mutex, PoisonError};

use super::with_places;
use crate::control::Disks;
use crate::geometry::{Configuration, Group, VectorExt, distance};
use crate::tree::Disk;
use crate::world::{Environment, Vector2, World};

/// The most disks that can be assigned. Memory grows quadratically with their number, and time
/// cubically.
pub(crate) const MAX_ASSIGNED: usize = crate::platform::limit(2000, 500);

/// All that an assignment depends on.
#[derive(PartialEq)]
struct CacheKey {
    from: Configuration,
    goal: Configuration,
    disks: Vec<Disk>,
    /// The walls and the radii. `None` if all paths are straight.
    walls: Option<(Environment, Vec<f64>)>,
}

/// `goal`, with the points of the given disks reassigned among them.
fn reassigned(
    (group, world): (&Group, &World),
    from: &Configuration,
    goal: &Configuration,
    disks: &[Disk],
) -> Configuration {
    /// A cache of recent results, since every edit of a scene and every replay of an event repeats
    /// them.
    static CACHE: Mutex<Vec<(CacheKey, Arc<[usize]>)>> = Mutex::new(Vec::new());
    const CACHE_SIZE: usize = 32;
    let cache = || CACHE.lock().unwrap_or_else(PoisonError::into_inner);
    let environment = &world.environment;
    let has_detours = !environment.obstacles.is_empty() || environment.map.is_some();
    let key = CacheKey {
        from: from.clone(),
        goal: goal.clone(),
        disks: disks.to_vec(),
        walls: has_detours.then(|| (environment.clone(), group.radii.clone())),
    };
    let cached = cache().iter().find(|entry| entry.0 == key).map(|entry| entry.1.clone());
    let order = cached.unwrap_or_else(|| {
        let costs = match has_detours {
            true => path_costs((group, world), from, goal, disks),
            false => straight_costs(from, goal, disks),
        };
        let solved = lsap::solve(disks.len(), disks.len(), &costs, false);
        let order: Arc<[usize]> =
            solved.map_or_else(|_| (0..disks.len()).collect(), |(_, order)| order.into());
        let mut cache = cache();
        cache.truncate(CACHE_SIZE - 1);
        cache.insert(0, (key, order.clone()));
        order
    });
    let point = |(&disk, &k): (&Disk, &usize)| (disk, goal[disks[k].index()].to_vec());
    with_places(goal, &disks.iter().zip(order.iter()).map(point).collect())
}

/// The squared path lengths, with a row for each disk and a column for each point.
fn path_costs(
    (group, world): (&Group, &World),
    from: &Configuration,
    goal: &Configuration,
    disks: &[Disk],
) -> Vec<f64> {
    let [starts, points] =
        [from, goal].map(|x| Vec::from_iter(disks.iter().map(|disk| &x[disk.index()])));
    let sized =
        disks.iter().zip(&starts).map(|(&disk, at)| (Vector2::padded(at), group.radii[disk]));
    let planar = Vec::from_iter(points.iter().map(|at| Vector2::padded(at)));
    let sized = Vec::from_iter(sized);
    let mut costs = world.mesh(group, from, goal).path_lengths(&sized, &planar);
    let room = Vec::from_iter(points.iter().map(|at| world.distance(at, at, f64::INFINITY)));
    for (index, cost) in costs.iter_mut().enumerate() {
        let (row, column) = (index / disks.len(), index % disks.len());
        let fits = room[column] >= sized[row].1 - group.rounding(planar[column]);
        // Obstacles are the same at every height, so a path climbs evenly.
        let climb = distance(&starts[row][2..], &points[column][2..]);
        *cost = if fits { (cost.hypot(climb) / group.mean_radius).powi(2) } else { f64::INFINITY };
    }
    // One impossible pair must cost more than any assignment that has none.
    let largest = costs.iter().copied().filter(|cost| cost.is_finite()).fold(1.0, f64::max);
    costs.iter_mut().for_each(|cost| *cost = cost.min(2.0 * disks.len() as f64 * largest));
    costs
}

/// The squared straight distances, laid out as in [`path_costs`].
fn straight_costs(from: &Configuration, goal: &Configuration, disks: &[Disk]) -> Vec<f64> {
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
    Vec::from_iter(from.as_slice().chunks(from.nrows()).flat_map(row))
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
    let (best, radii) = (reassigned((&disks.0, world), from, goal, &movers), disks.radii());
    if disks.placement_errors(&best, 1).is_empty() && world.check(&disks.0, &best).is_ok() {
        return best;
    }
    movers.sort_by(|&a, &b| radii[a].total_cmp(&radii[b]));
    let classes = movers.chunk_by(|&a, &b| radii[a] == radii[b]).filter(|class| class.len() > 1);
    classes.fold(goal.clone(), |goal, class| reassigned((&disks.0, world), from, &goal, class))
}
