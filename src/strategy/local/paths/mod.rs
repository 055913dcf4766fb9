//! Path planning among walls. Each disk has a corridor of navmesh edges that leads to its goal.
//! This module keeps the corridors up to date, and turns each into a target for local steering.

mod funnel;
mod search;

use std::sync::Arc;

use funnel::Endpoints;
use search::{Corridor, Search, Traffic};

use crate::geometry::{Configuration, Group, Vector, VectorExt};
use crate::tree::Disk;
use crate::world::{Edge, NavMesh, Vector2, World};

/// The clearance that a path leaves at a corner, in mean radii.
const CORNER_CLEARANCE: f64 = 0.25;
/// How many edges ahead the funnel algorithm looks.
const LOOKAHEAD_EDGES: usize = 24;
/// A disk replans once it has been pushed across this many edges that are not on its path.
const MAX_STRAYED: u8 = 6;

#[derive(Clone)]
struct PathFollower {
    at: Vector2,
    /// The triangle that contains `at`. `None` outside the navmesh.
    triangle: Option<usize>,
    corridor: Corridor,
    /// Whether it steers straight for its goal.
    sees_end: bool,
    /// Whether no path to its goal is wide enough.
    is_cut_off: bool,
    strayed: u8,
    goal: Vector2,
    goal_triangle: Option<usize>,
}

#[derive(Clone)]
pub(in crate::strategy) struct PlannedPaths<const D: usize> {
    pub(in crate::strategy) mesh: Arc<NavMesh>,
    followers: Vec<PathFollower>,
    traffic: Traffic,
    pub(in crate::strategy) targets: Vec<Vector<D>>,
}

fn planar<const D: usize>(point: &Vector<D>) -> Vector2 {
    Vector2::new(point[0], point[1])
}

impl<const D: usize> PlannedPaths<D> {
    pub(in crate::strategy) fn new(
        world: &World,
        group: &Group,
        ends: [&Configuration; 2],
    ) -> Self {
        let (mesh, [x, goal]) =
            (world.mesh(group, ends[0], ends[1]), ends.map(Configuration::padded));
        let follower = |point: &Vector<D>| PathFollower {
            at: planar(point),
            triangle: mesh.triangle_at(planar(point)),
            corridor: Corridor::new(),
            sees_end: false,
            is_cut_off: false,
            strayed: 0,
            goal: Vector2::repeat(f64::NAN),
            goal_triangle: None,
        };
        let edges = mesh.edge_count();
        let mut paths = Self {
            followers: x.iter().map(follower).collect(),
            traffic: Traffic { passing: vec![0; edges], goals: vec![0; edges / 3] },
            targets: goal.clone(),
            mesh,
        };
        paths.replan(group, [&x, &goal]);
        paths
    }

    /// Reacts to disks or goals that were moved from outside.
    pub(in crate::strategy) fn adapt(
        &mut self,
        world: &World,
        group: &Group,
        [x, goal]: [&Configuration; 2],
    ) {
        let is_parked_anew =
            |&disk: &Disk| self.followers[disk].goal != Vector2::padded(&goal[disk.index()]);
        let is_covered = |point: &[f64]| self.mesh.covers(Vector2::padded(point));
        if world.environment.fixed.iter().any(is_parked_anew)
            || !x.points().chain(goal.points()).all(is_covered)
        {
            *self = Self::new(world, group, [x, goal]);
        } else {
            self.replan(group, [&x.padded(), &goal.padded()]);
        }
    }

    /// Finds new paths for the disks that have been moved, or whose goals have.
    fn replan(&mut self, group: &Group, [x, goal]: [&[Vector<D>]; 2]) {
        let mut changed = Vec::new();
        for (disk, follower) in Disk::all(x.len()).zip(&mut self.followers) {
            let (at, goal) = (planar(&x[disk]), planar(&goal[disk]));
            if (at, goal) != (follower.at, follower.goal) {
                let triangle = self.mesh.triangle_at(goal);
                follower.goal_triangle.inspect(|&old| self.traffic.goals[old] -= 1);
                triangle.inspect(|&new| self.traffic.goals[new] += 1);
                (follower.at, follower.triangle) = (at, self.mesh.triangle_at(at));
                (follower.goal, follower.goal_triangle) = (goal, triangle);
                changed.push(disk);
            }
        }
        changed.into_iter().for_each(|disk| self.plan_to_goal(group, disk));
    }

    /// Plans a new path for a disk that has not been tracked on its way to `at`.
    pub(in crate::strategy) fn restart(&mut self, group: &Group, disk: Disk, at: &Vector<D>) {
        let follower = &mut self.followers[disk];
        (follower.at, follower.triangle) = (planar(at), self.mesh.triangle_at(planar(at)));
        self.plan_to_goal(group, disk);
    }

    /// Whether the walls keep a disk from its goal, even with no other disk in the way.
    pub(in crate::strategy) fn is_cut_off(&self, disk: Disk) -> bool {
        self.followers[disk].is_cut_off
    }

    /// The triangle that a disk was last tracked in.
    pub(in crate::strategy) fn triangle(&self, disk: Disk) -> Option<usize> {
        self.followers[disk].triangle
    }

    fn plan_to_goal(&mut self, group: &Group, disk: Disk) {
        let PathFollower { at, triangle, goal, goal_triangle, .. } = self.followers[disk];
        // Its old path must not count as oncoming traffic.
        self.set_corridor(disk, Corridor::new());
        let (mean_radius, radius) = (group.mean_radius, group.wall_radius(disk));
        let search = Search { mesh: &self.mesh, traffic: &self.traffic, mean_radius, radius };
        let corridor =
            triangle.zip(goal_triangle).map(|(from, to)| search.find((at, from), (goal, to)));
        self.followers[disk].is_cut_off = matches!(corridor, Some(None));
        self.set_corridor(disk, corridor.flatten().unwrap_or_default());
    }

    fn set_corridor(&mut self, disk: Disk, corridor: Corridor) {
        let (follower, passing) = (&mut self.followers[disk], &mut self.traffic.passing);
        follower.corridor.iter().for_each(|step| {
            passing[step.0.0 as usize] = passing[step.0.0 as usize].wrapping_sub(1)
        });
        corridor.iter().for_each(|step| {
            passing[step.0.0 as usize] = passing[step.0.0 as usize].wrapping_add(1)
        });
        follower.corridor = corridor;
        (follower.sees_end, follower.strayed) = (false, 0);
    }

    /// Tracks a disk's move across triangles. If it crosses an edge off its path, the reverse
    /// crossing is added to the path. Returns false if the disk must replan.
    fn track(&mut self, disk: Disk, to: Vector2) -> bool {
        let (follower, mesh) = (&mut self.followers[disk], &self.mesh);
        let from = std::mem::replace(&mut follower.at, to);
        for _ in 0..16 {
            let Some(triangle) = follower.triangle else { break };
            let outside = |edge: &Edge| {
                let [right, left] = mesh.ends(*edge);
                (left - right).perp(&(to - right)) < 0.0
            };
            let passed = |edge: &Edge| {
                let [right, left] = mesh.ends(*edge).map(|end| (to - from).perp(&(end - from)));
                right <= 0.0 && left >= 0.0
            };
            let Some(edge) =
                NavMesh::edges_of(triangle).into_iter().filter(outside).max_by_key(passed)
            else {
                return follower.strayed < MAX_STRAYED;
            };
            let Some(back) = mesh.back(edge) else { break };
            let (counted, change) = if follower.corridor.pop_if(|next| next.0 == edge).is_some() {
                follower.strayed = follower.strayed.saturating_sub(1);
                (edge, -1)
            } else {
                let beyond = follower.corridor.last().map_or(0.0, |next| next.1);
                follower.corridor.push((back, beyond));
                follower.strayed += 1;
                (back, 1)
            };
            let count = &mut self.traffic.passing[counted.0 as usize];
            (*count, follower.triangle) =
                (count.wrapping_add_signed(change), Some(back.triangle()));
        }
        let found = mesh.triangle_at(to);
        std::mem::replace(&mut follower.triangle, found) == found
    }

    /// The endpoints of the edges ahead. Where there is oncoming traffic the left one gets extra
    /// clearance, so that the disk keeps to the right.
    fn endpoints(&self, group: &Group, disk: Disk) -> impl Iterator<Item = Endpoints> {
        let (follower, radius, mean_radius) =
            (&self.followers[disk], group.wall_radius(disk), group.mean_radius);
        follower.corridor.iter().rev().map(move |&(edge, _)| {
            let ([right, left], width) = (self.mesh.ends(edge), self.mesh.width(edge));
            let clearance = (radius + CORNER_CLEARANCE * mean_radius).min(0.499 * width);
            let oncoming =
                self.mesh.back(edge).map_or(0, |back| self.traffic.passing[back.0 as usize]);
            let lane = f64::from(oncoming).sqrt() * mean_radius;
            let wide = (clearance + lane).min(0.5 * width + radius).min(0.998 * width - clearance);
            [(right, clearance), (left, wide)].map(|(endpoint, clearance)| {
                (endpoint, clearance.min((follower.goal - endpoint).norm()))
            })
        })
    }

    /// The approximate length of a disk's remaining path in the plane, in mean radii.
    fn remaining_length(&self, disk: Disk, mean_radius: f64) -> f64 {
        let PathFollower { at, goal: end, corridor, sees_end, .. } = &self.followers[disk];
        // Measure to the nearest point of the next edge: its midpoint may be far off. Ignore the
        // edges once the end is in sight, since an end that lies on an edge is never beyond it.
        let by_edges = corridor.last().filter(|_| !sees_end).map_or(0.0, |&(edge, beyond)| {
            let [right, left] = self.mesh.ends(edge);
            (right - at).closest_approach(left - at) / mean_radius + f64::from(beyond)
        });
        by_edges.max((end - at).norm() / mean_radius)
    }

    /// Each disk's distance to its goal along its planned path.
    pub(in crate::strategy) fn distances(
        &self,
        mean_radius: f64,
        [x, goal]: [&[Vector<D>]; 2],
    ) -> impl Iterator<Item = f64> + Clone {
        Disk::all(x.len()).map(move |disk| {
            (self.remaining_length(disk, mean_radius) * mean_radius)
                .max((goal[disk] - x[disk]).norm())
        })
    }

    /// Updates the paths of some disks, which have moved to `x` in one tick.
    pub(in crate::strategy) fn follow(
        &mut self,
        group: &Group,
        x: &[Vector<D>],
        disks: impl Iterator<Item = Disk>,
    ) {
        for disk in disks {
            if !self.track(disk, planar(&x[disk])) {
                self.plan_to_goal(group, disk);
            }
        }
    }

    /// Sets some disks' targets: the end of its path if that is in line of sight, or else a point
    /// `ahead` mean radii away in the path's direction. Returns whether all disks see their goals.
    pub(in crate::strategy) fn aim(
        &mut self,
        world: &World,
        group: &Group,
        [x, goal]: [&[Vector<D>]; 2],
        ahead: f64,
        disks: impl Iterator<Item = Disk>,
    ) -> bool {
        let mut all_in_sight = true;
        for disk in disks {
            let PathFollower { at, goal: end, corridor, .. } = &self.followers[disk];
            let known = (corridor.len() <= LOOKAHEAD_EDGES).then_some(*end);
            let is_close = (end - at).norm() < 3.0 * group.mean_radius + group.radii[disk];
            let clear = || {
                is_close
                    && corridor.len() <= 4
                    && world
                        .walls
                        .within(*at, *end, 0.999 * group.wall_radius(disk))
                        .next()
                        .is_none()
                    && world.environment.fixed.is_empty()
            };
            let direction =
                funnel::direction(*at, self.endpoints(group, disk).take(LOOKAHEAD_EDGES), known)
                    .filter(|_| !clear());
            let mut target = goal[disk];
            let place = direction.map_or(*end, |direction| {
                // Coordinates beyond the plane change linearly along the path.
                let remaining = self.remaining_length(disk, group.mean_radius);
                let ahead = ahead.min(remaining.max(0.25 * ahead));
                target = x[disk].toward(target, (ahead / remaining).min(1.0));
                at + direction * (ahead * group.mean_radius)
            });
            (target[0], target[1]) = (place.x, place.y);
            all_in_sight &= direction.is_none();
            self.targets[disk] = target;
            self.followers[disk].sees_end = direction.is_none();
        }
        all_in_sight
    }

    /// The waypoints of a disk's planned path.
    pub(in crate::strategy) fn line(&self, group: &Group, disk: Disk) -> Vec<Vector2> {
        let follower = &self.followers[disk];
        funnel::shortest_path(follower.at, self.endpoints(group, disk), follower.goal)
    }

    pub(in crate::strategy) fn memory_bytes(&self) -> usize {
        let paths = self
            .followers
            .iter()
            .map(|follower| size_of::<PathFollower>() + size_of_val(&follower.corridor[..]));
        3 * self.mesh.edge_count() + paths.sum::<usize>()
    }
}
