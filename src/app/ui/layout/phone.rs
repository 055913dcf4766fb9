//! The panels on a phone: one panel beside or below the canvas, which shows one page at a time.

use bevy_egui::egui::{Button, Panel, Ui, vec2};

use super::{Panels, frame};
use crate::app::requests::ViewRequest;
use crate::app::ui::commands::Command;
use crate::app::ui::screen::{self, FINGER_SIZE};
use crate::app::ui::sidebar::Place;
use crate::app::ui::tabs::{self, Page};
use crate::app::ui::{menu, playback_bar, ron_panel, step_bar};

/// The width that the menus need, with the two buttons that may follow them, in logical pixels.
const MENU_WIDTH: f32 = 340.0;
/// From this window width on, playback shares the menus' row.
const ONE_ROW_WIDTH: f32 = 640.0;
/// The width that all tabs need.
const PAGE_WIDTH: f32 = 330.0;

impl Panels<'_, '_> {
    pub(super) fn arrange_for_phone(&mut self, root: &mut Ui) {
        let Self { app, moment, .. } = *self;
        let is_one_row = root.available_width() >= ONE_ROW_WIDTH;
        Panel::top("phone menu").frame(frame(root, 2)).show(root, |ui| {
            ui.horizontal(|ui| {
                let width = if is_one_row { MENU_WIDTH } else { ui.available_width() };
                ui.allocate_ui(vec2(width, FINGER_SIZE), |ui| {
                    menu::show(ui, app, self.own.viewport.manual, &mut self.out)
                });
                if is_one_row {
                    playback_bar::show_compact(ui, app, moment, &mut self.out);
                }
            });
        });
        step_bar::show(root, frame(root, 3), app, &mut self.out);
        if !is_one_row {
            Panel::bottom("phone transport").frame(frame(root, 2)).show(root, |ui| {
                ui.horizontal(|ui| playback_bar::show_compact(ui, app, moment, &mut self.out));
            });
        }

        let space = root.available_size();
        let panel = match (screen::is_portrait(root.ctx()), self.own.ron.is_open) {
            // The keyboard covers the lower half.
            (true, true) => Panel::top("phone text").exact_size(0.55 * space.y),
            (true, false) => Panel::bottom("page below").exact_size(0.44 * space.y),
            (false, _) => Panel::right("page beside").exact_size(PAGE_WIDTH.min(0.55 * space.x)),
        };
        let panel = panel.frame(frame(root, 4)).resizable(false);
        if self.own.ron.is_open {
            panel.show(root, |ui| ron_panel::show(ui, &mut self.own.ron, &mut self.out));
        } else if app.preferences.plots {
            panel.show(root, |ui| {
                Command::View(ViewRequest::Plots).control(
                    ui,
                    Button::new("Close plots"),
                    true,
                    &mut self.out,
                );
                let height = ui.available_height();
                playback_bar::show_plots(ui, moment, height, app.playback.end, &mut self.out);
            });
        } else if app.preferences.sidebar || self.has_trees() {
            panel.show(root, |ui| self.pages(ui));
        }
    }

    fn pages(&mut self, ui: &mut Ui) {
        let has_sidebar = self.app.preferences.sidebar;
        let is_sidebar_chosen = self.app.view_state.is_sidebar_tab_open == Some(true);
        let open = match !self.has_trees() || (has_sidebar && is_sidebar_chosen) {
            true => Page::Sidebar,
            false => self.tab().map_or(Page::Trees, Page::Tab),
        };
        let is_offered = |page: &Page| match page {
            Page::Sidebar => has_sidebar,
            Page::Trees => self.has_trees(),
            Page::Tab(tab) => {
                let is_scripted = self.app.view_state.scripted_tab == Some(*tab);
                self.has_trees() && (!self.is_withholding() || is_scripted || *page == open)
            }
        };
        let all = [Page::Sidebar, Page::Trees].into_iter().chain(Page::TABS);
        let offered = Vec::from_iter(all.filter(is_offered));
        tabs::bar(ui, offered, open, &mut self.out);
        let ui = &mut ui.new_child(Default::default());
        match open {
            Page::Sidebar => self.sidebar(ui, Place::Tab),
            Page::Trees => self.trees(ui),
            Page::Tab(tab) => self.tab_contents(ui, tab),
        }
    }
}
