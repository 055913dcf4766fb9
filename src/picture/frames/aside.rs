//! What explains a moment, under the trees: the inspector's text, or else tree space.

use crate::picture::canvas::inspector::Inspection;
use crate::picture::{Align, Moment, Picture, Rect, font, point, trees};
use crate::scene::PortalStage;

const SIZE: f64 = 15.0;
const LINE: f64 = 21.0;

#[derive(Clone, Copy)]
pub(crate) enum Aside<'a> {
    Inspector(&'a Inspection),
    TreeSpace,
}

impl<'a> Aside<'a> {
    pub(crate) fn of(inspection: Option<&'a Inspection>, tree_space: bool) -> Option<Self> {
        inspection.map(Self::Inspector).or(tree_space.then_some(Self::TreeSpace))
    }

    /// How much it takes of a panel of this height.
    pub(crate) fn height(self, whole: f64) -> f64 {
        match self {
            Self::Inspector(_) => (10.0 * LINE).min(0.6 * whole),
            Self::TreeSpace => (0.48 * whole).min(420.0),
        }
    }

    pub(crate) fn draw(self, picture: &mut Picture, moment: &Moment<'_>, rect: Rect) {
        let Self::Inspector(inspection) = self else {
            return trees::space::draw(picture, moment, rect);
        };
        let ((term, rest), theme) = (inspection.explanation(moment.run), moment.theme);
        let step = format!(
            "The portal, step {} of {}",
            inspection.stage as usize + 1,
            PortalStage::all(moment.run).len()
        );
        let at = |row: usize| point(rect.left, rect.top + LINE * (row as f64 + 0.5));
        picture.text(at(0), Align::Left, 12.0, theme.muted, &step);
        picture.text(at(1), Align::Left, SIZE, theme.accent, term);
        let rows = ((rect.height() / LINE) as usize).max(3) - 2;
        for (row, line) in font::wrapped(&rest, SIZE - 1.0, rect.width(), rows).iter().enumerate() {
            picture.text(at(row + 2), Align::Left, SIZE - 1.0, theme.text, line);
        }
    }
}
