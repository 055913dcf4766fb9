//! Three dimensions: spheres and translucent planes from back to front, over a floor.

use super::Canvas;
use crate::geometry::{Bisector, Vector, VectorExt};
use crate::picture::convex::{circle, cut};
use crate::picture::{Point, Side, Target};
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
                halves.sort_by(|&a, &b| {
                    self.view
                        .nearness(moment.centroids[a])
                        .total_cmp(&self.view.nearness(moment.centroids[b]))
                });
                pending.extend([(halves[1], false), (cluster, true), (halves[0], false)]);
            } else if moment.shows(Layer::Lines) {
                self.plane(cluster);
            }
        }
    }

    /// The bisector above `half`, facing it.
    fn wall(&self, half: Cluster) -> Option<Bisector<3>> {
        let centroids = &self.moment.centroids;
        Bisector::between(centroids[half], centroids[self.moment.run.tree().sibling(half)?])
    }

    fn plane(&mut self, cluster: Cluster) {
        let (moment, tree) = (self.moment, self.moment.run.tree());
        let lit = moment.lit_cluster(Side::Current) == Some(cluster);
        let depth = tree.ancestors(cluster).take(LEVELS).count();
        let wall = self.wall(tree.children(cluster)[0]).filter(|_| lit || depth < LEVELS);
        let Some(Bisector { midpoint, normal, .. }) = wall else { return };
        let reaches = tree.members(cluster).iter().map(|&disk| {
            (moment.position(disk) - midpoint).across(normal).norm() + moment.radius(disk)
        });
        let radius = reaches.fold(0.0, f64::max) + 0.6 * moment.run.disks().0.size;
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
        let outline = Vec::from_iter(face.into_iter().map(|at| self.view.screen(at)));
        let (color, weight) = if lit {
            (moment.theme.accent, 1.5)
        } else {
            (moment.theme.line, 0.7_f64.powi(depth as i32))
        };
        self.picture.polygon(outline.clone(), color.faded(0.13 * weight));
        outline
            .windows(2)
            .for_each(|edge| self.picture.hit([edge[0], edge[1]], 4.0, Target::Line(cluster)));
        self.picture.outline(outline, color.faded(0.55 * weight).pen(0.8 + 0.7 * weight));
    }

    /// A grid under the start, which gives the eye a horizon.
    pub(super) fn floor(&mut self) {
        const CELLS: i32 = 5;
        let (moment, start) = (self.moment, &self.moment.player.problem().start);
        let places = moment.disks().map(|disk| moment.place(start, disk));
        let mut center = places.clone().sum::<Vector<3>>() / moment.count() as f64;
        let size = moment.run.disks().0.size;
        let reach = 1.3 * places.clone().map(|at| (at - center).norm()).fold(4.0 * size, f64::max);
        center[2] = places.map(|at| at[2]).fold(f64::MAX, f64::min) - 2.5 * size;
        for (along, across) in [(0, 1), (1, 0)] {
            for row in -CELLS..=CELLS {
                let middle =
                    center + Vector::axis(across) * (reach * f64::from(row) / f64::from(CELLS));
                let ends =
                    [-reach, reach].map(|end| self.view.screen(middle + Vector::axis(along) * end));
                self.picture.line(ends, moment.theme.line.faded(0.13).pen(1.0));
            }
        }
    }
}
