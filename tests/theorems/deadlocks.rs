//! Among walls, deadlocks are resolved, or reported as unsolvable. Every tick is checked for overlaps.

use hiernav::{NoPlan, Scene, Status, Summary};
use proptest::prelude::*;

use crate::layouts::{configuration, distance};
use crate::puzzles::{Placement, drawn, puzzle, six_puzzles, sized_puzzle};
use crate::seeded;
use crate::walls::audited;
use crate::worlds::{Shape, World, maze_map, on_map, room_map};

/// A checked run that must arrive within a time.
fn arrives(world: &World, seconds: u64) -> Summary {
    let summary = audited(world, &mut world.scene().simulation(), 60 * seconds);
    assert!(summary.arrived, "{summary:?}\n{}", world.text());
    summary
}

fn far_bay() -> World {
    drawn(&["...........", "#.#########"], &[[0, 0, 10, 0], [10, 0, 0, 0]])
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn a_puzzle_is_solved(seed: u64, is_skewed: bool) {
        arrives(&puzzle(seed, if is_skewed { Placement::Skewed } else { Placement::Turned }), 90);
    }
}

#[test]
#[ignore = "takes some minutes"]
fn a_thousand_puzzles_of_each_kind() {
    for (placement, median) in [(Placement::Turned, 14.0), (Placement::Skewed, 20.0)] {
        let mut times =
            Vec::from_iter((0..1000).map(|seed| arrives(&puzzle(seed, placement), 90).time));
        times.sort_by(f64::total_cmp);
        assert!(times[500] <= median, "{}", times[500]);
    }
}

#[test]
fn lanes_are_cleared_in_time_in_all_eight_orientations() {
    let overtake = drawn(&[".....", "##.##"], &[[0, 0, 4, 0], [1, 0, 3, 0]]);
    let tasks = [[0, 0, 14, 0], [1, 0, 13, 0], [14, 0, 0, 0], [13, 0, 1, 0]];
    let two_each_way = drawn(&["...............", "##.####.####.##"], &tasks);
    for (world, seconds) in [(far_bay(), 20), (overtake, 6), (two_each_way, 35)] {
        for orientation in 0..8 {
            let sign = |bit: usize| [1.0, -1.0][orientation >> bit & 1];
            let map = |[x, y]: [f64; 2]| {
                [[x * sign(0), y * sign(1)], [y * sign(1), x * sign(0)]][orientation >> 2]
            };
            arrives(&world.clone().mapped(map), seconds);
        }
    }
}

#[test]
fn separate_deadlocks_are_resolved_separately_while_others_drive_on() {
    assert!(arrives(&six_puzzles(0), 45).deadlocks >= 2);
    let mut world = far_bay();
    world.radii.push(0.3);
    world.start.push(vec![0.0, 5.0]);
    world.goal.push(vec![40.0, 5.0]);
    let mut run = world.scene().simulation();
    let summary = run.run(Some(20.0));
    assert!(summary.deadlocks == 1 && summary.stuck == [3], "{summary:?}");
    assert!(distance(&run.positions()[2], &[30.0, 5.0]) < 0.1);
}

#[test]
fn larger_puzzles_and_crowds_arrive() {
    arrives(&sized_puzzle(0, [8, 28], Placement::Turned), 120);
    for world in [on_map(&room_map(17), 70, 0), on_map(&maze_map(16), 80, 0)] {
        let summary = world.scene().simulation().run(Some(120.0));
        assert!(summary.arrived && summary.deadlocks > 0, "{summary:?}");
        assert!(summary.min_clearance >= Some(0.0) && summary.wall_clearance >= Some(0.0));
    }
}

#[test]
fn a_scene_with_no_solution_says_so_within_ten_seconds() {
    let swap = drawn(&["........"], &[[0, 0, 7, 0], [7, 0, 0, 0]]);
    let reversed = Vec::from_iter((0..14).map(|k| [k, 0, 15 - k, 0]));
    for world in [swap, drawn(&["................"], &reversed)] {
        let summary = world.scene().simulation().run(Some(10.0));
        assert_eq!((summary.status, summary.no_plan), (Status::Stuck, Some(NoPlan::FinestRoadmap)));
    }
}

#[test]
fn a_new_goal_ends_an_unsolvable_deadlock() {
    let world = drawn(&["........"], &[[0, 0, 7, 0], [7, 0, 0, 0]]);
    let mut run = world.scene().simulation();
    assert_eq!(run.run(None).status, Status::Stuck);
    run.set_goal(configuration(&world.start)).unwrap();
    assert_eq!(run.run(None).status, Status::Arrived);
}

#[test]
fn a_goal_that_is_walled_off_stops_no_other_robot() {
    let mut run =
        drawn(&["......#.", "#.####.."], &[[0, 0, 5, 0], [5, 0, 0, 0]]).scene().simulation();
    run.set_goal(configuration(&vec![vec![7.0, 0.0], vec![0.0, 0.0]])).unwrap();
    let summary = run.run(Some(30.0));
    assert_eq!((summary.no_plan, summary.stuck), (Some(NoPlan::FinestRoadmap), vec![1]));
}

#[test]
fn lanes_that_are_barely_wide_enough_are_cleared() {
    // This needs the finest roadmap, on which five or six robots can exceed the budget.
    for seed in 0..12 {
        let world = sized_puzzle(seed, [2 + seed as usize % 2, 10], Placement::Turned);
        arrives(&World { radii: vec![0.48; world.radii.len()], ..world }, 90);
    }
}

#[test]
fn a_clone_at_any_tick_of_a_search_or_a_plan_carries_on_as_the_original() {
    let mut run = sized_puzzle(1, [5, 16], Placement::Turned).scene().simulation();
    let mut clones = Vec::new();
    while run.status() == Status::Moving {
        clones.extend((run.ticks() < 240 && run.ticks().is_multiple_of(7)).then(|| run.clone()));
        run.step();
    }
    assert!(run.summary().deadlocks > 0);
    for mut clone in clones {
        assert_eq!(clone.run(None), run.summary());
    }
}

#[test]
fn goals_and_walls_may_change_while_a_plan_runs() {
    let world = far_bay();
    let mut run = world.scene().simulation();
    audited(&world, &mut run, 6 * 60);
    run.set_goal(configuration(&vec![vec![9.0, 0.0], vec![2.0, 0.0]])).unwrap();
    assert!(audited(&world, &mut run, 30 * 60).arrived);

    // The first bay is closed while the robots back up to it, and they must use the other one.
    let text = "(max_speed: 1.5, arena: (min: (-0.5, -1.5), max: (20.5, 0.5)),
        map: (origin: (0, 0), cell: 1, rows: [\".....................\", \"####.##############.#\"]),
        disks: [(start: (0, 0), goal: (20, 0), radius: 0.3), (start: (20, 0), goal: (0, 0), radius: 0.3)],
        events: [(at: 9, obstacles: [Box(min: (3.5, -1.5), max: (4.5, -0.5))])])";
    let summary = text.parse::<Scene>().unwrap().simulation().run(Some(60.0));
    assert!(summary.arrived && summary.skipped_events.is_empty(), "{summary:?}");
    assert!(summary.min_clearance >= Some(0.0) && summary.wall_clearance >= Some(0.0));
}

#[test]
fn a_parked_robot_makes_way_and_a_fixed_one_is_gone_around() {
    let rows = ["...........", "##.#####.##"];
    assert!(arrives(&drawn(&rows, &[[5, 0, 5, 0], [0, 0, 10, 0]]), 20).deadlocks > 0);
    let tasks = [[2, 1, 2, 1], [0, 0, 10, 0], [10, 0, 0, 0]];
    arrives(&World { fixed: 1, ..drawn(&rows, &tasks) }, 25);
}

#[test]
fn a_low_corridor_in_3d_is_cleared() {
    let mut world = far_bay();
    world.arena = Some([vec![-2.0, -3.0, 0.0], vec![12.0, 2.0, 0.8]]);
    for (point, height) in world.start.iter_mut().chain(&mut world.goal).zip([0.35, 0.4, 0.45, 0.3])
    {
        point.push(height);
    }
    assert!(arrives(&world, 25).deadlocks > 0);
    // A round pillar leaves the bay just deep enough.
    world.obstacles.push(Shape::Circle([1.0, -1.7], 0.5));
    arrives(&world, 25);
}
