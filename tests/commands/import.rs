//! `hiernav import` with two formations.

use super::*;

const START: &str = "name,x,y,z\nA,0,0,0\nB,1.5,0,0\nC,0,2.25,0\n";
const GOAL: &str = "name,x,y,z\nC,0,0,2\nA,1.5,0,3\nB,0,2.25,1\n";
const COMMAND: &str = "import --start start.csv --goal goal.csv";

fn formations(start: impl AsRef<[u8]>, goal: &str) -> Folder {
    let folder = Folder::with("goal.csv", goal);
    std::fs::write(folder.path("start.csv"), start).unwrap();
    folder
}

#[test]
fn rows_are_matched_by_name_and_the_chosen_radius_is_reported() {
    let folder = formations(START, GOAL);
    let output = folder.command(&format!("{COMMAND} -o a.ron")).output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("radius of 0.45"));
    let text = folder.read("a.ron");
    assert!(
        text.contains("(start: (0, 0, 0), goal: (1.5, 0, 3), radius: 0.45, label: \"A\")"),
        "{text}"
    );
    assert!(text.contains("floor: 0") && folder.run("run a.ron").contains("yes"));
    assert!(folder.run(&format!("{COMMAND} --assign --radius 0.1")).contains("assign: true"));
}

#[test]
fn every_common_file_layout_gives_the_same_scene() {
    let clean = formations(START, GOAL).run(COMMAND);
    let utf16 = format!("\u{feff}{}", START.replace(',', "\t"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let variants = [
        START.replace(',', ";").replace('.', ",").replace('\n', "\r\n"),
        format!("\u{feff}Take-off grid\n\n{}\n,,,\n", START.replace('\n', "\n\n")),
        START.replace("name,x,y,z", "Name, X_m, Y_m, Z_m").replace("1.5", " \"1.50\""),
        "z,y,x,name\n0,0,0,A\n0,0,15e-1,B\n0,+2.25,0,C".to_owned(),
        START.replace("name,x,y,z\n", ""),
        "crazyflies:\n  - id: A\n    initialPosition: [0, 0, 0]\n  - {id: B, initialPosition: [1.5, 0, 0]}\n  - id: C\n    initialPosition: [0, 2.25, 0]\n".to_owned(),
        "robots:\n  A: {enabled: true, initial_position: [0, 0, 0]}\n  spare: {enabled: false, initial_position: [0, 0, 0]}\n  B: {enabled: true, initial_position: [1.5, 0, 0]}\n  C: {enabled: true, initial_position: [0, 2.25, 0]}\n".to_owned(),
    ];
    for bytes in variants.map(String::into_bytes).into_iter().chain([utf16]) {
        assert_eq!(
            formations(&bytes, GOAL).run(COMMAND),
            clean,
            "{}",
            String::from_utf8_lossy(&bytes)
        );
    }
}

#[test]
fn colours_are_imported_and_a_2d_file_gives_a_2d_scene() {
    let folder = formations("0,0\n3,0\n", "x,y,Red,Green,Blue\n0,5,255,0,16\n3,5,0,0,255\n");
    let text = folder.run(&format!("{COMMAND} --radius 1"));
    assert!(text.contains("(start: (0, 0), goal: (0, 5), color: \"#ff0010\")"), "{text}");
}

#[test]
fn an_error_names_its_row() {
    let cases: [(&str, &str, &[&str]); 8] = [
        ("B,1.5,0,0\n", "", &["3 points", "has 2"]),
        ("B,", "A,", &["row 3", "repeated", "row 2"]),
        ("B,", "D,", &["\"D\"", "row 3"]),
        ("1.5", "0", &["row 2", "row 3", "same position"]),
        ("1.5", "0.1", &["row 2", "row 3", "overlap", "0.05"]),
        ("1.5", "1,5", &["row 3", "semicolons"]),
        ("1.5", "soon", &["row 3", "\"soon\""]),
        ("1.5", "1e999", &["row 3"]),
    ];
    for (good, bad, phrases) in cases {
        let folder = formations(START.replace(good, bad), GOAL);
        assert_fails(&mut folder.command(&format!("{COMMAND} --radius 0.2 -o a.ron")), 2, phrases);
        assert_eq!(folder.names(), ["goal.csv", "start.csv"]);
    }
    assert_fails(
        &mut formations("x;y;z\n1.250;0;0\n0,5;1;1\n2.5;3;3", GOAL).command(COMMAND),
        2,
        &["row 2", "ambiguous"],
    );
}

#[test]
fn a_point_below_zero_lowers_the_floor_with_a_note() {
    let folder = formations(START.replace("B,1.5,0,0", "B,1.5,0,-0.003"), GOAL);
    let output = folder.command(&format!("{COMMAND} -o a.ron")).output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("floor at -0.003"));
    assert!(folder.read("a.ron").contains("floor: -0.003"));
}

#[test]
fn an_import_says_in_one_line_what_it_understood() {
    let folder = formations("id,x (mm),y (mm)\n1,0,0\n2,600,0\n", "0,5\n3,5\n");
    assert_eq!(
        folder.notes(&format!("{COMMAND} --radius 0.1")),
        "Read 2 robots, paired with goals in order. \
         Starts in start.csv: x, y from columns \"x (mm)\", \"y (mm)\", in millimetres; names from column \"id\". \
         Goals in goal.csv: no header, so x, y from columns 1, 2, in metres (assumed).\n"
    );
}
