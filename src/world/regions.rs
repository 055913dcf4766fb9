//! Reachability: the connected regions of the navmesh for a disk of a given radius.

use rustc_hash::FxHashSet;

use super::{Edge, NavMesh, Vector2};

/// A union-find over the triangles. It starts with no edge passable, and opens edges as it is asked
/// about smaller and smaller disks.
pub(super) struct Regions {
    /// The edges that are still closed, widest last: the width, and the triangles on both sides.
    closed: Vec<(f64, [usize; 2])>,
    parents: Vec<usize>,
}

impl Regions {
    pub(super) fn new(mesh: &NavMesh) -> Self {
        let closed = (0..mesh.edge_count() as u32).map(Edge).filter_map(|edge| {
            let back = mesh.back(edge).filter(|&back| back < edge)?;
            Some((mesh.width(edge), [edge.triangle(), back.triangle()]))
        });
        let mut closed = Vec::from_iter(closed);
        closed.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self { closed, parents: Vec::from_iter(0..mesh.edge_count() / 3) }
    }

    /// Whether a disk can get from one triangle to another. `radius` must not grow between calls.
    pub(super) fn are_connected(&mut self, radius: f64, [from, to]: [usize; 2]) -> bool {
        while let Some((_, sides)) = self.closed.pop_if(|edge| edge.0 >= 2.0 * radius) {
            let [a, b] = sides.map(|triangle| self.root(triangle));
            self.parents[a] = b;
        }
        self.root(from) == self.root(to)
    }

    fn root(&mut self, mut triangle: usize) -> usize {
        while self.parents[triangle] != triangle {
            self.parents[triangle] = self.parents[self.parents[triangle]];
            triangle = self.parents[triangle];
        }
        triangle
    }
}

impl NavMesh {
    /// The triangles that a disk can reach from some others. `None` if their area exceeds `max_area`.
    pub(crate) fn flood(
        &self,
        seeds: impl Iterator<Item = usize>,
        radius: f64,
        max_area: f64,
    ) -> Option<FxHashSet<usize>> {
        let (mut pending, mut reached, mut area) =
            (Vec::from_iter(seeds), FxHashSet::default(), 0.0);
        while let Some(triangle) = pending.pop() {
            if reached.insert(triangle) {
                let edges = Self::edges_of(triangle);
                let [a, b, c] = edges.map(|edge| self.ends(edge)[0]);
                area += 0.5 * (b - a).perp(&(c - a)).abs();
                (area <= max_area).then_some(())?;
                let open = edges.into_iter().filter(|&edge| self.width(edge) >= 2.0 * radius);
                pending.extend(open.filter_map(|edge| self.back(edge)).map(Edge::triangle));
            }
        }
        Some(reached)
    }

    /// Given disks' radii with their starts and goals, returns the indices of those that cannot
    /// reach their goal, in ascending order.
    pub(crate) fn cut_off(&self, trips: &[(f64, [Vector2; 2])]) -> Vec<usize> {
        let (mut regions, mut indices) = (Regions::new(self), Vec::from_iter(0..trips.len()));
        indices.sort_by(|&a, &b| trips[b].0.total_cmp(&trips[a].0));
        indices.retain(|&index| {
            let (radius, ends) = trips[index];
            match ends.map(|at| self.triangle_at(self.nearest_covered(at))) {
                [Some(from), Some(to)] => !regions.are_connected(radius, [from, to]),
                _ => false,
            }
        });
        indices.sort_unstable();
        indices
    }
}
