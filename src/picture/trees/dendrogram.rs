//! Draws one cluster tree as a dendrogram.

use super::TreeLayout;
use crate::geometry::VectorExt;
use crate::picture::{
    Align, Color, Focus, Moment, Pen, Pickable, Picture, Point, Rect, Side, font, point,
};
use crate::tree::{Cluster, Disk};

/// The minimum row height, in pixels, at which leaves are labelled.
const MIN_LABELLED_ROW: f64 = 13.0;

/// A tree drawn horizontally, with its root on the left. The goal tree is mirrored.
pub(in crate::picture) struct Dendrogram<'a> {
    pub(super) moment: &'a Moment<'a>,
    pub(super) layout: &'a TreeLayout,
    rect: Rect,
    side: Side,
    /// The height of each leaf's row, in pixels.
    pub(super) row: f64,
    /// The width and height of a leaf's marker, in pixels.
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
        if row >= MIN_LABELLED_ROW {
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

    fn screen(&self, position: Point) -> Point {
        let across = position.x * (1.0 - self.leaf.x / 2.0 / self.rect.width());
        self.rect.at(if self.side == Side::Current { across } else { 1.0 - across }, position.y)
    }

    pub(super) fn node(&self, cluster: Cluster) -> Point {
        self.screen(self.layout.nodes[cluster])
    }

    /// The total height of a cluster's rows.
    fn cluster_height(&self, cluster: Cluster) -> f64 {
        self.row * self.layout.tree.size(cluster) as f64
    }

    fn target(&self, cluster: Cluster) -> Pickable {
        Pickable::Node(Focus { side: self.side, cluster })
    }

    /// Draws the branch to a cluster: vertically from its parent, then horizontally to its node.
    /// The branch of a collapsed cluster extends to the leaves. Returns the horizontal part.
    fn branch(&self, picture: &mut Picture, cluster: Cluster, pen: Pen) -> [Point; 2] {
        let position = self.layout.nodes[cluster];
        let to =
            self.screen(if self.is_expanded(cluster) { position } else { point(1.0, position.y) });
        let from = self.screen(self.layout.anchor(cluster));
        let corner = point(from.x, to.y);
        let rounding = (from.y - to.y).abs().min((from.x - to.x).abs()).min(7.0);
        let [before, after] = [from, to].map(|end| {
            corner + (end - corner).direction(0.0).unwrap_or_else(Point::zeros) * rounding
        });
        let bend = |fraction: f64| {
            before.toward(corner, fraction).toward(corner.toward(after, fraction), fraction)
        };
        match self.row >= MIN_LABELLED_ROW {
            true => picture.line([from, before, bend(0.33), bend(0.67), after, to], pen),
            false => picture.line([from, corner, to], pen),
        }
        [corner, to]
    }

    /// Whether a cluster is tall enough for its children to be drawn.
    fn is_expanded(&self, cluster: Cluster) -> bool {
        self.cluster_height(cluster) >= 11.0
    }

    /// Draws all branches. `shared` tells whether the other tree has a cluster too.
    pub(in crate::picture) fn branches(
        &self,
        picture: &mut Picture,
        shared: impl Fn(Cluster) -> bool,
    ) {
        let (tree, theme) = (&self.layout.tree, self.moment.theme);
        let (width, highlighted) =
            ((0.12 * self.row).clamp(1.0, 1.6), self.moment.highlighted_cluster(self.side));
        for cluster in tree
            .top_down()
            .filter(|&cluster| self.is_expanded(cluster))
            .flat_map(|cluster| tree.children(cluster))
        {
            let pen = match shared(cluster) {
                _ if highlighted.is_some_and(|highlighted| tree.contains(highlighted, cluster)) => {
                    theme.accent.pen(width + 0.6)
                }
                true => theme.line.faded(0.9).pen(width),
                false if self.row >= MIN_LABELLED_ROW => theme.line.faded(0.7).pen(1.3).dashed(3.0),
                false => theme.line.faded(0.35).pen(width),
            };
            let ends = self.branch(picture, cluster, pen);
            picture.hit(
                ends,
                (self.cluster_height(cluster) / 2.0).clamp(2.0, 6.0),
                self.target(cluster),
            );
        }
    }

    /// Draws the internal nodes, coloured by control mode, and highlights the branches of the
    /// current moves.
    pub(super) fn nodes(&self, picture: &mut Picture) {
        let (theme, strategy_state) = (self.moment.theme, self.moment.run.strategy_state());
        let radius = (0.25 * self.row).clamp(2.2, 4.5);
        let (is_current, layers) = (self.side == Side::Current, self.moment.look.layers);
        for shown in self.moment.moves.iter().filter(|_| is_current) {
            if self.is_expanded(shown.whole(self.moment.run.tree())) {
                for (cluster, color) in shown.triplet.into_iter().zip(theme.triplet) {
                    self.branch(picture, cluster, color.pen((0.2 * self.row).clamp(1.4, 3.0)));
                }
            }
        }
        for cluster in
            self.layout.tree.top_down().filter(|&cluster| self.cluster_height(cluster) >= 20.0)
        {
            let color = match strategy_state.plan.filter(|_| is_current && layers.shows_modes()) {
                Some(plan) => theme.mode(plan.policy.modes[cluster]),
                None => theme.line,
            };
            picture.dot(self.node(cluster), radius, color);
            picture.hit([self.node(cluster); 2], radius + 5.0, self.target(cluster));
        }
    }

    /// Draws the letters A, B and C on the branches of the leading move.
    pub(super) fn badges(&self, picture: &mut Picture) {
        let Some(shown) = self.moment.moves.first().filter(|_| self.row >= 17.0) else {
            return;
        };
        for ((cluster, color), letter) in
            shown.triplet.into_iter().zip(self.moment.theme.triplet).zip(["A", "B", "C"])
        {
            let at = point(self.screen(self.layout.anchor(cluster)).x + 1.0, self.node(cluster).y);
            picture.fill(Rect::around(at, 12.0, 12.0), 3.0, color);
            picture.text(at, Align::Center, 10.0, color.ink(), letter);
        }
    }

    pub(in crate::picture) fn leaves(&self, picture: &mut Picture) {
        let (moment, tree) = (self.moment, &self.layout.tree);
        // If rows are under two pixels high, draw only a sample of the leaves.
        let every = (2.0 / self.row).ceil();
        for &disk in tree.members(tree.root()).iter().step_by(every as usize) {
            let (at, color): (Point, Color) = (self.node(disk.leaf()), moment.color(disk));
            if self.row >= MIN_LABELLED_ROW {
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
