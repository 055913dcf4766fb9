//! The portal inspector: shows how the paper's portal map is constructed for the next move, one
//! stage at a time.

use super::Canvas;
use crate::control::PortalStages;
use crate::geometry::{Configuration, Vector, VectorExt};
use crate::picture::camera::ViewBounds;
use crate::picture::{Align, Color, Moment, Pen, Point, Rect, point, polar};
use crate::scene::PortalStage;
use crate::sim::Simulation;
use crate::tree::Disk;
use crate::wording::{self, Named};

impl PortalStage {
    /// The stages that can be shown. Empty if no move is planned.
    pub(crate) fn all(run: &Simulation) -> &'static [PortalStage] {
        let plan = run.strategy_state().plan.filter(|plan| !plan.moves.is_empty());
        &Self::ALL[..plan.map_or(0, |plan| 5 + usize::from(plan.own_portal.is_some()))]
    }
}

/// The portal construction for the next move, and the stage of it to show.
pub(crate) struct Inspection {
    pub(crate) stage: PortalStage,
    pub(crate) stages: PortalStages,
    /// The configuration from which the portal was computed.
    departure: Configuration,
}

impl Inspection {
    /// `None` if no move is planned.
    pub(crate) fn new(run: &Simulation, stage: PortalStage) -> Option<Self> {
        let (strategy_state, stage) =
            (run.strategy_state(), stage.min(*PortalStage::all(run).last()?));
        let departure = strategy_state.plan?.departure.clone();
        let stages = run.disks().portal_of(strategy_state.tree, strategy_state.lead()?, &departure);
        Some(Self { stage, stages, departure })
    }

    /// The stage's heading, and the text that explains it.
    pub(crate) fn explanation(&self, run: &Simulation) -> (&'static str, String) {
        let growth = if self.stages.scale > 1.0 {
            let factor = wording::number(self.stages.scale);
            format!(
                "the triangle grows by the factor {factor}, until each cluster fits inside its ball."
            )
        } else {
            "each cluster already fits inside its ball, so the triangle need not grow.".to_owned()
        };
        let (term, rest) = match self.stage {
            PortalStage::Centroids => (
                "Three centroids:",
                "in this move B leaves A and joins C. Each of the three is treated as one rigid body.",
            ),
            PortalStage::Napoleon => (
                "Napoleon triangles:",
                "the centres of equilateral triangles on the three sides form an equilateral triangle (dashed). Doing that twice gives the nearest one (bright), in which B is as close to C as to A.",
            ),
            PortalStage::Balls => (
                "Consensus balls:",
                "the clusters move onto that triangle. Inside its ball, a cluster is clear of the lines of both trees.",
            ),
            PortalStage::Scaling => ("Scaling:", growth.as_str()),
            PortalStage::Merging => (
                "Merging:",
                "each split above the three opens to the margin α. This is the paper's portal. Disks that already fit both trees would stay where they are.",
            ),
            PortalStage::Target => (
                "The target in use:",
                run.strategy_state().plan.and_then(|plan| plan.own_portal).unwrap_or_default(),
            ),
        };
        (term, rest.to_owned())
    }

    /// The disks' positions before and after this stage.
    fn change<'a>(&'a self, run: &'a Simulation) -> [&'a Configuration; 2] {
        let (stages, start) = (&self.stages, &self.departure);
        match self.stage {
            PortalStage::Centroids | PortalStage::Napoleon => [start, start],
            PortalStage::Balls => [start, &stages.centred],
            PortalStage::Scaling => [&stages.centred, &stages.scaled],
            PortalStage::Merging => [&stages.scaled, &stages.portal],
            PortalStage::Target => [start, run.target()],
        }
    }

    /// The centroids of the clusters A, B and C in `x`.
    fn corners(&self, moment: &Moment<'_>, x: &Configuration) -> [Vector<3>; 3] {
        self.stages.triplet.each_ref().map(|part| {
            part.iter().map(|&disk| moment.look.space.show(&x[disk])).sum::<Vector<3>>()
                / part.len() as f64
        })
    }

    /// The first and second Napoleon triangles, and the apexes of the equilateral triangles whose
    /// centres form the first.
    fn napoleon(&self, moment: &Moment<'_>) -> [[Vector<3>; 3]; 3] {
        let [corners, second] = [&self.stages.centroids, &self.stages.napoleon]
            .map(|x| [0, 1, 2].map(|k| moment.look.space.show(&x[k])));
        let centre = corners.into_iter().sum::<Vector<3>>() / 3.0;
        let first = second.map(|corner| centre * 2.0 - corner);
        [
            first,
            second,
            [0, 1, 2].map(|k| first[k] * 3.0 - corners[(k + 1) % 3] - corners[(k + 2) % 3]),
        ]
    }

    /// The radii of the consensus balls, at the stages that show them.
    fn balls(&self) -> Option<[f64; 3]> {
        let scale = match self.stage {
            PortalStage::Balls => 1.0,
            PortalStage::Scaling => self.stages.scale,
            _ => return None,
        };
        Some(self.stages.consensus_radii.map(|radius| radius * scale))
    }

    /// What the camera should show: the three clusters or, in the last stages, all disks.
    pub(crate) fn subject(&self, moment: &Moment<'_>) -> ViewBounds {
        let mut bounds = ViewBounds::empty(moment);
        let change = self.change(moment.run);
        for x in change {
            if self.stage >= PortalStage::Merging {
                bounds.add(moment, x);
            }
            for disk in self.stages.triplet.iter().flatten().copied().map(Disk::new) {
                bounds.add_ball(moment.place(x, disk), moment.radius(disk));
            }
        }
        for (corner, radius) in
            self.corners(moment, change[1]).into_iter().zip(self.balls().unwrap_or_default())
        {
            bounds.add_ball(corner, radius);
        }
        if self.stage == PortalStage::Napoleon {
            self.napoleon(moment)[2].into_iter().for_each(|tip| bounds.add_ball(tip, 0.0));
        }
        bounds
    }
}

/// The radius of the badges A, B and C, in pixels.
const BADGE_RADIUS: f64 = 10.0;

/// The position in `area` nearest to `from` where a badge overlaps none of the `taken` circles,
/// preferably in the direction `away`.
fn badge_position(from: Point, away: Point, taken: &[(Point, f64)], area: Rect) -> Point {
    let turns = [0.0, 0.5, -0.5, 1.0, -1.0, 1.6, -1.6, 2.3, -2.3, 3.1];
    let candidates = (2..16).flat_map(|step| {
        turns.map(|turn| from + polar(away.y.atan2(away.x) + turn) * (14.0 * f64::from(step)))
    });
    let clear = |at: Point, circles: &[(Point, f64)]| {
        area.touches(at, 0.0)
            && circles
                .iter()
                .all(|(center, radius)| (at - center).norm() > radius + BADGE_RADIUS + 3.0)
    };
    // If there is no free position, it may cover disks but not the other badges, which are last in
    // `taken`.
    let badges = &taken[taken.len().saturating_sub(2)..];
    let find = |circles: &[(Point, f64)]| candidates.clone().find(|&at| clear(at, circles));
    find(taken).or_else(|| find(badges)).unwrap_or(from + away * 28.0)
}

impl Canvas<'_> {
    pub(super) fn inspect(&mut self, inspection: &Inspection) {
        let (moment, theme, view) = (self.moment, self.moment.theme, self.view);
        let [before, after] = inspection.change(moment.run);
        let mut involved = vec![inspection.stage >= PortalStage::Merging; moment.count()];
        for (part, color) in inspection.stages.triplet.iter().zip(theme.triplet) {
            part.iter().for_each(|&disk| involved[disk] = true);
            self.hull(
                &Vec::from_iter(part.iter().copied().map(Disk::new)),
                |disk| moment.place(after, disk),
                4.0,
                color,
            );
        }
        let (mut labels, mut taken) = (Vec::new(), Vec::new());
        for disk in moment.disks() {
            let Some((center, radius)) = self.circle(moment.place(after, disk), disk) else {
                continue;
            };
            let from = view.screen(moment.place(before, disk));
            if (from - center).norm() > 2.0 && moment.count() <= 64 {
                self.ring(from, radius, moment.color(disk).faded(0.35).pen(1.0));
                self.picture.line([from, center], moment.color(disk).faded(0.35).pen(1.0));
            }
            let color =
                moment.color(disk).mixed(theme.background, if involved[disk] { 0.25 } else { 0.8 });
            self.picture.dot(center, radius, color);
            taken.push((center, radius));
            labels.push((disk, center, radius.min(14.0), color));
        }
        let corners = inspection.corners(moment, after).map(|corner| view.screen(corner));
        // Draw the sides separately, because the joins of a degenerate triangle cannot be drawn.
        (0..3).for_each(|k| {
            self.picture.line([corners[k], corners[(k + 1) % 3]], theme.text.faded(0.9).pen(1.5))
        });
        if inspection.stage == PortalStage::Napoleon {
            let [first, second, tips] =
                inspection.napoleon(moment).map(|triangle| triangle.map(|at| view.screen(at)));
            for k in 0..3 {
                self.picture.line(
                    [corners[(k + 1) % 3], tips[k], corners[(k + 2) % 3]],
                    theme.line.faded(0.4).pen(1.0),
                );
            }
            self.triangle(first, theme.line.pen(1.3).dashed(5.0), [theme.line; 3]);
            self.triangle(second, theme.accent.pen(2.2), theme.triplet);
        }
        let middle = corners.into_iter().sum::<Point>() / 3.0;
        for (k, (corner, color)) in corners.into_iter().zip(theme.triplet).enumerate() {
            if let Some(balls) = inspection.balls() {
                self.picture.dot(corner, balls[k] * view.scale, color.faded(0.1));
                self.ring(corner, balls[k] * view.scale, color.pen(1.5).dashed(6.0));
            }
            let away = (corner - middle).direction(1.0).unwrap_or(point(0.0, -1.0));
            let badge =
                badge_position(corner, away, &taken, view.rect.inset([16.0, 50.0, 16.0, 16.0]));
            taken.push((badge, BADGE_RADIUS));
            self.picture.line([corner, badge], color.pen(1.0));
            self.picture.dot(corner, 4.0, color);
        }
        // Draw labels after the lines, which meet on the label of a single-disk cluster.
        labels.into_iter().filter(|label| label.2 > 8.0).for_each(
            |(disk, center, radius, color)| {
                self.picture.dot(center, radius, color);
                self.label(disk, center, radius, color.ink());
            },
        );
        let badges = &taken[taken.len() - 3..];
        for ((&(badge, _), color), letter) in badges.iter().zip(theme.triplet).zip(["A", "B", "C"])
        {
            self.picture.dot(badge, BADGE_RADIUS + 1.5, theme.background);
            self.picture.dot(badge, BADGE_RADIUS, color);
            self.picture.text(badge, Align::Center, 13.0, color.ink(), letter);
        }
    }

    fn triangle(&mut self, corners: [Point; 3], pen: Pen, colors: [Color; 3]) {
        self.picture.outline(corners, pen);
        corners
            .into_iter()
            .zip(colors)
            .for_each(|(corner, color)| self.picture.dot(corner, 4.0, color));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::picture::canvas::{self, Marks};
    use crate::picture::{DiskStyles, Picture, Projection, Shape, ViewOptions};
    use crate::scene::{Scene, ThemeName, built_in_names};
    use crate::sim::Player;

    #[test]
    fn badges_are_in_view_on_top_and_do_not_overlap() {
        for scene in built_in_names().map(|name| Scene::built_in(name).unwrap()) {
            let (player, styles) =
                (Player::new(scene.problem().clone(), false), DiskStyles::new(&scene));
            let moment =
                Moment::new(&player, 0.0, &styles, ViewOptions::of(&scene, ThemeName::Dark));
            for &stage in PortalStage::all(moment.run) {
                let (inspection, rect) =
                    (Inspection::new(moment.run, stage).unwrap(), Rect::sized(700.0, 600.0));
                let (mut picture, view) = (Picture::default(), inspection.subject(&moment).fit());
                let marks = Marks { inspection: Some(&inspection), ..Marks::default() };
                canvas::draw(&mut picture, &moment, Projection::new(view, rect), marks);
                let [c, b, a] = [("C", 1), ("B", 4), ("A", 7)].map(|(letter, back)| match &picture
                    .shapes[picture.shapes.len() - back]
                {
                    Shape::Text { at, text, .. }
                        if text == letter && rect.touches(*at, -BADGE_RADIUS) =>
                    {
                        *at
                    }
                    other => panic!("{other:?} in {}", scene.name()),
                });
                assert!([a - b, b - c, a - c].iter().all(|gap| gap.norm() > 2.0 * BADGE_RADIUS));
            }
        }
    }
}
