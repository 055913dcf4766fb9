//! Decides which disks a joint search plans for, and builds its problem.

use std::sync::Arc;

use pathfinding::prelude::bfs_reach;

use super::stalls::Stall;
use crate::geometry::{Group, Vector, VectorExt};
use crate::strategy::joint::{Extent, Point, Problem, Robot};
use crate::strategy::local::neighbours::Pair;
use crate::strategy::local::paths::PlannedPaths;
use crate::tree::Disk;
use crate::world::{Vector2, World};

/// Two disks press on each other if their clearance is under this, in mean radii.
const PRESSING: f64 = 0.5;
/// A disk that stands within this many mean radii along another's path is in its way.
const LOOKAHEAD: f64 = 16.0;

/// The state of a run at one tick.
#[derive(Clone, Copy)]
pub(in crate::strategy::direct) struct Snapshot<'a, const D: usize> {
    pub(in crate::strategy::direct) world: &'a Arc<World>,
    pub(in crate::strategy::direct) group: &'a Group,
    pub(in crate::strategy::direct) x: &'a [Vector<D>],
    pub(in crate::strategy::direct) goal: &'a [Vector<D>],
    pub(in crate::strategy::direct) paths: &'a PlannedPaths<D>,
    pub(in crate::strategy::direct) pairs: &'a [Pair],
    /// The clearance that plans should keep.
    pub(in crate::strategy::direct) margin: f64,
}

pub(super) fn point<const D: usize>(x: &Vector<D>) -> Point {
    Point::padded(x.as_slice())
}

/// Per disk: the movable disks that press on it.
pub(super) struct Contacts(pub(super) Vec<Vec<Disk>>);

impl Contacts {
    /// The disks that are linked to one by a chain of contacts, nearest first.
    pub(super) fn cluster(&self, seed: Disk) -> Vec<Disk> {
        bfs_reach(seed, |&disk| self.0[disk].iter().copied()).collect()
    }
}

impl<const D: usize> Snapshot<'_, D> {
    pub(super) fn contacts(&self) -> Contacts {
        let mut contacts = vec![Vec::new(); self.x.len()];
        for &Pair { disks: [a, b], contact, .. } in self.pairs {
            let presses =
                (self.x[a] - self.x[b]).norm() < contact + PRESSING * self.group.mean_radius;
            if presses && !self.world.is_fixed(a) && !self.world.is_fixed(b) {
                contacts[a].push(b);
                contacts[b].push(a);
            }
        }
        Contacts(contacts)
    }

    /// Each disk of a group that heads into another of the group, and that other.
    pub(super) fn blockers(&self, disks: &[Disk], contacts: &Contacts) -> Vec<[Disk; 2]> {
        let blocker = |&disk: &Disk| {
            let heading = (self.paths.targets[disk] - self.x[disk])
                .direction(self.group.arrival_distance())?;
            let ahead = |other: &Disk| (self.x[*other] - self.x[disk]).normalize().dot(&heading);
            let other =
                contacts.0[disk].iter().copied().max_by(|a, b| ahead(a).total_cmp(&ahead(b)))?;
            (ahead(&other) > 0.0).then_some([disk, other])
        };
        disks.iter().filter_map(blocker).collect()
    }

    fn movable(&self) -> impl Iterator<Item = Disk> {
        Disk::all(self.x.len()).filter(|&disk| !self.world.is_fixed(disk))
    }

    /// The movable disks that share the free space of `cluster`, with those of `cluster` first. `None`
    /// if that space is larger than `max_area`, in squares of the cluster's largest radius.
    pub(super) fn sharing_space(&self, cluster: &[Disk], max_area: f64) -> Option<Vec<Disk>> {
        let radii = &self.group.radii;
        let smallest = self.movable().map(|disk| radii[disk]).fold(f64::INFINITY, f64::min);
        let largest =
            cluster.iter().map(|&disk| radii[disk]).fold(0.25 * self.group.mean_radius, f64::max);
        let seeds = cluster.iter().filter_map(|&disk| self.paths.triangle(disk));
        let triangles = self.paths.mesh.flood(seeds, smallest, max_area * largest * largest)?;
        let is_inside =
            |disk: &Disk| self.paths.triangle(*disk).is_some_and(|own| triangles.contains(&own));
        let others = self.movable().filter(|disk| is_inside(disk) && !cluster.contains(disk));
        Some(cluster.iter().copied().chain(others).collect())
    }

    /// The first `LOOKAHEAD` of a disk's planned path.
    fn path_ahead(&self, disk: Disk) -> Vec<[Vector2; 2]> {
        let mut remaining = LOOKAHEAD * self.group.mean_radius;
        let line = self.paths.line(self.group, disk);
        let pieces = line.windows(2).map_while(|ends| {
            let length = (ends[1] - ends[0]).norm();
            let fraction = (remaining / length).min(1.0);
            remaining -= length;
            (remaining + length > 0.0).then(|| [ends[0], ends[0].toward(ends[1], fraction)])
        });
        pieces.collect()
    }

    /// At most `count` disks for a local search: the cluster, then the standing disks that are in its
    /// way, and then any within `margin` mean radii of its paths. `is_free` excludes other searches' disks.
    pub(super) fn local_group(
        &self,
        cluster: &[Disk],
        (count, margin): (usize, f64),
        stalls: &[Stall],
        is_free: impl Fn(Disk) -> bool,
    ) -> Vec<Disk> {
        let mut disks =
            Vec::from_iter(cluster.iter().copied().filter(|&disk| is_free(disk)).take(count));
        let paths = Vec::from_iter(disks.iter().map(|&disk| (disk, self.path_ahead(disk))));
        let (radii, mean_radius) = (&self.group.radii, self.group.mean_radius);
        let candidate = |other: Disk| {
            let at = point(&self.x[other]).xy();
            let clearances = paths.iter().flat_map(|(disk, path)| {
                path.iter().map(|ends| {
                    (ends[0] - at).closest_approach(ends[1] - at) - radii[*disk] - radii[other]
                })
            });
            let clearance = clearances.fold(f64::INFINITY, f64::min) / mean_radius;
            let is_standing = stalls[other].has_reached_goal || stalls[other].is_stalled();
            let rank = clearance.max(0.0)
                + 0.1 * (self.x[other] - self.x[cluster[0]]).norm() / mean_radius;
            (clearance < margin - f64::from(!is_standing)).then_some((rank, other))
        };
        let others = self.movable().filter(|&other| is_free(other) && !disks.contains(&other));
        let mut others = Vec::from_iter(others.filter_map(candidate));
        others.sort_by(|a, b| a.0.total_cmp(&b.0));
        disks.extend(others.into_iter().map(|entry| entry.1));
        disks.truncate(count);
        disks
    }

    /// The problem for some disks. The others are obstacles if they are fixed or `is_standing`.
    pub(super) fn problem(
        &self,
        disks: &[Disk],
        extent: Extent,
        is_standing: impl Fn(Disk) -> bool,
    ) -> Problem {
        let (group, mut is_planned) = (self.group, vec![false; self.x.len()]);
        disks.iter().for_each(|&disk| is_planned[disk] = true);
        let robot = |&disk: &Disk| Robot {
            disk,
            radius: group.radii[disk],
            start: point(&self.x[disk]),
            goal: point(if self.paths.is_cut_off(disk) { &self.x[disk] } else { &self.goal[disk] }),
            path: self.paths.line(group, disk),
        };
        let standing = Disk::all(self.x.len())
            .filter(|&disk| !is_planned[disk] && (self.world.is_fixed(disk) || is_standing(disk)));
        Problem {
            world: self.world.clone(),
            robots: disks.iter().map(robot).collect(),
            standing: standing.map(|disk| (point(&self.x[disk]), group.radii[disk])).collect(),
            frame: self.paths.mesh.frame(),
            dimension: D,
            extent,
            margin: self.margin,
            mean_radius: group.mean_radius,
            rounding: group.rounding(self.x[disks[0]]),
        }
    }
}
