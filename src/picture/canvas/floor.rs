//! Draws the floor of a 3D scene with the disks' shadows. A scene with no floor gets a grid, as a
//! depth cue.

use super::Canvas;
use crate::geometry::{Vector, VectorExt};
use crate::picture::Color;
use crate::picture::convex::circle;
use crate::world::box_corners;

/// The number of grid cells from the centre to each side.
const GRID_CELLS: i32 = 5;

impl Canvas<'_> {
    pub(super) fn floor(&mut self) {
        let (moment, view, environment) =
            (self.moment, self.view, &self.moment.run.world().environment);
        if !moment.look.space.is_3d() {
            return environment.floor.into_iter().for_each(|height| self.ground_line(height));
        }
        let (problem, mean_radius) = (moment.player.problem(), moment.run.disks().0.mean_radius);
        let ends = [&problem.start]
            .into_iter()
            .chain(problem.goal.as_ref().filter(|_| environment.floor.is_some()));
        let positions =
            Vec::from_iter(ends.flat_map(|x| moment.disks().map(|disk| moment.place(x, disk))));
        let mut center = positions.iter().sum::<Vector<3>>() / positions.len() as f64;
        let half_width =
            1.3 * positions.iter().map(|at| (at - center).norm()).fold(4.0 * mean_radius, f64::max);
        center.z = environment.floor.unwrap_or(
            positions.iter().map(|at| at.z).fold(f64::MAX, f64::min) - 2.5 * mean_radius,
        );
        if environment.arena.is_none() {
            if environment.floor.is_some() {
                let corners =
                    box_corners([-half_width, half_width].map(|side| center.xy().add_scalar(side)));
                self.picture.polygon(
                    corners.map(|at| view.screen(at.push(center.z))),
                    moment.theme.wall.faded(0.45),
                );
            }
            self.grid(center, half_width);
        }
        for disk in moment.disks().filter(|_| environment.floor.is_some()) {
            // A shadow grows wider and fainter as its disk rises.
            let (at, radius) = (moment.position(disk), self.radius_pixels(disk) / view.scale);
            let spread = 1.25 + 0.5 * ((at.z - center.z) / half_width).min(1.0);
            let outline = circle(
                at.xy(),
                spread * radius,
                (4.0 * self.radius_pixels(disk).sqrt()) as usize + 6,
            );
            let darkness = 0.2 + 0.02 * moment.theme.background.contrast(Color::WHITE);
            self.picture.polygon(
                outline.map(|at| view.screen(at.push(center.z))),
                Color::BLACK.faded(1.5 * darkness / spread.powi(2)),
            );
        }
    }

    fn grid(&mut self, center: Vector<3>, half_width: f64) {
        for (along, across) in [(0, 1), (1, 0)] {
            for row in -GRID_CELLS..=GRID_CELLS {
                let middle = center
                    + Vector::axis(across) * (half_width * f64::from(row) / f64::from(GRID_CELLS));
                let ends = [-half_width, half_width]
                    .map(|end| self.view.screen(middle + Vector::axis(along) * end));
                self.picture.line(ends, self.moment.theme.line.faded(0.13).pen(1.0));
            }
        }
    }

    /// Draws the floor as a line, in a side view.
    fn ground_line(&mut self, height: f64) {
        let (view, up) = (self.view, self.moment.look.space.up());
        if up != Vector::<3>::zeros() {
            let ends = [0.0, 1.0].map(|fraction| {
                view.world(view.rect.at(fraction, fraction)).across(up) + up * height
            });
            self.picture.line(ends.map(|at| view.screen(at)), self.moment.theme.wall_edge.pen(1.5));
        }
    }
}
