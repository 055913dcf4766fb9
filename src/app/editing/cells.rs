//! Makes a map, and paints and erases its cells.

use std::collections::BTreeSet;

use super::walls::{arena_around, tidy};
use crate::geometry::VectorExt;
use crate::scene::map_size_error;
use crate::sim::Simulation;
use crate::tree::Disk;
use crate::world::{Map, Vector2};

/// The most cells that one movement of the pointer is traced through. No map is that wide.
const MAX_TRACED: i64 = 10_000;

/// A row and a column. They may be outside the map.
pub(in crate::app) type Cell = [i64; 2];

/// A map's cells, continued without limit. Rows run down.
#[derive(Clone, Copy)]
pub(in crate::app) struct Grid {
    /// The upper left corner of cell (0, 0).
    pub(in crate::app) corner: Vector2,
    pub(in crate::app) cell: f64,
}

impl Grid {
    fn of_map(map: &Map) -> Self {
        Self { corner: map.origin + Vector2::new(-0.5, 0.5) * map.cell, cell: map.cell }
    }

    /// The grid of a new map. It lines up with the arena's upper left corner, or else the origin.
    fn new(run: &Simulation, cell: f64) -> Self {
        let arena = run.world().environment.arena.as_ref();
        let corner = arena.map(|arena| Vector2::new(arena.min[0], arena.max[1]));
        Self { corner: corner.unwrap_or_default(), cell }
    }

    /// The grid of the run's map, or else that of a new map with this cell size.
    pub(in crate::app) fn of(run: &Simulation, cell: f64) -> Self {
        run.world().environment.map.as_deref().map_or_else(|| Self::new(run, cell), Self::of_map)
    }

    fn cell_at(self, at: Vector2) -> Cell {
        let offset = (at - self.corner) / self.cell;
        // The clamp keeps sums and products of indices from overflowing.
        [-offset.y, offset.x].map(|index| index.floor().clamp(-1e9, 1e9) as i64)
    }

    fn center(self, [row, column]: Cell) -> Vector2 {
        self.corner + Vector2::new(column as f64 + 0.5, -0.5 - row as f64) * self.cell
    }

    /// A cell's lowest and highest corners.
    pub(in crate::app) fn bounds(self, cell: Cell) -> [Vector2; 2] {
        [-0.5, 0.5].map(|side| self.center(cell).add_scalar(side * self.cell))
    }

    /// The first and last cells of a square brush of `side` cells that is centred near `at`.
    pub(in crate::app) fn brush(self, at: Vector2, side: u8) -> [Cell; 2] {
        let half = 0.5 * f64::from(side - 1) * self.cell;
        let first = self.cell_at(at + Vector2::new(-half, half));
        [first, first.map(|index| index + i64::from(side - 1))]
    }

    /// The map from cell `first` to cell `last`, with the letters that `letter` gives.
    fn map(self, [first, last]: [Cell; 2], letter: impl Fn(Cell) -> char) -> Result<Map, String> {
        let [height, width] = [0, 1].map(|k| (last[k] - first[k] + 1).max(0) as usize);
        if let Some(error) = map_size_error(width, height) {
            return Err(format!("The map would be too large: {error}. Use larger cells."));
        }
        let row = |row| (first[1]..=last[1]).map(|column| letter([row, column])).collect();
        let rows = (first[0]..=last[0]).map(row).collect();
        Ok(Map { origin: self.center(first).map(tidy), cell: self.cell, rows })
    }
}

/// A map of free cells that covers the arena, or else the disks and their goals.
pub(in crate::app) fn empty_map(run: &Simulation, cell: f64) -> Result<Map, String> {
    let arena = run.world().environment.arena.clone().unwrap_or_else(|| arena_around(run));
    let (grid, [min, max]) = (Grid::new(run, cell), arena.bounds());
    // A side that lies on a grid line must not add a row or a column.
    let inset = 1e-6 * cell.min((max - min).min());
    let corners = [[min.x + inset, max.y - inset], [max.x - inset, min.y + inset]];
    grid.map(corners.map(|at| grid.cell_at(at.into())), |_| '.')
}

/// The cells that one drag has passed over.
pub(in crate::app) struct Stroke {
    pub(in crate::app) grid: Grid,
    pub(in crate::app) cells: BTreeSet<Cell>,
    /// Whether it blocks its cells, or frees them.
    pub(in crate::app) blocks: bool,
    brush: u8,
    /// The brush's first cell at the pointer's last position.
    last: Cell,
}

impl Stroke {
    pub(in crate::app) fn new(grid: Grid, blocks: bool, brush: u8, at: Vector2) -> Self {
        let last = grid.brush(at, brush)[0];
        let mut stroke = Self { grid, cells: BTreeSet::new(), blocks, brush, last };
        stroke.stamp(last);
        stroke
    }

    fn stamp(&mut self, [row, column]: Cell) {
        let side = 0..i64::from(self.brush);
        for down in side.clone() {
            self.cells.extend(side.clone().map(|across| [row + down, column + across]));
        }
        self.last = [row, column];
    }

    /// Continues in a straight line to `at`. Each cell shares a side with the previous one.
    pub(in crate::app) fn extend_to(&mut self, at: Vector2) {
        let (from, to) = (self.last, self.grid.brush(at, self.brush)[0]);
        let total = [0, 1].map(|k| (to[k] - from[k]).abs());
        if total[0] + total[1] > MAX_TRACED {
            return self.stamp(to);
        }
        let mut done = [0, 0];
        while done != total {
            // Cross whichever grid line the straight line reaches first.
            done[usize::from((2 * done[0] + 1) * total[1] > (2 * done[1] + 1) * total[0])] += 1;
            self.stamp([0, 1].map(|k| from[k] + done[k] * (to[k] - from[k]).signum()));
        }
    }

    /// The cells that cannot be blocked, because a disk or a goal overlaps them.
    pub(in crate::app) fn occupied(&self, run: &Simulation) -> BTreeSet<Cell> {
        let (positions, mut occupied) = (run.overlap_free_positions(), BTreeSet::new());
        for x in run.goal().into_iter().chain([&*positions]).filter(|_| self.blocks) {
            for disk in Disk::all(x.disk_count()) {
                let (at, group) = (Vector2::padded(&x[disk.index()]), &run.disks().0);
                // Touching is allowed.
                let radius = group.wall_radius(disk) - 0.125 * group.rounding(at);
                let [first, last] = [1.0, -1.0]
                    .map(|sign| self.grid.cell_at(at + Vector2::new(-radius, radius) * sign));
                occupied.extend(self.cells.range(first..=last).filter(|&&cell| {
                    let [min, max] = self.grid.bounds(cell);
                    (at.sup(&min).inf(&max) - at).norm() < radius
                }));
            }
        }
        occupied
    }

    /// `map` after this stroke. It grows to hold any newly blocked cells outside it.
    pub(in crate::app) fn applied_to(&self, map: &Map) -> Result<Map, String> {
        let grid = Grid::of_map(map);
        let cells = BTreeSet::from_iter(
            self.cells.iter().map(|&cell| grid.cell_at(self.grid.center(cell))),
        );
        let (mut first, mut last) = ([0; 2], [map.rows.len(), map.width()].map(|n| n as i64 - 1));
        for cell in cells.iter().filter(|_| self.blocks) {
            (first, last) =
                ([0, 1].map(|k| first[k].min(cell[k])), [0, 1].map(|k| last[k].max(cell[k])));
        }
        let mut changed = grid.map([first, last], |[row, column]| {
            let row = usize::try_from(row).ok().and_then(|row| map.rows.get(row));
            let letter = row.zip(usize::try_from(column).ok());
            letter.and_then(|(row, column)| row.as_bytes().get(column)).map_or('.', |&l| l.into())
        })?;
        if first == [0; 2] {
            changed.origin = map.origin;
        }
        for cell in cells {
            let [Ok(row), Ok(column)] = [0, 1].map(|k| usize::try_from(cell[k] - first[k])) else {
                continue;
            };
            if changed.is_blocked(column, row) != self.blocks {
                changed.rows[row]
                    .replace_range(column..=column, if self.blocks { "#" } else { "." });
            }
        }
        Ok(changed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::Scene;

    fn run() -> Simulation {
        let disks = "disks: [(start: (0.5, 0.5), goal: (3.5, 0.6), radius: 0.5)]";
        let text = format!("(version: 2, arena: (min: (0, 0), max: (4, 3)), {disks})");
        text.parse::<Scene>().unwrap().simulation()
    }

    fn stroke(blocks: bool, brush: u8, from: [f64; 2], to: [f64; 2]) -> Stroke {
        let mut stroke = Stroke::new(Grid::of(&run(), 1.0), blocks, brush, from.into());
        stroke.extend_to(to.into());
        stroke
    }

    #[test]
    fn a_new_map_covers_the_arena_unless_it_would_be_too_large() {
        let map = empty_map(&run(), 0.1).unwrap();
        assert_eq!((map.width(), map.rows.len(), map.origin), (40, 30, [0.05, 2.95].into()));
        assert_eq!(empty_map(&run(), 1e7).unwrap().rows, ["."]);
        assert!(empty_map(&run(), 1e-12).unwrap_err().contains("too large"));
    }

    #[test]
    fn a_fast_stroke_leaves_no_gaps_and_is_erased_again() {
        let empty = empty_map(&run(), 1.0).unwrap();
        let painted = stroke(true, 1, [0.5, 2.5], [3.5, 1.5]).applied_to(&empty).unwrap();
        assert_eq!(painted.rows, ["##..", ".###", "...."]);
        assert_eq!(stroke(false, 2, [-3.0, 2.0], [9.0, 2.0]).applied_to(&painted), Ok(empty));
    }

    #[test]
    fn painting_outside_the_map_enlarges_it_and_keeps_its_letters() {
        let map = Map { origin: [0.5, 2.5].into(), cell: 1.0, rows: vec!["T.".into()] };
        let grown = stroke(true, 1, [-0.5, 3.5], [-0.5, 3.5]).applied_to(&map).unwrap();
        assert_eq!(
            (grown.origin, grown.rows),
            ([-0.5, 3.5].into(), vec!["#..".into(), ".T.".into()])
        );
        assert!(stroke(true, 1, [0.0; 2], [1e30; 2]).applied_to(&map).is_err());
    }

    #[test]
    fn cells_under_a_disk_or_a_goal_are_occupied_but_touching_ones_are_not() {
        let occupied = stroke(true, 2, [1.0, 1.0], [3.0, 1.0]).occupied(&run());
        assert_eq!(Vec::from_iter(occupied), [[1, 3], [2, 0], [2, 3]]);
    }
}
