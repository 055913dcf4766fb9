//! Events that hold the disks still, and events that cannot act.

use hiernav::Scene;

use crate::layouts::STRATEGIES;

#[test]
fn a_hold_delays_the_run_and_changes_nothing_else() {
    for strategy in STRATEGIES {
        let run = |events: &str| {
            let disks = "[(start: (0, 0), goal: (9, 0)), (start: (9, 0), goal: (0, 0))]";
            let text = format!("(strategy: {strategy}, disks: {disks}, events: [{events}])");
            text.parse::<Scene>().unwrap().simulation()
        };
        let (mut plain, mut held) = (run(""), run("(at: 0.5, hold: 2), (at: 1, hold: 0.5)"));
        plain.run(Some(0.5));
        held.run(Some(2.5));
        assert_eq!(held.positions(), plain.positions());
        assert_eq!(held.run(None).ticks, plain.run(None).ticks + 120);
        assert_eq!(held.positions(), plain.positions());
    }
}

#[test]
fn a_run_lasts_until_its_last_hold_ends() {
    let text = "(disks: [(start: (0, 0), goal: (0, 0))], events: [(at: 1, hold: 2)])";
    let summary = text.parse::<Scene>().unwrap().simulation().run(None);
    assert_eq!((summary.arrived, summary.time), (true, 3.0));
    for hold in ["-1", "NaN", "1e9"] {
        let error = text.replace("hold: 2", &format!("hold: {hold}")).parse::<Scene>().unwrap_err();
        assert!(error.to_string().contains("give a duration from 0"), "{error}");
    }
}

#[test]
fn an_event_that_cannot_act_is_listed() {
    let text =
        "(max_speed: 1, strategy: Direct, disks: [(start: (0, 0), goal: (10, 0), radius: 0.3)],
        events: [(at: 5, obstacles: [Box(min: (4, -1), max: (8, 1))]), (at: 6, max_speed: 2)])";
    let summary = text.parse::<Scene>().unwrap().simulation().run(None);
    assert!(summary.arrived && summary.wall_clearance.is_none());
    assert_eq!(summary.skipped_events, [5.0]);
}
