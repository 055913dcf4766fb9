//! The lengths of the shortest paths from many starts to many goals, for goal assignment.
//!
//! From each start, Dijkstra's algorithm spreads over the navmesh's edges. Each edge keeps the funnel
//! of the first path to reach it, so lengths are those of taut paths and not of a zigzag through
//! midpoints. A path may cross only edges that its disk fits through, but touches the corners that it
//! passes. The lengths are therefore close estimates, and reachability is exact.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::regions::Regions;
use super::{Edge, NavMesh, Vector2};

/// The most edges that all searches together may visit, which takes a few seconds. A goal beyond a
/// search's share gets a lower bound: the distance that the search reached.
const MAX_VISITS: usize = 30_000_000;

/// The taut paths through an edge: all go by `apex`, and fan out between two corners.
#[derive(Clone, Copy)]
struct Funnel {
    apex: Vector2,
    /// The length of the path from the start to `apex`.
    length: f64,
    /// The corners that bound the view from `apex`: the right one and the left one.
    corners: [Vector2; 2],
}

impl Funnel {
    /// The corner that hides a point from the apex, as an index into `corners`.
    fn hiding_corner(&self, point: Vector2) -> Option<usize> {
        let turn = |side: usize| (self.corners[side] - self.apex).perp(&(point - self.apex));
        (turn(0) < 0.0).then_some(0).or((turn(1) > 0.0).then_some(1))
    }

    fn length_to(&self, point: Vector2) -> f64 {
        let via = self.hiding_corner(point).map_or(self.apex, |side| self.corners[side]);
        self.length + (via - self.apex).norm() + (point - via).norm()
    }

    /// The funnel beyond the next edge, given by its right and left endpoints.
    fn through(&self, ends: [Vector2; 2]) -> Self {
        match ends.map(|end| self.hiding_corner(end)) {
            [Some(right), Some(left)] if right == left => {
                let apex = self.corners[right];
                Self { apex, length: self.length + (apex - self.apex).norm(), corners: ends }
            }
            hidden => {
                let corner = |side: usize| hidden[side].map_or(ends[side], |_| self.corners[side]);
                Self { corners: [0, 1].map(corner), ..*self }
            }
        }
    }
}

/// The buffers of a search, which all starts share.
struct Search<'a> {
    mesh: &'a NavMesh,
    goals: &'a [Vector2],
    /// Per triangle: the indices of the goals in it.
    goals_in: Vec<Vec<usize>>,
    /// Per edge: the length of the shortest path found to its midpoint, and that path's funnel.
    best: Vec<Option<(f64, Funnel)>>,
    /// The edges that have an entry in `best`.
    reached: Vec<Edge>,
}

impl Search<'_> {
    /// Writes the length to each goal that it reaches. Returns a lower bound for all other goals.
    fn run(
        &mut self,
        (start, triangle): (Vector2, usize),
        radius: f64,
        max_visits: usize,
        lengths: &mut [f64],
    ) -> f64 {
        self.reached.drain(..).for_each(|edge| self.best[edge.0 as usize] = None);
        // Non-negative floats are ordered as their bits are.
        let mut queue = BinaryHeap::<Reverse<(u64, Edge)>>::new();
        let (mut triangle, mut entry, mut distance) = (triangle, None::<(Edge, Funnel)>, 0.0);
        for _ in 0..max_visits {
            for &index in &self.goals_in[triangle] {
                let goal = self.goals[index];
                let length = entry.map_or((goal - start).norm(), |entry| entry.1.length_to(goal));
                lengths[index] = lengths[index].min(length);
            }
            for edge in NavMesh::edges_of(triangle) {
                let is_open = self.mesh.back(edge).is_some_and(|back| {
                    entry.is_none_or(|entry| entry.0 != back)
                        && self.mesh.width(edge) >= 2.0 * radius
                });
                if !is_open {
                    continue;
                }
                let corners = self.mesh.ends(edge);
                let first = Funnel { apex: start, length: 0.0, corners };
                let funnel = entry.map_or(first, |entry| entry.1.through(corners));
                let length = funnel.length_to((corners[0] + corners[1]) / 2.0);
                let best = &mut self.best[edge.0 as usize];
                self.reached.extend(best.is_none().then_some(edge));
                if best.is_none_or(|best| length < best.0 * (1.0 - 1e-9)) {
                    *best = Some((length, funnel));
                    queue.push(Reverse((length.to_bits(), edge)));
                }
            }
            let next = std::iter::from_fn(|| queue.pop()).find_map(|Reverse((bits, edge))| {
                let best = self.best[edge.0 as usize].filter(|best| best.0.to_bits() == bits)?;
                Some((edge, self.mesh.back(edge)?, best))
            });
            let Some((edge, back, (length, funnel))) = next else { break };
            (triangle, entry, distance) = (back.triangle(), Some((edge, funnel)), length);
        }
        distance
    }
}

impl NavMesh {
    /// A table with a row for each start, given with its disk's radius, and a column for each goal.
    /// An entry is infinite if there is no path.
    pub(crate) fn path_lengths(&self, starts: &[(Vector2, f64)], goals: &[Vector2]) -> Vec<f64> {
        let triangles = Vec::from_iter(goals.iter().map(|&goal| self.triangle_at(goal)));
        let mut search = Search {
            mesh: self,
            goals,
            goals_in: vec![Vec::new(); self.edge_count() / 3],
            best: vec![None; self.edge_count()],
            reached: Vec::new(),
        };
        for (index, triangle) in triangles.iter().enumerate() {
            triangle.inspect(|&triangle| search.goals_in[triangle].push(index));
        }
        let mut table = vec![f64::INFINITY; starts.len() * goals.len()];
        let mut rows = Vec::from_iter(starts.iter().zip(table.chunks_mut(goals.len())));
        rows.sort_by(|a, b| b.0.1.total_cmp(&a.0.1));
        let mut regions = Regions::new(self);
        for (&(start, radius), row) in rows {
            let from = self.triangle_at(start);
            let max_visits = MAX_VISITS / starts.len();
            let bound = from.map_or(0.0, |from| search.run((start, from), radius, max_visits, row));
            for ((length, goal), to) in row.iter_mut().zip(goals).zip(&triangles) {
                if length.is_infinite()
                    && from.zip(*to).is_none_or(|ends| regions.are_connected(radius, ends.into()))
                {
                    *length = bound.max((goal - start).norm());
                }
            }
        }
        table
    }
}

#[cfg(test)]
mod tests {
    use crate::Scene;
    use crate::world::Vector2;

    #[test]
    fn paths_are_taut_and_pass_only_where_the_disk_fits() {
        // A wall along the x axis with a gap from 10 to 10.5, which ends at 28.
        let text = "(arena: (min: (0, -3), max: (30, 3)), disks: [(start: (1, 1), goal: (2, 1))],
            obstacles: [Box(min: (0, -0.1), max: (10, 0)), Box(min: (10.5, -0.1), max: (28, 0))])";
        let scene: Scene = text.parse().unwrap();
        let problem = scene.problem();
        let mesh = problem.world.mesh(&problem.disks.0, &problem.start, &problem.start);
        let starts = [0.2, 0.9, 1.2].map(|radius| (Vector2::new(2.0, 1.5), radius));
        let lengths = mesh.path_lengths(&starts, &[[20.0, 1.5], [2.0, -1.6]].map(Vector2::from));
        let around = |x: f64| 2.0 * (x - 2.0).hypot(1.5) + 0.1;
        for (found, exact) in lengths.iter().zip([18.0, around(10.0), 18.0, around(28.0), 18.0]) {
            assert!((found / exact - 1.0).abs() < 0.01, "{lengths:?}");
        }
        assert_eq!(lengths[5], f64::INFINITY);
    }
}
