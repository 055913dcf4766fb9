//! The right panel: the two trees, and editing the goal tree by dragging or typing.

use bevy_egui::egui::{self, CursorIcon, Key, Panel, Sense, TextEdit, Ui};

use super::pointer::{self, Pointing};
use super::{Workspace, explain, paint};
use crate::app::editing::{Handle, placing};
use crate::picture::trees::TreePair;
use crate::picture::{Focus, Picture, Point, Side, Target};
use crate::sim::Action;
use crate::tree::{Cluster, Tree};

/// Larger trees are not written out in the field, where they would be of no use.
const MOST_WRITTEN: usize = 64;

pub(super) fn show(ui: &mut Ui, space: &mut Workspace<'_>) {
    // The tabs get what a small tree does not need.
    let (whole, rows) = (ui.available_height(), space.session.styles.labels.len() as f32);
    let height = (whole - 110.0 - 40.0 * rows).clamp(0.38 * whole, 0.64 * whole).min(520.0);
    Panel::bottom("explain").frame(Default::default()).show_separator_line(false).show(ui, |ui| {
        newick(ui, space);
        ui.separator();
        explain::show(ui, space, height);
    });
    let area = ui.available_rect_before_wrap();
    space.mark("trees", ui.allocate_rect(area, Sense::CLICK | Sense::DRAG));

    let mut trees = space.viewer.trees.take().unwrap_or_else(|| TreePair::new(space.session.run()));
    let moving = trees.follow(space.session.run(), space.seconds());
    space.pace.keep_up(moving);
    let mut picture = Picture::default();
    trees.draw(&mut picture, &space.moment(), paint::to_rect(area).inset([0.0, 0.0, 0.0, 4.0]));
    space.viewer.trees = Some(trees);

    let area = area.expand(6.0);
    if !space.filing.is_open() && !space.forms.help {
        follow(ui, space, &mut picture, area);
    }
    paint::paint(ui, area, &picture);
    for hit in picture.hits.iter().filter(|_| space.session.styles.labels.len() <= 16) {
        if let Target::Node(Focus { side, cluster }) = hit.target {
            let spot = egui::Rect::from_pos(paint::position(hit.ends[1]));
            space.landmarks.0.insert(format!("{side:?} node {}", cluster.index() + 1), spot);
        }
    }
}

fn node_at(picture: &Picture, at: Point) -> Option<Focus> {
    let Target::Node(focus) = picture.pick(at, |_| true)? else { return None };
    Some(focus)
}

/// The goal tree after dropping `moved` at a point, and the node that it would join.
fn dropped(
    space: &Workspace<'_>,
    picture: &Picture,
    moved: Cluster,
    at: Point,
) -> Option<(Tree, Focus)> {
    let beside = node_at(picture, at).filter(|focus| focus.side == Side::Goal)?;
    Some((space.session.run().goal_tree().regrafted(moved, beside.cluster)?, beside))
}

fn follow(ui: &Ui, space: &mut Workspace<'_>, picture: &mut Picture, area: egui::Rect) {
    for event in pointer::events(ui, area) {
        match event {
            Pointing::Press(at, ..) => {
                let Some(Focus { side, cluster }) = node_at(picture, at) else { continue };
                space.selection.disks = space.moment().tree(side).members(cluster).to_vec();
                space.selection.handle =
                    if side == Side::Goal { Handle::Goal } else { Handle::Disk };
                space.viewer.grafting = (side == Side::Goal).then_some(cluster);
            }
            Pointing::Release(at) => {
                if let Some((tree, _)) = space
                    .viewer
                    .grafting
                    .take()
                    .and_then(|moved| dropped(space, picture, moved, at))
                {
                    space.selection.disks.clear();
                    return aim(space, &tree);
                }
            }
            Pointing::Move(_) => {}
        }
    }
    let Some(at) = pointer::hover(ui, area) else { return };
    if let Some(moved) = space.viewer.grafting {
        ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
        let (held, accent) = (Focus { side: Side::Goal, cluster: moved }, space.theme().accent);
        let place = |focus: Focus| {
            picture
                .hits
                .iter()
                .rfind(|hit| hit.target == Target::Node(focus))
                .map(|hit| hit.ends[1])
        };
        let (from, landing) =
            (place(held), dropped(space, picture, moved, at).and_then(|(_, beside)| place(beside)));
        picture.line(from.into_iter().chain([landing.unwrap_or(at)]), accent.pen(1.8).dashed(4.0));
        landing.into_iter().for_each(|landing| picture.ring(landing, 13.0, accent.pen(2.0)));
        space.viewer.hovered = Some(held);
    } else if let Some(focus) = node_at(picture, at) {
        if focus.side == Side::Goal {
            ui.ctx().set_cursor_icon(CursorIcon::Grab);
        }
        space.point_at(ui, focus, Some(egui::pos2(area.left() - 8.0, at.y as f32)));
    }
}

fn aim(space: &mut Workspace<'_>, tree: &Tree) {
    let action = placing::aim_at(space.session.run(), tree);
    if matches!(action, Action::GoalTree(_)) && space.session.run().goal().is_some() {
        space.notice.say("The goals did not support that tree, so the goal is now the tree alone. Undo brings them back.");
    }
    space.act(action);
    space.commit();
}

fn newick(ui: &mut Ui, space: &mut Workspace<'_>) {
    let scene = space.session.scene().clone();
    let labels = scene.draft().labels();
    let field = TextEdit::singleline(&mut space.forms.newick)
        .hint_text("Type a goal tree in Newick")
        .desired_width(f32::INFINITY);
    let field = ui.add(field).on_hover_text("The goal tree in Newick. Type another and press Enter, or drag a subtree of the goal tree onto a new sibling.");
    let field = space.mark("newick", field);
    if field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
        match Tree::parse_labelled(&space.forms.newick, &labels) {
            Ok(tree) => aim(space, &tree),
            Err(error) => {
                space.notice.complain(format!("That is no tree of these disks: {error}."));
                field.request_focus();
            }
        }
    } else if !field.has_focus() {
        let small = labels.len() <= MOST_WRITTEN;
        space.forms.newick = if small {
            space.session.run().goal_tree().to_labelled(&labels)
        } else {
            String::new()
        };
    }
}
