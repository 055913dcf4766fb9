//! Among walls, `assign` measures along paths.

use hiernav::Scene;

use crate::layouts::distance;
use crate::worlds::{World, on_map, random_map, room_map};

fn assigned_goals(text: &str) -> Vec<Vec<f64>> {
    let mut run = text.parse::<Scene>().unwrap().simulation();
    run.step();
    run.goal().unwrap().points().map(<[f64]>::to_vec).collect()
}

#[test]
fn each_robot_gets_the_goal_on_its_own_side_of_a_wall() {
    let disks = "[(start: (1, 1), goal: (1, -1), radius: 0.3), (start: (5, -1), goal: (5, 1), radius: 0.3)]";
    let rows = format!("[{:?}]", "#".repeat(140));
    for wall in [
        "obstacles: [Box(min: (0, -0.1), max: (28, 0.1))]".to_owned(),
        "obstacles: [Box(min: (0, -0.1), max: (30, 0.1))]".to_owned(),
        "obstacles: [Segment(from: (0, 0), to: (28, 0))]".to_owned(),
        // The gap is too narrow to count.
        "obstacles: [Segment(from: (0, 0), to: (2, 0)), Segment(from: (2.5, 0), to: (30, 0))]"
            .to_owned(),
        format!("map: (origin: (0.1, 0), cell: 0.2, rows: {rows})"),
    ] {
        let scene = format!("arena: (min: (0, -3), max: (30, 3)), {wall}, disks: {disks}");
        let own_sides = [[5.0, 1.0], [1.0, -1.0]];
        assert_eq!(assigned_goals(&format!("(assign: true, {scene})")), own_sides);
        let at_rest =
            scene.replace("goal: (1, -1)", "goal: (1, 1)").replace("goal: (5, 1)", "goal: (5, -1)");
        let event = "events: [(at: 0, assign: true, goals: [(1, -1), (5, 1)])]";
        assert_eq!(assigned_goals(&format!("({at_rest}, {event})")), own_sides);
    }
}

#[test]
fn the_assignment_is_close_to_the_best_by_exact_path_lengths() {
    for (seed, rows) in (0..).zip([room_map(9), room_map(9), random_map(9, 0.25)]) {
        let world = on_map(&rows, 4, seed);
        let cost = |start: &Vec<f64>, goal: &Vec<f64>| {
            let one =
                World { start: vec![start.clone()], goal: vec![goal.clone()], ..world.clone() };
            one.shortest_total().powi(2)
        };
        let costs = Vec::from_iter(
            world
                .start
                .iter()
                .flat_map(|start| world.goal.iter().map(move |goal| cost(start, goal))),
        );
        let total = |order: &[usize]| (0..4).map(|disk| costs[4 * disk + order[disk]]).sum::<f64>();
        let best = total(&lsap::solve(4, 4, &costs, false).unwrap().1);
        let goals = assigned_goals(&world.text().replacen('(', "(assign: true, ", 1));
        let index = |goal: &Vec<f64>| world.goal.iter().position(|own| distance(own, goal) == 0.0);
        assert!(
            total(&Vec::from_iter(goals.iter().filter_map(index))) <= 1.1 * best,
            "seed {seed}"
        );
    }
}
