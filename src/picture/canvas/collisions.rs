//! Marks the collisions of recorded paths.

use super::Canvas;
use crate::geometry::{MAX_DIMENSION, Vector};
use crate::picture::{Point, point};
use crate::sim::Collision;
use crate::tree::Disk;

/// More crosses would cover the canvas. Those nearest in time are drawn.
const MAX_CROSSES: usize = 300;

impl Canvas<'_> {
    /// Draws a cross where each collision begins, pale until it has happened, and a ring around each disk
    /// that is in one.
    pub(super) fn collisions(&mut self, shows_moment: bool) {
        let (moment, theme) = (self.moment, self.moment.theme);
        let (all, past) = (moment.run.recorded_collisions(), moment.run.collisions_so_far().len());
        let first = past.saturating_sub(MAX_CROSSES / 2).min(all.len().saturating_sub(MAX_CROSSES));
        let arm = (0.3 * self.mean_radius_pixels()).clamp(3.0, 8.0);
        for (index, collision) in all.iter().enumerate().skip(first).take(MAX_CROSSES) {
            let Some(at) = self.place_of(collision).filter(|&at| self.view.rect.touches(at, arm))
            else {
                continue;
            };
            let opacity = if index < past { 1.0 } else { 0.55 };
            for (color, width) in [(theme.background, 0.5 * arm + 2.0), (theme.danger, 0.5 * arm)] {
                for along in [point(arm, arm), point(arm, -arm)] {
                    self.picture.line([at - along, at + along], color.faded(opacity).pen(width));
                }
            }
        }
        for disk in
            moment.run.present_collisions().filter(|_| shows_moment).flat_map(Collision::involved)
        {
            if let Some((center, radius)) = self.circle(moment.position(disk), disk) {
                self.ring(center, radius + 3.0, theme.danger.pen(2.5));
            }
        }
    }

    /// Where a collision begins, on screen: at the point of contact.
    fn place_of(&self, collision: &Collision) -> Option<Point> {
        let (run, paths) = (self.moment.run, self.moment.run.recorded_paths()?);
        let position = |disk: Disk| {
            paths.position::<MAX_DIMENSION>(
                disk,
                paths.samples_until(disk, collision.t),
                collision.t,
            )
        };
        let mut disks = collision.involved();
        let first = disks.next()?;
        let (mut at, radius) = (position(first), self.moment.radius(first));
        if let Some(second) = disks.next() {
            at += (position(second) - at) * (radius / (radius + self.moment.radius(second)));
        } else if let Some(wall) = run.world().walls.nearest(at.xy()) {
            let (away, distance) = wall.away(at.xy());
            if distance < 1.01 * radius {
                at -=
                    Vector::from_fn(|axis, _| away.get(axis).map_or(0.0, |along| along * distance));
            }
        }
        Some(
            self.view
                .screen(self.moment.look.space.show(&at.as_slice()[..run.positions().dimension()])),
        )
    }
}
