//! Finds a disk's way through the mesh: short, but shy of oncoming traffic and of past jams.

use pathfinding::prelude::{astar, dijkstra};

use crate::geometry::VectorExt;
use crate::world::{Flat, Gate, Mesh};

/// Costs are whole numbers of this share of a size.
const UNIT: f64 = 1.0 / 64.0;
/// Tolls, in sizes. For each disk that will come the other way, through a gate of one lane; it falls
/// with the square of the lanes.
const ONCOMING: f64 = 0.5;
/// Where two cannot pass: for each of the first three that come, and for each goal just beyond.
const HEAD_ON: f64 = 1.5;
const PARKED: f64 = 3.0;
/// For a gate that a disk only just fits.
const SQUEEZE: f64 = 20.0;
/// The way from gate to gate zigzags, so the straight distance may be overrated by this factor.
const ZIGZAG: f64 = 1.1;
/// A long way is searched more hastily: the factor grows by up to so much, over so many sizes.
const HASTE: [f64; 2] = [0.4, 600.0];

/// The gates still to pass, the next one last, each with the length of the way beyond it.
pub(super) type Way = Vec<(Gate, f32)>;

/// What all disks' plans say about each part of the mesh.
#[derive(Clone)]
pub(super) struct Traffic {
    /// By gate: how many disks have yet to pass it.
    pub(super) passing: Vec<u16>,
    /// By triangle: how many goals lie in it.
    pub(super) goals: Vec<u16>,
}

pub(super) struct Search<'a> {
    pub(super) mesh: &'a Mesh,
    pub(super) traffic: &'a Traffic,
    pub(super) size: f64,
    pub(super) radius: f64,
    /// Gates to avoid, each with what it costs, in sizes.
    pub(super) shunned: &'a [(Gate, f64)],
    /// How far from its start the way may lead.
    pub(super) range: f64,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Start,
    /// Just through a gate, at one of the places across it.
    Through(Gate, u8),
    End,
}

impl Search<'_> {
    /// A narrow gate is passed in its middle; a wide one also near either end.
    fn places(&self, width: f64) -> std::ops::Range<u8> {
        if width > 4.0 * self.radius + 4.0 * self.size { 0..3 } else { 1..2 }
    }

    fn place(&self, gate: Gate, place: u8) -> Flat {
        let [right, left] = self.mesh.ends(gate);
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

    /// What a gate costs besides the distance to it, in sizes.
    fn toll(&self, gate: Gate, back: Gate, width: f64) -> f64 {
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
        toll + self.shunned.iter().filter(|entry| entry.0 == gate).map(|entry| entry.1).sum::<f64>()
    }

    /// The nearest middle of a gate at which something holds.
    pub(super) fn nearest(
        &self,
        from: (Flat, usize),
        holds: impl Fn(Flat) -> bool,
    ) -> Option<Flat> {
        let place = |entry: &Option<Gate>| entry.map_or(from.0, |gate| self.place(gate, 1));
        let next = |entry: &Option<Gate>| {
            let (at, gates) = (place(entry), Mesh::gates_of(entry.map_or(from.1, Gate::triangle)));
            let is_open = move |gate: &Gate| {
                self.mesh.width(*gate) >= 2.0 * self.radius && (at - from.0).norm() <= self.range
            };
            let step = move |back: Gate| {
                (Some(back), ((self.place(back, 1) - at).norm() / (UNIT * self.size)) as u64)
            };
            gates.into_iter().filter(is_open).filter_map(|gate| self.mesh.back(gate)).map(step)
        };
        dijkstra(&None, next, |entry| holds(place(entry)))?.0.last().map(place)
    }

    /// Each end is a point and its triangle.
    pub(super) fn find(&self, from: (Flat, usize), to: (Flat, usize)) -> Option<Way> {
        let cost = |length: f64| (length / (UNIT * self.size)) as u64;
        let place = |node: &Node| match *node {
            Node::Start => from.0,
            Node::Through(gate, place) => self.place(gate, place),
            Node::End => to.0,
        };
        let next = |node: &Node| {
            let came = if let Node::Through(gate, _) = *node { self.mesh.back(gate) } else { None };
            let (at, triangle) = (place(node), came.map_or(from.1, Gate::triangle));
            let mut steps = Vec::with_capacity(6);
            if triangle == to.1 {
                steps.push((Node::End, cost((to.0 - at).norm())));
            }
            for gate in Mesh::gates_of(triangle).into_iter().filter(|&gate| Some(gate) != came) {
                let Some(back) = self.mesh.back(gate) else { continue };
                let width = self.mesh.width(gate);
                if width >= 2.0 * self.radius && (at - from.0).norm() <= self.range {
                    let toll = self.toll(gate, back, width) * self.size;
                    let step = |place: u8| {
                        (
                            Node::Through(gate, place),
                            cost((self.place(gate, place) - at).norm() + toll),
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
        let (mut way, mut length) = (Way::new(), 0.0);
        for pair in nodes.windows(2).rev() {
            length += (place(&pair[1]) - place(&pair[0])).norm();
            if let Node::Through(gate, _) = pair[0] {
                way.push((gate, (length / self.size) as f32));
            }
        }
        Some(way)
    }
}
