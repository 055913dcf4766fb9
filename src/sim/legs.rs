//! The straight distance of a run in which goals or disks are moved on the way.
//!
//! A disk's leg ends whenever its goal or the disk itself is moved from outside. The straight distance
//! is the sum over all legs, each from where it began to where it ended, and the last to the goal.

use crate::geometry::{Configuration, distance};

#[derive(Clone, Debug)]
pub(super) struct Legs {
    /// Where each disk's present leg began.
    start: Configuration,
    goal: Option<Configuration>,
    /// The straight distance of the legs that have ended.
    ended: f64,
}

impl Legs {
    pub(super) fn new(start: &Configuration, goal: Option<&Configuration>) -> Self {
        Self { start: start.clone(), goal: goal.cloned(), ended: 0.0 }
    }

    /// Notes that the disks, which had reached `before`, are now at `after` and head for `goal`.
    pub(super) fn note_change(
        &mut self,
        [before, after]: [&Configuration; 2],
        goal: Option<&Configuration>,
    ) {
        let starts = self.start.coordinates_mut().chunks_exact_mut(after.dimension());
        for (disk, start) in starts.enumerate() {
            let [old_goal, new_goal] = [self.goal.as_ref(), goal].map(|goal| Some(&goal?[disk]));
            if before[disk] != after[disk] || old_goal != new_goal {
                self.ended += distance(start, &before[disk]);
                start.copy_from_slice(&after[disk]);
            }
        }
        self.goal = goal.cloned();
    }

    /// `None` if the goal is only a tree.
    pub(super) fn straight_distance(&self) -> Option<f64> {
        Some(self.ended + self.start.distances(self.goal.as_ref()?).sum::<f64>())
    }
}

#[cfg(test)]
mod tests {
    use crate::Scene;

    #[test]
    fn a_hold_is_no_travel_time_and_a_new_goal_is_no_detour() {
        let run = |events: &str| {
            let disks = "[(start: (0, 0), goal: (6, 0))]";
            let text = format!("(max_speed: 2, disks: {disks}, events: [{events}])");
            let mut run = text.parse::<Scene>().unwrap().simulation();
            run.run(None);
            run
        };
        let plain = run("");
        assert_eq!(plain.travel_ticks(), plain.ticks());
        let held = run("(at: 1, hold: 5)");
        assert_eq!(held.ticks(), plain.ticks() + 300);
        assert_eq!(held.travel_ticks(), plain.travel_ticks());

        let turned = run("(at: 1, goals: [(2, 5)])");
        assert!((turned.least_detour().unwrap() - 1.0).abs() < 0.01);
        assert_eq!(turned.summary().detour, None);
    }
}
