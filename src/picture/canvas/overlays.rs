//! The layers that explain: cluster hulls, centroids, neighbours' lines and velocities.

use super::Canvas;
use crate::geometry::{Vector, VectorExt};
use crate::picture::convex::hull;
use crate::picture::{Color, point};
use crate::scene::Layer;
use crate::tick::TICK;
use crate::tree::{Cluster, Disk};

/// The layers that have one mark for each cluster show at most so many, from the root down.
const MOST_CLUSTERS: usize = 31;

impl Canvas<'_> {
    /// The hull layer, and the hull of a lit cluster.
    pub(super) fn hulls(&mut self) {
        let (moment, tree) = (self.moment, self.moment.run.tree());
        let place = |disk: Disk| moment.position(disk);
        if moment.shows(Layer::Hulls) {
            for cluster in tree.top_down().skip(1).take(MOST_CLUSTERS - 1) {
                let padding =
                    (0.2 * self.grain()).clamp(1.5, 4.5) * (tree.size(cluster) as f64).log2();
                let members = tree.members(cluster);
                self.hull(
                    members,
                    place,
                    padding,
                    moment.color(members[members.len() / 2]).faded(0.6),
                );
            }
        }
        let lit = Vec::from_iter(moment.lit_disks());
        self.hull(&lit, place, 7.0, moment.theme.accent);
    }

    pub(super) fn hull(
        &mut self,
        disks: &[Disk],
        place: impl Fn(Disk) -> Vector<3>,
        padding: f64,
        color: Color,
    ) {
        let circles =
            disks.iter().map(|&disk| (self.view.screen(place(disk)), self.size(disk) + padding));
        let outline = hull(&Vec::from_iter(circles));
        self.picture.polygon(outline.clone(), color.faded(0.12));
        self.picture.outline(outline, color.faded(0.7).pen(1.2));
    }

    /// A cross at each cluster's centroid, on the segment between its halves' centroids.
    pub(super) fn centroids(&mut self) {
        let (moment, tree, view) = (self.moment, self.moment.run.tree(), self.view);
        let at = |cluster: Cluster| view.screen(moment.centroids[cluster]);
        for cluster in tree.top_down().take(MOST_CLUSTERS) {
            let arm = 2.5 + (tree.size(cluster) as f64).log2().min(5.0);
            self.picture.line(
                tree.children(cluster).map(at),
                moment.theme.text.faded(0.35).pen(1.0).dashed(3.0),
            );
            for way in [point(arm, 0.0), point(0.0, arm)] {
                self.picture
                    .line([at(cluster) - way, at(cluster) + way], moment.theme.text.pen(1.5));
            }
        }
    }

    /// The line in the middle of each gap that holds a disk back, and a link across it.
    pub(super) fn neighbours(&mut self) {
        let (moment, grain) = (self.moment, self.grain());
        let pen = moment.theme.accent.pen((0.12 * grain).clamp(1.0, 2.6));
        for &[a, b] in moment.run.strategy_state().active_constraints {
            let [from, to] = [a, b].map(|disk| self.view.screen(moment.position(disk)));
            let Some(along) =
                (to - from).direction(0.0).filter(|_| self.view.rect.touches(from, 8.0 * grain))
            else {
                continue;
            };
            let rims = [from + along * self.size(a), to - along * self.size(b)];
            if (rims[1] - rims[0]).dot(&along) > 1.0 {
                self.picture.line(rims, pen.color.faded(0.5).pen(1.0));
            }
            let (middle, half) =
                ((rims[0] + rims[1]) / 2.0, point(-along.y, along.x) * (0.75 * grain).max(2.5));
            self.picture.line([middle - half, middle + half], pen);
        }
    }

    /// Each arrow is a quarter of a second's travel, from the rim.
    pub(super) fn velocities(&mut self) {
        let moment = self.moment;
        for disk in moment.disks() {
            let Some((center, radius)) = self.circle(moment.position(disk), disk) else { continue };
            let [now, before] = [moment.run.positions(), moment.player.previous()]
                .map(|x| self.view.screen(moment.place(x, disk)));
            let travel = (now - before) * (0.25 / TICK);
            if let Some(along) = travel.direction(0.0) {
                let (rim, pen) = (
                    center + along * radius,
                    moment.theme.text.faded(0.8).pen((0.1 * radius).clamp(0.8, 1.8)),
                );
                self.picture.arrow(
                    rim,
                    rim + along * travel.norm().min(8.0 * self.grain().max(radius)),
                    pen,
                );
            }
        }
    }
}
