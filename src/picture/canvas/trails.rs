//! Draws where the disks have been: fading trails, complete paths, and dots at the tree
//! transitions.

use super::Canvas;
use crate::picture::moment::Past;
use crate::picture::{Color, Point};
use crate::scene::Layer;
use crate::sim::TRAIL_TICKS;
use crate::tree::Disk;

/// With more disks than this, trails would blur together, so they are drawn only when zoomed in.
const MAX_DISKS_WITH_TRAILS: usize = 2000;

impl Canvas<'_> {
    pub(super) fn trails(&mut self) {
        let (moment, now) = (self.moment, self.moment.run.ticks());
        let crowding = (16.0 / moment.count() as f64).min(1.0);
        let width = (0.13 * self.mean_radius_pixels()).clamp(1.0, 2.6);
        if moment.shows(Layer::Paths) {
            self.paths(&moment.whole_past(), width.min(2.0), |_| 0.85 * crowding.powf(0.35));
        } else if moment.shows(Layer::Trails)
            && (moment.count() <= MAX_DISKS_WITH_TRAILS || self.mean_radius_pixels() > 5.0)
        {
            let length = (TRAIL_TICKS as f64 * crowding.powf(0.6)).max(20.0);
            let shades = (8.0 * crowding.powf(0.7)).ceil();
            let freshness = |tick: u64| {
                (shades * (1.0 - (now - tick) as f64 / length)).ceil().max(1.0) / (shades + 1.0)
            };
            self.paths(&moment.past(now.saturating_sub(length as u64), 1200), width, |tick| {
                0.75 * freshness(tick)
            });
        }
    }

    /// Draws one polyline per disk for each interval in which the opacity and the controller are
    /// constant.
    fn paths(&mut self, past: &Past<'_>, width: f64, opacity: impl Fn(u64) -> f64) {
        let (moment, history) = (self.moment, self.moment.player.history());
        let style = |tick: u64| -> (f64, Option<Color>) {
            let controller = moment.shows(Layer::ByController).then(|| history.controller_at(tick));
            (opacity(tick), controller.map(|number| moment.theme.controller(number)))
        };
        let may_show = |disk: &Disk| {
            let is_crowded = moment.count() > MAX_DISKS_WITH_TRAILS && !moment.shows(Layer::Paths);
            !is_crowded
                || self.view.rect.touches(
                    self.view.screen(moment.position(*disk)),
                    4.0 * self.mean_radius_pixels(),
                )
        };
        let (disks, mut taken) = (Vec::from_iter(moment.disks().filter(may_show)), 0);
        for interval in past.chunk_by(|a, b| style(a.0) == style(b.0)) {
            let (opacity, color) = style(interval[0].0);
            taken += interval.len();
            for &disk in &disks {
                let end =
                    past.get(taken).map_or(moment.position(disk), |(_, x)| moment.place(x, disk));
                let positions = interval.iter().map(|(_, x)| moment.place(x, disk)).chain([end]);
                let mut points: Vec<Point> = positions.map(|at| self.view.screen(at)).collect();
                // Drop points that are less than two pixels apart.
                points.dedup_by(|a, b| (*a - *b).norm_squared() < 4.0);
                points.push(self.view.screen(end));
                self.picture
                    .line(points, color.unwrap_or(moment.color(disk)).faded(opacity).pen(width));
            }
        }
    }

    pub(super) fn pale_disks(&mut self) {
        for disk in self.moment.disks() {
            self.picture.dot(
                self.view.screen(self.moment.position(disk)),
                self.radius_pixels(disk),
                self.moment.color(disk).faded(0.22),
            );
        }
    }

    /// Draws a small ring at the start of each path, and a labelled dot at its end.
    pub(super) fn path_ends(&mut self) {
        let (moment, start) = (self.moment, &self.moment.player.problem().start);
        for disk in moment.disks() {
            let (color, radius) = (moment.color(disk), self.radius_pixels(disk).min(11.0));
            let [from, to] =
                [moment.place(start, disk), moment.position(disk)].map(|at| self.view.screen(at));
            self.picture.ring(
                from,
                radius + 3.0,
                color.faded(if moment.count() <= 32 { 1.0 } else { 0.3 }).pen(1.3).dashed(2.5),
            );
            self.body(disk, to, radius, color);
        }
    }

    /// Draws dots at the tree transitions. A small group gets one per disk, as in the paper; a
    /// large group gets one per transition.
    pub(super) fn transitions(&mut self) {
        let moment = self.moment;
        let base_radius = (0.17 * self.mean_radius_pixels()).clamp(2.0, 4.5);
        let marks = moment.player.history().marks_around(moment.run.ticks()).0;
        for (index, mark) in marks.iter().enumerate().skip(marks.len().saturating_sub(1500)) {
            // Enlarge a dot that the next one will cover, so that it stays visible as a ring.
            let covered = marks.get(index + 1).is_some_and(|next| next.tick <= mark.tick + 2);
            let radius = if covered { 1.5 * base_radius } else { base_radius };
            let positions = match mark.detail.as_ref().filter(|_| moment.count() <= 16) {
                Some(detail) => {
                    Disk::all(moment.count()).map(|disk| moment.place(&detail.0, disk)).collect()
                }
                None => vec![moment.look.space.show(&mark.position)],
            };
            for at in positions {
                self.picture.dot(
                    self.view.screen(at),
                    radius,
                    moment.theme.controller(mark.controller),
                );
            }
        }
    }
}
