//! The tabs under the trees: a guide to the method, tree space, and the portal inspector.

use bevy::prelude::Commands;
use bevy_egui::egui::text::LayoutJob;
use bevy_egui::egui::{ScrollArea, Sense, TextFormat, TextStyle, Ui};

use super::{paint, screen};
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

/// What a tab opens.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Page {
    /// The sidebar, where the window is too narrow to give it a panel.
    Sidebar,
    /// The trees alone. Only a phone has a tab for this.
    Trees,
    Tab(Tab),
}

impl Page {
    pub(super) const TABS: [Self; 3] =
        [Self::Tab(Tab::Guide), Self::Tab(Tab::TreeSpace), Self::Tab(Tab::Portal)];
}

/// Draws a tab for each of `pages`. A click on the open one goes back to the trees alone.
pub(super) fn bar(
    ui: &mut Ui,
    pages: impl IntoIterator<Item = Page>,
    open: Page,
    out: &mut Commands,
) {
    let pages = Vec::from_iter(pages);
    let is_crowded = pages != Page::TABS || screen::is_for_fingers(ui.ctx());
    ui.horizontal(|ui| {
        if is_crowded {
            ui.spacing_mut().item_spacing.x = 1.0;
        }
        if screen::is_for_fingers(ui.ctx()) && ui.available_width() < 310.0 {
            ui.spacing_mut().button_padding.x = 4.0;
        }
        for page in pages {
            let name = match page {
                Page::Sidebar => "Scene",
                Page::Trees => "Trees",
                Page::Tab(Tab::Guide) => "Guide",
                Page::Tab(Tab::TreeSpace) => "Tree space",
                Page::Tab(Tab::Portal) if is_crowded => "Portal",
                Page::Tab(Tab::Portal) => "Portal inspector",
            };
            let button = ui.selectable_label(page == open, name).tag(name);
            if button.on_hover_text("Click the open tab to see the trees alone").clicked() {
                out.trigger(match page {
                    Page::Sidebar if page != open => ViewRequest::SidebarTab,
                    Page::Tab(tab) if page != open => ViewRequest::Tab(Some(tab)),
                    _ => ViewRequest::Tab(None),
                });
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
    let font = TextStyle::Body.resolve(ui.style());
    let mut text = LayoutJob::default();
    text.append(term, 0.0, TextFormat::simple(font.clone(), ui.visuals().text_color()));
    text.append(rest, 3.5, TextFormat::simple(font, ui.visuals().weak_text_color()));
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
        ui.weak("Choose a stage to see on the canvas how the portal for the coming move is built.");
        return;
    };
    let (term, rest) = inspection.explanation(run);
    paragraph(ui, term, &rest);
    if !screen::is_for_fingers(ui.ctx()) {
        ui.small("Press I for the next stage, or Esc to return.");
    }
}
