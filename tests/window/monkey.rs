//! A monkey test: seeded random clicks, drags and keys. The environment variables `MONKEY_STEPS`
//! and `MONKEY_SEED` set its length and its seed.

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::desktop::{CLICK, Desktop};
use super::*;

/// The keys to press. Those that quit, or that could reach files outside the test's folder, are
/// left out.
const KEYS: &str = "space space Left Right shift+Left shift+Right r Up Down l f i p h h t F1 Escape Escape Escape \
    ctrl+z ctrl+z ctrl+shift+z ctrl+a a a Delete x u q e m v s Return 0 7 comma w d Next Prior F11 b k";
const UNSAFE_TO_CLICK: [&str; 8] =
    ["File", "Open…", "Save", "Quit", "Save take", "Save as…", "Render", "video"];

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap())
}

#[test]
#[ignore = "needs Xvfb"]
fn random_input_causes_no_panic_no_overlap_and_no_freeze() {
    let mut app = Desktop::with(&[]);
    let seed = setting("MONKEY_SEED", 1).to_le_bytes().repeat(4);
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &seed);
    let keys = Vec::from_iter(KEYS.split_whitespace());
    let mut may_overlap = false;
    for step in 0..setting("MONKEY_STEPS", 600) {
        let state = app.state();
        let visible = state["controls"].as_object().unwrap();
        let middle = |rect: &Value| {
            [0, 1].map(|k| (rect[k].as_f64().unwrap() + rect[k + 2].as_f64().unwrap()) / 2.0)
        };
        let controls = visible.iter().filter(|(name, _)| !UNSAFE_TO_CLICK.contains(&name.as_str()));
        let controls = Vec::from_iter(controls.map(|(_, rect)| middle(rect)));
        // The report may be one step out of date, so never wait for a control to appear.
        let click = |name: &str| {
            let [x, y] = middle(&visible[name]);
            format!("mousemove {x:.0} {y:.0} sleep 0.1 {CLICK} sleep 0.1")
        };
        let bodies = ["disks", "goals"].iter().filter_map(|list| state[list].as_array()).flatten();
        let bodies = Vec::from_iter(bodies.map(|body| as_point(&body["screen"])));
        let [from, to] = [(); 2].map(|()| {
            let [x, y] = match random.random_range(0..3) {
                0 if !bodies.is_empty() => bodies[random.random_range(0..bodies.len())],
                1 => controls[random.random_range(0..controls.len())],
                _ => [random.random_range(0.0..1280.0), random.random_range(0.0..720.0)],
            };
            format!(
                "mousemove {:.0} {:.0}",
                x.clamp(2.0, 1277.0),
                y.clamp(if x < 60.0 { 40.0 } else { 2.0 }, 717.0)
            )
        });
        let key = keys[random.random_range(0..keys.len())];
        let words = match random.random_range(0..12) {
            _ if visible.contains_key("Discard") => click("Discard"),
            _ if state["asking"] == true => "key Escape".to_owned(),
            _ if visible.contains_key("Close take") => click("Close take") + " " + CLICK,
            0..=2 => format!("{from} {CLICK}"),
            3..=5 => format!("{from} mousedown 1 sleep 0.05 {to} sleep 0.05 mouseup 1"),
            6 => format!("keydown shift {from} mousedown 1 {to} sleep 0.05 mouseup 1 keyup shift"),
            7 => {
                format!("{from} mousedown 1 sleep 0.05 {to} key {key} sleep 0.05 {from} mouseup 1")
            }
            8 => format!("{from} click --repeat 4 --delay 5 {}", random.random_range(3..6)),
            _ => format!("key {key}"),
        };
        app.xdo(&format!("{words} mousemove_relative 1 0"));
        std::thread::sleep(std::time::Duration::from_millis(30));
        assert_eq!(app.has_exited(), None, "at step {step}: {words}");
        let next = app.until(&format!("step {step} is drawn: {words}"), |next| {
            next["frames"] != state["frames"]
        });
        may_overlap |= next["strategy"] == "Orca";
        assert!(
            may_overlap
                || next["summary"]["min_clearance"]
                    .as_f64()
                    .is_none_or(|clearance| clearance > -1e-9),
            "{next}"
        );
    }
}
