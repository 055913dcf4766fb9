//! A pebble graph: one roadmap for a whole crowd, so sparse that robots on different vertices never
//! touch, and a robot on an edge touches no robot on a third vertex. On it, planning for disks is the
//! classic problem of multi-agent path finding.

use pathfinding::prelude::bfs_reach;
use rstar::RTree;
use rstar::primitives::GeomWithData;
use rustc_hash::FxHashMap;

use super::fine_graph::FineGraph;
use super::free_space::FreeSpace;
use super::job::WorkMeter;
use super::problem::Point;
use super::roadmap::{Roadmap, pick_vertices};
use crate::world::Vector2;

/// A crowd's search is given up beyond this many vertices.
const MAX_VERTICES: usize = 100_000;

pub(super) struct PebbleGraph {
    /// Connected, and in the plane.
    pub(super) roadmap: Roadmap,
    pub(super) spacing: f64,
    index: RTree<GeomWithData<[f64; 2], usize>>,
}

impl PebbleGraph {
    fn new(roadmap: Roadmap, spacing: f64) -> Self {
        let entries = roadmap
            .vertices
            .iter()
            .zip(0..)
            .map(|(at, vertex)| GeomWithData::new([at.x, at.y], vertex));
        Self { index: RTree::bulk_load(entries.collect()), roadmap, spacing }
    }

    /// The vertices within `reach` of a point.
    pub(super) fn near(&self, at: Point, reach: f64) -> impl Iterator<Item = usize> {
        self.index.locate_within_distance([at.x, at.y], reach * reach).map(|entry| entry.data)
    }

    /// The grid of the map's cells, each divided as often as the largest robot allows. `None` if there
    /// is no map, or if a cell is too small.
    pub(super) async fn of_cells(space: &FreeSpace<'_>, meter: &WorkMeter) -> Option<Self> {
        let (map, radius) = (space.problem.world.environment.map.as_ref()?, space.scale);
        let spacing = Some(map.cell / (map.cell / (2.0 * radius)).floor())
            .filter(|spacing| spacing.is_finite())?;
        let origin = map.origin.add_scalar(0.5 * (spacing - map.cell));
        let centre =
            |cell: [i64; 2]| origin + Vector2::from(cell.map(|index| index as f64)) * spacing;
        let first = space.problem.robots.iter().find_map(|robot| {
            let cell = <[f64; 2]>::from((robot.start.xy() - origin) / spacing)
                .map(|value| value.round() as i64);
            space.is_clear(robot.start.xy(), centre(cell), radius).then_some(cell)
        })?;
        let (mut roadmap, mut cells) = (Roadmap::default(), vec![first]);
        let mut vertices =
            FxHashMap::from_iter([(first, roadmap.add_vertex(centre(first).push(0.0)))]);
        for from in 0..MAX_VERTICES {
            let Some(&[x, y]) = cells.get(from) else { return Some(Self::new(roadmap, spacing)) };
            for next in [[x + 1, y], [x, y + 1], [x - 1, y], [x, y - 1]] {
                let ends = [[x, y], next].map(centre);
                if vertices.get(&next).is_none_or(|&to| to > from)
                    && space.is_clear(ends[0], ends[1], radius)
                {
                    let to = *vertices.entry(next).or_insert_with(|| {
                        cells.push(next);
                        roadmap.add_vertex(ends[1].push(0.0))
                    });
                    roadmap.join(space, [from, to], ends.map(|end| end.push(0.0)).to_vec());
                }
            }
            meter.spend(2000).await;
        }
        None
    }

    /// A roadmap for any walls, less the edges that pass too near a third vertex. Only the largest
    /// connected part is kept.
    pub(super) async fn of_fine_graph(
        space: &FreeSpace<'_>,
        graph: &FineGraph,
        spacing: f64,
        meter: &WorkMeter,
    ) -> Self {
        let picks = pick_vertices(graph, spacing, meter).await;
        let all = Self::new(Roadmap::on(space, graph, &picks, meter).await, spacing);
        let (vertices, contact) =
            (&all.roadmap.vertices, space.problem.contact(2.0 * graph.radius));
        let mut edges = all.roadmap.edges.clone();
        for (from, edges) in edges.iter_mut().enumerate() {
            edges.retain(|edge| {
                let mut near = all.near(vertices[from], edge.length + contact);
                near.all(|third| {
                    third == from || third == edge.to || edge.avoids(vertices[third], contact)
                })
            });
            meter.spend(3000).await;
        }
        let (mut part, mut is_seen) = (Vec::new(), vec![false; vertices.len()]);
        for first in 0..vertices.len() {
            if !is_seen[first] {
                let reached = Vec::from_iter(bfs_reach(first, |&vertex| {
                    edges[vertex].iter().map(|edge| edge.to)
                }));
                reached.iter().for_each(|&vertex| is_seen[vertex] = true);
                part = std::cmp::max_by_key(part, reached, Vec::len);
            }
        }
        part.sort_unstable();
        let mut roadmap = Roadmap::default();
        for &old in &part {
            let new = roadmap.add_vertex(vertices[old]);
            for edge in edges[old].iter().filter(|edge| edge.to < old) {
                part.binary_search(&edge.to)
                    .into_iter()
                    .for_each(|to| roadmap.join(space, [new, to], edge.points.clone()));
            }
        }
        Self::new(roadmap, spacing)
    }
}
