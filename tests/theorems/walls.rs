//! Among walls nothing overlaps. Every tick is checked with the tests' own geometry code.

use hiernav::{NoPlan, Scene, Simulation, Status, Summary};
use proptest::prelude::*;

use crate::layouts::{Points, Random, configuration, distance, mean_radius};
use crate::worlds::*;
use crate::{audit, seeded};

const HALF: f64 = 16.0;

/// A box, a wall as thin as paper, a circle or a star. They may overlap.
pub fn obstacle(random: &mut Random) -> Shape {
    let (center, reach) =
        ([(); 2].map(|()| HALF * (2.0 * random.unit() - 1.0)), 0.5 + 5.0 * random.unit());
    let (kind, corners) = (random.below(4), 4 + random.below(7));
    let mut half = [reach, [0.5 + 3.0 * random.unit(), 1e-3][kind % 2]];
    half.rotate_left(random.below(2));
    let corner = |k: usize| {
        let (angle, reach) =
            (std::f64::consts::TAU * k as f64 / corners as f64, reach * (0.15 + random.unit()));
        [center[0] + reach * angle.cos(), center[1] + reach * angle.sin()]
    };
    match kind {
        0 | 1 => {
            Shape::Box([0, 1].map(|k| center[k] - half[k]), [0, 1].map(|k| center[k] + half[k]))
        }
        2 => Shape::Circle(center, 0.6 * reach),
        _ => Shape::Polygon((0..corners).map(corner).collect()),
    }
}

/// A segment at any angle. Half have no thickness.
fn segment(random: &mut Random) -> Shape {
    let ends = [(); 2].map(|()| [(); 2].map(|()| HALF * (2.0 * random.unit() - 1.0)));
    Shape::Segment(ends, (4.0 * random.unit() - 2.0).max(0.0))
}

/// Free places for all disks, with the fixed ones as they are. Every third touches a wall.
pub fn places(random: &mut Random, world: &World, dimension: usize) -> Points {
    let mut points = Points::from(&world.start[..world.fixed.min(world.start.len())]);
    while let Some(&radius) = world.radii.get(points.len()) {
        let mut draw =
            || Vec::from_iter((0..dimension).map(|_| HALF * (2.0 * random.unit() - 1.0)));
        let is_free = |point: &Vec<f64>| world.distance(point, point) >= radius.max(1e-3);
        let (mut point, mut blocked) = (draw(), draw());
        for _ in 0..if points.len() % 3 == 0 && !is_free(&blocked) { 60 } else { 0 } {
            let middle = Vec::from_iter(point.iter().zip(&blocked).map(|(a, b)| (a + b) / 2.0));
            if is_free(&middle) { point = middle } else { blocked = middle }
        }
        if is_free(&point)
            && points
                .iter()
                .zip(&world.radii)
                .all(|(other, r)| distance(other, &point) > radius + r)
        {
            points.push(point);
        }
    }
    points
}

/// Tasks are drawn again until every goal can be reached.
pub fn awkward_scene(random: &mut Random, obstacle: fn(&mut Random) -> Shape) -> (World, Scene) {
    loop {
        let (count, dimension) = (1 + random.below(20), [2, 2, 2, 3][random.below(4)]);
        let radius = |kind: usize, share: f64| [1.0, 0.1 + 1.7 * share, share.round()][kind];
        let (kind, sides) = (random.below(3), [-HALF, HALF].map(|side| vec![side; dimension]));
        let mut world = World {
            arena: (random.below(3) > 0).then_some(sides),
            obstacles: (0..1 + random.below(8)).map(|_| obstacle(random)).collect(),
            rows: if random.below(4) == 0 { random_map(9, 0.15) } else { Vec::new() },
            radii: (0..count).map(|_| radius(kind, random.unit())).collect(),
            fixed: random.below(3).min(count - 1),
            ..World::default()
        };
        world.speed = Some([5.0, 40.0][random.below(2)] * mean_radius(&world.radii));
        world.start = places(random, &world, dimension);
        world.goal = places(random, &world, dimension);
        match world.text().parse::<Scene>() {
            Ok(scene) => return (world, scene),
            Err(error) => assert!(error.to_string().contains("cannot reach"), "{error}"),
        }
    }
}

/// Steps with checks until the run ends, for at most `ticks`.
pub fn audited(world: &World, run: &mut Simulation, ticks: u64) -> Summary {
    let mut least = f64::INFINITY;
    for _ in 0..ticks {
        if run.status() != Status::Moving {
            break;
        }
        let before = run.positions().clone();
        audit::step(run);
        for (disk, (from, to)) in before.points().zip(run.positions().points()).enumerate() {
            least = least.min(world.distance(from, to) - world.radii[disk]);
            assert!(least > -1e-9, "disk {disk} is {least} into a wall at {}", run.time());
            assert!(disk >= world.fixed || to == world.start[disk], "fixed disk {disk} moved");
        }
    }
    let summary = run.summary();
    assert!(
        summary
            .wall_clearance
            .is_none_or(|clearance| clearance >= 0.0 && clearance <= least + 1e-6),
        "{summary:?}, {least}"
    );
    summary
}

/// Returns the scene's text if the run neither arrived nor reported a goal that is out of reach. Some runs get
/// new goals on the way.
fn soak(seed: u64, obstacle: fn(&mut Random) -> Shape, ticks: u64) -> Option<String> {
    let mut random = Random(seed);
    let (mut world, scene) = awkward_scene(&mut random, obstacle);
    let mut run = scene.simulation();
    if random.below(4) == 0 {
        audited(&world, &mut run, random.below(200) as u64);
        world.goal = places(&mut random, &world, world.start[0].len());
        world.start = run.positions().points().map(<[f64]>::to_vec).collect();
        run.set_goal(configuration(&world.goal)).unwrap();
    }
    let summary = audited(&world, &mut run, ticks);
    let is_out_of_reach = || {
        world.text().parse::<Scene>().is_err_and(|error| error.to_string().contains("cannot reach"))
    };
    let is_explained = summary.no_plan == Some(NoPlan::FinestRoadmap) && is_out_of_reach();
    (!summary.arrived && !is_explained)
        .then(|| format!("seed {seed}: {}", world.text().replace('\n', "")))
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn no_disk_overlaps_a_wall_or_another_disk_and_no_fixed_disk_moves(seed: u64) {
        soak(seed, if seed.is_multiple_of(4) { segment } else { obstacle }, 1000);
    }
}

#[test]
fn scenes_among_walls_and_segments_arrive() {
    for seed in 0..20 {
        assert_eq!(soak(seed, [obstacle, segment][seed as usize % 2], 12_000), None);
    }
}

#[test]
fn a_floor_replaces_the_underside_of_the_arena() {
    let text = "(max_speed: 1, floor: 0, downwash: 2, arena: (min: (-2, -2, 0), max: (2, 2, 2.5)),
        disks: [(start: (-1, 0, 0), goal: (1, 0, 1), radius: 0.15), (start: (1, 0, 1), goal: (-1, 0, 0), radius: 0.15)])";
    let summary = text.parse::<Scene>().unwrap().simulation().run(Some(20.0));
    assert!(summary.arrived && summary.extent.min[2] == 0.0, "{summary:?}");
    assert!(summary.wall_clearance.is_some_and(|clearance| clearance > 0.0));
    for (from, to, message) in [
        ("floor: 0,", "", "reaches into the arena's underside (z = 0) by 0.3;"),
        ("(-1, 0, 0), goal", "(-1.9, 0, 0), goal", "the arena's left side (x = -2) by 0.05;"),
        ("(-1, 0, 0), goal", "(-1, 0, -0.2), goal", "the ground below `floor` by 0.2;"),
        (
            "floor",
            "obstacles: [Box(min: (-2, -1), max: (-1.1, 1))], floor",
            "right side of obstacle 1 by 0.05;",
        ),
    ] {
        let error = text.replace(from, to).parse::<Scene>().unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
#[ignore = "takes some minutes"]
fn three_thousand_scenes_among_walls() {
    let failed = Vec::from_iter((0..3000).filter_map(|seed| soak(seed, obstacle, 12_000)));
    assert!(failed.is_empty(), "{}", failed.join("\n"));
}

#[test]
fn rooms_blocks_and_a_maze_are_crossed() {
    let maps = [(room_map(17), 14), (random_map(16, 0.15), 30), (maze_map(16), 14)];
    let mapped = maps.map(|(rows, count)| on_map(&rows, count, 1));
    for world in mapped.into_iter().chain([robotarium(1), four_blocks()]) {
        let summary = audited(&world, &mut world.scene().simulation(), 120 * 60);
        assert!(summary.arrived, "{}", world.text());
    }
}

#[test]
fn two_groups_pass_a_doorway_and_a_parked_robot_stays() {
    for text in [include_str!("../data/doorway.ron"), include_str!("../data/parked.ron")] {
        let summary = text.parse::<Scene>().unwrap().simulation().run(Some(60.0));
        assert!(summary.arrived && summary.min_clearance >= Some(0.0), "{summary:?}");
    }
}

/// Many of these goals lie on an edge of the planner's triangles, which their disks never cross.
#[test]
fn a_disk_alone_in_a_room_stays_at_its_goal_while_another_travels() {
    let mut world = World {
        rows: room_map(37),
        obstacles: vec![Shape::Box([-20.0, -100.0], [-10.0, -99.0])],
        radii: vec![0.3; 82],
        speed: Some(1.5),
        ..World::default()
    };
    for (row, column) in (0..81).map(|room| (room / 9, room % 9)) {
        let place = |cell: i32| {
            vec![f64::from(4 * column + 1 + cell % 3), -f64::from(4 * row + 1 + cell / 3)]
        };
        world.start.push(place(row));
        world.goal.push(place(column));
    }
    world.start.push(vec![-15.0, 0.0]);
    world.goal.push(vec![-15.0, -105.0]);
    let mut run = world.scene().simulation();
    run.run(Some(15.0));
    while run.time() < 60.0 {
        run.step();
        for (at, goal) in run.positions().points().zip(&world.goal[..81]) {
            assert!(distance(at, goal) < 0.01, "{at:?} is not at {goal:?} at {}", run.time());
        }
    }
}

#[test]
fn a_clone_among_walls_carries_on_as_the_original_does() {
    let mut run = on_map(&room_map(17), 25, 2).scene().simulation();
    run.run(Some(5.0));
    let mut clone = run.clone();
    assert_eq!(run.run(Some(30.0)), clone.run(Some(30.0)));
    assert_eq!(run.positions(), clone.positions());
}
