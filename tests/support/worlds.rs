//! Seeded scenes with walls, for tests and benchmarks, and plain geometry to check them with.
#![allow(dead_code, reason = "each test target uses some of these")]

use hiernav::{Drive, Scene, Strategy};

use crate::layouts::{Points, Random};

pub type Point2 = [f64; 2];

#[derive(Clone, Debug)]
pub enum Shape {
    Box(Point2, Point2),
    Circle(Point2, f64),
    Polygon(Vec<Point2>),
    /// The ends and the thickness.
    Segment([Point2; 2], f64),
}

#[derive(Clone, Debug, Default)]
pub struct World {
    pub arena: Option<[Vec<f64>; 2]>,
    pub obstacles: Vec<Shape>,
    /// Cell (x, y) has its centre at (x, -y).
    pub rows: Vec<String>,
    pub radii: Vec<f64>,
    pub start: Points,
    pub goal: Points,
    /// How many disks are fixed. They come first.
    pub fixed: usize,
    pub speed: Option<f64>,
    pub drive: Option<Drive>,
    /// Any other fields of the scene, each with its comma.
    pub fields: String,
}

fn to_segment(p: Point2, a: Point2, b: Point2) -> f64 {
    let (along, offset) = ([b[0] - a[0], b[1] - a[1]], [p[0] - a[0], p[1] - a[1]]);
    let share =
        (along[0] * offset[0] + along[1] * offset[1]) / (along[0].powi(2) + along[1].powi(2));
    let share = if share > 0.0 { share.min(1.0) } else { 0.0 };
    ((offset[0] - share * along[0]).powi(2) + (offset[1] - share * along[1]).powi(2)).sqrt()
}

fn turn(a: Point2, b: Point2, p: Point2) -> f64 {
    (b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0])
}

impl Shape {
    pub fn corners(&self) -> Vec<Point2> {
        match self {
            Self::Box(min, max) => vec![*min, [max[0], min[1]], *max, [min[0], max[1]]],
            Self::Circle(..) => Vec::new(),
            Self::Polygon(points) => points.clone(),
            Self::Segment(ends, _) => ends.to_vec(),
        }
    }

    /// The distance from the segment between two points. It is 0 or less if the segment enters the
    /// shape.
    pub fn distance(&self, p: Point2, q: Point2) -> f64 {
        if let Self::Circle(center, radius) = *self {
            return to_segment(center, p, q) - radius;
        }
        let (corners, mut least, mut inside) = (self.corners(), f64::INFINITY, false);
        for (k, &a) in corners.iter().enumerate() {
            let b = corners[(k + 1) % corners.len()];
            let nearest =
                [(p, a, b), (q, a, b), (a, p, q), (b, p, q)].map(|(x, y, z)| to_segment(x, y, z));
            let crosses =
                turn(a, b, p) * turn(a, b, q) < -1e-18 && turn(p, q, a) * turn(p, q, b) < -1e-18;
            least = nearest.into_iter().fold(if crosses { 0.0 } else { least }, f64::min);
            inside ^= (a[1] > p[1]) != (b[1] > p[1]) && (turn(a, b, p) > 0.0) == (b[1] > a[1]);
        }
        match self {
            Self::Segment(_, thickness) => least - thickness / 2.0,
            _ if inside => -least,
            _ => least,
        }
    }
}

impl World {
    /// Unit disks in open space, with speed 5.
    pub fn open((start, goal): (Points, Points), strategy: Strategy) -> Self {
        let (radii, fields) = (vec![1.0; start.len()], format!("strategy: {strategy},"));
        Self { radii, start, goal, speed: Some(5.0), fields, ..Self::default() }
    }

    pub fn with_drive(self, drive: Drive) -> Self {
        Self { drive: Some(drive), ..self }
    }

    /// Adds a field of the scene, such as `tolerance: 0.02`.
    pub fn with(self, field: &str) -> Self {
        Self { fields: format!("{} {field},", self.fields), ..self }
    }

    pub fn text(&self) -> String {
        let mut text = format!("(max_speed: {:?}, {} ", self.speed, self.fields);
        if let Some(drive) = self.drive {
            text += &format!("drive: {drive:?}, ").replace(" {", "(").replace(" }", ")");
        }
        if let Some([min, max]) = &self.arena {
            text += &format!("arena: (min: {min:?}, max: {max:?}), ");
        }
        if !self.rows.is_empty() {
            text += &format!("map: (origin: (0, 0), cell: 1, rows: {:?}), ", self.rows);
        }
        let obstacles = self.obstacles.iter().map(|shape| match shape {
            Shape::Box(min, max) => format!("Box(min: {min:?}, max: {max:?}),"),
            Shape::Circle(center, radius) => {
                format!("Circle(center: {center:?}, radius: {radius:?}),")
            }
            Shape::Polygon(points) => format!("Polygon(points: {points:?}),"),
            Shape::Segment([from, to], thickness) => {
                format!("Segment(from: {from:?}, to: {to:?}, thickness: {thickness:?}),")
            }
        });
        let disks = (0..self.radii.len()).map(|k| {
            let aim = if k < self.fixed {
                "fixed: true".to_owned()
            } else {
                format!("goal: {:?}", self.goal[k])
            };
            format!("(start: {:?}, {aim}, radius: {:?}),\n", self.start[k], self.radii[k])
        });
        text + &format!(
            "obstacles: [{}], disks: [\n{}])",
            String::from_iter(obstacles),
            String::from_iter(disks)
        )
    }

    pub fn scene(&self) -> Scene {
        self.text().parse().unwrap_or_else(|error| panic!("{error}"))
    }

    fn is_blocked(&self, x: i64, y: i64) -> bool {
        self.rows.get(y as usize).and_then(|row| row.as_bytes().get(x as usize)) == Some(&b'#')
    }

    fn cell(x: i64, y: i64) -> Shape {
        Shape::Box([x as f64 - 0.5, -y as f64 - 0.5], [x as f64 + 0.5, 0.5 - y as f64])
    }

    /// The distances from a segment to each wall. Of the map, only cells within 2 count.
    pub fn distances(&self, from: &[f64], to: &[f64]) -> impl Iterator<Item = f64> {
        let (p, q) = ([from[0], from[1]], [to[0], to[1]]);
        let depths = |[min, max]: &[Vec<f64>; 2]| {
            let depth = |k: usize| (from[k].min(to[k]) - min[k]).min(max[k] - from[k].max(to[k]));
            (0..from.len()).map(depth).fold(f64::INFINITY, f64::min)
        };
        let span = |a: f64, b: f64| {
            (a.min(b) - 3.0) as i64..=if self.rows.is_empty() {
                i64::MIN
            } else {
                (a.max(b) + 3.0) as i64
            }
        };
        let (columns, rows) = (span(p[0], q[0]), span(-p[1], -q[1]));
        let cells = columns.flat_map(move |x| rows.clone().map(move |y| (x, y)));
        let cells = cells.filter(move |&(x, y)| {
            self.is_blocked(x, y) && to_segment([x as f64, -y as f64], p, q) < 3.0
        });
        let cells = cells.map(move |(x, y)| Self::cell(x, y).distance(p, q));
        self.arena
            .as_ref()
            .map(depths)
            .into_iter()
            .chain(self.obstacles.iter().map(move |shape| shape.distance(p, q)))
            .chain(cells)
    }

    pub fn distance(&self, from: &[f64], to: &[f64]) -> f64 {
        self.distances(from, to).fold(f64::INFINITY, f64::min)
    }

    /// The total length of the shortest paths around boxes and cells, for equal disks in the plane.
    /// Each rounded corner is approximated by two bends, which adds well under 1%.
    pub fn shortest_total(&self) -> f64 {
        let (radius, side) = (self.radii[0], self.rows.len() as i64);
        let width = self.rows.first().map_or(0, String::len) as i64;
        let cells = (0..width * side)
            .map(|k| (k % width, k / width))
            .filter(|&(x, y)| self.is_blocked(x, y));
        let mut bends = Points::new();
        for shape in cells.map(|(x, y)| Self::cell(x, y)).chain(self.obstacles.clone()) {
            for ([x, y], [dx, dy]) in shape.corners().into_iter().zip([
                [-1.0, -1.0],
                [1.0, -1.0],
                [1.0, 1.0],
                [-1.0, 1.0],
            ]) {
                let pair = [[1.0, 0.41422], [0.41422, 1.0]]
                    .map(|[a, b]| vec![x + radius * a * dx, y + radius * b * dy]);
                if pair.iter().all(|bend| self.distance(bend, bend) > 1.05 * radius) {
                    bends.extend(pair);
                }
            }
        }
        let length = |a: &Vec<f64>, b: &Vec<f64>| {
            let is_clear = self.distances(a, b).all(|distance| distance > 0.999 * radius);
            if is_clear { crate::layouts::distance(a, b) } else { f64::INFINITY }
        };
        let from = |a: &Vec<f64>| Vec::from_iter(bends.iter().map(|b| length(a, b)));
        let links = Vec::from_iter(bends.iter().map(from));
        let shortest = |(start, goal): (&Vec<f64>, &Vec<f64>)| {
            let (mut best, mut open) = (from(start), Vec::from_iter(0..bends.len()));
            while let Some(next) =
                (0..open.len()).min_by(|&a, &b| best[open[a]].total_cmp(&best[open[b]]))
            {
                let bend = open.swap_remove(next);
                open.iter().for_each(|&other| {
                    best[other] = best[other].min(best[bend] + links[bend][other])
                });
            }
            best.iter().zip(from(goal)).map(|(a, b)| a + b).fold(length(start, goal), f64::min)
        };
        self.start.iter().zip(&self.goal).map(shortest).sum()
    }
}

/// Equal disks with random starts and goals, in an arena centred on the origin.
fn in_arena(seed: u64, count: usize, radius: f64, half: Point2) -> World {
    let mut random = Random(seed);
    let [start, goal] = [(); 2].map(|()| {
        let mut points = Points::new();
        while points.len() < count {
            let point = half.map(|half| (2.0 * random.unit() - 1.0) * (half - radius)).to_vec();
            if points.iter().all(|other| crate::layouts::distance(other, &point) > 2.0 * radius) {
                points.push(point);
            }
        }
        points
    });
    let arena = Some([half.map(|half| -half).to_vec(), half.to_vec()]);
    World { arena, radii: vec![radius; count], start, goal, ..World::default() }
}

pub fn robotarium(seed: u64) -> World {
    World { speed: Some(0.2), ..in_arena(seed, 20, 0.0675, [1.6, 1.0]) }
}

/// 128 unit disks whose centres lie in a square that they cover a fifth of.
pub fn packed_arena(seed: u64) -> World {
    in_arena(seed, 128, 1.0, [(160.0 * std::f64::consts::PI).sqrt() + 1.0; 2])
}

/// Four groups of 25 go to their opposite points between four blocks.
pub fn four_blocks() -> World {
    let signs = [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]];
    let block = |sign: Point2| {
        Shape::Box(
            sign.map(|s| f64::min(10.0 * s, 40.0 * s)),
            sign.map(|s| f64::max(10.0 * s, 40.0 * s)),
        )
    };
    let group = |[x, y]: Point2| {
        (0..25).map(move |k| vec![x * f64::from(55 + k % 5 * 10), y * f64::from(55 + k / 5 * 10)])
    };
    let start = Vec::from_iter(signs.into_iter().flat_map(group));
    let (obstacles, goal) = (signs.map(block).to_vec(), crate::layouts::opposite(&start));
    World { obstacles, radii: vec![2.0; 100], start, goal, speed: Some(10.0), ..World::default() }
}

/// Disks of radius 0.3 and speed 1.5, between random cells of a map's largest free region.
pub fn on_map(rows: &[String], count: usize, seed: u64) -> World {
    let (width, height) = (rows[0].len() as i64, rows.len() as i64);
    let mut world = World {
        rows: rows.to_vec(),
        radii: vec![0.3; count],
        speed: Some(1.5),
        ..World::default()
    };
    let (mut seen, mut largest) = (vec![false; (width * height) as usize], Points::new());
    for first in 0..width * height {
        let (mut pending, mut region) = (vec![(first % width, first / width)], Points::new());
        while let Some((x, y)) = pending.pop() {
            let is_free =
                (0..width).contains(&x) && (0..height).contains(&y) && !world.is_blocked(x, y);
            if is_free && !std::mem::replace(&mut seen[(y * width + x) as usize], true) {
                region.push(vec![x as f64, -y as f64]);
                pending.extend([(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)]);
            }
        }
        if region.len() > largest.len() {
            largest = region;
        }
    }
    let mut random = Random(seed);
    [world.start, world.goal] =
        [(); 2].map(|()| random.shuffled(largest.clone())[..count].to_vec());
    world.arena = Some([vec![-0.5, 0.5 - height as f64], vec![width as f64 - 0.5, 0.5]]);
    world
}

fn rows(side: usize, mut is_blocked: impl FnMut(usize, usize) -> bool) -> Vec<String> {
    (0..side)
        .map(|y| (0..side).map(|x| if is_blocked(x, y) { '#' } else { '.' }).collect())
        .collect()
}

pub fn random_map(side: usize, share: f64) -> Vec<String> {
    let mut random = Random(side as u64);
    rows(side, |_, _| random.unit() < share)
}

/// Rooms of 3 by 3 cells, with a door one cell wide in each wall.
pub fn room_map(side: usize) -> Vec<String> {
    let door = |x: usize, y: usize, axis: usize| {
        1 + Random(((x / 4 * side + y / 4) * 2 + axis) as u64).below(3)
    };
    rows(side, |x, y| {
        (x % 4 == 0 && y % 4 != door(x, y, 0)) || (y % 4 == 0 && x % 4 != door(x, y, 1))
    })
}

/// A maze of corridors 4 cells wide, with no loops.
pub fn maze_map(side: usize) -> Vec<String> {
    let opens_left = |x: usize, y: usize| {
        y < 5 || (x >= 5 && Random((x / 5 * side + y / 5) as u64).unit() < 0.5)
    };
    rows(side, |x, y| match (x % 5, y % 5) {
        (0, 0) => true,
        (0, _) => !opens_left(x, y),
        (_, 0) => opens_left(x, y),
        _ => false,
    })
}

/// A MovingAI map's rows, in our letters.
pub fn read_map(path: &std::path::Path) -> Option<Vec<String>> {
    let text = std::fs::read_to_string(path).ok()?;
    let row = |line: &str| {
        line.trim().chars().map(|c| if ".GS".contains(c) { '.' } else { '#' }).collect()
    };
    Some(text.lines().skip(4).filter(|line| !line.trim().is_empty()).map(row).collect())
}
