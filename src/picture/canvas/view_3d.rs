//! Draws a 3D scene: spheres and translucent separating planes, from back to front.

use super::Canvas;
use crate::geometry::{Bisector, Vector, VectorExt};
use crate::picture::convex::{circle, cut};
use crate::picture::{Pickable, Point, Side};
use crate::scene::Layer;
use crate::tree::Cluster;

/// Planes hide each other, so only this many levels of the tree are drawn.
const MAX_PLANE_LEVELS: usize = 3;

impl Canvas<'_> {
    /// The cluster tree is a binary space partition, so drawing the far child, the plane and then
    /// the near child gives the exact depth order.
    pub(super) fn spheres_and_planes(&mut self) {
        let (moment, tree) = (self.moment, self.moment.run.tree());
        let mut pending = vec![(tree.root(), false)];
        while let Some((cluster, opened)) = pending.pop() {
            if tree.is_leaf(cluster) {
                self.disk(tree.members(cluster)[0]);
            } else if !opened {
                let mut halves = tree.children(cluster);
                let toward_viewer = self.height_scaled(self.view.rotation * Vector::z());
                let nearness =
                    |half: Cluster| self.height_scaled(moment.centroids[half]).dot(&toward_viewer);
                halves.sort_by(|&a, &b| nearness(a).total_cmp(&nearness(b)));
                pending.extend([(halves[1], false), (cluster, true), (halves[0], false)]);
            } else if moment.shows(Layer::Lines) {
                self.plane(cluster);
            }
        }
    }

    /// Divides the height by the downwash factor. In those coordinates the bodies are spheres and
    /// the planes are bisectors.
    fn height_scaled(&self, at: Vector<3>) -> Vector<3> {
        at.xy().push(at.z / self.moment.run.disks().0.downwash)
    }

    /// The plane that separates `half` from its sibling, with its normal toward `half`.
    fn bisector(&self, half: Cluster) -> Option<Bisector<3>> {
        let [own, other] = [half, self.moment.run.tree().sibling(half)?]
            .map(|cluster| self.height_scaled(self.moment.centroids[cluster]));
        Bisector::between(own, other)
    }

    fn plane(&mut self, cluster: Cluster) {
        let (moment, tree) = (self.moment, self.moment.run.tree());
        let highlighted = moment.highlighted_cluster(Side::Current) == Some(cluster);
        let depth = tree.ancestors(cluster).take(MAX_PLANE_LEVELS).count();
        let bisector = self
            .bisector(tree.children(cluster)[0])
            .filter(|_| highlighted || depth < MAX_PLANE_LEVELS);
        let Some(Bisector { midpoint, normal, .. }) = bisector else { return };
        let reaches = tree.members(cluster).iter().map(|&disk| {
            (self.height_scaled(moment.position(disk)) - midpoint).across(normal).norm()
                + moment.radius(disk)
        });
        let radius = reaches.fold(0.0, f64::max) + 0.6 * moment.run.disks().0.mean_radius;
        let u = normal.turn_toward(Vector::axis(2));
        let v = normal.cross(&u);
        let mut face = Vec::from_iter(
            circle(Point::zeros(), radius, 96).map(|at| midpoint + u * at.x + v * at.y),
        );
        for bisector in std::iter::once(cluster)
            .chain(tree.ancestors(cluster))
            .filter_map(|half| self.bisector(half))
        {
            face = cut(&face, bisector.midpoint, bisector.normal).0;
        }
        face.iter_mut().for_each(|at| at.z *= moment.run.disks().0.downwash);
        if let Some(floor) = moment.run.world().environment.floor {
            face = cut(&face, Vector::z() * floor, Vector::z()).0;
        }
        let outline = Vec::from_iter(face.into_iter().map(|at| self.view.screen(at)));
        let (color, weight) = if highlighted {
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
