//! The panels in presentation mode: only the trees, what explains the present step, and the step bar.

use bevy::prelude::default;
use bevy_egui::egui::{Panel, Sense, Ui};

use super::{Panels, frame};
use crate::app::ui::{paint, screen, step_bar};
use crate::picture::Picture;
use crate::picture::frames::ExplanationPanel;

impl Panels<'_, '_> {
    pub(super) fn arrange_for_presenting(&mut self, root: &mut Ui) {
        let app = self.app;
        step_bar::show(root, frame(root, 5), app, &mut self.out);
        if !self.has_trees() || app.session.is_comparing() {
            return;
        }
        let space = root.available_size();
        let is_small = screen::is_small(root.ctx());
        let panel = match is_small && screen::is_portrait(root.ctx()) {
            true => Panel::bottom("presentation below").exact_size(0.38 * space.y),
            false => Panel::right("presentation").exact_size((0.26 * space.x).clamp(240.0, 340.0)),
        };
        let shows_tree_space = app.view_state.shows_tree_space(&app.preferences);
        let explanation = ExplanationPanel::of(self.inspection, shows_tree_space);
        panel.frame(frame(root, 14)).resizable(false).show(root, |ui| match explanation {
            None => self.trees(ui),
            // A phone has room for only one of the two.
            Some(explanation) if is_small => self.explanation(ui, explanation),
            Some(explanation) => {
                let height = explanation.height(ui.available_height().into()) as f32 + 8.0;
                let below = Panel::bottom("aside").frame(default()).resizable(false);
                below.exact_size(height).show(ui, |ui| self.explanation(ui, explanation));
                self.trees(ui);
            }
        });
    }

    fn explanation(&self, ui: &mut Ui, explanation: ExplanationPanel<'_>) {
        let area = ui.allocate_rect(ui.max_rect(), Sense::hover()).rect;
        let mut picture = Picture::default();
        explanation.draw(
            &mut picture,
            self.moment,
            paint::to_rect(area).inset([0.0, 8.0, 0.0, 0.0]),
        );
        paint::paint(ui, area, &picture);
    }
}
