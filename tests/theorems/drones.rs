//! A floor, downwash and assignment keep every strategy's guarantees.

use hiernav::{Configuration, Scene, Simulation, Strategy, TICK};
use proptest::prelude::*;

use crate::layouts::*;
use crate::{audit, seeded};

fn scene(fields: &str, radii: &[f64], [start, goal]: &[Points; 2]) -> Scene {
    let disk =
        |k: usize| format!("(start: {:?}, goal: {:?}, radius: {}),", start[k], goal[k], radii[k]);
    format!("({fields} disks: [{}])", String::from_iter((0..radii.len()).map(disk)))
        .parse()
        .unwrap()
}

fn stretched<'a>(points: impl Iterator<Item = &'a [f64]>, by: f64) -> Points {
    points.map(|point| vec![point[0], point[1], point[2] * by]).collect()
}

/// Steps with checks until the disks arrive.
fn fly(mut run: Simulation, strategy: Strategy, floor: f64, downwash: f64) {
    let round = |x: &Configuration| configuration(&stretched(x.points(), 1.0 / downwash));
    run.set_strategy(strategy);
    while !run.arrived() {
        let before = run.positions().clone();
        run.step();
        let (x, time) = (run.positions(), run.time());
        assert!(time < 5000.0, "{strategy} stalled");
        assert!(x.points().all(|point| point[2] >= floor), "{strategy} went under at {time}");
        assert!(
            audit::swept_clearance(run.disks().radii(), &round(&before), &round(x)) > -1e-8,
            "{strategy} at {time}"
        );
        let longest =
            before.points().zip(x.points()).map(|(a, b)| distance(a, b)).fold(0.0, f64::max);
        assert!(
            run.max_speed().is_none_or(|limit| longest <= limit * TICK * (1.0 + 1e-6)),
            "{strategy} at {time}"
        );
    }
}

/// The least cost of an assignment, found by trying every permutation.
fn least_cost(from: &[&[f64]], to: &[&[f64]]) -> f64 {
    let Some((first, rest)) = from.split_first() else { return 0.0 };
    let taking = |k: usize| {
        distance(first, to[k]).powi(2) + least_cost(rest, &[&to[..k], &to[k + 1..]].concat())
    };
    (0..to.len()).map(taking).fold(f64::MAX, f64::min)
}

fn assert_best_assigned(run: &Simulation, places: &Points) {
    let [x, goal] = [run.positions(), run.goal().unwrap()].map(|x| Vec::from_iter(x.points()));
    let cost: f64 = x.iter().zip(&goal).map(|(a, b)| distance(a, b).powi(2)).sum();
    assert!(places.iter().all(|place| goal.contains(&&place[..])));
    assert!(cost <= least_cost(&x, &goal) * (1.0 + 1e-9));
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn no_centre_goes_under_the_floor_and_no_tall_body_meets_another(seed: u64, count in 1..12_usize) {
        let mut random = Random(seed);
        let (radii, downwash) = (random.mixed_radii(count), [1.0, 2.5][random.below(2)]);
        let mut ends = [(); 2].map(|()| stretched(random.scattered(&radii, 3).iter().map(Vec::as_slice), downwash));
        ends[random.below(2)] = random.scattered(&radii, 2).iter().map(|at| vec![at[0], at[1], 0.0]).collect();
        let fields = format!("floor: 0, downwash: {downwash}, {}", ["", "max_speed: 8,"][random.below(2)]);
        for strategy in STRATEGIES {
            fly(scene(&fields, &radii, &ends).simulation(), strategy, 0.0, downwash);
        }
    }

    #[test]
    fn goals_are_assigned_at_the_least_cost_at_the_start_and_at_events(seed: u64, count in 1..8_usize, dimension in 2..4_usize) {
        let (mut random, radii) = (Random(seed), vec![1.0; count]);
        let [start, goal, later] = [(); 3].map(|()| random.scattered(&radii, dimension));
        let fields = format!("assign: true, strategy: {}, events: [(at: 0.5, goals: {later:?})],", STRATEGIES[random.below(3)]);
        let mut run = scene(&fields, &radii, &[start, goal.clone()]).simulation();
        assert_best_assigned(&run, &goal);
        run.run(Some(0.5));
        assert_best_assigned(&run, &later);
        audit::arrive(&mut run);
    }
}

#[test]
fn a_landing_and_a_pass_overhead_are_safe_on_every_strategy() {
    let cases = [
        (include_str!("../data/landing.ron"), 0.0, 1.0),
        (include_str!("../data/downwash.ron"), f64::MIN, 2.0),
    ];
    for ((text, floor, downwash), strategy) in
        cases.into_iter().flat_map(|case| STRATEGIES.map(|strategy| (case, strategy)))
    {
        fly(text.parse::<Scene>().unwrap().simulation(), strategy, floor, downwash);
    }
}

#[test]
fn too_many_disks_to_assign_are_refused() {
    let disks = String::from_iter(
        line(2001, 3.0).iter().map(|at| format!("(start: {at:?}, goal: {at:?}),")),
    );
    let error = format!("(assign: true, disks: [{disks}])").parse::<Scene>().unwrap_err();
    assert!(error.to_string().contains("at most 2000"), "{error}");
}
