//! What release 08f5944 added to the library, and its command line.

use std::error::Error;
use std::fmt::Debug;
use std::process::Command;

use hiernav::nalgebra::{DMatrix, Matrix3x2, Vector2};
use hiernav::{
    Collision, Configuration, Controller, Drive, InputError, NoPlan, Obstacle, Scene, SceneBuilder,
    SceneError, Status, Strategy, Summary, Tree,
};
use serde_json::Value;

type Outcome = Result<(), Box<dyn Error>>;

const WHEELS: Drive = Drive::Differential { max_turn_rate: 3.0, max_acceleration: Some(4.0) };
const LANE: &str = "type octile\nheight 1\nwidth 2\nmap\n..\n";
const SWAP: &str = "0:(0,0),(1,0),\n1:(1,0),(0,0),\n";

fn pair() -> Result<SceneBuilder, Box<dyn Error>> {
    let starts = Configuration::new([[-3.0, 0.0], [3.0, 0.5]])?;
    let goals = Configuration::new([[3.0, 0.0], [-3.0, 0.5]])?;
    Ok(Scene::builder(&starts, &goals).strategy(Strategy::Direct).max_speed(2.0))
}

#[test]
fn the_types_keep_their_traits() -> Outcome {
    fn shared<T: Clone + Debug + Send + Sync + 'static>() {}
    fn value<T: Clone + Debug + PartialEq + Send + Sync + 'static>() {}
    fn copied<T: Copy>() {}
    fn word<T: Copy + Debug + Eq + serde::Serialize>() {}
    shared::<Controller>();
    shared::<SceneBuilder>();
    value::<Collision>();
    value::<Drive>();
    value::<Obstacle>();
    copied::<Drive>();
    word::<Status>();
    word::<NoPlan>();
    let statuses = [Status::Moving, Status::Arrived, Status::Stuck];
    assert_eq!(serde_json::to_string(&statuses)?, r#"["moving","arrived","stuck"]"#);
    let reasons = [NoPlan::Budget, NoPlan::FinestRoadmap];
    assert_eq!(serde_json::to_string(&reasons)?, r#"["budget","finest_roadmap"]"#);
    assert!(reasons.iter().all(|reason| reason.to_string().contains("no plan")));
    assert_eq!(Strategy::Recorded.to_string(), "Recorded");
    assert_eq!(Strategy::Recorded as u8, 4);
    Ok(())
}

#[test]
fn a_built_scene_is_the_one_that_its_text_gives() -> Outcome {
    let at = Vector2::new;
    let starts = Configuration::new([[0.0, 0.0], [5.0, 5.0]])?;
    let goals = Configuration::new([[3.0, 0.0], [5.0, 5.0]])?;
    let built: Result<Scene, SceneError> = Scene::builder(&starts, &goals)
        .radii([0.5, 1.0])
        .headings([1.0, 0.0])
        .goal_headings([Some(2.0), None])
        .fixed([false, true])
        .labels(["a", "b"])
        .strategy(Strategy::Direct)
        .max_speed(2.0)
        .drive(WHEELS)
        .tolerance(0.1)
        .arena([-9.0, -9.0], vec![9.0, 9.0])
        .obstacle(Obstacle::Box { min: at(-8.0, -8.0), max: at(-7.0, -7.0) })
        .obstacle(Obstacle::Circle { center: at(-5.0, 5.0), radius: 1.0 })
        .obstacle(Obstacle::Polygon { points: vec![at(5.0, -5.0), at(6.0, -5.0), at(6.0, -4.0)] })
        .obstacle(Obstacle::Segment { from: at(0.0, 5.0), to: at(0.0, 6.0), thickness: 0.1 })
        .map([-6.0, 0.0], 1.0, ["#."])
        .fields("events: [(at: 1, hold: 2)]")
        .build();
    let text = r##"(version: 3, strategy: Direct, max_speed: 2, tolerance: 0.1,
        drive: Differential(max_turn_rate: 3, max_acceleration: 4),
        arena: (min: (-9, -9), max: (9, 9)), map: (origin: (-6, 0), cell: 1, rows: ["#."]),
        obstacles: [Box(min: (-8, -8), max: (-7, -7)), Circle(center: (-5, 5), radius: 1),
            Polygon(points: [(5, -5), (6, -5), (6, -4)]),
            Segment(from: (0, 5), to: (0, 6), thickness: 0.1)],
        disks: [(start: (0, 0), goal: (3, 0), radius: 0.5, heading: 1, goal_heading: 2, label: "a"),
            (start: (5, 5), goal: (5, 5), fixed: true, heading: 0, label: "b")],
        events: [(at: 1, hold: 2)])"##;
    assert_eq!(built?, text.parse()?);
    assert!(pair()?.radii([1.0]).build().is_err());
    let names = ["passing-bay", "turtlebots", "robotarium"];
    Ok(names.into_iter().try_for_each(|name| Scene::built_in(name).map(drop))?)
}

#[test]
fn drives_and_their_summaries() -> Outcome {
    for drive in [Drive::Holonomic { max_acceleration: 4.0 }, WHEELS] {
        let mut run = pair()?.drive(drive).build()?.simulation();
        let (has_headings, acceleration) = match run.drive() {
            Some(Drive::Holonomic { max_acceleration }) => (false, Some(max_acceleration)),
            Some(Drive::Differential { max_turn_rate, max_acceleration }) => {
                (max_turn_rate == 3.0, max_acceleration)
            }
            _ => panic!("the scene has a drive"),
        };
        let headings: Option<Vec<f64>> = run.headings();
        assert_eq!((headings.is_some(), acceleration), (has_headings, Some(4.0)));
        assert_eq!(run.velocities(), Configuration::new([[0.0; 2]; 2])?);
        assert_eq!(run.status(), Status::Moving);
        run.set_positions(Configuration::new([[-3.1, 0.0], [3.0, 0.5]])?)?;

        let Summary { skipped_events, status, deadlocks, no_plan, collisions, .. } = run.run(None);
        let _: (&Vec<f64>, u64, Option<NoPlan>) = (&skipped_events, deadlocks, no_plan);
        assert_eq!((status, deadlocks, no_plan), (Status::Arrived, 0, None));
        assert!(skipped_events.is_empty() && collisions.is_empty());
    }
    Ok(())
}

#[test]
fn errors_of_drives() -> Outcome {
    let mut run = pair()?.drive(Drive::Holonomic { max_acceleration: 1.0 }).build()?.simulation();
    let Err(InputError::Drive(cause)) = run.set_max_speed(None) else {
        panic!("a drive needs a speed limit")
    };
    let _: String = cause;
    let stopped = |error: InputError| match error {
        InputError::CannotStop { disk, what, .. } => Some::<(usize, String)>((disk, what)),
        _ => None,
    };
    assert_eq!(stopped(InputError::NeedsOpenSpace), None);
    Ok(())
}

#[test]
fn a_controller_in_the_users_loop() -> Outcome {
    let scene = pair()?.drive(WHEELS).tolerance(0.1).build()?;
    assert!(matches!(Controller::new(&scene, 1.0), Err(InputError::TimeStep(1.0))));
    let dt = 0.05;
    let mut controller = Controller::new(&scene, dt)?;
    let refused = controller.step(&DMatrix::zeros(2, 2));
    assert!(matches!(refused, Err(InputError::Measurement(text)) if !text.is_empty()));

    controller.set_goals(Configuration::new([[3.0, 4.0], [-3.0, 4.0]])?)?;
    let mut poses = Matrix3x2::new(-3.0, 3.0, 0.0, 0.5, 0.0, 3.0);
    while controller.status() == Status::Moving {
        let commands: DMatrix<f64> = controller.step(&poses)?;
        for (mut pose, command) in poses.column_iter_mut().zip(commands.column_iter()) {
            let heading: f64 = pose[2] + 0.5 * dt * command[1];
            pose[0] += dt * command[0] * heading.cos();
            pose[1] += dt * command[0] * heading.sin();
            pose[2] += dt * command[1];
        }
    }
    let tree: &Tree = controller.tree();
    assert_eq!(*tree, "(1,2)".parse()?);
    assert!(controller.status() == Status::Arrived && controller.time() > 3.0);
    assert!((poses[(0, 0)] - 3.0).hypot(poses[(1, 0)] - 4.0) < 0.2);
    Ok(())
}

#[test]
fn maps_and_recorded_paths() -> Outcome {
    let folder = tempfile::tempdir()?;
    let (map, plan) = (folder.path().join("lane.map"), folder.path().join("swap.txt"));
    std::fs::write(&map, LANE)?;
    std::fs::write(&plan, SWAP)?;
    assert_eq!(Scene::load(&map)?.simulation().strategy(), Strategy::Direct);
    assert_eq!(Scene::load(&plan)?.simulation().strategy(), Strategy::Recorded);
    let summary = Scene::load_with_paths(&map, &plan, Some(0.25))?.simulation().run(None);
    let [Collision { t, disks, .. }] = &summary.collisions[..] else { panic!("the robots swap") };
    let _: (&f64, &Vec<usize>) = (t, disks);
    assert!((t - 0.25 / 1.5).abs() < 1e-9 && *disks == [1, 2]);
    Ok(())
}

#[test]
fn commands_flags_and_output_keys() -> Outcome {
    let folder = tempfile::tempdir()?;
    let image = format!("P2 40 40 255 {}\n", "254 ".repeat(1600));
    let files = [
        ("lane.map", LANE),
        ("swap.txt", SWAP),
        ("agents.txt", "Agent 0: (0,0)->(0,1)->\n"),
        ("log.csv", "t,disk,x,y\n0,1,1,1\n2,1,2,1\n0,2,1,3\n2,2,2,3\n"),
        ("lab.pgm", &image),
        ("plan.pgm", &image),
        (
            "lab.yaml",
            "image: lab.pgm\nresolution: 0.1\norigin: [0, 0, 0]\nnegate: 0\n\
            occupied_thresh: 0.65\nfree_thresh: 0.2\n",
        ),
        (
            "problem.yaml",
            "map:\n  dimensions: [2, 1]\n  obstacles: []\n\
            agents:\n- name: agent0\n  start: [0, 0]\n  goal: [1, 0]\n",
        ),
        ("schedule.yaml", "schedule:\n  agent0:\n  - {x: 0, y: 0, t: 0}\n  - {x: 1, y: 0, t: 1}\n"),
    ];
    files.iter().try_for_each(|(name, text)| std::fs::write(folder.path().join(name), text))?;
    let run = |line: &str, status: i32| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_hiernav"));
        let output = command.args(line.split(' ')).current_dir(&folder).output().unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(status), "{line}: {errors}");
        String::from_utf8(output.stdout).unwrap()
    };
    let has_keys = |value: &Value, keys: &str| {
        keys.split(' ').for_each(|key| assert!(value.get(key).is_some(), "{key}"));
    };

    let summary: Value = serde_json::from_str(&run("run lane.map --paths swap.txt --json", 1))?;
    has_keys(&summary, "skipped_events status deadlocks no_plan collisions");
    has_keys(&summary["collisions"][0], "t disks");
    assert_eq!(summary["strategy"], "recorded");

    run("run turtlebots --max-time 0.1 --trace t --csv c", 1);
    let read = |name: &str| std::fs::read_to_string(folder.path().join(name)).unwrap();
    has_keys(&serde_json::from_str(read("t").lines().last().unwrap())?, "ideal headings");
    assert!(read("c").starts_with("t,disk,x,y,heading\n"));

    for line in [
        "run lane.map --paths agents.txt --strategy recorded",
        "run problem.yaml --paths schedule.yaml",
        "run log.csv --radius 0.2",
        "import --map lab.yaml --disks 2 --radius 0.17 --seed 3 -o lab.ron",
        "import --map plan.pgm --resolution 0.1 --disks 2 -o plan.ron",
        "import --map problem.yaml -o problem.ron",
        "check lab.ron plan.ron problem.ron lab.yaml",
        "compare lab.yaml --paths log.csv --radius 0.2 --strategies recorded,direct",
        "figure lab.yaml --paths log.csv --compare recorded,direct -o f.svg",
        "figure turtlebots --at 1 --layers +stopping-paths -o f.svg",
        "figure paper-16 --strategy compact --at 0 --inspect target -o f.svg",
        "record lab.yaml --paths log.csv -o v.gif --size 64x48 --duration 0.2",
        "export drone-show --format waypoints --max-vertical-speed 2 -o w.csv",
    ] {
        run(line, 0);
    }
    Ok(())
}
