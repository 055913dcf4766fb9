//! Seeded puzzles: robots in a network of lanes that are too narrow for passing.
//!
//! The goals are reached from the starts by legal moves of one robot at a time, so every puzzle has a
//! solution.
#![allow(dead_code, reason = "each test target uses some of these")]

use crate::layouts::Random;
use crate::worlds::{Point2, Shape, World};

type Cell = [i32; 2];

const DIRECTIONS: [Cell; 4] = [[1, 0], [0, 1], [-1, 0], [0, -1]];

fn shifted([x, y]: Cell, [dx, dy]: Cell) -> Cell {
    [x + dx, y + dy]
}

/// Digs lanes of random lengths, each from a cell of an earlier one, and never opens a 2 by 2 block.
/// At least one cell is a junction.
fn lanes(random: &mut Random, count: usize) -> Vec<Cell> {
    let mut cells = vec![[0, 0]];
    while cells.len() < count {
        let (mut at, direction) = (cells[random.below(cells.len())], DIRECTIONS[random.below(4)]);
        for _ in 0..2 + random.below(5) {
            at = shifted(at, direction);
            let completes = |[dx, dy]: Cell| {
                [[dx, 0], [0, dy], [dx, dy]].iter().all(|&by| cells.contains(&shifted(at, by)))
            };
            if cells.len() == count
                || cells.contains(&at)
                || [[1, 1], [1, -1], [-1, 1], [-1, -1]].into_iter().any(completes)
            {
                break;
            }
            cells.push(at);
        }
    }
    let degree =
        |&cell: &Cell| DIRECTIONS.iter().filter(|&&by| cells.contains(&shifted(cell, by))).count();
    if cells.iter().any(|cell| degree(cell) > 2) { cells } else { lanes(random, count) }
}

/// How the grid is placed in the plane.
#[derive(Clone, Copy, PartialEq)]
pub enum Placement {
    /// Turned by any angle.
    Turned,
    /// Also sheared, so that no angle is right. The lanes are at least as wide as before.
    Skewed,
}

pub fn puzzle(seed: u64, placement: Placement) -> World {
    let mut random = Random(seed);
    let robots = 2 + random.below(5);
    let cells = 2 * robots + 2 + random.below(2 * robots + 3);
    sized_puzzle(random.0, [robots, cells], placement)
}

pub fn sized_puzzle(seed: u64, [robots, count]: [usize; 2], placement: Placement) -> World {
    let mut random = Random(seed);
    let cells = lanes(&mut random, count);
    let mut unused = cells.clone();
    let start = Vec::from_iter((0..robots).map(|_| unused.swap_remove(random.below(unused.len()))));
    let mut goal = start.clone();
    for _ in 0..40_000 {
        let robot = random.below(robots);
        let to = shifted(goal[robot], DIRECTIONS[random.below(4)]);
        if cells.contains(&to) && !goal.contains(&to) {
            goal[robot] = to;
        }
    }
    let (sin, cos) = (std::f64::consts::TAU * random.unit()).sin_cos();
    let shear = if placement == Placement::Skewed { 0.15 + 0.35 * random.unit() } else { 0.0 };
    let place = |[x, y]: Cell, [dx, dy]: Point2| {
        let (x, y) = (f64::from(x) + dx, f64::from(y) + dy);
        let (x, y) = ((x + shear * y) * (1.0 + shear), y * (1.0 + shear));
        [cos * x - sin * y, sin * x + cos * y]
    };
    let mut walls = Vec::from_iter(
        cells.iter().flat_map(|&cell| (0..9).map(move |k| shifted(cell, [k % 3 - 1, k / 3 - 1]))),
    );
    walls.retain(|wall| !cells.contains(wall));
    walls.sort_unstable();
    walls.dedup();
    let corners = [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]];
    let [least, range] = [[0.3, 0.0], [0.36, 0.0], [0.42, 0.0], [0.27, 0.15]][random.below(4)];
    let [start, goal] = [start, goal]
        .map(|all| all.into_iter().map(|cell| place(cell, [0.0; 2]).to_vec()).collect());
    World {
        obstacles: walls
            .into_iter()
            .map(|cell| Shape::Polygon(corners.map(|corner| place(cell, corner)).to_vec()))
            .collect(),
        radii: (0..robots).map(|_| least + range * random.unit()).collect(),
        start,
        goal,
        speed: Some(1.5),
        ..World::default()
    }
}

impl World {
    /// This world with every point in the plane mapped by a rigid motion. It must have only polygons.
    pub fn mapped(mut self, map: impl Fn(Point2) -> Point2) -> Self {
        for shape in &mut self.obstacles {
            *shape = Shape::Polygon(shape.corners().into_iter().map(&map).collect());
        }
        for point in self.start.iter_mut().chain(&mut self.goal) {
            let planar = map([point[0], point[1]]);
            point[..2].copy_from_slice(&planar);
        }
        self
    }
}

/// Six puzzles side by side in one scene.
pub fn six_puzzles(seed: u64) -> World {
    let mut all = World { speed: Some(1.5), ..World::default() };
    for k in 0..6 {
        let part = puzzle(6 * seed + k, Placement::Turned)
            .mapped(|[x, y]| [x + 60.0 * (k % 3) as f64, y + 60.0 * (k / 3) as f64]);
        all.obstacles.extend(part.obstacles);
        all.radii.extend(part.radii);
        all.start.extend(part.start);
        all.goal.extend(part.goal);
    }
    all
}

/// Robots of radius 0.3 in the `.` cells of a drawing, which is walled in. Each task is the start's
/// column and row, and then the goal's.
pub fn drawn(rows: &[&str], tasks: &[[i32; 4]]) -> World {
    let is_free = |x: i32, y: i32| {
        rows.get(y as usize).and_then(|row| row.as_bytes().get(x as usize)) == Some(&b'.')
    };
    let cells =
        (-1..=rows.len() as i32).flat_map(|y| (-1..=rows[0].len() as i32).map(move |x| (x, y)));
    let block = |(x, y): (i32, i32)| {
        Shape::Box([-0.5, -0.5], [0.5, 0.5])
            .corners()
            .iter()
            .map(|[dx, dy]| [f64::from(x) + dx, dy - f64::from(y)])
            .collect()
    };
    let ends = |first: usize| {
        tasks.iter().map(|task| vec![f64::from(task[first]), -f64::from(task[first + 1])]).collect()
    };
    World {
        obstacles: cells.filter(|&(x, y)| !is_free(x, y)).map(block).map(Shape::Polygon).collect(),
        radii: vec![0.3; tasks.len()],
        start: ends(0),
        goal: ends(2),
        speed: Some(1.5),
        ..World::default()
    }
}
