//! Draws the current tree facing the goal tree, with the next moves marked.

use super::{Dendrogram, TreeLayout};
use crate::control::Mode;
use crate::geometry::VectorExt;
use crate::picture::{Align, Moment, Picture, Point, Rect, Side, font, point};
use crate::sim::Simulation;

/// The layouts of the current tree and the goal tree.
pub(crate) struct TreePair {
    layouts: [TreeLayout; 2],
    is_moving: [bool; 2],
}

impl TreePair {
    pub(crate) fn new(run: &Simulation) -> Self {
        let layouts =
            [run.tree(), run.goal_tree()].map(|tree| TreeLayout::new(tree, run.goal_tree()));
        Self { layouts, is_moving: [false; 2] }
    }

    /// Advances the animation toward the run's trees. Call it before each `draw`. Returns whether
    /// it is still moving.
    pub(crate) fn follow(&mut self, run: &Simulation, seconds: f64) -> bool {
        let is_new_goal = !self.layouts[1].tree.is_copy_of(run.goal_tree());
        for ((layout, is_moving), tree) in
            self.layouts.iter_mut().zip(&mut self.is_moving).zip([run.tree(), run.goal_tree()])
        {
            if *is_moving || is_new_goal || !layout.tree.is_copy_of(tree) {
                *is_moving = layout.follow(tree, run.goal_tree(), seconds);
            }
        }
        self.is_moving.contains(&true)
    }

    pub(crate) fn draw(&self, picture: &mut Picture, moment: &Moment<'_>, rect: Rect) {
        let theme = moment.theme;
        let title = match moment.comparisons.is_empty() {
            true => "Current tree".to_owned(),
            false => format!("Current tree ({})", moment.run.strategy()),
        };
        picture.text(point(rect.left, rect.top + 9.0), Align::Left, 13.0, theme.text, &title);
        picture.text(
            point(rect.right, rect.top + 9.0),
            Align::Right,
            13.0,
            theme.text,
            "Goal tree",
        );
        let area = rect.inset([6.0, 26.0, 6.0, 42.0]);
        let body = Rect::around(
            area.center(),
            area.width(),
            area.height().min(52.0 * moment.count() as f64),
        );
        let half = |side: Side| {
            let gap = body.width() * 0.57;
            let rect = body.inset(if side == Side::Current {
                [0.0, 0.0, gap, 0.0]
            } else {
                [gap, 0.0, 0.0, 0.0]
            });
            Dendrogram::new(moment, &self.layouts[side as usize], rect, side)
        };
        let [current, goal] = [Side::Current, Side::Goal].map(half);
        links(picture, &current, &goal);
        for (tree, other) in [(&current, &goal), (&goal, &current)] {
            tree.branches(picture, |cluster| {
                other.layout.tree.has(tree.layout.tree.members(cluster))
            });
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
    if moment.run.strategy_state().plan.is_some() && moment.look.layers.shows_modes() {
        picture.legend(at, theme.muted, &modes.map(|(mode, name)| (theme.mode(mode), name)));
    }
    let mut at = at + point(0.0, 17.0);
    for (pen, label) in [
        (theme.line.pen(1.6), "in both trees"),
        (theme.line.faded(0.7).pen(1.3).dashed(3.0), "in one only"),
    ] {
        picture.line([at, at + point(15.0, 0.0)], pen);
        picture.text(at + point(20.0, 0.0), Align::Left, 11.0, theme.muted, label);
        at += point(32.0 + font::width(label, 11.0), 0.0);
    }
}

/// Draws a curve from each leaf to the same leaf of the goal tree. The curves are straight once the
/// trees match.
fn links(picture: &mut Picture, current: &Dendrogram<'_>, goal: &Dendrogram<'_>) {
    let moment = current.moment;
    let clear = point(current.leaf.x / 2.0 + 2.0, 0.0);
    for disk in moment.disks().step_by(moment.count().div_ceil(32)) {
        let (from, to) = (current.node(disk.leaf()) + clear, goal.node(disk.leaf()) - clear);
        let along = |fraction: f64| {
            point(
                from.toward(to, fraction).x,
                from.toward(to, fraction * fraction * (3.0 - 2.0 * fraction)).y,
            )
        };
        let pen = moment.color(disk).faded(0.5).pen((0.09 * current.row).clamp(0.8, 1.6));
        picture.line((0..=8).map(|k| along(f64::from(k) / 8.0)), pen);
    }
}
