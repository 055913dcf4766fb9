//! Tests of the format table, on files that exist only in memory.

use super::*;

const SCENE: &str = "// One disk.\n(disks: [(start: (0, 0), goal: (5, 0))])";
const MAP: &str = "type octile\nheight 2\nwidth 3\nmap\n...\n...\n";
const TASKS: &str = "version 1\n0\tmaps/room.map\t3\t2\t0\t0\t2\t1\t3\n";
const CSV: &str = "x,y,z\n0,0,1\n";
const YAML: &str = "robots:\n  A: {initial_position: [4, 0, 1]}\n";

/// Takes pairs of a name and its contents.
fn given(files: &[(&str, &str)]) -> GivenFiles {
    let mut given = GivenFiles::default();
    files.iter().for_each(|&(name, text)| given.insert(name.as_ref(), text.into()));
    given
}

fn open_first(files: &[(&str, &str)]) -> Result<OpenedScene, String> {
    open(files[0].0.as_ref(), MapOptions::default(), &given(files))
        .map_err(|error| error.to_string())
}

#[test]
fn no_format_recognizes_the_contents_of_another() {
    let cases: [(&str, &[&str]); 11] = [
        (SCENE, &["hiernav scene"]),
        (MAP, &["MovingAI map"]),
        (TASKS, &["MovingAI task list"]),
        (CSV, &[]),
        ("t,disk,x,y\n0,1,0,0\n", &["CSV log"]),
        ("agents=1\nsolution=\n0:(0,0),\n", &["LaCAM or PIBT solution"]),
        ("Agent 0:(0,0)->\n", &["EECBS or LNS2 solution"]),
        (
            "cost: 0\nschedule:\n  agent0:\n  - {x: 0, y: 0, t: 0}\n",
            &["libMultiRobotPlanning schedule"],
        ),
        ("image: a.pgm\nresolution: 0.05\n", &["ROS map"]),
        ("map:\n  dimensions: [1, 1]\nagents: []\n", &["libMultiRobotPlanning problem"]),
        (YAML, &["Crazyswarm YAML"]),
    ];
    for (text, expected) in cases {
        let file = InputFile::new("file".as_ref(), text.into());
        let formats = FORMATS.iter().filter(|format| (format.recognizes)(&file));
        assert_eq!(Vec::from_iter(formats.map(|format| format.name)), expected);
    }
}

#[test]
fn a_scene_opens_under_any_name_and_keeps_its_text() {
    for name in ["a.ron", "a", "a.map", "a.txt"] {
        assert_eq!(open_first(&[(name, SCENE)]).unwrap().text.unwrap().bytes(), SCENE.as_bytes());
    }
}

#[test]
fn a_map_and_its_task_list_find_each_other() {
    let (map, tasks) = (("room.map", MAP), ("room-1.scen", TASKS));
    let [from_map, from_tasks] =
        [[map, tasks], [tasks, map]].map(|files| open_first(&files).unwrap());
    assert_eq!(from_map.scene.to_string(), from_tasks.scene.to_string());
    assert!(from_map.text.is_none() && from_map.scene.draft().disks.len() == 1);
    assert_eq!(open_first(&[map]).unwrap().scene.draft().disks.len(), 6);
    assert!(open_first(&[tasks]).err().unwrap().contains("same folder"));
}

#[test]
fn the_extension_picks_the_reader_of_a_damaged_file() {
    let error = open_first(&[("room.MAP", "nonsense")]).err().unwrap();
    assert!(error.contains("room.MAP: line 1: expected `type octile`"), "{error}");
}

#[test]
fn the_two_formations_may_differ_in_format() {
    let files = given(&[("a.txt", CSV), ("b.txt", YAML)]);
    let names = ["a.txt", "b.txt"].map(|name| (Path::new(name), &files as _));
    let (scene, _) = import_formations(names, FormationOptions::default()).unwrap();
    assert!(scene.to_string().contains("start: (0, 0, 1), goal: (4, 0, 1)"), "{scene}");
}

#[test]
fn the_file_dialogs_offer_each_formats_extensions() {
    assert_eq!(
        scene_extensions(),
        ["csv", "map", "paths", "pgm", "png", "ron", "scen", "tsv", "txt", "yaml", "yml"]
    );
    assert_eq!(formation_extensions(), ["csv", "tsv", "txt", "yaml", "yml"]);
}

#[test]
fn a_file_of_the_wrong_kind_is_told_what_it_seems_to_be() {
    for (file, kind) in [
        (("a.ron", "%PDF-1.7"), "a PDF document"),
        (("a", "{\"disks\": []}"), "a JSON file"),
        (("a.csv", CSV), "a CSV file"),
        (("a.ron", YAML), "a Crazyswarm YAML file"),
    ] {
        let error = open_first(&[file]).err().unwrap();
        assert!(error.contains(kind) && error.contains("MovingAI map (.map)"), "{error}");
    }
    for (text, kind) in
        [(MAP, "a MovingAI map"), (SCENE, "a hiernav scene"), ("PK\x03\x04", ".xlsx")]
    {
        let files = given(&[("a.csv", text)]);
        let names = [(Path::new("a.csv"), &files as _); 2];
        let error =
            import_formations(names, FormationOptions::default()).err().unwrap().to_string();
        assert!(error.contains(kind) && error.contains("CSV (.csv)"), "{error}");
    }
}

#[test]
fn a_plan_names_the_map_that_it_lacks() {
    let plan = ("plan.txt", "agents=1\nmap_file=maps/room.map\nsolution=\n0:(0,0),\n1:(1,0),\n");
    let alone = open_first(&[plan]).unwrap();
    assert_eq!(alone.scene.draft().missing_map(), Some("room.map"));
    assert!(alone.notes.join(" ").contains("\"room.map\" was not found"));
    assert_eq!(open_first(&[plan, ("room.map", MAP)]).unwrap().scene.draft().missing_map(), None);

    let files = given(&[plan, ("hall.map", MAP)]);
    let other = open_argument_with_paths(Some("hall.map".as_ref()), plan.0.as_ref(), None, &files);
    assert!(other.unwrap().notes.join(" ").contains("\"room.map\", but play on \"hall.map\""));
}
