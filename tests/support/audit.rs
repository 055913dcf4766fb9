//! Steps a simulation and checks every guarantee on the way, by brute force.
#![allow(dead_code, reason = "each test target uses some of these")]

use hiernav::{Configuration, Simulation, Strategy, Summary};

use crate::layouts::{distance, mean_radius};

/// The smallest clearance between two disks as they move straight from `from` to `to`.
pub fn swept_clearance(radii: &[f64], from: &Configuration, to: &Configuration) -> f64 {
    let mut least = f64::INFINITY;
    for i in 0..radii.len() {
        for j in 0..i {
            let axes = || {
                (0..from.dimension()).map(|axis| {
                    let start = from[i][axis] - from[j][axis];
                    (start, to[i][axis] - to[j][axis] - start)
                })
            };
            let (closing, speed) = axes().fold((0.0, 0.0), |(c, s), (p, v)| (c - p * v, s + v * v));
            let t = if closing > 0.0 { f64::min(closing / speed, 1.0) } else { 0.0 };
            let distance = axes().map(|(p, v)| (p + t * v).powi(2)).sum::<f64>().sqrt();
            assert!(distance > 0.0, "disks {i} and {j} meet");
            least = least.min(distance - radii[i] - radii[j]);
        }
    }
    least
}

/// The speed limit in effect under Direct.
fn speed(run: &Simulation) -> f64 {
    run.max_speed().unwrap_or(5.0 * mean_radius(run.disks().radii()))
}

/// Steps once and checks the tick. Returns its smallest clearance.
pub fn step(run: &mut Simulation) -> f64 {
    let (x, tree, target) = (run.positions().clone(), run.tree().clone(), run.target().clone());
    let (priority, time, is_direct) =
        (run.priority(), run.time(), run.strategy() == Strategy::Direct);
    let moves_left = if is_direct { 0 } else { run.moves_left() };
    run.step();

    let disks = run.disks();
    let clearance = swept_clearance(disks.radii(), &x, run.positions());
    assert!(clearance > -1e-9 * mean_radius(disks.radii()), "overlap of {clearance} at {time}");
    if is_direct {
        assert_eq!(disks.check_support(run.tree(), run.positions()), Ok(()), "at {time}");
        let steps = x.points().zip(run.positions().points()).map(|(a, b)| distance(a, b));
        assert!(
            steps.fold(0.0, f64::max) <= speed(run) * hiernav::TICK * (1.0 + 1e-6),
            "too fast at {time}"
        );
        return clearance;
    }
    assert_eq!(disks.check_support(&tree, run.positions()), Ok(()), "left the stratum at {time}");
    if *run.tree() == tree {
        assert_eq!(*run.target(), target, "the target moved at {time}");
        assert!(run.priority() >= priority, "priority fell at {time}");
    } else {
        assert_eq!(disks.check_support(run.tree(), run.positions()), Ok(()));
        assert_eq!(disks.check_support(run.tree(), run.target()), Ok(()));
        assert!(run.moves_left() < moves_left, "a switch at {time} did not help");
        assert_eq!(run.tree().moves_to(run.goal_tree()), Some(run.moves_left()));
    }
    clearance
}

/// Steps with checks until the disks arrive.
pub fn arrive(run: &mut Simulation) -> Summary {
    let count = run.disks().radii().len() as f64;
    let mut deadline = run.time() + 200.0 + 40.0 * count;
    if run.strategy() == Strategy::Direct {
        // Direct has a speed limit, so its time grows with the distances.
        let all = run.positions().points().chain(run.goal().into_iter().flat_map(|y| y.points()));
        deadline += count
            * all.map(|point| distance(point, &run.positions()[0])).fold(0.0, f64::max)
            / speed(run);
    }
    while !run.arrived() {
        assert!(run.time() < deadline, "stalled with {} moves left", run.moves_left());
        step(run);
    }
    let reach = 0.01 * mean_radius(run.disks().radii());
    for (x, y) in run.positions().points().zip(run.goal().into_iter().flat_map(|y| y.points())) {
        assert!(distance(x, y) <= reach);
    }
    run.summary()
}
