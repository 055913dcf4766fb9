//! Seeded layouts of disks for tests and benchmarks.
#![allow(dead_code, reason = "each test target uses some of these")]

use hiernav::{Configuration, Disks, Simulation, Strategy};

pub const STRATEGIES: [Strategy; 3] = [Strategy::Paper, Strategy::Compact, Strategy::Direct];
/// The strategies that follow the hierarchy throughout.
pub const PLANNERS: [Strategy; 2] = [Strategy::Paper, Strategy::Compact];

pub type Points = Vec<Vec<f64>>;

/// SplitMix64.
pub struct Random(pub u64);

impl Random {
    pub fn unit(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((z ^ (z >> 31)) >> 11) as f64 / (1u64 << 53) as f64
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.unit() * bound as f64) as usize
    }

    pub fn shuffled(&mut self, mut points: Points) -> Points {
        for last in (1..points.len()).rev() {
            points.swap(last, self.below(last + 1));
        }
        points
    }

    pub fn mixed_radii(&mut self, count: usize) -> Vec<f64> {
        (0..count).map(|_| [0.0, 0.3, 1.0, 1.0, 2.5][self.below(5)]).collect()
    }

    /// Uniform in a cube with the given side, which grows only if the disks do not fit.
    pub fn in_cube(&mut self, radii: &[f64], dimension: usize, mut side: f64) -> Points {
        let (mut points, mut misses) = (Points::new(), 0);
        while let Some(radius) = radii.get(points.len()) {
            let point: Vec<f64> = (0..dimension).map(|_| self.unit() * side).collect();
            if points.iter().zip(radii).all(|(other, r)| distance(other, &point) > r + radius) {
                points.push(point);
                misses = 0;
            } else if misses > 1000 {
                side *= 1.01;
            } else {
                misses += 1;
            }
        }
        points
    }

    pub fn scattered(&mut self, radii: &[f64], dimension: usize) -> Points {
        let side = 4.0 * mean_radius(radii) * (radii.len() as f64).powf(1.0 / dimension as f64);
        self.in_cube(radii, dimension, side)
    }

    /// Unit disks that cover a fifth of a square.
    pub fn fifth_covered(&mut self, count: usize) -> Points {
        self.in_cube(&vec![1.0; count], 2, (5.0 * count as f64 * std::f64::consts::PI).sqrt())
    }
}

/// Unit disks that go from one random place to another.
pub fn random_task(count: usize, seed: u64) -> (Points, Points) {
    let mut random = Random(seed);
    (random.fifth_covered(count), random.fifth_covered(count))
}

/// Two of 64 disks, on a grid with spacing 3, swap places.
pub fn two_swap(seed: u64) -> (Points, Points) {
    let (mut random, mut goal) = (Random(seed), grid(64, 3.0));
    let first = random.below(64);
    goal.swap(first, (first + 1 + random.below(63)) % 64);
    (grid(64, 3.0), goal)
}

/// One disk leaves the edge of the same grid, in a random outward direction.
pub fn one_leaves(seed: u64) -> (Points, Points) {
    let (mut random, mut goal) = (Random(seed), grid(64, 3.0));
    let (point, angle) = (&mut goal[random.below(8)], 2.4 * (random.unit() - 0.5));
    *point = vec![point[0] + 12.0 * angle.sin(), point[1] - 12.0 * angle.cos()];
    (grid(64, 3.0), goal)
}

/// Steps to arrival. Returns how many disks that start at their goals have left them on the way.
pub fn count_disturbed(run: &mut Simulation) -> usize {
    let (start, goal) = (run.positions().clone(), run.goal().unwrap().clone());
    let mut resting = Vec::from_iter((0..start.disk_count()).filter(|&k| start[k] == goal[k]));
    let before = resting.len();
    while !run.arrived() {
        run.step();
        resting.retain(|&k| distance(&run.positions()[k], &start[k]) <= 0.01);
    }
    before - resting.len()
}

pub fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt()
}

pub fn mean_radius(radii: &[f64]) -> f64 {
    let mean = radii.iter().sum::<f64>() / radii.len() as f64;
    if mean > 0.0 { mean } else { 1.0 }
}

pub fn line(count: usize, spacing: f64) -> Points {
    (0..count).map(|k| vec![(k as f64 - (count - 1) as f64 / 2.0) * spacing, 0.0]).collect()
}

/// Neighbours are `spacing` apart.
pub fn ring(count: usize, spacing: f64) -> Points {
    let step = std::f64::consts::TAU / count.max(2) as f64;
    let radius = spacing / (2.0 * (step / 2.0).sin());
    (0..count).map(|k| step * k as f64).map(|a| vec![radius * a.cos(), radius * a.sin()]).collect()
}

pub fn grid(count: usize, spacing: f64) -> Points {
    let side = (count as f64).sqrt().ceil() as usize;
    let place = |k: usize| (k as f64 - (side - 1) as f64 / 2.0) * spacing;
    (0..count).map(|k| vec![place(k % side), place(k / side)]).collect()
}

/// On a line, with each gap `ratio` times the one before.
pub fn growing(count: usize, spacing: f64, ratio: f64) -> Points {
    let gaps = (0..count).map(|k| spacing * ratio.powi(k as i32));
    gaps.scan(0.0, |x, clearance| Some(vec![std::mem::replace(x, *x + clearance), 0.0])).collect()
}

pub fn scaled(points: &Points, factor: f64) -> Points {
    points.iter().map(|point| point.iter().map(|value| value * factor).collect()).collect()
}

pub fn opposite(points: &Points) -> Points {
    scaled(points, -1.0)
}

pub fn configuration(points: &Points) -> Configuration {
    Configuration::new(points).unwrap()
}

/// With the default margins.
pub fn disks(radii: &[f64]) -> Disks {
    Disks::new(radii, 0.2 * mean_radius(radii), mean_radius(radii)).unwrap()
}

pub fn simulation(strategy: Strategy, radii: &[f64], start: &Points, goal: &Points) -> Simulation {
    let mut run = Simulation::new(disks(radii), configuration(start), configuration(goal)).unwrap();
    run.set_strategy(strategy);
    run
}
