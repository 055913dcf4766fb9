//! Editing walls on the canvas: `gestures` handles the pointer, `overlay` draws the grid, handles
//! and previews, and `bar` has the hints and the fields for typing.

pub(super) mod bar;
mod gestures;
mod overlay;

use crate::app::editing::snapping::Snapping;
use crate::app::editing::walls::{self, handles, shape_of};
use crate::app::editing::{Selection, WallSketch};
use crate::geometry::VectorExt;
use crate::picture::{Point, Projection, Space};
use crate::sim::Simulation;
use crate::world::{Vector2, WorldPart};
pub(super) use gestures::{WallDrag, WallEditor};
pub(super) use overlay::draw_overlay;

/// How close the pointer must be to a handle or an edge, in logical pixels.
const PICK_RADIUS: f64 = 7.0;

/// Converts between the screen and the xy plane, in which obstacles are defined. It exists only
/// while the canvas shows that plane.
#[derive(Clone, Copy)]
pub(super) struct TopView(Projection, Space);

impl TopView {
    pub(super) fn of(view: Projection, space: Space) -> Option<Self> {
        space.is_from_above().then_some(Self(view, space))
    }

    fn place(self, at: Point) -> Vector2 {
        Vector2::padded(&self.1.lift(&[0.0; 2], self.0.world(at)))
    }

    fn screen(self, at: Vector2) -> Point {
        self.0.screen(self.1.show(at.as_slice()))
    }

    /// The length of a pixel, in the scene's units.
    fn pixel(self) -> f64 {
        1.0 / self.0.scale
    }

    fn is_near(self, place: Vector2, at: Point) -> bool {
        (self.screen(place) - at).norm() <= PICK_RADIUS
    }

    fn snapping<'a>(
        self,
        run: &'a Simulation,
        sketch: &WallSketch,
        part: WorldPart,
        is_segment: bool,
    ) -> Snapping<'a> {
        let (world, pixel, is_off) = (run.world(), self.pixel(), sketch.is_snapping_off);
        Snapping { world, part, is_segment, pixel, is_off }
    }

    /// Starts resizing the selected wall, if the pointer is on one of its handles.
    pub(super) fn handle_at(
        self,
        run: &Simulation,
        selection: &Selection,
        at: Point,
    ) -> Option<WallDrag> {
        let shape = shape_of(&run.world().environment, selection.wall?)?;
        let handle = handles(&shape).into_iter().position(|handle| self.is_near(handle, at))?;
        WallDrag::grab(run, selection.wall?, Some(handle), self.place(at))
    }

    /// Starts moving the wall under the pointer, if there is one.
    pub(super) fn wall_at(self, run: &Simulation, at: Point) -> Option<WallDrag> {
        let part = walls::part_near(run.world(), self.place(at), PICK_RADIUS * self.pixel())?;
        WallDrag::grab(run, part, None, self.place(at))
    }
}
