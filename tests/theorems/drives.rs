//! Under a drive no limit is exceeded, nothing collides, and arrival is kept. Every tick is audited.

use hiernav::{Drive, InputError, Scene, Status, Strategy};
use proptest::prelude::*;

use crate::layouts::*;
use crate::puzzles::{Placement, puzzle};
use crate::robots::*;
use crate::soak::{awkward_task, layout, soak_all};
use crate::worlds::World;
use crate::{seeded, walls};

/// Agile or sluggish, for disks of a mean radius.
fn any_drive(random: &mut Random, dimension: usize, size: f64) -> Drive {
    let acceleration = size * [1.5, 4.0, 12.5, 40.0, 1000.0][random.below(5)];
    match random.below(if dimension == 2 { 4 } else { 1 }) {
        0 => holonomic(acceleration),
        kind => {
            differential([1.0, 2.5, 5.2, 20.0][random.below(4)], (kind > 1).then_some(acceleration))
        }
    }
}

/// Goes on for a while, and then drags the goals, pushes a robot or changes the strategy. All of that a few
/// times.
fn disturb(random: &mut Random, audited: &mut Audited, places: impl Fn(&mut Random) -> Points) {
    for _ in 0..random.below(6).saturating_sub(2) {
        (0..random.below(300)).for_each(|_| audited.step());
        let (other, world) = (places(random), audited.world);
        match random.below(5) {
            0 => audited.run.set_strategy(STRATEGIES[random.below(3)]),
            1 => _ = audited.push(other.len() - 1, &other[other.len() - 1]),
            2 if audited.run.summary().wall_clearance.is_none() && world.fixed == 0 => {
                audited.run.set_goal_tree(configuration(&other).two_means()).unwrap()
            }
            _ => audited.run.set_goal(configuration(&other)).unwrap(),
        }
    }
}

/// The soak's awkward scenes, in which starts and goals often touch.
fn in_open_space(seed: u64) -> bool {
    let mut random = Random(seed);
    let (radii, start, goal) = awkward_task(&mut random, 24.0);
    let (size, dimension, strategy) =
        (mean_radius(&radii), start[0].len(), STRATEGIES[seed as usize % 3]);
    let speed = Some(size * [2.0, 5.0, 5.0, 40.0][random.below(4)]);
    let world = World { radii, speed, ..World::open((start, goal), strategy) };
    let world = world.with_drive(any_drive(&mut random, dimension, size));
    let mut audited = Audited::new(&world);
    disturb(&mut random, &mut audited, |random| layout(random, &world.radii, dimension));
    let summary = audited.finish(30_000.0);
    assert!(summary.arrived && summary.stuck.is_empty(), "{summary:?}");
    summary.fallbacks > 0
}

/// Returns whether the robots failed to arrive.
fn among_walls(seed: u64) -> bool {
    let mut random = Random(seed);
    let (world, _) = walls::awkward_scene(&mut random, walls::obstacle);
    let dimension = world.start[0].len();
    let drive = any_drive(&mut random, dimension, mean_radius(&world.radii));
    let world = world.with_drive(drive);
    let mut audited = Audited::new(&world);
    disturb(&mut random, &mut audited, |random| walls::places(random, &world, dimension));
    let summary = audited.finish(30_000.0);
    // A new goal may be walled off. Otherwise the robots arrive if ideal disks do from where they are.
    if !summary.arrived {
        let [start, goal] = [audited.run.positions(), audited.run.goal().unwrap()]
            .map(|x| x.points().map(<[f64]>::to_vec).collect());
        let ideal = World { start, goal, drive: None, ..world.clone() }.text().parse::<Scene>();
        assert!(!ideal.is_ok_and(|scene| scene.simulation().run(None).arrived), "{summary:?}");
    }
    !summary.arrived
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn in_open_space_robots_keep_their_limits_never_collide_and_arrive(seed: u64) {
        in_open_space(seed);
    }

    #[test]
    fn among_walls_robots_keep_their_limits_and_never_collide(seed: u64) {
        among_walls(seed);
    }
}

#[test]
#[ignore = "takes minutes"]
fn a_soak_of_drives_in_open_space() {
    soak_all(0..1500, in_open_space);
}

#[test]
#[ignore = "takes minutes"]
fn a_soak_of_drives_among_walls() {
    soak_all(0..1000, among_walls);
}

#[test]
fn the_first_hundred_puzzles_arrive_with_a_differential_drive() {
    for seed in 0..100 {
        let world = puzzle(seed, Placement::Turned).with_drive(SMALL_TURTLEBOT);
        assert!(Audited::new(&world).finish(120.0).arrived, "puzzle {seed}");
    }
}

#[test]
fn a_drive_costs_little_time() {
    type Family = (fn(u64) -> (Points, Points), Strategy);
    let families: [Family; 4] = [
        (|seed| random_task(32, seed), Strategy::Direct),
        (|seed| (grid(25, 2.6), Random(seed).shuffled(grid(25, 2.6))), Strategy::Direct),
        (|seed| random_task(8, seed), Strategy::Paper),
        (|seed| random_task(16, seed), Strategy::Compact),
    ];
    for (drive, limits) in [
        (TURTLEBOT, [1.3, 1.6, 1.5, 2.2]),
        (holonomic(12.5), [1.2, 1.5, 1.2, 1.3]),
        (holonomic(4.0), [2.0; 4]),
    ] {
        for ((task, strategy), limit) in families.into_iter().zip(limits) {
            let time = |world: World| world.scene().simulation().run(None).time;
            let worlds = (0..20).map(|seed| World::open(task(seed), strategy));
            let mut ratios = Vec::from_iter(
                worlds.map(|world| time(world.clone().with_drive(drive)) / time(world)),
            );
            ratios.sort_by(f64::total_cmp);
            assert!(ratios[10] <= limit, "{drive:?} under {strategy}: {}", ratios[10]);
        }
    }
}

#[test]
fn a_goal_that_is_dragged_at_every_tick_breaks_nothing() {
    for (strategy, drive) in STRATEGIES
        .into_iter()
        .flat_map(|strategy| [(strategy, TURTLEBOT), (strategy, holonomic(4.0))])
    {
        let world =
            World::open((ring(8, 4.0), opposite(&ring(8, 4.0))), strategy).with_drive(drive);
        let (mut audited, mut goal) = (Audited::new(&world), world.goal.clone());
        for tick in 0..900 {
            goal[0] =
                vec![9.0 * (f64::from(tick) / 40.0).cos(), 9.0 * (f64::from(tick) / 23.0).sin()];
            audited.run.set_goal(configuration(&goal)).ok();
            audited.step();
        }
        assert!(audited.finish(300.0).arrived);
    }
}

#[test]
fn orca_keeps_the_limits_too() {
    for drive in [TURTLEBOT, holonomic(12.5)] {
        let world = World::open(random_task(12, 3), Strategy::Orca).with_drive(drive);
        assert!(Audited::new(&world).finish(300.0).arrived);
    }
}

#[test]
fn robots_brake_for_a_hold_and_end_with_their_goals_headings() {
    let world = World::open((line(3, 4.0), opposite(&line(3, 4.0))), Strategy::Direct)
        .with_drive(differential(2.0, Some(5.0)));
    let world = world.with("events: [(at: 1.5, hold: 2), (at: 2, goal_headings: {1: 1.5, 3: -3})]");
    let mut audited = Audited::new(&world);
    assert_eq!(audited.run.headings().unwrap(), [0.0, 0.0, std::f64::consts::PI]);
    (0..200).for_each(|_| audited.step());
    assert_eq!(audited.run.velocities().as_matrix().amax(), 0.0);
    assert!(audited.finish(60.0).arrived);
    let headings = audited.run.headings().unwrap();
    assert!((headings[0] - 1.5).abs() < 1e-8 && (headings[2] + 3.0).abs() < 1e-8);
}

#[test]
fn nothing_can_be_put_where_a_robot_cannot_stop() {
    let task = (vec![vec![0.0, 0.0], vec![0.0, 9.0]], vec![vec![60.0, 0.0], vec![0.0, 9.0]]);
    let world = World::open(task, Strategy::Direct).with_drive(holonomic(2.5));
    // After 4 s it is at 15, and needs 5 to stop.
    let world = world.with("events: [(at: 4, obstacles: [Circle(center: (19, 0), radius: 1)])]");
    let mut audited = Audited::new(&world);
    (0..240).for_each(|_| audited.step());
    assert_eq!(audited.run.summary().skipped_events, [4.0]);
    let mut blocked = Vec::from_iter(audited.run.positions().points().map(<[f64]>::to_vec));
    blocked[1] = vec![19.0, 0.5];
    let error = audited.run.set_positions(configuration(&blocked)).unwrap_err();
    assert_eq!(error.to_string(), "disk 1 is too fast to stop before disk 2");
    assert!(matches!(audited.run.set_max_speed(None), Err(InputError::Drive(_))));
    assert!(audited.push(1, &[24.0, 0.5]));
    assert_eq!(audited.finish(100.0).status, Status::Arrived);
}

#[test]
fn drones_with_a_drive_keep_their_downwash_and_stay_above_the_floor() {
    let lifted = |points: Points| {
        Vec::from_iter(points.into_iter().map(|point| vec![point[0], point[1], 0.0]))
    };
    for (strategy, walls) in [
        (Strategy::Paper, ""),
        (Strategy::Compact, ""),
        (Strategy::Direct, ""),
        (Strategy::Direct, ", arena: (min: (-9, -1.1, 0), max: (9, 1.1, 9))"),
    ] {
        let start = lifted(line(5, 3.0));
        let world =
            World::open((start.clone(), opposite(&start)), strategy).with_drive(holonomic(6.0));
        let mut run = world.with(&format!("floor: 0, downwash: 2{walls}")).scene().simulation();
        let summary = run.run(Some(600.0));
        assert!(
            summary.arrived && summary.min_clearance >= Some(0.0) && summary.extent.min[2] > -1e-9,
            "{summary:?}"
        );
        assert!(summary.peak_acceleration < 6.0 + 1e-6 && summary.peak_speed < 5.0 + 1e-6);
    }
}

#[test]
fn a_tolerance_ends_a_run_earlier() {
    let world = World::open(random_task(6, 1), Strategy::Paper);
    for world in [world.clone(), world.with_drive(TURTLEBOT)] {
        let (strict, mut loose) = (
            world.scene().simulation().run(None),
            world.clone().with("tolerance: 0.5").scene().simulation(),
        );
        assert!(loose.run(None).time < strict.time - 2.0);
        assert!(
            loose.positions().points().zip(&world.goal).all(|(x, goal)| distance(x, goal) <= 0.5)
        );
    }
}
