//! The canvas's camera, and the last picture drawn, which pointer input is tested against.

use bevy::prelude::Resource;

use crate::geometry::{Vector, VectorExt};
use crate::picture::camera::Camera;
use crate::picture::frames::Pointer;
use crate::picture::{Picture, Point, Projection, Rect};

#[derive(Resource, Default)]
pub(in crate::app) struct Viewport {
    pub(in crate::app) camera: Option<Camera>,
    /// Set when the user pans or zooms. The camera then stops following the disks.
    pub(in crate::app) manual: bool,
    /// Set when walls are edited, or disks are added or removed. The camera then stays still until
    /// a disk or a goal would leave the view.
    pub(in crate::app) frozen: bool,
    /// The whole canvas, in window coordinates.
    pub(in crate::app) area: Option<Rect>,
    /// Each pane's projection. There are several panes when strategies run side by side.
    pub(in crate::app) panes: Vec<Projection>,
    /// The index of the pane that the pointer was last over.
    pane: usize,
    /// The picture on screen. Clicks are hit-tested against it.
    pub(in crate::app) picture: Picture,
    /// The pointer's position, if it is over the canvas.
    pub(in crate::app) pointer: Option<Point>,
}

impl Viewport {
    /// The projection of the pane that the pointer was last over.
    pub(in crate::app) fn projection(&self) -> Option<Projection> {
        self.panes.get(self.pane).or(self.panes.first()).copied()
    }

    pub(in crate::app) fn select_pane_at(&mut self, at: Point) {
        self.pane =
            self.panes.iter().position(|view| view.rect.touches(at, 0.0)).unwrap_or(self.pane);
    }

    /// The pointer in scene coordinates, for drawing it in a video.
    pub(in crate::app) fn pointer_in_scene(&self, is_pressed: bool) -> Option<Pointer> {
        Some(Pointer { pane: self.pane, at: self.projection()?.world(self.pointer?), is_pressed })
    }

    /// Drops the picture, whose disk indices are stale after the set of disks changes. Also drops
    /// the camera if it does not suit `dimension`: only a 3D scene has an orbited camera.
    pub(super) fn forget_disks(&mut self, dimension: usize) {
        (self.picture, self.frozen) = (Picture::default(), true);
        self.camera =
            self.camera.filter(|camera| (dimension == 3) == (camera.view.orbit != [0.0; 2]));
    }

    /// Moves the scene by `shift` on the screen.
    pub(in crate::app) fn pan(&mut self, shift: Point) {
        let (Some(view), Some(camera)) = (self.projection(), &mut self.camera) else { return };
        camera.view.center = (Vector::from(camera.view.center) - view.displacement(shift)).into();
        self.manual = true;
    }

    /// Zooms by `factor` about the screen point `at`. The limits on the scale are in pixels per
    /// mean radius.
    pub(in crate::app) fn zoom(&mut self, at: Point, factor: f64, mean_radius: f64) {
        let (Some(view), Some(camera)) = (self.projection(), &mut self.camera) else { return };
        let scale = (view.scale * factor)
            .min((2000.0 / mean_radius).max(view.scale))
            .max((1e-7 / mean_radius).min(view.scale));
        let (fixed, shrink) = (view.world(at), view.scale / scale);
        camera.view.center = fixed.toward(Vector::from(camera.view.center), shrink).into();
        camera.view.size = camera.view.size.map(|side| side * shrink);
        self.manual = true;
    }
}
