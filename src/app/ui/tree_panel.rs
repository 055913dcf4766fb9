//! The right panel, which shows the current tree and the goal tree. The user edits the goal tree by
//! dragging a subtree or by typing it in Newick notation.

use bevy::prelude::{App, Commands, On, ResMut, Resource};
use bevy_egui::egui::{self, CursorIcon, Key, Sense, TextEdit, Ui};

use super::paint;
use super::pointer::{self, PointerEvent};
use super::test_tags::{Tagged, tag_area};
use crate::app::editing::{Selection, SelectionTarget};
use crate::app::frame_pacing::KeepDrawing;
use crate::app::notice::ShowError;
use crate::app::requests::{EditRequest, ViewRequest};
use crate::app::view::{CancelDrag, SceneOpened};
use crate::picture::trees::TreePair;
use crate::picture::{Focus, Moment, Pickable, Picture, Point, Side};
use crate::scene::Scene;
use crate::sim::Simulation;
use crate::tree::{Cluster, Tree};

/// With more disks the Newick field starts empty, because the text would be too long to be useful.
const MAX_NEWICK_DISKS: usize = 64;

#[derive(Resource, Default)]
pub(super) struct TreePanel {
    trees: Option<TreePair>,
    /// The subtree of the goal tree that is being dragged.
    grafting: Option<Cluster>,
    newick: String,
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<TreePanel>()
        .add_observer(|_: On<CancelDrag>, mut panel: ResMut<TreePanel>| panel.grafting = None)
        .add_observer(|_: On<SceneOpened>, mut panel: ResMut<TreePanel>| panel.trees = None);
}

pub(super) fn show(
    ui: &mut Ui,
    moment: &Moment<'_>,
    seconds: f64,
    panel: &mut TreePanel,
    out: &mut Commands,
) {
    let area = ui.available_rect_before_wrap();
    ui.allocate_rect(area, Sense::CLICK | Sense::DRAG).tag("trees");
    let trees = panel.trees.get_or_insert_with(|| TreePair::new(moment.run));
    if trees.follow(moment.run, seconds) {
        out.trigger(KeepDrawing);
    }
    let mut picture = Picture::default();
    trees.draw(&mut picture, moment, paint::to_rect(area).inset([0.0, 0.0, 0.0, 4.0]));
    let area = area.expand(6.0);
    handle_pointer(ui, moment, &mut panel.grafting, &mut picture, area, out);
    paint::paint(ui, area, &picture);
    for hit in picture.hits.iter().filter(|_| moment.count() <= 16) {
        if let Pickable::Node(Focus { side, cluster }) = hit.target {
            let spot = egui::Rect::from_pos(paint::position(hit.ends[1]));
            tag_area(ui.ctx(), format_args!("{side:?} node {}", cluster.index() + 1), spot);
        }
    }
}

fn node_at(picture: &Picture, at: Point) -> Option<Focus> {
    let Pickable::Node(focus) = picture.pick(at, |_| true)? else { return None };
    Some(focus)
}

/// The goal tree after dropping the subtree `moved` at a point, and the node that becomes its
/// sibling.
fn dropped(
    moment: &Moment<'_>,
    picture: &Picture,
    moved: Cluster,
    at: Point,
) -> Option<(Tree, Focus)> {
    let beside = node_at(picture, at).filter(|focus| focus.side == Side::Goal)?;
    Some((moment.run.goal_tree().regrafted(moved, beside.cluster)?, beside))
}

fn handle_pointer(
    ui: &Ui,
    moment: &Moment<'_>,
    grafting: &mut Option<Cluster>,
    picture: &mut Picture,
    area: egui::Rect,
    out: &mut Commands,
) {
    for event in pointer::events(ui.ctx(), area) {
        match event {
            PointerEvent::Press(at, ..) => {
                let Some(Focus { side, cluster }) = node_at(picture, at) else { continue };
                let target =
                    if side == Side::Goal { SelectionTarget::Goal } else { SelectionTarget::Disk };
                let disks = moment.tree(side).members(cluster).to_vec();
                out.trigger(EditRequest::Select(Selection::of(target, disks)));
                *grafting = (side == Side::Goal).then_some(cluster);
            }
            PointerEvent::Release(at) => {
                if let Some((tree, _)) =
                    grafting.take().and_then(|moved| dropped(moment, picture, moved, at))
                {
                    out.trigger(EditRequest::Select(Selection::default()));
                    return out.trigger(EditRequest::GoalTree(tree));
                }
            }
            PointerEvent::Move(_) => {}
        }
    }
    let Some(at) = pointer::hover(ui.ctx(), area) else { return };
    if let Some(moved) = *grafting {
        ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
        let (dragged, accent) = (Focus { side: Side::Goal, cluster: moved }, moment.theme.accent);
        let place = |focus: Focus| {
            picture
                .hits
                .iter()
                .rfind(|hit| hit.target == Pickable::Node(focus))
                .map(|hit| hit.ends[1])
        };
        let (from, landing) = (
            place(dragged),
            dropped(moment, picture, moved, at).and_then(|(_, beside)| place(beside)),
        );
        picture.line(from.into_iter().chain([landing.unwrap_or(at)]), accent.pen(1.8).dashed(4.0));
        landing.into_iter().for_each(|landing| picture.ring(landing, 13.0, accent.pen(2.0)));
        out.trigger(ViewRequest::Highlight(dragged));
    } else if let Some(focus) = node_at(picture, at) {
        if focus.side == Side::Goal {
            ui.ctx().set_cursor_icon(CursorIcon::Grab);
        }
        out.trigger(ViewRequest::Highlight(focus));
    }
}

/// The text field that shows and edits the goal tree.
pub(super) fn newick(
    ui: &mut Ui,
    scene: &Scene,
    run: &Simulation,
    panel: &mut TreePanel,
    out: &mut Commands,
) {
    let labels = scene.draft().labels();
    ui.weak("Goal tree, in Newick notation");
    let field = TextEdit::singleline(&mut panel.newick)
        .hint_text("such as ((1,2),3);")
        .desired_width(f32::INFINITY);
    let field = ui.add(field).on_hover_text("Each pair of brackets is a cluster. Type another tree and press Enter, or drag a subtree of the goal tree onto a new sibling.");
    let field = field.tag("newick");
    if field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
        match Tree::parse_labelled(&panel.newick, &labels) {
            Ok(tree) => out.trigger(EditRequest::GoalTree(tree)),
            Err(error) => {
                out.trigger(ShowError(format!(
                    "That is not a valid tree for these disks: {error}."
                )));
                field.request_focus();
            }
        }
    } else if !field.has_focus() {
        let small = labels.len() <= MAX_NEWICK_DISKS;
        panel.newick = if small { run.goal_tree().to_labelled(&labels) } else { String::new() };
    }
}
