//! Draws the optional explanatory layers: cluster hulls, centroids, half-plane constraints between
//! neighbours, and velocities.

use super::Canvas;
use crate::geometry::{Vector, VectorExt};
use crate::picture::convex::hull;
use crate::picture::{Color, point};
use crate::scene::Layer;
use crate::tick::TICK;
use crate::tree::{Cluster, Disk};

/// Layers that draw one item per cluster show at most this many, from the root down.
const MAX_CLUSTERS: usize = 31;

impl Canvas<'_> {
    /// Draws the hull layer, and the hull of the highlighted cluster.
    pub(super) fn hulls(&mut self) {
        let (moment, tree) = (self.moment, self.moment.run.tree());
        let place = |disk: Disk| moment.position(disk);
        if moment.shows(Layer::Hulls) {
            for cluster in tree.top_down().skip(1).take(MAX_CLUSTERS - 1) {
                let padding = (0.2 * self.mean_radius_pixels()).clamp(1.5, 4.5)
                    * (tree.size(cluster) as f64).log2();
                let members = tree.members(cluster);
                self.hull(
                    members,
                    place,
                    padding,
                    moment.color(members[members.len() / 2]).faded(0.6),
                );
            }
        }
        let highlighted = Vec::from_iter(moment.highlighted_disks());
        self.hull(&highlighted, place, 7.0, moment.theme.accent);
    }

    pub(super) fn hull(
        &mut self,
        disks: &[Disk],
        place: impl Fn(Disk) -> Vector<3>,
        padding: f64,
        color: Color,
    ) {
        let circles = disks
            .iter()
            .map(|&disk| (self.view.screen(place(disk)), self.radius_pixels(disk) + padding));
        let outline = hull(&Vec::from_iter(circles));
        self.picture.polygon(outline.clone(), color.faded(0.12));
        self.picture.outline(outline, color.faded(0.7).pen(1.2));
    }

    /// Draws a cross at each cluster's centroid, and the segment between its children's centroids.
    pub(super) fn centroids(&mut self) {
        let (moment, tree, view) = (self.moment, self.moment.run.tree(), self.view);
        let at = |cluster: Cluster| view.screen(moment.centroids[cluster]);
        for cluster in tree.top_down().take(MAX_CLUSTERS) {
            let arm = 2.5 + (tree.size(cluster) as f64).log2().min(5.0);
            self.picture.line(
                tree.children(cluster).map(at),
                moment.theme.text.faded(0.35).pen(1.0).dashed(3.0),
            );
            for offset in [point(arm, 0.0), point(0.0, arm)] {
                self.picture
                    .line([at(cluster) - offset, at(cluster) + offset], moment.theme.text.pen(1.5));
            }
        }
    }

    /// Draws each active half-plane constraint as a line midway between the two disks' surfaces,
    /// with a link between the disks.
    pub(super) fn neighbours(&mut self) {
        let (moment, mean_radius_pixels) = (self.moment, self.mean_radius_pixels());
        let pen = moment.theme.accent.pen((0.12 * mean_radius_pixels).clamp(1.0, 2.6));
        for &[a, b] in moment.run.strategy_state().active_constraints {
            let [from, to] = [a, b].map(|disk| self.view.screen(moment.position(disk)));
            let Some(along) = (to - from)
                .direction(0.0)
                .filter(|_| self.view.rect.touches(from, 8.0 * mean_radius_pixels))
            else {
                continue;
            };
            let surface_points =
                [from + along * self.radius_pixels(a), to - along * self.radius_pixels(b)];
            if (surface_points[1] - surface_points[0]).dot(&along) > 1.0 {
                self.picture.line(surface_points, pen.color.faded(0.5).pen(1.0));
            }
            let (middle, half) = (
                (surface_points[0] + surface_points[1]) / 2.0,
                point(-along.y, along.x) * (0.75 * mean_radius_pixels).max(2.5),
            );
            self.picture.line([middle - half, middle + half], pen);
        }
    }

    /// Draws an arrow from each disk's surface. Its length is the distance covered in 0.25 s.
    pub(super) fn velocities(&mut self) {
        let moment = self.moment;
        for disk in moment.disks() {
            let Some((center, radius)) = self.circle(moment.position(disk), disk) else { continue };
            let [now, before] = [moment.run.positions(), moment.player.previous()]
                .map(|x| self.view.screen(moment.place(x, disk)));
            let travel = (now - before) * (0.25 / TICK);
            if let Some(along) = travel.direction(0.0) {
                let (start, pen) = (
                    center + along * radius,
                    moment.theme.text.faded(0.8).pen((0.1 * radius).clamp(0.8, 1.8)),
                );
                self.picture.arrow(
                    start,
                    start + along * travel.norm().min(8.0 * self.mean_radius_pixels().max(radius)),
                    pen,
                );
            }
        }
    }
}
