//! Saving over a file changes only the text of what was edited.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::scene::format::values;
use crate::scene::{DiskSpec, Event, Layers, Points, Rgb, ThemeName, add_remove};
use crate::strategy::Strategy;

const COMMENTED: &str = include_str!("../../../../tests/data/commented.ron");
const EVERY_FIELD: &str = include_str!("../../../../tests/data/version-1.ron");

type Change = fn(&mut Draft);

fn saved_bytes(bytes: &[u8], change: impl FnOnce(&mut Draft)) -> Vec<u8> {
    let source = SceneText::decode(bytes.to_vec()).unwrap();
    let old = source.scene(&|_| unreachable!()).unwrap();
    source.patched(&old, &old.edited(change).unwrap()).unwrap().bytes().to_vec()
}

fn saved(text: &str, change: impl FnOnce(&mut Draft)) -> String {
    String::from_utf8(saved_bytes(text.as_bytes(), change)).unwrap()
}

fn add(draft: &mut Draft) {
    draft.disks.push(DiskSpec::new(vec![0.0, 9.0], Some(vec![3.0, 9.5])));
}

#[test]
fn each_kind_of_edit_changes_only_its_own_text() {
    let last_row = "goal: ( 8.0, 0)),\n";
    let cases: [(Change, &str, &str); 10] = [
        (
            |draft| draft.strategy = Some(Strategy::Direct),
            "\n    name: \"Lecture 4\",   // keep in step with the slides\n",
            "\n    version: 2,\n    name: \"Lecture 4\",   // keep in step with the slides\n    strategy: Direct,\n",
        ),
        (|draft| draft.disks[0].goal = Some(vec![15.0, 0.0]), "(12.0, 0)", "(15.0, 0)"),
        (|draft| draft.disks[1].start[1] = -2.5, "(5, 0)", "(5, -2.5)"),
        (|draft| draft.disks[0].label = None, ", label: \"left\"", ""),
        (|draft| draft.disks[0].radius = 2.0, ", label:", ", radius: 2, label:"),
        (|draft| draft.max_speed = Some(4.0), "slides\n", "slides\n    max_speed: 4,\n"),
        (add, last_row, "goal: ( 8.0, 0)),\n        (start: (0, 9), goal: ( 3.0, 9.5)),\n"),
        (|draft| _ = draft.disks.remove(2), "        (start: (12, 0), goal: ( 8.0, 0)),\n", ""),
        (|draft| _ = draft.disks.remove(1), "(start: (5, 0),  goal: ( 0.0, 0)),   ", ""),
        (
            |draft| draft.events.push(Event { at: 2.0, alpha: Some(0.5), ..Event::default() }),
            "    ],\n",
            "    ],\n    events: [\n        (at: 2, alpha: 0.5),\n    ],\n",
        ),
    ];
    for (change, old, new) in cases {
        assert_eq!(saved(COMMENTED, change), COMMENTED.replacen(old, new, 1));
    }
}

#[test]
fn edits_of_the_environment_change_only_their_own_text() {
    let text = include_str!("../../../../tests/data/version-2.ron")
        .replace("(2, 1)),", "(2.0, 1)), // table");
    fn circle() -> Obstacle {
        Obstacle::Circle { center: [0.0, -3.0].into(), radius: 0.5 }
    }
    let cases: [(Change, &str, &str); 5] = [
        (
            |draft| {
                draft.obstacles[0] = Obstacle::Box { min: [0.0; 2].into(), max: [2.0, 1.5].into() }
            },
            "(2.0, 1)",
            "(2.0, 1.5)",
        ),
        (|draft| _ = draft.obstacles.remove(1), "        Circle(center: (5, 3), radius: 1),\n", ""),
        (
            |draft| draft.obstacles.push(circle()),
            "(-4, -3)]),\n",
            "(-4, -3)]),\n        Circle(center: (0, -3), radius: 0.5),\n",
        ),
        (|draft| draft.arena.as_mut().unwrap().max[0] = 8.5, "(8, 5)", "(8.5, 5)"),
        (
            |draft| (draft.disks[0].fixed, draft.disks[0].goal) = (true, None),
            "goal: (6, -3)",
            "fixed: true",
        ),
    ];
    for (change, old, new) in cases {
        assert_eq!(saved(&text, change), text.replacen(old, new, 1));
    }
}

#[test]
fn edits_of_segments_and_holds_change_only_their_own_text() {
    let text = include_str!("../../../../tests/data/version-3.ron")
        .replace("(5, 4)),", "(5.0, 4)), // screen");
    fn segment(x: f64, thickness: f64) -> Obstacle {
        Obstacle::Segment { from: [3.0, 1.0].into(), to: [x, 4.0].into(), thickness }
    }
    let cases: [(Change, &str, &str); 4] = [
        (|draft| draft.obstacles[1] = segment(6.0, 0.0), "(5.0, 4)", "(6.0, 4)"),
        (|draft| draft.obstacles[1] = segment(5.0, 0.3), "(5.0, 4)", "(5.0, 4), thickness: 0.3"),
        (|draft| draft.events[0].hold = Some(2.5), "hold: 2", "hold: 2.5"),
        (|draft| draft.events[0].hold = None, ", hold: 2", ""),
    ];
    for (change, old, new) in cases {
        assert_eq!(saved(&text, change), text.replacen(old, new, 1));
    }
    let older = include_str!("../../../../tests/data/version-2.ron");
    assert_eq!(
        saved(older, |draft| draft.events[2].hold = Some(1.0)),
        older.replace("version: 2", "version: 3").replace("(at: 3,", "(at: 3, hold: 1,")
    );
}

#[test]
fn a_new_disk_copies_the_layout_of_its_neighbour() {
    let cases = [
        (
            "(disks:[Disk(goal:[1,1],start:[5,5])])",
            "(disks:[Disk(goal:[1,1],start:[5,5]), Disk(goal:[3,9.5],start:[0,9])])",
        ),
        (
            "(disks: [\n\t(\n\t\tstart: (5.0, 5.0), // here\n\t\tgoal: (1.0, 1.0),\n\t\tlabel: \"a\",\n\t) // one\n])",
            "(disks: [\n\t(\n\t\tstart: (5.0, 5.0), // here\n\t\tgoal: (1.0, 1.0),\n\t\tlabel: \"a\",\n\t), // one\n\t(\n\t\tstart: (0.0, 9.0),\n\t\tgoal: (3.0, 9.5),\n\t)\n])",
        ),
    ];
    cases.into_iter().for_each(|(old, new)| assert_eq!(saved(old, add), new));
}

#[test]
fn references_to_a_disk_are_updated_when_its_number_or_label_changes() {
    let text = r#"(disks: [(start: (0, 0)), (start: (4, 0), label: "b"), (start: (9, 0))],
        goal_tree: "((1,b), 3)", events: [(at: 1, positions: {3: (9, 9) /* up */, "b": (4, 9)})])"#;
    let renamed = saved(text, |draft| draft.disks[1].label = Some("c".to_owned()));
    assert_eq!(renamed, text.replace("\"b\"", "\"c\"").replace("((1,b), 3)", "((1,c),3);"));
    let fewer = saved(text, |draft| add_remove::remove(draft, &[Disk::new(0)]));
    let wanted = text.replace("(start: (0, 0)), ", "").replace("((1,b), 3)", "(b,2);");
    assert_eq!(fewer, wanted.replace("{3:", "{2:"));
}

#[test]
fn encodings_and_line_endings_are_preserved() {
    let change = |draft: &mut Draft| {
        add(draft);
        draft.disks[0].label = Some("Zoë".to_owned());
    };
    let old = COMMENTED.replace("waits", "café").replace("name: ", "name:\u{a0}");
    let new = saved(&old, change);
    assert!(new.contains("name:\u{a0}") && new.contains("\"Zoë\""));
    let encoders: [fn(&str) -> Vec<u8>; 7] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| format!("\u{feff}{}", text.trim_end()).into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.chars().map(|c| c as u8).collect(),
        |text| [b"// \xb0\n", text.as_bytes()].concat(),
    ];
    for encode in encoders {
        assert_eq!(saved_bytes(&encode(&old), |_| {}), encode(&old));
        assert_eq!(saved_bytes(&encode(&old), change), encode(&new));
    }
    let unencodable = saved_bytes(&encoders[5](&old), |draft| draft.name = "机".to_owned());
    assert_eq!(unencodable, encoders[5](&old.replace("Lecture 4", "\\u{673a}")));
}

/// `text` with unique comments, newlines and spaces inserted between its tokens, as `noise`
/// selects.
fn with_noise(text: &str, noise: &[u8]) -> String {
    let edges = scanner::tokens(text).flat_map(|(range, _)| [range.start, range.end]);
    let colons =
        text.match_indices(": (").chain(text.match_indices(": [")).flat_map(|(at, _)| [at, at + 1]);
    let places = std::collections::BTreeSet::from_iter(edges.chain(colons));
    let (mut out, mut copied) = (String::new(), 0);
    for (at, kind) in places.into_iter().zip(noise.iter().cycle()) {
        out += &text[std::mem::replace(&mut copied, at)..at];
        out += &match kind {
            0 => format!("/* {at}, ) \" /* ' */ */"),
            1 => format!(" // {at} ] \"\n"),
            2 => "\n\n".to_owned(),
            3 => "  ".to_owned(),
            _ => String::new(),
        };
    }
    out + &text[copied..]
}

fn comments(text: &str) -> Vec<&str> {
    let tokens = scanner::tokens(text).filter(|(_, token)| *token == Token::Comment);
    tokens.map(|(range, _)| &text[range]).collect()
}

/// Makes one edit. `kind` selects what to change, and `pick` selects the disk and the new value.
fn edit(draft: &mut Draft, kind: u8, pick: usize) {
    let (disk, far) = (pick % draft.disks.len(), 40.0 + 5.5 * pick as f64);
    let mut point = draft.disks[0].start.clone();
    point[..2].copy_from_slice(&[far, -far]);
    let on = pick.is_multiple_of(2);
    match kind {
        0 => (draft.disks[disk].start, draft.start_tree) = (point, None),
        1 if draft.disks[disk].goal.is_some() => {
            (draft.disks[disk].goal, draft.goal_tree) = (Some(point), None)
        }
        2 => add_remove::add(draft, &point),
        3 if draft.disks.len() > 1 => add_remove::remove(draft, &[Disk::new(disk)]),
        4 => draft.disks[disk].label = on.then(|| format!("l'é {pick} // \"")),
        5 => draft.disks[disk].color = on.then_some(Rgb([1, 2, pick as u8])),
        6 => draft.disks[disk].radius = if on { 1.0 } else { 0.25 },
        7 => {
            (draft.strategy, draft.max_speed) = (
                on.then_some([Strategy::Compact, Strategy::Direct][pick / 2 % 2]),
                on.then_some(far),
            )
        }
        8 => draft.layers = Some(Layers::default().with(Layer::Hulls, on).with(Layer::Goals, on)),
        9 => draft.theme = on.then_some(ThemeName::Light),
        10 => {
            let positions = Some(Points::Subset(vec![(Disk::new(disk), point)]));
            let max_speed = on.then_some(None);
            draft.events.push(Event { at: pick as f64, positions, max_speed, ..Event::default() });
        }
        11 => _ = draft.events.pop(),
        _ => {
            draft.disks.iter_mut().for_each(|disk| disk.goal = None);
            draft.goal_tree =
                Tree::all(draft.disks.len()).take(pick + 1).last().map(|tree| tree.canonical());
        }
    }
}

proptest! {
    #![proptest_config(Config { cases: 400, rng_seed: RngSeed::Fixed(11), failure_persistence: None, ..Config::default() })]

    #[test]
    fn random_edits_preserve_all_comments_and_all_unedited_text(
        base in 0..3usize,
        noise in prop::collection::vec(0..9u8, 1..40),
        edits in prop::collection::vec((0..13u8, 0..50usize), 1..6),
    ) {
        let plain = COMMENTED.parse::<Scene>().unwrap().to_string();
        let minified = String::from_iter(plain.split_whitespace()).replace(",]", "]").replace(",)", ")");
        let text = with_noise([EVERY_FIELD, &plain, &minified][base], &noise);
        let source = SceneText::decode(text.clone().into()).unwrap();
        let old = source.scene(&|_| unreachable!()).unwrap();
        prop_assert_eq!(&source.patched(&old, &old).unwrap(), &source);
        let new = edits.iter().fold(old.clone(), |scene, &(kind, pick)| {
            scene.edited(|draft| edit(draft, kind, pick)).unwrap_or(scene)
        });
        let patched = source.patched(&old, &new).unwrap();
        prop_assert_eq!(&patched.read_back(&new).unwrap(), &new);
        let after = str::from_utf8(patched.bytes()).unwrap();
        prop_assert_eq!(comments(after), comments(&text));

        // Every field and disk whose value is unchanged must also have unchanged text.
        let parts = |text: &str| -> HashMap<String, String> {
            let Some(Contents::Fields(fields)) = Node::root(text).unwrap().contents() else { panic!() };
            let disks = fields.iter().find(|field| field.0 == "disks").unwrap().1;
            let disks = values::list(disks, 100).ok().unwrap().into_iter().enumerate();
            let disks = disks.map(|(index, disk)| (index.to_string(), disk.text().to_owned()));
            fields.iter().map(|(name, value)| (name.to_string(), value.text().to_owned())).chain(disks).collect()
        };
        let [old_text, new_text, old_printed, new_printed] = [&text, after, &old.to_string(), &new.to_string()].map(parts);
        let same_disks = ids(&old.draft).eq(ids(&new.draft));
        for name in old_text.keys().filter(|&name| same_disks && old_printed[name] == *new_printed.get(name).unwrap_or(&String::new())) {
            prop_assert_eq!(&new_text[name], &old_text[name]);
        }
        for (index, disk) in new.draft.disks.iter().enumerate() {
            let before = old.draft.disks.iter().position(|old| old.id.key() == disk.id.key() && old == disk);
            prop_assert!(before.is_none_or(|before| old_text[&before.to_string()] == new_text[&index.to_string()]));
        }
    }
}
