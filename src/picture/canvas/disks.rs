//! Draws the disks, their goals (rings), the portal configuration (dashed outlines), and the
//! markers for overlaps, stuck disks and the selection.

use super::{Canvas, Marks};
use crate::geometry::VectorExt;
use crate::picture::{Align, Color, Pickable, Point, Shape, font, point};
use crate::scene::Layer;
use crate::tree::Disk;

/// The minimum radius for picking with the pointer, in pixels, so that tiny disks can be grabbed.
const MIN_PICK_RADIUS: f64 = 7.0;

/// Where there is room, a goal's ring has at least this radius in pixels, so that it has a hole.
const MIN_GOAL_RADIUS: f64 = 4.5;

impl Canvas<'_> {
    pub(super) fn disk(&mut self, disk: Disk) {
        let Some((center, radius)) = self.circle(self.moment.position(disk), disk) else { return };
        let (color, theme) = (self.body_color(disk), self.moment.theme);
        if self.moment.run.world().is_fixed(disk) {
            self.body(disk, center, radius, color.mixed(theme.wall, 0.6));
            let width = (0.16 * radius).clamp(1.0, 3.5);
            self.ring(center, radius - width / 2.0, theme.line.pen(width));
        } else {
            self.body(disk, center, radius, color);
        }
        self.picture.hit(
            self.long_axis(center, radius),
            radius.max(MIN_PICK_RADIUS),
            Pickable::Disk(disk),
        );
    }

    /// The long axis of a body that downwash stretches, for picking. It is a single point for a
    /// round body.
    fn long_axis(&self, center: Point, radius: f64) -> [Point; 2] {
        let half = self.stretch.add_scalar(-1.0) * radius;
        [center - half, center + half]
    }

    pub(super) fn body(&mut self, disk: Disk, center: Point, radius: f64, color: Color) {
        self.picture.shapes.push(
            match (self.moment.look.space.is_3d() && radius > 3.0) || self.stretch.max() > 1.0 {
                true => Shape::Sphere { center, radii: self.stretch * radius, color },
                false => Shape::Dot { center, radius, color },
            },
        );
        self.heading(disk, center, radius, color);
        let room = if self.moment.run.has_headings() { 0.7 * radius } else { radius };
        if !self.label(disk, center, room, color.ink()) {
            self.label_below(disk, center, radius, self.moment.theme.text);
        }
    }

    /// Draws a label below its circle, if the scene is sparse enough. For labels that do not fit
    /// inside.
    fn label_below(&mut self, disk: Disk, center: Point, radius: f64, color: Color) {
        if self.moment.count() <= 16
            && self.mean_radius_pixels() > 6.0
            && self.moment.shows(Layer::Labels)
        {
            let text = font::abridged(&self.moment.styles.labels[disk], 12.0, 140.0);
            self.picture.text(
                center + point(0.0, radius * self.stretch.y + 13.0),
                Align::Center,
                12.0,
                color,
                &text,
            );
        }
    }

    /// Draws a disk's label inside a circle. Returns whether it fits.
    pub(super) fn label(&mut self, disk: Disk, center: Point, radius: f64, color: Color) -> bool {
        const MIN_FONT_SIZE: f64 = 9.0;
        if radius < MIN_FONT_SIZE / 1.15 || !self.moment.shows(Layer::Labels) {
            return false;
        }
        let text = &self.moment.styles.labels[disk];
        // Use whole font sizes, so that zooming does not fill the window's glyph cache.
        let size = (1.6 * radius / font::width(text, 1.0))
            .min(1.15 * radius)
            .min(8.0 + 0.45 * radius)
            .min(40.0)
            .floor();
        if size >= MIN_FONT_SIZE {
            self.picture.text(center, Align::Center, size, color, text);
        }
        size >= MIN_FONT_SIZE
    }

    /// Whether there are more than `limit` disks. In 3D, where they hide each other, the limit is a
    /// quarter of that.
    fn is_crowded(&self, limit: usize) -> bool {
        self.moment.count() > if self.moment.look.space.is_3d() { limit / 4 } else { limit }
    }

    pub(super) fn goals(&mut self) {
        let (moment, crowded) = (self.moment, self.is_crowded(32));
        let Some(goal) = moment.run.goal() else { return };
        for disk in moment.disks().filter(|&disk| !moment.run.world().is_fixed(disk)) {
            let Some((center, radius)) = self.circle(moment.place(goal, disk), disk) else {
                continue;
            };
            let (color, (ring, width)) =
                (self.receded(moment.goal_color(disk)), self.goal_ring(radius));
            if ring < 2.5 {
                self.picture.dot(center, radius, color.faded(0.45));
            } else {
                self.ring(center, ring, color.faded(if crowded { 0.85 } else { 1.0 }).pen(width));
                self.goal_heading(disk, center, ring, color);
            }
            if !crowded
                && (center - self.view.screen(moment.position(disk))).norm() > radius
                && !self.label(disk, center, 0.85 * radius, color)
                && radius > 12.0
            {
                self.label_below(disk, center, radius, color);
            }
            self.picture.hit(
                self.long_axis(center, radius),
                (radius + 2.0 * width).max(MIN_PICK_RADIUS),
                Pickable::Goal(disk),
            );
        }
    }

    /// Redraws on top each goal that another disk covers completely or almost completely.
    pub(super) fn covered_goals(&mut self) {
        let moment = self.moment;
        let Some(goal) = moment.run.goal().filter(|_| !self.is_crowded(256)) else { return };
        let bodies =
            Vec::from_iter(moment.disks().map(|disk| self.circle(moment.position(disk), disk)));
        for disk in moment.disks().filter(|_| !moment.look.space.is_3d()) {
            let Some((center, radius)) = self.circle(moment.place(goal, disk), disk) else {
                continue;
            };
            let covers = |&(at, reach): &(Point, f64)| (at - center).norm() + 0.7 * radius < reach;
            if moment
                .disks()
                .any(|other| other != disk && bodies[other].as_ref().is_some_and(covers))
            {
                let (radius, width) = self.goal_ring(radius);
                self.ring(center, radius, moment.theme.background.faded(0.7).pen(width + 1.5));
                self.ring(center, radius, self.receded(moment.goal_color(disk)).pen(width));
            }
        }
    }

    /// The radius and line width of the goal ring for a disk of this radius, in pixels.
    fn goal_ring(&self, radius: f64) -> (f64, f64) {
        let width = (0.11 * radius).clamp(1.4, 2.4);
        // Enlarged rings may cover about a tenth of the view. More would hide the disks.
        let area_per_disk =
            self.view.rect.width() * self.view.rect.height() / self.moment.count() as f64;
        let min_radius = (0.17 * area_per_disk.max(0.0).sqrt()).min(MIN_GOAL_RADIUS);
        ((radius + 1.2 * width * f64::from(!self.is_crowded(32))).max(min_radius), width)
    }

    /// Draws a dashed outline at the portal's position of each disk that takes part in a move under way. In a
    /// crowded scene, only the disks of B get one.
    pub(super) fn portal(&mut self) {
        let (moment, tree) = (self.moment, self.moment.run.tree());
        if self.mean_radius_pixels() < 2.5 {
            return;
        }
        let crowded = self.is_crowded(24);
        let under_way = moment.moves.iter().filter(|shown| shown.since_made.is_none());
        let clusters =
            under_way.map(|shown| if crowded { shown.triplet[1] } else { shown.whole(tree) });
        let disks = clusters.flat_map(|cluster| tree.members(cluster)).copied().take(40);
        for disk in disks {
            let Some((center, radius)) = self.circle(moment.place(moment.run.target(), disk), disk)
            else {
                continue;
            };
            let (from, color) = (
                self.view.screen(moment.position(disk)),
                moment.color(disk).mixed(moment.theme.line, 0.3),
            );
            if let Some(along) = (center - from).direction(2.0 * radius).filter(|_| !crowded) {
                self.picture
                    .line([from, center - along * radius], color.faded(0.4).pen(1.0).dashed(3.0));
            }
            let pen = color.faded(0.8).pen((0.07 * radius).clamp(1.0, 1.5));
            self.ring(center, radius, pen.dashed((0.2 * radius).max(2.5)));
        }
    }

    /// Marks each overlap between two disks with a dot, since most are too shallow to see.
    pub(super) fn overlaps(&mut self) {
        let (moment, theme) = (self.moment, self.moment.theme);
        for &pair in moment.run.strategy_state().overlapping {
            let [a, b] = pair.map(|disk| self.view.screen(moment.position(disk)));
            let [first, second] = pair.map(|disk| self.radius_pixels(disk));
            let (at, radius) =
                (a.toward(b, first / (first + second)), (0.25 * first.min(second)).clamp(2.0, 7.0));
            self.picture.dot(at, radius + 1.5, theme.background);
            self.picture.dot(at, radius, theme.danger);
        }
    }

    /// If the run has stalled, marks each disk that is not at its goal.
    pub(super) fn stuck(&mut self) {
        let (moment, danger) = (self.moment, self.moment.theme.danger);
        for disk in moment.run.stalled().then(|| moment.run.disks_away()).into_iter().flatten() {
            let Some((center, radius)) = self.circle(moment.position(disk), disk) else { continue };
            self.ring(center, radius + 4.0, danger.pen(2.5));
            if radius > 6.0 {
                let badge = center + point(0.72, -0.72) * (radius + 4.0);
                self.picture.dot(badge, 7.5, danger);
                self.picture.text(badge, Align::Center, 12.0, danger.ink(), "!");
            }
        }
    }

    /// Draws rings around the selection. If exactly one disk is highlighted, draws an arrow to its
    /// goal.
    pub(super) fn selection(&mut self, marks: Marks<'_>) {
        let (moment, goal) = (self.moment, self.moment.run.goal());
        let disks = marks.selected_disks.iter().map(|&disk| (moment.position(disk), disk));
        let goals =
            marks.selected_goals.iter().filter_map(|&disk| Some((moment.place(goal?, disk), disk)));
        for (at, disk) in disks.chain(goals) {
            if let Some((center, radius)) = self.circle(at, disk) {
                self.ring(center, 1.1 * radius + 4.0, moment.theme.text.pen(1.5));
            }
        }
        if let (&[disk], Some(goal)) =
            (&Vec::from_iter(moment.highlighted_disks().take(2))[..], goal)
        {
            let [from, to] =
                [moment.position(disk), moment.place(goal, disk)].map(|at| self.view.screen(at));
            if let Some(along) = (to - from).direction(2.0 * self.radius_pixels(disk) + 16.0) {
                let clear = along * (self.radius_pixels(disk) + 6.0);
                self.picture.arrow(
                    from + clear,
                    to - clear,
                    moment.color(disk).faded(0.8).pen(1.5),
                );
            }
        }
    }
}
