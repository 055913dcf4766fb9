//! One tree, drawn from its layout.

use super::TreeLayout;
use crate::geometry::VectorExt;
use crate::picture::{
    Align, Color, Focus, Moment, Pen, Pickable, Picture, Point, Rect, Side, font, point,
};
use crate::tree::{Cluster, Disk};

/// Rows lower than this have no room for labels.
const LABELLED_ROW: f64 = 13.0;

/// One tree on its side. The goal's is mirrored, with its root on the right.
pub(in crate::picture) struct Dendrogram<'a> {
    pub(super) moment: &'a Moment<'a>,
    pub(super) layout: &'a TreeLayout,
    rect: Rect,
    side: Side,
    /// The height that each leaf has.
    pub(super) row: f64,
    /// The size of a leaf's mark.
    pub(super) leaf: Point,
}

impl<'a> Dendrogram<'a> {
    pub(in crate::picture) fn new(
        moment: &'a Moment<'a>,
        layout: &'a TreeLayout,
        rect: Rect,
        side: Side,
    ) -> Self {
        let row = rect.height() / moment.count() as f64;
        let mut leaf = point(7.0, row);
        if row >= LABELLED_ROW {
            let height = (row - 1.5).min(22.0);
            let widest = moment
                .styles
                .labels
                .iter()
                .map(|label| font::width(label, label_size(height)))
                .fold(0.0, f64::max);
            leaf = point((widest + 7.0).min(0.42 * rect.width()).max(height), height);
        }
        Self { moment, layout, rect, side, row, leaf }
    }

    fn screen(&self, place: Point) -> Point {
        let across = place.x * (1.0 - self.leaf.x / 2.0 / self.rect.width());
        self.rect.at(if self.side == Side::Current { across } else { 1.0 - across }, place.y)
    }

    pub(super) fn node(&self, cluster: Cluster) -> Point {
        self.screen(self.layout.nodes[cluster])
    }

    /// The height that a cluster's leaves take.
    fn room(&self, cluster: Cluster) -> f64 {
        self.row * self.layout.tree.size(cluster) as f64
    }

    fn target(&self, cluster: Cluster) -> Pickable {
        Pickable::Node(Focus { side: self.side, cluster })
    }

    /// Down from the anchor, round a corner, and across to the node. A cluster too small to be
    /// opened runs on to the leaves.
    fn stem(&self, picture: &mut Picture, cluster: Cluster, pen: Pen) -> [Point; 2] {
        let place = self.layout.nodes[cluster];
        let to = self.screen(if self.is_open(cluster) { place } else { point(1.0, place.y) });
        let from = self.screen(self.layout.anchor(cluster));
        let corner = point(from.x, to.y);
        let rounding = (from.y - to.y).abs().min((from.x - to.x).abs()).min(7.0);
        let [before, after] = [from, to].map(|end| {
            corner + (end - corner).direction(0.0).unwrap_or_else(Point::zeros) * rounding
        });
        let bend =
            |share: f64| before.toward(corner, share).toward(corner.toward(after, share), share);
        match self.row >= LABELLED_ROW {
            true => picture.line([from, before, bend(0.33), bend(0.67), after, to], pen),
            false => picture.line([from, corner, to], pen),
        }
        [corner, to]
    }

    fn is_open(&self, cluster: Cluster) -> bool {
        self.room(cluster) >= 11.0
    }

    pub(in crate::picture) fn stems(
        &self,
        picture: &mut Picture,
        shared: impl Fn(Cluster) -> bool,
    ) {
        let (tree, theme) = (&self.layout.tree, self.moment.theme);
        let (width, lit) = ((0.12 * self.row).clamp(1.0, 1.6), self.moment.lit_cluster(self.side));
        for cluster in tree
            .top_down()
            .filter(|&cluster| self.is_open(cluster))
            .flat_map(|cluster| tree.children(cluster))
        {
            let pen = match shared(cluster) {
                _ if lit.is_some_and(|lit| tree.contains(lit, cluster)) => {
                    theme.accent.pen(width + 0.6)
                }
                true => theme.line.faded(0.9).pen(width),
                false if self.row >= LABELLED_ROW => theme.line.faded(0.7).pen(1.3).dashed(3.0),
                false => theme.line.faded(0.35).pen(width),
            };
            let ends = self.stem(picture, cluster, pen);
            picture.hit(ends, (self.room(cluster) / 2.0).clamp(2.0, 6.0), self.target(cluster));
        }
    }

    /// The marks of the clusters that are not leaves, in the colour of their mode.
    pub(super) fn nodes(&self, picture: &mut Picture) {
        let (theme, strategy_state) = (self.moment.theme, self.moment.run.strategy_state());
        let radius = (0.25 * self.row).clamp(2.2, 4.5);
        if self.side == Side::Current {
            for step in strategy_state.moves().iter().filter(|step| self.is_open(step.parent)) {
                for (cluster, color) in step.triplet().into_iter().zip(theme.triplet) {
                    self.stem(picture, cluster, color.pen((0.2 * self.row).clamp(1.4, 3.0)));
                }
            }
        }
        for cluster in self.layout.tree.top_down().filter(|&cluster| self.room(cluster) >= 20.0) {
            let color = match strategy_state.plan.filter(|_| self.side == Side::Current) {
                Some(plan) => theme.mode(plan.policy.modes[cluster]),
                None => theme.line,
            };
            picture.dot(self.node(cluster), radius, color);
            picture.hit([self.node(cluster); 2], radius + 5.0, self.target(cluster));
        }
    }

    /// The letters A, B and C on the stems of the leading move.
    pub(super) fn badges(&self, picture: &mut Picture) {
        let Some(step) = self.moment.run.strategy_state().lead().filter(|_| self.row >= 17.0)
        else {
            return;
        };
        for ((cluster, color), letter) in
            step.triplet().into_iter().zip(self.moment.theme.triplet).zip(["A", "B", "C"])
        {
            let at = point(self.screen(self.layout.anchor(cluster)).x + 1.0, self.node(cluster).y);
            picture.fill(Rect::around(at, 12.0, 12.0), 3.0, color);
            picture.text(at, Align::Center, 10.0, color.ink(), letter);
        }
    }

    pub(in crate::picture) fn leaves(&self, picture: &mut Picture) {
        let (moment, tree) = (self.moment, &self.layout.tree);
        // In a crowd, one leaf stands for its neighbours.
        let every = (2.0 / self.row).ceil();
        for &disk in tree.members(tree.root()).iter().step_by(every as usize) {
            let (at, color): (Point, Color) = (self.node(disk.leaf()), moment.color(disk));
            if self.row >= LABELLED_ROW {
                self.label(picture, disk, at, color);
            } else {
                picture.fill(
                    Rect::around(
                        at,
                        self.leaf.x,
                        every * self.row * if every > 1.0 { 1.6 } else { 1.0 },
                    ),
                    0.0,
                    color,
                );
            }
            picture.hit([at; 2], self.leaf.x / 2.0 + 1.0, self.target(disk.leaf()));
        }
    }

    fn label(&self, picture: &mut Picture, disk: Disk, at: Point, color: Color) {
        let size = label_size(self.leaf.y);
        picture.fill(Rect::around(at, self.leaf.x, self.leaf.y), self.leaf.y / 2.0, color);
        picture.text(
            at,
            Align::Center,
            size,
            color.ink(),
            &font::abridged(&self.moment.styles.labels[disk], size, self.leaf.x - 4.0),
        );
    }
}

fn label_size(height: f64) -> f64 {
    (0.6 * height).clamp(9.0, 12.0).floor()
}
