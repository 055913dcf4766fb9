//! A* search on the navmesh. The cost is path length plus penalties for oncoming traffic and
//! narrow passages.

use pathfinding::prelude::astar;

use crate::geometry::VectorExt;
use crate::world::{Edge, NavMesh, Vector2};

/// Costs are integer multiples of this length, in mean radii.
const UNIT: f64 = 1.0 / 64.0;
/// Penalties are in mean radii. This one is per oncoming disk at an edge that is one lane wide, and
/// falls with the square of the number of lanes.
const ONCOMING: f64 = 0.5;
/// Where two disks cannot pass: per oncoming disk, up to three, and per goal just beyond the edge.
const HEAD_ON: f64 = 1.5;
const PARKED: f64 = 3.0;
/// For an edge that the disk barely fits through.
const SQUEEZE: f64 = 20.0;
/// The heuristic's weight. A path between edge midpoints zigzags, so it exceeds the straight
/// distance.
const HEURISTIC_WEIGHT: f64 = 1.1;
/// For speed, the weight grows by up to the first value as the distance grows to the second, in
/// mean radii.
const EXTRA_WEIGHT: [f64; 2] = [0.4, 600.0];

/// The edges still to cross, the next one last, each with the length of the path beyond it.
pub(super) type Corridor = Vec<(Edge, f32)>;

/// How the disks' planned paths use the navmesh.
#[derive(Clone)]
pub(super) struct Traffic {
    /// Per edge: how many disks have yet to cross it.
    pub(super) passing: Vec<u16>,
    /// Per triangle: how many goals lie in it.
    pub(super) goals: Vec<u16>,
}

pub(super) struct Search<'a> {
    pub(super) mesh: &'a NavMesh,
    pub(super) traffic: &'a Traffic,
    pub(super) mean_radius: f64,
    pub(super) radius: f64,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Start,
    /// Just past an edge, at one of its crossing points.
    Through(Edge, u8),
    End,
}

impl Search<'_> {
    /// The crossing points of an edge: its midpoint and, if it is wide, a point near each end.
    fn crossing_points(&self, width: f64) -> std::ops::Range<u8> {
        if width > 4.0 * self.radius + 4.0 * self.mean_radius { 0..3 } else { 1..2 }
    }

    fn place(&self, edge: Edge, place: u8) -> Vector2 {
        let [right, left] = self.mesh.ends(edge);
        let inset = || (self.radius + 0.25 * self.mean_radius) / (left - right).norm();
        right.toward(
            left,
            match place {
                0 => inset(),
                1 => 0.5,
                _ => 1.0 - inset(),
            },
        )
    }

    /// An edge's penalty, in mean radii.
    fn penalty(&self, back: Edge, width: f64) -> f64 {
        let lanes = width / (2.0 * self.radius + 0.2 * self.mean_radius);
        let oncoming = f64::from(self.traffic.passing[back.0 as usize]);
        let mut penalty = ONCOMING * oncoming / (lanes * lanes).max(1.0);
        if lanes < 2.0 {
            penalty += HEAD_ON * oncoming.min(3.0)
                + PARKED * f64::from(self.traffic.goals[back.triangle()]);
        }
        if width < 2.0 * self.radius + 0.1 * self.mean_radius {
            penalty += SQUEEZE;
        }
        penalty
    }

    /// The cheapest corridor between two ends, each given as a point and its triangle.
    pub(super) fn find(&self, from: (Vector2, usize), to: (Vector2, usize)) -> Option<Corridor> {
        let cost = |length: f64| (length / (UNIT * self.mean_radius)) as u64;
        let place = |node: &Node| match *node {
            Node::Start => from.0,
            Node::Through(edge, place) => self.place(edge, place),
            Node::End => to.0,
        };
        let next = |node: &Node| {
            let came = if let Node::Through(edge, _) = *node { self.mesh.back(edge) } else { None };
            let (at, triangle) = (place(node), came.map_or(from.1, Edge::triangle));
            let mut steps = Vec::with_capacity(6);
            if triangle == to.1 {
                steps.push((Node::End, cost((to.0 - at).norm())));
            }
            for edge in NavMesh::edges_of(triangle).into_iter().filter(|&edge| Some(edge) != came) {
                let Some(back) = self.mesh.back(edge) else { continue };
                let width = self.mesh.width(edge);
                if width >= 2.0 * self.radius {
                    let penalty = self.penalty(back, width) * self.mean_radius;
                    let step = |place: u8| {
                        (
                            Node::Through(edge, place),
                            cost((self.place(edge, place) - at).norm() + penalty),
                        )
                    };
                    steps.extend(self.crossing_points(width).map(step));
                }
            }
            steps
        };
        let factor = HEURISTIC_WEIGHT
            + EXTRA_WEIGHT[0]
                * ((to.0 - from.0).norm() / (EXTRA_WEIGHT[1] * self.mean_radius)).min(1.0).powi(2);
        let heuristic = |node: &Node| cost(factor * (to.0 - place(node)).norm());
        let (nodes, _) = astar(&Node::Start, next, heuristic, |node| *node == Node::End)?;
        let (mut corridor, mut length) = (Corridor::new(), 0.0);
        for pair in nodes.windows(2).rev() {
            length += (place(&pair[1]) - place(&pair[0])).norm();
            if let Node::Through(edge, _) = pair[0] {
                corridor.push((edge, (length / self.mean_radius) as f32));
            }
        }
        Some(corridor)
    }
}
