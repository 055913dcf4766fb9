//! What is under a solid scene: its floor with shadows, or else a grid that gives the eye a horizon.

use super::Canvas;
use crate::geometry::{Vector, VectorExt};
use crate::picture::Color;
use crate::picture::convex::circle;
use crate::world::box_corners;

const CELLS: i32 = 5;

impl Canvas<'_> {
    pub(super) fn floor(&mut self) {
        let (moment, view, environment) =
            (self.moment, self.view, &self.moment.run.world().environment);
        if !moment.look.space.is_3d() {
            return environment.floor.into_iter().for_each(|height| self.ground_line(height));
        }
        let (problem, size) = (moment.player.problem(), moment.run.disks().0.mean_radius);
        let ends = [&problem.start]
            .into_iter()
            .chain(problem.goal.as_ref().filter(|_| environment.floor.is_some()));
        let places =
            Vec::from_iter(ends.flat_map(|x| moment.disks().map(|disk| moment.place(x, disk))));
        let mut center = places.iter().sum::<Vector<3>>() / places.len() as f64;
        let reach = 1.3 * places.iter().map(|at| (at - center).norm()).fold(4.0 * size, f64::max);
        center.z = environment
            .floor
            .unwrap_or(places.iter().map(|at| at.z).fold(f64::MAX, f64::min) - 2.5 * size);
        if environment.arena.is_none() {
            if environment.floor.is_some() {
                let corners = box_corners([-reach, reach].map(|side| center.xy().add_scalar(side)));
                self.picture.polygon(
                    corners.map(|at| view.screen(at.push(center.z))),
                    moment.theme.wall.faded(0.45),
                );
            }
            self.grid(center, reach);
        }
        for disk in moment.disks().filter(|_| environment.floor.is_some()) {
            // A shadow grows wider and paler as its disk rises.
            let (at, radius) = (moment.position(disk), self.size(disk) / view.scale);
            let spread = 1.25 + 0.5 * ((at.z - center.z) / reach).min(1.0);
            let rim = circle(at.xy(), spread * radius, (4.0 * self.size(disk).sqrt()) as usize + 6);
            let darkness = 0.2 + 0.02 * moment.theme.background.contrast(Color::WHITE);
            self.picture.polygon(
                rim.map(|at| view.screen(at.push(center.z))),
                Color::BLACK.faded(1.5 * darkness / spread.powi(2)),
            );
        }
    }

    fn grid(&mut self, center: Vector<3>, reach: f64) {
        for (along, across) in [(0, 1), (1, 0)] {
            for row in -CELLS..=CELLS {
                let middle =
                    center + Vector::axis(across) * (reach * f64::from(row) / f64::from(CELLS));
                let ends =
                    [-reach, reach].map(|end| self.view.screen(middle + Vector::axis(along) * end));
                self.picture.line(ends, self.moment.theme.line.faded(0.13).pen(1.0));
            }
        }
    }

    /// The floor from the side.
    fn ground_line(&mut self, height: f64) {
        let (view, up) = (self.view, self.moment.look.space.up());
        if up != Vector::<3>::zeros() {
            let ends = [0.0, 1.0]
                .map(|share| view.world(view.rect.at(share, share)).across(up) + up * height);
            self.picture.line(ends.map(|at| view.screen(at)), self.moment.theme.wall_edge.pen(1.5));
        }
    }
}
