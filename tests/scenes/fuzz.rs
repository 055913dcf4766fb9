//! Fuzz tests: no text makes the reader panic, and every scene that it accepts prints, reads back
//! and runs without a collision.

use hiernav::{Scene, Tree};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::VERSION_1;

/// Fragments of syntax and extreme values to insert.
const FRAGMENTS: &[&str] = &[
    "",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ",",
    ":",
    ";",
    "\"",
    "'",
    "\\",
    "//",
    "/*",
    "*/",
    "r#\"",
    "#",
    "\n",
    "\0",
    "é",
    "\u{a0}",
    "💥",
    "-",
    ".",
    "0",
    "1",
    "2",
    "3",
    "64",
    "1e-320",
    "1e-9",
    "1e8",
    "1e308",
    "inf",
    "NaN",
    "0x",
    "99999999999999999999999999999999999999999",
    "Some(",
    "None",
    "Auto",
    "()",
    "[]",
    "b'",
    "\\u{",
    "start",
    "goal",
    "goals",
    "at",
    "disks",
    "radius: 0,",
    "(at: 0),",
];

/// The version 1 file with a few of its tokens replaced at random.
fn mutated_scene() -> impl Strategy<Value = String> {
    let edits = proptest::collection::vec((any::<Index>(), select(FRAGMENTS), any::<bool>()), 1..4);
    edits.prop_map(|edits| {
        let is_word_byte =
            |c: &u8| c.is_ascii_alphanumeric() || b"_.-".contains(c) || !c.is_ascii();
        let tokens = VERSION_1.as_bytes().chunk_by(|a, b| is_word_byte(a) && is_word_byte(b));
        let mut tokens = Vec::from_iter(tokens.map(|token| str::from_utf8(token).unwrap()));
        for (choice, fragment, numbers_only) in edits {
            let candidates = Vec::from_iter(
                (0..tokens.len()).filter(|&k| !numbers_only || tokens[k].parse::<f64>().is_ok()),
            );
            tokens[*choice.get(&candidates)] = fragment;
        }
        tokens.concat()
    })
}

/// Checks `text` both as a tree and as a scene. Returns whether it is a valid scene.
fn check_text(text: &str) -> bool {
    text.parse::<Tree>()
        .into_iter()
        .for_each(|tree| assert_eq!(tree.to_string().parse(), Ok(tree)));
    let scene = match text.parse::<Scene>() {
        Ok(scene) => scene,
        Err(error) => {
            assert!(!error.to_string().is_empty());
            return false;
        }
    };
    assert_eq!(scene.to_string().parse().as_ref(), Ok(&scene));
    assert!(
        scene.simulation().run(Some(4.0)).min_clearance.is_none_or(|clearance| clearance > -1e-6),
        "{text}"
    );
    true
}

fn fuzz(cases: u32) {
    let random_fragments = proptest::collection::vec(select(FRAGMENTS), 0..24)
        .prop_map(|fragments| fragments.concat());
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(2016),
        failure_persistence: None,
        ..Config::default()
    };
    let accepted = std::cell::Cell::new(0);
    let outcome = TestRunner::new(config).run(
        &prop_oneof![4 => mutated_scene(), 1 => random_fragments, 1 => ".{0,40}"],
        |text| {
            accepted.set(accepted.get() + u32::from(check_text(&text)));
            Ok(())
        },
    );
    outcome.unwrap();
    assert!(accepted.get() > cases / 100, "only {} texts got past the reader", accepted.get());
}

#[test]
fn mutated_scenes_and_random_text_are_handled_safely() {
    fuzz(6000);
}

#[test]
fn every_truncated_scene_is_rejected() {
    let accepted =
        VERSION_1.trim_end().char_indices().filter(|&(end, _)| check_text(&VERSION_1[..end]));
    assert_eq!(accepted.count(), 0);
}

#[test]
#[ignore = "takes a few minutes"]
fn two_million_fuzzed_texts_are_handled_safely() {
    fuzz(2_000_000);
}
