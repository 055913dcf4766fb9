//! Different encodings and notations of one scene must all load as the same scene.

use hiernav::Scene;

const CANONICAL: &str = r#"Scene(
    name: "Café",
    strategy: Paper,
    alpha: 0.5,
    disks: [
        (start: (0.0, 0.0), goal: (12.0, 0.0), radius: 2.0, label: "big one"),
        (start: (5.0, 0.0), goal: (0.0, 0.0)),
        (start: (12.0, 0.0), goal: (8.0, 0.0)),
    ],
    goal_tree: "((1,3),2);",
)
"#;

/// Asserts that a file with these bytes loads and runs exactly like [`CANONICAL`].
fn assert_same(bytes: impl AsRef<[u8]>) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, &bytes).unwrap();
    let scene = Scene::load(&file).unwrap_or_else(|error| panic!("{error}"));
    let canonical: Scene = CANONICAL.parse().unwrap();
    assert_eq!(scene, canonical);
    assert_eq!(scene.simulation().run(None), canonical.simulation().run(None));
}

#[test]
fn all_encodings_and_line_endings_load() {
    let with_bom = format!("\u{feff}{CANONICAL}");
    assert_same(&with_bom);
    for text in [&with_bom, CANONICAL] {
        assert_same(Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes)));
        assert_same(Vec::from_iter(text.encode_utf16().flat_map(u16::to_be_bytes)));
    }
    assert_same(Vec::from_iter(CANONICAL.chars().map(|c| c as u8)));
    assert_same([b"// \xb0\xb1\n", CANONICAL.as_bytes()].concat());
    assert_same(
        [&b"// \x84gro\xdf\x93\n"[..], &Vec::from_iter(CANONICAL.chars().map(|c| c as u8))]
            .concat(),
    );
    assert_same(CANONICAL.replace('\n', "\r\n"));
    assert_same(CANONICAL.replace('\n', " // A note.\r"));
}

#[test]
fn alternative_ron_syntax_loads() {
    let changes = [
        ("Scene(", "// A note (\n/* and /* another */ [ */ ("),
        ("Scene(", "#![enable(implicit_some)]\nScene(version: 1,"),
        (".0", ""),
        (": ", ":\u{a0}"),
        ("(start", "Disk(start"),
        ("(5.0, 0.0)", "[5, 0]"),
        ("(5.0, 0.0)", "( /* x */ +5., 0e0, )"),
        ("0.5", "Some(.5)"),
        ("goal: (0.0, 0.0)", "goal: Some([0, 0]), color: None"),
        ("(5.0, 0.0)", "(0x5, 0u8)"),
        ("(12.0, 0.0)", "Point(1_2.0f64, Some(0b0))"),
        ("0.5", "0.5f32"),
        ("Paper", "r#Paper"),
        ("radius", "r#radius"),
        ("alpha: 0.5,", "alpha /* a: b, */ : // c\n Some /* ( */ (0.5 /* d */,) /* e */, // f"),
        ("Scene(", "#![enable(implicit_some)] /* ] */ #![enable(unwrap_newtypes)] Scene ("),
        ("\"big one\"", "/* a */ r#\"big one\"# \u{200e}"),
        ("Scene(", "/* /* */ (((((((((((((((((((( \" */ Scene("),
        ("Paper", "paper"),
        ("Paper", "Some(\"PAPER\")"),
        ("\"big one\"", "Some(r\"big one\")"),
    ];
    changes
        .into_iter()
        .for_each(|(canonical, variant)| assert_same(CANONICAL.replace(canonical, variant)));
}

#[test]
fn newick_from_other_tools_loads() {
    for tree in [
        " ( ( 1 , 3 ) , 2 ) ; ",
        "(2,(3,1))",
        "(('big one','3'),2);",
        "((big_one:0.1,3:2e-1)inner:1,2:3)root;",
    ] {
        assert_same(CANONICAL.replace("((1,3),2);", tree));
    }
}

#[test]
fn unusual_ron_loads_and_an_invalid_byte_does_not_corrupt_other_text() {
    let data = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data");
    let text = |name: &str| Scene::load(data.join(name)).unwrap().to_string();
    assert!(text("valid-ron.ron").contains("(start: (2, 0), goal: (8, 1), radius: 1.5)"));
    assert!(text("stray-byte.ron").contains("\"Zoë\""));
    let quote: Scene = r#"(disks: [(label: '"', start: (0, 0), goal: (1, 0))])"#.parse().unwrap();
    assert!(quote.to_string().contains(r#"label: "\"""#));
}
