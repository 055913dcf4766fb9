//! A scene that would take too long to load is refused, with the limit that it exceeds. The
//! benchmark `limits` measures the time and memory.

use hiernav::Scene;

use crate::errors::error_message;
use crate::large::{bars, disks, entries, events, map, point, segments, stars, with};

fn assert_refused(text: &str, phrases: &[&str]) {
    let message = error_message(text);
    assert!(phrases.iter().all(|phrase| message.contains(phrase)), "{message}");
    assert_eq!(message.lines().count(), 3, "{message}");
}

#[test]
fn a_long_list_or_tree_is_refused_with_its_limit() {
    let limit = "there are 100001 entries, and the limit is 100000";
    assert_refused(&with(&events(100_001, "")), &["`events`", limit]);
    assert_refused(&with(&stars(1, 100_001)), &["obstacle 1", limit]);
    let tree = format!("goal_tree:{:?}", "(".repeat(2_000_001));
    assert_refused(&with(&tree), &["`goal_tree`", "2000000 characters"]);
}

#[test]
fn intricate_walls_are_refused() {
    let crossings = "cross at most 1000000 times";
    assert_refused(&with(&bars(2000, 0.4)), &["`obstacles`", crossings]);
    assert_refused(&with(&segments(2000, true)), &["`obstacles`", crossings]);
    assert_refused(&with(&events(1, &bars(2000, 0.4))), &["`obstacles` of event 1", crossings]);
    // These bars alone are within the limit.
    assert_refused(&with(&format!("{},{}", map(500, 8), bars(1000, 1.0))), &[crossings]);
    assert_refused(&with(&segments(10_000, false)), &["bounding boxes", "20000000"]);
    assert_refused(&with(&map(800, 2)), &["`map`", "1280000 corners", "limit is 1000000"]);
}

#[test]
fn events_that_multiply_the_work_are_refused() {
    let formation = format!("(at:1,assign:true,goals:[{}]),", entries(2000, point));
    let cases = [
        (format!("({},{})", disks(10_000), events(6000, "goals:{1:(0,0)}")), "event 5001:"),
        (with(&format!("{},{}", map(100, 8), events(1000, "obstacles:[]"))), "event 910:"),
        (with(&format!("{},{}", bars(100, 0.4), events(20_000, "fixed:[]"))), "event 12497:"),
        (
            format!("({},events:[{}(at:2,goals:{{1:(0,0)}})])", disks(2000), formation.repeat(9)),
            "event 5:",
        ),
    ];
    for (text, event) in cases {
        assert_refused(&text, &[event, "100000000 steps"]);
    }
}

#[test]
fn only_the_first_of_very_many_errors_are_listed() {
    let message = error_message(&with(&events(10_000, "colour:1")));
    assert!(message.contains("event 30 has no field") && !message.contains("event 31 "));
    assert!(message.ends_with("There are more errors; fix these first."), "{message}");
}

#[test]
fn a_syntax_error_is_found_anywhere_in_a_large_file() {
    let text = with(&events(2000, &format!("caption:{:?}", "x".repeat(1000))));
    let (head, tail) = text.rsplit_once("),(").unwrap();
    assert_refused(&format!("{head}) ({tail}"), &["expected a comma"]);
    assert_refused(&format!("{head},({tail}"), &["expected a field name"]);
    assert_refused(&format!("{text} x"), &["expected the end of the file"]);
}

#[test]
fn crossing_bars_load_and_keep_the_rooms_that_a_disk_fits_in() {
    assert!(with(&bars(600, 0.4)).parse::<Scene>().unwrap().simulation().run(Some(0.1)).time > 0.0);
    // These bars enclose 39 by 39 rooms, each 3.8 wide.
    let scene = |goal: &str| {
        format!("({},disks:[(start:(-998.5,-998),goal:{goal},radius:1)])", bars(80, 4.0))
    };
    assert!(scene("(-997.5,-998)").parse::<Scene>().unwrap().simulation().run(None).arrived);
    assert_refused(&scene("(-994,-998)"), &["disk 1 cannot reach"]);
}

#[test]
fn the_goals_of_events_must_be_reachable_however_far_they_are() {
    let scene = |start: &str| {
        let disks = format!("disks:[(start:{start},goal:{start})]");
        format!("({},{disks},{})", bars(4, 4.0), events(1, "goals:{1:(1e6,0)}"))
    };
    assert!(scene("(0,0)").parse::<Scene>().is_ok());
    assert_refused(&scene("(-998,-998)"), &["`goals` of event 1", "disk 1 cannot reach"]);
}
