//! Deadlock recovery. A stuck disk replans around the blockage, or backs off and waits, or makes
//! parked disks move aside. Seeded random choices keep two disks from mirroring each other for
//! ever.
//!
//! Lengths are in mean radii, and times are distances at full speed.

use super::super::neighbours::Pair;
use super::PlannedPaths;
use crate::geometry::{Group, VectorExt};
use crate::tree::Disk;
use crate::world::{Edge, Vector2, World};

/// A disk's progress is looked at about this often. It is stuck if it has gained less than
/// `PROGRESS`, and counts as free again once it has gained `RECOVERY`.
const PAUSE: f64 = 7.0;
const PROGRESS: f64 = 1.0;
const RECOVERY: f64 = 4.0;
/// The chances of what a stuck disk does. Otherwise it presses on.
const GO_ROUND: f64 = 0.5;
const CLEAR_THE_WAY: f64 = 0.4;
/// What a edge that it was stuck at costs, for each failure, and how many it remembers.
const AVOIDANCE_PENALTY: f64 = 3.0;
const MAX_AVOIDED: usize = 24;
/// How far it backs off: at first, and more for each failure.
const RANGE: [f64; 2] = [4.0, 1.6];
/// After so many relapses it leaves a lane with its neighbours, for a place this far away at most.
const RELAPSES: u32 = 5;
const FARTHEST_BAY: f64 = 100.0;
/// How long a parked disk stays away for another.
const LONGEST_WAIT: f64 = 70.0;
/// The share of its preferred that a parked disk presses with, so that others can push past.
const YIELDING: f64 = 0.3;

#[derive(Clone, Copy)]
pub(in crate::strategy) struct Context<'a> {
    pub(in crate::strategy) world: &'a World,
    pub(in crate::strategy) near: &'a [Pair],
}

impl Context<'_> {
    /// Those near a disk that can move.
    fn neighbours(self, disk: Disk) -> impl Iterator<Item = Disk> {
        let pairs = self.near.iter().filter(move |pair| pair.disks.contains(&disk));
        pairs
            .map(move |pair| pair.disks[usize::from(pair.disks[0] == disk)])
            .filter(move |&other| !self.world.is_fixed(other))
    }
}

#[derive(Clone, Default)]
pub(super) struct RecoveryState {
    /// When its progress is looked at next, and what it had left at the last look.
    next_look: f64,
    left: f64,
    /// How often it has been stuck since it last got on, and what it had left then.
    failures: u32,
    left_at_failure: f64,
    /// How often it has been stuck for long, or after it was first home. Two that must trade places in a lane
    /// each get home by turns, and only this count tells that they are stuck.
    relapses: u32,
    pub(super) avoided: Vec<(Edge, f64)>,
    /// While it backs off: how far it was from its goal, and for whom it waits, if anyone.
    pub(super) left_when_leaving: Option<f64>,
    waits_for: Option<(Disk, f64)>,
    has_been_home: bool,
}

impl RecoveryState {
    pub(super) fn is_waiting(&self) -> bool {
        self.left_when_leaving.is_some()
    }

    pub(super) fn stop_waiting(&mut self) {
        (self.left_when_leaving, self.waits_for, self.left) = (None, None, f64::INFINITY);
    }

    pub(super) fn priority_weight(&self) -> f64 {
        if self.has_been_home && self.failures == 0 && !self.is_waiting() { YIELDING } else { 1.0 }
    }
}

impl<const D: usize> PlannedPaths<D> {
    pub(in crate::strategy) fn recover(&mut self, group: &Group, context: Context<'_>) {
        for disk in Disk::all(self.followers.len()) {
            if self.clock >= self.followers[disk].recovery.next_look {
                self.look_at(group, disk, context);
            }
        }
    }

    fn look_at(&mut self, group: &Group, disk: Disk, context: Context<'_>) {
        let (left, pause) =
            (self.left(disk, group.mean_radius), PAUSE * (0.75 + 0.5 * self.random.unit()));
        let is_first = self.followers[disk].recovery.next_look == 0.0;
        self.followers[disk].recovery.next_look = self.clock + pause;
        if self.followers[disk].recovery.is_waiting() {
            let busy = |(other, until): (Disk, f64)| {
                self.clock < until && self.followers[other].recovery.failures > 0
            };
            if !self.followers[disk].recovery.waits_for.is_some_and(busy) {
                self.followers[disk].recovery.stop_waiting();
                self.plan_to_goal(group, disk);
            }
            return;
        }
        let recovery = &mut self.followers[disk].recovery;
        let before = std::mem::replace(&mut recovery.left, left);
        if left < 0.5 || left < recovery.left_at_failure - RECOVERY {
            recovery.failures = 0;
        }
        recovery.has_been_home |= left < 0.5;
        // One that is being pushed from its goal is not stuck, until that stops.
        let is_pushed = recovery.has_been_home && left > before + 0.2;
        if is_first || left < 0.5 || is_pushed || before - left > PROGRESS.min(0.2 * before) {
            return;
        }
        if recovery.failures == 0 {
            recovery.left_at_failure = left;
        }
        recovery.failures += 1;
        recovery.relapses += u32::from(recovery.has_been_home || recovery.failures > RELAPSES);
        let (failures, draw) = (f64::from(recovery.failures), self.random.unit());
        if recovery.relapses >= RELAPSES {
            recovery.relapses = 0;
            self.pull_out(group, disk, context);
        } else if draw < GO_ROUND {
            self.go_round(group, disk, failures);
        } else if draw < GO_ROUND + CLEAR_THE_WAY {
            self.clear_the_way(group, disk, failures, context);
        }
    }

    /// Makes the next edges dear, and looks for a way again.
    fn go_round(&mut self, group: &Group, disk: Disk, failures: f64) {
        let follower = &mut self.followers[disk];
        let avoided = &mut follower.recovery.avoided;
        avoided.extend(
            follower
                .corridor
                .iter()
                .rev()
                .take(3)
                .map(|step| (step.0, AVOIDANCE_PENALTY * failures.min(6.0))),
        );
        avoided.drain(..avoided.len().saturating_sub(MAX_AVOIDED));
        self.plan_to_goal(group, disk);
        let left = self.left(disk, group.mean_radius);
        self.followers[disk].recovery.left = left;
    }

    /// The disk backs off for a moment. Those parked ahead of it leave until it has passed.
    fn clear_the_way(&mut self, group: &Group, disk: Disk, failures: f64, context: Context<'_>) {
        let (line, at) = (self.line(group, disk), self.followers[disk].at);
        let range = (RANGE[0] + RANGE[1] * failures.min(10.0)) * group.mean_radius
            + 2.0 * group.radii[disk];
        for other in context.neighbours(disk) {
            let follower = &self.followers[other];
            let reach = group.radii[disk] + group.radii[other] + 0.5 * group.mean_radius;
            let is_parked = follower.recovery.has_been_home && !follower.recovery.is_waiting();
            let ahead = (follower.at - at).dot(&(line[1] - at)) > 0.0
                && distance_to(&line, follower.at) < reach;
            if is_parked
                && ahead
                && self.back_off(group, other, &line, (follower.at, range), context)
            {
                self.followers[other].recovery.waits_for = Some((disk, self.clock + LONGEST_WAIT));
                self.followers[other].recovery.next_look = self.clock + PAUSE;
            }
        }
        if self.back_off(group, disk, &line, (at, range), context) {
            let corridor = self.left(disk, group.mean_radius);
            self.followers[disk].recovery.next_look =
                self.clock + corridor * 0.8 * (1.0 + self.random.unit());
        }
    }

    /// A disk in a lane and its neighbours there go out to the nearest place with room to pass. Those
    /// whose goals lie deepest return first.
    fn pull_out(&mut self, group: &Group, disk: Disk, context: Context<'_>) {
        let (room, at) = (3.0 * group.radii[disk] + group.mean_radius, self.followers[disk].at);
        let is_roomy = |place: Vector2| {
            context.world.distance(place.as_slice(), place.as_slice(), room) >= room
        };
        let start = self.followers[disk].triangle.filter(|_| !is_roomy(at));
        let search = self.search(group, disk, FARTHEST_BAY * group.mean_radius);
        let Some(bay) = start.and_then(|start| search.nearest((at, start), is_roomy)) else {
            return;
        };
        let mut party = Vec::from_iter(context.neighbours(disk).chain([disk]));
        party.retain(|&other| {
            !is_roomy(self.followers[other].at)
                && self.back_off(group, other, &[at, bay], (bay, room), context)
        });
        let depth = |other: &Disk| (self.followers[*other].goal - bay).norm();
        party.sort_by(|a, b| depth(b).total_cmp(&depth(a)));
        let corridor =
            party.iter().map(|&other| self.left(other, group.mean_radius)).fold(0.0, f64::max);
        for (turn, other) in (2..).zip(party) {
            let recovery = &mut self.followers[other].recovery;
            (recovery.next_look, recovery.waits_for) =
                (self.clock + 1.3 * corridor + PAUSE * f64::from(turn), None);
            recovery.avoided.clear();
        }
    }

    /// Sends a disk to a free place within `range` of `center`, well off `line`. Returns whether there was one.
    fn back_off(
        &mut self,
        group: &Group,
        disk: Disk,
        line: &[Vector2],
        (center, range): (Vector2, f64),
        context: Context<'_>,
    ) -> bool {
        const TRIES: usize = 16;
        let (at, radius, mut best) = (self.followers[disk].at, group.wall_radius(disk), None);
        let reach = range + 2.0 * (center - at).norm();
        for _ in 0..TRIES {
            let place = center + Vector2::from_fn(|_, _| 2.0 * self.random.unit() - 1.0) * range;
            let point = [place.x, place.y];
            let room =
                context.world.distance(&point, &point, 3.0 * radius + group.mean_radius) - radius;
            let triangle = self.mesh.triangle_at(place).filter(|_| {
                room > 0.1 * group.mean_radius && context.world.part_at(place).is_none()
            });
            let Some(corridor) = triangle
                .and_then(|triangle| self.find(group, disk, (place, triangle), 1.5 * reach))
            else {
                continue;
            };
            let length = corridor
                .last()
                .map_or(0.0, |step| f64::from(step.1) * group.mean_radius)
                .max((place - at).norm());
            let score = distance_to(line, place).min(2.0 * radius + 2.0 * group.mean_radius)
                + 0.3 * room
                - 0.1 * length;
            if length < 2.0 * reach && best.as_ref().is_none_or(|(most, _, _)| score > *most) {
                best = Some((score, place, corridor));
            }
        }
        let Some((_, place, corridor)) = best else { return false };
        self.followers[disk].recovery.left_when_leaving = Some(self.left(disk, group.mean_radius));
        self.set_corridor(disk, place, corridor);
        true
    }
}

fn distance_to(line: &[Vector2], point: Vector2) -> f64 {
    line.windows(2)
        .map(|ends| (ends[0] - point).closest_approach(ends[1] - point))
        .fold(f64::INFINITY, f64::min)
}
