//! `hiernav compare`, the `--compare` option, Orca's reports, and the frames of the `tour` scene.

use super::*;

fn texts(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let ids = Vec::from_iter(document.descendants().filter_map(|node| node.attribute("id")));
    assert_eq!(ids.len(), std::collections::HashSet::<_>::from_iter(&ids).len());
    document
        .descendants()
        .filter(|node| node.has_tag_name("text"))
        .filter_map(|node| node.text())
        .map(str::to_owned)
        .collect()
}

#[test]
fn each_row_has_its_runs_summary_or_the_reason_it_did_not_run() {
    let folder = Folder::new();
    let rows: Vec<Value> =
        serde_json::from_str(&folder.run("compare three doorway teams --json")).unwrap();
    let refused = Vec::from_iter((0..rows.len()).filter(|&index| rows[index]["error"].is_string()));
    assert_eq!((rows.len(), refused), (12, vec![4, 5, 11]));
    for mut row in rows.into_iter().filter(|row| row["error"].is_null()) {
        let [scene, _] =
            ["scene", "disks"].map(|key| row.as_object_mut().unwrap().remove(key).unwrap());
        let alone = format!(
            "run {} --json --strategy {}",
            scene.as_str().unwrap(),
            row["strategy"].as_str().unwrap()
        );
        assert_eq!(row, serde_json::from_str::<Value>(&folder.run(&alone)).unwrap());
    }
}

#[test]
fn a_sweep_is_the_same_on_any_number_of_threads_and_goes_on_past_failures() {
    let folder = Folder::new();
    let sweep = "compare --generate grid --disks 9,4 --seeds 3 --max-time 4 --max-speed 5 --csv a.csv -o a.svg";
    let [one, many] = [1, 5].map(|threads| {
        [
            folder.run(&format!("{sweep} --threads {threads}")),
            folder.read("a.csv"),
            folder.read("a.svg"),
        ]
    });
    assert_eq!(one, many);
    let [table, csv, svg] = one;
    assert!(
        csv.lines().count() == 25 && csv.contains("\ngrid 9,9,3,paper,false,4.0,240,"),
        "{csv}"
    );
    assert!(table.lines().count() == 10 && table.contains("| grid 9 | Paper    | 0/3 "), "{table}");
    assert!(
        ["Paper", "Orca", "Disks", "4", "9"]
            .iter()
            .all(|text| texts(&svg).contains(&text.to_string()))
    );

    folder.run("new grid --disks 4 --seed 2 -o a.ron");
    let alone: Value =
        serde_json::from_str(&folder.run("run a.ron --strategy direct --json")).unwrap();
    assert!(csv.contains(&format!("\ngrid 4,4,2,direct,true,{},", alone["time"])));
}

#[test]
#[cfg(unix)]
fn a_scenes_name_is_escaped_in_the_output() {
    let folder = Folder::with("=a,\"<b>", "(disks: [(start: (0, 0), goal: (5, 0))])");
    assert!(
        folder.run("compare =a,\"<b> --csv - -o a.svg").contains("\n\"'=a,\"\"<b>\",1,,paper,true")
    );
    assert!(texts(&folder.read("a.svg")).contains(&"=a,\"<b>".to_owned()));
}

#[test]
fn bad_comparisons_are_refused_at_once() {
    let folder = Folder::with("4d.ron", "(disks: [(start: (0, 0, 0, 0), goal: (5, 0, 0, 0))])");
    let cases = [
        ("compare", "required"),
        ("compare three missing.ron --csv a.csv", "missing.ron"),
        ("compare three --strategies orca,orca", "twice"),
        ("compare 4d.ron --csv 4d.ron", "twice"),
        ("compare --generate ring --seeds 10000", "limit"),
        ("compare three -o a.pdf", ".svg"),
        ("figure three -o a.svg --compare orca", "two to four"),
        ("record doorway -o a.gif --compare direct,compact", "open space"),
        ("run teams --strategy orca", "a goal for each disk"),
        ("run 4d.ron --strategy orca", "2 or 3 dimensions"),
    ];
    cases
        .into_iter()
        .for_each(|(command, phrase)| assert_fails(&mut folder.command(command), 2, &[phrase]));
    assert_eq!(folder.names(), ["4d.ron"]);
}

#[test]
fn each_pane_shows_its_own_metrics() {
    let folder = Folder::new();
    for view in ["trajectories", "moment --at 1000", "distances"] {
        folder.run(&format!("figure cube -o a.svg --compare orca,compact,direct --view {view}"));
        let shown = texts(&folder.read("a.svg")).join("|");
        for strategy in ["Orca", "Compact", "Direct"] {
            let run: Value = serde_json::from_str(
                &folder.run(&format!("run cube --json --strategy {strategy}")),
            )
            .unwrap();
            let header =
                format!("{strategy}|arrived|time|{:.1} s|detour|", run["time"].as_f64().unwrap());
            assert!(shown.contains(&header), "{header} in {shown}");
        }
    }
    let frames = |options: &str| {
        folder.run(&format!("record three -o a.gif --size 160x90 --fps 2 {options}"))
    };
    assert_eq!(frames("--compare direct,paper"), frames("--strategy paper"));
}

#[test]
fn orcas_overlaps_and_stalls_are_reported() {
    let folder = Folder::with(
        "lane.ron",
        "(strategy: Orca, arena: (min: (0, 0), max: (40, 3)), disks: [(start: (2, 1.5), goal: (20, 1.5)), (start: (20, 1.5), goal: (2, 1.5))])",
    );
    assert_fails(&mut folder.command("run lane.ron"), 1, &["Stuck: {1,2}", "ORCA"]);
    let summary: Value =
        serde_json::from_str(&folder.run("run ring --strategy orca --json")).unwrap();
    assert!(summary["strategy"] == "orca" && summary["min_clearance"].as_f64().unwrap() < 0.0);
    assert!(folder.trace("three --strategy orca").iter().all(|line| line["field"].is_null()));
}

#[test]
fn the_tour_shows_what_its_captions_say() {
    let folder = Folder::new();
    let at = |time: u32, options: &str| {
        folder.run(&format!("figure tour -o a.svg --layout trees --at {time} {options}"));
        texts(&folder.read("a.svg")).join("|")
    };
    assert!(at(32, "").contains("The disks are moving") && !at(32, "").contains("All 15 trees"));
    assert!(
        at(50, "").contains("disk 4|leaves|disk 3|to join|{1,2}")
            && at(50, "").contains("All 15 trees")
    );
    assert!(at(86, "").contains("Here they all fit") && at(86, "").contains("already fits"));
    assert!(at(72, "").contains("Napoleon triangles:") && at(92, "").contains("stage 5 of 5"));
    assert!(
        at(1, "--inspect balls").contains("Consensus balls:")
            && at(1, "--tree-space").contains("All 15 trees")
    );
    assert!(at(100, "").contains("Move 2 of 3") && at(129, "").contains("Arrived"));
}
