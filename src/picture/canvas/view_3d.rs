//! Three dimensions: spheres and translucent planes from back to front.

use super::Canvas;
use crate::geometry::{Bisector, Vector, VectorExt};
use crate::picture::convex::{circle, cut};
use crate::picture::{Pickable, Point, Side};
use crate::scene::Layer;
use crate::tree::Cluster;

/// Planes hide one another, so only the highest levels are drawn.
const LEVELS: usize = 3;

impl Canvas<'_> {
    /// The tree is a partition of space by planes, so the far half, then the plane, then the near
    /// half is the exact order in which to paint.
    pub(super) fn spheres_and_planes(&mut self) {
        let (moment, tree) = (self.moment, self.moment.run.tree());
        let mut pending = vec![(tree.root(), false)];
        while let Some((cluster, opened)) = pending.pop() {
            if tree.is_leaf(cluster) {
                self.disk(tree.members(cluster)[0]);
            } else if !opened {
                let mut halves = tree.children(cluster);
                let toward_viewer = self.round(self.view.rotation * Vector::z());
                let nearness =
                    |half: Cluster| self.round(moment.centroids[half]).dot(&toward_viewer);
                halves.sort_by(|&a, &b| nearness(a).total_cmp(&nearness(b)));
                pending.extend([(halves[1], false), (cluster, true), (halves[0], false)]);
            } else if moment.shows(Layer::Lines) {
                self.plane(cluster);
            }
        }
    }

    /// A point in the space where the bodies are round, and the planes are bisectors.
    fn round(&self, at: Vector<3>) -> Vector<3> {
        at.xy().push(at.z / self.moment.run.disks().0.downwash)
    }

    /// The bisector above `half`, facing it.
    fn wall(&self, half: Cluster) -> Option<Bisector<3>> {
        let [own, other] = [half, self.moment.run.tree().sibling(half)?]
            .map(|cluster| self.round(self.moment.centroids[cluster]));
        Bisector::between(own, other)
    }

    fn plane(&mut self, cluster: Cluster) {
        let (moment, tree) = (self.moment, self.moment.run.tree());
        let lit = moment.lit_cluster(Side::Current) == Some(cluster);
        let depth = tree.ancestors(cluster).take(LEVELS).count();
        let wall = self.wall(tree.children(cluster)[0]).filter(|_| lit || depth < LEVELS);
        let Some(Bisector { midpoint, normal, .. }) = wall else { return };
        let reaches = tree.members(cluster).iter().map(|&disk| {
            (self.round(moment.position(disk)) - midpoint).across(normal).norm()
                + moment.radius(disk)
        });
        let radius = reaches.fold(0.0, f64::max) + 0.6 * moment.run.disks().0.mean_radius;
        let u = normal.turn_toward(Vector::axis(2));
        let v = normal.cross(&u);
        let mut face = Vec::from_iter(
            circle(Point::zeros(), radius, 96).map(|at| midpoint + u * at.x + v * at.y),
        );
        for wall in std::iter::once(cluster)
            .chain(tree.ancestors(cluster))
            .filter_map(|half| self.wall(half))
        {
            face = cut(&face, wall.midpoint, wall.normal).0;
        }
        face.iter_mut().for_each(|at| at.z *= moment.run.disks().0.downwash);
        if let Some(floor) = moment.run.world().environment.floor {
            face = cut(&face, Vector::z() * floor, Vector::z()).0;
        }
        let outline = Vec::from_iter(face.into_iter().map(|at| self.view.screen(at)));
        let (color, weight) = if lit {
            (moment.theme.accent, 1.5)
        } else {
            (moment.theme.line, 0.7_f64.powi(depth as i32))
        };
        self.picture.polygon(outline.clone(), color.faded(0.13 * weight));
        outline
            .windows(2)
            .for_each(|edge| self.picture.hit([edge[0], edge[1]], 4.0, Pickable::Line(cluster)));
        self.picture.outline(outline, color.faded(0.55 * weight).pen(0.8 + 0.7 * weight));
    }
}
