//! An occupancy grid, and its blocked cells merged into rectangles and edges.

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;
use std::sync::Arc;

use super::Vector2;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Map {
    /// The centre of the first cell of the first row. Rows run down.
    pub(crate) origin: Vector2,
    pub(crate) cell: f64,
    /// Rows of equal length, made of the characters in `FREE` and `BLOCKED`.
    pub(crate) rows: Vec<String>,
}

/// The maximal ranges within `0..length` in which a predicate holds.
fn runs(length: usize, holds: impl Fn(usize) -> bool) -> impl Iterator<Item = Range<usize>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = (at..length).find(|&place| holds(place))?;
        at = (start..length).find(|&place| !holds(place)).unwrap_or(length);
        Some(start..at)
    })
}

impl Map {
    /// In both lists, the first character is the scene format's own and the rest are MovingAI's.
    pub(crate) const FREE: &str = ".GS";
    pub(crate) const BLOCKED: &str = "#@OTW";

    pub(crate) fn width(&self) -> usize {
        self.rows.first().map_or(0, String::len)
    }

    /// The memory in bytes of those `maps` that are not among the `shared` ones. Each counts once.
    pub(crate) fn bytes_beyond<'a>(
        maps: impl Iterator<Item = &'a Arc<Self>>,
        shared: impl Iterator<Item = &'a Arc<Self>>,
    ) -> usize {
        let mut seen = HashSet::<*const Self>::from_iter(shared.map(Arc::as_ptr));
        let new = maps.filter(|map| seen.insert(Arc::as_ptr(map)));
        new.map(|map| map.rows.len() * (size_of::<String>() + map.width())).sum()
    }

    /// Cells outside the grid are free.
    pub(crate) fn is_blocked(&self, column: usize, row: usize) -> bool {
        let letter = self.rows.get(row).and_then(|row| row.as_bytes().get(column));
        letter.is_some_and(|letter| !matches!(letter, b'.' | b'G' | b'S'))
    }

    pub(super) fn is_blocked_at(&self, at: Vector2) -> bool {
        let from = (at - self.corner(0, 0)) / self.cell;
        from.x >= 0.0 && from.y <= 0.0 && self.is_blocked(from.x as usize, -from.y as usize)
    }

    /// A cell's upper left corner.
    fn corner(&self, column: usize, row: usize) -> Vector2 {
        self.origin + Vector2::new(column as f64 - 0.5, 0.5 - row as f64) * self.cell
    }

    pub(crate) fn bounds(&self) -> [Vector2; 2] {
        [self.corner(0, self.rows.len()), self.corner(self.width(), 0)]
    }

    /// The blocked cells as rectangles: consecutive cells of a row are merged, and then equal
    /// ranges of consecutive rows.
    pub(super) fn rectangles(&self) -> Vec<[Vector2; 2]> {
        let (mut done, mut open) = (Vec::new(), BTreeMap::<[usize; 2], usize>::new());
        for row in 0..=self.rows.len() {
            let blocked = runs(self.width(), |column| self.is_blocked(column, row));
            let keys = blocked.map(|run| [run.start, run.end]);
            let next = keys.map(|key| (key, open.remove(&key).unwrap_or(row))).collect();
            for ([left, right], top) in std::mem::replace(&mut open, next) {
                done.push([self.corner(left, row), self.corner(right, top)]);
            }
        }
        done
    }

    /// The boundaries between blocked and free cells, with collinear pieces merged.
    pub(super) fn edges(&self) -> Vec<[Vector2; 2]> {
        let (width, height, mut edges) = (self.width(), self.rows.len(), Vec::new());
        for row in 0..=height {
            let differs = |column: usize| {
                self.is_blocked(column, row) != self.is_blocked(column, row.wrapping_sub(1))
            };
            edges.extend(
                runs(width, differs)
                    .map(|run| [self.corner(run.start, row), self.corner(run.end, row)]),
            );
        }
        for column in 0..=width {
            let differs = |row: usize| {
                self.is_blocked(column, row) != self.is_blocked(column.wrapping_sub(1), row)
            };
            edges.extend(
                runs(height, differs)
                    .map(|run| [self.corner(column, run.start), self.corner(column, run.end)]),
            );
        }
        edges
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocked_cells_are_merged() {
        let rows = ["###.", "###.", "...#"].map(String::from).to_vec();
        let map = Map { origin: Vector2::new(1.0, -1.0), cell: 2.0, rows };
        let corners = [[[0.0, -4.0], [6.0, 0.0]], [[6.0, -6.0], [8.0, -4.0]]];
        assert_eq!(map.rectangles(), corners.map(|pair| pair.map(Vector2::from)));
        assert_eq!(map.edges().len(), 6);
        let places = [[5.9, -3.9], [6.1, -3.9], [7.0, -5.0], [-0.1, -1.0], [1.0, 0.1]];
        assert_eq!(
            places.map(|at| map.is_blocked_at(at.into())),
            [true, false, true, false, false]
        );
    }
}
