//! ROS maps, floor plans and libMultiRobotPlanning problems.

use super::*;

const YAML: &str = "image: lab.pgm\nresolution: 0.1\norigin: [-2, -1, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.25\n";
const SIZE: [usize; 2] = [80, 60];

/// Two rooms with a door and a speck, in unknown space, and a closed cupboard.
fn grey(x: usize, y: usize) -> u8 {
    match (x, y) {
        (40, 5..25 | 38..55) | (20, 20) => 0,
        (5..75, 5..55) | (77..80, 0..3) => 254,
        _ => 205,
    }
}

fn pgm(header: &str, pixel: impl Fn(u8) -> Vec<u8>) -> Vec<u8> {
    let pixels =
        (0..SIZE[0] * SIZE[1]).flat_map(|index| pixel(grey(index % SIZE[0], index / SIZE[0])));
    header.bytes().chain(pixels).collect()
}

fn lab() -> Folder {
    let folder = Folder::with("lab.yaml", YAML);
    std::fs::write(folder.path("lab.pgm"), pgm("P5\n# SLAM\n80 60\n255\n", |grey| vec![grey]))
        .unwrap();
    folder
}

fn png(folder: &Folder, name: &str, pixel: impl Fn(u8) -> [u8; 4]) {
    let image =
        image::RgbaImage::from_fn(80, 60, |x, y| pixel(grey(x as usize, y as usize)).into());
    image.save(folder.path(name)).unwrap();
}

/// The scene from its arena on, without its name.
fn imported(folder: &Folder, arguments: &str) -> String {
    let text = folder.run(&format!("import --map {arguments}"));
    text[text.find("arena:").unwrap()..].to_owned()
}

#[test]
fn twenty_robots_arrive_on_a_ros_map_and_touch_no_pixel_that_is_not_free() {
    let folder = lab();
    let trace = ticks(&folder.trace("lab.yaml"));
    assert_eq!(trace[0].len(), 20);
    let walls = (0..SIZE[0])
        .flat_map(|x| (0..SIZE[1]).map(move |y| (x, y)))
        .filter(|&(x, y)| grey(x, y) != 254);
    let centers =
        Vec::from_iter(walls.map(|(x, y)| [-1.95 + 0.1 * x as f64, 4.95 - 0.1 * y as f64]));
    for at in trace.iter().step_by(5).flatten() {
        assert!((-1.5..5.5).contains(&at[0]) && (-0.5..4.5).contains(&at[1]), "{at:?}");
        for center in &centers {
            let [x, y] = [0, 1].map(|axis| ((at[axis] - center[axis]).abs() - 0.05).max(0.0));
            assert!(x.hypot(y) > 0.2 - 1e-9, "{at:?} {center:?}");
        }
    }
    let text = folder.run("import --map lab.yaml --disks 3 --radius 0.3 --seed 4");
    assert!(text.contains("max_speed: 0.5") && text.matches("radius: 0.3").count() == 3);
}

#[test]
fn every_way_to_store_a_map_gives_the_same_scene() {
    let folder = lab();
    let expected = imported(&folder, "lab.yaml");
    assert_eq!(imported(&folder, "lab.pgm"), expected);
    let write = |name: &str, bytes: &[u8]| std::fs::write(folder.path(name), bytes).unwrap();
    write("text.pgm", &pgm("P2 80 60 255\n", |grey| format!("{grey} ").into()));
    write("deep.pgm", &pgm("P5\n80 60\n65535\n", |grey| vec![grey; 2]));
    write("negative.pgm", &pgm("P5\n80 60\n255\n", |grey| vec![if grey == 254 { 0 } else { 255 }]));
    write(
        "raw.pgm",
        &pgm("P5\n80 60\n255\n", |grey| vec![[100, 255, 10][usize::from(grey) / 120]]),
    );
    png(&folder, "colour.png", |grey| [grey, grey, grey, 255]);
    png(&folder, "clear.png", |grey| {
        if grey == 205 { [255, 255, 255, 254] } else { [grey, grey, grey, 255] }
    });
    for (image, from, to) in [
        ("text.pgm", "", ""),
        ("deep.pgm", "negate: 0", "negate: false"),
        ("negative.pgm", "negate: 0", "negate: true"),
        ("negative.pgm", "negate: 0", "negate: 1"),
        ("raw.pgm", "negate: 0", "negate: 0\nmode: RAW"),
        ("colour.png", "-1, 0]", "-1, 1.57]"),
        ("clear.png", "negate: 0", "negate: 0\nmode: Scale"),
        ("/home/someone/maps/lab.pgm", "\n", "\r\n"),
    ] {
        write("other.txt", YAML.replace("lab.pgm", image).replace(from, to).as_bytes());
        assert_eq!(imported(&folder, "other.txt"), expected, "{image} {to}");
    }
}

#[test]
fn a_floor_plan_needs_a_scale_and_dark_is_wall() {
    let folder = Folder::new();
    png(&folder, "plan.png", |grey| if grey == 254 { [0; 4] } else { [90, 20, 20, 255] });
    assert_fails(&mut folder.command("import --map plan.png"), 2, &["--resolution"]);
    folder.run("import --map plan.png --resolution 0.2 --disks 8 -o plan.ron");
    let summary: Value = serde_json::from_str(&folder.run("run plan.ron --json")).unwrap();
    let extent =
        points(&Value::from([summary["extent"]["min"].clone(), summary["extent"]["max"].clone()]));
    assert!(extent[0][0] >= 1.2 && extent[1][0] <= 14.8 && extent[1][0] > 8.0, "{extent:?}");
    assert!(folder.notes("check plan.png").contains("scale is a guess"));
}

#[test]
fn a_map_with_too_many_cells_gets_thicker_walls_and_loses_none() {
    let folder = Folder::new();
    let image =
        image::GrayImage::from_fn(2001, 1500, |x, _| [if x == 1201 { 0 } else { 255 }].into());
    image.save(folder.path("hall.png")).unwrap();
    assert!(
        folder
            .notes("import --map hall.png --resolution 0.01 -o hall.ron")
            .contains("grid of 0.02 m")
    );
    let text = folder.read("hall.ron");
    assert!(text.contains(&format!("\"#{}#{}##\"", ".".repeat(600), ".".repeat(399))));
}

#[test]
fn a_bad_map_gets_its_line_and_the_cause() {
    let folder = lab();
    std::fs::write(folder.path("cut.pgm"), b"P5\n80 60\n255\nabc").unwrap();
    std::fs::write(folder.path("huge.pgm"), b"P5\n100000 100000\n255\nabc").unwrap();
    for (from, to, phrases) in [
        ("0.1", "-0.1", &["line 2", "`resolution`"][..]),
        (", 0]", "]", &["line 3", "[x, y, yaw]"]),
        ("negate: 0\n", "", &["needs `negate`"]),
        ("0.25", "25", &["line 6", "from 0 to 1"]),
        ("negate: 0", "negate: 0\nmode: fancy", &["line 5", "trinary, scale or raw"]),
        ("0.25", "0", &["no pixel", "is free"]),
        ("lab.pgm", "gone.pgm", &["line 1", "gone.pgm", "not found"]),
        ("lab.pgm", "cut.pgm", &["cut.pgm", "cut off"]),
        ("lab.pgm", "huge.pgm", &["100000 by 100000", "limits"]),
        ("lab.pgm", "lab.yaml", &["not a PNG or PGM"]),
    ] {
        std::fs::write(folder.path("bad.yaml"), YAML.replace(from, to)).unwrap();
        assert_fails(&mut folder.command("check bad.yaml"), 2, phrases);
    }
    assert_fails(
        &mut folder.command("import --map lab.yaml --radius 1e9"),
        2,
        &["room for only 0"],
    );
}

pub const PROBLEM: &str = "agents:
-   start: [0, 0]
    goal: [2, 0]
    name: agent0
-   start: [2, 0]
    goal: [0, 0]
    name: agent1
map:
    dimensions: [3, 2]
    obstacles:
    - !!python/tuple [0, 1]
    - [2, 1]
";

#[test]
fn a_problem_of_libmultirobotplanning_keeps_its_coordinates() {
    let folder = Folder::with("swap.yaml", PROBLEM);
    let text = folder.run("import --map swap.yaml");
    assert!(
        text.contains("(start: (2, 0), goal: (0, 0), radius: 0.3, label: \"agent1\")"),
        "{text}"
    );
    assert!(
        text.contains("max_speed: 1.5")
            && text.find("\"#.#\"").unwrap() < text.find("\"...\"").unwrap()
    );
    folder.run("run swap.yaml");
    for (from, to, phrases) in [
        ("[2, 1]", "[3, 1]", ["line 12", "3 by 2"]),
        ("goal: [0, 0]", "goal: [0, 1]", ["line 5", "is an obstacle"]),
        ("    goal: [2, 0]\n", "", ["line 2", "needs a `goal`"]),
        ("[3, 2]", "[3000, 2000]", ["line 9", "limits"]),
    ] {
        std::fs::write(folder.path("bad.yaml"), PROBLEM.replace(from, to)).unwrap();
        assert_fails(&mut folder.command("check bad.yaml"), 2, &phrases);
    }
}
