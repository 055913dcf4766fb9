//! Figures for publication. Each summarises a run from its start up to a given time.

use super::panes;
use crate::picture::camera::ViewBounds;
use crate::picture::canvas::{self, Marks};
use crate::picture::plots::{self, Plot, space_time};
use crate::picture::trees::{Dendrogram, TreeLayout};
use crate::picture::{Align, Moment, Picture, Projection, Rect, Side, Size, font, point};
use crate::scene::{Layer, Layers, View};
use crate::tick::seconds;
use crate::tree::Tree;
use crate::wording::Named;

/// The default size of a figure.
pub(crate) const SIZE: Size = Size { width: 1600, height: 1000 };

/// The kinds of figure, as chosen by `hiernav figure --view`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Figure {
    /// A single video frame.
    Moment,
    Trajectories,
    Trees,
    Distances,
    SpaceTime,
    /// Trajectories, trees, distances and space-time curves, arranged as in the paper.
    Panels,
    /// Speed and acceleration over time.
    Motion,
}

impl Named for Figure {
    const KIND: &'static str = "view";
    const ALL: &'static [Self] = &[
        Self::Moment,
        Self::Trajectories,
        Self::Trees,
        Self::Distances,
        Self::SpaceTime,
        Self::Panels,
        Self::Motion,
    ];
}

impl Figure {
    /// The layers for a figure of complete paths. If few controllers were used, the paths are
    /// coloured by controller, as in the paper.
    pub(crate) fn path_layers(moment: &Moment<'_>) -> Layers {
        let controllers = moment.player.history().controller_at(moment.run.ticks()) + 1;
        let uses_trees =
            moment.run.strategy().profile().follows_field && moment.comparisons.is_empty();
        Layers::from_iter([Layer::Goals, Layer::Labels, Layer::Paths])
            .with(Layer::Transitions, uses_trees && controllers <= 60)
            .with(Layer::ByController, uses_trees && (2..=8).contains(&controllers))
    }
}

/// Draws any figure except [`Figure::Moment`], which is drawn as a video frame.
pub(crate) fn draw(picture: &mut Picture, moment: &Moment<'_>, figure: Figure, rect: Rect) {
    let view = ViewBounds::of(moment).fit();
    if moment.comparisons.is_empty() {
        return draw_one(picture, moment, figure, view, rect);
    }
    let cells = panes::cells(moment, rect);
    panes::each(picture, moment, cells.iter().copied(), |part, pane, index| {
        draw_one(part, pane, figure, view, cells[index])
    });
}

fn draw_one(picture: &mut Picture, moment: &Moment<'_>, figure: Figure, view: View, rect: Rect) {
    match figure {
        Figure::Moment | Figure::Trajectories => trajectories(picture, moment, view, rect),
        Figure::Trees => tree_sequence(picture, moment, rect.inset([14.0; 4])),
        Figure::Distances => {
            _ = plots::draw(
                picture,
                moment,
                rect.inset([12.0; 4]),
                Plot::Distances,
                moment.run.ticks(),
            )
        }
        Figure::Motion => {
            for (row, plot) in [Plot::Speed, Plot::Acceleration].into_iter().enumerate() {
                plots::draw(
                    picture,
                    moment,
                    rect.inset([12.0; 4]).cell(row, 1, 2),
                    plot,
                    moment.run.ticks(),
                );
            }
        }
        Figure::SpaceTime => space_time::draw(picture, moment, rect.inset([12.0; 4])),
        Figure::Panels => {
            let panels = [
                ("(a)", Figure::Trees),
                ("(b)", Figure::Trajectories),
                ("(c)", Figure::SpaceTime),
                ("(d)", Figure::Distances),
            ];
            for (index, (letter, figure)) in panels.into_iter().enumerate() {
                let cell = rect.cell(index, 2, 2);
                draw_one(picture, moment, figure, view, cell.inset([24.0, 4.0, 0.0, 0.0]));
                picture.text(
                    point(cell.left + 10.0, cell.top + 26.0),
                    Align::Left,
                    15.0,
                    moment.theme.text,
                    letter,
                );
            }
        }
    }
}

fn trajectories(picture: &mut Picture, moment: &Moment<'_>, view: View, rect: Rect) {
    let axes = moment.look.space.axes;
    let area = if axes.is_some() { rect.inset(canvas::scale::BORDER) } else { rect };
    let view = Projection::new(view, area);
    canvas::draw(picture, moment, view, Marks { paths_on_top: true, ..Marks::default() });
    match axes {
        Some(shown) => canvas::scale::axes(picture, moment, view, shown),
        None => canvas::scale::bar(picture, moment, view, rect),
    }
}

/// Draws the tree of each controller that was used, or an evenly spaced sample if there are many.
fn tree_sequence(picture: &mut Picture, moment: &Moment<'_>, rect: Rect) {
    let (history, now) = (moment.player.history(), moment.run.ticks());
    let max_trees = if moment.count() <= 8 { 24 } else { 8 };
    let marks = history.marks_around(now).0;
    let mut starts = Vec::from_iter(
        [(0, 0, 0)]
            .into_iter()
            .chain(marks.iter().map(|mark| (mark.tick, mark.controller, mark.transitions))),
    );
    starts.dedup_by_key(|start| start.0);
    let count = starts.len().min(max_trees);
    let chosen =
        Vec::from_iter((0..count).map(|k| starts[k * (starts.len() - 1) / (count - 1).max(1)]));
    let trees: Vec<Tree> = moment.player.trees_at(chosen.iter().map(|start| start.0));

    let rows = ((count as f64 * rect.height() / rect.width() * 0.9).sqrt().round() as usize).max(1);
    let columns = count.div_ceil(rows);
    for (index, (&(tick, controller, transitions), tree)) in chosen.iter().zip(&trees).enumerate() {
        let cell = rect.cell(index, columns, rows);
        let card = Rect::around(
            cell.center(),
            (cell.width() - 22.0).min(300.0),
            (cell.height() - 12.0).min(60.0 + 40.0 * moment.count() as f64),
        );
        let color = moment.theme.controller(controller);
        picture.fill(card, 8.0, color.faded(0.1));
        let top = point(card.left + 11.0, card.top + 15.0);
        let (name, time) = (format!("Tree {}", transitions + 1), format!("{:.2} s", seconds(tick)));
        picture.text(top, Align::Left, 13.0, color, &name);
        if font::width(&name, 13.0) + font::width(&time, 11.0) + 26.0 < card.width() {
            picture.text(
                point(card.right - 9.0, top.y),
                Align::Right,
                11.0,
                moment.theme.muted,
                &time,
            );
        }
        let layout = TreeLayout::new(tree, moment.run.goal_tree());
        let dendrogram =
            Dendrogram::new(moment, &layout, card.inset([14.0, 29.0, 10.0, 7.0]), Side::Current);
        dendrogram.branches(picture, |_| true);
        dendrogram.leaves(picture);
        if index + 1 < count && (index + 1) % columns != 0 {
            let between = cell.at(1.0, 0.5);
            picture.arrow(
                between - point(7.0, 0.0),
                between + point(7.0, 0.0),
                moment.theme.muted.pen(1.3),
            );
        }
    }
}
