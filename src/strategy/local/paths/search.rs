//! Finds a disk's way through the mesh: short, but shy of oncoming traffic and of past jams.

use pathfinding::prelude::{astar, dijkstra};

use crate::geometry::VectorExt;
use crate::world::{Edge, NavMesh, Vector2};

/// Costs are whole numbers of this share of a size.
const UNIT: f64 = 1.0 / 64.0;
/// Tolls, in sizes. For each disk that will come the other way, through a edge of one lane; it falls
/// with the square of the lanes.
const ONCOMING: f64 = 0.5;
/// Where two cannot pass: for each of the first three that come, and for each goal just beyond.
const HEAD_ON: f64 = 1.5;
const PARKED: f64 = 3.0;
/// For a edge that a disk only just fits.
const SQUEEZE: f64 = 20.0;
/// The way from edge to edge zigzags, so the straight distance may be overrated by this factor.
const ZIGZAG: f64 = 1.1;
/// A long way is searched more hastily: the factor grows by up to so much, over so many sizes.
const HASTE: [f64; 2] = [0.4, 600.0];

/// The edges still to pass, the next one last, each with the length of the way beyond it.
pub(super) type Corridor = Vec<(Edge, f32)>;

/// What all disks' plans say about each part of the mesh.
#[derive(Clone)]
pub(super) struct Traffic {
    /// By edge: how many disks have yet to pass it.
    pub(super) passing: Vec<u16>,
    /// By triangle: how many goals lie in it.
    pub(super) goals: Vec<u16>,
}

pub(super) struct Search<'a> {
    pub(super) mesh: &'a NavMesh,
    pub(super) traffic: &'a Traffic,
    pub(super) size: f64,
    pub(super) radius: f64,
    /// Gates to avoid, each with what it costs, in sizes.
    pub(super) shunned: &'a [(Edge, f64)],
    /// How far from its start the way may lead.
    pub(super) range: f64,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Start,
    /// Just through a edge, at one of the places across it.
    Through(Edge, u8),
    End,
}

impl Search<'_> {
    /// A narrow edge is passed in its middle; a wide one also near either end.
    fn places(&self, width: f64) -> std::ops::Range<u8> {
        if width > 4.0 * self.radius + 4.0 * self.size { 0..3 } else { 1..2 }
    }

    fn place(&self, edge: Edge, place: u8) -> Vector2 {
        let [right, left] = self.mesh.ends(edge);
        let inset = || (self.radius + 0.25 * self.size) / (left - right).norm();
        right.toward(
            left,
            match place {
                0 => inset(),
                1 => 0.5,
                _ => 1.0 - inset(),
            },
        )
    }

    /// What a edge costs besides the distance to it, in sizes.
    fn toll(&self, edge: Edge, back: Edge, width: f64) -> f64 {
        let lanes = width / (2.0 * self.radius + 0.2 * self.size);
        let oncoming = f64::from(self.traffic.passing[back.0 as usize]);
        let mut toll = ONCOMING * oncoming / (lanes * lanes).max(1.0);
        if lanes < 2.0 {
            toll += HEAD_ON * oncoming.min(3.0)
                + PARKED * f64::from(self.traffic.goals[back.triangle()]);
        }
        if width < 2.0 * self.radius + 0.1 * self.size {
            toll += SQUEEZE;
        }
        toll + self.shunned.iter().filter(|entry| entry.0 == edge).map(|entry| entry.1).sum::<f64>()
    }

    /// The nearest middle of a edge at which something holds.
    pub(super) fn nearest(
        &self,
        from: (Vector2, usize),
        holds: impl Fn(Vector2) -> bool,
    ) -> Option<Vector2> {
        let place = |entry: &Option<Edge>| entry.map_or(from.0, |edge| self.place(edge, 1));
        let next = |entry: &Option<Edge>| {
            let (at, edges) =
                (place(entry), NavMesh::edges_of(entry.map_or(from.1, Edge::triangle)));
            let is_open = move |edge: &Edge| {
                self.mesh.width(*edge) >= 2.0 * self.radius && (at - from.0).norm() <= self.range
            };
            let step = move |back: Edge| {
                (Some(back), ((self.place(back, 1) - at).norm() / (UNIT * self.size)) as u64)
            };
            edges.into_iter().filter(is_open).filter_map(|edge| self.mesh.back(edge)).map(step)
        };
        dijkstra(&None, next, |entry| holds(place(entry)))?.0.last().map(place)
    }

    /// Each end is a point and its triangle.
    pub(super) fn find(&self, from: (Vector2, usize), to: (Vector2, usize)) -> Option<Corridor> {
        let cost = |length: f64| (length / (UNIT * self.size)) as u64;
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
                if width >= 2.0 * self.radius && (at - from.0).norm() <= self.range {
                    let toll = self.toll(edge, back, width) * self.size;
                    let step = |place: u8| {
                        (
                            Node::Through(edge, place),
                            cost((self.place(edge, place) - at).norm() + toll),
                        )
                    };
                    steps.extend(self.places(width).map(step));
                }
            }
            steps
        };
        let factor =
            ZIGZAG + HASTE[0] * ((to.0 - from.0).norm() / (HASTE[1] * self.size)).min(1.0).powi(2);
        let rest = |node: &Node| cost(factor * (to.0 - place(node)).norm());
        let (nodes, _) = astar(&Node::Start, next, rest, |node| *node == Node::End)?;
        let (mut way, mut length) = (Corridor::new(), 0.0);
        for pair in nodes.windows(2).rev() {
            length += (place(&pair[1]) - place(&pair[0])).norm();
            if let Node::Through(edge, _) = pair[0] {
                way.push((edge, (length / self.size) as f32));
            }
        }
        Some(way)
    }
}
