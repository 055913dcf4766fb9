//! `Controller` and `set_positions` in a loop with robots that are noisy, late or broken.

use hiernav::nalgebra::DMatrix;
use hiernav::{Configuration, Controller, InputError, Scene, Status, Strategy};

use crate::layouts::*;
use crate::puzzles::{Placement, drawn, puzzle};
use crate::robots::*;
use crate::worlds::World;

#[test]
fn twenty_robots_cross_the_robotarium_with_noise_wheel_error_and_delay() {
    for seed in 0..10 {
        let world = ellipse();
        let mut lab = Lab::new(&world, 0.033, USUAL_FAULTS, seed);
        assert_eq!(lab.finish(30.0), Status::Arrived, "seed {seed}");
        assert!(lab.clearance > 0.0, "seed {seed}: {}", lab.clearance);
        assert!(
            lab.positions().points().zip(&world.goal).all(|(x, goal)| distance(x, goal) < 0.035)
        );
    }
}

#[test]
fn any_rate_from_10_to_200_hz_works_with_a_tenth_of_a_second_of_delay() {
    for (dt, delay) in [(0.1, 1), (0.02, 5), (0.005, 20)] {
        let world = ellipse();
        let mut lab = Lab::new(&world, dt, Faults { delay, ..USUAL_FAULTS }, 1);
        assert_eq!(lab.finish(50.0), Status::Arrived, "dt {dt}");
        assert!(lab.clearance > 0.0, "dt {dt}: {}", lab.clearance);
    }
}

#[test]
fn every_strategy_and_drive_arrives_under_noise() {
    for strategy in STRATEGIES {
        for (drive, seed) in [None, Some(holonomic(12.5)), Some(TURTLEBOT)].into_iter().zip(0..) {
            let (start, goal) = random_task(8, seed);
            let world = World::open((scaled(&start, 1.2), scaled(&goal, 1.2)), strategy);
            let world = World { drive, ..world }.with("tolerance: 0.2");
            let mut lab = Lab::new(&world, 0.02, Faults { noise: 0.02, ..USUAL_FAULTS }, seed);
            assert_eq!(lab.finish(100.0), Status::Arrived);
            assert!(lab.clearance > 0.0, "{strategy}, {drive:?}: {}", lab.clearance);
        }
    }
}

#[test]
fn measurements_leave_joint_plans_running() {
    for seed in 0..20 {
        let world =
            puzzle(seed, Placement::Turned).with_drive(SMALL_TURTLEBOT).with("tolerance: 0.06");
        let mut lab = Lab::new(&world, 0.02, Faults { noise: 0.003, ..USUAL_FAULTS }, seed);
        assert_eq!(lab.finish(200.0), Status::Arrived, "puzzle {seed}");
        assert!(lab.clearance > 0.0, "puzzle {seed}: {}", lab.clearance);
    }
}

/// Feeds back positions that lag by 2%, every 0.1 s.
fn run_with_lag(world: &World) -> hiernav::Summary {
    let mut run = world.scene().simulation();
    while run.status() == Status::Moving && run.time() < 600.0 {
        let before = run.positions().clone();
        (0..6).for_each(|_| run.step());
        let lagging = before.as_matrix() * 0.02 + run.positions().as_matrix() * 0.98;
        // Lagging behind a plan that grazes a corner can cut it, and is then refused.
        run.set_positions(Configuration::from_matrix(&lagging).unwrap()).ok();
    }
    run.summary()
}

#[test]
fn small_corrections_leave_deadlock_recovery_and_the_fallback_running() {
    assert!((0..20).all(|seed| run_with_lag(&puzzle(seed, Placement::Turned)).arrived));
    // These disks are always put back, so only the progress timeout can change anything.
    let world = World::open((ring(6, 4.0), opposite(&ring(6, 4.0))), Strategy::Direct);
    let mut run = world.scene().simulation();
    while run.time() < 25.0 {
        (0..3).for_each(|_| run.step());
        run.set_positions(configuration(&world.start)).unwrap();
    }
    assert_eq!(run.summary().fallbacks, 1);
    assert!(run.run(None).arrived);
}

#[test]
fn a_correction_keeps_the_portal_and_a_push_does_not() {
    let mut run = World::open(
        (line(4, 4.0), [0, 2, 1, 3].map(|k| line(4, 4.0)[k].clone()).into()),
        Strategy::Paper,
    )
    .scene()
    .simulation();
    (0..10).for_each(|_| run.step());
    let portal = run.target().clone();
    assert!(run.moves_left() > 0);
    for (shift, is_kept) in [(0.05, true), (3.0, false)] {
        run.set_positions(
            Configuration::from_matrix(&run.positions().as_matrix().add_scalar(shift)).unwrap(),
        )
        .unwrap();
        assert_eq!(*run.target() == portal, is_kept);
    }
}

#[test]
fn a_robot_that_is_carried_off_is_planned_for_again_and_new_goals_are_reached() {
    let world = drawn(&[".....", ".###.", "....."], &[[0, 0, 4, 0], [4, 2, 0, 2]])
        .with_drive(SMALL_TURTLEBOT)
        .with("tolerance: 0.05");
    let mut lab = Lab::new(&world, 0.05, USUAL_FAULTS, 0);
    assert_eq!(lab.finish(1.0), Status::Moving);
    (lab.poses[(0, 0)], lab.poses[(1, 0)]) = (1.0, -2.0);
    assert_eq!(lab.finish(100.0), Status::Arrived);
    lab.controller.set_goals(configuration(&world.start)).unwrap();
    assert_eq!(lab.controller.status(), Status::Moving);
    assert_eq!(lab.finish(100.0), Status::Arrived);
    assert!(lab.clearance > 0.0 && distance(&lab.positions()[0], &world.start[0]) < 0.06);
}

#[test]
fn robots_that_overlap_each_other_or_a_wall_are_parted() {
    for strategy in STRATEGIES {
        for (drive, heading) in [
            (None, 0.0),
            (Some(holonomic(12.5)), 0.0),
            (Some(TURTLEBOT), 0.0),
            (Some(TURTLEBOT), 1.5),
        ] {
            let mut world =
                World { drive, ..World::open((line(2, 4.0), opposite(&line(2, 4.0))), strategy) };
            world.arena =
                (strategy == Strategy::Direct).then(|| [vec![-9.0, -0.95], vec![9.0, 9.0]]);
            world.start.iter_mut().chain(&mut world.goal).for_each(|point| point[1] = 3.0);
            let mut lab = Lab::new(&world, 0.02, Faults::default(), 0);
            lab.poses.rows_mut(0, 2).copy_from_slice(&[-0.95, 0.0, 0.95, 0.0]);
            lab.poses
                .iter_mut()
                .skip(2)
                .take(usize::from(drive == Some(TURTLEBOT)))
                .for_each(|value| *value = heading);
            lab.finish(1.0);
            assert!(lab.clearance > -0.1 - 1e-9, "{strategy}, {drive:?}: the overlap grew");
            lab.clearance = f64::INFINITY;
            assert_eq!(lab.finish(100.0), Status::Arrived);
            assert!(lab.clearance >= 0.0, "{strategy}, {drive:?}: {}", lab.clearance);
        }
    }
}

#[test]
fn a_loop_ends_even_if_a_robot_is_broken_or_the_tolerance_is_below_the_noise() {
    let open = STRATEGIES.map(|strategy| {
        World::open((line(3, 4.0), opposite(&line(3, 4.0))), strategy).with_drive(TURTLEBOT)
    });
    for world in open.into_iter().chain([puzzle(0, Placement::Turned).with_drive(SMALL_TURTLEBOT)])
    {
        let broken = Faults { broken: 1, ..Faults::default() };
        assert_eq!(Lab::new(&world, 0.05, broken, 0).finish(3000.0), Status::Stuck);
        let noisy = Faults { noise: 0.03, ..Faults::default() };
        assert_eq!(
            Lab::new(&world.with("tolerance: 0.0002"), 0.05, noisy, 0).finish(3000.0),
            Status::Stuck
        );
    }
    let turning = World::open((line(1, 0.0), line(1, 0.0)), Strategy::Direct).with_drive(TURTLEBOT);
    let turning = turning.with("events: [(at: 0, goal_headings: {1: 2})]");
    for (broken, status) in [(1, Status::Stuck), (0, Status::Arrived)] {
        assert_eq!(
            Lab::new(&turning, 0.05, Faults { broken, ..Faults::default() }, 0).finish(60.0),
            status
        );
    }
}

#[test]
fn a_bad_measurement_is_an_error_that_changes_nothing() {
    let world = ellipse();
    let mut lab = Lab::new(&world, 0.033, USUAL_FAULTS, 0);
    lab.finish(2.0);
    let (mut twin, good) = (lab.controller.clone(), lab.poses.clone());
    let with = |row: usize, value: f64| {
        let mut poses = good.clone();
        poses[(row, 3)] = value;
        poses
    };
    for (bad, message) in [
        (with(2, f64::NAN), "the measurement of robot 4 is not finite"),
        (with(0, f64::INFINITY), "the measurement of robot 4 is not finite"),
        (with(0, 1e30), "disk 4 is over 1e9 mean radii"),
        (
            good.rows(0, 2).into_owned(),
            "expected 20 robots with 3 numbers each (x, y and heading), found 20 with 2",
        ),
        (good.transpose(), "found 3 with 20"),
        (DMatrix::zeros(3, 20), "overlap"),
    ] {
        let error = lab.controller.step(&bad).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
    assert_eq!(
        (lab.controller.step(&good), lab.controller.time()),
        (twin.step(&good), twin.time())
    );
    for dt in [0.0, 0.004, 0.11, f64::NAN] {
        assert!(matches!(Controller::new(&world.scene(), dt), Err(InputError::TimeStep(_))));
    }
}

#[test]
fn a_scene_built_in_code_is_the_one_that_its_file_gives() {
    use hiernav::Obstacle;
    let text = r##"(strategy: Direct, max_speed: 1, drive: Differential(max_turn_rate: 2), tolerance: 0.1, name: "Lab",
        arena: (min: (-9, -9), max: (9, 9)), obstacles: [Segment(from: (0, 3), to: (0, 5))], map: (origin: (4, 4), cell: 1, rows: ["#."]),
        disks: [(start: (-2, 0), goal: (2, 0), radius: 0.5, heading: 1, goal_heading: 2, label: "a"),
            (start: (2, -3), goal: (2, -3), fixed: true, heading: 0, label: "b")], events: [(at: 1, goals: {"a": (3, 0)})])"##;
    let [starts, goals] = [-2.0, 2.0].map(|x| Configuration::new([[x, 0.0], [2.0, -3.0]]).unwrap());
    let builder = Scene::builder(&starts, &goals)
        .radii([0.5, 1.0])
        .headings([1.0, 0.0])
        .goal_headings([Some(2.0), None])
        .fixed([false, true])
        .labels(["a", "b"])
        .strategy(Strategy::Direct)
        .max_speed(1.0)
        .drive(differential(2.0, None))
        .tolerance(0.1)
        .arena([-9.0; 2], [9.0; 2])
        .obstacle(Obstacle::Segment {
            from: [0.0, 3.0].into(),
            to: [0.0, 5.0].into(),
            thickness: 0.0,
        })
        .map([4.0, 4.0], 1.0, ["#."])
        .fields(r#"name: "Lab","#)
        .fields(r#"events: [(at: 1, goals: {"a": (3, 0)})]"#);
    assert_eq!(builder.clone().build().unwrap(), text.parse().unwrap());
    for (bad, message) in [
        (builder.clone().radii([1.0]), "expected 2 radii"),
        (builder.clone().max_speed(f64::NAN), "max_speed"),
        (builder.fields("flor: 0"), "`floor`"),
    ] {
        let error = bad.build().unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}
