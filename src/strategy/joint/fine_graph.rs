//! The fine graph: a dense sample of the positions that a disk of one radius can reach.
//!
//! It is a square lattice that is bent to fit the walls. A lattice point moves onto the medial axis
//! (the centre line between two walls) or onto the boundary of the reachable space, if one of them
//! passes nearby. So the graph follows lanes of any direction, even if they are barely wide enough.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::free_space::FreeSpace;
use super::job::WorkMeter;
use crate::world::Vector2;

/// How far a lattice point may be moved, in pitches. It exceeds half of a cell's diagonal.
const MAX_SHIFT: f64 = 0.75;
/// The clearance of the points on the boundary, in pitches.
const BOUNDARY_CLEARANCE: f64 = 0.07;
/// With more clearance than this, in pitches, a point is left where it is.
pub(super) const OPEN_CLEARANCE: f64 = 3.0;

type Cell = [i64; 2];

/// How a fine graph samples the free space.
#[derive(Clone, Copy)]
pub(super) struct Sampling {
    /// The side of a lattice cell.
    pub(super) pitch: f64,
    /// Whether the boundary goes before the medial axis. That finds the tightest places to pass and to
    /// wait, but makes for less natural paths.
    pub(super) hugs_walls: bool,
}

pub(super) struct Node {
    pub(super) at: Vector2,
    /// From the disk's surface to the nearest wall.
    pub(super) clearance: f64,
    /// In a graph that hugs the walls: the direction away from the one wall that it is beside.
    pub(super) normal: Option<Vector2>,
    pub(super) neighbours: Vec<u32>,
}

impl Node {
    /// The cosine of the angle between the walls that two nodes are beside, if both are beside one.
    pub(super) fn wall_cosine(&self, other: &Self) -> Option<f64> {
        Some(self.normal?.dot(&other.normal?))
    }
}

pub(super) struct FineGraph {
    pub(super) radius: f64,
    pub(super) pitch: f64,
    pub(super) hugs_walls: bool,
    pub(super) nodes: Vec<Node>,
    /// The node of each lattice cell that has been reached.
    cells: FxHashMap<Cell, u32>,
    /// Whether it covers everything that the disk can reach from the seeds.
    pub(super) is_complete: bool,
}

/// Where a graph stops growing.
#[derive(Clone, Copy)]
pub(super) enum Limit<'a> {
    Nodes(usize),
    /// At the edge of the region of another graph with the same pitch.
    Within(&'a FineGraph),
}

/// The cells within `reach` of one.
fn block([x, y]: Cell, reach: i64) -> impl Iterator<Item = Cell> {
    (-reach..=reach).flat_map(move |dx| (-reach..=reach).map(move |dy| [x + dx, y + dy]))
}

impl FineGraph {
    /// Grows the graph outward from the seeds, nearest cells first.
    pub(super) async fn grow(
        space: &FreeSpace<'_>,
        (radius, Sampling { pitch, hugs_walls }): (f64, Sampling),
        seeds: &[Vector2],
        limit: Limit<'_>,
        meter: &WorkMeter,
    ) -> Self {
        let mut graph = Self {
            radius,
            pitch,
            hugs_walls,
            nodes: Vec::new(),
            cells: FxHashMap::default(),
            is_complete: true,
        };
        // Each cell's point and clearance, if it has one.
        let mut points = FxHashMap::<Cell, Option<(Vector2, f64)>>::default();
        // The distance from the seeds, a cell, and the reached point that leads to it.
        let mut queue = BinaryHeap::<Reverse<(u64, Cell, [u64; 2])>>::new();
        for &seed in seeds {
            let from = [seed.x, seed.y].map(f64::to_bits);
            queue.extend(block(graph.cell_of(seed), 2).map(|cell| Reverse((0, cell, from))));
        }
        while let Some(Reverse((depth, cell, from))) = queue.pop() {
            if graph.cells.contains_key(&cell) {
                continue;
            }
            let point = *points.entry(cell).or_insert_with(|| graph.point_of(space, cell));
            let from = Vector2::from(from.map(f64::from_bits));
            meter.spend(300).await;
            let Some((at, clearance)) = point else { continue };
            if clearance < (at - from).norm() && !space.is_clear(from, at, radius) {
                continue;
            }
            match limit {
                Limit::Nodes(most) if graph.nodes.len() >= most => {
                    graph.is_complete = false;
                    break;
                }
                Limit::Within(other) if !other.is_complete && !other.cells.contains_key(&cell) => {
                    graph.is_complete = false;
                    continue;
                }
                _ => {}
            }
            let node = graph.add(space, (at, clearance), block(cell, 1));
            graph.cells.insert(cell, node);
            for next in block(cell, 1).filter(|next| !graph.cells.contains_key(next)) {
                let step = if next[0] == cell[0] || next[1] == cell[1] { 10 } else { 14 };
                queue.push(Reverse((depth + step, next, [at.x, at.y].map(f64::to_bits))));
            }
            meter.spend(2500).await;
        }
        graph
    }

    fn cell_of(&self, at: Vector2) -> Cell {
        [at.x, at.y].map(|value| (value / self.pitch).round() as i64)
    }

    /// A cell's point and its clearance. `None` if the disk fits nowhere near.
    fn point_of(&self, space: &FreeSpace<'_>, cell: Cell) -> Option<(Vector2, f64)> {
        let centre = Vector2::from(cell.map(|index| index as f64 * self.pitch));
        let (least, max_shift) = (space.wall_distance(self.radius), MAX_SHIFT * self.pitch);
        let (away, distance) = space.nearest(centre);
        if distance - least > OPEN_CLEARANCE * self.pitch {
            return Some((centre, distance - least));
        } else if self.hugs_walls
            && let Some(point) = self.boundary_point(space, centre)
        {
            return Some(point);
        } else if distance + max_shift < least {
            return None;
        }
        // Go straight away from the nearest wall. If another wall becomes the nearest, the medial
        // axis has been crossed, and Newton's method finds where.
        let (mut shift, mut is_medial) = (max_shift, false);
        for _ in 0..4 {
            let (other, reached) = space.nearest(centre + away * shift);
            let (shortfall, slope) = (distance + shift - reached, 1.0 - away.dot(&other));
            if shortfall < 1e-9 * self.pitch || slope < 0.5 {
                break;
            }
            (shift, is_medial) = (shift - shortfall / slope, true);
        }
        if !is_medial {
            let to_boundary = least + BOUNDARY_CLEARANCE * self.pitch - distance;
            shift = if to_boundary > -0.25 * self.pitch { to_boundary } else { 0.0 };
        }
        let at = centre + away * shift;
        Some((at, space.nearest(at).1 - least)).filter(|point| point.1 >= 0.0)
    }

    /// The point of the boundary near `centre`, if there is one. Up to three walls move it in turn, so it
    /// reaches into corners. A point in a corner counts as having no clearance.
    fn boundary_point(&self, space: &FreeSpace<'_>, centre: Vector2) -> Option<(Vector2, f64)> {
        let (clearance, mut at) = (BOUNDARY_CLEARANCE * self.pitch, centre);
        let wanted = space.wall_distance(self.radius) + clearance;
        for shifts in 0..4 {
            let (away, distance) = space.nearest(at);
            let shift = wanted - distance;
            if shifts > 0 && shift < 0.2 * clearance {
                return Some((at, if shifts > 1 { 0.0 } else { 0.8 * clearance }));
            }
            // The range is over a pitch wide, so that every stretch of the boundary gets points.
            (-0.3 * self.pitch..1.05 * self.pitch).contains(&shift).then_some(())?;
            at += away * shift;
        }
        None
    }

    /// Adds a node, and joins it to those in `cells` that the disk can slide to.
    fn add(
        &mut self,
        space: &FreeSpace<'_>,
        (at, clearance): (Vector2, f64),
        cells: impl Iterator<Item = Cell>,
    ) -> u32 {
        let mut neighbours =
            Vec::from_iter(cells.filter_map(|cell| self.cells.get(&cell).copied()));
        neighbours.retain(|&other| {
            let other = &self.nodes[other as usize];
            clearance + other.clearance > (other.at - at).norm()
                || space.is_clear(at, other.at, self.radius)
        });
        let node = self.nodes.len() as u32;
        neighbours.iter().for_each(|&other| self.nodes[other as usize].neighbours.push(node));
        let is_beside_wall = clearance > 0.0 && clearance < BOUNDARY_CLEARANCE * self.pitch;
        let normal = (self.hugs_walls && is_beside_wall).then(|| space.nearest(at).0);
        self.nodes.push(Node { at, clearance, normal, neighbours });
        node
    }

    /// Adds a node at an exact position, such as a start or a goal. It has no neighbours if it is
    /// outside the graph's region.
    pub(super) fn attach(&mut self, space: &FreeSpace<'_>, at: Vector2) -> u32 {
        self.add(space, (at, 0.0), block(self.cell_of(at), 2))
    }

    /// The number of nodes that belong to lattice cells. Attached nodes come after them.
    pub(super) fn lattice_count(&self) -> usize {
        self.cells.len()
    }

    /// The node at which a path leaves the graph's region.
    pub(super) fn exit_of(&self, path: &[Vector2]) -> Option<u32> {
        /// The path has left once it has had no node beside it for this many pitches. A shorter gap is
        /// only a standing disk.
        const MAX_GAP: usize = 10;
        let samples = path.windows(2).flat_map(|ends| {
            let count = ((ends[1] - ends[0]).norm() / self.pitch).ceil();
            (0..=count as usize).map(move |k| ends[0].lerp(&ends[1], k as f64 / count.max(1.0)))
        });
        let (mut exit, mut gap) = (None, 0);
        for at in samples {
            let distance = |node: &u32| (self.nodes[*node as usize].at - at).norm();
            let near = block(self.cell_of(at), 1).filter_map(|cell| self.cells.get(&cell).copied());
            match near.min_by(|a, b| distance(a).total_cmp(&distance(b))) {
                Some(node) => (exit, gap) = (Some(node), 0),
                None if gap < MAX_GAP => gap += 1,
                None => break,
            }
        }
        exit
    }
}
