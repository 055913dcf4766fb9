//! Among walls: each disk's way to its goal, kept up as the disk moves, and the target that it
//! steers for along that way.

mod funnel;
mod search;
mod unjam;

use std::sync::Arc;

use funnel::Posts;
use search::{Search, Traffic, Way};

use crate::geometry::{Configuration, Group, Vector, VectorExt};
use crate::random::Random;
use crate::tree::Disk;
use crate::world::{Flat, Gate, Mesh, World};
pub(in crate::strategy) use unjam::Context;
use unjam::Trouble;

/// The gap that a way leaves at a corner, in sizes.
const BERTH: f64 = 0.25;
/// So many gates are looked through at a time.
const FORESIGHT: usize = 24;
/// A disk that has been pushed through so many wrong gates looks for a new way.
const MOST_STRAYED: u8 = 6;

#[derive(Clone)]
struct Traveller {
    at: Flat,
    /// The one that holds `at`; `None` beyond the mesh.
    triangle: Option<usize>,
    /// Where the way ends: at the goal, or at a place to wait.
    end: Flat,
    way: Way,
    /// Whether it steers straight for `end`.
    sees_end: bool,
    strayed: u8,
    goal: Flat,
    goal_triangle: Option<usize>,
    trouble: Trouble,
}

#[derive(Clone)]
pub(in crate::strategy) struct Ways<const D: usize> {
    mesh: Arc<Mesh>,
    travellers: Vec<Traveller>,
    traffic: Traffic,
    pub(in crate::strategy) targets: Vec<Vector<D>>,
    /// By disk: how much of its wish it presses with. One that has been home gives way.
    pub(in crate::strategy) resolve: Vec<f64>,
    /// How far a free disk would have gone so far, in sizes.
    clock: f64,
    random: Random,
}

fn flat<const D: usize>(point: &Vector<D>) -> Flat {
    Flat::new(point[0], point[1])
}

impl<const D: usize> Ways<D> {
    pub(in crate::strategy) fn new(
        world: &World,
        group: &Group,
        ends: [&Configuration; 2],
    ) -> Self {
        let (mesh, [x, goal]) =
            (world.mesh(group, ends[0], ends[1]), ends.map(Configuration::padded));
        let traveller = |point: &Vector<D>| Traveller {
            at: flat(point),
            triangle: mesh.triangle_at(flat(point)),
            end: flat(point),
            way: Way::new(),
            sees_end: false,
            strayed: 0,
            goal: Flat::repeat(f64::NAN),
            goal_triangle: None,
            trouble: Trouble::default(),
        };
        let gates = mesh.gate_count();
        let mut ways = Self {
            travellers: x.iter().map(traveller).collect(),
            traffic: Traffic { passing: vec![0; gates], goals: vec![0; gates / 3] },
            targets: goal.clone(),
            resolve: vec![1.0; x.len()],
            clock: 0.0,
            random: Random(1),
            mesh,
        };
        ways.replan(group, [&x, &goal]);
        ways
    }

    /// Takes in disks or goals that were moved from outside.
    pub(in crate::strategy) fn adapt(
        &mut self,
        world: &World,
        group: &Group,
        [x, goal]: [&Configuration; 2],
    ) {
        let is_parked_anew =
            |&disk: &Disk| self.travellers[disk].goal != Flat::padded(&goal[disk.index()]);
        let is_covered = |point: &[f64]| self.mesh.covers(Flat::padded(point));
        if world.site.fixed.iter().any(is_parked_anew)
            || !x.points().chain(goal.points()).all(is_covered)
        {
            *self = Self::new(world, group, [x, goal]);
        } else {
            self.replan(group, [&x.padded(), &goal.padded()]);
        }
    }

    /// Finds new ways for the disks that have been moved, or whose goals have.
    fn replan(&mut self, group: &Group, [x, goal]: [&[Vector<D>]; 2]) {
        let mut changed = Vec::new();
        for (disk, traveller) in Disk::all(x.len()).zip(&mut self.travellers) {
            let (at, goal) = (flat(&x[disk]), flat(&goal[disk]));
            if (at, goal) != (traveller.at, traveller.goal) {
                let triangle = self.mesh.triangle_at(goal);
                traveller.goal_triangle.inspect(|&old| self.traffic.goals[old] -= 1);
                triangle.inspect(|&new| self.traffic.goals[new] += 1);
                (traveller.at, traveller.triangle) = (at, self.mesh.triangle_at(at));
                (traveller.goal, traveller.goal_triangle) = (goal, triangle);
                traveller.trouble = Trouble::default();
                changed.push(disk);
            }
        }
        changed.into_iter().for_each(|disk| self.head_home(group, disk));
    }

    fn head_home(&mut self, group: &Group, disk: Disk) {
        let Traveller { goal, goal_triangle, .. } = self.travellers[disk];
        self.set_way(disk, goal, Way::new());
        let way = goal_triangle
            .and_then(|triangle| self.find(group, disk, (goal, triangle), f64::INFINITY));
        self.set_way(disk, goal, way.unwrap_or_default());
    }

    fn search(&self, group: &Group, disk: Disk, range: f64) -> Search<'_> {
        let (shunned, radius) = (&self.travellers[disk].trouble.shunned, group.wall_radius(disk));
        Search {
            mesh: &self.mesh,
            traffic: &self.traffic,
            size: group.size,
            radius,
            shunned,
            range,
        }
    }

    fn find(&self, group: &Group, disk: Disk, to: (Flat, usize), range: f64) -> Option<Way> {
        let traveller = &self.travellers[disk];
        self.search(group, disk, range).find((traveller.at, traveller.triangle?), to)
    }

    fn set_way(&mut self, disk: Disk, end: Flat, way: Way) {
        let (traveller, passing) = (&mut self.travellers[disk], &mut self.traffic.passing);
        traveller.way.iter().for_each(|step| {
            passing[step.0.0 as usize] = passing[step.0.0 as usize].wrapping_sub(1)
        });
        way.iter().for_each(|step| {
            passing[step.0.0 as usize] = passing[step.0.0 as usize].wrapping_add(1)
        });
        (traveller.end, traveller.way) = (end, way);
        (traveller.sees_end, traveller.strayed) = (false, 0);
    }

    /// Follows a disk from triangle to triangle. A gate that it should not have passed is added to
    /// its way, to be passed again. Returns whether the way is still good.
    fn track(&mut self, disk: Disk, to: Flat) -> bool {
        let (traveller, mesh) = (&mut self.travellers[disk], &self.mesh);
        let from = std::mem::replace(&mut traveller.at, to);
        for _ in 0..16 {
            let Some(triangle) = traveller.triangle else { break };
            let outside = |gate: &Gate| {
                let [right, left] = mesh.ends(*gate);
                (left - right).perp(&(to - right)) < 0.0
            };
            let passed = |gate: &Gate| {
                let [right, left] = mesh.ends(*gate).map(|end| (to - from).perp(&(end - from)));
                right <= 0.0 && left >= 0.0
            };
            let Some(gate) =
                Mesh::gates_of(triangle).into_iter().filter(outside).max_by_key(passed)
            else {
                return traveller.strayed < MOST_STRAYED;
            };
            let Some(back) = mesh.back(gate) else { break };
            let (counted, change) = if traveller.way.pop_if(|next| next.0 == gate).is_some() {
                traveller.strayed = traveller.strayed.saturating_sub(1);
                (gate, -1)
            } else {
                let beyond = traveller.way.last().map_or(0.0, |next| next.1);
                traveller.way.push((back, beyond));
                traveller.strayed += 1;
                (back, 1)
            };
            let count = &mut self.traffic.passing[counted.0 as usize];
            (*count, traveller.triangle) =
                (count.wrapping_add_signed(change), Some(back.triangle()));
        }
        let found = mesh.triangle_at(to);
        std::mem::replace(&mut traveller.triangle, found) == found
    }

    /// The gates ahead. Where others will come the other way, a disk keeps to the right.
    fn posts(&self, group: &Group, disk: Disk) -> impl Iterator<Item = Posts> {
        let (traveller, radius, size) =
            (&self.travellers[disk], group.wall_radius(disk), group.size);
        traveller.way.iter().rev().map(move |&(gate, _)| {
            let ([right, left], width) = (self.mesh.ends(gate), self.mesh.width(gate));
            let berth = (radius + BERTH * size).min(0.499 * width);
            let oncoming =
                self.mesh.back(gate).map_or(0, |back| self.traffic.passing[back.0 as usize]);
            let lane = f64::from(oncoming).sqrt() * size;
            let wide = (berth + lane).min(0.5 * width + radius).min(0.998 * width - berth);
            [(right, berth), (left, wide)]
                .map(|(post, berth)| (post, berth.min((traveller.end - post).norm())))
        })
    }

    /// About how far a disk has to go in the plane, in sizes.
    fn left(&self, disk: Disk, size: f64) -> f64 {
        let Traveller { at, end, way, sees_end, .. } = &self.travellers[disk];
        // The way by a gate's middle is too long for a disk that is at its end. It may stay short of
        // the last gate for ever, if the end lies on that.
        let by_gates = way.last().filter(|_| !sees_end).map_or(0.0, |&(gate, beyond)| {
            let [right, left] = self.mesh.ends(gate);
            (right - at).closest_approach(left - at) / size + f64::from(beyond)
        });
        by_gates.max((end - at).norm() / size)
    }

    /// Each disk's distance from its goal, along its way if that leads there.
    pub(in crate::strategy) fn distances(
        &self,
        size: f64,
        [x, goal]: [&[Vector<D>]; 2],
    ) -> impl Iterator<Item = f64> + Clone {
        Disk::all(x.len()).map(move |disk| {
            let planned = self.travellers[disk]
                .trouble
                .left_when_leaving
                .unwrap_or_else(|| self.left(disk, size));
            (planned * size).max((goal[disk] - x[disk]).norm())
        })
    }

    /// After a tick of `stride` sizes.
    pub(in crate::strategy) fn follow(&mut self, group: &Group, x: &[Vector<D>], stride: f64) {
        for disk in Disk::all(x.len()) {
            if !self.track(disk, flat(&x[disk])) {
                self.travellers[disk].trouble.stop_waiting();
                self.head_home(group, disk);
            }
        }
        self.clock += stride;
    }

    /// Writes the targets: the end of each way where it is in sight, or else a point `ahead` sizes
    /// along the way. Returns whether all disks see their goals.
    pub(in crate::strategy) fn aim(
        &mut self,
        world: &World,
        group: &Group,
        [x, goal]: [&[Vector<D>]; 2],
        ahead: f64,
    ) -> bool {
        let mut all_in_sight = true;
        for disk in Disk::all(x.len()) {
            let Traveller { at, end, way, trouble, .. } = &self.travellers[disk];
            let known = (way.len() <= FORESIGHT).then_some(*end);
            let is_close = (end - at).norm() < 3.0 * group.size + group.radii[disk];
            let clear = || {
                is_close
                    && way.len() <= 4
                    && world
                        .walls
                        .within(*at, *end, 0.999 * group.wall_radius(disk))
                        .next()
                        .is_none()
                    && world.site.fixed.is_empty()
            };
            let direction = funnel::direction(*at, self.posts(group, disk).take(FORESIGHT), known)
                .filter(|_| !clear());
            let mut target = goal[disk];
            let place = direction.map_or(*end, |direction| {
                // The other coordinates change evenly along the way.
                let left = self.left(disk, group.size);
                let ahead = ahead.min(left.max(0.25 * ahead));
                target = x[disk].toward(target, (ahead / left).min(1.0));
                at + direction * (ahead * group.size)
            });
            (target[0], target[1]) = (place.x, place.y);
            all_in_sight &= direction.is_none() && !trouble.is_waiting();
            self.resolve[disk] = trouble.resolve();
            self.targets[disk] = target;
            self.travellers[disk].sees_end = direction.is_none();
        }
        all_in_sight
    }

    /// The corners of the way that a disk means to take.
    pub(in crate::strategy) fn line(&self, group: &Group, disk: Disk) -> Vec<Flat> {
        let traveller = &self.travellers[disk];
        funnel::taut(traveller.at, self.posts(group, disk), traveller.end)
    }

    pub(in crate::strategy) fn footprint(&self) -> usize {
        let ways = self
            .travellers
            .iter()
            .map(|traveller| size_of::<Traveller>() + size_of_val(&traveller.way[..]));
        3 * self.mesh.gate_count() + ways.sum::<usize>()
    }
}
