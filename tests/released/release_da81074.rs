//! What release da81074 added to the library, and its command line.

use std::error::Error;
use std::fmt::Debug;
use std::process::Command;

use hiernav::nalgebra::{DMatrix, DMatrixView, Matrix2x3, Point2, Vector2};
use hiernav::{
    Configuration, Disks, Extent, InputError, Scene, ShapeError, Simulation, Strategy, Summary,
};
use serde_json::Value;

type Outcome = Result<(), Box<dyn Error>>;

const WALLED: &str = "Scene(version: 2, arena: (min: (-9, -9), max: (9, 9)),
    obstacles: [Box(min: (-1, -1), max: (1, 1))],
    disks: [(start: (-5, 0), goal: (5, 0)), (start: (0, 5), fixed: true)])";

#[test]
fn the_types_keep_their_traits() {
    fn value<T: Clone + Debug + PartialEq + Send + Sync + serde::Serialize + 'static>() {}
    value::<Extent>();
    assert_eq!([Strategy::Direct, Strategy::Orca].map(|s| s.to_string()), ["Direct", "Orca"]);
    assert_eq!([Strategy::Direct as u8, Strategy::Orca as u8], [2, 3]);
}

#[test]
fn nalgebra_types() -> Outcome {
    let points = [Point2::new(0.0, 1.0), Point2::new(3.0, 4.0), Point2::new(6.0, 7.0)];
    let vectors: [Vector2<f64>; 3] = points.map(|point| point.coords);
    let x: Configuration = Configuration::from_points(&points)?;
    assert_eq!(x, Configuration::from_vectors(&vectors)?);
    assert_eq!(x, Configuration::from_matrix(&Matrix2x3::from_columns(&vectors))?);
    let view: DMatrixView<'_, f64> = x.as_matrix();
    assert_eq!(x, Configuration::from_matrix(&DMatrix::from(view))?);
    assert_eq!((x.to_points::<2>()?, x.to_vectors::<2>()?), (points.to_vec(), vectors.to_vec()));
    assert!(matches!(x.to_points::<3>(), Err(ShapeError::Wanted { wanted: 3, found: 2, .. })));
    Ok(())
}

#[test]
fn strategies_and_their_summaries() -> Outcome {
    let start = Configuration::new([[0.0, 0.0], [3.0, 0.0], [9.0, 0.0]])?;
    let goal = Configuration::new([[9.0, 0.0], [0.0, 0.0], [6.0, 0.0]])?;
    for chosen in [Strategy::Direct, Strategy::Orca] {
        let mut run =
            Simulation::new(Disks::new([1.0; 3], 0.2, 1.0)?, start.clone(), goal.clone())?;
        run.set_strategy(chosen);
        let summary: Summary = run.run(None);
        let Summary { arrived, strategy, fallbacks, wall_clearance, stuck, .. } = summary.clone();
        let _: (u64, Option<f64>, &Vec<usize>) = (fallbacks, wall_clearance, &stuck);
        assert_eq!((arrived, strategy, fallbacks, wall_clearance), (true, chosen, 0, None));
        let Summary { peak_speed, peak_acceleration, extent: Extent { min, max, .. }, .. } =
            summary;
        let _: (f64, f64, &Vec<f64>, &Vec<f64>) = (peak_speed, peak_acceleration, &min, &max);
        assert!(stuck.is_empty() && peak_speed <= 5.0 + 1e-9 && peak_acceleration > 0.0);
        assert!(min[0] <= 0.0 && max[0] >= 9.0);
    }
    Ok(())
}

#[test]
fn walls() -> Outcome {
    let mut run = WALLED.parse::<Scene>()?.simulation();
    run.set_strategy(Strategy::Compact);
    assert_eq!(run.strategy(), Strategy::Direct);
    assert_eq!(run.set_goal_tree("(1,2)".parse()?), Err(InputError::NeedsOpenSpace));
    let Err(InputError::InWall { disk, wall, .. }) =
        run.set_goal(Configuration::new([[0.0, 0.0], [0.0, 5.0]])?)
    else {
        panic!("the goal lies in the box")
    };
    let _: (usize, &String) = (disk, &wall);
    assert!(disk == 0 && wall.contains("obstacle 1"));
    assert_eq!(InputError::Unsuited(String::from("why")).to_string(), "why");
    let summary = run.run(None);
    assert!(summary.arrived && summary.wall_clearance >= Some(0.0));
    let names = "tour errands crossing side-by-side doorway warehouse small-arena drone-show";
    Ok(names.split(' ').try_for_each(|name| Scene::built_in(name).map(drop))?)
}

#[test]
fn commands_flags_and_output_keys() -> Outcome {
    let folder = tempfile::tempdir()?;
    let files = [
        ("a.csv", "x,y,z\n0,0,0\n1,0,0\n"),
        ("b.csv", "x,y,z\n1,0,1\n0,0,1\n"),
        ("row.map", "type octile\nheight 2\nwidth 3\nmap\n...\n...\n"),
        ("row.scen", "version 1\n0\trow.map\t3\t2\t0\t0\t2\t1\t3\n"),
        ("walled.ron", WALLED),
    ];
    files.iter().try_for_each(|(name, text)| std::fs::write(folder.path().join(name), text))?;
    let run = |line: &str| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_hiernav"));
        let output = command.args(line.split(' ')).current_dir(&folder).output().unwrap();
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    };
    let has_keys = |value: &Value, keys: &str| {
        keys.split(' ').for_each(|key| assert!(value.get(key).is_some(), "{key}"));
    };
    let summary = "arrived time ticks transitions min_clearance detour spread strategy fallbacks \
        wall_clearance stuck peak_speed peak_acceleration extent";

    let line = "run walled.ron --strategy direct --max-time 60 --json --trace t --csv c --rate 5";
    has_keys(&serde_json::from_str(&run(line))?, summary);
    let read = |name: &str| std::fs::read_to_string(folder.path().join(name)).unwrap();
    let trace: Vec<Value> =
        read("t").lines().map(serde_json::from_str).collect::<Result<_, _>>()?;
    has_keys(&trace[0], "kind radii alpha beta start_tree goal_tree");
    has_keys(&trace[trace.len() - 1], "kind t x tree target field");
    assert!(read("c").starts_with("t,disk,x,y\n"));

    let line = "compare --generate ring --disks 3 --seeds 1 --strategies direct,orca --max-speed 5 \
        --max-time 60 --threads 1 --json --csv c -o p.svg --size 400x300 --theme dark";
    let rows: Value = serde_json::from_str(&run(line))?;
    has_keys(&rows[1], &format!("{summary} scene disks seed"));
    assert!(read("c").starts_with("scene,disks,seed,strategy,arrived,time,ticks,transitions,"));

    run("import --start a.csv --goal b.csv --radius 0.1 --downwash 2 --assign -o d.ron");
    let line = "export d.ron --format crazyswarm -o d --max-speed 1 --max-acceleration 2 \
        --pieces 20 --json";
    let keys = "duration peak_speed peak_acceleration min_clearance wall_clearance floor_clearance";
    has_keys(&serde_json::from_str(&run(line))?, keys);
    for line in [
        "export d.ron --format skybrush -o d.zip",
        "export walled.ron --format waypoints --height 2 -o w.csv",
        "import --map row.map --tasks row.scen --disks 1 -o m.ron",
        "new text --text I --disks 4 --seed 2 -o n.ron",
        "check m.ron n.ron",
        "list",
        "figure walled.ron -o f.svg --at 1 --layers +ways,neighbours --layout trees --axes 1,2",
        "figure three -o f.svg --view motion --caption hello",
        "figure three -o f.svg --at 0 --inspect napoleon --tree-space",
        "record three -o v.gif --size 64x48 --fps 5 --duration 1 --speed 2 --compare direct,orca",
    ] {
        run(line);
    }
    Ok(())
}
