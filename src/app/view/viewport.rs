//! The canvas's camera, and what it showed last.

use bevy::prelude::Resource;

use crate::geometry::{Vector, VectorExt};
use crate::picture::camera::Camera;
use crate::picture::{Picture, Point, Projection};

#[derive(Resource, Default)]
pub(in crate::app) struct Viewport {
    pub(in crate::app) camera: Option<Camera>,
    /// Set once the user pans or zooms, and then the camera stops following.
    pub(in crate::app) manual: bool,
    /// Set when disks come or go. The camera then stands until something would leave its view.
    pub(in crate::app) held: bool,
    /// What the user sees, which is what a press must hit.
    pub(in crate::app) projection: Option<Projection>,
    pub(in crate::app) picture: Picture,
    /// Where the pointer is, if on the canvas.
    pub(in crate::app) pointer: Option<Point>,
}

impl Viewport {
    /// Drops all that refers to disks, which are now others. A turned camera suits only 3D.
    pub(super) fn forget(&mut self, dimension: usize) {
        (self.picture, self.held) = (Picture::default(), true);
        self.camera =
            self.camera.filter(|camera| (dimension == 3) == (camera.view.orbit != [0.0; 2]));
    }

    /// Keeps the point under the pointer where it is. `size` is the mean radius.
    pub(in crate::app) fn zoom(&mut self, at: Point, factor: f64, size: f64) {
        let (Some(camera), Some(view)) = (&mut self.camera, self.projection) else { return };
        let scale = (view.scale * factor)
            .min((2000.0 / size).max(view.scale))
            .max((1e-7 / size).min(view.scale));
        let (fixed, shrink) = (view.world(at), view.scale / scale);
        camera.view.center = fixed.toward(Vector::from(camera.view.center), shrink).into();
        camera.view.size = camera.view.size.map(|side| side * shrink);
        self.manual = true;
    }
}
