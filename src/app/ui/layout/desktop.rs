//! The panels on a desktop or a tablet: settings on the left, trees on the right, playback below.

use bevy::prelude::default;
use bevy_egui::egui::{self, Panel, Ui, UiBuilder};

use super::{Panels, frame};
use crate::app::requests::ViewRequest;
use crate::app::ui::sidebar::Place;
use crate::app::ui::{menu, playback_bar, ron_panel, screen, step_bar, tabs, tree_panel};

/// Below this window width, in logical pixels, the sidebar becomes a tab of the trees panel.
const NARROW_WIDTH: f32 = 1000.0;
/// The least width of the trees, and that of the tabs when they are beside them.
const TREES_WIDTH: f32 = 290.0;

impl Panels<'_, '_> {
    pub(super) fn arrange_for_desktop(&mut self, root: &mut Ui) {
        let Self { app, moment, .. } = *self;
        let width = root.ctx().viewport_rect().width();
        Panel::top("menu").frame(frame(root, 5)).show(root, |ui| {
            menu::show(ui, app, self.own.viewport.manual, &mut self.out);
        });
        Panel::bottom("transport").frame(frame(root, 6)).show(root, |ui| {
            playback_bar::show(ui, app, moment, &mut self.out);
        });
        if app.preferences.plots {
            Panel::bottom("plots").frame(frame(root, 4)).show(root, |ui| {
                let height = playback_bar::plots_height(ui, moment);
                playback_bar::show_plots(ui, moment, height, app.playback.end, &mut self.out);
            });
        }
        // It spans the window, so that its buttons stay put when a step brings in the trees.
        step_bar::show(root, frame(root, 5), app, &mut self.out);

        // The text takes the sidebar's place, and that of the trees too if the canvas would get too small.
        let has_text = self.own.ron.is_open;
        let has_sidebar = app.preferences.sidebar && !has_text;
        let has_trees = self.has_trees() && !(has_text && width < NARROW_WIDTH + 200.0);
        let has_sidebar_tab = has_sidebar && has_trees && width < NARROW_WIDTH;
        if has_text {
            let panel = Panel::left("RON").frame(frame(root, 8)).size_range(260.0..=0.6 * width);
            panel.resizable(true).default_size(440.0).show(root, |ui| {
                ron_panel::show(ui, &mut self.own.ron, &mut self.out);
            });
        } else if has_sidebar && !has_sidebar_tab {
            let size = if screen::is_for_fingers(root.ctx()) { 270.0 } else { 236.0 };
            let panel = Panel::left("sidebar").frame(frame(root, 8)).resizable(false);
            panel.exact_size(size).show(root, |ui| self.sidebar(ui, Place::Panel));
        }
        if has_trees && width < NARROW_WIDTH && screen::is_portrait(root.ctx()) {
            self.trees_below(root, has_sidebar_tab);
        } else if has_trees {
            self.trees_on_the_right(root, has_sidebar_tab);
        }
    }

    /// The trees in a strip below the canvas, with the tabs beside them.
    fn trees_below(&mut self, root: &mut Ui, has_sidebar_tab: bool) {
        let height = (0.42 * root.available_height()).max(200.0);
        let panel = Panel::bottom("trees below").frame(frame(root, 8)).resizable(false);
        panel.exact_size(height).show(root, |ui| {
            let tab_height = ui.available_height() - ui.spacing().interact_size.y - 8.0;
            let margin = egui::Frame::NONE.inner_margin(egui::Margin { right: 12, ..default() });
            let beside = Panel::left("tabs beside").resizable(false).exact_size(TREES_WIDTH);
            beside.frame(margin).show(ui, |ui| self.tabs(ui, tab_height, has_sidebar_tab));
            let gap = Panel::left("gap").frame(default()).show_separator_line(false);
            gap.resizable(false).exact_size(12.0).show(ui, |_| {});
            let below = Panel::bottom("tabs").frame(default()).show_separator_line(false);
            below.show(ui, |ui| self.newick(ui));
            self.trees(ui);
        });
    }

    /// The trees above the tabs, as close to the preferred width as the window allows.
    fn trees_on_the_right(&mut self, root: &mut Ui, has_sidebar_tab: bool) {
        let id = egui::Id::new("trees");
        let widest = (0.4 * root.ctx().viewport_rect().width()).max(TREES_WIDTH);
        let is_dragging =
            root.input(|input| input.pointer.any_down() || input.pointer.any_released());
        if !is_dragging {
            // Otherwise egui would remember a width that was forced by a narrow window.
            root.data_mut(|data| data.remove::<egui::PanelState>(id));
        }
        let preferred = f32::from(self.app.preferences.trees_width).clamp(TREES_WIDTH, widest);
        let panel = Panel::right(id).frame(frame(root, 8)).size_range(TREES_WIDTH..=widest);
        let shown = panel.resizable(true).default_size(preferred).show(root, |ui| {
            // The tabs get the height that a small tree does not need.
            let whole = ui.available_height();
            let spare = whole - 110.0 - 40.0 * self.moment.count() as f32;
            let height = spare.clamp(0.38 * whole, 0.64 * whole).min(520.0);
            Panel::bottom("tabs").frame(default()).show_separator_line(false).show(ui, |ui| {
                self.newick(ui);
                ui.separator();
                self.tabs(ui, height - 68.0, has_sidebar_tab);
            });
            self.trees(ui);
        });
        let width = shown.response.rect.width();
        if is_dragging && (width - preferred).abs() >= 1.0 {
            self.out.trigger(ViewRequest::TreesWidth(width.round() as u16));
        }
    }

    fn newick(&mut self, ui: &mut Ui) {
        if !self.is_withholding() {
            let scene = self.app.session.scene();
            tree_panel::newick(ui, scene, self.moment.run, &mut self.own.trees, &mut self.out);
        }
    }

    /// The tab bar, and below it the open tab's contents, which are `height` high.
    fn tabs(&mut self, ui: &mut Ui, height: f32, has_sidebar_tab: bool) {
        let view_state = &self.app.view_state;
        let is_explaining = self.inspection.is_some() || view_state.scripted_tab().is_some();
        let open = match has_sidebar_tab && view_state.is_sidebar_tab_open.unwrap_or(!is_explaining)
        {
            true => tabs::Page::Sidebar,
            false => self.tab().map_or(tabs::Page::Trees, tabs::Page::Tab),
        };
        if has_sidebar_tab || !self.is_withholding() {
            let sidebar = has_sidebar_tab.then_some(tabs::Page::Sidebar);
            tabs::bar(ui, sidebar.into_iter().chain(tabs::Page::TABS), open, &mut self.out);
        }
        if open != tabs::Page::Trees {
            let page = ui.allocate_space(egui::vec2(ui.available_width(), height)).1;
            let ui = &mut ui.new_child(UiBuilder::new().max_rect(page));
            match open {
                tabs::Page::Tab(tab) => self.tab_contents(ui, tab),
                _ => self.sidebar(ui, Place::Tab),
            }
        }
    }
}
