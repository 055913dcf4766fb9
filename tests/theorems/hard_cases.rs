//! Scenes in the measure-zero set that the paper excludes, and at the edges of its assumptions.

use hiernav::{Configuration, Disks, InputError, Simulation, Strategy};

use crate::audit;
use crate::layouts::*;

fn arrives(radii: &[f64], start: &Points, goal: &Points) {
    for strategy in STRATEGIES {
        audit::arrive(&mut simulation(strategy, radii, start, goal));
    }
}

#[test]
fn the_four_disk_example_takes_three_moves() {
    let start = line(4, 3.0);
    let goal = [1, 3, 0, 2].map(|slot| start[slot].clone()).to_vec();
    let mut run = simulation(Strategy::Paper, &[1.0; 4], &start, &goal);
    assert_eq!(audit::arrive(&mut run).transitions, 3);
}

#[test]
fn one_disk_goes_straight() {
    let summary = audit::arrive(&mut simulation(
        Strategy::Paper,
        &[1.0],
        &line(1, 0.0),
        &vec![vec![9.0, 2.0]],
    ));
    assert_eq!((summary.min_clearance, summary.transitions), (None, 0));
    assert!((summary.detour.unwrap() - 1.0).abs() < 0.01);
}

#[test]
fn a_group_at_its_goal_has_arrived() {
    let summary = simulation(Strategy::Paper, &[1.0; 5], &ring(5, 3.0), &ring(5, 3.0)).run(None);
    assert_eq!((summary.arrived, summary.ticks, summary.detour), (true, 0, None));
}

#[test]
fn lines_rings_and_grids_reach_their_opposite_points() {
    for count in [2, 3, 4, 7, 9, 12, 16] {
        for start in [line(count, 4.0), ring(count, 3.0), grid(count, 3.0)] {
            arrives(&vec![1.0; count], &start, &opposite(&start));
        }
    }
}

#[test]
fn head_on_along_any_axis() {
    for dimension in [3, 4, 7, 64] {
        let mut start = vec![vec![0.0; dimension]; 2];
        (start[0][dimension - 1], start[1][dimension - 1]) = (5.0, -5.0);
        arrives(&[1.0; 2], &start, &opposite(&start));
    }
}

#[test]
fn touching_disks_points_and_extreme_radii_arrive() {
    for (radius, spacing) in
        [(1.0, 2.0), (0.0, 1.0), (0.0, 0.01), (0.04, 0.08), (0.04, 3.0), (30.0, 60.0)]
    {
        for start in [line(6, spacing), ring(7, spacing), grid(9, spacing)] {
            let radii = vec![radius; start.len()];
            arrives(&radii, &start, &opposite(&start));
            arrives(&radii, &start, &Random(1).shuffled(start.clone()));
        }
    }
}

#[test]
fn a_goal_may_change_at_every_tick() {
    for strategy in STRATEGIES {
        let start = grid(9, 3.0);
        let mut run = simulation(strategy, &[1.0; 9], &start, &start);
        for tick in 0..900 {
            let (angle, mut goal) = (0.02 * tick as f64, start.clone());
            goal[4] = vec![9.0 * angle.cos(), 9.0 * angle.sin()];
            run.set_goal(configuration(&goal)).unwrap();
            audit::step(&mut run);
        }
        audit::arrive(&mut run);
    }
}

#[test]
fn bad_input_is_refused_and_changes_nothing() {
    assert_eq!(Disks::new([1.0, -1.0], 0.2, 1.0), Err(InputError::Radius(1)));
    assert!(matches!(Disks::new([1.0], 0.2, 0.2), Err(InputError::Beta { .. })));
    assert!(Configuration::new([[0.0, f64::NAN]]).is_err());
    let crowded = configuration(&line(2, 1.5));
    let overlap = InputError::Overlap { disks: [0, 1], depth: 0.5 };
    assert_eq!(
        Simulation::new(disks(&[1.0; 2]), crowded.clone(), crowded.clone()).unwrap_err(),
        overlap
    );

    let mut run = simulation(Strategy::Paper, &[1.0; 2], &line(2, 3.0), &line(2, 9.0));
    assert_eq!(run.set_goal(crowded), Err(overlap));
    assert!(run.set_goal(configuration(&line(3, 3.0))).is_err());
    assert_eq!(run.goal(), Some(&configuration(&line(2, 9.0))));
}

#[test]
fn a_tree_as_deep_as_it_has_disks_needs_little_stack() {
    const COUNT: usize = 1500;
    let deep = || {
        // Each disk splits off from all before it, which needs the spacing to grow.
        let caterpillar = (2..=COUNT).fold("1".to_owned(), |tree, disk| format!("({tree},{disk})"));
        let start = growing(COUNT, 2.5, 1.005);
        for strategy in STRATEGIES {
            let mut run = simulation(strategy, &[1.0; COUNT], &start, &opposite(&start));
            run.set_goal_tree(caterpillar.parse().unwrap()).unwrap();
            assert!(run.moves_left() > COUNT / 2);
            assert!(run.run(Some(0.5)).min_clearance > Some(0.0));
        }
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(deep).unwrap().join().unwrap();
}

#[test]
fn disks_at_doubling_spacings_arrive() {
    let start = growing(24, 2.5, 2.0);
    let depth = configuration(&start).two_means().to_string().find('1').unwrap();
    assert!(depth >= 11, "the tree is only {depth} deep");
    // Direct keeps to a speed, at which the whole row would take weeks.
    for (strategy, count) in STRATEGIES.into_iter().zip([24, 24, 11]) {
        let (start, radii) = (start[..count].to_vec(), vec![1.0; count]);
        let goal = start.iter().rev().cloned().collect();
        audit::arrive(&mut simulation(strategy, &radii, &start, &goal));
    }
}

#[test]
fn a_lone_disk_holds_the_speed_limit_and_then_only_slows() {
    let scene: hiernav::Scene = include_str!("../data/speed-limit.ron").parse().unwrap();
    for strategy in STRATEGIES {
        let (mut run, mut last) = (scene.simulation(), 1.0);
        run.set_strategy(strategy);
        while !run.arrived() {
            let before = run.positions()[0][0];
            run.step();
            let speed = (run.positions()[0][0] - before) / hiernav::TICK;
            assert!(
                speed < last + 1e-9 && (before > 8.9 || speed > 1.0 - 1e-9),
                "{speed} at {before}"
            );
            last = speed;
        }
    }
}

#[test]
fn disks_that_touch_report_zero_clearance() {
    for (strategy, spacing) in STRATEGIES.into_iter().zip([0.2, 14.6, 0.06]) {
        let start = ring(9, spacing);
        let mut run = simulation(strategy, &[spacing / 2.0; 9], &start, &opposite(&start));
        assert_eq!(run.run(None).min_clearance.map(f64::to_bits), Some(0));
    }
}
