//! Draws the separating lines of a 2D scene and their margins. Each line is clipped to its parent's
//! cell, so that together they form a nested partition.

use super::Canvas;
use crate::geometry::Bisector;
use crate::picture::convex::cut;
use crate::picture::{Pickable, Point, Side};
use crate::scene::Layer;
use crate::tree::Cluster;

impl Canvas<'_> {
    pub(super) fn separating_lines(&mut self) {
        let (moment, tree) = (self.moment, self.moment.run.tree());
        let mut pending = vec![(tree.root(), self.visible_arena(), 0)];
        while let Some((cluster, cell, depth)) = pending.pop() {
            if tree.is_leaf(cluster) || cell.len() < 3 {
                continue;
            }
            // Omit the deepest splits among many small disks, where they would only be clutter.
            let cluster_pixels = self.mean_radius_pixels() * (tree.size(cluster) as f64).sqrt();
            let (is_shown, highlighted) = (
                moment.count() <= 32 || cluster_pixels > 22.0 || depth < 3,
                moment.highlighted_cluster(Side::Current),
            );
            if !is_shown
                && highlighted.is_none_or(|highlighted| !tree.contains(cluster, highlighted))
            {
                continue;
            }
            let highlighted = highlighted == Some(cluster);
            let children = tree.children(cluster);
            let [first, second] = children.map(|child| self.view.screen(moment.centroids[child]));
            let Some(Bisector { midpoint, normal, .. }) = Bisector::between(first, second) else {
                continue;
            };
            let (near, ends) = cut(&cell, midpoint, normal);
            if let Some(ends) = ends.filter(|_| highlighted || is_shown) {
                if moment.shows(Layer::Margins) {
                    self.margins(&cell, midpoint, normal);
                }
                if moment.shows(Layer::Lines) {
                    self.separating_line(cluster, ends, depth, highlighted);
                }
            }
            pending.push((children[0], near, depth + 1));
            pending.push((children[1], cut(&cell, midpoint, -normal).0, depth + 1));
        }
    }

    fn separating_line(
        &mut self,
        cluster: Cluster,
        ends: [Point; 2],
        depth: i32,
        highlighted: bool,
    ) {
        let (theme, weight) = (self.moment.theme, 0.68_f64.powi(depth));
        let pen = if highlighted {
            theme.accent.pen(2.5)
        } else if self.separates_triplet(cluster) {
            theme.line.faded(0.8).pen(1.8)
        } else {
            let receding = if self.moves.is_empty() { 1.0 } else { 0.55 };
            theme.line.faded(receding * (0.17 + 0.43 * weight)).pen(0.75 + 1.35 * weight)
        };
        self.picture.line(ends, pen);
        self.picture.hit(ends, 5.0, Pickable::Line(cluster));
    }

    /// Whether a cluster's line is one of the two between A, B and C of a move.
    fn separates_triplet(&self, cluster: Cluster) -> bool {
        let tree = self.moment.run.tree();
        self.move_of(cluster)
            .is_some_and(|shown| shown.triplet.iter().all(|&part| !tree.contains(part, cluster)))
    }

    /// Draws two bands on each side of the line: one of width β, in which a disk's surface is
    /// repelled, and one of width α, which it stays out of.
    fn margins(&mut self, cell: &[Point], midpoint: Point, normal: Point) {
        let (disks, theme) = (self.moment.run.disks(), self.moment.theme);
        for (margin, color) in
            [(disks.beta(), theme.line.faded(0.08)), (disks.alpha(), theme.danger.faded(0.3))]
        {
            let offset = normal * (margin * self.view.scale);
            let band = cut(&cut(cell, midpoint - offset, normal).0, midpoint + offset, -normal).0;
            self.picture.polygon(band, color);
        }
    }
}
