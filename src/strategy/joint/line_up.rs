//! Moves a crowd from any positions onto distinct vertices of a pebble graph, one robot at a time.
//!
//! A robot slides straight to a vertex nearby. Robots that are already on the graph make way by
//! shifting along it, so a dense cluster is peeled from the outside in. Run backward, the same moves
//! take a crowd from the graph to its exact goals.

use pathfinding::prelude::bfs;

use super::free_space::FreeSpace;
use super::job::WorkMeter;
use super::pebble_graph::PebbleGraph;
use super::problem::{Move, Point};
use super::roadmap::Edge;

/// How far a robot may slide to a vertex, in the graph's spacings.
const REACH: f64 = 2.0;

struct LineUp<'a> {
    space: &'a FreeSpace<'a>,
    graph: &'a PebbleGraph,
    /// Where the robots are before they get onto the graph.
    points: &'a [Point],
    /// Per robot.
    vertices: Vec<Option<usize>>,
    /// Per vertex: the robot on it, and the robots whose `points` are near it.
    occupants: Vec<Option<usize>>,
    nearby: Vec<Vec<usize>>,
    moves: Vec<Move>,
}

/// Returns the moves, and each robot's vertex after them. `None` if some robot cannot get on.
pub(super) async fn line_up(
    space: &FreeSpace<'_>,
    graph: &PebbleGraph,
    points: &[Point],
    meter: &WorkMeter,
) -> Option<(Vec<Move>, Vec<usize>)> {
    let (roadmap, reach) = (&graph.roadmap, REACH * graph.spacing);
    let longest = roadmap.edges.iter().flatten().map(|edge| edge.length).fold(reach, f64::max);
    let (mut nearby, mut candidates) = (vec![Vec::new(); roadmap.vertices.len()], Vec::new());
    for (robot, &from) in points.iter().enumerate() {
        graph.near(from, longest + 2.0 * space.scale).for_each(|vertex| nearby[vertex].push(robot));
        let is_visible =
            |&vertex: &usize| space.allows(&Move { robot, from, to: roadmap.vertices[vertex] });
        let mut visible = Vec::from_iter(graph.near(from, reach).filter(is_visible));
        let distance = |vertex: usize| (roadmap.vertices[vertex] - from).norm();
        visible.sort_by(|&a, &b| distance(a).total_cmp(&distance(b)).then(a.cmp(&b)));
        candidates.push(visible);
        meter.spend(15_000).await;
    }
    let mut state = LineUp {
        space,
        graph,
        points,
        vertices: vec![None; points.len()],
        occupants: vec![None; roadmap.vertices.len()],
        nearby,
        moves: Vec::new(),
    };
    // Each pass gives the number of nearest vertices to try, and whether others may have to shift.
    // After any success the cheaper passes are tried again.
    let (passes, mut pass) = ([(1, false), (4, false), (4, true), (usize::MAX, true)], 0);
    while state.vertices.contains(&None) {
        let (count, may_shift) = *passes.get(pass)?;
        pass += 1;
        for (robot, candidates) in candidates.iter().enumerate() {
            if state.vertices[robot].is_none() {
                if candidates
                    .iter()
                    .take(count)
                    .any(|&vertex| state.enter(robot, vertex, may_shift))
                {
                    pass = 0;
                }
                meter.spend(if may_shift { 10_000 } else { 2000 }).await;
            }
        }
    }
    Some((state.moves, state.vertices.into_iter().flatten().collect()))
}

impl LineUp<'_> {
    /// The positions of the robots near a vertex that are not on the graph yet, each with its index
    /// and its least distance from a disk of the given radius.
    fn off_graph(&self, vertex: usize, radius: f64) -> impl Iterator<Item = (usize, Point, f64)> {
        let problem = self.space.problem;
        let robots = self.nearby[vertex].iter().filter(|&&robot| self.vertices[robot].is_none());
        robots.map(move |&robot| {
            (robot, self.points[robot], problem.contact(radius + problem.robots[robot].radius))
        })
    }

    /// Tries to slide a robot onto a vertex.
    fn enter(&mut self, robot: usize, vertex: usize, may_shift: bool) -> bool {
        let (problem, vertices) = (self.space.problem, &self.graph.roadmap.vertices);
        let (slide, radius) = (
            Move { robot, from: self.points[robot], to: vertices[vertex] },
            problem.robots[robot].radius,
        );
        if self
            .off_graph(vertex, radius)
            .any(|(other, at, contact)| other != robot && slide.distance_to_point(at) < contact)
        {
            return false;
        }
        let (contact, length) =
            (problem.contact(radius + self.space.scale), (slide.to - slide.from).norm());
        let mut swept = Vec::from_iter(self.graph.near(slide.to, length + contact));
        swept.retain(|&other| slide.distance_to_point(vertices[other]) < contact);
        swept.sort_unstable();
        while let Some(&occupied) = swept.iter().find(|&&other| self.occupants[other].is_some()) {
            if !may_shift || !self.vacate(occupied, &swept) {
                return false;
            }
        }
        self.moves.extend(Move::along(robot, &[slide.from, slide.to]));
        (self.vertices[robot], self.occupants[vertex]) = (Some(vertex), Some(robot));
        true
    }

    /// Frees a vertex by shifting a chain of robots toward the nearest free vertex outside `swept`.
    fn vacate(&mut self, vertex: usize, swept: &[usize]) -> bool {
        let edges = &self.graph.roadmap.edges;
        let this = &*self;
        let open = |&from: &usize| {
            let is_open = move |edge: &&Edge| {
                this.off_graph(from, this.space.scale)
                    .all(|(_, at, contact)| edge.avoids(at, contact))
            };
            edges[from].iter().filter(is_open).map(|edge| edge.to)
        };
        let Some(path) =
            bfs(&vertex, open, |end| this.occupants[*end].is_none() && !swept.contains(end))
        else {
            return false;
        };
        let mut hole = path.len() - 1;
        for index in (0..hole).rev() {
            let Some(robot) = self.occupants[path[index]].take() else { continue };
            for ends in path[index..=hole].windows(2) {
                let edge = edges[ends[0]].iter().filter(|edge| edge.to == ends[1]);
                self.moves.extend(edge.flat_map(|edge| Move::along(robot, &edge.points)));
            }
            (self.vertices[robot], self.occupants[path[hole]], hole) =
                (Some(path[hole]), Some(robot), index);
        }
        true
    }
}
