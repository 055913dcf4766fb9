//! Agreement with a separate, literal implementation of the paper's equations.

use std::collections::{BTreeMap, BTreeSet};

use hiernav::{Configuration, Disks, Tree};
use serde_json::{Value, from_value};

fn cases(kind: &str) -> Vec<Value> {
    let all: Value = serde_json::from_str(include_str!("../data/vectors.json")).unwrap();
    let cases = all[kind].as_array().unwrap().clone();
    assert!(cases.len() >= 14);
    cases
}

fn tree(value: &Value) -> Tree {
    value.as_str().unwrap().parse().unwrap()
}

fn points(value: &Value) -> Configuration {
    Configuration::new(from_value::<Vec<Vec<f64>>>(value.clone()).unwrap()).unwrap()
}

fn disks(case: &Value) -> Disks {
    let radii: Vec<f64> = from_value(case["radii"].clone()).unwrap();
    Disks::new(radii, case["alpha"].as_f64().unwrap(), case["beta"].as_f64().unwrap()).unwrap()
}

fn assert_close(ours: &Configuration, theirs: &Value) {
    let theirs = points(theirs);
    for (a, b) in ours.points().flatten().zip(theirs.points().flatten()) {
        assert!((a - b).abs() < 1e-9, "{ours:?} is not {theirs:?}");
    }
}

#[test]
fn the_field_and_its_modes_agree() {
    for case in cases("field") {
        let (x, y) = (points(&case["x"]), points(&case["y"]));
        let field = disks(&case).field(&tree(&case["tree"]), &x, &y).unwrap();
        assert_close(&field.velocities, &case["field"]);

        let ours: BTreeMap<_, _> =
            field.modes.iter().map(|(disks, mode)| (disks.clone(), mode.to_string())).collect();
        let theirs = case["modes"].as_object().unwrap().iter().map(|(newick, mode)| {
            let numbers = newick.split(|c: char| !c.is_ascii_digit()).flat_map(str::parse::<usize>);
            let disks: BTreeSet<_> = numbers.map(|number| number - 1).collect();
            (Vec::from_iter(disks), mode.as_str().unwrap().to_owned())
        });
        assert_eq!(ours, theirs.collect());
    }
}

#[test]
fn the_portal_map_agrees() {
    for case in cases("portal") {
        let (from, to) = (tree(&case["tree"]), tree(&case["next"]));
        let stages = disks(&case).portal(&from, &to, &points(&case["x"])).unwrap();
        assert_close(&stages.portal, &case["portal"]);
    }
}

#[test]
fn the_nni_law_agrees() {
    for case in cases("nni") {
        let ours = tree(&case["tree"]).steps_toward(&tree(&case["goal"]));
        let theirs = case["allowed_next"].as_array().unwrap().iter().map(tree);
        assert_eq!(
            ours.iter().map(Tree::to_string).collect::<BTreeSet<_>>(),
            theirs.map(|tree| tree.to_string()).collect()
        );
    }
}
