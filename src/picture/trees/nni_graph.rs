//! Draws tree space: the whole NNI graph for a few disks, or a list of the next moves for more.

use super::strata_map;
use std::sync::LazyLock;

use crate::control::Mode;
use crate::picture::{Align, Moment, Picture, Point, Rect, font, point, status};
use crate::tree::{Move, NniLaw, Tree};
use crate::wording;

/// The largest number of disks whose NNI graph is drawn. Five disks have 105 trees, and six have
/// 945.
const MAX_GRAPH_DISKS: usize = 5;

/// The NNI graph: all trees on some number of disks, adjacent if they are one move apart.
struct NniGraph {
    trees: Vec<Tree>,
    neighbours: Vec<Vec<usize>>,
}

static GRAPHS: LazyLock<Vec<NniGraph>> =
    LazyLock::new(|| (1..=MAX_GRAPH_DISKS).map(NniGraph::new).collect());

impl NniGraph {
    fn new(disks: usize) -> Self {
        let mut graph = Self { trees: Tree::all(disks).collect(), neighbours: Vec::new() };
        let around =
            |tree: &Tree| tree.neighbours().iter().filter_map(|next| graph.find(next)).collect();
        graph.neighbours = graph.trees.iter().map(around).collect();
        graph
    }

    fn find(&self, tree: &Tree) -> Option<usize> {
        self.trees.iter().position(|known| known == tree)
    }

    /// Lays out the graph with one column per distance to the goal tree, which is on the right.
    /// Each tree is placed near its neighbours in the next column.
    fn positions(&self, goal: &Tree, rect: Rect) -> Vec<Point> {
        let moves = Vec::from_iter(self.trees.iter().map(|tree| tree.distance(goal)));
        let max_moves = moves.iter().copied().max().unwrap_or(0);
        let mut positions = vec![rect.center(); moves.len()];
        for column in 0..=max_moves {
            let neighbour_height = |tree: usize| {
                let nearer = self.neighbours[tree].iter().filter(|&&other| moves[other] < column);
                nearer.clone().map(|&other| positions[other].y).sum::<f64>()
                    / nearer.count().max(1) as f64
            };
            let mut members = Vec::from_iter(
                (0..moves.len())
                    .filter(|&tree| moves[tree] == column)
                    .map(|tree| (neighbour_height(tree), tree)),
            );
            members.sort_by(|a, b| a.0.total_cmp(&b.0));
            for (row, &(_, tree)) in members.iter().enumerate() {
                let down = (row as f64 + 0.5) / members.len() as f64;
                // Curve each column slightly, so that edges within it do not pass through its
                // nodes.
                let bow = (down - 0.5).powi(2) * 0.9;
                positions[tree] =
                    rect.at(1.0 - (column as f64 - bow) / max_moves.max(1) as f64, down);
            }
        }
        positions
    }
}

/// The next moves, at most `max_moves`, each with the tree that it starts from.
fn route(moment: &Moment<'_>, max_moves: usize) -> Vec<(Tree, Move)> {
    let (strategy_state, mut law) = (moment.run.strategy_state(), NniLaw::default());
    let first = strategy_state.lead().map(|step| (strategy_state.tree.clone(), step));
    let next = |(tree, step): &(Tree, Move)| {
        let tree = tree.after(*step);
        let step = *law.allowed(&tree, strategy_state.goal_tree).first()?;
        Some((tree, step))
    };
    std::iter::successors(first, next).take(max_moves).collect()
}

pub(crate) fn draw(picture: &mut Picture, moment: &Moment<'_>, rect: Rect) {
    let title = |picture: &mut Picture, text: &str| {
        picture.text(
            rect.at(0.0, 0.0) + point(0.0, 8.0),
            Align::Left,
            12.0,
            moment.theme.text,
            text,
        )
    };
    match GRAPHS.get(moment.count() - 1) {
        Some(graph) if moment.count() == 3 => {
            let split = rect.at(0.0, 0.8).y;
            title(picture, "Strata: the third disk relative to the other two");
            strata_map::draw(picture, moment, Rect { top: rect.top + 20.0, bottom: split, ..rect });
            draw_graph(picture, moment, graph, Rect { top: split + 4.0, ..rect });
        }
        Some(graph) => {
            match graph.trees.len() {
                1 => title(picture, "So few disks have only one tree"),
                count if !moment.look.layers.shows_moves() => {
                    title(picture, &format!("All {count} trees"))
                }
                count => title(picture, &format!("All {count} trees, joined by moves")),
            }
            draw_graph(picture, moment, graph, rect.inset([0.0, 20.0, 0.0, 0.0]));
        }
        None => draw_route(picture, moment, rect),
    }
}

fn draw_graph(picture: &mut Picture, moment: &Moment<'_>, graph: &NniGraph, rect: Rect) {
    let (theme, run, history) = (moment.theme, moment.run, moment.player.history());
    let positions = graph.positions(run.goal_tree(), rect.inset([10.0, 2.0, 10.0, 22.0]));
    let position = |tree: &Tree| graph.find(tree).map(|index| positions[index]);
    let few = positions.len() <= 15;
    for (index, neighbours) in graph.neighbours.iter().enumerate() {
        for &other in neighbours.iter().filter(|&&other| other < index) {
            picture.line(
                [positions[index], positions[other]],
                theme.line.faded(if few { 0.3 } else { 0.11 }).pen(1.0),
            );
        }
    }
    positions.iter().for_each(|&at| picture.dot(at, if few { 3.5 } else { 1.8 }, theme.muted));
    let marks = history.marks_around(run.ticks()).0;
    let recent = &marks[marks.len().saturating_sub(12)..];
    let start = history.first_tree().filter(|_| recent.len() == marks.len());
    let taken = start
        .into_iter()
        .chain(recent.iter().filter_map(|mark| mark.detail.as_ref().map(|detail| &detail.1)));
    let taken = Vec::from_iter(taken.chain([run.tree()]).filter_map(position));
    picture.line(taken.iter().copied(), theme.accent.pen(2.2));
    taken.iter().for_each(|&at| picture.dot(at, 3.5, theme.accent));
    let ahead = route(moment, if moment.look.layers.shows_moves() { usize::MAX } else { 0 });
    picture.line(
        ahead.iter().map(|(tree, _)| tree).chain([run.goal_tree()]).filter_map(position),
        theme.text.pen(1.5).dashed(4.0),
    );
    position(run.goal_tree())
        .into_iter()
        .for_each(|at| picture.ring(at, 8.0, theme.mode(Mode::Attract).pen(2.0)));
    position(run.tree()).into_iter().for_each(|at| picture.dot(at, 5.5, theme.text));
    let legend = [
        (theme.accent, "trees visited"),
        (theme.text, "current tree"),
        (theme.mode(Mode::Attract), "goal tree"),
    ];
    picture.legend(point(rect.left, rect.bottom - 8.0), theme.muted, &legend);
}

fn draw_route(picture: &mut Picture, moment: &Moment<'_>, rect: Rect) {
    const ROW_HEIGHT: f64 = 19.0;
    let (theme, plan) = (moment.theme, moment.run.strategy_state().plan);
    let left = plan.map_or(0, |plan| plan.moves_left);
    let mut at = rect.at(0.0, 0.0) + point(0.0, 8.0);
    let title = match left {
        _ if plan.is_none() => "No route: the tree only follows the disks".to_owned(),
        0 => "No move is left".to_owned(),
        _ => format!("The route ahead: {}", wording::count(left, "move")),
    };
    picture.text(at, Align::Left, 12.0, theme.text, &title);
    let route = route(moment, ((rect.height() / ROW_HEIGHT) as usize).saturating_sub(2));
    for (index, (tree, step)) in route.iter().enumerate() {
        at += point(0.0, ROW_HEIGHT);
        let color = if index == 0 { theme.accent } else { theme.muted };
        picture.line(
            [at + point(4.0, -ROW_HEIGHT / 2.0), at + point(4.0, ROW_HEIGHT / 2.0)],
            theme.border.pen(1.5),
        );
        picture.dot(at + point(4.0, 0.0), 3.5, color);
        let text = font::fitted(
            &status::describe(moment, tree, step.triplet()),
            11.0,
            rect.width() - 16.0,
        );
        picture.text(at + point(15.0, 0.0), Align::Left, 11.0, color, &text);
    }
    if left > route.len() {
        picture.text(
            at + point(15.0, ROW_HEIGHT),
            Align::Left,
            11.0,
            theme.muted,
            &format!("and {} more", left - route.len()),
        );
    }
}
