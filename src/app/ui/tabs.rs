//! The tabs under the trees: a guide to the method, tree space, and the portal inspector.

use bevy::prelude::Commands;
use bevy_egui::egui::text::LayoutJob;
use bevy_egui::egui::{FontId, ScrollArea, Sense, TextFormat, Ui};

use super::paint;
use crate::app::preferences::Tab;
use crate::app::requests::ViewRequest;
use crate::app::ui::test_tags::Tagged;
use crate::picture::canvas::inspector::Inspection;
use crate::picture::{Moment, Picture, trees};
use crate::scene::PortalStage;
use crate::sim::Simulation;

const GUIDE: [(&str, &str); 5] = [
    (
        "A tree",
        "splits the disks in two, and each half again. Every split is a line on the canvas, and each half keeps to its own side.",
    ),
    ("A move", "changes the tree a little: cluster B leaves A and joins C."),
    (
        "A portal",
        "(dashed outlines) is a configuration that supports both the current tree and the next one. The disks head for it, and switch trees on the way.",
    ),
    (
        "Once the disks support the goal tree,",
        "they skip any moves that are left and drive to their goals (rings).",
    ),
    ("A node's colour", "says whether its disks go straight, separate to make room, or steer."),
];

/// The tooltip of the tree space tab in a scene of three disks.
const TREE_SPACE_TIP: &str = "The position of the third disk when the first two are fixed at the small dots. Each colour is the region that supports one tree. Mixed colours support two trees, and the uncoloured middle supports all three. Below are the three trees, joined by moves.";

/// Draws the tab bar. In a narrow window the sidebar becomes the first tab, and `settings` holds
/// whether that tab is open. Otherwise `settings` is `None`.
pub(super) fn bar(
    ui: &mut Ui,
    shown: Option<Tab>,
    mut settings: Option<&mut bool>,
    out: &mut Commands,
) {
    ui.horizontal(|ui| {
        if let Some(open) = &mut settings {
            ui.spacing_mut().item_spacing.x = 1.0;
            ui.toggle_value(open, "Scene").tag("Scene");
        }
        let portal = if settings.is_some() { "Portal" } else { "Portal inspector" };
        for (tab, name) in
            [(Tab::Guide, "Guide"), (Tab::TreeSpace, "Tree space"), (Tab::Portal, portal)]
        {
            let open = shown == Some(tab) && settings.as_deref() != Some(&true);
            let button = ui.selectable_label(open, name).tag(name);
            if button
                .on_hover_text("Click the open tab to close it and enlarge the trees")
                .clicked()
            {
                settings.iter_mut().for_each(|open| **open = false);
                out.trigger(ViewRequest::Tab((!open).then_some(tab)));
            }
        }
    });
}

pub(super) fn show(
    ui: &mut Ui,
    moment: &Moment<'_>,
    tab: Tab,
    inspection: Option<&Inspection>,
    out: &mut Commands,
) {
    let area = ui.max_rect();
    match tab {
        Tab::Guide => {
            _ = ScrollArea::vertical().show(ui, |ui| {
                let own = moment.run.strategy().profile().guide;
                own.iter().chain(&GUIDE).for_each(|(term, rest)| paragraph(ui, term, rest))
            })
        }
        Tab::Portal => {
            _ = ScrollArea::vertical().show(ui, |ui| inspector(ui, moment.run, inspection, out))
        }
        Tab::TreeSpace => {
            if moment.count() == 3 {
                ui.allocate_rect(area, Sense::hover()).on_hover_text(TREE_SPACE_TIP);
            }
            let mut picture = Picture::default();
            trees::nni_graph::draw(&mut picture, moment, paint::to_rect(area));
            paint::paint(ui, area, &picture);
        }
    }
}

fn paragraph(ui: &mut Ui, term: &str, rest: &str) {
    let mut text = LayoutJob::default();
    text.append(
        term,
        0.0,
        TextFormat::simple(FontId::proportional(12.0), ui.visuals().text_color()),
    );
    text.append(
        rest,
        3.5,
        TextFormat::simple(FontId::proportional(12.0), ui.visuals().weak_text_color()),
    );
    ui.label(text);
}

fn inspector(ui: &mut Ui, run: &Simulation, inspection: Option<&Inspection>, out: &mut Commands) {
    let Some(plan) = run.strategy_state().plan else {
        ui.weak("The disks are not following the hierarchy now, so there is no portal.");
        return;
    };
    if plan.moves.is_empty() {
        ui.weak("The trees match, so there is no portal. Go back on the timeline, or move a goal.");
        return;
    }
    ui.horizontal_wrapped(|ui| {
        for (index, &stage) in PortalStage::all(run).iter().enumerate() {
            let open = inspection.is_some_and(|inspection| inspection.stage == stage);
            let name = format!("{} {stage:?}", index + 1);
            if ui.selectable_label(open, &name).tag(&name).clicked() {
                out.trigger(ViewRequest::PortalStage((!open).then_some(stage)));
            }
        }
    });
    let Some(inspection) = inspection else {
        ui.weak("Choose a stage, or press I, to see on the canvas how the portal for the coming move is built.");
        return;
    };
    let (term, rest) = inspection.explanation(run);
    paragraph(ui, term, &rest);
    ui.small("Press I for the next stage, or Esc to return.");
}
