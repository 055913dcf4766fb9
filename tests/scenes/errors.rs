//! Each kind of error is reported with its position, its cause and advice on how to fix it.

use hiernav::Scene;

const VALID: &str = r##"Scene(
    version: 1,
    alpha: 0.2,
    disks: [
        (start: (0, 0), goal: (12, 0), radius: 1.5, color: "#e69f00"),
        (start: (5, 0), goal: (0, 0)),
        (start: (12, 0), goal: (8, 0)),
    ],
    goal_tree: "((1,3),2);",
)"##;

pub fn error_message(text: &str) -> String {
    text.parse::<Scene>().unwrap_err().to_string()
}

#[test]
fn an_error_gives_its_line_column_and_cause() {
    // The valid text, its replacement, the error's line and column, and phrases in the message.
    let cases: [(&str, &str, &str, &[&str]); 18] = [
        ("1.5,", "1,5,", "5:50:", &["point"]),
        ("Scene(", "# Mine\nScene(", "1:1:", &["//"]),
        ("(5, 0)", "(2, 0)", "6:17:", &["disks 1 and 2", "0.5"]),
        ("(8, 0)", "(8, NaN)", "7:32:", &["`goal` of disk 3", "not finite"]),
        ("(8, 0)", "(1e999, 0)", "7:32:", &["not finite"]),
        ("(8, 0)", "(1e12, 0)", "7:32:", &["1e9"]),
        ("1.5", "-1.5", "5:48:", &["radius", "disk 1"]),
        ("alpha: 0.2", "alpha: 2, beta: 2", "3:21:", &["beta", "alpha"]),
        ("(5, 0)", "(5, 0, 0)", "6:17:", &["3 coordinates"]),
        ("#e69f00", "orangish", "5:60:", &["not a colour", "#e69f00"]),
        ("((1,3),2)", "(1,3)", "9:16:", &["disk 2"]),
        ("((1,3),2)", "((1,3),3)", "9:16:", &["disk 3", "twice"]),
        ("((1,3),2)", "((1,2),3)", "9:16:", &["{1,2}", "{3}", "disk 1"]),
        ("version: 1", "version: 99, wind: 3", "2:14:", &["version", "update"]),
        ("radius", "raduis", "5:40:", &["did you mean `radius`?"]),
        ("(0, 0)),", "(0, 0))", "7:9:", &["comma"]),
        (", goal: (0, 0)", "", "6:9:", &["disk 2 has no `goal`"]),
        ("alpha: 0.2", "events: [(at: 1, goals: {4: (0, 9)})]", "3:30:", &["event 1", "4"]),
    ];
    for (good, bad, position, phrases) in cases {
        let text = VALID.replace(good, bad);
        let message = error_message(&text);
        let line = text.lines().nth(position[..1].parse::<usize>().unwrap() - 1).unwrap();
        assert!(message.starts_with(position) && message.contains(line), "{bad}: {message}");
        assert!(
            phrases.iter().all(|phrase| message.lines().next().unwrap().contains(phrase)),
            "{bad}: {message}"
        );
        assert_eq!(message.lines().count(), 3, "{message}");
    }
    assert!(
        error_message("(disks: [])").contains("no `disks`")
            && error_message(" \n").contains("empty")
    );
}

#[test]
fn all_errors_are_reported_at_once() {
    let text = VALID
        .replace("#e69f00", "#12")
        .replace("(5, 0)", "(11, 0)")
        .replace("alpha: 0.2", "alpha: -1, nmae: \"x\"")
        .replace("(1,3)", "(1,7)");
    assert_eq!(error_message(&text).matches('^').count(), 5, "{}", error_message(&text));
}

#[test]
fn exceeding_a_limit_gives_a_short_error_that_names_the_field() {
    let disk = "(start: (0, 0), goal: (0, 0)),";
    let cases = [
        (format!("(disks: [{}])", disk.repeat(10_001)), "`disks`"),
        (format!("(disks: [(start: ({}), goal: (0, 0))])", "0,".repeat(65)), "`start`"),
        (
            format!(
                "(disks: [{disk}], obstacles: [{}])",
                "Circle(center: (9, 9), radius: 1),".repeat(10_001)
            ),
            "10000",
        ),
        (
            format!(
                "(disks: [{disk}], obstacles: [Polygon(points: [{}])])",
                "(9, 9),".repeat(1001)
            ),
            "1000",
        ),
        (
            format!(
                "(disks: [{disk}], map: (origin: (9, 9), cell: 1, rows: [{:?}]))",
                ".".repeat(4097)
            ),
            "4096",
        ),
        (format!("(disks: {})", "[".repeat(100_000)), "nest"),
        (format!("(name: \"{}\", disks: [{disk}])", "x".repeat(100_000)), "`name`"),
        (format!("(disks: [{disk}]){}", " ".repeat(17 << 20)), "16 MB"),
        (format!("(disks: [{disk}], goal_tree: \"{}\")", "(".repeat(100_000)), "`goal_tree`"),
    ];
    for (text, name) in cases {
        let message = error_message(&text);
        assert!(message.contains(name) && message.len() < 700, "{message}");
    }
    assert!(error_message(&format!("(disks: [{}])", disk.repeat(10_000))).lines().count() < 100);
}

#[test]
fn an_error_in_the_environment_gives_its_line() {
    let cases: [(&str, &str, usize, &[&str]); 12] = [
        ("start: (-5, 0)", "start: (1, 0.5)", 18, &["`start` of disk 1", "obstacle 1"]),
        ("start: (-5, 0)", "start: (-7.8, 0)", 18, &["`start` of disk 1", "arena"]),
        ("start: (-5, 0)", "start: (-5, 4)", 18, &["`start` of disk 1", "map"]),
        ("goal: (6, -3)", "goal: (5, 1.7)", 18, &["`goal` of disk 1", "obstacle 2"]),
        ("(0, 0), max: (2, 1)", "(0, -4.3), max: (0.01, 4.3)", 18, &["disk 1 cannot reach"]),
        (
            "(-3, -4), (-3, -1)",
            "(-3, -1), (-3, -4), (-6, -1)",
            11,
            &["obstacle 3", "crosses itself"],
        ),
        ("max: (2, 1)", "max: (2, -1)", 9, &["obstacle 1", "`min`"]),
        ("radius: 1)", "radius: NaN)", 10, &["obstacle 2", "finite"]),
        ("Box(", "Bx(", 9, &["Box"]),
        ("\"#..\"", "\"#.\"", 13, &["row 2"]),
        ("Direct", "Paper", 4, &["Paper needs open space"]),
        ("fixed: true", "fixed: true, goal: (4, -2)", 19, &["fixed"]),
    ];
    for (good, bad, line, phrases) in cases {
        let message = error_message(&crate::VERSION_2.replacen(good, bad, 1));
        assert!(message.starts_with(&format!("{line}:")), "{bad}: {message}");
        assert!(phrases.iter().all(|phrase| message.contains(phrase)), "{bad}: {message}");
    }
}

#[test]
fn one_mistake_gives_one_error() {
    let cases = [
        // With the default radius, these disks would overlap.
        (
            "(disks: [(start: (0, 0), goal: (0, 0), radius: x), (start: (1.5, 0), goal: (3, 0))])",
            "`radius` of disk 1",
        ),
        (
            "(disks: [(start: (0, 0), goal: (0, 0), raduis: 0.1), (start: (1.5, 0), goal: (3, 0))])",
            "did you mean `radius`?",
        ),
        ("(disks: [(goal: (0, 0))])", "`start` of disk 1 is missing"),
        ("(disks: [(strat: (0, 0), goal: (0, 0))])", "did you mean `start`?"),
        (
            "(disks: [(start: (0, 0), goal: (0, 0))], events: [(alpha: 0.1)])",
            "`at` of event 1 is missing",
        ),
        ("(disks: [(start: (0, 0)), (start: (5, 0))], goal_tree: 7)", "`goal_tree`"),
        ("(disks: [], goal_tree: \"(1,2);\")", "no `disks`"),
        ("(version: 999, versoin: 1, disks: [])", "update it"),
        ("(arena: (min: (0, 0)), disks: [(start: (0, 0), goal: (0, 0))])", "`max` is missing"),
    ];
    for (text, phrase) in cases {
        let message = error_message(text);
        assert!(message.contains(phrase) && message.lines().count() == 3, "{message}");
    }
}

#[test]
fn an_error_in_a_segment_or_a_hold_gives_its_line() {
    let cases: [(&str, &str, usize, &[&str]); 10] = [
        ("to: (0, 2)", "to: (0, -2)", 9, &["obstacle 1", "must differ"]),
        ("0.1", "-0.1", 9, &["obstacle 1", "negative"]),
        ("0.1", "NaN", 9, &["obstacle 1", "finite"]),
        ("thickness: 0.1", "thikness: 0.1", 9, &["did you mean `thickness`?"]),
        (", to: (5, 4))", ")", 10, &["obstacle 2", "`to` is missing"]),
        ("(-4, 0)", "(-0.5, 0)", 13, &["left side of obstacle 1 by 0.05"]),
        ("hold: 2", "hold: -2", 16, &["`hold` of event 1", "0 to 86400"]),
        ("hold: 2", "hold: inf", 16, &["`hold` of event 1", "0 to 86400"]),
        ("hold: 2", "hold: true", 16, &["`hold` of event 1", "a number"]),
        ("0.2", "-0.2", 18, &["`obstacles` of event 3", "negative"]),
    ];
    for (good, bad, line, phrases) in cases {
        let message = error_message(&crate::VERSION_3.replacen(good, bad, 1));
        assert!(message.starts_with(&format!("{line}:")), "{bad}: {message}");
        assert!(phrases.iter().all(|phrase| message.contains(phrase)), "{bad}: {message}");
    }
}

#[test]
fn no_entry_is_dropped_in_silence() {
    let cases = [
        ("obstacles: [None, Box(min: (5, 5), max: (6, 6))]", "obstacle 1: there is no kind"),
        ("obstacles: [Some(None)]", "obstacle 1: there is no kind"),
        ("obstacles: [Polygon(points: [(5, 5), None, (6, 5), (6, 6)])]", "found `None`"),
        ("map: (origin: (5, 5), cell: 1, rows: [None])", "found `None`"),
        ("layers: [None]", "there is no layer"),
        ("events: [None]", "event 1 needs named fields"),
        ("events: [(at: 1, obstacles: [None])]", "there is no kind"),
        ("events: [(at: 1, goals: {1: None})]", "found `None`"),
        ("events: [(at: 1, fixed: [None])]", "there is no disk"),
        ("events: [(at: 1, camera: (center: (0, 0), size: (1, 1), size: (2, 2)))]", "given twice"),
    ];
    for (field, phrase) in cases {
        let message = error_message(&crate::large::with(field));
        assert!(message.contains(phrase) && message.lines().count() == 3, "{message}");
    }
}
