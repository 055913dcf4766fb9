//! The library as released at 5f04e34.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;

use hiernav::{
    Configuration, Disks, Field, InputError, Mode, NewickError, PortalStages, Scene, SceneError,
    ShapeError, Simulation, Strategy, Summary, TICK, Tree,
};

type Outcome = Result<(), Box<dyn Error>>;

#[test]
fn the_types_keep_their_traits() {
    fn shared<T: Clone + Debug + Send + Sync + Unpin + 'static>() {}
    fn value<T: Clone + Debug + PartialEq + Send + Sync + std::panic::UnwindSafe + 'static>() {}
    fn name<T: Copy + Eq + Hash + Display + Debug + Send + Sync>() {}
    fn error<T: Error + Clone + PartialEq + Send + Sync + 'static>() {}
    fn exact<T: Eq>() {}
    fn text<T: Display + FromStr<Err = E>, E>() {}
    fn data<T: serde::Serialize>() {}

    shared::<Simulation>();
    value::<Configuration>();
    value::<Disks>();
    value::<Field>();
    value::<PortalStages>();

    value::<Scene>();
    value::<Summary>();
    value::<Tree>();
    name::<Mode>();
    name::<Strategy>();

    error::<InputError>();
    error::<NewickError>();
    error::<SceneError>();
    error::<ShapeError>();

    exact::<Tree>();
    exact::<NewickError>();
    exact::<SceneError>();
    exact::<ShapeError>();

    text::<Tree, NewickError>();
    text::<Scene, SceneError>();

    data::<Configuration>();
    data::<Summary>();

    const STEP: f64 = TICK;
    assert_eq!(STEP, 1.0 / 60.0);
    assert_eq!(Strategy::default(), Strategy::Compact);
    assert_eq!([Strategy::Paper, Strategy::Compact].map(|s| s.to_string()), ["Paper", "Compact"]);
    assert_eq!([Strategy::Paper as u8, Strategy::Compact as u8], [0, 1]);
    for mode in [Mode::Attract, Mode::Separate, Mode::Preserve] {
        let word = match mode {
            Mode::Attract => "attract",
            Mode::Separate => "separate",
            Mode::Preserve => "preserve",
        };
        assert_eq!(mode.to_string(), word);
    }
}

#[test]
fn configurations() -> Outcome {
    let x: Configuration = Configuration::new([[0.0, 0.0], [3.0, 0.0], [9.0, 1.0]])?;
    assert_eq!(Configuration::new(x.points().map(<[f64]>::to_vec))?, x);
    let sizes: [usize; 3] = [x.dimension(), x.disk_count(), x.points().clone().len()];
    let point: &[f64] = &x[2];
    assert_eq!((sizes, point), ([2, 3, 3], &[9.0, 1.0][..]));
    assert_eq!(x.two_means(), "((1,2),3)".parse()?);
    assert_eq!(serde_json::to_string(&x)?, "[[0.0,0.0],[3.0,0.0],[9.0,1.0]]");

    let fault = |points: &[&[f64]]| Configuration::new(points).unwrap_err();
    assert_eq!(fault(&[]), ShapeError::Empty);
    assert_eq!(fault(&[&[1.0]]), ShapeError::Dimension(1));
    assert_eq!(fault(&[&[0.0; 2], &[0.0; 3]]), ShapeError::Mixed(1));
    assert_eq!(fault(&[&[0.0, f64::NAN]]), ShapeError::NotFinite(0));
    Ok(())
}

#[test]
fn trees() -> Outcome {
    let (tree, goal): (Tree, Tree) = ("(3,(2,1))".parse()?, "((1,3),2);".parse()?);
    assert_eq!((tree.to_string().as_str(), tree.disk_count()), ("((1,2),3);", 3));
    let (around, steps): (Vec<Tree>, Vec<Tree>) = (tree.neighbours(), tree.steps_toward(&goal));
    assert_eq!((around.len(), steps, tree.moves_to(&goal)), (2, vec![goal], Some(1_usize)));
    assert_eq!((Tree::count(5), Tree::all(5).count()), (Some(105_u128), 105));
    assert!("(1,1)".parse::<Tree>().is_err());
    Ok(())
}

#[test]
fn constructions() -> Outcome {
    let disks: Disks = Disks::new(vec![1.0; 3], 0.2, 1.0)?;
    assert_eq!((disks.radii(), disks.alpha(), disks.beta()), (&[1.0; 3][..], 0.2, 1.0));
    let x = Configuration::new([[0.0, 0.0], [3.0, 0.0], [12.0, 0.0]])?;
    let (tree, next): (Tree, Tree) = ("((1,2),3)".parse()?, "(1,(2,3))".parse()?);
    disks.check_support(&tree, &x)?;
    assert!(disks.is_narrow(&x, &[0, 1], &[2]) && disks.is_standard(&tree, &x));

    let Field { velocities, modes, priority, .. } = disks.field(&tree, &x, &x)?;
    let _: (&Configuration, &Vec<(Vec<usize>, Mode)>, i64) = (&velocities, &modes, priority);
    assert_eq!((&velocities[0], priority), (&[0.0; 2][..], 9));
    assert_eq!(modes, [(vec![0, 1, 2], Mode::Attract)]);

    let stages: PortalStages = disks.portal(&tree, &next, &x)?;
    let PortalStages { triplet, consensus_radii, scale, .. } = stages.clone();
    let _: (&[Vec<usize>; 3], [f64; 3], f64) = (&triplet, consensus_radii, scale);
    assert!(triplet == [[0], [1], [2]] && scale >= 1.0);
    let PortalStages { centroids, napoleon, centred, scaled, portal, .. } = stages;
    let all: [&Configuration; 5] = [&centroids, &napoleon, &centred, &scaled, &portal];
    assert!(all.iter().all(|x| x.disk_count() == 3));
    Ok(disks.check_support(&next, &portal)?)
}

#[test]
fn input_errors() -> Outcome {
    let fault = |radii: &[f64], alpha, beta| Disks::new(radii, alpha, beta).unwrap_err();
    assert_eq!(fault(&[], 0.2, 1.0), InputError::NoDisks);
    assert_eq!(fault(&[3.0, -1.0], 0.2, 1.0), InputError::Radius(1));
    assert_eq!(fault(&[1e40], 0.2, 1.0), InputError::Size(1e40));
    assert_eq!(fault(&[1.0], 0.0, 1.0), InputError::Alpha(0.0));
    assert_eq!(fault(&[1.0], 0.5, 0.1), InputError::Beta { alpha: 0.5, beta: 0.1 });

    let disks = Disks::new([1.0; 3], 0.2, 1.0)?;
    let row = |far: f64| Configuration::new([[0.0, 0.0], [3.0, 0.0], [far, 0.0]]).unwrap();
    let mut run = Simulation::new(disks.clone(), row(12.0), row(12.0))?;
    assert_eq!(run.set_max_speed(Some(0.0)), Err(InputError::MaxSpeed(0.0)));
    let mut fault = |goal| run.set_goal(goal).unwrap_err();
    let [few, solid] = [Configuration::new([[0.0; 2]])?, Configuration::new([[0.0; 3]; 3])?];
    assert_eq!(fault(few), InputError::Count { expected: 3, found: 1 });
    assert_eq!(fault(solid), InputError::Dimension { expected: 2, found: 3 });
    assert_eq!(fault(row(1e12)), InputError::TooFar(2));
    assert_eq!(fault(row(4.0)), InputError::Overlap { disks: [1, 2], depth: 1.0 });
    let tree = row(12.0).two_means();
    assert_eq!(disks.portal(&tree, &tree, &row(12.0)), Err(InputError::NotAdjacent));
    let Err(InputError::Unsupported { halves, disk }) =
        disks.check_support(&"((1,3),2)".parse()?, &row(12.0))
    else {
        panic!("the tree is not supported")
    };
    assert_eq!((halves, disk), ([vec![0_usize, 2], vec![1]], Some(0_usize)));
    Ok(())
}

#[test]
fn simulations() -> Outcome {
    let start = Configuration::new([[0.0, 0.0], [3.0, 0.0], [9.0, 0.0]])?;
    let goal = Configuration::new([[9.0, 0.0], [0.0, 0.0], [6.0, 0.0]])?;
    let disks = Disks::new([1.0, 1.0, 0.5], 0.2, 1.0)?;
    let mut run: Simulation = Simulation::new(disks.clone(), start.clone(), goal.clone())?;
    assert_eq!((run.disks(), run.strategy(), run.max_speed()), (&disks, Strategy::Compact, None));
    assert_eq!((run.positions(), run.goal()), (&start, Some(&goal)));
    assert_eq!((run.tree(), run.goal_tree()), (&start.two_means(), &goal.two_means()));
    disks.check_support(run.tree(), run.target())?;
    let (left, priority): (usize, i64) = (run.moves_left(), run.priority());
    assert!(left == 1 && priority.abs() <= 9);

    run.set_strategy(Strategy::Paper);
    run.set_max_speed(Some(8.0))?;
    run.step();
    assert_eq!((run.ticks(), run.time(), run.arrived()), (1_u64, TICK, false));
    assert_eq!(run.run(Some(0.5)).ticks, 30);
    let summary: Summary = run.run(None);
    assert_eq!(summary, run.summary());
    let Summary { arrived, time, ticks, transitions, min_clearance, detour, spread, .. } = summary;
    let _: (bool, f64, u64, u64) = (arrived, time, ticks, transitions);
    assert!(arrived && transitions == 1 && spread > 0.99_f64);
    assert!(min_clearance > Some(0.0_f64) && detour >= Some(1.0_f64));
    let json = serde_json::to_value(run.summary())?;
    for key in ["arrived", "time", "ticks", "transitions", "min_clearance", "detour", "spread"] {
        assert!(!json[key].is_null(), "{key}");
    }

    run.set_positions(start.clone())?;
    run.set_goal_tree("((1,3),2)".parse()?)?;
    assert!(run.goal().is_none() && run.run(None).arrived);
    run.set_goal(start)?;
    assert!(run.clone().run(None).arrived);
    Ok(())
}

#[test]
fn scenes() -> Outcome {
    let text = r#"(name: "A", description: "B", disks: [(start: (0, 0), goal: (5, 0))])"#;
    let scene: Scene = text.parse()?;
    assert_eq!((scene.name(), scene.description()), ("A", "B"));
    assert!(scene.simulation().run(None).arrived);
    let file = tempfile::NamedTempFile::new()?;
    std::fs::write(&file, scene.to_string())?;
    assert_eq!(Scene::load(file.path())?, scene);
    let names = "welcome three paper-4 paper-6 paper-8 paper-16 head-on mixed-radii teams ring \
        tight-grid show cube swarm-256";
    names.split(' ').try_for_each(|name| Scene::built_in(name).map(drop))?;
    let error: SceneError = Scene::built_in("no such scene").unwrap_err();
    assert!(error.to_string().contains("no such"));
    Ok(())
}
