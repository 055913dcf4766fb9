//! What Direct promises besides safety and arrival, which the other modules test for all.

use hiernav::{Scene, Simulation, Strategy};

use crate::audit;
use crate::layouts::*;

fn direct((start, goal): &(Points, Points)) -> Simulation {
    simulation(Strategy::Direct, &vec![1.0; start.len()], start, goal)
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

#[test]
fn paths_are_nearly_straight() {
    let reflected = |points: Points| (points.clone(), opposite(&points));
    let shuffled = |seed| (grid(36, 2.2), Random(seed).shuffled(grid(36, 2.2)));
    let families: [(Vec<_>, f64, f64); 5] = [
        ((0..20).map(|seed| random_task(32, seed)).collect(), 1.2, 13.0),
        ((0..5).map(|seed| random_task(128, seed)).collect(), 1.25, 25.0),
        ([8, 16, 24, 32, 64].map(|count| reflected(ring(count, 4.0))).into(), 1.3, 20.0),
        ([4, 8, 12, 16, 32].map(|count| reflected(line(count, 4.0))).into(), 1.3, 20.0),
        ((0..20).map(shuffled).collect(), 2.4, 25.0),
    ];
    for (tasks, detour, time) in families {
        let runs = Vec::from_iter(tasks.iter().map(|task| direct(task).run(None)));
        assert!(runs.iter().all(|run| run.arrived));
        assert!(median(runs.iter().filter_map(|run| run.detour)) <= detour);
        assert!(median(runs.iter().map(|run| run.time)) <= time);
    }
}

/// RVO2's standard example. The crowd at its centre is far from all goals, so dilating them cannot help.
#[test]
fn a_large_ring_is_crossed_without_spreading() {
    let start = ring(250, 400.0 * (std::f64::consts::PI / 250.0).sin());
    let mut run = simulation(Strategy::Direct, &[1.5; 250], &start, &opposite(&start));
    run.set_max_speed(Some(15.0)).unwrap();
    let summary = run.run(None);
    assert!(
        summary.arrived && summary.detour.unwrap() <= 1.2 && summary.spread <= 1.2,
        "{summary:?}"
    );
}

#[test]
fn disks_that_are_in_nobodys_way_stay_at_rest() {
    let disturbed = |task: fn(u64) -> (Points, Points)| {
        median((0..20).map(|seed| count_disturbed(&mut direct(&task(seed))) as f64))
    };
    assert!(disturbed(two_swap) <= 14.0 && disturbed(one_leaves) <= 1.0);
    let scene: Scene = include_str!("../data/one-errand.ron").parse().unwrap();
    let mut run = scene.simulation();
    run.set_strategy(Strategy::Direct);
    assert_eq!(count_disturbed(&mut run), 0);
    assert!(run.summary().detour.unwrap() < 1.0 + 1e-9);
}

#[test]
fn a_formation_that_touches_moves_as_one() {
    let moved = |point: &Vec<f64>| vec![point[0] + 1e3 / 7.0, point[1] - 0.3];
    let start = ring(12, 2.0);
    let summary = audit::arrive(&mut direct(&(start.clone(), start.iter().map(moved).collect())));
    assert!(summary.detour.unwrap() < 1.0 + 1e-9 && summary.fallbacks == 0, "{summary:?}");
}

#[test]
fn a_group_too_crowded_to_steer_follows_the_hierarchy() {
    let start = line(300, 0.001);
    let mut run = simulation(Strategy::Direct, &[0.0; 300], &start, &opposite(&start));
    run.set_max_speed(Some(1e3)).unwrap();
    let summary = run.run(None);
    assert!(summary.arrived && summary.fallbacks == 1 && summary.min_clearance > Some(0.0));
}

/// Long rows and rings of disks that touch have no room to pass each other.
#[test]
fn when_steering_gets_stuck_the_hierarchy_takes_over_and_arrives() {
    let mut handovers = 0;
    for start in [48, 56, 64].into_iter().flat_map(|count| [line(count, 2.0), ring(count, 2.0)]) {
        let mut run = direct(&(start.clone(), opposite(&start)));
        while !run.arrived() && run.summary().fallbacks == 0 {
            audit::step(&mut run);
        }
        // The portal shows that the hierarchy leads, and a new goal gives steering another try.
        handovers += usize::from(Some(run.target()) != run.goal() || run.priority() != 0);
        let mut turned = run.clone();
        turned.set_goal(configuration(&start)).unwrap();
        assert_eq!((Some(turned.target()), turned.priority()), (turned.goal(), 0));
        assert!(audit::arrive(&mut run).fallbacks <= 1);
    }
    assert!(handovers >= 2, "{handovers}");
}
