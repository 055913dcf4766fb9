//! The current tree facing the goal tree, with the coming moves marked.

use super::tree_layout::TreeLayout;
use super::{Align, Color, Focus, Moment, Pen, Picture, Point, Rect, Side, Target, font, point};
use crate::control::Mode;
use crate::geometry::VectorExt;
use crate::sim::Simulation;
use crate::tree::{Cluster, Disk};

/// Rows lower than this have no room for labels.
const LABELLED_ROW: f64 = 13.0;

/// The layouts of the current tree and the goal tree.
pub(crate) struct TreePair([TreeLayout; 2]);

impl TreePair {
    pub(crate) fn new(run: &Simulation) -> Self {
        Self([run.tree(), run.goal_tree()].map(|tree| TreeLayout::new(tree, run.goal_tree())))
    }

    /// Catches up with the run's trees, as it must before it is drawn. Returns whether it still moves.
    pub(crate) fn follow(&mut self, run: &Simulation, seconds: f64) -> bool {
        let [current, goal] = &mut self.0;
        current.follow(run.tree(), run.goal_tree(), seconds)
            | goal.follow(run.goal_tree(), run.goal_tree(), seconds)
    }

    pub(crate) fn draw(&self, picture: &mut Picture, moment: &Moment<'_>, rect: Rect) {
        let theme = moment.theme;
        picture.text(
            point(rect.left, rect.top + 9.0),
            Align::Left,
            13.0,
            theme.text,
            "Current tree",
        );
        picture.text(
            point(rect.right, rect.top + 9.0),
            Align::Right,
            13.0,
            theme.text,
            "Goal tree",
        );
        let room = rect.inset([6.0, 26.0, 6.0, 42.0]);
        let body = Rect::around(
            room.center(),
            room.width(),
            room.height().min(52.0 * moment.count() as f64),
        );
        let half = |side: Side| {
            let gap = body.width() * 0.57;
            let rect = body.inset(if side == Side::Current {
                [0.0, 0.0, gap, 0.0]
            } else {
                [gap, 0.0, 0.0, 0.0]
            });
            Dendrogram::new(moment, &self.0[side as usize], rect, side)
        };
        let [current, goal] = [Side::Current, Side::Goal].map(half);
        links(picture, &current, &goal);
        for (tree, other) in [(&current, &goal), (&goal, &current)] {
            let twins = tree.layout.tree.twins_in(&other.layout.tree);
            tree.stems(picture, |cluster| twins[cluster].is_some());
            tree.nodes(picture);
            tree.leaves(picture);
        }
        current.badges(picture);
        legend(picture, moment, point(rect.left, rect.bottom - 25.0));
    }
}

fn legend(picture: &mut Picture, moment: &Moment<'_>, at: Point) {
    let theme = moment.theme;
    let modes =
        [(Mode::Attract, "attract"), (Mode::Separate, "separate"), (Mode::Preserve, "preserve")];
    if moment.run.outlook().plan.is_some() {
        picture.legend(at, theme.muted, &modes.map(|(mode, name)| (theme.mode(mode), name)));
    }
    let mut at = at + point(0.0, 17.0);
    for (pen, meaning) in [
        (theme.line.pen(1.6), "in both trees"),
        (theme.line.faded(0.7).pen(1.3).dashed(3.0), "in one only"),
    ] {
        picture.line([at, at + point(15.0, 0.0)], pen);
        picture.text(at + point(20.0, 0.0), Align::Left, 11.0, theme.muted, meaning);
        at += point(32.0 + font::width(meaning, 11.0), 0.0);
    }
}

/// A curve from each leaf to its place in the goal tree. They run straight once the trees match.
fn links(picture: &mut Picture, current: &Dendrogram<'_>, goal: &Dendrogram<'_>) {
    let moment = current.moment;
    let clear = point(current.leaf.x / 2.0 + 2.0, 0.0);
    for disk in moment.disks().step_by(moment.count().div_ceil(32)) {
        let (from, to) = (current.node(disk.leaf()) + clear, goal.node(disk.leaf()) - clear);
        let along = |share: f64| {
            point(from.toward(to, share).x, from.toward(to, share * share * (3.0 - 2.0 * share)).y)
        };
        let pen = moment.color(disk).faded(0.5).pen((0.09 * current.row).clamp(0.8, 1.6));
        picture.line((0..=8).map(|k| along(f64::from(k) / 8.0)), pen);
    }
}

/// One tree on its side. The goal's is mirrored, with its root on the right.
pub(super) struct Dendrogram<'a> {
    moment: &'a Moment<'a>,
    layout: &'a TreeLayout,
    rect: Rect,
    side: Side,
    /// The height that each leaf has.
    row: f64,
    /// The size of a leaf's mark.
    leaf: Point,
}

impl<'a> Dendrogram<'a> {
    pub(super) fn new(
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
                .cast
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

    fn node(&self, cluster: Cluster) -> Point {
        self.screen(self.layout.nodes[cluster])
    }

    /// The height that a cluster's leaves take.
    fn room(&self, cluster: Cluster) -> f64 {
        self.row * self.layout.tree.size(cluster) as f64
    }

    fn target(&self, cluster: Cluster) -> Target {
        Target::Node(Focus { side: self.side, cluster })
    }

    /// Down from the anchor, round a corner, and across to the node. A cluster too small to be
    /// opened runs on to the leaves.
    fn stem(&self, picture: &mut Picture, cluster: Cluster, pen: Pen) -> [Point; 2] {
        let place = self.layout.nodes[cluster];
        let to = self.screen(if self.is_open(cluster) { place } else { point(1.0, place.y) });
        let from = self.screen(self.layout.anchors[cluster]);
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

    pub(super) fn stems(&self, picture: &mut Picture, shared: impl Fn(Cluster) -> bool) {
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
    fn nodes(&self, picture: &mut Picture) {
        let (theme, outlook) = (self.moment.theme, self.moment.run.outlook());
        let radius = (0.25 * self.row).clamp(2.2, 4.5);
        if self.side == Side::Current {
            for step in outlook.moves().iter().filter(|step| self.is_open(step.parent)) {
                for (cluster, color) in step.triplet().into_iter().zip(theme.triplet) {
                    self.stem(picture, cluster, color.pen((0.2 * self.row).clamp(1.4, 3.0)));
                }
            }
        }
        for cluster in self.layout.tree.top_down().filter(|&cluster| self.room(cluster) >= 20.0) {
            let color = match outlook.plan.filter(|_| self.side == Side::Current) {
                Some(plan) => theme.mode(plan.policy.modes[cluster]),
                None => theme.line,
            };
            picture.dot(self.node(cluster), radius, color);
            picture.hit([self.node(cluster); 2], radius + 5.0, self.target(cluster));
        }
    }

    /// The letters A, B and C on the stems of the leading move.
    fn badges(&self, picture: &mut Picture) {
        let Some(step) = self.moment.run.outlook().lead().filter(|_| self.row >= 17.0) else {
            return;
        };
        for ((cluster, color), letter) in
            step.triplet().into_iter().zip(self.moment.theme.triplet).zip(["A", "B", "C"])
        {
            let at = point(self.screen(self.layout.anchors[cluster]).x + 1.0, self.node(cluster).y);
            picture.fill(Rect::around(at, 12.0, 12.0), 3.0, color);
            picture.text(at, Align::Center, 10.0, color.ink(), letter);
        }
    }

    pub(super) fn leaves(&self, picture: &mut Picture) {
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
            &font::abridged(&self.moment.cast.labels[disk], size, self.leaf.x - 4.0),
        );
    }
}

fn label_size(height: f64) -> f64 {
    (0.6 * height).clamp(9.0, 12.0).floor()
}
