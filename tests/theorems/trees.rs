//! Tree space and the NNI control law.

use std::collections::{HashMap, HashSet};

use hiernav::Tree;
use proptest::prelude::*;

#[test]
fn there_are_15_trees_on_4_leaves_and_945_on_6() {
    for (leaves, count) in [(1, 1), (2, 1), (3, 3), (4, 15), (5, 105), (6, 945)] {
        let distinct: HashSet<_> = Tree::all(leaves).map(|tree| tree.to_string()).collect();
        assert_eq!((distinct.len(), Tree::count(leaves)), (count, Some(count as u128)));
    }
    assert_eq!(Tree::count(16), Some(6_190_283_353_629_375));
    assert_eq!(Tree::count(100), None);
}

#[test]
fn every_tree_has_2n_minus_4_neighbours_and_is_theirs() {
    for tree in Tree::all(5) {
        let neighbours = tree.neighbours();
        assert_eq!(neighbours.iter().map(Tree::to_string).collect::<HashSet<_>>().len(), 6);
        assert!(neighbours.iter().all(|next| *next != tree && next.neighbours().contains(&tree)));
    }
}

/// Each allowed move lowers the count by one, and only the goal has no move. So by induction
/// every path of the law arrives in exactly that count.
#[test]
fn the_law_arrives_within_the_bound_and_some_pair_needs_it() {
    for leaves in 2..=6 {
        let trees: Vec<Tree> = Tree::all(leaves).collect();
        let mut longest = 0;
        for goal in &trees {
            let left: HashMap<_, _> =
                trees.iter().map(|tree| (tree.to_string(), tree.moves_to(goal).unwrap())).collect();
            for tree in &trees {
                let (moves, steps) = (left[&tree.to_string()], tree.steps_toward(goal));
                assert_eq!((moves == 0, steps.is_empty()), (tree == goal, tree == goal));
                assert!(steps.iter().all(|next| left[&next.to_string()] + 1 == moves));
                longest = longest.max(moves);
            }
        }
        assert_eq!(longest, (leaves - 1) * (leaves - 2) / 2);
    }
}

#[test]
fn newick_reads_as_other_tools_write_it() {
    let clean: Tree = "((1,2),3);".parse().unwrap();
    for text in [
        " ( ( 2 , 1 ) ,\n3 ) ",
        "(('1',\"2\"),3)",
        "((1:0.5,2:1e-3)inner:2,3:1)root;",
        "[&R] (((1),2),3);",
    ] {
        assert_eq!(text.parse::<Tree>().as_ref(), Ok(&clean), "{text}");
    }
}

#[test]
fn newick_errors_name_the_cause() {
    for (text, cause) in [
        ("", "expected a disk"),
        ("((1,2),3", "expected ',' or ')' at character 9"),
        ("(1,2));", "expected the end"),
        ("(1,2,3);", "has 3 parts"),
        ("((1,2),2);", "disk 2 appears twice"),
        ("((1,2),7);", "there is no disk \"7\""),
        ("(1:x,2);", "branch length"),
        ("('1,2);", "closing quote"),
    ] {
        let message = text.parse::<Tree>().unwrap_err().to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
}

#[test]
fn a_very_deep_tree_reads_and_prints() {
    let tail: String = (2..=50_000).map(|disk| format!(",{disk})")).collect();
    let text = format!("{}1{tail};", "(".repeat(49_999));
    assert!(text.parse::<Tree>().unwrap().to_string() == text);
}

proptest! {
    #![proptest_config(crate::seeded(3000))]

    #[test]
    fn any_text_is_an_error_or_a_tree_that_round_trips(text in "[(),;:'\"\\[\\] 1-4.é]{0,16}") {
        match text.parse::<Tree>() {
            Ok(tree) => prop_assert_eq!(tree.to_string().parse(), Ok(tree)),
            Err(error) => prop_assert!(!error.to_string().is_empty()),
        }
    }
}
