//! Finds every collision of disks that move in straight lines between samples: with each other, and with
//! the walls. Each disk may have its own sample times.
//!
//! Time is cut into windows of about one sample per disk. In each, sweep and prune finds the pairs whose
//! bounding boxes meet, and such a pair's overlap is found in closed form.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::collision_hints::hints;
use crate::geometry::{Configuration, Group, Vector, with_width};
use crate::strategy::PlacedPaths;
use crate::tick::{seconds, tick_at};
use crate::tree::Disk;
use crate::world::{Overlapping, World};

/// The search ends with the window in which it has found this many.
pub(crate) const MAX_COLLISIONS: usize = 100_000;
/// A summary lists this many.
pub(crate) const MAX_LISTED: usize = 100;

/// Two disks, or a disk and the walls, overlap for a while. Touching is no collision.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Collision {
    /// When the overlap begins, in simulated seconds.
    pub t: f64,
    /// The disks' numbers, from 1: two, or one for a collision with a wall.
    pub disks: Vec<usize>,
    /// When the overlap ends.
    #[serde(skip)]
    pub(crate) until: f64,
    /// How deep it gets.
    #[serde(skip)]
    pub(crate) depth: f64,
}

impl Collision {
    pub(crate) fn involved(&self) -> impl Iterator<Item = Disk> + Clone {
        self.disks.iter().map(|number| Disk::new(number - 1))
    }

    pub(crate) fn is_with_wall(&self) -> bool {
        self.disks.len() == 1
    }

    /// The tick that shows it: the first after its start.
    pub(crate) fn tick(&self) -> u64 {
        let first = tick_at(self.t);
        first + u64::from(self.t > 0.0 && seconds(first) <= self.t)
    }

    /// Such as "2 and 5 collide" or "3 hits a wall", with `name` giving each disk's name.
    pub(crate) fn describe(&self, name: impl Fn(Disk) -> String) -> String {
        let names = Vec::from_iter(self.involved().map(name)).join(" and ");
        format!("{names} {}", if self.is_with_wall() { "hits a wall" } else { "collide" })
    }
}

/// A time, and a disk's position then.
type Sample<const D: usize> = (f64, Vector<D>);

/// The collisions found so far.
#[derive(Clone, Debug, Default)]
pub(crate) struct Collisions {
    /// In order of time.
    pub(crate) list: Vec<Collision>,
    /// For recorded paths: a sentence for each likely cause.
    pub(super) hints: Vec<String>,
    /// The place in `list` of each collision that lasted to the end of the last window. One with the walls
    /// has its disk twice.
    ongoing: FxHashMap<[Disk; 2], usize>,
}

impl Collisions {
    /// Collisions of which none goes on.
    pub(super) fn ended(list: Vec<Collision>) -> Self {
        Self { list, ..Self::default() }
    }

    /// All collisions of recorded paths. `worlds` has each time at which the walls change, from 0 on.
    pub(crate) fn of_paths(paths: &PlacedPaths, group: &Group, worlds: &[(f64, &World)]) -> Self {
        let (count, mut found) = (group.radii.len(), Self::default());
        // Every so many samples, so that the windows are short where the samples are dense.
        let mut bounds = Vec::from_iter(Disk::all(count).flat_map(|disk| paths.times(disk)));
        bounds.sort_unstable_by(f64::total_cmp);
        let changes = worlds.iter().map(|world| world.0).filter(|&time| time <= paths.duration());
        bounds =
            bounds.into_iter().step_by(count).chain(changes).chain([paths.duration()]).collect();
        bounds.sort_unstable_by(f64::total_cmp);
        bounds.dedup();
        bounds.resize(bounds.len().max(2), 0.0);
        with_width!(paths.ends()[0].dimension(), D => {
            let mut window = Window::<D>::new(count);
            for ends in bounds.windows(2) {
                for disk in Disk::all(count) {
                    let samples = &mut window.samples[disk];
                    let mut passed = paths.samples_until(disk, ends[0]);
                    samples.clear();
                    samples.push((ends[0], paths.position(disk, passed, ends[0])));
                    while let Some(sample) = paths.sample(disk, passed).filter(|sample| sample.0 < ends[1]) {
                        samples.push(sample);
                        passed += 1;
                    }
                    samples.push((ends[1], paths.position(disk, passed, ends[1])));
                }
                let (since, world) = worlds[worlds.partition_point(|world| world.0 <= ends[0]) - 1];
                found.add(&mut window, group, world, since == ends[0]);
                if found.list.len() >= MAX_COLLISIONS {
                    break;
                }
            }
        });
        Self { hints: hints(paths, (group, worlds[0].1), &found.list), ..found }
    }

    /// Adds those of one tick, which lasts from the first of `times` to the second.
    pub(super) fn add_tick(
        &mut self,
        (group, world): (&Group, &World),
        times: [f64; 2],
        ends: [&Configuration; 2],
    ) {
        with_width!(ends[0].dimension(), D => {
            let mut window = Window::<D>::new(group.radii.len());
            for (time, x) in times.into_iter().zip(ends) {
                window.samples.iter_mut().zip(x.padded()).for_each(|(samples, at)| samples.push((time, at)));
            }
            self.add(&mut window, group, world, false);
        })
    }

    /// The collisions that have begun by `time`.
    pub(crate) fn until(&self, time: f64) -> &[Collision] {
        &self.list[..self.list.partition_point(|collision| collision.t <= time)]
    }

    /// Adds a window's collisions. With `are_walls_new`, any disk may start deep inside one.
    fn add<const D: usize>(
        &mut self,
        window: &mut Window<D>,
        group: &Group,
        world: &World,
        are_walls_new: bool,
    ) {
        let mut overlaps = Vec::new();
        if world.environment.has_walls() || world.environment.floor.is_some() {
            for disk in Disk::all(window.samples.len()) {
                let is_inside = are_walls_new || self.ongoing.contains_key(&[disk; 2]);
                with_walls(&window.samples[disk], (group, world), disk, is_inside, &mut overlaps);
            }
        }
        window.with_each_other(group, &mut overlaps);
        overlaps.sort_by(|a, b| a.1.span[0].total_cmp(&b.1.span[0]).then(a.0.cmp(&b.0)));
        for (pair @ [a, b], Overlapping { span: [t, until], depth }) in overlaps {
            match self.ongoing.get(&pair).map(|&place| &mut self.list[place]) {
                Some(last) if last.until >= t => {
                    (last.until, last.depth) = (last.until.max(until), last.depth.max(depth))
                }
                _ => {
                    let mut disks = vec![a.index() + 1, b.index() + 1];
                    disks.dedup();
                    self.ongoing.insert(pair, self.list.len());
                    self.list.push(Collision { t, disks, until, depth });
                }
            }
        }
        let end = window.samples[0].last().map_or(0.0, |sample| sample.0);
        self.ongoing.retain(|_, &mut place| self.list[place].until >= end);
    }
}

/// The disks in an overlap, and its span in seconds.
type Found = ([Disk; 2], Overlapping);

/// `part` with its span in seconds, given the times at which its move starts and ends.
fn timed(part: Overlapping, [start, end]: [f64; 2]) -> Overlapping {
    // The end must be exact, so that the next move's overlap continues this one.
    let time = |share: f64| if share == 1.0 { end } else { start + (end - start) * share };
    Overlapping { span: part.span.map(time), ..part }
}

fn with_walls<const D: usize>(
    samples: &[Sample<D>],
    (group, world): (&Group, &World),
    disk: Disk,
    mut may_be_inside: bool,
    found: &mut Vec<Found>,
) {
    for ends in samples.windows(2) {
        let [(start, from), (end, to)] = [ends[0], ends[1]];
        if from != to || may_be_inside {
            let sizes = [group.wall_radius(disk), group.rounding(from)];
            let parts =
                world.overlaps_along([from.as_slice(), to.as_slice()], sizes, may_be_inside);
            may_be_inside = !parts.is_empty();
            found.extend(parts.into_iter().map(|part| ([disk; 2], timed(part, [start, end]))));
        }
    }
}

/// The disks' motion over a span of time.
struct Window<const D: usize> {
    /// Per disk: its samples, from the window's start to its end.
    samples: Vec<Vec<Sample<D>>>,
    /// Each disk's bounding box. They are sorted along the axis of the sweep.
    boxes: Vec<(Disk, [Vector<D>; 2])>,
}

impl<const D: usize> Window<D> {
    fn new(count: usize) -> Self {
        let boxes = Disk::all(count).map(|disk| (disk, [Vector::zeros(); 2])).collect();
        Self { samples: vec![Vec::new(); count], boxes }
    }

    /// Finds the overlaps between disks. It divides the samples' heights by the downwash.
    fn with_each_other(&mut self, group: &Group, found: &mut Vec<Found>) {
        if group.downwash != 1.0 {
            self.samples.iter_mut().flatten().for_each(|sample| sample.1[2] /= group.downwash);
        }
        let union = |[min, max]: [Vector<D>; 2], at: Vector<D>| [min.inf(&at), max.sup(&at)];
        for (disk, corners) in &mut self.boxes {
            let (samples, radius) = (&self.samples[*disk], group.radii[*disk]);
            let [min, max] = samples.iter().map(|sample| sample.1).fold([samples[0].1; 2], union);
            *corners = [min.add_scalar(-radius), max.add_scalar(radius)];
        }
        let [min, max] =
            self.boxes.iter().map(|entry| entry.1[0]).fold([self.boxes[0].1[0]; 2], union);
        let axis = (max - min).imax();
        self.boxes.sort_by(|a, b| a.1[0][axis].total_cmp(&b.1[0][axis]));
        let enough = found.len() + 10 * MAX_COLLISIONS;
        for (place, &(a, [min, max])) in self.boxes.iter().enumerate() {
            let later =
                self.boxes[place + 1..].iter().take_while(|other| other.1[0][axis] < max[axis]);
            for &(b, _) in later.filter(|other| other.1[0] < max && min < other.1[1]) {
                self.with_one_other(group, [a.min(b), a.max(b)], found);
            }
            if found.len() > enough {
                return;
            }
        }
    }

    fn with_one_other(&self, group: &Group, pair: [Disk; 2], found: &mut Vec<Found>) {
        let mut paths = pair.map(|disk| &self.samples[disk][..]);
        let contact = group.radii[pair[0]] + group.radii[pair[1]] - group.rounding(paths[0][0].1);
        let (mut start, mut from) = (paths[0][0].0, paths[0][0].1 - paths[1][0].1);
        while let [[_, next_a, ..], [_, next_b, ..]] = paths {
            let end = next_a.0.min(next_b.0);
            let [a, b] = paths.map(|path| match (path[0], path[1]) {
                (_, (time, at)) if time == end => at,
                ((before, from), (after, to)) => {
                    from + (to - from) * ((end - before) / (after - before))
                }
            });
            found.extend(
                nearer_than(contact, from, a - b).map(|part| (pair, timed(part, [start, end]))),
            );
            paths = paths.map(|path| &path[usize::from(path[1].0 == end)..]);
            (start, from) = (end, a - b);
        }
    }
}

/// The part of a straight move in which a point is nearer than `contact` to the origin.
fn nearer_than<const D: usize>(
    contact: f64,
    from: Vector<D>,
    to: Vector<D>,
) -> Option<Overlapping> {
    let (along, is_inside) = (to - from, |at: Vector<D>| at.norm() < contact);
    let length = along.norm();
    // How far along the line its nearest point to the origin is.
    let foot = if length > 0.0 { -from.dot(&along) / length / length } else { 0.0 };
    let nearest = (from + along * foot.clamp(0.0, 1.0)).norm().min(from.norm()).min(to.norm());
    (nearest < contact).then(|| {
        let half =
            (contact * contact - (from + along * foot).norm_squared()).max(0.0).sqrt() / length;
        let start = if is_inside(from) { 0.0 } else { (foot - half).clamp(0.0, 1.0) };
        let end = if is_inside(to) { 1.0 } else { (foot + half).clamp(0.0, 1.0) };
        Overlapping { span: [start, end], depth: contact - nearest }
    })
}
