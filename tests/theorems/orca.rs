//! Orca has no guarantee. These tests check that it runs under the same rules as the other
//! strategies, and that its overlaps are reported.

use hiernav::{Scene, Simulation, Strategy, TICK};
use proptest::prelude::*;

use crate::layouts::*;
use crate::worlds::{on_map, room_map};
use crate::{audit, seeded};

fn orca((start, goal): &(Points, Points)) -> Simulation {
    simulation(Strategy::Orca, &vec![1.0; start.len()], start, goal)
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn it_is_deterministic_obeys_its_speed_limit_reports_its_clearance_and_can_hand_over(seed: u64, count in 2..30_usize, dimension in 2..4_usize) {
        let mut random = Random(seed);
        let radii = random.mixed_radii(count);
        let [start, goal] = [(); 2].map(|()| random.scattered(&radii, dimension));
        let mut run = simulation(Strategy::Orca, &radii, &start, &goal);
        let (mut twin, mut least) = (run.clone(), f64::INFINITY);
        for _ in 0..1 + random.below(200) {
            let before = run.positions().clone();
            run.step();
            twin.step();
            least = least.min(audit::swept_clearance(&radii, &before, run.positions()));
            let steps = before.points().zip(run.positions().points()).map(|(a, b)| distance(a, b));
            prop_assert!(steps.fold(0.0, f64::max) <= 5.0 * mean_radius(&radii) * TICK * (1.0 + 1e-9));
            prop_assert_eq!(run.disks().check_support(run.tree(), run.positions()), Ok(()));
        }
        prop_assert_eq!(run.positions(), twin.positions());
        prop_assert!((run.summary().min_clearance.unwrap() - least).abs() < 1e-8);

        let next = STRATEGIES[random.below(3)];
        run.set_strategy(next);
        prop_assert_eq!(run.strategy(), next);
        audit::arrive(&mut run);
    }
}

#[test]
fn its_noise_gets_it_across_a_ring_at_any_place_and_scale() {
    for (scale, shift) in [(1.0, 0.0), (1e-6, 0.0), (1.0, 1e7)] {
        let placed = |points: Points| {
            Vec::from_iter(points.iter().map(|at| vec![at[0] * scale + shift, at[1] * scale]))
        };
        let (start, goal) = (placed(ring(24, 4.0)), placed(opposite(&ring(24, 4.0))));
        assert!(simulation(Strategy::Orca, &[scale; 24], &start, &goal).run(None).arrived);
    }
    assert!(orca(&random_task(32, 0)).run(None).detour.unwrap() < 2.0);
}

#[test]
fn it_follows_paths_around_walls_and_leaves_fixed_disks_alone() {
    let round =
        "(obstacles: [Circle(center: (0, 0), radius: 4)], disks: [(start: (-5, 0), goal: (5, 0))])";
    let texts = [&on_map(&room_map(17), 5, 1).text(), include_str!("../data/parked.ron"), round];
    for (index, text) in texts.into_iter().enumerate() {
        let mut run = text.parse::<Scene>().unwrap().simulation();
        let start = run.positions().clone();
        run.set_strategy(Strategy::Orca);
        let summary = run.run(None);
        assert!(summary.strategy == Strategy::Orca && summary.arrived, "{summary:?}");
        assert!(summary.wall_clearance.is_none_or(|clearance| clearance > -1e-3), "{summary:?}");
        assert_eq!(start.points().zip(run.positions().points()).any(|(a, b)| a == b), index == 1);
    }
}

#[test]
fn direct_takes_over_what_it_cannot_do() {
    let mut run = orca(&random_task(20, 1));
    run.run(Some(1.5));
    run.set_goal_tree(run.goal_tree().clone()).unwrap();
    run.set_strategy(Strategy::Orca);
    assert!(run.strategy() == Strategy::Direct && audit::arrive(&mut run).arrived);
}
