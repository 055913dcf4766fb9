//! Seeded scenes of every awkward kind, on every strategy, audited at every tick.

use std::panic::RefUnwindSafe;

use hiernav::{Simulation, Strategy};

use crate::audit;
use crate::layouts::*;

/// Lines, rings and grids are padded to the dimension, and turned onto other axes.
pub fn layout(random: &mut Random, radii: &[f64], dimension: usize) -> Points {
    let (count, widest) = (radii.len(), radii.iter().copied().fold(0.0, f64::max));
    let spacing =
        (2.0 * widest).max(0.5 * mean_radius(radii)) * [1.0, 1.0, 1.1, 1.5, 4.0][random.below(5)];
    let mut points = match random.below(7) {
        0 => line(count, spacing),
        1 => ring(count, spacing),
        2 => grid(count, spacing),
        3 => growing(count, spacing, 1.0 + 6.0 * random.unit() / count as f64),
        4 => {
            return random.in_cube(
                radii,
                dimension,
                2.0 * mean_radius(radii) * (count as f64).powf(1.0 / dimension as f64),
            );
        }
        _ => return random.scattered(radii, dimension),
    };
    let turn = random.below(dimension);
    for point in &mut points {
        point.resize(dimension, 0.0);
        point.rotate_right(turn);
    }
    points
}

/// The radii, starts and goals of at most `max_count` disks.
pub fn awkward_task(random: &mut Random, max_count: f64) -> (Vec<f64>, Points, Points) {
    let (count, dimension) =
        (1 + (max_count * random.unit().powi(2)) as usize, 2 + random.below(3));
    let radii = match random.below(8) {
        0 => vec![0.0; count],
        1 => vec![[0.04, 30.0][random.below(2)]; count],
        2 => (0..count).map(|_| 0.01 * 1000_f64.powf(random.unit())).collect(),
        3 | 4 => random.mixed_radii(count),
        _ => vec![1.0; count],
    };
    let equal = radii.iter().all(|&radius| radius == radii[0]);
    let start = layout(random, &radii, dimension);
    let goal = match random.below(4) {
        0 => opposite(&start),
        1 if equal => random.shuffled(start.clone()),
        _ => layout(random, &radii, dimension),
    };
    (radii, start, goal)
}

/// Returns whether a strategy had to hand over to the hierarchy.
fn soak(seed: u64, strategies: &[Strategy]) -> bool {
    let mut random = Random(seed);
    let ((radii, start, goal), mut fallbacks) = (awkward_task(&mut random, 64.0), 0);
    for &strategy in strategies {
        let mut run = simulation(strategy, &radii, &start, &goal);
        // Every other scene has Direct at the longest steps that it takes.
        if strategy == Strategy::Direct && seed % 2 == 1 {
            run.set_max_speed(Some(40.0 * mean_radius(&radii))).unwrap();
        }
        let mut random = Random(random.0);
        for _ in 0..random.below(6).saturating_sub(2) {
            (0..random.below(400)).for_each(|_| _ = audit::step(&mut run));
            change_from_outside(&mut random, &mut run);
        }
        fallbacks += audit::arrive(&mut run).fallbacks;
    }
    fallbacks > 0
}

fn change_from_outside(random: &mut Random, run: &mut Simulation) {
    let other = configuration(&layout(random, run.disks().radii(), run.positions().dimension()));
    match random.below(6) {
        0 => run.set_positions(other).unwrap(),
        1 => run.set_goal_tree(other.two_means()).unwrap(),
        _ => run.set_goal(other).unwrap(),
    }
}

/// Runs `soak` on each seed, on all cores. It returns whether its scene had a handover.
pub fn soak_all(seeds: std::ops::Range<u64>, soak: impl Fn(u64) -> bool + Sync + RefUnwindSafe) {
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    let outcomes: Vec<(u64, Option<bool>)> = std::thread::scope(|scope| {
        let outcome = |seed| (seed, std::panic::catch_unwind(|| soak(seed)).ok());
        let share = |first| seeds.clone().skip(first).step_by(threads).map(outcome);
        let workers = (0..threads).map(share).map(|share| scope.spawn(|| Vec::from_iter(share)));
        Vec::from_iter(workers).into_iter().flat_map(|worker| worker.join().unwrap()).collect()
    });
    let seeds_with =
        |wanted| Vec::from_iter(outcomes.iter().filter(|o| o.1 == wanted).map(|o| o.0));
    let (handed_over, failed) = (seeds_with(Some(true)), seeds_with(None));
    println!("{} of {} scenes had a handover: {handed_over:?}", handed_over.len(), outcomes.len());
    assert!(failed.is_empty(), "these seeds failed: {failed:?}");
}

#[test]
fn the_first_scenes_of_the_soak() {
    soak_all(0..24, |seed| soak(seed, &STRATEGIES));
}

#[test]
#[ignore = "takes many minutes"]
fn ten_thousand_scenes_through_the_hierarchy() {
    soak_all(0..10_000, |seed| soak(seed, &PLANNERS));
}

#[test]
#[ignore = "takes many minutes"]
fn ten_thousand_scenes_under_direct() {
    soak_all(0..10_000, |seed| soak(seed, &[Strategy::Direct]));
}
