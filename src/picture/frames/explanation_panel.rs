//! The explanation panel below the trees: the portal inspector's text, or the NNI graph.

use crate::picture::canvas::inspector::Inspection;
use crate::picture::{Align, Moment, Picture, Rect, font, point, trees};
use crate::scene::PortalStage;

const FONT_SIZE: f64 = 15.0;
const LINE_HEIGHT: f64 = 21.0;

/// What the explanation panel shows.
#[derive(Clone, Copy)]
pub(crate) enum ExplanationPanel<'a> {
    Inspector(&'a Inspection),
    TreeSpace,
}

impl<'a> ExplanationPanel<'a> {
    pub(crate) fn of(inspection: Option<&'a Inspection>, tree_space: bool) -> Option<Self> {
        inspection.map(Self::Inspector).or(tree_space.then_some(Self::TreeSpace))
    }

    /// The height that it takes in a side panel of height `available`.
    pub(crate) fn height(self, available: f64) -> f64 {
        match self {
            Self::Inspector(_) => (10.0 * LINE_HEIGHT).min(0.6 * available),
            Self::TreeSpace => (0.48 * available).min(420.0),
        }
    }

    pub(crate) fn draw(self, picture: &mut Picture, moment: &Moment<'_>, rect: Rect) {
        let Self::Inspector(inspection) = self else {
            return trees::nni_graph::draw(picture, moment, rect);
        };
        let ((term, rest), theme) = (inspection.explanation(moment.run), moment.theme);
        let step = format!(
            "The portal, stage {} of {}",
            inspection.stage as usize + 1,
            PortalStage::all(moment.run).len()
        );
        let at = |row: usize| point(rect.left, rect.top + LINE_HEIGHT * (row as f64 + 0.5));
        picture.text(at(0), Align::Left, 12.0, theme.muted, &step);
        picture.text(at(1), Align::Left, FONT_SIZE, theme.accent, term);
        let rows = ((rect.height() / LINE_HEIGHT) as usize).max(3) - 2;
        for (row, line) in
            font::wrapped(&rest, FONT_SIZE - 1.0, rect.width(), rows).iter().enumerate()
        {
            picture.text(at(row + 2), Align::Left, FONT_SIZE - 1.0, theme.text, line);
        }
    }
}
