//! What a video needs of each of its formats.

use super::ExportError;
use super::raster::Raster;

/// Where frames go. One that is dropped before it is finished leaves nothing behind.
pub(super) trait Sink: Send {
    fn add(&mut self, raster: Raster) -> Result<(), ExportError>;
    fn finish(self: Box<Self>) -> Result<(), ExportError>;
}
