//! The portal map for the coming move, one stage at a time.

use super::Canvas;
use crate::control::PortalStages;
use crate::geometry::{Configuration, Vector, VectorExt};
use crate::picture::camera::Subject;
use crate::picture::{Align, Color, Moment, Pen, Point, point};
use crate::sim::Simulation;
use crate::tree::Disk;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Stage {
    Centroids,
    Napoleon,
    Balls,
    Scaling,
    Merging,
    /// The target that is used in place of the paper's, if one is.
    Target,
}

impl Stage {
    /// None if no move is planned.
    pub(crate) fn all(run: &Simulation) -> &'static [Stage] {
        let all = &[
            Self::Centroids,
            Self::Napoleon,
            Self::Balls,
            Self::Scaling,
            Self::Merging,
            Self::Target,
        ];
        let plan = run.outlook().plan.filter(|plan| !plan.moves.is_empty());
        &all[..plan.map_or(0, |plan| 5 + usize::from(plan.own_portal.is_some()))]
    }
}

pub(crate) struct Inspection {
    pub(crate) stage: Stage,
    pub(crate) stages: PortalStages,
    departure: Configuration,
}

impl Inspection {
    /// `None` if no move is planned.
    pub(crate) fn new(run: &Simulation, stage: Stage) -> Option<Self> {
        let (outlook, stage) = (run.outlook(), stage.min(*Stage::all(run).last()?));
        let departure = outlook.plan?.departure.clone();
        let stages = run.disks().portal_of(outlook.tree, outlook.lead()?, &departure);
        Some(Self { stage, stages, departure })
    }

    /// Where the disks are before this stage, and after it.
    fn change<'a>(&'a self, run: &'a Simulation) -> [&'a Configuration; 2] {
        let (stages, start) = (&self.stages, &self.departure);
        match self.stage {
            Stage::Centroids | Stage::Napoleon => [start, start],
            Stage::Balls => [start, &stages.centred],
            Stage::Scaling => [&stages.centred, &stages.scaled],
            Stage::Merging => [&stages.scaled, &stages.portal],
            Stage::Target => [start, run.target()],
        }
    }

    fn corners(&self, moment: &Moment<'_>, x: &Configuration) -> [Vector<3>; 3] {
        self.stages.triplet.each_ref().map(|part| {
            part.iter().map(|&disk| moment.look.space.show(&x[disk])).sum::<Vector<3>>()
                / part.len() as f64
        })
    }

    /// The first and second Napoleon triangles, and the tips of the triangles on the first's sides.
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

    /// The consensus balls' radii, at the stages that show them.
    fn balls(&self) -> Option<[f64; 3]> {
        let scale = match self.stage {
            Stage::Balls => 1.0,
            Stage::Scaling => self.stages.scale,
            _ => return None,
        };
        Some(self.stages.consensus_radii.map(|radius| radius * scale))
    }

    /// What the camera should show: the three clusters, or for the last stages the whole group.
    pub(crate) fn subject(&self, moment: &Moment<'_>) -> Subject {
        let mut subject = Subject::empty(moment);
        let change = self.change(moment.run);
        for x in change {
            if self.stage >= Stage::Merging {
                subject.add(moment, x);
            }
            for disk in self.stages.triplet.iter().flatten().copied().map(Disk::new) {
                subject.add_ball(moment.place(x, disk), moment.radius(disk));
            }
        }
        for (corner, radius) in
            self.corners(moment, change[1]).into_iter().zip(self.balls().unwrap_or_default())
        {
            subject.add_ball(corner, radius);
        }
        if self.stage == Stage::Napoleon {
            self.napoleon(moment)[2].into_iter().for_each(|tip| subject.add_ball(tip, 0.0));
        }
        subject
    }
}

impl Canvas<'_> {
    pub(super) fn inspect(&mut self, inspection: &Inspection) {
        let (moment, theme, view) = (self.moment, self.moment.theme, self.view);
        let [before, after] = inspection.change(moment.run);
        let mut involved = vec![inspection.stage >= Stage::Merging; moment.count()];
        for (part, color) in inspection.stages.triplet.iter().zip(theme.triplet) {
            part.iter().for_each(|&disk| involved[disk] = true);
            self.hull(
                &Vec::from_iter(part.iter().copied().map(Disk::new)),
                |disk| moment.place(after, disk),
                4.0,
                color,
            );
        }
        let mut labels = Vec::new();
        for disk in moment.disks() {
            let Some((center, radius)) = self.circle(moment.place(after, disk), disk) else {
                continue;
            };
            let from = view.screen(moment.place(before, disk));
            if (from - center).norm() > 2.0 && moment.count() <= 64 {
                self.picture.ring(from, radius, moment.color(disk).faded(0.35).pen(1.0));
                self.picture.line([from, center], moment.color(disk).faded(0.35).pen(1.0));
            }
            let color =
                moment.color(disk).mixed(theme.background, if involved[disk] { 0.25 } else { 0.8 });
            self.picture.dot(center, radius, color);
            labels.push((disk, center, radius.min(14.0), color));
        }
        let corners = inspection.corners(moment, after).map(|corner| view.screen(corner));
        self.picture.outline(corners, theme.text.faded(0.9).pen(1.5));
        if inspection.stage == Stage::Napoleon {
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
                self.picture.ring(corner, balls[k] * view.scale, color.pen(1.5).dashed(6.0));
            }
            let away = (corner - middle).direction(1.0).unwrap_or(point(0.0, -1.0));
            let badge = corner + away * (self.grain() + 22.0);
            self.picture.line([corner, badge], color.pen(1.0));
            self.picture.dot(corner, 4.0, color);
            self.picture.dot(badge, 10.0, color);
            self.picture.text(badge, Align::Center, 13.0, color.ink(), ["A", "B", "C"][k]);
        }
        // Last, because the lines of a cluster of one meet where its label is.
        labels.into_iter().filter(|label| label.2 > 8.0).for_each(
            |(disk, center, radius, color)| {
                self.picture.dot(center, radius, color);
                self.label(disk, center, radius, color.ink());
            },
        );
    }

    fn triangle(&mut self, corners: [Point; 3], pen: Pen, colors: [Color; 3]) {
        self.picture.outline(corners, pen);
        corners
            .into_iter()
            .zip(colors)
            .for_each(|(corner, color)| self.picture.dot(corner, 4.0, color));
    }
}
