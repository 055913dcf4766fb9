//! The navmesh: a constrained Delaunay triangulation of the free space, on which paths are planned
//! for disks of any radius.
//!
//! Every vertex lies on a wall, and one is added wherever a corner faces a wall across a narrow
//! gap. The narrowest place of each passage is then an edge, so a disk fits through a corridor
//! exactly if every edge that it crosses is at least as long as its diameter. Circles are replaced
//! by inscribed polygons. Collision avoidance does not depend on the navmesh.

use std::collections::BTreeMap;
use std::f64::consts::PI;
use std::sync::{Arc, Mutex, PoisonError};

use geo::{Area, BooleanOps, BoundingRect, unary_union};
use rstar::RTree;
use spade::handles::{FixedVertexHandle, VertexHandle};
use spade::{ConstrainedDelaunayTriangulation, Point2, PositionInTriangulation, Triangulation};

use super::environment::{bounds, box_corners, polygon};
use super::outlines::OUTLINE_ERROR;
use super::{Environment, Obstacle, Vector2, Wall, World, WorldPart};
use crate::geometry::{Configuration, Group, VectorExt};
use crate::tree::Disk;

/// An edge, directed out of a triangle: three times the triangle's index, plus 0, 1 or 2.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Edge(pub(crate) u32);

impl Edge {
    pub(crate) fn triangle(self) -> usize {
        self.0 as usize / 3
    }
}

/// Everything that a navmesh depends on. It is built in mean radii, from the corner of `frame`, so
/// that the scene's units do not matter.
#[derive(PartialEq)]
struct MeshInputs {
    environment: Environment,
    fixed_disks: Vec<Obstacle>,
    frame: [Vector2; 2],
    mean_radius: f64,
    /// The diameters of the largest and the smallest disk that can move.
    widest: f64,
    narrowest: f64,
}

pub(crate) struct NavMesh {
    inputs: MeshInputs,
    triangulation: ConstrainedDelaunayTriangulation<Point2<f64>>,
    /// Per edge: its right endpoint as seen when leaving the triangle, and the opposite edge.
    edges: Vec<(Vector2, Option<Edge>)>,
}

impl World {
    /// The navmesh for disks that go from `x` to `goal`. The last one is cached, because checking a
    /// scene and running it need the same one.
    pub(crate) fn mesh(
        &self,
        group: &Group,
        x: &Configuration,
        goal: &Configuration,
    ) -> Arc<NavMesh> {
        static LAST: Mutex<Option<Arc<NavMesh>>> = Mutex::new(None);
        let movers = Disk::all(x.disk_count()).filter(|&disk| !self.is_fixed(disk));
        let diameters = Vec::from_iter(movers.map(|disk| 2.0 * group.radii[disk]));
        let widest = diameters.iter().copied().fold(group.mean_radius, f64::max);
        let narrowest = diameters.iter().copied().fold(widest, f64::min);
        // Above 2D a fixed disk is a ball that others can pass over, so it is left out.
        let fixed_disks = self
            .environment
            .fixed
            .iter()
            .filter(|&&disk| x.dimension() == 2 && group.radii[disk] > 0.0);
        let circle = |&disk: &Disk| Obstacle::Circle {
            center: Vector2::padded(&x[disk.index()]),
            radius: group.radii[disk],
        };
        let fixed_disks = Vec::from_iter(fixed_disks.map(circle));
        let frame =
            self.environment.arena.as_ref().map(|arena| arena.bounds()).unwrap_or_else(|| {
                let places = x.points().chain(goal.points()).map(Vector2::padded);
                let [min, max] = bounds(
                    self.environment
                        .extremes()
                        .chain(fixed_disks.iter().flat_map(Obstacle::bounds))
                        .chain(places),
                );
                let padding = 0.25 * (max - min).max() + 8.0 * widest;
                [min.add_scalar(-padding), max.add_scalar(padding)]
            });
        let inputs = MeshInputs {
            environment: self.environment.clone(),
            fixed_disks,
            frame,
            mean_radius: group.mean_radius,
            widest,
            narrowest,
        };
        let last = || LAST.lock().unwrap_or_else(PoisonError::into_inner);
        let known = last().clone().filter(|mesh| mesh.inputs == inputs);
        known.unwrap_or_else(|| {
            let mesh = Arc::new(NavMesh::new(inputs, &self.walls.blocks));
            last().insert(mesh).clone()
        })
    }
}

impl MeshInputs {
    fn local(&self, point: Vector2) -> Vector2 {
        ((point - self.frame[0]) / self.mean_radius).map(spade_safe)
    }

    /// The boundary of the free space, as segments that do not cross.
    fn outline(&self, blocks: &[[Vector2; 2]]) -> Vec<Wall> {
        let local = |corners: &[Vector2]| {
            polygon(&Vec::from_iter(corners.iter().map(|&at| self.local(at))))
        };
        let shapes = self.environment.obstacles.iter().chain(&self.fixed_disks);
        let shapes =
            shapes.map(|obstacle| local(&obstacle.outline(OUTLINE_ERROR * self.mean_radius)));
        let blocked =
            Vec::from_iter(shapes.chain(blocks.iter().map(|&block| local(&box_corners(block)))));
        let blocked = without_pockets(unary_union(&blocked), self.narrowest / self.mean_radius);
        let free = local(&box_corners(self.frame)).difference(&blocked);
        let rings = free.iter().flat_map(|part| part.interiors().iter().chain([part.exterior()]));
        let ends = |line: geo::Line| [line.start, line.end].map(|at| Vector2::new(at.x, at.y));
        rings
            .flat_map(|ring| ring.lines())
            .map(|line| Wall { ends: ends(line), radius: 0.0, part: WorldPart::Map })
            .collect()
    }
}

/// Fills the holes in which no disk of this diameter fits, if there are many. Walls that cross each
/// other can enclose far more such pockets than they have corners.
fn without_pockets(blocked: geo::MultiPolygon, diameter: f64) -> geo::MultiPolygon {
    /// Fewer holes than this cost too little to matter.
    const MIN_HOLES: usize = 1000;
    if blocked.iter().map(|part| part.interiors().len()).sum::<usize>() < MIN_HOLES {
        return blocked;
    }
    // A disk that fits exactly must keep its hole, although the boundary is rounded.
    let diameter = 0.9 * diameter;
    let may_fit = |hole: &geo::LineString| {
        hole.bounding_rect().is_some_and(|bounds| bounds.width().min(bounds.height()) >= diameter)
            && geo::Polygon::new(hole.clone(), Vec::new()).unsigned_area()
                >= 0.25 * PI * diameter * diameter
    };
    let fill = |part: geo::Polygon| {
        let (exterior, mut holes) = part.into_inner();
        holes.retain(may_fit);
        geo::Polygon::new(exterior, holes)
    };
    blocked.into_iter().map(fill).collect()
}

/// The triangulation refuses numbers that are tiny but not 0.
fn spade_safe(value: f64) -> f64 {
    if value.abs() < 1e-30 { 0.0 } else { value }
}

fn key([from, to]: [Vector2; 2]) -> [u64; 4] {
    [from.x, from.y, to.x, to.y].map(f64::to_bits)
}

/// The vertices along each wall: its ends, the projections of corners within `reach`, and enough
/// others that no piece is longer than `longest`.
fn pieces(walls: &[Wall], reach: f64, longest: f64) -> impl Iterator<Item = Vec<Vector2>> {
    const MAX_PROJECTIONS: usize = 16;
    let (index, mut projections) =
        (RTree::bulk_load(walls.to_vec()), BTreeMap::<[u64; 4], Vec<Vector2>>::new());
    for corner in walls.iter().map(|wall| wall.ends[0]) {
        let near = index.nearest_neighbor_iter(corner.into()).take(MAX_PROJECTIONS);
        for wall in near.take_while(|wall| wall.away(corner).1 < reach) {
            projections.entry(key(wall.ends)).or_default().push(wall.closest_point(corner));
        }
    }
    walls.iter().map(move |wall| {
        let ([from, to], mut corners) =
            (wall.ends, projections.remove(&key(wall.ends)).unwrap_or_default());
        let count = ((to - from).norm() / longest).ceil();
        corners.extend((1..count as usize).map(|piece| from.toward(to, piece as f64 / count)));
        corners.retain(|corner| (corner - from).norm() > 1e-3 && (corner - to).norm() > 1e-3);
        corners.sort_by(|a, b| (a - from).norm_squared().total_cmp(&(b - from).norm_squared()));
        corners.dedup_by(|a, b| (*a - *b).norm() < 1e-3);
        [from].into_iter().chain(corners).chain([to]).collect()
    })
}

impl NavMesh {
    fn new(inputs: MeshInputs, blocks: &[[Vector2; 2]]) -> Self {
        let (walls, reach) = (inputs.outline(blocks), 1.1 * inputs.widest / inputs.mean_radius);
        let longest = (inputs.local(inputs.frame[1]).max() / 24.0).max(8.0);
        let (mut numbers, mut points, mut constraints) = (BTreeMap::new(), Vec::new(), Vec::new());
        for corners in pieces(&walls, reach, longest) {
            let number = |at: &Vector2| {
                let point = Point2::new(spade_safe(at.x), spade_safe(at.y));
                *numbers.entry([point.x, point.y].map(f64::to_bits)).or_insert_with(|| {
                    points.push(point);
                    points.len() - 1
                })
            };
            let corners = Vec::from_iter(corners.iter().map(number));
            constraints.extend(
                corners.windows(2).filter(|pair| pair[0] != pair[1]).map(|pair| [pair[0], pair[1]]),
            );
        }
        let triangulation =
            ConstrainedDelaunayTriangulation::try_bulk_load_cdt(points, constraints, |_| {})
                .unwrap_or_default();
        let place = |vertex: VertexHandle<'_, Point2<f64>, _, _, _>| {
            inputs.frame[0]
                + Vector2::new(vertex.position().x, vertex.position().y) * inputs.mean_radius
        };
        // Face 0 is the outer one.
        let mut edges = Vec::with_capacity(3 * triangulation.num_inner_faces());
        for mesh_edge in triangulation.inner_faces().flat_map(|face| face.adjacent_edges()) {
            let beyond =
                mesh_edge.rev().face().as_inner().filter(|_| !mesh_edge.is_constraint_edge());
            let back = beyond.and_then(|face| {
                let side =
                    face.adjacent_edges().iter().position(|&other| other == mesh_edge.rev())?;
                Some(Edge((3 * (face.fix().index() - 1) + side) as u32))
            });
            edges.push((place(mesh_edge.from()), back));
        }
        Self { inputs, triangulation, edges }
    }

    /// The triangulated box.
    pub(crate) fn frame(&self) -> [Vector2; 2] {
        self.inputs.frame
    }

    pub(crate) fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// Whether a point is inside the triangulated area. Without an arena, it must be well inside.
    pub(crate) fn covers(&self, at: Vector2) -> bool {
        self.nearest_covered(at) == at
    }

    /// The nearest point that the navmesh covers. Without an arena, all space between the two
    /// points is free.
    pub(super) fn nearest_covered(&self, at: Vector2) -> Vector2 {
        let [min, max] = self.inputs.frame;
        let padding =
            if self.inputs.environment.arena.is_some() { 0.0 } else { 2.0 * self.inputs.widest };
        at.sup(&min.add_scalar(padding)).inf(&max.add_scalar(-padding))
    }

    pub(crate) fn triangle_at(&self, at: Vector2) -> Option<usize> {
        let (at, all) = (self.inputs.local(at), &self.triangulation);
        (!self.edges.is_empty()).then_some(())?;
        let face =
            match all.locate_with_hint(Point2::new(at.x, at.y), FixedVertexHandle::from_index(0)) {
                PositionInTriangulation::OnFace(face) => face.index(),
                PositionInTriangulation::OnEdge(mesh_edge) => {
                    all.directed_edge(mesh_edge).face().fix().index()
                }
                _ => return None,
            };
        face.checked_sub(1)
    }

    pub(crate) fn edges_of(triangle: usize) -> [Edge; 3] {
        [0, 1, 2].map(|side| Edge(3 * triangle as u32 + side))
    }

    /// An edge's right and left endpoints, as seen when leaving its triangle.
    #[inline]
    pub(crate) fn ends(&self, edge: Edge) -> [Vector2; 2] {
        let next = edge.0 - edge.0 % 3 + (edge.0 + 1) % 3;
        [edge.0, next].map(|edge| self.edges[edge as usize].0)
    }

    /// The same edge, directed out of the neighbouring triangle. `None` for a wall.
    #[inline]
    pub(crate) fn back(&self, edge: Edge) -> Option<Edge> {
        self.edges[edge.0 as usize].1
    }

    /// An edge's length, plus a tolerance for the rounding of the boundary.
    #[inline]
    pub(crate) fn width(&self, edge: Edge) -> f64 {
        let ([right, left], [min, max]) = (self.ends(edge), self.inputs.frame);
        (left - right).norm() + 1e-7 * (max - min).max()
    }
}
