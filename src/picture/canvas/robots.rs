//! Draws what robots with a drive have besides a disk: headings, their handles, stopping paths, and the
//! ideal disks that they track.

use super::{Canvas, Marks};
use crate::geometry::{Vector, VectorExt};
use crate::picture::convex::hull;
use crate::picture::{Color, Pickable, Point, point};
use crate::tree::Disk;

/// A heading is not drawn on a disk with a smaller radius in pixels.
const MIN_RADIUS: f64 = 3.5;
/// The distance of a heading's handle from the disk's surface, and the handle's radius, in pixels.
const HANDLE: [f64; 2] = [22.0, 5.0];

impl Canvas<'_> {
    /// The unit vector along a heading, on screen.
    fn along(&self, heading: f64) -> Point {
        let direction = self.moment.look.space.show(&[heading.cos(), heading.sin()]);
        (self.view.screen(direction) - self.view.screen(Vector::zeros())).normalize()
    }

    /// Draws a triangle that points along a heading. `base` and `tip` are distances from the centre.
    fn pointer(&mut self, center: Point, heading: f64, [base, tip]: [f64; 2], color: Color) {
        let along = self.along(heading);
        let side = point(-along.y, along.x) * (0.8 * (tip - base));
        let base = center + along * base;
        self.picture.polygon([center + along * tip, base + side, base - side], color);
    }

    /// Draws a robot's heading inside its disk, clear of the label.
    pub(super) fn heading(&mut self, disk: Disk, center: Point, radius: f64, color: Color) {
        if let Some(heading) = self.moment.heading(disk).filter(|_| radius >= MIN_RADIUS) {
            let base = if radius < 8.0 { 0.15 } else { 0.58 };
            self.pointer(center, heading, [base * radius, 0.95 * radius], color.ink());
        }
    }

    /// Draws the heading that a goal has, on the outside of its ring.
    pub(super) fn goal_heading(&mut self, disk: Disk, center: Point, radius: f64, color: Color) {
        let heading = self.moment.run.goal_headings().get(disk.index()).copied().flatten();
        if let Some(heading) = heading.filter(|_| radius >= MIN_RADIUS) {
            self.pointer(
                center,
                heading,
                [radius, radius + (0.32 * radius).clamp(3.5, 11.0)],
                color,
            );
        }
    }

    /// Draws a handle that turns the selected robot or goal, if exactly one is selected. That of a goal with
    /// no heading is hollow.
    pub(super) fn heading_handle(&mut self, marks: Marks<'_>) {
        let (moment, theme) = (self.moment, self.moment.theme);
        let (disk, at, own, target) =
            match (marks.selected_disks, marks.selected_goals, moment.run.goal()) {
                (&[disk], [], _) => {
                    (disk, moment.position(disk), moment.heading(disk), Pickable::Heading(disk))
                }
                ([], &[disk], Some(goal)) => {
                    let heading = moment.run.goal_headings().get(disk.index()).copied().flatten();
                    (disk, moment.place(goal, disk), heading, Pickable::GoalHeading(disk))
                }
                _ => return,
            };
        let (Some(heading), Some((center, radius))) =
            (own.or(moment.heading(disk)), self.circle(at, disk))
        else {
            return;
        };
        let (along, ring) =
            (self.along(if own.is_some() { heading } else { 0.0 }), 1.1 * radius + 4.0);
        let handle = center + along * (ring + HANDLE[0]);
        self.picture.line([center + along * ring, handle], theme.text.pen(1.5));
        self.picture.dot(
            handle,
            HANDLE[1],
            if own.is_some() { theme.text } else { theme.background },
        );
        self.picture.ring(handle, HANDLE[1], theme.text.pen(1.5));
        self.picture.hit([handle; 2], HANDLE[1] + 4.0, target);
    }

    /// Draws the area that each robot would sweep if it braked now. While the robots track ideal disks, it
    /// also draws those, as dotted rings.
    pub(super) fn stopping_paths(&mut self) {
        let (moment, run) = (self.moment, self.moment.run);
        let Some(robots) = run.robots() else { return };
        let (stops, is_tracking) = (robots.stops(), run.has_ideal_disks());
        for disk in moment.disks() {
            let (color, radius) = (moment.color(disk), self.radius_pixels(disk));
            // Between two ticks, the stopping point is drawn as far behind as the robot is.
            let behind = moment.position(disk) - moment.place(run.positions(), disk);
            let [from, to] = [moment.position(disk), moment.place(&stops, disk) + behind]
                .map(|at| self.view.screen(at));
            if (to - from).norm() > 0.5
                && self.view.rect.touches(from.toward(to, 0.5), radius + (to - from).norm())
            {
                let outline = hull(&[(from, radius), (to, radius)]);
                self.picture.polygon(outline.clone(), color.faded(0.22));
                self.picture.outline(outline, color.faded(0.55).pen(1.0));
            }
            let ideal = self.circle(moment.place(robots.ideal(), disk) + behind, disk);
            if let Some((center, radius)) = ideal.filter(|_| is_tracking) {
                self.ring(center, radius, moment.theme.text.faded(0.8).pen(1.3).dashed(2.0));
            }
        }
    }
}
