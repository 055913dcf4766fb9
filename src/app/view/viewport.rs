//! The canvas's camera, and what it showed last.

use bevy::prelude::Resource;

use crate::geometry::{Vector, VectorExt};
use crate::picture::camera::Camera;
use crate::picture::frames::Pointer;
use crate::picture::{Picture, Point, Projection, Rect};

#[derive(Resource, Default)]
pub(in crate::app) struct Viewport {
    pub(in crate::app) camera: Option<Camera>,
    /// Set once the user pans or zooms, and then the camera stops following.
    pub(in crate::app) manual: bool,
    /// Set when disks come or go. The camera then stands until something would leave its view.
    pub(in crate::app) held: bool,
    /// The whole canvas, each pane's view, and the number of the one that the pointer was on last.
    pub(in crate::app) area: Option<Rect>,
    pub(in crate::app) panes: Vec<Projection>,
    pane: usize,
    /// What the user sees, which is what a press must hit.
    pub(in crate::app) picture: Picture,
    /// Where the pointer is, if on the canvas.
    pub(in crate::app) pointer: Option<Point>,
}

impl Viewport {
    /// Of the pane that the pointer was on last.
    pub(in crate::app) fn projection(&self) -> Option<Projection> {
        self.panes.get(self.pane).or(self.panes.first()).copied()
    }

    pub(in crate::app) fn enter(&mut self, at: Point) {
        self.pane =
            self.panes.iter().position(|view| view.rect.touches(at, 0.0)).unwrap_or(self.pane);
    }

    /// The pointer, for a video.
    pub(in crate::app) fn pointer_in_scene(&self, is_pressed: bool) -> Option<Pointer> {
        Some(Pointer { pane: self.pane, at: self.projection()?.world(self.pointer?), is_pressed })
    }

    /// Drops all that refers to disks, which are now others. A turned camera suits only 3D.
    pub(super) fn forget(&mut self, dimension: usize) {
        (self.picture, self.held) = (Picture::default(), true);
        self.camera =
            self.camera.filter(|camera| (dimension == 3) == (camera.view.orbit != [0.0; 2]));
    }

    /// Keeps the point under the pointer where it is. `size` is the mean radius.
    pub(in crate::app) fn zoom(&mut self, at: Point, factor: f64, size: f64) {
        let (Some(view), Some(camera)) = (self.projection(), &mut self.camera) else { return };
        let scale = (view.scale * factor)
            .min((2000.0 / size).max(view.scale))
            .max((1e-7 / size).min(view.scale));
        let (fixed, shrink) = (view.world(at), view.scale / scale);
        camera.view.center = fixed.toward(Vector::from(camera.view.center), shrink).into();
        camera.view.size = camera.view.size.map(|side| side * shrink);
        self.manual = true;
    }
}
