//! Roadmaps: the sparse graphs on which the robots move during a search, drawn from a fine graph.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::fine_graph::{FineGraph, OPEN_CLEARANCE};
use super::free_space::FreeSpace;
use super::job::WorkMeter;
use super::problem::Point;
use crate::geometry::VectorExt;
use crate::world::Vector2;

/// Clearances that differ by less than this many pitches count as equal when vertices are picked.
const CLEARANCE_STEP: f64 = 0.12;
/// Costs are integer multiples of this fraction of the problem's scale.
const COST_UNIT: f64 = 0.125;

/// Where a robot is once it has left the searched region: out of everyone's way.
pub(super) const OUTSIDE: Point = Point::new(1e100, 0.0, 0.0);

#[derive(Clone)]
pub(super) struct Edge {
    pub(super) to: usize,
    pub(super) length: f64,
    /// The length as an integer of at least 1.
    pub(super) cost: u32,
    /// The polyline that the robot follows, with both ends.
    pub(super) points: Vec<Point>,
}

impl Edge {
    /// Whether the polyline stays at least `contact` from a point.
    #[inline]
    pub(super) fn avoids(&self, point: Point, contact: f64) -> bool {
        self.points
            .windows(2)
            .all(|ends| (ends[0] - point).closest_approach(ends[1] - point) >= contact)
    }
}

/// An undirected graph: each edge is listed at both of its ends.
#[derive(Clone, Default)]
pub(super) struct Roadmap {
    pub(super) vertices: Vec<Point>,
    pub(super) edges: Vec<Vec<Edge>>,
}

/// Picks nodes that are at least `spacing` apart. The greatest clearance goes first, which picks the
/// junctions. Among equals the nearest to those already picked goes first, which packs lanes tightly.
/// In a graph that hugs the walls the least clearance goes first, which picks the corners, and
/// each wall of a lane gets its own row of vertices.
pub(super) async fn pick_vertices(graph: &FineGraph, spacing: f64, meter: &WorkMeter) -> Vec<u32> {
    let (nodes, count) = (&graph.nodes, graph.lattice_count());
    let rank = |node: usize| {
        let clearance = (nodes[node].clearance / graph.pitch).min(OPEN_CLEARANCE);
        match graph.hugs_walls {
            true => (clearance / CLEARANCE_STEP).ceil() as i32,
            false => -((clearance / CLEARANCE_STEP) as i32),
        }
    };
    // Per node: the distance to the nearest picked one. Non-negative floats are ordered as their bits.
    let mut gaps = vec![f64::INFINITY; count];
    let entry = |node: usize, gap: f64| Reverse((rank(node), gap.to_bits(), node as u32));
    let mut queue = BinaryHeap::from_iter((0..count).map(|node| entry(node, f64::INFINITY)));
    let (mut picked, mut pending) = (Vec::new(), Vec::new());
    while let Some(Reverse((_, gap, pick))) = queue.pop() {
        let mut work = 60;
        if gap == gaps[pick as usize].to_bits() && gaps[pick as usize] >= spacing {
            picked.push(pick);
            gaps[pick as usize] = 0.0;
            pending.push(pick as usize);
        }
        while let Some(node) = pending.pop() {
            for next in nodes[node]
                .neighbours
                .iter()
                .map(|&next| next as usize)
                .filter(|&next| next < count)
            {
                let gap = (nodes[next].at - nodes[pick as usize].at).norm();
                let is_opposite = nodes[next]
                    .wall_cosine(&nodes[pick as usize])
                    .is_some_and(|cosine| cosine < 0.0);
                if gap < gaps[next].min(spacing + 3.0 * graph.pitch) && !is_opposite {
                    gaps[next] = gap;
                    pending.push(next);
                    queue.extend((gap >= spacing).then(|| entry(next, gap)));
                }
            }
            work += 100;
        }
        meter.spend(work).await;
    }
    picked
}

/// Drops each corner of a path that the disk can cut.
fn straightened(space: &FreeSpace<'_>, radius: f64, path: &[Vector2]) -> Vec<Point> {
    let (mut corners, mut last) = (vec![0], 0);
    while last + 1 < path.len() {
        let is_visible = |next: &usize| space.is_clear(path[last], path[*next], radius);
        last = (last + 2..path.len()).rev().find(is_visible).unwrap_or(last + 1);
        corners.push(last);
    }
    corners.into_iter().map(|corner| path[corner].push(0.0)).collect()
}

impl Roadmap {
    /// The roadmap in the plane on the given nodes, which must differ. Two vertices are joined if their
    /// Voronoi cells in the fine graph touch.
    pub(super) async fn on(
        space: &FreeSpace<'_>,
        graph: &FineGraph,
        vertices: &[u32],
        meter: &WorkMeter,
    ) -> Self {
        let nodes = &graph.nodes;
        let length = |a: usize, b: usize| (nodes[a].at - nodes[b].at).norm() + 1e-6 * graph.pitch;
        // Per node: the distance to the nearest vertex, that vertex, and the next node toward it.
        let mut cells = vec![(f64::INFINITY, usize::MAX, usize::MAX); nodes.len()];
        let mut queue = BinaryHeap::new();
        for (vertex, &node) in vertices.iter().enumerate() {
            cells[node as usize] = (0.0, vertex, usize::MAX);
            queue.push(Reverse((0, node as usize)));
        }
        // For each two vertices, the shortest path that crosses from one's cell into the other's.
        let mut crossings = BTreeMap::<[usize; 2], (f64, [usize; 2])>::new();
        while let Some(Reverse((bits, node))) = queue.pop() {
            let (distance, vertex, _) = cells[node];
            if bits != distance.to_bits() {
                continue;
            }
            for next in nodes[node].neighbours.iter().map(|&next| next as usize) {
                let (through, (known, other, _)) = (distance + length(node, next), cells[next]);
                if through < known {
                    cells[next] = (through, vertex, node);
                    queue.push(Reverse((through.to_bits(), next)));
                } else if other != vertex && known <= distance {
                    let (key, crossing) =
                        ([vertex.min(other), vertex.max(other)], (through + known, [node, next]));
                    let best = crossings.entry(key).or_insert(crossing);
                    if crossing.0 < best.0 {
                        *best = crossing;
                    }
                }
            }
            meter.spend(300).await;
        }
        let mut roadmap = Self::default();
        vertices.iter().for_each(|&node| _ = roadmap.add_vertex(nodes[node as usize].at.push(0.0)));
        for (_, ends) in crossings.into_values() {
            let [mut path, rest] = ends.map(|end| {
                let toward_vertex =
                    |&node: &usize| Some(cells[node].2).filter(|&next| next != usize::MAX);
                Vec::from_iter(
                    std::iter::successors(Some(end), toward_vertex).map(|node| nodes[node].at),
                )
            });
            path.reverse();
            path.extend(rest);
            roadmap.join(
                space,
                ends.map(|end| cells[end].1),
                straightened(space, graph.radius, &path),
            );
            meter.spend(1500).await;
        }
        if graph.hugs_walls {
            roadmap.join_along_walls(space, graph, vertices, meter).await;
        }
        roadmap
    }

    /// Joins successive vertices beside a straight wall. In a tight lane, the cell of a vertex on the
    /// other side can come between theirs.
    async fn join_along_walls(
        &mut self,
        space: &FreeSpace<'_>,
        graph: &FineGraph,
        vertices: &[u32],
        meter: &WorkMeter,
    ) {
        let node = |vertex: usize| &graph.nodes[vertices[vertex] as usize];
        for a in (0..vertices.len()).filter(|&a| node(a).normal.is_some()) {
            for b in 0..a {
                if (node(a).at - node(b).at).norm() < 3.9 * graph.pitch
                    && node(a).wall_cosine(node(b)).is_some_and(|cosine| cosine > 0.99)
                    && self.edges[a].iter().all(|edge| edge.to != b)
                    && space.is_clear(node(a).at, node(b).at, graph.radius)
                {
                    self.join(space, [a, b], vec![self.vertices[a], self.vertices[b]]);
                }
            }
            meter.spend(1000 + 5 * a).await;
        }
    }

    pub(super) fn add_vertex(&mut self, at: Point) -> usize {
        self.vertices.push(at);
        self.edges.push(Vec::new());
        self.vertices.len() - 1
    }

    pub(super) fn join(&mut self, space: &FreeSpace<'_>, [a, b]: [usize; 2], points: Vec<Point>) {
        let length: f64 = points.windows(2).map(|ends| (ends[1] - ends[0]).norm()).sum();
        let cost = (length / (COST_UNIT * space.scale)).round().max(1.0) as u32;
        self.edges[b].push(Edge {
            to: a,
            length,
            cost,
            points: points.iter().rev().copied().collect(),
        });
        self.edges[a].push(Edge { to: b, length, cost, points });
    }

    /// Copies a planar roadmap to each of some ascending heights, and joins the copies vertically.
    /// Vertex `v` at height `k` gets the index `k * count + v`.
    pub(super) fn stacked(&self, space: &FreeSpace<'_>, radius: f64, heights: &[f64]) -> Self {
        let (mut stack, count) = (Self::default(), self.vertices.len());
        for (layer, &height) in heights.iter().enumerate() {
            let raised = |point: &Point| point.xy().push(height);
            for (vertex, edges) in self.vertices.iter().zip(&self.edges) {
                let new = stack.add_vertex(raised(vertex));
                let earlier = edges.iter().filter(|edge| layer * count + edge.to < new);
                let level = earlier.map(|edge| {
                    (layer * count + edge.to, edge.points.iter().map(raised).collect())
                });
                let down = new
                    .checked_sub(count)
                    .map(|below| (below, vec![raised(vertex), stack.vertices[below]]));
                for (to, points) in level.chain(down) {
                    let points: Vec<Point> = points;
                    if points.windows(2).all(|ends| space.misses_balls(ends[0], ends[1], radius)) {
                        stack.join(space, [new, to], points);
                    }
                }
            }
        }
        stack
    }

    /// The cost of the cheapest path from every vertex to `goal`. It is `u32::MAX` if there is none.
    pub(super) fn costs_to(&self, goal: usize) -> Vec<u32> {
        let mut costs = vec![u32::MAX; self.vertices.len()];
        let mut queue = BinaryHeap::from([Reverse((0, goal))]);
        while let Some(Reverse((cost, vertex))) = queue.pop() {
            if cost < costs[vertex] {
                costs[vertex] = cost;
                queue.extend(
                    self.edges[vertex].iter().map(|edge| Reverse((cost + edge.cost, edge.to))),
                );
            }
        }
        costs
    }
}
