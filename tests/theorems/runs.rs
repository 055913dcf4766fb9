//! Whole runs on random scenes. `audit` checks overlap, stratum and priority at every tick.

use hiernav::{Simulation, Strategy as Plan};
use proptest::prelude::*;

use crate::audit;
use crate::layouts::*;

/// A run, and the generator that made it.
fn run_with(strategies: &[Plan]) -> impl Strategy<Value = (Simulation, u64)> + use<> {
    let strategies = proptest::sample::select(strategies.to_vec());
    (any::<u64>(), 1..14usize, 2..=3usize, strategies).prop_map(
        |(seed, count, dimension, plan): (_, _, _, Plan)| {
            let mut random = Random(seed);
            let radii = random.mixed_radii(count);
            let [start, goal] = [(); 2].map(|()| random.scattered(&radii, dimension));
            (simulation(plan, &radii, &start, &goal), random.0)
        },
    )
}

fn elsewhere(random: &mut Random, run: &Simulation) -> hiernav::Configuration {
    configuration(&random.scattered(run.disks().radii(), run.positions().dimension()))
}

proptest! {
    #![proptest_config(crate::seeded(100))]

    #[test]
    fn runs_arrive_safely_within_the_moves_of_the_law((mut run, _) in run_with(&PLANNERS)) {
        let moves = run.moves_left() as u64 + run.summary().transitions;
        prop_assert!(audit::arrive(&mut run).transitions <= moves);
    }

    #[test]
    fn each_target_lies_in_the_current_stratum_and_in_one_nearer_the_goal((mut run, _) in run_with(&PLANNERS)) {
        while run.moves_left() > 0 {
            let (tree, left) = (run.tree().clone(), run.moves_left());
            let supports = |tree: &hiernav::Tree| run.disks().check_support(tree, run.target()).is_ok();
            let nearer = |next: &hiernav::Tree| next.moves_to(run.goal_tree()) == Some(left - 1);
            prop_assert!(supports(&tree) && tree.neighbours().iter().any(|next| nearer(next) && supports(next)));
            while run.moves_left() == left {
                prop_assert!(run.time() < 1000.0);
                run.step();
            }
        }
    }

    #[test]
    fn runs_arrive_after_goals_change_at_random_moments((mut run, seed) in run_with(&STRATEGIES)) {
        let mut random = Random(seed);
        for _ in 0..4 {
            for _ in 0..random.below(300) {
                audit::step(&mut run);
            }
            run.set_goal(elsewhere(&mut random, &run)).unwrap();
        }
        audit::arrive(&mut run);
    }

    #[test]
    fn runs_recover_when_the_disks_are_moved((mut run, seed) in run_with(&STRATEGIES)) {
        let mut random = Random(seed);
        run.run(Some(3.0 * random.unit()));
        run.set_positions(elsewhere(&mut random, &run)).unwrap();
        audit::arrive(&mut run);
    }

    #[test]
    fn the_strategy_and_the_speed_may_change_at_any_tick((mut run, seed) in run_with(&STRATEGIES)) {
        let mut random = Random(seed);
        for _ in 0..8 {
            run.set_strategy(STRATEGIES[random.below(STRATEGIES.len())]);
            run.set_max_speed([None, Some(3.0), Some(40.0), Some(1e6)][random.below(4)]).unwrap();
            (0..random.below(60)).for_each(|_| _ = audit::step(&mut run));
        }
        let mut copy = run.clone();
        prop_assert_eq!(audit::arrive(&mut run), copy.run(None));
        prop_assert_eq!(run.positions(), copy.positions());
    }

    /// The run keeps its policy from tick to tick; selecting afresh must give the same one.
    #[test]
    fn the_policy_is_the_one_the_paper_selects((mut run, _) in run_with(&PLANNERS)) {
        while !run.arrived() {
            run.step();
            let field = run.disks().field(run.tree(), run.positions(), run.target()).unwrap();
            prop_assert_eq!(field.priority, run.priority());
        }
    }

    #[test]
    fn the_summary_matches_a_count_by_brute_force((mut run, _) in run_with(&STRATEGIES)) {
        let (start, goal) = (run.positions().clone(), run.goal().unwrap().clone());
        let apart = |a: &hiernav::Configuration, b: &hiernav::Configuration| -> f64 {
            a.points().zip(b.points()).map(|(a, b)| distance(a, b)).sum()
        };
        let (mut clearance, mut travel) = (f64::INFINITY, 0.0);
        while !run.arrived() {
            let before = run.positions().clone();
            clearance = clearance.min(audit::step(&mut run));
            travel += apart(&before, run.positions());
        }
        let summary = run.summary();
        prop_assert_eq!(summary.min_clearance.is_some(), start.disk_count() > 1);
        prop_assert!(summary.min_clearance.is_none_or(|least| (least - clearance).abs() < 1e-9));
        prop_assert!((summary.detour.unwrap() - travel / apart(&start, &goal)).abs() < 1e-9);
    }

    #[test]
    fn a_speed_limit_is_held_and_keeps_the_paths((mut free, _) in run_with(&PLANNERS)) {
        const LIMIT: f64 = 4.0 * hiernav::TICK;
        let longest = |a: &hiernav::Configuration, b: &hiernav::Configuration| {
            a.points().zip(b.points()).map(|(a, b)| distance(a, b)).fold(0.0, f64::max)
        };
        let mut slow = free.clone();
        slow.set_max_speed(Some(4.0)).unwrap();
        // The free run's configurations, each with the tick at which the slow one is due there.
        let (mut corners, mut due) = (vec![(0.0, free.positions().clone())], 0.0);
        while !free.arrived() {
            let (before, transitions) = (free.positions().clone(), free.summary().transitions);
            free.step();
            due += (longest(&before, free.positions()) / LIMIT).max(1.0);
            corners.push((due, free.positions().clone()));
            if free.summary().transitions != transitions {
                due = f64::ceil(due);
                corners.push((due, free.positions().clone()));
            }
        }
        let mut clearance = f64::INFINITY;
        for pair in corners.windows(2) {
            let [(start, from), (end, to)] = pair else { unreachable!() };
            while slow.ticks() as f64 + 1.0 <= *end {
                let before = slow.positions().clone();
                clearance = clearance.min(audit::step(&mut slow));
                prop_assert!(longest(&before, slow.positions()) <= LIMIT + 1e-9);
                let share = (slow.ticks() as f64 - start) / (end - start);
                let wanted = from.as_matrix() * (1.0 - share) + to.as_matrix() * share;
                prop_assert!((slow.positions().as_matrix() - wanted).amax() < 1e-6);
            }
        }
        prop_assert!(slow.summary().min_clearance.is_none_or(|least| slow.ticks() == 0 || (least - clearance).abs() < 1e-9));
        prop_assert!(audit::arrive(&mut slow).time <= due * hiernav::TICK + 0.1);
    }

    #[test]
    fn a_goal_tree_alone_settles_with_full_margins((mut run, seed) in run_with(&STRATEGIES)) {
        let tree = elsewhere(&mut Random(seed), &run).two_means();
        run.set_goal_tree(tree.clone()).unwrap();
        prop_assert_eq!(audit::arrive(&mut run).detour, None);
        prop_assert_eq!(run.tree(), &tree);
        let clearance = audit::swept_clearance(run.disks().radii(), run.positions(), run.positions());
        prop_assert!(clearance >= 2.0 * run.disks().alpha());
    }
}
