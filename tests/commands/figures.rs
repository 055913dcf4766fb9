//! `hiernav figure`. The tests parse the SVG and decode the PNG.

use super::*;

const VIEWS: [&str; 6] = ["moment", "trajectories", "trees", "distances", "space-time", "panels"];

fn texts(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    document
        .descendants()
        .filter(|node| node.has_tag_name("text"))
        .filter_map(|node| node.text().map(str::to_owned))
        .collect()
}

#[test]
fn every_view_of_every_kind_of_scene_is_a_valid_image() {
    let folder = Folder::with("still.ron", "(disks: [(start: (1, 1), goal: (1, 1), radius: 0)])");
    std::fs::write(folder.path("deep.ron"), "(disks: [(start: (0, 0, 0, 0), goal: (0, 0, 0, 5)), (start: (0, 0, 3, 0), goal: (0, 0, 0, 0))])").unwrap();
    for (scene, view) in ["still.ron", "deep.ron", "teams", "cube", "tight-grid"]
        .into_iter()
        .flat_map(|scene| VIEWS.map(|view| (scene, view)))
    {
        folder.run(&format!("figure {scene} -o a.svg --view {view} --layout plots"));
        let svg = folder.read("a.svg");
        assert!(
            !texts(&svg).is_empty() && !svg.contains("NaN") && !svg.contains("inf"),
            "{scene} {view}"
        );
        folder.run(&format!("figure {scene} -o a.png --view {view} --size 401x303"));
        let (width, height, pixels) = videos::decode_png(folder.path("a.png"));
        assert!(
            (width, height) == (401, 303) && pixels.iter().any(|&value| value < 200),
            "{scene} {view}"
        );
    }
}

#[test]
fn the_four_disk_example_has_the_papers_panels() {
    let folder = Folder::new();
    folder.run("figure paper-4 -o a.svg --view panels");
    let texts = texts(&folder.read("a.svg"));
    for wanted in
        ["Tree 1", "Tree 4", "Space-time curves", "Pairwise distances", "contact", "3–4", "(d)"]
    {
        assert!(texts.iter().any(|text| text == wanted), "{wanted}");
    }
    assert!(!texts.iter().any(|text| text == "Tree 5"));
}

#[test]
fn a_moment_has_its_disks_where_the_trace_says() {
    let folder = Folder::new();
    folder.run("figure paper-6 -o a.svg --at 2.5 --layers none");
    let (x, svg) = (ticks(&folder.trace("paper-6")).remove(150), folder.read("a.svg"));
    let document = roxmltree::Document::parse(&svg).unwrap();
    let circles = document.descendants().filter(|node| node.has_tag_name("circle"));
    let circles = Vec::from_iter(circles.map(|node| {
        ["cx", "cy", "r"].map(|name| node.attribute(name).unwrap().parse::<f64>().unwrap())
    }));
    assert_eq!(circles.len(), 6);
    let [left, top, unit] = circles[0];
    for (circle, point) in circles.iter().zip(&x) {
        assert!(
            ((circle[0] - left) / unit - (point[0] - x[0][0]))
                .hypot((top - circle[1]) / unit - (point[1] - x[0][1]))
                < 0.01
        );
    }
}

#[test]
fn labels_and_captions_are_escaped() {
    let folder = Folder::with(
        "scene.ron",
        r#"(disks: [(start: (0, 0), goal: (5, 0), label: "<b>&\"\u{1}")])"#,
    );
    folder.run("figure scene.ron -o a.svg --at 0 --caption </text><script>&amp;");
    let texts = texts(&folder.read("a.svg"));
    assert!(
        texts.contains(&"<b>&\" ".to_owned()) && texts.contains(&"</text><script>&amp;".to_owned()),
        "{texts:?}"
    );
}

#[test]
fn a_figure_shows_its_scale() {
    let folder = Folder::with("a.ron", "(disks: [(start: (1000, 0), goal: (1040, 20))])");
    folder.run("figure a.ron -o a.svg");
    let marks = texts(&folder.read("a.svg"));
    assert!(
        ["x", "y", "1020", "10"].iter().all(|mark| marks.iter().any(|text| text == mark)),
        "{marks:?}"
    );
    folder.run("figure a.ron -o a.svg --at 0 --layers none");
    let svg = folder.read("a.svg");
    let document = roxmltree::Document::parse(&svg).unwrap();
    let find = |tag: &str, name: &str| {
        document.descendants().find(|node| node.has_tag_name(tag)).unwrap().attribute(name).unwrap()
    };
    let bar = Vec::from_iter(
        find("polyline", "points").split([' ', ',']).map(|n| n.parse::<f64>().unwrap()),
    );
    let length = (bar[4] - bar[2]) / find("circle", "r").parse::<f64>().unwrap();
    assert!((length - texts(&svg)[0].parse::<f64>().unwrap()).abs() < 0.01);
}

#[test]
fn a_large_cluster_is_described_with_correct_grammar() {
    let (folder, mut seen) = (Folder::new(), false);
    for time in 1..16 {
        folder.run(&format!(
            "figure tight-grid -o a.svg --at {time} --strategy paper --layout trees"
        ));
        // The line has a text for each of its colours.
        let all = texts(&folder.read("a.svg")).into_iter();
        let line =
            Vec::from_iter(all.skip_while(|text| !text.starts_with("Move")).take(6)).join(" ");
        assert!(!line.contains("disks}") && !line.contains("disks leaves"), "{line}");
        seen |= line.contains("a cluster of");
    }
    assert!(seen);
}

#[test]
#[ignore = "needs a font with Chinese"]
fn a_label_in_a_non_latin_script_has_its_own_glyphs() {
    let [first, second] = ["机", "器"].map(|label| {
        let scene = format!("(disks: [(start: (0, 0), goal: (5, 0), label: \"{label}\")])");
        let folder = Folder::with("a.ron", &scene);
        folder.run("figure a.ron -o a.png --at 0 --size 400x300");
        videos::decode_png(folder.path("a.png")).2
    });
    assert!(first != second, "both show as the same box");
}

#[test]
fn the_status_line_names_each_phase_of_direct() {
    let folder = Folder::new();
    for (scene, time, words) in [
        ("crossing", 4, "steer locally"),
        ("errands", 1, "go straight to their goals"),
        ("teams", 1, "follow the hierarchy"),
    ] {
        folder
            .run(&format!("figure {scene} -o a.svg --at {time} --strategy direct --layout plots"));
        assert!(texts(&folder.read("a.svg")).iter().any(|text| text.contains(words)), "{scene}");
    }
    let lines = ["none", "neighbours"].map(|layers| {
        folder.run(&format!("figure crossing -o a.svg --at 4 --layers {layers}"));
        folder.read("a.svg").matches("<polyline").count()
    });
    assert!(lines[1] > lines[0] + 10, "{lines:?}");
}
