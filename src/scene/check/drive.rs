//! Validates a scene's drive, tolerance and headings.

use super::Checker;
use crate::geometry::Configuration;
use crate::scene::error::FieldPath;
use crate::scene::{Draft, Event, Headings};
use crate::sim::Action;
use crate::strategy::Drive;

/// The range of `tolerance`, in mean radii.
const TOLERANCE: [f64; 2] = [1e-4, 1e4];
/// The largest heading, in radians. Anything more is probably in degrees by mistake.
const MAX_HEADING: f64 = 4.0 * std::f64::consts::PI;

impl Checker {
    pub(super) fn check_drive(&mut self, draft: &Draft) {
        self.check_drive_limits(FieldPath::Scene("drive"), draft.max_speed);
        let [least, most] = TOLERANCE.map(|radii| radii * self.disks.0.mean_radius);
        if let Some(tolerance) = draft.tolerance.filter(|value| !(least..=most).contains(value)) {
            let message =
                format!("give a distance from 0.0001 to 10000 mean radii, not {tolerance:?}");
            self.error(FieldPath::Scene("tolerance"), message);
        }
        for (index, disk) in draft.disks.iter().enumerate() {
            self.check_heading(FieldPath::Disk(index, "heading"), disk.heading);
            self.check_heading(FieldPath::Disk(index, "goal_heading"), disk.goal_heading);
        }
    }

    fn check_drive_limits(&mut self, path: FieldPath, max_speed: Option<f64>) {
        let check = |drive: Drive| drive.check(self.disks.0.mean_radius, self.dimension, max_speed);
        if let Some(Err(error)) = self.drive.map(check) {
            self.error(path, error);
        }
    }

    fn check_heading(&mut self, path: FieldPath, heading: Option<f64>) {
        if let Some(heading) =
            heading.filter(|heading| !(-MAX_HEADING..=MAX_HEADING).contains(heading))
        {
            self.error(
                path,
                format!("give radians from -4π to 4π, not {heading:?}; 90° is 1.5708"),
            );
        }
    }

    /// Checks what an event has for the drive, and returns its actions. Like those of the disks, headings
    /// have no effect without a differential drive.
    pub(super) fn drive_actions(&mut self, path: FieldPath, event: &Event) -> Vec<Action> {
        if event.max_speed == Some(None) && self.errors.is_empty() {
            self.check_drive_limits(path.at("max_speed"), None);
        }
        for (field, headings) in
            [("headings", &event.headings), ("goal_headings", &event.goal_headings)]
        {
            for &(disk, heading) in headings.iter().flatten() {
                self.check_heading(path.at(field), heading);
                if field == "headings" && heading.is_none() {
                    self.error(
                        path.at(field),
                        format!("give a number for disk {disk}, or leave it out"),
                    );
                }
            }
        }
        let turn = |headings: &Headings| {
            Action::Turn(
                headings.iter().filter_map(|&(disk, heading)| Some((disk, heading?))).collect(),
            )
        };
        let actions = [
            event.headings.as_ref().map(turn),
            event.goal_headings.clone().map(Action::GoalHeadings),
        ];
        actions.into_iter().flatten().filter(|_| has_headings(self.drive)).collect()
    }
}

fn has_headings(drive: Option<Drive>) -> bool {
    drive.is_some_and(|drive| drive.max_turn_rate().is_some())
}

/// Each robot's heading at the start, and the one that it must have at its goal. Both lists are empty
/// without a differential drive.
pub(super) fn headings(
    draft: &Draft,
    start: &Configuration,
    goal: Option<&Configuration>,
) -> (Vec<f64>, Vec<Option<f64>>) {
    let disks = draft.disks.iter().enumerate().filter(|_| has_headings(draft.drive));
    let headings = disks.map(|(index, disk)| {
        let (from, to) = (&start[index], goal.map_or(&start[index], |goal| &goal[index]));
        // With `assign` a disk may get the goal that another lists, and the heading goes with the goal.
        let owner = draft
            .disks
            .iter()
            .filter(|_| draft.assign)
            .find(|other| other.goal.as_deref() == Some(to));
        (
            disk.heading.unwrap_or((to[1] - from[1] + 0.0).atan2(to[0] - from[0] + 0.0)),
            owner.unwrap_or(disk).goal_heading,
        )
    });
    headings.unzip()
}
